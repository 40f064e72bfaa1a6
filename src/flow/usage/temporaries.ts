/** How long a temporary would last if its expression stood somewhere else, by the rules that build the graph. */
import type { Db } from "../../inputs/db";
import { type DefId, type ExprId, scopeOf } from "../../names";
import { UNKNOWN } from "../../types";
import { flowOf } from "../graph";
import { extendBorrows } from "../graph/control";
import { type Site, isPromoted } from "../graph/promotion";
import { type DropScope, endlessScope } from "../graph/scopes";

/** Whether a borrow of the expression in a function would last for the whole program. */
export function isPromotable(db: Db, def: DefId, id: ExprId, mutable = false): boolean {
  const { body, types, captures } = flowOf(db, def);
  const site: Site = {
    ...{ db, body, types, scope: scopeOf(db, def), isConstant: false },
    exprType: (expr) => types.exprTypes[expr] ?? UNKNOWN,
    isOuter: (binding, closure) => captures.get(closure)?.some((capture) => capture.binding === binding) ?? true,
  };
  return isPromoted(site, id, mutable);
}

/** The temporaries that a `let` of this value would keep alive too, as it does in `&make()` and `S { a: &make().b }`. */
export function extendedByLet(db: Db, def: DefId, value: ExprId): ReadonlySet<ExprId> {
  const { body, types } = flowOf(db, def);
  const extended = new Map<ExprId, DropScope>();
  extendBorrows({ db, body, types, extended, extendingBlocks: new Map() }, value, endlessScope());
  return new Set(extended.keys());
}
