/** Assignments, among them those whose left side takes a value apart as a pattern would. */
import { positionOf } from "../../base/positions";
import type { Body, ExprId } from "../../names/model/body";
import { fieldsOf, typeOfField } from "../lookup/fields";
import { NEVER, UNIT, UNKNOWN, arrayTy, constTy, tupleTy } from "../model/build";
import { type TyId, rawTy } from "../model/ty";
import { builtinSignature } from "../solver/builtin";
import { coercionSteps } from "./coercion";
import type { Context } from "./context";
import { type ExprOf, inferCoerced, inferExpr } from "./expressions";
import { markMutated } from "./mutable-places";
import { inferOperator } from "./operators";
import { ownerType, resolveRecord } from "./paths";

export function inferAssignment(ctx: Context, id: ExprId, { operator, target, value }: ExprOf<"assign">): TyId {
  if (operator !== undefined && operator !== "&&" && operator !== "||") {
    return inferOperator(ctx, id, operator, target, value, true);
  }
  if (isDestructuring(ctx, target)) destructure(ctx, target, inferExpr(ctx, value));
  // `(..) = pair` is a tuple whose parentheses were dropped.
  else if (isRest(ctx, target)) for (const side of [target, value]) inferExpr(ctx, side);
  else {
    const place = inferExpr(ctx, target);
    markMutated(ctx, target);
    inferCoerced(ctx, value, ctx.known(place));
  }
  return UNIT;
}

function isDestructuring(ctx: Context, id: ExprId): boolean {
  const { kind } = ctx.body.exprs[id];
  return kind === "tuple" || kind === "array" || kind === "call" || kind === "record" || kind === "underscore";
}

/** The `..` in `(first, ..) = tuple`. */
export function isRest({ body }: { readonly body: Body }, id: ExprId): boolean {
  const expr = body.exprs[id];
  return expr.kind === "range" && expr.start === undefined && expr.end === undefined;
}

function destructure(ctx: Context, id: ExprId, value: TyId): void {
  const { table } = ctx;
  const expr = ctx.body.exprs[id];
  // A value that never comes fits any shape: `(a, b) = todo!()`.
  const hasShape = isDestructuring(ctx, id) && expr.kind !== "underscore";
  const ty = hasShape && ctx.known(value) === NEVER ? table.fresh() : ctx.known(value);
  if (!isDestructuring(ctx, id)) {
    const place = inferExpr(ctx, id);
    markMutated(ctx, id);
    // Each part is assigned by itself, so it may be coerced.
    if (!coercionSteps(table, ty, place, ctx.isSizedVariable)) ctx.demand({ expr: id }, place, ty);
    return;
  }
  ctx.exprTypes[id] = ty;
  ctx.parents[id] = ctx.current;
  if (expr.kind === "tuple") {
    const hasRest = expr.elements.some((element) => isRest(ctx, element));
    const parts = hasRest && rawTy(ty).kind === "tuple" ? rawTy(ty).args : expr.elements.map(() => table.fresh());
    ctx.demand({ expr: id }, ty, tupleTy(parts));
    destructureElements(ctx, expr.elements, parts);
  } else if (expr.kind === "array") {
    const element = table.fresh();
    const length = expr.elements.some((it) => isRest(ctx, it)) ? table.fresh() : constTy(expr.elements.length);
    ctx.demand({ expr: id }, ty, arrayTy(element, length));
    destructureElements(
      ctx,
      expr.elements,
      expr.elements.map(() => element),
    );
  } else if (expr.kind === "call") {
    const signature = builtinSignature(table, ctx.known(inferExpr(ctx, expr.callee)));
    if (signature) ctx.demand({ expr: id }, ty, signature.returns);
    destructureElements(ctx, expr.args, signature?.params ?? []);
  } else if (expr.kind === "record") {
    const item = resolveRecord(ctx, { expr: id }, expr.path);
    if (item) ctx.demand({ expr: id }, ty, ownerType(ctx, item));
    for (const { name, value: part } of expr.fields) {
      const index = item ? positionOf(fieldsOf(ctx.db, item.def), name) : -1;
      destructure(ctx, part, item && index >= 0 ? typeOfField(table, { owner: item.def, index }, item.args) : UNKNOWN);
    }
  }
}

function destructureElements(ctx: Context, elements: readonly ExprId[], types: readonly TyId[]): void {
  const rest = elements.findIndex((element) => isRest(ctx, element));
  elements.forEach((element, at) => {
    if (at === rest) inferExpr(ctx, element);
    else destructure(ctx, element, types[rest >= 0 && at > rest ? types.length - elements.length + at : at] ?? UNKNOWN);
  });
}
