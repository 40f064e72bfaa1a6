import { type Effects, effectsOf, hasSideEffects } from "../../../../flow";
import { type Located, type Semantics, exprAt } from "../../../../semantics";
import type * as ast from "../../../../syntax";

export function effectsAt(sema: Semantics, located: Located<ast.Expr>): Effects | undefined {
  const found = exprAt(sema, located);
  return found && effectsOf(sema.db, found.code.owner, [found.expr]);
}

function disturbs(actor: Effects, other: Effects): boolean {
  if (hasSideEffects(actor) && (hasSideEffects(other) || other.readsMemory || other.mayPanic)) return true;
  return [...actor.changes, ...actor.moves].some((binding) => other.uses.has(binding));
}

/** Whether two expressions can be evaluated in either order. */
export function commute(a: Effects | undefined, b: Effects | undefined): boolean {
  return a !== undefined && b !== undefined && !disturbs(a, b) && !disturbs(b, a);
}
