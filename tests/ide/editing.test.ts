import { describe, expect, test } from "vitest";
import { applyEdits } from "../../src/base/text";
import { joinLines } from "../../src/ide/editing/join-lines";
import { matchingBrace } from "../../src/ide/editing/matching-brace";
import { moveItem } from "../../src/ide/editing/move-item";
import { onCharacterTyped, onEnter } from "../../src/ide/editing/typing";
import { parse } from "../../src/syntax";

/** One `$0` is a cursor, and two are a selection. */
function marked(fixture) {
  const text = fixture.replaceAll("$0", "");
  const start = fixture.indexOf("$0");
  const end = Math.max(start, fixture.lastIndexOf("$0") - 2);
  return { root: parse(text, "file"), text, range: { start, end } };
}
const inFn = (text) => `fn f() { ${text} }`;

describe("join lines", () => {
  const ALL = { joinAssignments: true, joinElseIf: true, removeTrailingComma: true, unwrapTrivialBlock: true };
  function joined(fixture, options = ALL) {
    const { root, text, range } = marked(fixture);
    return applyEdits(text, joinLines(root, [range, range], options));
  }

  test.each([
    ["$0g(\n    1,\n    2,\n)$0", "g(1, 2)"],
    ["$0S { a,\n}", "S { a }"],
    ["$0(a,\n)", "(a,)"],
    ["$0m!(a, (b,\n),\n)$0", "m!(a, (b,))"],
    ["$0a\n    .b()", "a.b()"],
    ["$0g({\n    92\n})", "g(92)"],
    ["$0g({\n    92\n})$0", "g(92)"],
    ["$0g({\n    92 // why\n})", "g({ 92 // why\n})"],
    ["$02 * {\n    1 + 1\n}", "2 * { 1 + 1\n}"],
    ["$0if a {\n    92\n}", "if a { 92\n}"],
    ["match a { $0_ => {\n    92\n}\n}", "match a { _ => 92,\n}"],
    ["$0use a::{\n    b,\n};", "use a::b;"],
    ["$0use a::{\n    self,\n};$0", "use a::{self};"],
    ["$0let a: u8;\n    a = 1;", "let a: u8 = 1;"],
    ["$0let a;\n    b = 1;", "let a; b = 1;"],
    ["$0if a {}\n    if b {}", "if a {} else if b {}"],
    ["$0if a {} else {}\n    if b {}", "if a {} else {} if b {}"],
    ["$0/// a\n    /// b\nlet c;", "/// a b\nlet c;"],
    ['$0"a\n    b"', '"a b"'],
    ['$0"a\\\n    b"', '"ab"'],
    ["$0a();\n\n    b();", "a();\n    b();"],
    ["$0a();\n\n    b();$0", "a(); b();"],
  ])("%j", (before, after) => expect(joined(inFn(before))).toBe(inFn(after)));

  test("the settings turn the rewrites off", () => {
    const none = { joinAssignments: false, joinElseIf: false, removeTrailingComma: false, unwrapTrivialBlock: false };
    const text = "let a;\na = g({\n1\n},\n);\nif a {}\nif b {}";
    expect(joined(inFn(`$0${text}$0`), none)).toBe(inFn("let a; a = g({ 1 },); if a {} if b {}"));
  });

  test("the last line has nothing to join", () => expect(joined("$0struct A;")).toBe("struct A;"));
});

test.each([
  "fn f()$0{ g('}') ^}",
  "fn f() ^{ }$0",
  "type A = B$0<C<u8>^>;",
  "fn f() { $0|a^| a | 1 }",
  "fn f() { a $0< b && c > d ^}",
  "m! { $0[(a)^] }",
  "#^[a(b)]$0\nstruct A;",
])("matching brace %j", (fixture) => {
  const { root, range } = marked(fixture.replace("^", ""));
  expect(matchingBrace(root, range.start)).toBe(fixture.replace("$0", "").indexOf("^"));
});

test.each([
  ["  /// a$0\n  fn f() {}", "  /// a\n  /// $0\n  fn f() {}"],
  ["//! a$0b", "//! a\n//! $0b"],
  ["// a$0b", "// a\n// $0b"],
  ["// a $0\n", "// a\n// $0\n"],
  ["// a$0\n// b", "// a\n// $0\n// b"],
  ["// a$0\nfn f() {}", undefined],
  ["/$0// a", undefined],
  ['const A: &str = "// a$0b";', undefined],
  ["fn f() {$0 S {} }", "fn f() {\n    $0S {\\}\n}"],
  ["fn f() {$0\n}", undefined],
])("enter in %j", (before, after) => {
  const { root, text, range } = marked(before);
  const edit = onEnter(root, range.start);
  expect(edit && applyEdits(text, [edit])).toBe(after);
});

test.each([
  ["let a =$0 1 + 1\n    b();", "let a = 1 + 1;\n    b();"],
  ["a =$0 1\n    b();", "a = 1;\n    b();"],
  ["let a =$0 1;", undefined],
  ["let a =$0\n    b()", undefined],
  ["if let A =$0 b {}", undefined],
  ["a ==$0 b", undefined],
  ["a.b()\n    .$0", "a.b()\n        ."],
  ["a\n      .b()?\n.$0\n    let c;", "a\n      .b()?\n      .\n    let c;"],
  ["a\n        .$0", undefined],
  ["a.$0", undefined],
])("typing in %j", (before, after) => {
  const inBody = (text) => `fn f() {\n    ${text}\n}`;
  const { root, text, range } = marked(inBody(before));
  const edit = onCharacterTyped(root, range.start, text[range.start - 1], "    ");
  expect(edit && applyEdits(text, [edit])).toBe(after && inBody(after));
});

test.each([
  ["Up", "struct A;\n\n/// Docs\n#[a]\nstruct $0B;", "/// Docs\n#[a]\nstruct $0B;\n\nstruct A;"],
  ["Down", "fn f(a$0: u8, b: u16) {}", "fn f(b: u16, a$0: u8) {}"],
  ["Up", "fn f(&self, a$0: u8) {}", "fn f(&self, a: u8) {}"],
  ["Down", "fn f() {\n    a($0x); // one\n    b();\n}", "fn f() {\n    b();\n    a($0x); // one\n}"],
  ["Up", "fn f() { a(); $0b(); c();$0 }", "fn f() { $0b(); c(); a(); }"],
  ["Up", "fn f() { match a { A => 1, $0B => 2 } }", "fn f() { match a { $0B => 2, A => 1, } }"],
  ["Down", "enum E { A$0, B }", "enum E { B, A$0 }"],
  ["Up", "fn f() { $0a(); b(); }", "fn f() { a(); b(); }"],
])("move %s in %j", (direction, before, after) => {
  const { root, text, range } = marked(before);
  expect(applyEdits(text, moveItem(root, range, direction))).toBe(after);
});
