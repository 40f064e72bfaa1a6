import { expect, test } from "vitest";
import { diagnostics } from "../../src/checks";
import { loadFixture, rust } from "../support/fixture";
import { checkDiagnostics } from "./support";

const check = (source, more = {}) => checkDiagnostics(source, { options: { disabled: ["inactive-code"] }, ...more });

test("an impl counts when a body calls a macro of another file that writes it", () => {
  check(rust`
//- /lib.rs crate:main
#[macro_use] mod macros;
mod setup;
pub struct Meter;
fn f() {
    Meter::read(); Meter::reset(); Meter::zero(); Meter::passed(); Meter::qualified();
    Meter::absent();
         //^^^^^^ E0599
    struct Local;
    fn nested() { give!(Local, near); }
    Local::near();
}
//- /macros.rs
macro_rules! give { ($t:ty, $name:ident) => { impl $t { pub fn $name() {} } }; }
macro_rules! resettable { ($t:ty) => { give!($t, reset); }; }
macro_rules! pass { ($item:item) => { $item }; }
//- /setup.rs
use crate::Meter;
fn install() { give!(Meter, read); }
const DONE: () = { resettable!(Meter); };
impl Meter { fn method() { let _ = || { give ! (Meter, zero); }; } }
fn forward() { pass!(impl Meter { pub fn passed() {} }); }
fn shadow() { struct Meter; impl crate::Meter { pub fn qualified() {} } }`);
});

test("a value that a built-in macro only guesses is unknown in constants and patterns", () => {
  check(rust`
const A: [u8; line!() as usize] = [0];
const B: [u8; { line!() } as usize - 1] = [0];
struct Line<const N: u32>;
const C: Line<{ line!() }> = Line::<4>;
const D: [u8; match option_env!("UNSET") { Some(_) => 1, None => 0 }] = [0];
fn f(n: u32) { match n { line!() | 0..6 | 7.. => {} } }
const E: bool = line!();
              //^^^^^^^ E0308`);
});

test("a macro may write the dots of a pattern", () => {
  check(rust`
macro_rules! others { () => { .. }; }
struct Three(u8, u8, u8);
fn f(three: Three, all: [u8; 3]) -> (u8, u8, [u8; 2]) {
    let Three(first, others!()) = three;
    let (others!(), last) = (true, true, first);
    let [head, tail @ others!()] = all;
    (last, head, tail)
}`);
});

test("a macro shadows another only below its definition", () => {
  check(rust`
//- /lib.rs crate:main
fn above() -> (u32, &'static str) { (line!(), stringify!(a)) }
fn with_items() { struct Local; stringify!(a); }
macro_rules! line { () => { true }; }
#[macro_use] mod later;
fn below() -> (bool, u8) { (line!(), stringify!()) }
fn inside() -> (&'static str, char) {
    let before = concat!("a");
    macro_rules! concat { () => { 'c' }; }
    (before, concat!())
}
macro_rules! size { () => { 1u8 }; }
struct Sized1([u8; size!() as usize]);
fn make() -> Sized1 { Sized1([0]) }
macro_rules! size { () => { 2u8 }; }
//- /later.rs
macro_rules! stringify { () => { 1u8 }; }`);
});

test("an item of an inner block hides a local, but not one of its own block", () => {
  check(rust`
mod tools { pub fn count() -> bool { true } }
fn f(count: u8) -> (bool, bool, u8, u8) {
    let named = { use tools::count; count() };
    let globbed = { use tools::*; count() };
    let own = { let size = 1; fn size() {} size };
    (named, globbed, own, count)
}`);
});

