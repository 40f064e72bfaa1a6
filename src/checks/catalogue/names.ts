/** Names, imports and macros that do not resolve, or may not be used from here. */
import { LOCAL, error } from "./define";

export const NAME_DIAGNOSTICS = {
  "syntax-error": error(
    "",
    "Text that is not Rust. Most are found without a project. Under `cfg` or an attribute macro, a literal's suffix and an item's missing body are judged only if the code is built as it stands.",
    `
#[cfg(all())] const MARGIN: u32 = 3px;
                                //^^^ syntax-error`,
  ),
  "unresolved-ident": error(
    "E0425 E0433 E0531 E0423 E0532 E0424 E0533 E0164",
    "A value, or a qualifier in a path, that is not in scope or is another kind of thing.",
    `
fn area(width: u32) -> u32 { widht * width }
                           //^^^^^ E0425`,
    LOCAL,
  ),
  "unresolved-type": error(
    "E0425 E0405 E0422 E0573 E0404 E0574 E0411",
    "A type or trait that is not in scope or is another kind of thing.",
    `
struct Label { text: Strng }
                   //^^^^^ E0425`,
    LOCAL,
  ),
  "unresolved-assoc-item": error(
    "E0599 E0220 E0576",
    "A variant or associated item that the type or trait does not have.",
    `
fn first<I: Iterator>(mut all: I) -> Option<I::Itme> { all.next() }
                                             //^^^^ E0220`,
    LOCAL,
  ),
  "unresolved-import": error(
    "E0432",
    "A `use` of something that does not exist.",
    `
use std::collections::HashMapp;
                    //^^^^^^^^ E0432`,
    LOCAL,
  ),
  "unresolved-module": error(
    "E0583",
    "A `mod` whose file does not exist.",
    `
mod parser;
  //^^^^^^ E0583`,
  ),
  "unresolved-extern-crate": error(
    "E0463",
    "An `extern crate` that is not a dependency.",
    `
extern crate nowhere;
           //^^^^^^^ E0463`,
  ),
  "unresolved-macro-call": error(
    "",
    "A macro, derive or attribute that is not in scope.",
    `
#[derive(Clonee)]
       //^^^^^^ unresolved-macro-call
struct Point;`,
    LOCAL,
  ),
  "macro-error": error(
    "",
    "A macro call that fails: no rule matches, it calls `compile_error!`, it passes the limits on expansion, or a proc macro panics, exits or hangs. It is shown once, at the call that you wrote or at the token that a proc macro points to.",
    `
macro_rules! twice { ($value:expr) => { $value * 2 }; }
const SIX: u32 = twice!(3, 3);
               //^^^^^ macro-error`,
    LOCAL,
  ),
  "private-item": error(
    "E0603 E0624 E0423 E0532",
    "A module, item, constructor or method that is not visible from here.",
    `
mod vault { fn open() {} }
fn main() { vault::open() }
                 //^^^^ E0603`,
    LOCAL,
  ),
  "private-field": error(
    "E0616 E0451",
    "A field that is not visible from here.",
    `
mod vault { pub struct Safe { code: u32 } }
fn peek(safe: vault::Safe) -> u32 { safe.code }
                                       //^^^^ E0616`,
    LOCAL,
  ),
  "unreachable-name": error(
    "E0401 E0434 E0435 unreachable-name",
    "A generic parameter or variable of the code around, used in a nested item or a constant.",
    `
fn outer<T>() { fn inner(_: T) {} }
                          //^ E0401`,
    LOCAL,
  ),
  "duplicate-definition": error(
    "E0428 E0252 E0255 E0254 E0259 E0260 E0592 E0201",
    "A name that is defined or imported twice in a module, enum, trait or impl, or in two impls of one type.",
    `
fn start() {}
fn start() {}
 //^^^^^ E0428`,
  ),
  "duplicate-field": error(
    "E0124 E0062 E0025",
    "A field that a declaration, literal or pattern names twice.",
    `
struct Point { x: f32, x: f32 }
                     //^ E0124`,
    LOCAL,
  ),
  "duplicate-generic-param": error(
    "E0403 E0496",
    "A generic parameter whose name the item, or its impl or trait, already uses.",
    `
fn pair<T, T>() {}
         //^ E0403`,
    LOCAL,
  ),
  "duplicate-binding": error(
    "E0416 E0415",
    "A variable that a pattern or a parameter list binds twice.",
    `
fn first() -> u8 { let (a, a) = (1, 2); a }
                         //^ E0416`,
    LOCAL,
  ),
  "inconsistent-bindings": error(
    "E0408",
    "An alternative of an or-pattern that lacks a variable of another.",
    `
fn skip(count: Option<u8>) { let (Some(_n) | None) = count; }
                                           //^^^^ E0408`,
    LOCAL,
  ),
  "binding-shadows-item": error(
    "E0530",
    "A variable with the name of a static, a tuple struct or a tuple variant.",
    `
static LIMIT: u8 = 9;
fn reset() -> u8 { let LIMIT = 0; LIMIT }
                     //^^^^^ E0530`,
    LOCAL,
  ),
  "ambiguous-name": error(
    "E0659",
    "A name that two glob imports give different meanings.",
    `
mod a { pub struct Error; }
mod b { pub struct Error; }
pub use {a::*, b::*};
fn fail(_: Error) {}
         //^^^^^ E0659`,
    LOCAL,
  ),
  "private-in-public": error(
    "E0364 E0365 E0446",
    "A `pub use` of something less visible, or a private type as the associated type of a public impl.",
    `
mod vault { pub(crate) fn open() {} }
pub use vault::open;
             //^^^^ E0364`,
  ),
};
