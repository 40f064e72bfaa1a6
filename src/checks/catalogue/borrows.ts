/** The borrow checker's diagnostics. */
import { IN_MACROS, error } from "./define";

export const BORROW_DIAGNOSTICS = {
  "borrow-conflict": error(
    "E0502 E0499 E0500 E0501 E0503 E0505 E0506 E0510 E0524",
    "A place that is changed, moved or borrowed while a borrow that forbids this is still needed, or changed in a match guard.",
    `
fn swap_out(name: &mut String) -> usize {
    let old = &*name;
    *name = String::new();
  //^^^^^^^^^^^^^^^^^^^^^ E0506
    old.len()
}`,
    IN_MACROS,
  ),
  "dangling-borrow": error(
    "E0597 E0373 E0515 E0713 E0716",
    "A borrow that is still needed when the variable or temporary that it borrows ends.",
    `
fn pick() -> u8 {
    let best;
    { let only = 7; best = &only; }
                         //^^^^^ E0597
    *best
}`,
    IN_MACROS,
  ),
  "lifetime-too-short": error(
    "",
    "Code that needs one lifetime to outlive another, where the signature does not promise that.",
    `
fn other<'a, 'b>(_: &'a str, b: &'b str) -> &'a str { b }
                                                    //^ lifetime-too-short`,
    IN_MACROS,
  ),
  "missing-lifetime-bound": error(
    "E0310 E0309 E0311 E0477 E0478 E0491 E0621",
    "A type or lifetime that must outlive another and is not declared to, or a parameter whose type must name one.",
    `
trait Job {}
fn boxed<T: Job>(job: T) -> Box<dyn Job> { Box::new(job) }
                                         //^^^^^^^^^^^^^ E0310`,
    IN_MACROS,
  ),
  "escaping-borrow": error(
    "E0521 E0700",
    "Borrowed data that leaves its function or closure, or hides in an `impl Trait` that does not capture its lifetime.",
    `
fn keep(_: &'static str) {}
fn remember(name: &str) { keep(name) }
                        //^^^^^^^^^^ E0521`,
    IN_MACROS,
  ),
  "borrow-check-skipped": error(
    "",
    "A function that is [too large](limits.md#limits) for its borrows to be checked while you type.",
    "",
    { severity: "hint" },
  ),
};
