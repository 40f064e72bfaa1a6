/** Closures take their signature from what is expected of them, before their body is looked at. */
import type { BindingId, ClosureExpr, ExprId } from "../../names/model/body";
import { UNKNOWN, closureTy, fnPointerTy, subjectOf } from "../model/build";
import { CLOSURE_KINDS, type ClosureKind } from "../model/inference-result";
import { type Predicate, type TyId, internOfDef, rawTy } from "../model/ty";
import { elaborate, intrinsicBounds } from "../signatures/predicates";
import { kindOfCallTrait, langNameOf } from "../signatures/traits";
import { isOpenVariable } from "../solver/unifier";
import { type Context, type Expectation, firmly } from "./context";
import { inferWithExit } from "./control-flow";
import { inferExpr } from "./expressions";
import { inferPattern } from "./patterns";

interface Deduced {
  params?: readonly TyId[];
  returns?: TyId;
  kind?: ClosureKind;
}

function deduce(ctx: Context, closure: ClosureExpr, expected: Expectation | undefined): Deduced {
  if (!expected) return {};
  const ty = ctx.known(expected.ty);
  const { kind, args } = rawTy(ty);
  if (ty === UNKNOWN) return { params: closure.params.map(() => UNKNOWN) };
  if (kind === "fnPointer") return { params: args.slice(0, -1), returns: args[args.length - 1], kind: "Fn" };
  const bounds = isOpenVariable(ty) ? elaborate(ctx.db, ctx.table.obligationsOn(ty)) : intrinsicBounds(ctx.db, ty);
  const own = bounds.filter((bound) => bound !== UNKNOWN && ctx.table.shallow(subjectOf(bound)) === ty);
  return deduceFromBounds(ctx, closure, own);
}

function deduceFromBounds(ctx: Context, closure: ClosureExpr, bounds: readonly Predicate[]): Deduced {
  const { db, table } = ctx;
  const deduced: Deduced = {};
  const paramsIn = (tuple: TyId): readonly TyId[] | undefined => {
    const { kind, args } = rawTy(table.shallow(table.normalize(tuple)));
    return kind === "tuple" ? args : undefined;
  };
  for (const bound of bounds) {
    const { kind, def, args } = rawTy(bound);
    if (kind === "traitRef") {
      const asked = kindOfCallTrait(db, def);
      if (asked === undefined) continue;
      deduced.params ??= paramsIn(args[1]);
      if (CLOSURE_KINDS.indexOf(asked) <= CLOSURE_KINDS.indexOf(deduced.kind ?? "FnOnce")) deduced.kind = asked;
      continue;
    }
    const projection = rawTy(args[0]);
    const lang = langNameOf(db, projection.def);
    if (lang !== "fn_once_output" && lang !== "async_fn_once_output") continue;
    deduced.params ??= paramsIn(projection.args[1]);
    // For an async closure the output is that of its future.
    if (closure.async === lang.startsWith("async")) deduced.returns ??= table.normalize(args[1]);
  }
  return deduced;
}

export function inferClosure(ctx: Context, id: ExprId, closure: ClosureExpr, expected: Expectation | undefined): TyId {
  const { table } = ctx;
  const deduced = deduce(ctx, closure, expected);
  const choose = (written: TyId | undefined, hint: TyId | undefined): TyId => {
    if (written !== undefined && hint !== undefined && hint !== UNKNOWN) table.unify(written, hint);
    return written ?? hint ?? table.fresh();
  };
  const hints = deduced.params?.length === closure.params.length ? deduced.params : [];
  const params = closure.params.map(({ type }, at) => choose(type && ctx.lowerType(type), hints[at]));
  const output = choose(closure.returns && ctx.lowerType(closure.returns), deduced.returns);
  const signature = fnPointerTy(
    params,
    closure.async ? internOfDef(ctx.db, "asyncBlock", [output], ctx.owner, id) : output,
  );

  const [firstUse, firstPattern] = [ctx.localUses.length, ctx.bindingPatterns.length];
  closure.params.forEach(({ pat }, at) => inferPattern(ctx, pat, params[at]));
  inferWithExit(ctx, closure.body, output, () => inferExpr(ctx, closure.body, firmly(output)));

  const { pats, exprs } = ctx.body;
  const bindingOf = (node: { kind: string; binding?: BindingId }): BindingId | undefined => node.binding;
  const own = new Set(ctx.bindingPatterns.slice(firstPattern).map((pat) => bindingOf(pats[pat])));
  const outerUses = ctx.localUses.slice(firstUse).filter((use) => !own.has(bindingOf(exprs[use])));
  ctx.closures.push({ expr: id, signature, kind: deduced.kind, outerUses });
  return closureTy(ctx.db, ctx.owner, id, [signature]);
}
