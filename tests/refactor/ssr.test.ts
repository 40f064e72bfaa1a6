import { describe, expect, test } from "vitest";
import { structuralReplace, structuralSearch } from "../../src/refactor/ssr";
import { queryFault } from "../../src/refactor/ssr/query";
import { expectChange } from "../support/assists";
import { loadFixture } from "../support/fixture";

const GAP = "fn gap(a: i32, b: i32) -> i32 { a } ";
const S = "struct S; impl S { fn m(&self, a: u8) {} } fn g(_: &S, _: u8) {} ";

describe("replaces", () => {
  test.each([
    [
      "a call",
      "gap($from, $to) ==>> ($to).abs_diff($from)",
      GAP,
      "fn f() { gap(1 + 2, /* c */ 3,); }",
      "fn f() { (3).abs_diff(1 + 2); }",
    ],
    [
      "with the older kinds",
      "gap($a:expr, $b:expr) ==>> gap($b, $a)",
      GAP,
      "fn f() { gap(1, 2); }",
      "fn f() { gap(2, 1); }",
    ],
    [
      "nested matches, with parentheses",
      "gap($a, $b) ==>> $a - $b",
      GAP,
      "fn f() { gap(gap(1, 2), gap(3, 4)) * 5; }",
      "fn f() { (1 - 2 - (3 - 4)) * 5; }",
    ],
    [
      "in macro arguments",
      "gap($a, $b) ==>> $a.max($b)",
      GAP,
      `fn f() { println!("{}", gap(-1, 2)); }`,
      `fn f() { println!("{}", (-1).max(2)); }`,
    ],
    [
      "only literals",
      "gap(${a:kind(literal)}, ${b:not(kind(literal))}) ==>> $b",
      GAP,
      "fn f(x: i32) { gap(1, x); gap(x, x); gap(1, 1); }",
      "fn f(x: i32) { x; gap(x, x); gap(1, 1); }",
    ],
    [
      "a repeated placeholder",
      "$a + $a ==>> 2 * $a",
      "",
      "fn f(x: u8) { x + x; x + 1; }",
      "fn f(x: u8) { 2 * x; x + 1; }",
    ],
    [
      "by meaning",
      "a::p() ==>> a::q()",
      "mod a { pub fn p() {} pub fn q() {} } ",
      "mod m { use crate::a::p as r; fn p() {} fn f() { r(); p(); } }",
      "mod m { use crate::a::p as r; fn p() {} fn f() { crate::a::q(); p(); } }",
    ],
    [
      "a method by its path",
      "S::m($s, $a) ==>> g($s, $a)",
      S,
      "fn f(s: S, r: &S) { s.m(1); r.m(2); S::m(&s, 3); }",
      "fn f(s: S, r: &S) { g(&s, 1); g(r, 2); g(&s, 3); }",
    ],
    [
      "a path call by its method",
      "$s.m($a) ==>> $s.m($a + 1)",
      S,
      "fn f(s: S) { S::m(&s, 3); }",
      "fn f(s: S) { (&s).m(3 + 1); }",
    ],
    ["a type", "Option<Option<$t>> ==>> Option<$t>", "", "fn f(_: Option<Option<&u8>>) {}", "fn f(_: Option<&u8>) {}"],
    [
      "record fields in any order",
      "R { a: $a, b: $b } ==>> R::new($a, $b)",
      "struct R { a: u8, b: u8 } ",
      "fn f(a: u8) { R { b: 1, a }; }",
      "fn f(a: u8) { R::new(a, 1); }",
    ],
    ["a macro call", "r#try!($a) ==>> $a?", "", "fn f() { r#try!(a + b); }", "fn f() { (a + b)?; }"],
    ["the start of paths", "A ==>> B", "struct A; struct B; ", "fn f(_: A) { A::new(); }", "fn f(_: B) { B::new(); }"],
    [
      "a statement",
      "let $p = $v.unwrap(); ==>> let $p = $v?;",
      "",
      "fn f() { let (a, b) = x.unwrap(); }",
      "fn f() { let (a, b) = x?; }",
    ],
  ])("%s", (_, query, items, before, after) => {
    const fixture = loadFixture(items + before);
    expectChange(fixture, structuralReplace(fixture.db, { query }), items + after);
  });

  test("within a selection, resolving at the cursor", () => {
    const fixture = loadFixture("mod m { fn p() {} fn f() { p(); $0p();$0 } }");
    const request = { query: "p() ==>> 1", position: fixture.position, selections: [fixture.range] };
    expectChange(fixture, structuralReplace(fixture.db, request), "mod m { fn p() {} fn f() { p(); 1; } }");
  });
});

test("searches in chosen files", () => {
  const fixture = loadFixture("//- /main.rs\nmod a; const A: u8 = 1 + 2;\n//- /a.rs\nconst B: u8 = 3 + 4;");
  const { matches } = structuralSearch(fixture.db, { query: "$a + $b", within: ["/a.rs"] });
  expect(matches.map((match) => fixture.textAt(match))).toEqual(["3 + 4"]);
});

test.each([
  ["gap($a)", /needs a `==>>`/],
  ["a ==>> b ==>> c", /second `==>>`, at character 10/],
  ["gap($a) ==>> sum($b)", /`\$b` is in the replacement but not in the pattern, at character 18/],
  ["gap(${a:kind(nope)}) ==>> 1", /`kind\(nope\)` is no constraint.*character 5/],
  ["gap($) ==>> 1", /needs a name.*character 5/],
  ["gap(${a:expr} *) ==>> 1", /pattern does not parse: expected.*character 16/],
  ["1 + 1 ==>> fn f() {}", /another kind/],
])("the query %s is refused", (query, reason) => expect(queryFault(query, true)).toMatch(reason));
