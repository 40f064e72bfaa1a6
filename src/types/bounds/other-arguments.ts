/** Whether a call would meet its bounds if one argument had another type. Quick fixes ask before they offer `&`. */
import type { Db } from "../../inputs/db";
import type { Scope } from "../../names/model/scopes";
import { coercionSteps } from "../infer/coercion";
import { UNKNOWN, hasUnknown, someType, substitute } from "../model/build";
import type { CallSignature, ItemRef } from "../model/inference-result";
import type { TyId } from "../model/ty";
import { signatureOf } from "../signatures/declarations";
import { genericsOf } from "../signatures/generics";
import { withTable } from "../solver/environment";
import { conditionsOf, failureOf } from "./explain";

/**
 * `given` has the types of the arguments, a receiver included, and the type that is asked of the result. The generic
 * arguments that the argument at `changed` decides are worked out anew.
 */
export function acceptsArgument(db: Db, scope: Scope, callee: ItemRef, given: CallSignature, changed: number): boolean {
  const { params, returns } = signatureOf(db, callee.def);
  const { identity } = genericsOf(db, callee.def);
  if (params.length !== given.params.length) return false;
  const isOpen = (at: number): boolean =>
    hasUnknown(callee.args[at]) || someType(params[changed], (part) => part === identity[at]);
  const conditions = withTable(db, scope, (table) => {
    const args = callee.args.map((arg, at) => (isOpen(at) ? table.fresh() : arg));
    const applied = (ty: TyId): TyId => table.normalize(substitute(ty, args));
    const coerces = (from: TyId, to: TyId): boolean =>
      from === UNKNOWN || to === UNKNOWN || coercionSteps(table, from, to, () => false) !== undefined;
    const needed = conditionsOf(db, callee.def, args);
    const setUp = (): boolean => {
      if (!params.every((param, at) => coerces(given.params[at], applied(param)))) return false;
      for (const condition of needed) table.require(table.normalizePredicate(condition));
      return coerces(applied(returns), given.returns);
    };
    return table.prove(setUp) === "no" ? undefined : needed.map(table.finish);
  });
  // Inference takes `Send` and the kind of a closure on trust.
  return conditions?.every((condition) => !failureOf(db, scope, condition)) ?? false;
}
