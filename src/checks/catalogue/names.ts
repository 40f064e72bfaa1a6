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
    "E0425 E0433 E0531 E0423 E0532 E0424",
    "A value, or a qualifier in a path, that is not in scope.",
    `
fn area(width: u32) -> u32 { widht * width }
                           //^^^^^ E0425`,
    LOCAL,
  ),
  "unresolved-type": error(
    "E0425 E0405 E0422 E0573 E0404 E0574 E0411",
    "A type or trait that is not in scope.",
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
    "E0603 E0624",
    "A module, item or method that is not visible from here.",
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
};
