/** Warnings and hints. */
import { UNNECESSARY, error, lint } from "./define";

export const LINT_DIAGNOSTICS = {
  "unsafe-op-in-unsafe-fn": lint(
    "unsafe_op_in_unsafe_fn",
    "An unsafe operation in an unsafe function but outside an `unsafe` block. Reported from edition 2024.",
    `
//- /main.rs crate:main edition:2024
unsafe fn read(address: *const u8) -> u8 { *address }
                                         //^^^^^^^^ unsafe_op_in_unsafe_fn`,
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
  "unused-assignments": lint(
    "unused_assignments",
    "A value that is put in a variable and never read.",
    `
fn two() -> u32 { let mut count = 1; count = 2; count }
                                //^ unused_assignments`,
  ),
  "unused-must-use": lint(
    "unused_must_use",
    "A statement that throws away a `#[must_use]` value, such as a `Result` or a future, or the result of an operator.",
    `
fn save(write: fn() -> Result<(), ()>) { write(); }
                                       //^^^^^^^ unused_must_use`,
    { inAnyCopy: true },
  ),
  "unreachable-code": lint(
    "unreachable_code",
    "The first code after a `return`, a panic or anything else that never ends.",
    `
fn one() -> u32 { return 1; 2 }
                          //^ unreachable_code`,
    UNNECESSARY,
  ),
  "unreachable-patterns": lint(
    "unreachable_patterns",
    "An arm, or an alternative in a pattern, whose values earlier ones have all matched.",
    `
fn size(n: u8) -> u8 { match n { _ => 1, 0 => 0 } }
                                       //^ unreachable_patterns`,
    UNNECESSARY,
  ),
  deprecated: lint(
    "deprecated",
    "A use of an item, field or macro that is `#[deprecated]`, or is inside something that is.",
    `
#[deprecated = "call brew"] fn boil() {}
fn tea() { boil() }
         //^^^^ deprecated`,
    { deprecated: true, inAnyCopy: true },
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
};
