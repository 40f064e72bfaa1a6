/** What the programs of one file cannot show: other crates, things that are unknown, related places and edits. */
import { expect, test } from "vitest";
import { diagnostics } from "../../src/checks";
import { loadFixture, rust } from "../support/fixture";
import { checkDiagnostics } from "./support";

const codesIn = (fixture, file = "/lib.rs") => diagnostics(fixture.db, file).map(({ code }) => code);

test("a dependency's impls count, and so do those that it may add later", () => {
  checkDiagnostics(rust`
//- /lib.rs crate:app deps:locks
#[derive(Clone, Copy)] struct Spare;
struct Master;
impl locks::Opens for Spare {}
   //^^^^^^^^^^^^ E0119
impl locks::Opens for Master {}
trait Hangs {}
impl<T: locks::Opens> Hangs for T {}
impl Hangs for locks::Door {}
   //^^^^^ E0119
impl locks::Door {}
   //^^^^^^^^^^^ E0116
//- /locks/lib.rs crate:locks
pub trait Opens {}
impl<T: Copy> Opens for T {}
pub struct Door;`);
});

test("impls in two files conflict once", () => {
  const fixture = loadFixture(rust`
//- /lib.rs
mod hall;
trait Lock {}
impl Lock for u8 {}
//- /hall.rs
impl crate::Lock for u8 {}`);
  expect([...codesIn(fixture), ...codesIn(fixture, "/hall.rs")]).toEqual(["E0119"]);
});

test("a name whose import failed is not taken for the prelude's", () => {
  const fixture = loadFixture(rust`
//- /lib.rs
use gone::{Clone, Option, Result, String, Vec};
fn open(_: &dyn Clone) -> Result<u8> { loop {} }
trait Lock { fn name() -> std::string::String; fn pins() -> u8; }
impl Lock for u8 { fn name() -> String { loop {} } fn pins() -> String { loop {} } }
impl Vec<u8> {}
struct Hall(Option<Hall>);`);
  expect(new Set(codesIn(fixture))).toEqual(new Set(["E0432"]));
});

test("an unknown type is in no conflict", () => {
  const fixture = loadFixture(rust`
//- /lib.rs
trait Lock { fn turn(_: u8) {} }
trait Key {}
impl Key for Gone {}
impl<T: Key> Lock for T {}
impl Lock for u8 { fn turn(_: Gone) {} }
impl<T> Lock for Lost<T> {}
impl Default for Gone { fn default() -> Self { loop {} } }
#[derive(Clone, Copy)] struct Door<T>(Gone);`);
  expect(new Set(codesIn(fixture))).toEqual(new Set(["E0425"]));
});

test("nothing is held against a declaration that an unbuilt macro could change", () => {
  const fixture = loadFixture(rust`
//- /lib.rs crate:app deps:help
mod made {
    #[help::rewrite] pub trait Lock { async fn turn(&self); }
    #[help::rewrite] pub struct Door;
    #[derive(help::Copyable)] pub struct Key;
    #[help::rewrite] pub fn open() {}
    pub fn open() {}
}
fn f(_: &dyn made::Lock, _: made::Door<'static, u8>) {}
impl made::Lock for u8 { fn turn() {} }
#[derive(Clone, Copy)] struct Ring(made::Key);
//- /help.rs crate:help proc-macro
#[proc_macro_attribute] pub fn rewrite() {}
#[proc_macro_derive(Copyable)] pub fn copyable() {}`);
  fixture.db.crate(fixture.crate("help")).procMacros = undefined;
  expect(codesIn(fixture)).toEqual([]);
});

test("impls may overlap, and leave items out, under specialisation", () => {
  checkDiagnostics("#![feature(min_specialization)] trait Lock { fn turn(); } impl<T> Lock for T { default fn turn() {} } impl Lock for u8 {}");
});

test.each([
  ["trait Lock { fn turn(by: u8); } impl Lock for u8 { fn turn(_: i8) {} }", "u8"],
  ["trait Lock { fn make(); } fn f(_: &dyn Lock) {}", "make"],
  ["struct Hall(u8, Option<Hall>);", "Option<Hall>"],
  ["#[derive(Clone, Copy)] struct Door(u8, String);", "String"],
  ["#[derive(Default)] struct Door; impl Default for Door { fn default() -> Door { Door } }", "Default"],
])("%s points at `%s` as well", (program, text) => {
  const fixture = loadFixture(program);
  const [{ related }] = diagnostics(fixture.db, fixture.file);
  expect(related.map((place) => fixture.textAt(place))).toEqual([text]);
});

test("an edit in a method checks that method again, and an edit to the trait is seen in the impl", () => {
  const fixture = loadFixture(rust`
//- /lib.rs
trait Lock { fn pins() -> u8; fn turn(); }
struct Door;
impl Lock for Door { fn pins() -> u8 { 1 } fn turn() {} }
impl Door { fn new() {} }
impl Lock for u8 { fn pins() -> u8 { 2 } fn turn() {} }`);
  expect(codesIn(fixture)).toEqual([]);
  fixture.replace("{ 1 }", "{ 1 + 1 }");
  const ran = fixture.db.recordExecutions(() => codesIn(fixture)).map(({ query }) => query);
  expect(ran.filter((query) => /^(checked|implListing)/.test(query))).toEqual(["checkedItem"]);
  fixture.replace("fn turn();", "fn turn(&self);");
  expect(codesIn(fixture)).toEqual(["E0186", "E0186"]);
});
