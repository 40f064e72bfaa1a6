import { describe, expect, test } from "vitest";
import { highlights } from "../../src/ide/references/highlights";
import { references } from "../../src/ide/references/references";
import { loadFixture } from "../support/fixture";
import { expectMarked } from "../support/marks";

describe("references", () => {
  test.each(
    Object.entries({
      "of a local, in macros but not in text": `fn f(x$0: u8) { println!("{} x", /*=*/x); let x = /*=*/x; x; /* x */ }`,
      "through an alias": `mod m { pub fn g$0() {} } use m::/*=*/g as h; fn f() { /*=*/h() }`,
      "of a type, with Self": `struct S$0; impl /*=*/S { fn f() -> /*=*/Self { /*=*/S } }`,
      "of a field, with shorthands": `struct S { a$0: u8 } fn f(S { /*=*/a }: S) -> u8 { S { /*=*/a }./*=*/a }`,
      "of a trait's method, with its impls": `trait T { fn m$0(&self); } impl T for u8 { fn /*=*/m(&self) {} } fn f(t: impl T) { t./*=*/m(); 1u8./*=*/m() }`,
      "of a label": `fn f() { 'a$0: loop { 'b: loop { break /*=*/'a; } } }`,
      "of a module, with its keywords": `mod m$0 { use /*=*/self::inner::*; mod inner { use /*=*/super::*; fn f(&self) { self; } } } use /*=*/m::*;`,
      "of an impl's type, which are its trait's": `trait T { type /*=*/A; } impl T for u8 { type A$0 = (); } type X = <u8 as T>::/*=*/A;`,
      "in code that is off": `fn f(a$0: u8) { #[cfg(windows)] let a = /*=*/a; #[cfg(windows)] { let a = 1; a; } }`,
      "of a library's type, in libraries too": `
        //- /main.rs crate:main deps:lib
        type T = lib::/*=*/S$0;
        //- /lib/lib.rs crate:lib library
        pub struct S; fn f() { let _: /*=*/S; }`,
      "across crates": `
        //- /main.rs crate:main deps:lib
        fn f() { lib::/*=*/g() }
        //- /lib/lib.rs crate:lib
        pub fn g$0() {}`,
    }),
  )("%s", (_, source) => {
    const fixture = loadFixture(source);
    expectMarked(fixture, references(fixture.db, fixture.position, { includeDeclaration: false, libraries: true }));
  });

  test("a format capture is found by its name alone", () => {
    const fixture = loadFixture(`fn f(name$0: u8) { println!("name {name:?}"); }`);
    const found = references(fixture.db, fixture.position, { includeDeclaration: false });
    expect(found.map(({ start, end }) => fixture.text().slice(start - 1, end + 1))).toEqual(["{name:"]);
  });

  test("imports and tests can be left out", () => {
    const fixture = loadFixture(
      `//- /main.rs cfg:test\nfn g$0() {} fn f() { /*=*/g() } #[cfg(test)] mod t { fn h() { super::g() } } use g as _;`,
    );
    const options = { includeDeclaration: false, excludeImports: true, excludeTests: true };
    expectMarked(fixture, references(fixture.db, fixture.position, options));
  });
});

describe("highlights", () => {
  const ALL = {
    references: true,
    exitPoints: true,
    breakPoints: true,
    yieldPoints: true,
    branchExitPoints: true,
    closureCaptures: true,
    borrows: true,
  };
  const highlighted = (source) => {
    const fixture = loadFixture(source);
    return highlights(fixture.db, fixture.position, ALL).map(({ start, end, access }) =>
      [fixture.text().slice(start, end), access].join(" ").trim(),
    );
  };

  test.each([
    ["fn f() { let mut x$0 = 1; x += x; }", ["x write", "x write", "x read"]],
    [
      "fn$0 f(o: Option<u8>) -> Option<u8> { o?; || return; if true { return None; } todo!(); o }",
      ["fn", "?", "return", "todo!()", "o"],
    ],
    ["fn f() { 'a: loop$0 { loop { break; break 'a; } continue; } }", ["'a:", "loop", "break", "'a", "continue"]],
    ["fn f(a: u8, mut b: u8, c: u8) { $0|n: u8| b += a + n; a + c; }", ["a", "b", "b write", "a read"]],
    ['fn f(a: u8) { move$0 || println!("{a}"); }', ["a", "a read"]],
    ["async$0 fn f() { f().await; async { f().await }; }", ["async", "await"]],
    ["fn f(a: bool) -> u8 { match$0 a { true => 1, false => if a { 2 } else { 3 } } }", ["match", "1", "2", "3"]],
  ])("%s", (source, expected) => expect(highlighted(source)).toEqual(expected));
});

test("in a library, an associated type is found in each form, and its namesake variant is passed over", () => {
  const fixture = loadFixture(`
//- /main.rs crate:app deps:parse
fn read<T: parse::Parse>(_: T::Fa$0ult) {}
//- /parse.rs crate:parse library
pub trait Parse { type Fault; }
pub enum Outcome { Fault(u8) }
impl Parse for u8 { type Fault = (); }
pub fn plain<T: Parse<Fault = ()>, U: Parse<Fault: Copy>>(_: U::Fault) { Outcome::Fault(1); }`);
  const found = references(fixture.db, fixture.position, { includeDeclaration: false, libraries: true });
  const following = found.map(({ file, end }) => fixture.text(file).slice(end, end + 2));
  expect(following).toEqual([") ", " =", " =", ": ", ") "]);
});
