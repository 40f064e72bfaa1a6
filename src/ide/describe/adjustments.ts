/** The implicit steps that are applied to a value, as code. */
import type { Adjustment } from "../../types";

/** The `&`, `&mut ` and `*` to write before the value. Steps that have no operator are left out. */
export function operatorsFor(steps: readonly Adjustment[]): string {
  const operatorOf = (step: Adjustment): string => {
    if (step.kind === "borrow") return step.mutable ? "&mut " : "&";
    return step.kind === "deref" ? "*" : "";
  };
  return steps.map(operatorOf).reverse().join("");
}

/** Whether they only borrow again what a reference points to, which passing it does by itself. */
export function isReborrow(operators: string): boolean {
  return /^&(mut )?\*$/.test(operators);
}
