-- Run after the README's snippet and the manual's for ownership. Prints the coloured text as JSON, by highlight group.
local function marks()
  return vim.api.nvim_buf_get_extmarks(0, vim.api.nvim_get_namespaces().ownership, 0, -1, { details = true })
end

-- A script keeps Neovim busy, so the cursor never rests by itself.
local function rest_on(word, is_coloured)
  vim.fn.search(word)
  local function is_done()
    vim.cmd("doautocmd CursorHold")
    return vim.wait(500, function() return (#marks() > 0) == is_coloured end, 20)
  end
  assert(vim.wait(60000, is_done, 20), "timed out resting on " .. word)
end

local function drive()
  vim.api.nvim_buf_set_lines(0, 0, -1, true, {
    "fn main() {",
    "    let mut name = String::new();",
    '    let (_, edit) = ("é🦀", &mut name);',
    "    edit.push('a');",
    "    name.len();",
    "    drop(name);",
    "}",
  })
  rest_on("name", true)
  local seen = {}
  for _, mark in ipairs(marks()) do
    local _, row, from, details = unpack(mark)
    assert(vim.fn.synIDattr(vim.fn.hlID(details.hl_group), "bg") ~= "", details.hl_group .. " has no colour")
    seen[details.hl_group] = seen[details.hl_group] or {}
    table.insert(seen[details.hl_group], vim.fn.getline(row + 1):sub(from + 1, details.end_col))
  end
  rest_on("String", false)
  rest_on("edit", true)
  vim.cmd("doautocmd InsertEnter")
  assert(#marks() == 0, "the colours outlast the start of typing")
  return seen
end

local ok, result = pcall(drive)
if ok then io.stdout:write(vim.fn.json_encode(result)) else io.stderr:write(result) end
vim.cmd(ok and "qall!" or "cquit")
