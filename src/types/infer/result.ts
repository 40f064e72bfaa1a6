/** Turns the state at the end of inference into its result, in which no variable is left. */
import type { ExprId } from "../../names/model/body";
import { UNKNOWN, hasUnknown, someType } from "../model/build";
import type { ClosureInfo, InferenceError, InferenceResult, ItemRef, Requirement } from "../model/inference-result";
import { type TyId, rawTy } from "../model/ty";
import { isVariable } from "../solver/unifier";
import { findAmbiguity } from "./ambiguity";
import type { Context } from "./context";

const EMPTY = new Map<never, never>();
const NO_EXPRS = new Set<never>();

/** Most bodies leave most maps empty, and an empty map is not small. */
function shared<Key, Value>(map: ReadonlyMap<Key, Value>): ReadonlyMap<Key, Value> {
  return map.size === 0 ? EMPTY : map;
}

function updated<Key, Value>(map: Map<Key, Value>, update: (value: Value) => Value): ReadonlyMap<Key, Value> {
  for (const [key, value] of map) map.set(key, update(value));
  return shared(map);
}

export function buildResult(ctx: Context, returns: TyId, closures: ReadonlyMap<ExprId, ClosureInfo>): InferenceResult {
  const finish = ctx.table.finisher();
  const ambiguity = ctx.ambiguity ?? (ctx.isComplete ? findAmbiguity(ctx, finish) : undefined);
  const finishRequirement = (requirement: Requirement): Requirement => {
    const { predicate, reason, at } = requirement;
    return predicate >= 0
      ? requirement
      : { predicate: finish(predicate), early: ctx.earlyForms.get(predicate), reason, at };
  };
  const finishItem = (item: ItemRef): ItemRef =>
    item.args.every((arg) => arg >= 0) ? item : { def: item.def, args: item.args.map(finish) };
  return {
    exprTypes: ctx.exprTypes.map(finish),
    patTypes: ctx.patTypes.map(finish),
    bindingTypes: ctx.bindingTypes.map(finish),
    expectedTypes: ctx.expectedTypes.map(finish),
    adjustments: updated(ctx.adjustments, (steps) =>
      steps.map((step) => (step.target >= 0 ? step : { ...step, target: finish(step.target) })),
    ),
    sharedReborrows: ctx.sharedReborrows ?? NO_EXPRS,
    peeledReferences: updated(ctx.peeledReferences, (references) => references.map(finish)),
    bindingModes: shared(ctx.bindingModes),
    callees: updated(ctx.callees, finishItem),
    fields: shared(ctx.fields),
    exprPaths: updated(ctx.exprPaths, finishItem),
    patPaths: updated(ctx.patPaths, finishItem),
    closures: shared(closures),
    returns: finish(returns),
    hiddenTypes: Array.from(ctx.hiddenTypes, (ty) => finish(ty ?? UNKNOWN)),
    requirements: ctx.requirements.map(finishRequirement),
    isComplete: ctx.isComplete && !ambiguity,
    ambiguity,
    errors: ctx.errors.flatMap((error) => finishError(ctx, error) ?? []),
  };
}

/** Undefined where something unknown is involved. A variable that stayed open is no doubt: `None` is never a `u8`. */
function finishError(ctx: Context, error: InferenceError): InferenceError | undefined {
  const { resolve, finish } = ctx.table;
  const isCertain = (ty: TyId): boolean => !hasUnknown(resolve(ty)) && !isVariable(resolve(ty));
  switch (error.kind) {
    case "mismatch": {
      const types = [error.expected, error.actual];
      // A recursive call yields the function's own `impl Trait`, which here is the same as its hidden type.
      const isOwnOpaque = (part: TyId): boolean => rawTy(part).kind === "opaque" && rawTy(part).def === ctx.owner;
      if (!types.every(isCertain) || types.some((ty) => someType(resolve(ty), isOwnOpaque))) return undefined;
      return { ...error, expected: finish(error.expected), actual: finish(error.actual) };
    }
    case "unresolvedMethod":
    case "unresolvedField":
      return isCertain(error.receiver) ? { ...error, receiver: finish(error.receiver) } : undefined;
    case "unresolvedAssociatedItem":
      return { ...error, owner: finish(error.owner) };
    case "notCallable":
    case "notDereferenceable":
    case "notIndexable":
      return isCertain(error.type) ? { ...error, type: finish(error.type) } : undefined;
    default:
      return error;
  }
}
