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
};