test("cfg applies from inside an item, to parameters of every kind, and when spelt raw", () => {
  check(rust`
fn off() { #![cfg(any())] lost }
struct S;
impl S { #![cfg(any())] fn off() { lost } }
extern "C" { #![cfg(any())] fn off(_: Lost); }
#[r#cfg(any())] fn raw() { lost }
impl S { fn plain(#[cfg(any())] &self) {} }
type Callback = fn(#[cfg(any())] u8);
fn f() -> Callback {
    { #![cfg(any())] lost }
    S::plain();
    off();
  //^^^ E0425
    let local: fn(#[cfg(any())] u8) = S::plain;
    local
}`);
});

test("a returned struct literal may be a condition, and a loop over nothing never ends", () => {
  check(rust`
#![allow(unreachable_code)]
struct Point { x: u8 }
fn f() -> Point { if return (Point { x: 1 }) {} if return Point { x: 1 } {} loop {} }
fn g(done: bool) -> u8 {
    if // return
    done { return 0; }
    for _ in [return 1] {};
}`);
});

test("a bare glob of Rust 2015 imports from the root", () => {
  check(rust`
//- /lib.rs crate:main edition:2015
pub fn helper() {}
mod used { use *; fn f() { helper() } }
mod idle { use *; }
             //^ unused_imports`);
});

test("a variable whose pattern another crate's macro wrote is not called unused", () => {
  check(rust`
//- /lib.rs crate:main deps:dep
fn f() {
    dep::slot!(theirs);
    dep::plain!(named);
    dep::whole!(ref pattern);
                  //^^^^^^^ unused_variables
    macro_rules! slot { ($name:ident) => { let ref $name = 1; }; }
    slot!(ours);
        //^^^^ unused_variables
}
//- /dep.rs crate:dep
#[macro_export] macro_rules! plain { ($name:ident) => { let $name = 1; }; }
#[macro_export] macro_rules! whole { ($pat:pat) => { let $pat = 1; }; }
#[macro_export] macro_rules! slot { ($name:ident) => { let ref $name = 1; }; }`);
});

test("a derive's helper stays known after an attribute macro", () => {
  const procMacros = {
    Stored: () => ({ tree: { subtree: [1, 1, 0, 0, 0], literal: [], punct: [], ident: [], token_tree: [], text: [] } }),
    same: ({ body }) => ({ tree: body }),
  };
  const source = rust`
//- /lib.rs crate:main deps:help
#[derive(help::Stored)] #[column] #[help::same] struct Row;
#[help::same] #[column] struct Plain;
              //^^^^^^ unresolved-macro-call
//- /help.rs crate:help proc-macro
#[proc_macro_derive(Stored, attributes(column))] pub fn stored() {}
#[proc_macro_attribute] pub fn same() {}`;
  check(source, { procMacros });
});

test("without its derive, a type's trait calls prove nothing, and other mismatches still do", () => {
  const fixture = loadFixture(rust`
//- /lib.rs crate:app deps:help
mod errors { #[derive(help::Wrap)] pub struct Error(u8); }
use errors::Error;
fn convert() -> Error { Error::from(1u8) }
fn copy(error: &Error) -> Error { error.clone() }
fn wrong(error: Error) -> bool { error }
trait Named { fn name() {} }
impl Named for u8 { #[help::rename] fn other() {} }
//- /help.rs crate:help proc-macro
#[proc_macro_derive(Wrap)] pub fn wrap() {}
#[proc_macro_attribute] pub fn rename() {}`);
  fixture.db.crate(fixture.crate("help")).procMacros = undefined;
  expect(diagnostics(fixture.db, "/lib.rs").map(({ message }) => message)).toEqual([
    "mismatched types: expected `bool`, found `Error`",
  ]);
});

test("a macro's own code is blamed on the argument whose type is at fault, or else on the call", () => {
  check(rust`
macro_rules! same { ($a:expr, $b:expr) => { match (&$a, &$b) { (a, b) => *a == *b } }; }
macro_rules! byte { () => {{ let _: u8 = true; }}; }
fn f(count: u8, flag: bool) -> bool {
    byte!();
  //^^^^ E0308
    same!(count, flag)
               //^^^^ E0308
}`);
});
