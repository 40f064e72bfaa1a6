import { describe, expect, test } from "vitest";
import { definition } from "../../src/ide/navigation/definition";
import { loadFixture } from "../support/fixture";
import { checkDefinition } from "../support/marks";

function check(cases) {
  test.each(Object.entries(cases))("%s", (_, source) => checkDefinition(source));
}

describe("modules", () => {
  check({
    "a child of a file that is not mod.rs": `
      //- /main.rs
      mod a; use a::b::S$0;
      //- /a.rs
      pub mod b;
      //- /a/b/mod.rs
      pub struct /*=*/S;`,
    "a path attribute starts from the file's folder": `
      //- /main.rs
      mod a; use a::b::S$0;
      //- /a.rs
      #[path = "other.rs"] pub mod b;
      //- /other.rs
      pub struct /*=*/S;`,
    "a path attribute inside an inline module": `
      //- /main.rs
      mod a { #[cfg_attr(unix, path = "x.rs")] pub mod b; } use a::b::S$0;
      //- /a/x.rs
      pub struct /*=*/S;`,
    "an inner cfg removes a module": `
      //- /main.rs
      mod a; use a::S$0;
      //- /a.rs
      #![cfg(windows)]
      pub struct S;`,
    "a module that names its own file ends": `#[path = "main.rs"] mod again; struct /*=*/S; type T = S$0;`,
    "cfg picks an item": `#[cfg(windows)] fn f() {} #[cfg(not(windows))] fn /*=*/f() {} fn g() { f$0() }`,
    "an included file": `
      //- /main.rs env:OUT_DIR=/out
      include!(concat!(env!("OUT_DIR"), "/made.rs")); type T = S$0;
      //- /out/made.rs
      struct /*=*/S;`,
  });
});

describe("imports", () => {
  check({
    "three namespaces": `mod m { pub struct x {} pub fn /*=*/x() {} } use m::x; fn f() { x$0() }`,
    "a chain of renames, in any order": `use b as c; use m::a as b; mod m { pub fn /*=*/a() {} } fn f() { c$0() }`,
    "a named import shadows a glob": `mod a { pub struct S; } mod b { pub struct /*=*/S; } use a::*; use b::S; type T = S$0;`,
    "a late named import shadows a glob downstream too": `
      mod a { pub struct S; } mod b { pub mod c { pub struct /*=*/S; } }
      mod both { pub use crate::a::*; pub use late::S; crate::m_source::m! {} }
      macro_rules! real { () => { use crate::b::c as late; } } use real as renamed;
      mod m_source { pub(crate) use crate::renamed as m; } mod user { use crate::both::*; type T = S$0; }`,
    "a glob skips what is private": `mod a { struct S; } use a::*; type T = S$0;`,
    "globs in a circle": `mod a { pub use crate::b::*; } mod b { pub use crate::a::*; pub struct /*=*/S; } use a::S$0;`,
    "variants by a glob": `enum E { /*=*/A } use E::*; fn f(e: E) { match e { A$0 => {} } }`,
    "self in a list": `mod /*=*/a { pub struct S; } mod b { use crate::a::{self, S}; type T = a$0::S; }`,
    "a local item shadows the prelude": `struct /*=*/Option; type T = Option$0;`,
    "a renamed dependency": `
      //- /main.rs crate:main deps:lib=alias
      use alias::S$0;
      //- /lib/lib.rs crate:lib library
      pub use inner::*; mod inner { pub struct /*=*/S; }`,
    "2015 imports start at the root": `
      //- /main.rs edition:2015
      mod a { pub struct /*=*/S; } mod b { mod a {} use a::S$0; }`,
    "a module named like a primitive does not hide it": `mod str { pub fn /*=*/f(_: &str) {} } fn g() { str::f$0("") }`,
  });

  test("the prelude follows the edition", () => {
    const found = (edition) => {
      const { db, position } = loadFixture(`//- /main.rs edition:${edition}\nfn f<T: TryFrom$0<u8>>() {}`);
      return definition(db, position) !== undefined;
    };
    expect([found(2018), found(2021)]).toEqual([false, true]);
  });
});

