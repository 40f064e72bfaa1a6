/** Files as people save them, through the real server: the answers must be those for a clean file. */
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { TestClient } from "../support/lsp-client";

const LIBRARY = "/* 🦀é */ pub fn größe() {}\n// one\n/* 🦀 */ pub fn second() {}\n";
const VARIANTS = {
  clean: (text) => text,
  marked: (text) => `\ufeff${text}`,
  crlf: (text) => text.replaceAll("\n", "\r\n"),
  mixed: (text) => text.replace("\n", "\r\n"),
  unended: (text) => text.trimEnd(),
};

let client;
beforeAll(async () => {
  const files = Object.entries(VARIANTS).map(([name, save]) => [`${name}.rs`, save(LIBRARY)]);
  const capabilities = { general: { positionEncodings: ["utf-8"] } };
  client = await TestClient.start(
    { "main.rs": "", ...Object.fromEntries(files) },
    { capabilities, prefix: "ferrolens é 100%25 #" },
  );
});
afterAll(() => client.stop());

async function definitionAt(textDocument, line, character) {
  const [{ uri, range }] = await client.request("textDocument/definition", {
    textDocument,
    position: { line, character },
  });
  return [fileURLToPath(uri), range.start.line, range.start.character, range.end.character];
}

test.each(Object.entries(VARIANTS))("definitions from and into a %s file", async (name, save) => {
  const { textDocument } = client.open(
    "main.rs",
    save(`#[path = "${name}.rs"] mod m;\nfn main() {\n/* 🦀 */ m::größe(); m::second(); }\n`),
  );
  const file = `${client.root}/${name}.rs`;
  expect(await definitionAt(textDocument, 2, 14)).toEqual([file, 0, 20, 27]);
  expect(await definitionAt(textDocument, 2, 28)).toEqual([file, 2, 18, 24]);
});

test("definitions into a UTF-16 file", async () => {
  fs.writeFileSync(`${client.root}/wide.rs`, Buffer.from(`\ufeff${VARIANTS.crlf(LIBRARY)}`, "utf16le"));
  const { textDocument } = client.open("main.rs", "mod wide;\nuse wide::second;");
  expect(await definitionAt(textDocument, 1, 12)).toEqual([`${client.root}/wide.rs`, 2, 18, 24]);
});

test("a file that changes on disk is read again, and an open one outlives its deletion", async () => {
  const file = `${client.root}/moving.rs`;
  const report = (type) =>
    client.notify("workspace/didChangeWatchedFiles", { changes: [{ uri: client.uri("moving.rs"), type }] });
  fs.writeFileSync(file, "pub fn f() {}");
  const { textDocument } = client.open("main.rs", "mod moving;\nuse moving::f;");
  expect(await definitionAt(textDocument, 1, 12)).toEqual([file, 0, 7, 8]);

  fs.writeFileSync(file, "\n\npub fn f() {}");
  report(2);
  expect(await definitionAt(textDocument, 1, 12)).toEqual([file, 2, 7, 8]);

  client.open("moving.rs", "\npub fn f() {}");
  fs.rmSync(file);
  report(3);
  expect(await definitionAt(textDocument, 1, 12)).toEqual([file, 1, 7, 8]);
});
