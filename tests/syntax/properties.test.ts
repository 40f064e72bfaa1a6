import fs from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parse, parseFull, printTree, reparse, syntaxErrors } from "../../src/syntax";

const tour = fs.readFileSync(new URL("tour.rs", import.meta.url), "utf8");
const PIECES = [
  ...`{}()[]<>;,."'#|&!\n a1`,
  "/*",
  "*/",
  "//",
  "::",
  "fn g() {}",
  "let ",
  "#[a]",
  "pub ",
  "impl A {",
  'r#"',
];
const edit = fc.record({ at: fc.nat(), removed: fc.nat(6), inserted: fc.constantFrom("", ...PIECES) });

function applied(text, { at, removed, inserted }) {
  const start = at % (text.length + 1);
  return text.slice(0, start) + inserted + text.slice(start + removed);
}

function described(root) {
  const nodes = root.descendants().map(({ kind, start, end }) => `${kind}@${start}..${end}`);
  return nodes.join(" ") + JSON.stringify(syntaxErrors(root));
}

test("after any edits, and after taking them back, a reparse equals a fresh parse", () => {
  const original = tour + tour.slice(tour.indexOf("extern crate")).repeat(2);
  fc.assert(
    fc.property(fc.array(fc.tuple(edit, fc.boolean()), { minLength: 1, maxLength: 4 }), (edits) => {
      let tree = reparse(parse("", "file"), original);
      for (const [change, isTakenBack] of edits) {
        const before = tree.source;
        for (const text of [applied(before, change), ...(isTakenBack ? [before] : [])]) {
          tree = reparse(tree, text);
          expect(described(tree)).toBe(described(parse(text, "file")));
        }
      }
    }),
    { numRuns: 40 },
  );
});

test("the outline with its bodies filled in equals a full parse, and loses no text", () => {
  expect(parseFull(tour).items.at(-1).body.isUnparsed).toBe(false);
  fc.assert(
    fc.property(fc.array(edit, { maxLength: 3 }), (edits) => {
      const text = edits.reduce(applied, tour);
      const outline = parse(text, "file");
      expect(described(outline)).toBe(described(parseFull(text)));
      expect(
        outline
          .tokens()
          .map((token) => token.text)
          .join(""),
      ).toBe(text);
    }),
    { numRuns: 100 },
  );
});

test("any text gives a lossless tree, from every entry", () => {
  const entry = fc.constantFrom("file", "items", "statements", "expression", "type", "pattern");
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...PIECES), { maxLength: 12 }), entry, (pieces, entry) => {
      const root = parse(pieces.join(""), entry);
      syntaxErrors(root);
      expect(
        root
          .tokens()
          .map((token) => token.text)
          .join(""),
      ).toBe(root.source);
    }),
    { numRuns: 200 },
  );
});

test("a function parsed alone has the shape it has in its file", () => {
  const shape = (node) => printTree(node).replace(/@\d+\.\.\d+/g, "");
  const fn = parse(tour, "file").items.at(-1);
  expect(shape(parse(fn.text, "items").items[0])).toBe(shape(fn));
});

test("long lists and deep nesting parse, fresh or again", () => {
  const text = `const A: [u8; 5000] = [${"1, ".repeat(5000)}]; const B: u8 = ${"(".repeat(5000)}1${")".repeat(5000)};`;
  const fresh = parse(text, "file");
  expect([fresh.items[0].body.exprs.length, syntaxErrors(fresh)]).toEqual([5000, []]);
  expect(described(reparse(parse("", "file"), text))).toBe(described(fresh));
});
