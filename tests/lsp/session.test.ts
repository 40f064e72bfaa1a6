import fs from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { TestClient } from "../support/lsp-client";

async function start(...options) {
  const client = await TestClient.start(...options);
  onTestFinished(() => client.stop());
  return client;
}

const pushed = (client, test) => client.waitFor("textDocument/publishDiagnostics", test);
const errorsOf = async (client, { textDocument }) =>
  (await client.request("textDocument/diagnostic", { textDocument })).items;

test("pushed diagnostics appear, follow edits, and go when the file is closed", async () => {
  const client = await start({ "lib.rs": "" });
  const { textDocument } = client.open("lib.rs", "fn f() { let x = ; }");
  const first = await pushed(client, ({ version }) => version === 1);
  expect(first).toMatchObject({ uri: textDocument.uri, diagnostics: [{ severity: 1, code: "syntax-error" }] });

  const afterEquals = { line: 0, character: 17 };
  client.edit("lib.rs", "1", { start: afterEquals, end: afterEquals });
  const second = await pushed(client, ({ version }) => version === 2);
  expect(second.diagnostics.filter(({ severity }) => severity === 1)).toEqual([]);

  client.edit("lib.rs", "fn");
  await pushed(client, ({ version, diagnostics }) => version === 3 && diagnostics.length > 0);
  client.notify("textDocument/didClose", { textDocument });
  expect((await pushed(client, ({ version }) => version === undefined)).diagnostics).toEqual([]);
});

test.each([
  [["utf-16", "utf-8"], "utf-8", 4],
  [["utf-32", "utf-8"], "utf-32", 1],
  [undefined, "utf-16", 2],
])("offered %j, columns are counted in %s", async (positionEncodings, chosen, crabWidth) => {
  const client = await start({ "lib.rs": "" }, { capabilities: { general: { positionEncodings } } });
  expect(client.initializeResult.capabilities.positionEncoding).toBe(chosen);
  const [plain] = await errorsOf(client, client.open("lib.rs", "/**/ fn f() { let x = ; }"));
  const [wide] = await errorsOf(client, client.open("lib.rs", "/*🦀*/ fn f() { let x = ; }"));
  expect(wide.range.start.character - plain.range.start.character).toBe(crabWidth);
});

test("a document that is no file is served, and a manifest is not taken for Rust", async () => {
  const client = await start();
  expect(await errorsOf(client, client.open("untitled:Untitled-1", "fn f("))).not.toEqual([]);
  expect(await errorsOf(client, client.open("Cargo.toml", "[package]"))).toEqual([]);
});

test("settings change live, an empty reply keeps them, and a bad value is named", async () => {
  const capabilities = {
    workspace: { configuration: true, diagnostics: { refreshSupport: true } },
    textDocument: { diagnostic: {} },
  };
  const client = await start({ "lib.rs": "fn f(" }, { capabilities, settings: { diagnostics: { enable: false } } });
  const document = client.open("lib.rs");
  client.notify("workspace/didChangeConfiguration", { settings: null });
  await client.waitFor("workspace/configuration");
  expect(await errorsOf(client, document)).toEqual([]);
  await client.waitFor("workspace/diagnostic/refresh");

  client.configuration = { ferrolens: { diagnostics: { enable: true }, inlayHints: { maxLength: "long" } } };
  client.notify("workspace/didChangeConfiguration", { settings: null });
  await client.waitFor("window/showMessage", ({ message }) => message.includes("inlayHints.maxLength"));
  expect(await errorsOf(client, document)).not.toEqual([]);
});

test("rust-analyzer.toml holds from the first request", async () => {
  const client = await start({ "lib.rs": "fn f(", "rust-analyzer.toml": "diagnostics.enable = false" });
  expect(await errorsOf(client, client.open("lib.rs"))).toEqual([]);
});

test("the log goes to the file that is named", async () => {
  const client = await start({}, { args: ["--log-file", "logs/server.log"] });
  client.edit("never-opened.rs", "");
  const read = () => fs.readFileSync(`${client.root}/logs/server.log`, "utf8");
  await vi.waitFor(() => expect(read()).toContain("never-opened.rs is not open"), { timeout: 30_000 });
  expect(client.stderr).toBe("");
});

test("a document opened through a symbolic link is served under the URI it was opened with", async () => {
  const client = await start({ "lib.rs": "" });
  const link = `${client.root}-link`;
  fs.symlinkSync(client.root, link);
  onTestFinished(() => fs.unlinkSync(link));
  const { textDocument } = client.open(`file://${link}/lib.rs`, "");
  client.edit(textDocument.uri, "fn f(");
  expect(await errorsOf(client, { textDocument })).not.toEqual([]);
  expect((await pushed(client, ({ version }) => version === 2)).uri).toBe(textDocument.uri);
});
