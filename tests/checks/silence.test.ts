/** Programs that compile, or of which we cannot tell, and about which nothing may be said. */
import { expect, test } from "vitest";
import { diagnostics } from "../../src/checks";
import { loadFixture, rust } from "../support/fixture";
import { checkDiagnostics } from "./support";

test("nothing is said in a crate whose build script has not run", () => {
  checkDiagnostics(rust`
//- /lib.rs crate:app incomplete
fn f() -> Generated { let n: u8 = ""; }`);
});

test("what is missing from an incomplete library proves nothing, nor does what that would have defined", () => {
  checkDiagnostics(rust`
//- /lib.rs crate:app deps:sys
mod a { pub use sys::generated::*; declare!(); fn f(_: Made) {} }
mod b { use crate::a::Made; use sys::Other; fn f(_: Made, _: Other, _: sys::Third) { sys::Handle.close(); } }
//- /sys/lib.rs crate:sys incomplete
pub struct Handle;`);
});

test("a proc macro that is not built is passed over, with all that it could change", () => {
  const fixture = loadFixture(rust`
//- /lib.rs crate:app deps:help
mod a {
    #[help::rewrite] pub fn fallible() -> u8 { yield_value; "text" }
    #[help::rewrite] pub mod bridge {}
    pub struct Plain;
}
mod b { help::impls!(); }
fn f(_: a::bridge::Made) { a::Plain.made(); let _: Option<u8> = a::fallible(1); }
//- /help.rs crate:help proc-macro
#[proc_macro_attribute] pub fn rewrite() {}
#[proc_macro] pub fn impls() {}`);
  fixture.db.crate(fixture.crate("help")).procMacros = undefined;
  expect(diagnostics(fixture.db, "/lib.rs")).toEqual([]);
});

test("a syntax error hides what follows it in its function, and nothing in others", () => {
  checkDiagnostics(rust`
fn broken(text: &str) -> u8 {
    text.size();
       //^^^^ E0599
    let = 3;
    lost
}
fn whole() -> u8 { lost }
                 //^^^^ E0425`);
});

test("items declared in a block, constants as generic arguments and inherited associated types resolve", () => {
  checkDiagnostics(rust`
const N: usize = 1;
struct Buffer<const M: usize>([u8; M]);
fn last<I>(mut all: I, _: Buffer<N>) -> Option<I::Item> where I: DoubleEndedIterator<Item = u8> {
    struct Local;
    let _: Local = Local;
    all.next_back()
}
trait Owned { fn consume(self) where Self: Sized; }
impl Owned for str {}`);
});

test("an else whose value is taken is needed", () => {
  const options = { styleLints: true };
  checkDiagnostics("fn f(a: bool) -> u8 { let b = if a { return 0; } else { 3 }; b }", { options });
});

test("style lints and disabled diagnostics are off", () => {
  checkDiagnostics("fn f(a: bool) -> u8 { if a { return 0; } else { 3 } }");
  checkDiagnostics('fn f(a: u8) -> u8 { "" }', { options: { disabled: ["E0308", "unused-variables"] } });
});

test("a file that an inactive module or an include may bring in is not unlinked", () => {
  const fixture = loadFixture(rust`
//- /src/lib.rs
#[cfg(windows)] mod win;
const TABLE: [u8; 1] = include!("table.rs");
//- /src/win/handle.rs
fn f() {}
//- /src/table.rs
[1]`);
  expect(fixture.files.slice(1).flatMap((file) => diagnostics(fixture.db, file))).toEqual([]);
});

test("a module that is declared only in a comment is unlinked", () => {
  const fixture = loadFixture(rust`
//- /src/lib.rs
// mod report;
/* mod report; */
//- /src/report.rs
fn f() {}`);
  expect(diagnostics(fixture.db, "/src/report.rs").map(({ id }) => id)).toEqual(["unlinked-file"]);
});

test("macros that a crate may lack cast doubt on macros alone", () => {
  checkDiagnostics(rust`
//- /lib.rs crate:app deps:sys
#[macro_use] extern crate sys;
struct Plain;
fn f() { generated!(); }
fn g(plain: Plain) { widht; plain.lost(); }
                   //^^^^^ E0425
                                //^^^^ E0599
//- /sys/lib.rs crate:sys incomplete`);
});

test("an unbuilt macro casts doubt only on the types and traits that it could have served", () => {
  const fixture = loadFixture(rust`
//- /lib.rs crate:app deps:help
mod model { #[derive(help::Extra)] pub struct Derived; }
struct Plain;
trait Report { fn report(&self) {} }
fn f(derived: model::Derived, plain: Plain, count: u32) {
    derived.extra(); derived.field; count.report(); plain.report();
    count.misspelt(); plain.absent(); plain.field;
}
fn g(plain: Plain) { (plain, plain); }
fn h(derived: model::Derived) { (derived, derived); }
//- /help.rs crate:help proc-macro
#[proc_macro_derive(Extra)] pub fn extra() {}`);
  fixture.db.crate(fixture.crate("help")).procMacros = undefined;
  const errors = diagnostics(fixture.db, "/lib.rs").filter(({ severity }) => severity === "error");
  expect(errors.map((error) => `${error.code} ${fixture.textAt({ file: "/lib.rs", ...error })}`)).toEqual([
    "E0599 misspelt",
    "E0599 absent",
    "E0609 field",
    "E0382 plain",
  ]);
});
