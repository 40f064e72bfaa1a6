/** What flow analysis and inference say about a piece of syntax. */
import { isKind } from "../../../base/tags";
import { type Effects, childExprs, effectsOf, isDeferred, isPlace, needsDrop, useOf } from "../../../flow";
import type { Db } from "../../../inputs/db";
import type { ExprId } from "../../../names";
import { type Code, type Located, type Semantics, exprAt } from "../../../semantics";
import type { Expr } from "../../../syntax";
import { type TyId, someType, tyData } from "../../../types";
import { lifetimeCount } from "../../../types/regions";
import { borrowsPlace } from "./bindings";
import type { AssistContext } from "../context";
import { withoutParentheses } from "./blocks";
import { hasNoticeableDrop } from "./motion";

export function lowered(ctx: AssistContext, expr: Expr): { code: Code; expr: ExprId } | undefined {
  return ctx.exprOf(withoutParentheses(expr));
}

/** Undefined for an expression that is in no body. */
export function effectsOfSyntax(sema: Semantics, located: Located<Expr>): Effects | undefined {
  const found = exprAt(sema, located);
  return found && effectsOf(sema.db, found.code.owner, [found.expr]);
}

export function effectsAt(ctx: AssistContext, expr: Expr): Effects | undefined {
  return effectsOfSyntax(ctx.sema, ctx.located(withoutParentheses(expr)));
}

export function namesPlace(ctx: AssistContext, expr: Expr): boolean {
  const found = lowered(ctx, expr);
  return found !== undefined && isPlace(ctx.db, found.code.owner, found.expr);
}

export function overlap<T>(a: Iterable<T>, b: ReadonlySet<T>): boolean {
  return [...a].some((each) => b.has(each));
}

/** The expression and those in it that run with it, macros expanded. */
export function partsOf(code: Code, id: ExprId): ExprId[] {
  const expr = code.body.exprs[id];
  return [id, ...(isDeferred(expr) ? [] : childExprs(expr).flatMap((child) => partsOf(code, child)))];
}

/** The types of the values that the expression makes and only borrows, which last until its statement ends. */
export function temporariesIn(ctx: AssistContext, expr: Expr): TyId[] {
  const found = lowered(ctx, expr);
  if (!found) return [];
  const { code } = found;
  const isPromoted = (id: ExprId): boolean =>
    partsOf(code, id).every((part) => isKind(code.body.exprs[part], "literal", "path", "array", "tuple"));
  return partsOf(code, found.expr).flatMap((id) => {
    const use = useOf(ctx.db, code.owner, id);
    const type = code.types.exprTypes[id];
    const isBorrowed = borrowsPlace(use) && !(use.throughPointer && tyData(type).kind === "ref");
    return isBorrowed && !isPlace(ctx.db, code.owner, id) && !isPromoted(id) ? [type] : [];
  });
}

export function mayBorrow(db: Db, type: TyId): boolean {
  return someType(type, (part) => {
    return lifetimeCount(db, part) > 0 || isKind(tyData(part), "ref", "opaque", "closure", "dyn", "unknown");
  });
}

export function holdsGuard(ctx: AssistContext, expr: Expr): boolean {
  return temporariesIn(ctx, expr).some((type) => hasNoticeableDrop(ctx.db, type));
}

/** Whether a block's tail makes a temporary that must be dropped before the variables that it borrows. */
export function dropsLate(ctx: AssistContext, tail: Expr): boolean {
  return temporariesIn(ctx, tail).some((type) => mayBorrow(ctx.db, type) && needsDrop(ctx.db, type) !== false);
}
