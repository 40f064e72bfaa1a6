/** Lifetimes that are missing or not declared. */
import { error } from "./define";

export const LIFETIME_DIAGNOSTICS = {
  "missing-lifetime": error(
    "E0106 E0637 E0726",
    "A lifetime that is left out where nothing says what it is: in a field, a bound, an impl's header, or a result that could borrow from several parameters or from none.",
    `
fn longer(a: &str, b: &str) -> &str { if a.len() > b.len() { a } else { b } }
                             //^ E0106`,
  ),
  "undeclared-lifetime": error(
    "E0261",
    "A lifetime that neither the item's parameters nor a `for<…>` declares.",
    `
struct Label { text: &'a str }
                    //^^ E0261`,
  ),
};
