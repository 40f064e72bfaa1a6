/** What flow analysis and inference say about a piece of syntax. */
import { type Effects, childExprs, isPlace, needsDrop, useOf } from "../../../flow";
import { destructorOf } from "../../../flow/type-facts";
import { isDeferred } from "../../../flow/walk";
import type { Db } from "../../../inputs/db";
import { type ExprId, itemData } from "../../../names";
import type { Code } from "../../../semantics";
import type { Expr } from "../../../syntax";
import { type TyId, fieldTypes, rawTy, someType } from "../../../types";
import { lifetimeCount } from "../common/lifetimes";
import type { AssistContext } from "../context";
import { withoutParentheses } from "../common/blocks";
import { effectsOfSyntax } from "../common/effects";
import { isFromStd } from "../common/std-enums";

export function lowered(ctx: AssistContext, expr: Expr): { code: Code; expr: ExprId } | undefined {
  return ctx.exprOf(withoutParentheses(expr));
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
    partsOf(code, id).every((part) => /^(literal|path|array|tuple)$/.test(code.body.exprs[part].kind));
  return partsOf(code, found.expr).flatMap((id) => {
    const { kind, throughPointer } = useOf(ctx.db, code.owner, id);
    const type = code.types.exprTypes[id];
    const isBorrowed = kind.startsWith("borrow") && !(throughPointer && rawTy(type).kind === "ref");
    return isBorrowed && !isPlace(ctx.db, code.owner, id) && !isPromoted(id) ? [type] : [];
  });
}

export function mayBorrow(db: Db, type: TyId): boolean {
  return someType(type, (part) => {
    return lifetimeCount(db, part) > 0 || /^(ref|opaque|closure|dyn|unknown)$/.test(rawTy(part).kind);
  });
}

const MAX_DROP_DEPTH = 4;

/** Whether the moment of its drop can be seen, as with a lock's guard. Freeing memory does not count. */
export function dropMatters(db: Db, type: TyId, depth = 0): boolean {
  const { kind, def, args } = rawTy(type);
  if (depth > MAX_DROP_DEPTH || !/^(adt|tuple|array)$/.test(kind)) return false;
  const inside = (parts: readonly TyId[]): boolean => parts.some((part) => dropMatters(db, part, depth + 1));
  if (kind !== "adt") return inside(args);
  const { name, kind: adtKind } = itemData(db, def);
  if (isFromStd(db, def) && lifetimeCount(db, type) === 0)
    return /File|Sender|Receiver|Stream|Writer/.test(name) || inside(args);
  return destructorOf(db, def) !== undefined || inside(args) || (adtKind === "struct" && inside(fieldTypes(db, def)));
}

export function holdsGuard(ctx: AssistContext, expr: Expr): boolean {
  return temporariesIn(ctx, expr).some((type) => dropMatters(ctx.db, type));
}

/** Whether a block's tail makes a temporary that must be dropped before the variables that it borrows. */
export function dropsLate(ctx: AssistContext, tail: Expr): boolean {
  return temporariesIn(ctx, tail).some((type) => mayBorrow(ctx.db, type) && needsDrop(ctx.db, type) !== false);
}
