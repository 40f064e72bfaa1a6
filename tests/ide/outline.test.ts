import { expect, test } from "vitest";
import { documentSymbols } from "../../src/ide/outline/document-symbols";
import { foldingRanges } from "../../src/ide/outline/folding";
import { selectionRanges } from "../../src/ide/outline/selection-ranges";
import { parse } from "../../src/syntax";
import { trimIndent } from "../support/fixture-text";

const listed = (symbols, indent = "") =>
  symbols.flatMap(({ kind, name, detail, isDeprecated, children }) => [
    `${indent}${kind} ${name}${detail ? `: ${detail}` : ""}${isDeprecated ? " (deprecated)" : ""}`,
    ...listed(children, `${indent}  `),
  ]);

test("symbols nest as the declarations and regions do, even around a mistake", () => {
  const text = `
    // region: Shapes
    #[deprecated] enum Shape { Dot, Area { width: u8 } }
    // endregion
    impl<T> !Send for Grid<T> {}
    mod m { impl Shape {
        fn grow<T>(
            &self, // the old one
            by: T,
        ) -> u8 { let (a, b) = x.; const LIMIT: u8 = 1; }
        fn
    } }
    extern "C" { static ERRNO: i32; }
    macro_rules! square { () => { fn hidden() {} } }`;
  expect(listed(documentSymbols(parse(text, "file"), true))).toEqual([
    "region Shapes",
    "  enum Shape (deprecated)",
    "    variant Dot",
    "    variant Area",
    "      field width: u8",
    "impl impl !Send for Grid<T>",
    "module m",
    "  impl impl Shape",
    "    method grow: fn<T>(&self, by: T) -> u8",
    "      local a",
    "      local b",
    "      const LIMIT: u8",
    'externBlock extern "C"',
    "  static ERRNO: i32",
    "macro square",
  ]);
  expect(listed(documentSymbols(parse(text, "file"))).join()).not.toContain("local");
});

test("folds", () => {
  const expected = trimIndent(`
    <imports>use a;
    use b::<>{
        c,
    }</>;</>

    use d;
    <region>// region: rest
    <comment>/// One
    /// two</>
    fn f() <>{
        // region of interest
        g<>(
            "// endregion",
        )</>; <comment>/* a
        b */</>
    }</>
    // endregion</>`);
  const text = expected.replace(/<\/?\w*>/g, "");
  const tags = foldingRanges(parse(text, "file")).flatMap(({ start, end, kind }) => [
    [start, `<${kind ?? ""}>`],
    [end, "</>"],
  ]);
  const tagged = tags
    .sort(([a], [b]) => b - a)
    .reduce((text, [at, tag]) => text.slice(0, at) + tag + text.slice(at), text);
  expect(tagged).toBe(expected);
});

test("a selection grows from the word to the file", () => {
  const fn = 'fn f() { g("big cat", 1); }';
  const text = `/// Docs\n${fn}\n`;
  const grown = (word) =>
    selectionRanges(parse(text, "file"), text.indexOf(word)).map(({ start, end }) => text.slice(start, end));
  const call = '("big cat", 1)';
  expect(grown("cat")).toEqual([
    "cat",
    "big cat",
    '"big cat"',
    call,
    `g${call}`,
    `g${call};`,
    `{ g${call}; }`,
    fn,
    text.trim(),
    text,
  ]);
  expect(grown("Docs")).toEqual(["Docs", "/// Docs", text.trim(), text]);
});
