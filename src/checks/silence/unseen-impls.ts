/** Decides whether code that could not be read may hold an impl that explains a type error. */
import type { CrateId } from "../../inputs/crate-graph";
import type { Db } from "../../inputs/db";
import * as names from "../../names";
import { ANY_NAME, type DefId, crateOf } from "../../names";
import { defineQuery } from "../../query";
import { type TyId, inferBody, someType, traitOfItem, tyData } from "../../types";
import { isUnderFailedAttribute } from "./certainty";

function mayLackItems({ incomplete, gaps }: names.ModuleScope): boolean {
  return incomplete && (!gaps || gaps.includes(ANY_NAME));
}

const hasUnreadCode = defineQuery("hasUnreadCode", {
  compute: (db: Db, crate: CrateId): boolean => names.defMapOf(db, names.rootModule(crate)).hasUnreadCode,
});

const hasUnseenItems = defineQuery("hasUnseenItems", {
  compute: (db: Db, crate: CrateId): boolean =>
    [...names.defMapOf(db, names.rootModule(crate)).scopes.values()].some(mayLackItems),
});

/** Whether any impl at all that code in `crate` could rely on may be unseen. */
export function mayLackSomeImpl(db: Db, crate: CrateId): boolean {
  return names.transitiveDependencies(db, crate).some((id) => !db.crate(id).readOnly && hasUnseenItems(db, id));
}

/** Whether the declaration that the compiler sees may differ from ours. */
function isDoubtful(db: Db, adt: DefId): boolean {
  return db.crate(crateOf(adt)).incomplete !== undefined || isUnderFailedAttribute(db, adt);
}

/** Only a type's own crate can give it inherent items, `Deref` or `Copy`. A derive does so only beside the type. */
function mayLackOwnImpl(db: Db, adt: DefId): boolean {
  if (db.crate(crateOf(adt)).readOnly) return false;
  return hasUnreadCode(db, crateOf(adt)) || mayLackItems(names.moduleScope(db, names.moduleOf(db, adt)));
}

function someAdt(types: readonly TyId[], test: (adt: DefId) => boolean): boolean {
  const isMatch = (part: TyId): boolean => {
    const data = tyData(part);
    return data.kind === "adt" && test(data.def);
  };
  return types.some((ty) => someType(ty, isMatch));
}

export function mentionsDoubtfulType(db: Db, types: readonly TyId[]): boolean {
  return someAdt(types, (adt) => isDoubtful(db, adt));
}

/**
 * Whether a trait call in the body may have gone to the wrong impl for a type among `types`, because the right one is
 * unseen. Without its derive, `Error::from(cause)` is taken for `From<Error>`, and `by_ref.clone()` copies the reference.
 */
export function mayHaveMissedImpl(db: Db, owner: DefId, types: readonly TyId[]): boolean {
  return someAdt(types, (adt) => {
    if (!mayLackOwnImpl(db, adt)) return false;
    const { callees, exprPaths } = inferBody(db, owner);
    return [...callees.values(), ...exprPaths.values()].some(
      ({ def, args }) => someAdt(args, (each) => each === adt) && traitOfItem(db, def) !== undefined,
    );
  });
}

export function mayLackOwnImpls(db: Db, types: readonly TyId[]): boolean {
  return someAdt(types, (adt) => mayLackOwnImpl(db, adt));
}
