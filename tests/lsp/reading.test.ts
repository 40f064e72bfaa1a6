import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { TestClient, hasCargo, positionAt } from "../support/lsp-client";

const TEXT = `/// A *point*.
pub struct Point { x: u8 }
impl Point { fn shift(&self, by: u8) {} }
fn main() { /* é
 */ let p = Point { x: 1 }; p.shift(2); }
`;
const WHOLE = { start: { line: 0, character: 0 }, end: { line: 5, character: 0 } };
const at = (text) => positionAt(TEXT, TEXT.lastIndexOf(text));
let client, textDocument;

beforeAll(async () => {
  const capabilities = {
    textDocument: {
      hover: { contentFormat: ["markdown"] },
      inlayHint: { resolveSupport: { properties: ["label.location", "textEdits"] } },
      signatureHelp: { signatureInformation: { parameterInformation: { labelOffsetSupport: true } } },
    },
    experimental: {
      hoverActions: true,
      commands: { commands: ["rust-analyzer.showReferences", "rust-analyzer.gotoLocation"] },
    },
  };
  client = await TestClient.start({ "demo.rs": TEXT }, { capabilities });
  ({ textDocument } = client.open("demo.rs"));
});
afterAll(() => client.stop());

test("hover, with actions and on a range", async () => {
  const hover = (position) => client.request("textDocument/hover", { textDocument, position });
  const onType = await hover(at("Point"));
  expect(onType.contents).toMatchObject({ kind: "markdown", value: expect.stringContaining("A *point*.") });
  expect(onType.actions[0].commands[0]).toMatchObject({
    title: "1 implementation",
    command: "rust-analyzer.showReferences",
  });
  const onRange = await hover({ start: at("2)"), end: at("); }") });
  expect(onRange.contents.value).toContain("u8");
  expect(onRange).not.toHaveProperty("actions");
  await expect(hover({ line: -1 })).rejects.toThrow("position");
});

test("external docs", async () => {
  const url = await client.request("experimental/externalDocs", { textDocument, position: at("shift") });
  expect(url).toMatch(/^https:\/\/docs\.rs\/.*\/struct\.Point\.html#method\.shift$/);
});

test("signature help", async () => {
  const help = await client.request("textDocument/signatureHelp", { textDocument, position: at("2)") });
  expect(help.signatures).toEqual([
    { label: "fn shift(&self, by: u8)", parameters: [{ label: [16, 22] }], activeParameter: 0 },
  ]);
});

test("inlay hints, and their links and edits on resolve", async () => {
  const hints = await client.request("textDocument/inlayHint", { textDocument, range: WHOLE });
  expect(hints.map(({ label }) => label)).toEqual([": Point", "by:"]);
  const resolved = await client.request("inlayHint/resolve", hints[0]);
  expect(resolved.label[1].location.range.start).toEqual({ line: 1, character: 11 });
  expect(resolved.textEdits[0].newText).toBe(": Point");
});

test("semantic tokens: full, range and delta", async () => {
  const { tokenTypes } = client.initializeResult.capabilities.semanticTokensProvider.legend;
  const comment = tokenTypes.indexOf("comment");
  const range = { start: at("/* é"), end: at(" let") };
  const part = await client.request("textDocument/semanticTokens/range", { textDocument, range });
  expect(part.data).toEqual([3, 12, 4, comment, 0, 1, 0, 3, comment, 0]);

  const before = await client.request("textDocument/semanticTokens/full", { textDocument });
  client.edit("demo.rs", TEXT.replace("let p", "let mut p"));
  const { edits } = await client.request("textDocument/semanticTokens/full/delta", {
    textDocument,
    previousResultId: before.resultId,
  });
  const after = await client.request("textDocument/semanticTokens/full", { textDocument });
  expect(edits[0].data.length).toBeLessThan(after.data.length);
  expect(before.data.toSpliced(edits[0].start, edits[0].deleteCount, ...edits[0].data)).toEqual(after.data);
});

test.skipIf(!hasCargo)("local docs of every member are in the workspace's target folder", async () => {
  const files = {
    "Cargo.toml": '[workspace]\nmembers = ["my-lib"]\n',
    "my-lib/Cargo.toml": '[package]\nname = "my-lib"\nversion = "0.3.0"\n',
    "my-lib/src/lib.rs": "pub fn $0run() {}",
  };
  const member = await TestClient.start(files, { capabilities: { experimental: { localDocs: true } } });
  const urls = await member.request(
    "experimental/externalDocs",
    member.open("my-lib/src/lib.rs", files["my-lib/src/lib.rs"]),
  );
  await member.stop();
  expect(urls).toEqual({
    web: "https://docs.rs/my-lib/0.3.0/my_lib/fn.run.html",
    local: pathToFileURL(`${member.root}/target/doc/my_lib/fn.run.html`).href,
  });
});
