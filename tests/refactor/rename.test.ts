import { describe, expect, test } from "vitest";
import { prepareRename, rename, renameForMove } from "../../src/refactor/rename";
import { expectChange, textsAfter } from "../support/assists";
import { loadFixture } from "../support/fixture";

describe("renames", () => {
  test.each([
    [
      "a local, in macros and captures",
      `fn f(a$0: u8) { println!("a {a} {}", a); }`,
      "b",
      `fn f(b: u8) { println!("a {b} {}", b); }`,
    ],
    [
      "a local in shorthands",
      `struct S { a: u8 } fn f(S { ref a$0 }: S) -> S { let a = *a; S { a } }`,
      "b",
      `struct S { a: u8 } fn f(S { a: ref b }: S) -> S { let a = *b; S { a } }`,
    ],
    [
      "a field in shorthands",
      `struct S { a$0: u8 } fn f(S { mut a }: S) -> S { a += 1; S { a } }`,
      "b",
      `struct S { b: u8 } fn f(S { b: mut a }: S) -> S { a += 1; S { b: a } }`,
    ],
    [
      "into a shorthand",
      `struct S { a: u8 } fn f(b$0: u8) -> S { S { a: b } }`,
      "a",
      `struct S { a: u8 } fn f(a: u8) -> S { S { a } }`,
    ],
    ["to a keyword", `fn f(a$0: u8) { print!("{a}"); a; }`, "type", `fn f(r#type: u8) { print!("{type}"); r#type; }`],
    [
      "a local in both its spellings",
      `fn f(\u00f1u: u8) { print!("{\u00f1u} {}", n\u0303u); n\u0303u$0; }`,
      "o\u0308",
      `fn f(\u00f6: u8) { print!("{\u00f6} {}", \u00f6); \u00f6; }`,
    ],
    [
      "an ASCII name that is also spelt with a Kelvin sign",
      `struct K$0; fn f(_: \u212a) {}`,
      "B",
      `struct B; fn f(_: B) {}`,
    ],
    ["a lifetime in both its spellings", `fn f<'n\u0303$0>(_: &'\u00f1 u8) {}`, "b", `fn f<'b>(_: &'b u8) {}`],
    [
      "a label in both its spellings",
      `fn f() { 'n\u0303: loop { break '\u00f1$0 } }`,
      "b",
      `fn f() { 'b: loop { break 'b } }`,
    ],
    [
      "a field in both its spellings",
      `struct S { \u00f1$0: u8 } macro_rules! get { ($s:expr) => { $s.n\u0303 } } fn f(n\u0303: u8) { get!(S { n\u0303 }); }`,
      "b",
      `struct S { b: u8 } macro_rules! get { ($s:expr) => { $s.b } } fn f(n\u0303: u8) { get!(S { b: n\u0303 }); }`,
    ],
    ["from a keyword", `fn r#fn$0() { r#fn() }`, "g", `fn g() { g() }`],
    [
      "a type, but not Self or its alias",
      `struct A$0; use A as C; impl A { fn f(_: C) -> Self { A } }`,
      "B",
      `struct B; use B as C; impl B { fn f(_: C) -> Self { B } }`,
    ],
    [
      "only an alias",
      `use std::option::Option as Maybe; fn f(_: Maybe$0<Option<u8>>) {}`,
      "M",
      `use std::option::Option as M; fn f(_: M<Option<u8>>) {}`,
    ],
    [
      "a trait's item with all impls",
      `trait T { fn a(); } impl T for u8 { fn a$0() {} } impl T for i8 { fn a() { u8::a() } }`,
      "b",
      `trait T { fn b(); } impl T for u8 { fn b() {} } impl T for i8 { fn b() { u8::b() } }`,
    ],
    ["a lifetime", `fn f<'a$0>(_: &'a u8) {}`, "b", `fn f<'b>(_: &'b u8) {}`],
    ["a label", `fn f() { 'a: loop { break 'a$0; } }`, "'b", `fn f() { 'b: loop { break 'b; } }`],
    [
      "a macro",
      `macro_rules! a$0 { () => {}; (x) => { a!() } } fn f() { a!(x); }`,
      "b",
      `macro_rules! b { () => {}; (x) => { b!() } } fn f() { b!(x); }`,
    ],
    [
      "in a macro's rules",
      `fn a$0() {} macro_rules! m { () => { a() } } fn f() { m!() }`,
      "b",
      `fn b() {} macro_rules! m { () => { b() } } fn f() { m!() }`,
    ],
    ["an unused variable to _", `fn f(a$0: u8) {}`, "_", `fn f(_: u8) {}`],
    [
      "across crates",
      `//- /main.rs crate:main deps:lib\nuse lib::a$0;\n//- /lib/lib.rs crate:lib\npub fn a() {}`,
      "b",
      `//- /main.rs\nuse lib::b;\n//- /lib/lib.rs\npub fn b() {}`,
    ],
    [
      "a module with its file and folder",
      `//- /main.rs\nmod a$0; use a::c::S;\n//- /a.rs\npub mod c; use crate::a::c::S;\n//- /a/c.rs\npub struct S;`,
      "b",
      `//- /main.rs\nmod b; use b::c::S;\n//- /b.rs\npub mod c; use crate::b::c::S;\n//- /b/c.rs\npub struct S;`,
    ],
    [
      "an inline module with its folder",
      `//- /main.rs\nmod a$0 { mod c; }\n//- /a/c.rs\nstruct S;`,
      "b",
      `//- /main.rs\nmod b { mod c; }\n//- /b/c.rs\nstruct S;`,
    ],
  ])("%s", (_, before, name, after) => {
    const fixture = loadFixture(before);
    expectChange(fixture, rename(fixture.db, fixture.position, name), after);
  });
});

