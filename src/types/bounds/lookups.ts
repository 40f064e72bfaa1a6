/** Second looks at a method call or a path, for diagnostics: why nothing was found, and whether too much was. */
import type { Db } from "../../inputs/db";
import { itemData } from "../../names";
import type { DefId } from "../../names/model/ids";
import type { Scope } from "../../names/model/scopes";
import { Autoderef } from "../lookup/autoderef";
import * as probe from "../lookup/probe";
import { type ItemCandidate, addInherentCandidates, isVisible, traitCandidates } from "../lookup/sources";
import { hasUnknown, substitute, traitRef } from "../model/build";
import type { Predicate, TyId } from "../model/ty";
import { declaredType, signatureOf } from "../signatures/declarations";
import { withTable } from "../solver/environment";
import type { InferenceTable } from "../solver/table";
import { type Failure, conditionsOf, failureOf, firstUnmet } from "./explain";

/** For a method that was not found: the one that would have been, and the bound that rules it out. */
export function unmetMethodBound(
  db: Db,
  scope: Scope,
  receiver: TyId,
  name: string,
): { readonly def: DefId; readonly failure: Failure } | undefined {
  const obstacles = withTable(db, scope, (table) => {
    const steps = new Autoderef(table, receiver).all();
    const inTraits = traitCandidates(db, scope, name).filter(({ def }) => probe.isMethod(db, def));
    return [...probe.inherentMethods(table, steps, name), ...inTraits].flatMap((candidate) =>
      probe.receiverForms(steps).flatMap(({ ty }) => {
        const bound = table.probe(() => obstacleTo(table, candidate, ty));
        return bound === undefined ? [] : { candidate, bound };
      }),
    );
  });
  for (const { candidate, bound } of obstacles) {
    const failure = failureOf(db, scope, bound);
    // A trait's method is only a near miss if some impl fits the type, as `impl<T: Clone> Clone for Vec<T>` does.
    if (failure && (!candidate.inTrait || failure.chain.length > 0)) return { def: candidate.def, failure };
  }
  return undefined;
}

function obstacleTo(table: InferenceTable, candidate: ItemCandidate, receiver: TyId): Predicate | undefined {
  const { db } = table;
  const args = probe.ownerArgs(table, candidate);
  if (!table.unifyDeclared(substitute(signatureOf(db, candidate.def).params[0], args), receiver)) return undefined;
  const conditions = candidate.inTrait
    ? [traitRef(db, candidate.owner, args)]
    : conditionsOf(db, candidate.owner, args);
  const unmet = firstUnmet(table, conditions);
  return unmet === undefined ? undefined : table.canonicalize(unmet, []);
}

/**
 * The items that are as good a match as `chosen`, that one included, if there is another. `isCall` tells
 * `value.name()` from `Type::name`.
 */
export function rivalItems(db: Db, scope: Scope, ty: TyId, chosen: DefId, isCall: boolean): DefId[] {
  const { name } = itemData(db, chosen);
  return withTable(db, scope, (table) => {
    const derefs = new Autoderef(table, ty);
    const inherent: ItemCandidate[] = isCall ? probe.inherentMethods(table, derefs.all(), name) : [];
    if (!isCall) addInherentCandidates(table, derefs.steps[0].ty, name, inherent);
    const group = inherent.some(({ def }) => def === chosen) ? inherent : traitCandidates(db, scope, name);
    const isEligible = ({ def, owner, inTrait }: ItemCandidate): boolean =>
      (isCall ? probe.isMethod(db, def) : itemData(db, def).kind !== "typeAlias") &&
      (inTrait || isVisible(db, def, scope.module)) &&
      !probe.isUnstable(db, def, scope.module) &&
      !hasUnknown(inTrait ? ty : declaredType(db, owner));
    const eligible = group.filter(isEligible);
    if (hasUnknown(ty) || new Set(eligible.map(({ def }) => def)).size < 2) return [];

    const pick = isCall ? probe.pickMethod(table, scope, derefs, name) : undefined;
    if (isCall && pick?.candidate.def !== chosen) return [];
    const applies = (candidate: ItemCandidate): boolean =>
      (pick
        ? probe.methodApplies(table, candidate, pick.form.ty)
        : probe.itemApplies(table, candidate, derefs.steps[0].ty)) === "yes";
    const rivals = [...new Set(eligible.filter(applies).map(({ def }) => def))];
    return rivals.length > 1 && rivals.includes(chosen) ? rivals : [];
  });
}
