import { expect, test } from "vitest";
import { rust } from "../support/fixture";
import { checkDiagnostics } from "./support";

test("a misspelt name is found in every kind of signature", () => {
  checkDiagnostics(rust`
const SIZE: usize = 2;
pub struct Grid<T: Clne>([T; SIZ * 2], fn(&Strin) -> Box<dyn Snd>) where T: std::fmt::Dbug;
                 //^^^^ E0405
                           //^^^ E0425
                                         //^^^^^ E0425
                                                           //^^^ E0405
                                                                                    //^^^^ E0405
pub fn sum(_: impl Iterator<Itm = u8>, _: <Vec<u8> as IntoIterator>::Itr) -> std::fm::Result { loop {} }
                          //^^^ E0220
                                                                   //^^^ E0576
                                                                                //^^ E0433
#[repr(isize)]
enum Level { Low = SIZ as isize, High(Slf) }
                 //^^^ E0425
                                    //^^^ E0425
trait Source { type Item; fn next() -> Self::Itm; }
                                           //^^^ E0220
macro_rules! boxed { ($inner:ty) => { Box<$inner> }; }
type Name = boxed!(Strin);
                 //^^^^^ E0425`);
});

test("a misspelt name is found in code, in macro arguments and in format captures", () => {
  const found = checkDiagnostics(rust`
fn show(count: u32) {
    let _: Vec<Strin> = vec![cont];
             //^^^^^ E0425
                           //^^^^ E0425
    println!("{cont} {}", count as usiz);
             //^^^^ E0425
                                 //^^^^ E0425
    let _ = |_: Strin| Vec::<Strin>::nw();
              //^^^^^ E0425
                           //^^^^^ E0425
                                   //^^ E0599
    if let Som(_) | Option::Non = Some(1) {}
         //^^^ E0531
                          //^^^ E0599
}`);
  expect(found[1].message).toBe("cannot find value `cont` in this scope; did you mean `count`?");
});

test("a failed import hides only its own name", () => {
  checkDiagnostics(rust`
use std::collections::Hashmap;
                    //^^^^^^^ E0432
pub fn make(_: Hashmap, _: Strin) {}
                         //^^^^^ E0425`);
});

test("an import is reported although a glob leads its own failure back to it", () => {
  checkDiagnostics(rust`
pub use child::*;
mod child { pub use crate::Nothing; }
                         //^^^^^^^ E0432`);
});

test("every derive that is not in scope is reported, but not what may be its helper", () => {
  checkDiagnostics(rust`
#[derive(Serialize, Deserialize)]
       //^^^^^^^^^ unresolved-macro-call
                  //^^^^^^^^^^^ unresolved-macro-call
#[serde(default)]
struct Config;
fn save(config: Config) { config.serialize(); }`);
});

test("privacy is checked at each step of a path or import", () => {
  checkDiagnostics(rust`
mod outer {
    mod inner { pub struct Deep; }
    pub use inner::Deep as Shown;
    use std::fmt::Debug;
    struct Hidden(Box<dyn Debug>);
}
pub use outer::{Shown, inner::Deep, Debug};
                     //^^^^^ E0603
                                  //^^^^^ E0603
fn take(_: outer::Shown, _: outer::Hidden) {}
                                 //^^^^^^ E0603`);
});

test("a macro that fails gives one error, at the call that the user wrote", () => {
  checkDiagnostics(rust`
macro_rules! inner { (ok) => {}; }
macro_rules! outer { ($word:tt) => { inner!($word); inner!($word); }; }
macro_rules! endless { () => { endless!(); endless!(); }; }
mod a { outer!(bad); }
      //^^^^^ macro-error
mod b { endless!(); }
      //^^^^^^^ macro-error
fn run(unused: u8) { endless!(); maybe_declared; }
                   //^^^^^^^ macro-error
fn stop() { compile_error!("no"); }
          //^^^^^^^^^^^^^ macro-error`);
});

test("a mismatch in a macro's value is marked at the call", () => {
  checkDiagnostics(rust`
fn name() -> u32 { format!("x") }
                 //^^^^^^^^^^^^ E0308`);
});

test("what cfg turns off is dimmed in bodies too, and not checked", () => {
  checkDiagnostics(rust`
fn run(mut flag: bool) {
    #[cfg(windows)] { flag = nothing(); }
  //^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ inactive-code
}`);
});

test("an import that fails inside a library excuses only that name", () => {
  checkDiagnostics(rust`
//- /main.rs crate:app deps:lib
pub use lib::{hidden, Thnig};
                    //^^^^^ E0432
//- /lib/lib.rs crate:lib library
pub use unseen::hidden;
pub struct Thing;`);
});

test("a failed import hides a missing method only if it may be of a trait", () => {
  checkDiagnostics(rust`
mod a { use crate::helper; fn f() { 1u8.go(); } }
                 //^^^^^^ E0432
                                      //^^ E0599
mod b { use crate::Helper; fn f() { 1u8.go(); } }
                 //^^^^^^ E0432`);
});

test("a name of the wrong kind is told from a missing one", () => {
  checkDiagnostics(rust`
struct Point { x: u8 }
fn f(_: f) { Point(1); }
      //^ E0573
           //^^^^^ E0423`);
});

test("a format string needs its arguments", () => {
  checkDiagnostics(rust`
fn f() { println!("{} {:.*} {0}", 1, 2, a = 3.0); println!("{} {}", 1); }
                                                //^^^^^^^ macro-error`);
});