describe("bodies", () => {
  check({
    "the nearest local": `fn f(x: u8) { let /*=*/x = x; let x = x$0; }`,
    "each alternative binds": `fn f(p: (u8, u8)) { let ((/*=*/x, 0) | (0, /*=*/x)) = p else { return }; x$0; }`,
    "a let chain does not reach the else": `fn f(/*=*/x: Option<u8>) { if let Some(x) = x && x > 0 {} else { x$0; } }`,
    "a constant in a pattern": `const /*=*/N: u8 = 1; fn f(x: u8) { match x { N$0 => {} _ => {} } }`,
    "an item in a block, before it is written": `fn g() {} fn f() { g$0(); fn /*=*/g() {} }`,
    "an inner function sees the block's imports": `mod m { pub struct /*=*/S; } fn f() { use m::S; fn g(_: S$0) {} }`,
    "an inner function sees no locals": `fn /*=*/x() {} fn f(x: u8) { fn g() { x$0() } }`,
    "super skips blocks": `struct /*=*/S; mod m { fn f() { struct S; { let _: super::S$0; } } }`,
    "a generic parameter of the impl": `struct S<T>(T); impl</*=*/T> S<T> { fn f() { let _: T$0; } }`,
    "a const parameter as an argument": `struct S<const N: usize>; fn f<const /*=*/M: usize>(_: S<M$0>) {}`,
    "a lifetime": `fn f</*=*/'a>(_: &'a$0 u8) {}`,
    "the nearest label": `fn f() { 'a: loop { /*=*/'a: loop { break 'a$0; } } }`,
    "a field in a record": `struct S { /*=*/a: u8 } fn f() { S { a$0: 1 }; }`,
    "a format capture": `fn f(/*=*/width: usize) { println!("{:wid$0th$}", 1); }`,
  });
});

describe("macros", () => {
  check({
    "a local that the macro declares is hidden": `
      macro_rules! m { ($e:expr) => {{ let x = 1; $e }} } fn f(/*=*/x: u8) { m!(x$0); }`,
    "a local that the caller names is not": `macro_rules! m { ($x:ident) => { let $x = 1; } } fn f() { m!(/*=*/x); x$0; }`,
    "labels are hygienic": `macro_rules! m { ($e:expr) => { 'a: loop { $e } } } fn f() { /*=*/'a: loop { m!(break 'a$0) } }`,
    "the latest definition before the call": `
      macro_rules! m { () => {} } macro_rules! /*=*/m { () => {} } fn f() { m$0!() } macro_rules! m { () => {} }`,
    "macro_use on a module": `#[macro_use] mod a { macro_rules! /*=*/m { () => {} } } mod b { m$0!(); }`,
    "macro_use on a crate, and $crate": `
      //- /main.rs crate:main deps:lib
      #[macro_use] extern crate lib; m!(); type T = Made$0;
      //- /lib/lib.rs crate:lib library
      pub struct /*=*/S; #[macro_export] macro_rules! m { () => { use $crate::S as Made; } }`,
    "a macro defines a macro": `
      macro_rules! outer { ($n:ident) => { macro_rules! $n { ($s:ident) => { struct $s; } } } }
      outer!(inner); inner!(/*=*/S); type T = S$0;`,
    "a name that the macro spells": `macro_rules! m { () => { struct /*=*/S; } } m!(); type T = S$0;`,
    "items from a statement macro": `macro_rules! m { ($n:ident) => { fn $n() {} } } fn f() { g$0(); m!(/*=*/g); }`,
    "members from a macro": `macro_rules! m { ($n:ident) => { fn $n() {} } } struct S; impl S { m!(/*=*/g); } fn f() { S::g$0() }`,
    "a type macro in a signature": `macro_rules! t { ($t:ty) => { $t } } struct S { /*=*/a: u8 } fn f(s: t!(S)) { s.a$0; }`,
    "a pattern macro": `macro_rules! p { ($x:ident) => { Some($x) } } fn f(o: Option<u8>) { if let p!(/*=*/x) = o { x$0; } }`,
    "cfg_select picks a module": `cfg_select! { windows => { mod m { pub struct S; } } _ => { mod m { pub struct /*=*/S; } } } use m::S$0;`,
    "an impl hidden in a nameless constant": `struct S; const _: () = { impl S { pub fn /*=*/g() {} } }; fn f() { S::g$0() }`,
    "an item under an unknown attribute stays": `#[nowhere::gone] fn /*=*/g() {} fn f() { g$0() }`,
  });

  test("a macro defined in a body sees the locals before it, not those after", () => {
    checkDefinition(`
      struct A { /*=*/v: u8 } struct B { v: u8 }
      fn f(x: A, b: B) { macro_rules! m { () => { x } } let x = b; m!().v$0; }`);
  });
});

test("typing in a body or a macro's arguments resolves no names again", () => {
  const fixture = loadFixture(`
    macro_rules! items { ($($i:item)*) => { $($i)* } }
    fn first() { 1; }
    items! { fn second() { 2; } }
    fn third() { fir$0st() }`);
  const { db, position } = fixture;
  definition(db, position);
  fixture.replace("1;", "7;");
  fixture.replace("2;", "8;");
  const ran = db.recordExecutions(() => definition(db, position)).map(({ query }) => query);
  expect(ran).toContain("layout");
  expect(ran).not.toContain("defMap");
  expect(ran).not.toContain("body");
});
