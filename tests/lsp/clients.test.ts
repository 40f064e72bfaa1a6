// Editors that are not driven for real, imitated by the capabilities that they declare and the way that they behave.
import { spawn, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test, vi } from "vitest";
import { SERVER, TEST_SETTINGS, TestClient, positionAt, writeProject } from "../support/lsp-client";

const TEXT = `struct Crab { legs: u8 }
fn main() { let _ = "🦀"; let crab = Crab { legs: 8 }; crab.legs; crab.lges; }
`;
const PROJECT = JSON.stringify({
  sysroot_src: TEST_SETTINGS.cargo.sysrootSrc,
  crates: [{ root_module: "main.rs", edition: "2021", deps: [] }],
});
const commands = (...names) => ({ commands: names.map((name) => `rust-analyzer.${name}`) });
const PULLS = { diagnostic: {} };
const EDITS = { workspaceEdit: { documentChanges: true } };

const CLIENTS = {
  Helix: {
    general: { positionEncodings: ["utf-8", "utf-32", "utf-16"] },
    textDocument: { ...PULLS, documentSymbol: { hierarchicalDocumentSymbolSupport: false } },
    workspace: { ...EDITS, configuration: true, diagnostic: { refreshSupport: true } },
  },
  Neovim: {
    general: { positionEncodings: ["utf-8", "utf-16", "utf-32"] },
    textDocument: { ...PULLS, definition: { linkSupport: true } },
    workspace: { configuration: true },
    experimental: { serverStatusNotification: true, commands: commands("showReferences", "runSingle", "debugSingle") },
  },
  rustaceanvim: {
    general: { positionEncodings: ["utf-8", "utf-16", "utf-32"] },
    textDocument: PULLS,
    workspace: { ...EDITS, configuration: true },
    experimental: {
      ...Object.fromEntries(
        ["hoverActions", "hoverRange", "serverStatusNotification", "snippetTextEdit", "codeActionGroup"].map((name) => [
          name,
          true,
        ]),
      ),
      commands: commands("runSingle", "showReferences", "gotoLocation"),
    },
  },
  "lsp-mode": {
    general: { positionEncodings: ["utf-32", "utf-8", "utf-16"] },
    textDocument: PULLS,
    workspace: { ...EDITS, configuration: true },
    experimental: { snippetTextEdit: true, commands: commands("runSingle", "showReferences", "triggerParameterHints") },
  },
};

async function imitate(name, use, { options = {}, configuration = {} } = {}) {
  const client = new TestClient(writeProject({ "rust-project.json": PROJECT, "main.rs": TEXT }));
  client.configuration = configuration;
  const { capabilities } = await client.request("initialize", {
    clientInfo: { name },
    rootUri: client.uri(""),
    capabilities: CLIENTS[name],
    initializationOptions: options,
  });
  client.notify("initialized", {});
  if (name !== "lsp-mode") client.notify("workspace/didChangeConfiguration", { settings: {} });
  const { textDocument } = client.open("main.rs");
  /** The crab before it is two UTF-16 units, four bytes and one character. */
  const at = (word) => {
    const { line, character } = positionAt(TEXT, TEXT.lastIndexOf(word));
    const shift = TEXT.lastIndexOf(word) < TEXT.indexOf("🦀") ? 0 : capabilities.positionEncoding === "utf-8" ? 2 : -1;
    return { textDocument, position: { line, character: character + shift } };
  };
  try {
    await use(client, at);
  } finally {
    await client.stop();
  }
}

describe.each(Object.keys(CLIENTS))("%s", (name) => {
  test("jumps in its own encoding, and is shown an error once", () =>
    imitate(name, async (client, at) => {
      const [target] = await client.request("textDocument/definition", at("legs;"));
      expect((target.targetSelectionRange ?? target.range).start).toEqual(at("legs: u8").position);
      const { items } = await client.request("textDocument/diagnostic", at("lges"));
      expect(items.map(({ range }) => range.start)).toEqual([at("lges").position]);
      const pushed = client.received.filter(({ method }) => method === "textDocument/publishDiagnostics");
      expect(pushed.flatMap(({ params }) => params.diagnostics)).toEqual([]);
    }));
});

test("Helix gets flat symbols, no snippets in edits, and settings from its configuration reply alone", () =>
  imitate(
    "Helix",
    async (client, at) => {
      expect(await client.request("textDocument/documentSymbol", at("main"))).toContainEqual(
        expect.objectContaining({ name: "legs", containerName: "Crab", location: expect.anything() }),
      );
      const { textDocument, position } = at("Crab { legs: u8");
      const actions = await client.request("textDocument/codeAction", {
        textDocument,
        range: { start: position, end: position },
        context: { diagnostics: [] },
      });
      expect(actions.find(({ title }) => title.includes("derive")).edit.documentChanges[0].edits[0].newText).toBe(
        "#[derive()]\n",
      );
      await vi.waitFor(
        async () => expect((await client.request("textDocument/diagnostic", { textDocument })).items).toEqual([]),
        30_000,
      );
    },
    { configuration: { "rust-analyzer": { diagnostics: { enable: false } } } },
  ));

test("rustaceanvim passes its health check, hears when loading ends, and never gets an empty list of actions", () =>
  imitate("rustaceanvim", async (client, at) => {
    expect(spawnSync(process.execPath, [SERVER, "--version"]).status).toBe(0);
    expect((await client.loaded()).quiescent).toBe(true);
    expect(await client.request("textDocument/hover", at("legs;"))).not.toHaveProperty("actions");
    expect((await client.request("textDocument/hover", at("crab.legs"))).actions[0].commands[0].title).toBe("Crab");
  }));

test("lsp-mode's old setting names and its old syntax tree request are understood", () =>
  imitate(
    "lsp-mode",
    async (client, at) => {
      expect(await client.request("rust-analyzer/syntaxTree", at("main"))).toContain("STRUCT@0");
      await client.request("textDocument/definition", at("legs;"));
      expect(client.received.filter(({ method }) => method === "window/showMessage")).toEqual([]);
    },
    {
      options: {
        checkOnSave: { enable: false, command: "clippy" },
        cargo: { allFeatures: true, runBuildScripts: false },
        files: { watcher: "notify" },
      },
    },
  ));

test.skipIf(process.platform === "win32")("when the editor dies, no child process is left", async () => {
  const editor = spawn(process.execPath, ["-e", "process.stdin.resume()"]);
  const client = new TestClient(writeProject({ "rust-project.json": PROJECT, "main.rs": TEXT }));
  const pidFile = path.join(client.root, "pid");
  const check = [
    process.execPath,
    "-e",
    `fs.writeFileSync(${JSON.stringify(pidFile)}, String(process.pid)); setInterval(() => {}, 1000)`,
  ];
  const initializationOptions = { check: { overrideCommand: check } };
  await client.request("initialize", {
    processId: editor.pid,
    rootUri: client.uri(""),
    capabilities: {},
    initializationOptions,
  });
  client.notify("initialized", {});
  const pid = await vi.waitFor(() => Number(/^\d+$/.exec(fs.readFileSync(pidFile, "utf8"))[0]), 30_000);
  editor.stdin.end();
  await client.exited;
  // A process that nobody has reaped yet still has an entry, in state Z.
  const state = () => spawnSync("ps", ["-o", "stat=", "-p", String(pid)], { encoding: "utf8" }).stdout.trim();
  await vi.waitFor(() => expect(state()).toMatch(/^(Z.*)?$/), 30_000);
  await client.stop();
});
