/** Decides whether code that could not be read may hold an impl that explains a type error. */
import { sameElements } from "../../base/equality";
import { isKind } from "../../base/tags";
import type { CrateId } from "../../inputs/crate-graph";
import type { Db } from "../../inputs/db";
import * as names from "../../names";
import { ANY_NAME, type DefId, type Scope, crateOf } from "../../names";
import { defineQuery } from "../../query";
import { type TyId, inferBody, mayHaveUnseenImpls, resolveTrait, someType, traitOfItem, tyData } from "../../types";
import { hasRealStd, isUnderFailedAttribute } from "./certainty";

function mayLackItems({ incomplete, gaps }: names.ModuleScope): boolean {
  return incomplete && (!gaps || gaps.includes(ANY_NAME));
}

function hasUnreadCode(db: Db, crate: CrateId): boolean {
  return names.crateScopeOf(db, crate).hasUnreadCode;
}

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

/** The names of the traits that do not resolve in the crate's impls. Such an impl has an error of its own. */
const unresolvedTraitNames = defineQuery("unresolvedTraitNames", {
  compute: (db: Db, crate: CrateId): readonly string[] =>
    names.defMapOf(db, names.rootModule(crate)).defs.flatMap((def) => {
      const data = names.kindOf(db, def) === "impl" ? names.itemData(db, def) : undefined;
      if (data?.kind !== "impl" || !data.trait || resolveTrait(db, names.scopeOf(db, def), data.trait) !== undefined)
        return [];
      return data.trait.segments.at(-1)?.name ?? [];
    }),
  equals: sameElements,
});

/** By the orphan rule, the impl that is missing would be in the crate of a trait or a type that the bounds name. */
export function mayHaveUnseenProof(db: Db, scope: Scope, bounds: readonly TyId[]): boolean {
  const [traits, crates] = [new Set<string>(), new Set<CrateId>()];
  const isInDoubt = (part: TyId): boolean => {
    const data = tyData(part);
    if (isKind(data, "adt", "param", "projection", "opaque", "dyn") && mayHaveUnseenImpls(db, scope, part)) return true;
    if (!isKind(data, "adt", "traitRef", "projection")) return false;
    const crate = db.crate(crateOf(data.def));
    if (data.kind === "traitRef") traits.add(names.nameOf(db, data.def));
    if (!crate.readOnly) crates.add(crate.id);
    const isLibraryUnread = crate.readOnly && crate.origin !== "std" && hasUnreadCode(db, crate.id);
    return isLibraryUnread || isDoubtful(db, data.def) || mayLackOwnImpl(db, data.def);
  };
  if (!hasRealStd(db, crateOf(scope.module)) || bounds.some((bound) => someType(bound, isInDoubt))) return true;
  return [...crates].some((crate) => unresolvedTraitNames(db, crate).some((name) => traits.has(name)));
}
