import { describe, expect, test } from "vitest";
import { block, checkedChange, copied, fittedInto, lifted, respelt, rust, tabStop } from "../../src/refactor/edit";
import { checkNotOffered } from "../support/assists";
import { loadFixture } from "../support/fixture";

describe("fragments", () => {
  test("lifting and indenting keep comments, and leave strings alone", () => {
    const source = '    if a {\n        // why\n        f("x\n    y");\n\n    }';
    const moved = block([lifted({ source, start: 4, end: source.length })], "\t");
    expect(moved.text).toBe('{\n\tif a {\n\t    // why\n\t    f("x\n    y");\n\n\t}\n}');
  });

  test("the user's text is escaped in a snippet", () => {
    const fixture = loadFixture("fn f() { $0 }");
    const { change } = checkedChange(fixture.db, fixture.file, "syntax", (builder) =>
      builder.insert(fixture.position.offset, rust`g("$}\\n", ${tabStop("todo!()")});`),
    );
    expect(change.files[0].edits[0].text).toBe('g("\\$\\}\\\\n", ${0:todo!()});');
  });
});

test.each([
  ["a + b", "X * 2", true],
  ["a * b", "X + 2", false],
  ["a - b", "2 - X", true],
  ["a == b", "X == c", true],
  ["-a", "X.abs()", true],
  ["a as u8", "X < 2", true],
  ["S { a }", "if X == b {}", true],
  ["S { a }", "if f(X) {}", false],
  ["a.f", "X()", true],
  ["match a {}", "{ X - 1 }", true],
  ["match a {}", "{ X.f() }", false],
  ["|| 1", "f(X)", false],
  ["a || b", "if let p = X {}", true],
])("%s in %s needs parentheses: %s", (content, shape, needs) => {
  expect(fittedInto(content, shape).text).toBe(needs ? `(${content})` : content);
});

describe("the check", () => {
  /** Replaces the selection. `find` gives the range of a word in the old text. */
  function refusalOf(source, content) {
    const fixture = loadFixture(source);
    const text = fixture.text();
    const find = (word) => ({ start: text.indexOf(word), end: text.indexOf(word) + word.length });
    const edit = (builder) =>
      builder.replace(fixture.range, typeof content === "string" ? content : content(text, find, fixture.range));
    const outcome = checkedChange(fixture.db, fixture.file, "meaning", edit);
    expect(fixture.text()).toBe(text);
    return outcome.refusal;
  }

  test("passes a harmless change", () => expect(refusalOf("fn f(a: u8) -> u8 { $0a$0 }", "a + 0")).toBeUndefined());
  test("passes one in a body that was already wrong", () =>
    expect(refusalOf("fn f() { gone; $01$0; }", "2")).toBeUndefined());

  test.each([
    ["fn f() { $01$0; }", "1 +", /not parse/],
    ["fn f() -> u8 { $01$0 }", "true", /mismatched/],
    ["fn f(_: $0u8$0) {}", "Gone", /`Gone` would not be found/],
    ["fn f(a: u8) -> u8 { $0$0 a }", "let a = 1;", /`a` would come to mean/],
    ["$0struct S;$0 fn f(_: S) {}", "", /`S` would no longer be found/],
    ["fn f(s: String) { $0$0 drop(s); }", "drop(s);", /after it is moved/],
    ["fn f(mut a: u8) -> u8 { let r = &a; $0$0 *r }", "a = 2;", /while it is borrowed/],
    ["fn f(mut a: u8) -> u8 { gone(); let r = &a; $0$0 *r }", "a = 2;", /while it is borrowed/],
    ["fn f(a: &u8) -> &u8 { let b = 1; $0a$0 }", "&b", /longer than it lives/],
    ["fn f<'a>(a: &'a u8, b: &u8) -> &'a u8 { $0a$0 }", "b", /lifetime to last longer/],
    ["fn f<T: Send>(a: T) -> Box<dyn Send> { $0Box::new(1)$0 }", "Box::new(a)", /lifetime to last longer/],
    ["fn f(a: fn(&'static u8), b: fn(&u8)) -> fn(&u8) { $0b$0 }", "a", /cannot be checked/],
    ["struct S(u8); fn f(s: $0&mut S$0) { s.0 = 1; }", "&S", /through a shared reference/],
    ["fn g(_: impl Copy) {} fn f(s: String) { g($0&s$0) }", "s", /does not hold/],
  ])("refuses %s with %s", (source, content, reason) => expect(refusalOf(source, content)).toMatch(reason));

  test("follows moved code", () => {
    const source = "fn f(a: u8) -> u8 { let b = a + 1; let a = 2; $0b$0 }";
    expect(refusalOf(source, (text, find) => copied(text, find("a + 1")))).toMatch(/`a` would come to mean/);
  });

  test("follows a name that is spelt anew", () => {
    const source = "fn f(a: u8, b: u8) -> u8 { $0a$0 }";
    expect(refusalOf(source, (_text, _find, range) => respelt(range, "b"))).toMatch(/`b` would come to mean/);
  });
});

test("a `mut` that is needed stays", () => checkNotOffered("remove_mut", "fn f() { let mut$0 a = 1; a += 1; }"));
test("parentheses that are needed stay", () => checkNotOffered("remove_parentheses", "fn f() { $0(1 + 2) * 3; }"));
test("a function that is const only on nightly makes no constant", () =>
  checkNotOffered(
    "extract_constant",
    `#[rustc_const_unstable(feature = "f", issue = "1")] const fn g() -> u8 { 1 } fn f() { let _ = $0g()$0; }`,
  ));
