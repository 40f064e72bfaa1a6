/** Declarations that are wrong in themselves, or against one another. */
import { error } from "./define";

export const ITEM_DIAGNOSTICS = {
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
};
