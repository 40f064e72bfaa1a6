import { type Effects, effectsOf } from "../../../flow";
import { type Located, type Semantics, exprAt } from "../../../semantics";
import type { Expr } from "../../../syntax";

/** Undefined for an expression that is in no body. */
export function effectsOfSyntax(sema: Semantics, located: Located<Expr>): Effects | undefined {
  const found = exprAt(sema, located);
  return found && effectsOf(sema.db, found.code.owner, [found.expr]);
}
