/**
 * Infers the body of a function or constant.
 *
 * Invariant: it reads this body and only the signatures of other items, so an edit inside one body re-infers no other.
 */
import type { Db } from "../../inputs/db";
import { bodyOf, itemData, parentOf } from "../../names";
import { type DefId, crateOf } from "../../names/model/ids";
import { defineQuery } from "../../query";
import { F64, I32, NEVER, UNIT, UNKNOWN, UNKNOWN_CONST, hasUnknown, mapChildren } from "../model/build";
import type { InferenceResult } from "../model/inference-result";
import { Has, type TyId, VariableSort, has, rawTy, withVariables } from "../model/ty";
import { discriminantType, signatureOf } from "../signatures/declarations";
import { isOpenVariable, sortOf } from "../solver/unifier";
import { finishCasts } from "./casts";
import { decideClosures, recordClosureCalls } from "./closure-kinds";
import { Context, firmly } from "./context";
import { inferWithExit } from "./control-flow";
import { inferExpr } from "./expressions";
import { upgradeMutablePlaces } from "./mutable-places";
import { inferPattern } from "./patterns";
import { buildResult } from "./result";

export const inferBody = defineQuery("inferBody", {
  compute: (db: Db, def: DefId): InferenceResult =>
    withVariables(() => {
      const ctx = new Context(db, def, bodyOf(db, def), false);
      const result = infer(ctx);
      const isSuspect =
        ctx.lacksImpl || ctx.table.failures > 0 || result.errors.some(({ kind }) => kind === "mismatch");
      return isSuspect ? infer(new Context(db, def, ctx.body, true)) : result;
    }),
  // A search for references infers bodies all over the workspace, and few of them are asked about again.
  lru: 4096,
});

function infer(ctx: Context): InferenceResult {
  const { root } = ctx.body;
  const returns = declareSignature(ctx);
  ctx.metUnknown ||= hasUnknown(returns);
  inferWithExit(ctx, root, returns, () => inferExpr(ctx, root, firmly(returns)));
  applyFallback(ctx);
  upgradeMutablePlaces(ctx);
  const closures = decideClosures(ctx);
  recordClosureCalls(ctx, closures);
  return buildResult(ctx, returns, closures);
}

/** Types the parameters, and gives the type that the body must have. */
function declareSignature(ctx: Context): TyId {
  const { db, owner, table } = ctx;
  const data = itemData(db, owner);
  if (data.kind === "variant") return discriminantType(db, parentOf(db, owner) as DefId);
  if (data.kind !== "fn") return "type" in data && data.type ? ctx.lowerType(data.type) : UNKNOWN;
  const { params, written, opaqueBounds } = signatureOf(db, owner);
  ctx.body.params.forEach((pat, at) => inferPattern(ctx, pat, table.normalize(params[at] ?? UNKNOWN)));

  // Inside its own function, each `impl Trait` of the result is a variable that has to meet the bounds.
  const reveal = (ty: TyId): TyId => {
    if (!has(ty, Has.opaque)) return ty;
    const { kind, def, index } = rawTy(ty);
    if (kind !== "opaque" || def !== owner) return mapChildren(ty, reveal);
    if (index in ctx.hiddenTypes) return ctx.hiddenTypes[index];
    const variable = (ctx.hiddenTypes[index] = table.fresh());
    for (const bound of opaqueBounds[index]) {
      if (bound === UNKNOWN) ctx.metUnknown = true;
      else ctx.require(reveal(bound), { kind: "opaque" }, { expr: ctx.body.root });
    }
    return variable;
  };
  return table.normalize(reveal(written));
}

function fallBackNumbers({ table }: Context): void {
  // Settling may bring new number variables, which the loop then reaches too.
  for (let done = 0; done < table.variables.length; table.settle()) {
    for (; done < table.variables.length; done++) {
      const variable = table.variables[done];
      const sort = sortOf(table.shallow(variable));
      if (sort === VariableSort.integer) table.unify(variable, I32);
      if (sort === VariableSort.float) table.unify(variable, F64);
    }
  }
}

function applyFallback(ctx: Context): void {
  const { table } = ctx;
  table.settle();
  for (const { predicate } of ctx.requirements) if (table.resolve(predicate) < 0) ctx.keepEarlyForm(predicate);
  fallBackNumbers(ctx);
  const diverging = ctx.db.crate(crateOf(ctx.owner)).edition >= 2024 ? NEVER : UNIT;
  for (const variable of ctx.divergingVariables) {
    if (isOpenVariable(table.shallow(variable))) table.unify(variable, diverging);
  }
  table.settle();
  finishCasts(ctx);
  for (const length of ctx.lengthVariables) table.unify(length, UNKNOWN_CONST);
  table.settle();
}
