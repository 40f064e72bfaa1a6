-- Run after the README's snippet, with examples/inventory/src/main.rs open. Prints what it saw as JSON.
local function wait_for(what, condition)
  assert(vim.wait(60000, condition, 20), "timed out waiting for " .. what)
end

local function errors()
  return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })
end

local function press(keys)
  vim.api.nvim_feedkeys(keys, "x", false)
end

local function drive()
  local seen = {}
  wait_for("the server", function()
    local _, client = next((vim.lsp.get_clients or vim.lsp.buf_get_clients)())
    return client and client.initialized
  end)
  local main = vim.api.nvim_get_current_buf()

  vim.fn.search("kilograms(2)")
  press("gd")
  wait_for("the jump", function() return vim.api.nvim_get_current_buf() ~= main end)
  seen.file = vim.api.nvim_buf_get_name(0)
  seen.line = vim.api.nvim_get_current_line()
  vim.api.nvim_set_current_buf(main)

  vim.api.nvim_buf_set_lines(0, 0, 0, true, { "use units::" })
  local params = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = 0, character = 11 } }
  local _, reply = next(vim.lsp.buf_request_sync(0, "textDocument/completion", params, 60000))
  seen.completions = vim.tbl_map(function(item) return item.filterText or item.label end, reply.result.items)

  vim.api.nvim_buf_set_lines(0, 0, 1, true, { "fn broken() { let x = ; }" })
  wait_for("an error", function()
    return #errors() > 0 and errors()[1].lnum == 0 and errors()[1].col > 15
  end)
  seen.error = errors()[1].message
  vim.api.nvim_buf_set_lines(0, 0, 1, true, {})
  wait_for("the error to clear", function() return #errors() == 0 end)

  vim.fn.search("total =")
  vim.lsp.buf.rename("sum")
  wait_for("the rename", function() return vim.fn.search("total", "n") == 0 end)

  vim.ui.select = function(items, options, choose)
    for _, item in ipairs(items) do
      if options.format_item(item):find("Remove `mut`") then return choose(item) end
    end
  end
  vim.api.nvim_buf_set_lines(0, 0, 0, true, { "fn spare(mut _n: u8) {}" })
  vim.fn.search("mut _n")
  vim.lsp.buf.code_action()
  wait_for("the code action", function() return vim.fn.search("mut _n", "n") == 0 end)
  seen.text = table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\n")
  return seen
end

local ok, result = pcall(drive)
if ok then io.stdout:write(vim.fn.json_encode(result)) else io.stderr:write(result) end
vim.cmd(ok and "qall!" or "cquit")
