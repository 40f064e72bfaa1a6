import { afterAll, beforeAll, expect, test } from "vitest";
import { applyLspEdits, TestClient } from "../support/lsp-client";

let client;
beforeAll(async () => {
  const textDocument = {
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
    foldingRange: { lineFoldingOnly: true },
  };
  client = await TestClient.start({}, { capabilities: { textDocument } });
});
afterAll(() => client.stop());

let opened = 0;
function ask(method, text, more = {}) {
  const { textDocument, position } = client.open(`file${opened++}.rs`, text);
  const range = { start: position, end: position };
  return client.request(method, { textDocument, position, positions: [position], range, ranges: [range], ...more });
}
const edited = async (method, text, more = {}) => applyLspEdits(text.replace("$0", ""), await ask(method, text, more));

test("the features are advertised", () => {
  expect(client.initializeResult.capabilities).toMatchObject({
    documentSymbolProvider: true,
    documentOnTypeFormattingProvider: { firstTriggerCharacter: ".", moreTriggerCharacter: ["="] },
    experimental: { joinLines: true, matchingBrace: true, onEnter: true, moveItem: true },
  });
});

test("document symbols", async () => {
  expect(await ask("textDocument/documentSymbol", "/// Docs\nstruct A { b: u8 }")).toMatchObject([
    {
      name: "A",
      kind: 23,
      range: { start: { line: 0 } },
      selectionRange: { start: { line: 1, character: 7 } },
      children: [{ name: "b" }],
    },
  ]);
});

test("folding by lines leaves `else` in view", async () => {
  const folds = await ask("textDocument/foldingRange", "fn f() {\n  if a {\n    b\n  } else {\n  }\n}");
  expect(folds.map(({ startLine, endLine }) => `${startLine}-${endLine}`)).toEqual(["0-5", "1-2", "3-4"]);
});

test("selection ranges", async () => {
  expect(await ask("textDocument/selectionRange", "struct A$0b;")).toMatchObject([
    { range: { start: { character: 7 }, end: { character: 9 } }, parent: { range: { start: { character: 0 } } } },
  ]);
});

test.each(["experimental/joinLines", "experimental/JoinLines"])("%s", async (method) => {
  expect(await edited(method, "$0const A: u8 = g(1,\r\n);\r\n")).toBe("const A: u8 = g(1);\r\n");
});

test("matching brace", async () => {
  expect(await ask("experimental/matchingBrace", "fn f() $0{ '🦀' }")).toEqual([{ line: 0, character: 14 }]);
});

test("enter keeps the file's line ends", async () => {
  expect(await ask("experimental/onEnter", "/// a$0\r\nstruct A;")).toMatchObject([
    { newText: "\r\n/// $0", insertTextFormat: 2 },
  ]);
  expect(await ask("experimental/onEnter", "struct A;$0")).toBeNull();
});

test("move item gives plain text to a client without snippets", async () => {
  expect(await edited("experimental/moveItem", "fn a() {} fn $0b() {}", { direction: "Up" })).toBe(
    "fn b() {} fn a() {}",
  );
  await expect(ask("experimental/moveItem", "", { direction: "Left" })).rejects.toMatchObject({ code: -32602 });
});

test("on-type formatting", async () => {
  const typed = { ch: ".", options: { tabSize: 2, insertSpaces: true } };
  expect(await edited("textDocument/onTypeFormatting", "fn f() {\n  a\n  .$0\n}", typed)).toBe(
    "fn f() {\n  a\n    .\n}",
  );
});

test("syntax trees", async () => {
  expect(JSON.parse(await ask("rust-analyzer/viewSyntaxTree", "\nmod a;"))).toMatchObject({
    type: "Node",
    kind: "SOURCE_FILE",
    children: [
      { type: "Token", kind: "WHITESPACE" },
      { kind: "MODULE", start: [1, 1, 0], end: [7, 1, 6] },
    ],
  });
  const range = { start: { line: 0, character: 4 }, end: { line: 0, character: 5 } };
  expect(await ask("rust-analyzer/syntaxTree", "mod a;", { range })).toBe('NAME@4..5\n  IDENT@4..5 "a"\n');
});
