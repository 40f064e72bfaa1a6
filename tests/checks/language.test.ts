import { test } from "vitest";
import { rust } from "../support/fixture";
import { checkDiagnostics } from "./support";

const check = (source) => checkDiagnostics(source, { options: { disabled: ["inactive-code"] } });

test("a rule that the compiler checks late holds only in code that is on", () => {
  check(rust`
#[cfg(any())] fn off() { 1px; }
#[cfg(any())] fn bodiless();
mod inner { #![cfg(any())] const A: u8 = 1px; }
#[cfg_attr(all(), cfg(any()))] const B: u8 = 1px;
#[cfg(all())] fn on() { "a"b; #[cfg(any())] 2px; }
                      //^^^^ syntax-error
#[cfg(all())] fn unfinished();
               //^^^^^^^^^^ syntax-error
#[rustc_intrinsic] fn magic();
#[styled] fn input() { 1px; }
//^^^^^^ unresolved-macro-call`);
});
