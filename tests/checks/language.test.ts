import { test } from "vitest";
import { rust } from "../support/fixture";
import { checkDiagnostics } from "./support";

const check = (source) => checkDiagnostics(source, { options: { disabled: ["inactive-code"] } });

test("a rule that the compiler checks late holds only in code that is on", () => {
  check(rust`
#[cfg(any())] fn off() { 1px; }
#[cfg(any())] fn bodiless();
mod inner { #![cfg(any())] const A: u8 = 1px; }
#[cfg_attr(all(), cfg(any()))] const B: u8 = 1px;
#[cfg(all())] fn on() { "a"b; #[cfg(any())] 2px; }
                      //^^^^ syntax-error
#[cfg(all())] fn unfinished();
               //^^^^^^^^^^ syntax-error
#[rustc_intrinsic] fn magic();
#[styled] fn input() { 1px; }
//^^^^^^ unresolved-macro-call`);
});

test.each([
  ["\u00f1", "n\u0303"],
  ["n\u0303", "\u00f1"],
])("names are equal after NFC (%#)", (declared, used) => {
  const program = rust`
mod m { pub struct A@ { pub a@: u8 } impl A@ { pub fn get@(&self) -> u8 { self.a% } } }
use m::A@;
macro_rules! pick@ { (k@ 'l@ $v@:expr) => { $v% }; }
macro_rules! implement { ($t:ident) => { impl Default for $t { fn default() -> Self { $t { a%: 0 } } } }; }
implement!(A%);
fn f<'t@>(value@: &'t% u8, off@: u8) -> u8 {
    'o@: loop { break 'o%; }
    #[cfg(any())] drop(off%);
    let shown@ = A%::default();
    let A% { a% } = shown%;
    print!("{a\u00f1} {n\u00f1}", n% = 1);
    pick%!(k% 'l% A% { a%: *value% }.get%())
}`;
  check(program.replaceAll("@", declared).replaceAll("%", used).replaceAll("\\u00f1", "\u00f1"));
});

test("a built-in attribute or a tool can be imported, but has nothing inside", () => {
  check(rust`
//- /lib.rs crate:main
use {cold as rare, rustfmt as layout, clippy, doc as _};
mod inner { pub(crate) use must_use as needed; }
use inner::needed as wanted;
use miri::skip;
  //^^^^ E0432
use ::track_caller;
    //^^^^^^^^^^^^ E0432
use rustc_hashes;
  //^^^^^^^^^^^^ E0432
//- /shared.rs crate:shared
pub use inline as quick;
//- /user.rs crate:user deps:shared
use shared::quick;
//- /old.rs crate:old edition:2015
use inline as quick;
  //^^^^^^ E0432`);
});

test("an import that links a crate, or that a path beside it starts at, is used", () => {
  check(rust`
//- /lib.rs crate:main deps:halt
use halt as _;
use ::halt as _;
use {halt as _, core as _};
use halt::{self as _};
fn f() { use halt as _; }
mod a { use halt::{self, Code}; fn f(_: Code) {} }
mod b { use ::halt::{self, Code}; fn f(_: Code) {} }
                   //^^^^ unused_imports
mod c { use halt::{self}; }
                 //^^^^ unused_imports
mod d { use halt; }
          //^^^^ unused_imports
mod e { use halt::inner as _; }
          //^^^^^^^^^^^^^^^^ unused_imports
mod g { use halt::inner::{self, Deep}; fn f(_: Deep) {} }
                        //^^^^ unused_imports
//- /halt.rs crate:halt
pub struct Code;
pub mod inner { pub struct Deep; }`);
});
