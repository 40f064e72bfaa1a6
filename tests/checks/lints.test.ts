import { expect, test } from "vitest";
import { diagnostics } from "../../src/checks";
import { loadFixture, rust } from "../support/fixture";
import { checkDiagnostics } from "./support";

test("the nearest level wins, through groups, modules, files and macros", () => {
  const found = checkDiagnostics(rust`
//- /lib.rs
#![allow(unused)]
#[warn(unused_variables)]
mod child;
fn quiet(a: u8) {}
//- /child.rs
fn loud(mut a: u8) {}
          //^ unused_variables
#[cfg_attr(unix, expect(unused_variables))] fn expected(a: u8) {}
fn inside(a: u8) { #![allow(warnings)] }
#[deny(unused)] fn denied(a: u8) {}
                        //^ unused_variables
macro_rules! wrap { ($name:ident) => { #[allow(non_snake_case)] fn $name() {} }; }
wrap!(Shouting);`);
  expect(found.map(({ severity }) => severity)).toEqual(["warning", "error"]);
});

test("a variable that a macro declares, or copies, is not unused", () => {
  checkDiagnostics(rust`
macro_rules! twice { ($name:ident) => { let mut own = 1; let $name = 1; let mut $name = 2; drop($name); }; }
fn f() { twice!(n); }`);
});

test("a name that is not the author's choice may have any case", () => {
  checkDiagnostics(rust`
#[repr(C)] struct point_t { X: u8 }
extern "C" { fn GetTicks(Out: u8); }
#[no_mangle] extern "C" fn DllMain() {}
trait Old { fn Run(); }
             //^^^ non_snake_case
impl Old for u8 { fn Run() {} }
struct Pair<t> { Left: t }
          //^ non_camel_case_types
               //^^^^ non_snake_case`);
});

test("an import is used by a child module, an expansion, a macro's argument or code that is turned off", () => {
  const fixture = loadFixture(rust`
//- /lib.rs
use std::collections::{HashMap, HashSet, VecDeque};
use std::fmt::{Debug, Write};
use std::rc::Rc;
use std::cmp::Ordering::*;
use std::mem;
mod child;
mod inline { use super::*; fn f(_: HashSet<u8>) {} }
fn f(out: &mut String) { let _ = write!(out, "{:?}", Rc::new(Less)); }
#[cfg(windows)] fn g(_: &dyn Debug) {}
//- /child.rs
use super::{VecDeque, mem::drop};
fn f(a: crate::HashMap<u8, u8>, _: VecDeque<u8>) { drop(a) }`);
  const found = fixture.files.flatMap((file) => diagnostics(fixture.db, file));
  expect(found.map(({ code }) => code)).toEqual(["inactive-code"]);
});

test("an import is not used by a comment, a field, another type's method or a child's own import", () => {
  checkDiagnostics(rust`
//- /lib.rs
use std::{fmt::Write, mem, rc::Rc};
        //^^^^^^^^^^ unused_imports
                    //^^^ unused_imports
                         //^^^^^^ unused_imports
use std::cmp::Ordering::*;
  //^^^^^^^^^^^^^^^^^^^^^ unused_imports
pub use std::cell::Cell;
mod child;
// Rc
struct Log { mem: u8 }
impl Log { fn write_str(&self) -> u8 { self.write_str() + self.mem } }
fn f() { use std::cell::RefCell; }
           //^^^^^^^^^^^^^^^^^^ unused_imports
//- /child.rs
use std::rc::Rc;
fn f(_: Rc<u8>) {}`);
});

test("an edit in one body checks that item again and infers nothing else", () => {
  const fixture = loadFixture(rust`
//- /lib.rs
use std::rc::Rc;
mod child;
struct S;
impl S { fn one() -> u8 { 1 } fn two() -> u8 { nothing } }
//- /child.rs
use super::*;
fn three(_: S) { println!(); }`);
  const before = diagnostics(fixture.db, "/lib.rs");
  fixture.replace("{ 1 }", "{ 1 + 1 }");
  let after;
  const ran = fixture.db.recordExecutions(() => (after = diagnostics(fixture.db, "/lib.rs"))).map(({ query }) => query);
  expect(ran.filter((query) => /^(checked|infer|isImportUsed)/.test(query)).sort()).toEqual([
    "checkedItem",
    "inferBody",
  ]);
  expect(after.map(({ start }) => start)).toEqual([before[0].start, before[1].start + 4]);
});

test("a variable that a closure assigns is used", () => {
  checkDiagnostics("fn f() { let mut n = 0; let mut set = || n = 1; set(); }");
});

test("an assignment or pattern that another crate's macro puts together gets no warning", () => {
  checkDiagnostics(rust`
//- /main.rs crate:main deps:helpers
fn f(mut n: u8, m: u8) {
    f(n, m);
    helpers::either!(m, 1, 2);
    helpers::run!(n = 1);
                //^^^^^ unused_assignments
    helpers::set!(n, m);
}
//- /helpers.rs crate:helpers library
#[macro_export] macro_rules! set { ($place:ident, $value:ident) => { $place = $value } }
#[macro_export] macro_rules! run { ($code:expr) => { $code } }
#[macro_export] macro_rules! either { ($n:expr, $a:tt, $b:tt) => { match $n { _ => {} $a | $b => {} } } }`);
});
