import { type Effects, hasSideEffects } from "../../../../flow";

function disturbs(actor: Effects, other: Effects): boolean {
  if (hasSideEffects(actor) && (hasSideEffects(other) || other.readsMemory || other.mayPanic)) return true;
  return [...actor.changes, ...actor.moves].some((binding) => other.uses.has(binding));
}

/** Whether two expressions can be evaluated in either order. */
export function commute(a: Effects | undefined, b: Effects | undefined): boolean {
  return a !== undefined && b !== undefined && !disturbs(a, b) && !disturbs(b, a);
}
