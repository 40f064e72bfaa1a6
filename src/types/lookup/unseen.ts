/** Whether a lookup that found nothing has seen all there is. */
import type { Db } from "../../inputs/db";
import * as names from "../../names";
import { type DefId, Head, crateOf } from "../../names/model/ids";
import type { Scope } from "../../names/model/scopes";
import { UNKNOWN, headOf } from "../model/build";
import { type TyId, rawTy } from "../model/ty";
import { implTraitRef } from "../signatures/declarations";
import { genericParent } from "../signatures/generics";
import { intrinsicBounds } from "../signatures/predicates";
import { assumptionsOf } from "../solver/environment";
import { InferenceTable } from "../solver/table";
import { hasIncompleteImpl } from "./sources";

function implementsUnresolvedTrait(db: Db, def: DefId): boolean {
  const data = names.itemData(db, def);
  return data.kind === "impl" && data.trait !== undefined && implTraitRef(db, def) === undefined;
}

/** Whether a failed macro or an unresolved name could hide an impl or a bound of `ty`. */
export function mayHaveUnseenImpls(table: InferenceTable, ty: TyId, { module, owner }: Scope): boolean {
  const { db } = table;
  const { kind, def } = rawTy(ty);
  if (db.crate(crateOf(module)).incomplete) return true;
  if (owner !== undefined && implementsUnresolvedTrait(db, genericParent(db, owner) ?? owner)) return true;
  if (kind === "param" || kind === "projection" || kind === "opaque" || kind === "dyn") {
    const bounds = [...assumptionsOf(db, table.environment), ...intrinsicBounds(db, ty)];
    const isIncomplete = (bound: TyId): boolean =>
      rawTy(bound).kind === "traitRef" && names.membersOf(db, rawTy(bound).def).incomplete;
    if (bounds.some((bound) => bound === UNKNOWN || isIncomplete(bound))) return true;
  }
  const head = headOf(ty);
  if (head === Head.any) return false;
  if (hasIncompleteImpl(table, head)) return true;
  if (kind !== "adt") return names.standardCratesOf(db, crateOf(module)).some((id) => db.crate(id).incomplete);
  const { incomplete, origin } = db.crate(crateOf(def));
  // std's own dependencies are not loaded, so imports of it fail without costing it any item.
  return incomplete !== undefined || (origin !== "std" && mayLackTraits(db, names.moduleOf(db, def)));
}

/** Whether a trait may be in scope there unseen. A failed import with a lower-case name is taken for a module or function. */
export function mayLackTraits(db: Db, module: DefId): boolean {
  return names.lexicalModules(db, module).some((at) => {
    const { incomplete, gaps } = names.moduleScope(db, at);
    return incomplete && !gaps?.every((gap) => gap === names.ANY_MACRO || /^[a-z]/.test(gap));
  });
}
