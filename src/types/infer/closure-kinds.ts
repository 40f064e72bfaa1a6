/** Whether a closure that no bound pins down is `Fn`, `FnMut` or `FnOnce`, by what it does to outer variables. */
import type { ExprId } from "../../names/model/body";
import { crateOf } from "../../names/model/ids";
import { refTy, traitRef, tupleTy } from "../model/build";
import { CLOSURE_KINDS, type ClosureInfo, type ClosureKind } from "../model/inference-result";
import { type TyId, rawTy } from "../model/ty";
import { memberNamed } from "../signatures/traits";
import { type Context, NO_EXPR } from "./context";

type Closures = ReadonlyMap<ExprId, ClosureInfo>;
type Use = "read" | "write" | "move";

/** Closures are listed as they end, so those that one contains or calls are decided before it. */
export function decideClosures(ctx: Context): Closures {
  const decided = new Map<ExprId, ClosureInfo>();
  for (const { expr, signature, kind, outerUses } of ctx.closures) {
    const { args } = rawTy(ctx.table.finish(signature));
    const needed = (): ClosureKind => {
      const uses = outerUses.map((use) => useByInnerMove(ctx, use, expr) ?? useOf(ctx, use, decided));
      return uses.includes("move") ? "FnOnce" : uses.includes("write") ? "FnMut" : "Fn";
    };
    decided.set(expr, {
      params: args.slice(0, -1),
      returns: args[args.length - 1],
      kind: kind ?? needed(),
      isRequired: kind !== undefined,
    });
  }
  return decided;
}

function isCopy(ctx: Context, ty: TyId): boolean {
  const copy = ctx.lang("copy");
  return copy === undefined || ctx.table.evaluate(traitRef(ctx.db, copy, [ty])) !== "no";
}

function calledClosure(ctx: Context, callee: ExprId, closures: Closures): (ClosureInfo & { ty: TyId }) | undefined {
  const ty = ctx.table.shallow(ctx.adjustments.get(callee)?.at(-1)?.target ?? ctx.exprTypes[callee]);
  const { kind, def, index } = rawTy(ty);
  const info = kind === "closure" && def === ctx.owner ? closures.get(index as ExprId) : undefined;
  return info && { ...info, ty };
}

/** A `move` closure or block inside `closure` takes the variable, or its field, whatever it then does with it. */
function useByInnerMove(ctx: Context, local: ExprId, closure: ExprId): Use | undefined {
  const { exprs } = ctx.body;
  let at = local;
  for (; at !== closure && at !== NO_EXPR; at = ctx.parents[at] as ExprId) {
    const expr = exprs[at];
    if ("move" in expr && expr.move) break;
  }
  if (at === closure || at === NO_EXPR) return undefined;
  let place = local;
  const isPrecise = ctx.db.crate(crateOf(ctx.owner)).edition >= 2021;
  while (isPrecise && exprs[ctx.parents[place]]?.kind === "field" && !ctx.adjustments.has(place)) {
    place = ctx.parents[place] as ExprId;
  }
  return isCopy(ctx, ctx.exprTypes[place]) ? "read" : "move";
}

/** Climbs from a variable through the fields and dereferences applied to it, to what is done with that place. */
function useOf(ctx: Context, local: ExprId, closures: Closures): Use {
  const { table, body } = ctx;
  let limit: Use = "move";
  const through = (pointer: TyId): void => {
    const { kind, mutable } = rawTy(table.shallow(pointer));
    if (kind === "pointer" || (kind === "ref" && !mutable)) limit = "read";
    else if (kind === "ref" && limit === "move") limit = "write";
  };
  const capped = (use: Use): Use => (limit === "read" || (limit === "write" && use === "move") ? "read" : use);

  for (let place = local; ;) {
    let ty = ctx.exprTypes[place];
    for (const step of ctx.adjustments.get(place) ?? []) {
      if (step.kind === "borrow" || step.kind === "rawBorrow") return capped(step.mutable ? "write" : "read");
      if (step.kind !== "deref") break;
      if (step.overloaded) return capped(step.overloaded === "mutable" ? "write" : "read");
      through(ty);
      ty = step.target;
    }
    const parentId = ctx.parents[place] as ExprId;
    const parent = parentId === NO_EXPR ? undefined : body.exprs[parentId];
    if (parent?.kind === "unary" && parent.operator === "*") through(ty);
    else if (parent?.kind !== "field" && !(parent?.kind === "index" && parent.base === place)) {
      return capped(finalUse(ctx, place, ty, closures));
    }
    place = parentId;
  }
}

function finalUse(ctx: Context, place: ExprId, ty: TyId, closures: Closures): Use {
  if (ctx.mutatedPlaces.has(place)) return "write";
  const parent = ctx.body.exprs[ctx.parents[place]];
  if (parent?.kind === "borrow" || parent?.kind === "formatArgs") return "read";
  const called = parent?.kind === "call" && parent.callee === place ? calledClosure(ctx, place, closures) : undefined;
  if (called) return (["read", "write", "move"] as const)[CLOSURE_KINDS.indexOf(called.kind)];
  const patterns = ctx.scrutinees.get(place);
  if (!patterns) return isCopy(ctx, ty) ? "read" : "move";
  const modeOf = (pat: (typeof patterns)[number]): string | undefined => ctx.bindingModes.get(pat);
  if (patterns.some((pat) => modeOf(pat) === "move" && !isCopy(ctx, ctx.patTypes[pat]))) return "move";
  return patterns.some((pat) => modeOf(pat) === "refMut") ? "write" : "read";
}

/** A direct call of a closure borrows it as its kind demands, which is only known now. */
export function recordClosureCalls(ctx: Context, closures: Closures): void {
  if (closures.size === 0) return;
  ctx.body.exprs.forEach((expr, id) => {
    const called = expr.kind === "call" ? calledClosure(ctx, expr.callee, closures) : undefined;
    if (!called || expr.kind !== "call") return;
    const suffix = ["", "_mut", "_once"][CLOSURE_KINDS.indexOf(called.kind)];
    const trait = ctx.lang(`fn${suffix}`);
    const def = trait === undefined ? undefined : memberNamed(ctx.db, trait, `call${suffix}`, "value");
    if (def !== undefined) ctx.callees.set(id as ExprId, { def, args: [called.ty, tupleTy(called.params)] });
    if (called.kind === "FnOnce") return;
    const mutable = called.kind === "FnMut";
    const derefs = ctx.adjustments.get(expr.callee) ?? [];
    ctx.adjustments.set(expr.callee, [...derefs, { kind: "borrow", mutable, target: refTy(called.ty, mutable) }]);
  });
}
