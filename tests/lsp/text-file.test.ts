import fc from "fast-check";
import { expect, test } from "vitest";
import { escapeSnippet, snippetToText } from "../../src/base/source-change";
import { toWorkspaceEdit } from "../../src/lsp/convert/edits";
import { TextFile } from "../../src/lsp/text/text-file";
import { isOnDisk, pathOfUri, uriOfPath } from "../../src/lsp/text/uris";
import { applyLspEdits, positionAt } from "../support/lsp-client";

const identity = (encoding = "utf-16") => ({ path: "/a.rs", uri: "file:///a.rs", encoding });
const at = (line, character) => ({ line, character });

test("any series of edits leaves the text that the editor has", () => {
  const pieces = fc.array(fc.constantFrom("a", " ", "\n", "\r\n", "é", "🦀"), { maxLength: 8 });
  const property = fc.property(
    fc.boolean(),
    pieces,
    fc.array(fc.tuple(fc.nat(), fc.nat(3), pieces)),
    (marked, first, edits) => {
      const editor = [...(marked ? ["\ufeff"] : []), ...first];
      let file = TextFile.of(identity(), editor.join(""), 1);
      for (const [place, removed, inserted] of edits) {
        const start = place % (editor.length + 1);
        if (start === 0 && removed === 0 && editor[0] === "\ufeff") continue;
        const position = (index) => positionAt(editor.slice(0, index).join(""), Infinity);
        file = file.withChange(
          { range: { start: position(start), end: position(start + removed) }, text: inserted.join("") },
          2,
        );
        editor.splice(start, removed, ...inserted);
      }
      expect(file.text).toBe(editor.join("").replace("\ufeff", "").replaceAll("\r\n", "\n"));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("an edit outside the text is applied at the nearest place", () => {
  const file = TextFile.of(identity(), "ab\ncd", 1);
  expect(file.withChange({ range: { start: at(0, 50), end: at(0, 60) }, text: "!" }, 2).text).toBe("ab!\ncd");
  expect(file.withChange({ range: { start: at(9, 0), end: at(1, 1) }, text: "!" }, 2).text).toBe("ab\nc!");
});

test("a byte-order mark counts as a column only when the editor sent it", () => {
  expect(TextFile.of(identity("utf-8"), "\ufefffn", 1).position(2)).toEqual(at(0, 5));
  expect(TextFile.of(identity(), "\ufefffn", 1).offset(at(0, 3))).toBe(2);
  expect(TextFile.fromDisk(identity("utf-8"), "\ufefffn").position(2)).toEqual(at(0, 2));
});

test.each([
  ["a\r\nb\r\n", "a\r\nx\r\nb\r\n"],
  ["a\nb\r\nc\r\n", "a\nx\r\nb\r\nc\r\n"],
  ["a\r\nb\nc\n", "a\r\nx\nb\nc\n"],
])("new lines end as most of the file's do (%j)", (before, after) => {
  const edits = TextFile.of(identity(), before, 1).edits([{ start: 2, end: 2, text: "x\n" }]);
  expect(applyLspEdits(before, edits)).toBe(after);
});

test("every spelling of a URI names one path", () => {
  expect(pathOfUri("file:///my%20dir/100%25/%C3%A9.rs")).toBe(pathOfUri("file://localhost/my dir/x/../100%25/é.rs"));
  expect(uriOfPath(pathOfUri("file:///my dir/100%25/é.rs"))).toBe("file:///my%20dir/100%25/%C3%A9.rs");
  expect(pathOfUri("file:///C%3A/src/a.rs")).toBe(pathOfUri("file:///c:/src/a.rs"));
  expect(uriOfPath("c:/src/a.rs")).toBe("file:///c:/src/a.rs");
});

test.each(["untitled:Untitled-1", "no scheme", ""])("the document %j is no file, and keeps its URI", (uri) => {
  expect(isOnDisk(pathOfUri(uri))).toBe(false);
  expect(uriOfPath(pathOfUri(uri))).toBe(uri);
});

test("a snippet as plain text keeps the user's text and the placeholders' defaults", () => {
  expect(snippetToText(`f(\${1:a\${2:b}}, ${escapeSnippet("$0 \\ ${1:x}")}) {}$0`)).toBe("f(ab, $0 \\ ${1:x}) {}");
});

test("a change takes the form that the client declared", () => {
  const file = TextFile.of(identity(), "a\r\n", 7);
  const contextFor = (workspaceEdit, snippets = false) => ({
    file: () => file,
    client: { capabilities: { workspace: { workspaceEdit } }, hasExtension: () => snippets },
  });
  const range = { start: at(0, 0), end: at(0, 1) };
  const files = [{ file: "/a.rs", edits: [{ start: 0, end: 1, text: "b$0", isSnippet: true }] }];
  const operations = [{ kind: "create", file: "/b.rs", text: "x\n" }];

  expect(toWorkspaceEdit(contextFor({}), { files })).toEqual({
    changes: { "file:///a.rs": [{ range, newText: "b" }] },
  });
  expect(() => toWorkspaceEdit(contextFor({}), { files, operations })).toThrow("creates or moves files");
  expect(
    toWorkspaceEdit(contextFor({ resourceOperations: ["create"] }, true), { files, operations }).documentChanges,
  ).toMatchObject([
    { textDocument: { version: 7 }, edits: [{ range, newText: "b$0", insertTextFormat: 2 }] },
    { kind: "create", uri: "file:///b.rs" },
    { edits: [{ newText: "x\r\n" }] },
  ]);
});
