/** What a well-typed body may not do. */
import { LOCAL, error } from "./define";

export const FLOW_DIAGNOSTICS = {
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
  "missing-unsafe": error(
    "E0133",
    "An unsafe operation outside an `unsafe` block or function.",
    `
fn read(address: *const u8) -> u8 { *address }
                                  //^^^^^^^^ E0133`,
    LOCAL,
  ),
  "invalid-cast": error(
    "E0605 E0606 E0604 E0054 E0607",
    "An `as` between types that it cannot convert.",
    `
fn number(text: String) -> u32 { text as u32 }
                               //^^^^^^^^^^^ E0605`,
    LOCAL,
  ),
  "cast-to-unsized": error(
    "E0620",
    "An `as` to a type that has no size.",
    `
fn view(pair: &[u8; 2]) { let _ = pair as [u8]; }
                                //^^^^^^^^^^^^ E0620`,
    LOCAL,
  ),
  "invalid-variadic-argument": error(
    "E0617",
    "A value that C would widen, or a function item, among the extra arguments of a variadic function.",
    `
extern "C" { fn log(count: i32, ...); }
fn note(level: f32) { unsafe { log(1, level) } }
                                    //^^^^^ E0617`,
    LOCAL,
  ),
  "non-const-call": error(
    "E0015",
    "A call of something that is not `const` in a constant, static, `const fn`, `const` block or array length. Operators, `for` and `?` may be such calls.",
    `
fn seats() -> u32 { 4 }
const SEATS: u32 = seats();
                 //^^^^^^^ E0015`,
    LOCAL,
  ),
  "unstable-item": error(
    "E0658",
    "A use of an unstable part of the standard library with a stable toolchain.",
    `
fn run(task: impl Fn()) { task.call(()) }
                             //^^^^ E0658`,
    LOCAL,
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
  "cannot-move-out": error(
    "E0508 E0509 E0507",
    "A move out of an array or slice, out of a type that has a destructor, or out of a closure that may be called again.",
    `
fn first(names: [String; 2], at: usize) -> String { names[at] }
                                                  //^^^^^^^^^ E0508`,
  ),
  "read-only": error(
    "E0594 E0596",
    "A change through a `&` reference, a `*const` pointer or a type without `DerefMut` or `IndexMut`; to a static that is not `mut`; or to what an `Fn` closure captures.",
    `
fn reset(count: &u32) { *count = 0; }
                      //^^^^^^^^^^ E0594`,
  ),
  "use-before-init": error(
    "E0381",
    "A use of a variable that may not have a value yet.",
    `
fn pick(big: bool) -> u8 { let size; if big { size = 9; } size }
                                                        //^^^^ E0381`,
  ),
  "use-after-move": error(
    "E0382",
    "A use of a value that has been moved.",
    `
fn pair(name: String) -> (String, String) { (name, name) }
                                                 //^^^^ E0382`,
  ),
};
