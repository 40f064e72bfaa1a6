/** Expressions and patterns whose types do not fit. */
import { IN_MACROS, LOCAL, error } from "./define";

export const TYPE_DIAGNOSTICS = {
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
    IN_MACROS,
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
};
