/**
 * A place is first inferred with `Deref` and `Index`, before its use is known. Where it turns out to be written
 * or borrowed mutably, this switches the steps that lead to it to `DerefMut` and `IndexMut`.
 */
import type { ExprId } from "../../names/model/body";
import { refTy, traitRef } from "../model/build";
import type { Adjustment } from "../model/inference-result";
import { rawTy } from "../model/ty";
import { memberNamed } from "../signatures/traits";
import type { Context } from "./context";

/** Notes an inferred place that is written or borrowed mutably. */
export function markMutated(ctx: Context, place: ExprId): void {
  ctx.mutatedPlaces.add(place);
  requireIndexMut(ctx, place);
}

/** In `grid[0] = 1`, the one `IndexMut` impl decides the type of `0`, however many `Index` impls there are. */
export function requireIndexMut(ctx: Context, place: ExprId): void {
  for (let id = place, base = baseOf(ctx, id); base !== undefined; id = base, base = baseOf(ctx, id)) {
    const args = ctx.body.exprs[id].kind === "index" ? ctx.callees.get(id)?.args : undefined;
    const trait = args && ctx.table.resolve(args[1]) < 0 ? ctx.lang("index_mut") : undefined;
    if (args === undefined || trait === undefined) continue;
    const goal = traitRef(ctx.db, trait, args);
    if (ctx.table.evaluate(goal) !== "no") ctx.table.require(goal);
  }
}

export function upgradeMutablePlaces(ctx: Context): void {
  const places = [...ctx.mutatedPlaces];
  for (const [expr, steps] of ctx.adjustments) {
    if (steps.some((step) => (step.kind === "borrow" || step.kind === "rawBorrow") && step.mutable)) places.push(expr);
  }
  for (const [expr, patterns] of ctx.scrutinees) {
    if (patterns.some((pat) => ctx.bindingModes.get(pat) === "refMut")) places.push(expr);
  }
  for (const place of places) upgrade(ctx, place);
}

/** The place that must be mutable for this one to be: `a` for `a.b`, `a[b]` and `*a`. */
function baseOf(ctx: Context, id: ExprId): ExprId | undefined {
  // Writing through a raw pointer only reads the pointer.
  if (rawTy(ctx.table.shallow(ctx.exprTypes[id])).kind === "pointer" && isDereferenced(ctx, id)) return undefined;
  const expr = ctx.body.exprs[id];
  if (expr.kind === "field") return expr.receiver;
  if (expr.kind === "index") return expr.base;
  return expr.kind === "unary" && expr.operator === "*" ? expr.operand : undefined;
}

function upgrade(ctx: Context, id: ExprId): void {
  const base = baseOf(ctx, id);
  if (base === undefined) return;
  const callee = ctx.callees.get(id);
  if (callee) {
    const name = ctx.body.exprs[id].kind === "index" ? "index_mut" : "deref_mut";
    const trait = ctx.lang(name);
    const def = trait === undefined ? undefined : memberNamed(ctx.db, trait, name, "value");
    // A map of `&mut` values has no `IndexMut`, and the borrow checker is the one to object.
    if (trait === undefined || def === undefined || ctx.table.evaluate(traitRef(ctx.db, trait, callee.args)) === "no")
      return;
    ctx.callees.set(id, { def, args: callee.args });
  }
  const steps = ctx.adjustments.get(base);
  if (steps) ctx.adjustments.set(base, steps.map(mutableStep));
  upgrade(ctx, base);
}

function isDereferenced(ctx: Context, id: ExprId): boolean {
  const parent = ctx.body.exprs[ctx.parents[id]];
  return parent?.kind === "unary" && parent.operator === "*";
}

function mutableStep(step: Adjustment): Adjustment {
  if (step.kind === "deref") return step.overloaded ? { ...step, overloaded: "mutable" } : step;
  const target = refTy(rawTy(step.target).args[0], true);
  return step.kind === "borrow" ? { ...step, mutable: true, target } : { ...step, target };
}
