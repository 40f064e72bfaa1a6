/** `as`. A cast tells inference little, and mostly only once everything else has had its say. */
import { type TyId, rawTy } from "../model/ty";
import { isOpenVariable, isVariable } from "../solver/unifier";
import { tryCoerce } from "./coercion";
import type { Context } from "./context";
import { type ExprOf, inferExpr } from "./expressions";

export function inferCast(ctx: Context, { operand, type }: ExprOf<"cast">): TyId {
  const target = ctx.lowerType(type);
  const source = ctx.known(inferExpr(ctx, operand, { ty: target, firm: false, cast: true }));
  const mustWait = isVariable(source) || mayLearnMore(ctx, source, target);
  if (mustWait || !tryCoerce(ctx, operand, source, target)) ctx.casts.push({ operand, target });
  return target;
}

/** Whether coercing now could bind a variable that the rest of the body has yet to decide. */
function mayLearnMore({ table }: Context, source: TyId, target: TyId): boolean {
  const { kind, args } = rawTy(source);
  const isPointerCast = (kind === "ref" || kind === "pointer") && rawTy(target).kind === "pointer";
  // In `p as *const u8`, a `p` of type `*const _` may point to anything.
  if (target >= 0) return isPointerCast && table.resolve(source) < 0;
  // `&x as *const _` can only point to `x`, unless that is an array, whose element it may point to. In `x as Box<_>`
  // the target comes from the context, and need not be the source's type.
  return !isPointerCast || kind !== "ref" || rawTy(table.shallow(args[0])).kind === "array";
}

/** Runs after number fallback, which is a stronger hint than a cast. */
export function finishCasts(ctx: Context): void {
  const { table } = ctx;
  for (const { operand, target } of ctx.casts) {
    if (tryCoerce(ctx, operand, ctx.exprTypes[operand], target)) continue;
    const [from, to] = [rawTy(table.shallow(ctx.exprTypes[operand])), rawTy(table.shallow(target))];
    if (to.kind !== "pointer" || (from.kind !== "pointer" && from.kind !== "ref")) continue;
    const pointee = rawTy(table.shallow(from.args[0]));
    if (isOpenVariable(table.shallow(to.args[0]))) table.unify(from.args[0], to.args[0]);
    // `&mut [] as *mut T` points to the first element.
    else if (from.kind === "ref" && pointee.kind === "array") table.unify(pointee.args[0], to.args[0]);
  }
}