describe("refuses", () => {
  test.each([
    ["a capture", `fn f() -> u8 { let a$0 = 1; let b = 2; a + b }`, "b", /mean something else/],
    ["to capture another", `fn b() {} fn f() { let a$0 = || (); b() }`, "b", /mean something else/],
    [
      "to become a constant's pattern",
      `const B: u8 = 1; fn f(x: u8) { match x { a$0 => {} } }`,
      "B",
      /mean something else/,
    ],
    [
      "to hide a trait's method elsewhere",
      `//- /main.rs\nmod m; struct S; impl S { fn a$0(&self) {} }\n//- /m.rs\ntrait T { fn b(&self) {} } impl T for crate::S {} fn f() { crate::S.b() }`,
      "b",
      /mean something else/,
    ],
    ["a sibling's name", `fn a$0() {} fn b() {}`, "b", /taken/],
    ["a name in another impl", `struct S; impl S { fn a$0() {} } impl S { fn b() {} }`, "b", /taken/],
    ["a field's name", `struct S { a$0: u8, b: u8 }`, "b", /taken/],
    ["another parameter's name", `fn f(a$0: u8, (b, _): (u8, u8)) {}`, "b", /taken/],
    ["a name where it is imported", `pub fn a$0() {} mod m { use crate::a; fn b() {} }`, "b", /taken/],
    ["a library's item", `fn f(_: Option$0<u8>) {}`, "B", /library `core`/],
    ["an item of a library's trait", `struct S; impl Drop for S { fn drop$0(&mut self) {} }`, "b", /library/],
    ["what is no name", `fn a$0() {}`, "a b", /not a valid name/],
    ["a used variable as _", `fn f(a$0: u8) { a; }`, "_", /never used/],
    [
      "a name that a macro uses for two things",
      `struct A { x$0: u8 } struct B { x: u8 } macro_rules! m { ($v:expr) => { $v.x } } fn f(a: A, b: B) { m!(a); m!(b); }`,
      "y",
      /other calls/,
    ],
  ])("%s", (_, source, name, reason) => {
    const { db, position } = loadFixture(source);
    expect(rename(db, position, name).refusal).toMatch(reason);
  });
});

test("prepare gives the name's range, or the reason against", () => {
  const fixture = loadFixture(`fn f(name: u8) { println!("{na$0me}"); }`);
  expect(fixture.textAt({ file: fixture.file, ...prepareRename(fixture.db, fixture.position).range })).toBe("name");
  expect(prepareRename(fixture.db, { file: fixture.file, offset: 12 }).refusal).toMatch(/built-in/);
});

test("renaming a file renames its module, and leaves the move to the editor", () => {
  const fixture = loadFixture(`//- /main.rs\nmod a; use a::*;\n//- /a.rs\n`);
  const { change } = renameForMove(fixture.db, "/a.rs", "/b.rs");
  expect(textsAfter(fixture, change).get("/main.rs").trim()).toBe("mod b; use b::*;");
  expect(change.operations).toEqual([]);
});
