/** Bounds that do not hold, and types that nothing decides. */
import { IN_MACROS, error } from "./define";

export const TRAIT_DIAGNOSTICS = {
  "unmet-bound": error(
    "E0277 E0271 E0746",
    "A type that lacks a trait which is asked of it, or whose associated type is another one: in a call, `?`, `for`, `.await`, an index, a format string, a coercion to `dyn`, a derive, a signature or an impl.",
    `
fn twice<T: Copy>(value: T) -> (T, T) { (value, value) }
fn names(name: String) { twice(name); }
                             //^^^^ E0277`,
    IN_MACROS,
  ),
  "unsupported-operator": error(
    "E0369 E0368 E0600 E0608",
    "An operator, or `[]`, on a type that does not have it.",
    `
struct Point;
fn same(a: Point, b: Point) -> bool { a == b }
                                      //^^ E0369`,
    IN_MACROS,
  ),
  "closure-mismatch": error(
    "E0631 E0593 E0525",
    "A closure or function that takes other arguments than it will be given, or a closure that cannot be called as often as it will be.",
    `
fn each(_: impl Fn(u8)) {}
fn run() { each(|| {}); }
              //^^ E0593`,
    IN_MACROS,
  ),
  "future-not-send": error(
    "",
    "A future that has to be `Send`, or have another auto trait, but holds a value that does not. The value and the `.await` that it outlasts are related information.",
    `
fn spawn(_: impl Send) {}
fn run(place: *const u8) { spawn(async move { place.is_null() }); }
                               //^^^^^^^^^^ future-not-send`,
    IN_MACROS,
  ),
  "type-annotations-needed": error(
    "E0282 E0283 E0284 E0790 E0689",
    "A type that nothing decides. Reported only in a function that has no other error.",
    `
fn main() { let _slot = None; }
              //^^^^^ E0282`,
  ),
  "ambiguous-item": error(
    "E0034",
    "A method or associated item that two traits or impls provide.",
    `
trait Pilot { fn fly(&self) {} }
trait Bird { fn fly(&self) {} }
fn go(both: impl Pilot + Bird) { both.fly() }
                                    //^^^ E0034`,
  ),
};
