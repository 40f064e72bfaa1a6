/** Every diagnostic. An example is its first test and its entry in the manual; `//^^^ code` marks what is reported. */

export type Severity = "error" | "warning" | "hint";

export interface Definition {
  /** The compiler's, the commonest first. With none, the name is the code. */
  readonly codes: readonly string[];
  readonly severity: Severity;
  readonly doc: string;
  readonly example: string;
  /** `#[allow]` and its relatives apply. */
  readonly lint?: boolean;
  /** Shown only with `diagnostics.styleLints.enable`. */
  readonly style?: boolean;
  readonly unnecessary?: boolean;
  /** It does not depend on the code that follows, so a later syntax error does not hide it. */
  readonly local?: boolean;
}

function error(codes: string, doc: string, example: string, more: Partial<Definition> = {}): Definition {
  return { codes: codes === "" ? [] : codes.split(" "), severity: "error", doc, example, ...more };
}

function lint(codes: string, doc: string, example: string, more: Partial<Definition> = {}): Definition {
  return error(codes, doc, example, { severity: "warning", lint: true, ...more });
}

const LOCAL = { local: true };
const UNNECESSARY = { unnecessary: true };

export const DIAGNOSTICS = {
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
    "A macro call that fails: no rule matches, it calls `compile_error!`, it passes the limits on expansion, or a proc macro panics, exits or hangs. It is shown once, at the call that you wrote.",
    `
macro_rules! twice { ($value:expr) => { $value * 2 }; }
const SIX: u32 = twice!(3, 3);
               //^^^^^ macro-error`,
    LOCAL,
  ),
  "unresolved-field": error(
    "E0609 E0615 E0610",
    "A field that the type does not have.",
    `
struct Point { x: i32 }
fn height(point: Point) -> i32 { point.y }
                                     //^ E0609`,
    LOCAL,
  ),
  "unresolved-method": error(
    "E0599",
    "A method that neither the type nor a trait in scope has.",
    `
fn size(text: &str) -> usize { text.size() }
                                  //^^^^ E0599`,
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
  "mismatched-arg-count": error(
    "E0061 E0057 E0060 E0023",
    "A call with too few or too many arguments, or such a tuple-struct pattern.",
    `
fn double(n: u32) -> u32 { n * 2 }
fn main() { double(1, 2); }
                //^^^^^^ E0061`,
    LOCAL,
  ),
  "type-mismatch": error(
    "E0308 E0317 E0069",
    "A value that neither has the expected type nor coerces to it.",
    `
fn limit() -> u32 { "ten" }
                  //^^^^^ E0308`,
  ),
  "expected-function": error(
    "E0618",
    "A call of something that cannot be called.",
    `
fn run(count: u32) { count(); }
                   //^^^^^ E0618`,
    LOCAL,
  ),
  "cannot-dereference": error(
    "E0614",
    "A `*` on something that is no pointer.",
    `
fn read(count: u32) -> u32 { *count }
                           //^^^^^^ E0614`,
    LOCAL,
  ),
  "no-such-field": error(
    "E0560 E0559 E0026 E0769",
    "A field in a struct literal or pattern that the struct does not have.",
    `
struct Point { x: i32 }
const ORIGIN: Point = Point { x: 0, z: 0 };
                                  //^ E0560`,
    LOCAL,
  ),
  "missing-fields": error(
    "E0063 E0027",
    "A struct literal or pattern that leaves fields out.",
    `
struct Point { x: i32, y: i32 }
const ORIGIN: Point = Point { x: 0 };
                    //^^^^^ E0063`,
    LOCAL,
  ),
  "missing-match-arm": error(
    "E0004",
    "A `match` that does not cover every value.",
    `
fn get(slot: Option<u32>) -> u32 { match slot { Some(n) => n } }
                                       //^^^^ E0004`,
    LOCAL,
  ),
  "non-exhaustive-let": error(
    "E0005",
    "A pattern of a `let`, `for` or parameter that may not match.",
    `
fn get(slot: Option<u32>) -> u32 { let Some(n) = slot; n }
                                     //^^^^^^^ E0005`,
  ),
  "trait-impl-missing-assoc-item": error(
    "E0046",
    "An impl that lacks an item which its trait requires.",
    `
struct Counter;
impl Default for Counter {}
   //^^^^^^^ E0046`,
  ),
  "trait-impl-redundant-assoc-item": error(
    "E0407 E0437 E0438",
    "An item in an impl that its trait does not have.",
    `
trait Shape {}
impl Shape for u32 { fn area() {} }
                      //^^^^ E0407`,
  ),
  "trait-impl-incorrect-safety": error(
    "E0200",
    "An impl of an unsafe trait that does not say `unsafe`.",
    `
struct Handle;
impl Send for Handle {}
   //^^^^ E0200`,
  ),
  "missing-unsafe": error(
    "E0133",
    "An unsafe operation outside an `unsafe` block or function.",
    `
fn read(address: *const u8) -> u8 { *address }
                                  //^^^^^^^^ E0133`,
    LOCAL,
  ),
  "unsafe-op-in-unsafe-fn": lint(
    "unsafe_op_in_unsafe_fn",
    "An unsafe operation in an unsafe function but outside an `unsafe` block. Reported from edition 2024.",
    `
//- /main.rs crate:main edition:2024
unsafe fn read(address: *const u8) -> u8 { *address }
                                         //^^^^^^^^ unsafe_op_in_unsafe_fn`,
  ),
  "await-outside-of-async": error(
    "E0728",
    "An `.await` in a function or closure that is not `async`.",
    `
fn wait() { async {}.await }
                   //^^^^^ E0728`,
    LOCAL,
  ),
  "break-outside-of-loop": error(
    "E0268 E0267 E0426 E0767 E0695",
    "A `break` or `continue` with no loop, or no such label, around it.",
    `
fn stop() { break; }
          //^^^^^ E0268`,
  ),
  "need-mut": error(
    "E0384 E0594 E0596",
    "A variable that is changed but not declared `mut`.",
    `
fn bump(count: u32) -> u32 { count += 1; count }
                           //^^^^^^^^^^ E0384`,
  ),
  "moved-out-of-ref": error(
    "E0507",
    "A move of a value that is only borrowed.",
    `
fn take(name: &String) -> String { *name }
                                 //^^^^^ E0507`,
  ),
  "use-after-move": error(
    "E0382",
    "A use of a value that has been moved.",
    `
fn pair(name: String) -> (String, String) { (name, name) }
                                                 //^^^^ E0382`,
  ),
  "unused-mut": lint(
    "unused_mut",
    "A `mut` on a variable that is never changed.",
    `
fn same(mut count: u32) -> u32 { count }
      //^^^^^^^^^ unused_mut`,
  ),
  "unused-variables": lint(
    "unused_variables",
    "A variable that is never read.",
    `
fn zero(count: u32) -> u32 { 0 }
      //^^^^^ unused_variables`,
    UNNECESSARY,
  ),
  "unused-imports": lint(
    "unused_imports",
    "A private import that nothing uses: no code in its module or below, no macro's expansion, and no code that `cfg` turns off.",
    `
use std::collections::HashMap;
  //^^^^^^^^^^^^^^^^^^^^^^^^^ unused_imports`,
    UNNECESSARY,
  ),
  "incorrect-case": lint(
    "non_snake_case non_camel_case_types non_upper_case_globals",
    "A name whose case is not the conventional one.",
    `
fn makeTea() {}
 //^^^^^^^ non_snake_case`,
  ),
  "remove-unnecessary-else": lint(
    "",
    "An `else` after a branch that never ends, where the `if` is a statement or the tail of a block. `#[allow(clippy::redundant_else)]` silences it.",
    `
fn sign(n: i32) -> i32 { if n < 0 { return -1; } else { 1 } }
                                               //^^^^ remove-unnecessary-else`,
    { severity: "hint", style: true },
  ),
  "inactive-code": error(
    "",
    "Code that `cfg` turns off. Editors show it dimmed.",
    `
  #[cfg(any())] fn never() {}
//^^^^^^^^^^^^^^^^^^^^^^^^^^^ inactive-code`,
    { severity: "hint", ...UNNECESSARY },
  ),
  "unlinked-file": error(
    "",
    "A file that no `mod` declaration leads to.",
    `
//- /src/lib.rs
//- /src/stray.rs
  fn lost() {}
//^^^^^^^^^^^^ unlinked-file`,
    { severity: "hint" },
  ),
} satisfies Record<string, Definition>;

export type DiagnosticId = keyof typeof DIAGNOSTICS;
