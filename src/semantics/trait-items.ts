/** Between a trait's items and those of its impls. */
import { positionsOf } from "../base/positions";
import type { Db } from "../inputs/db";
import { type DefId, itemData, kindOf, membersOf, nameOf, parentOf, resolvePath, scopeOf } from "../names";

/** The trait that an impl implements. */
export function traitOfImpl(db: Db, impl: DefId): DefId | undefined {
  const data = itemData(db, impl);
  const target =
    data.kind === "impl" && data.trait ? resolvePath(db, scopeOf(db, impl), data.trait, "type")?.target : undefined;
  return target?.kind === "def" && kindOf(db, target.def) === "trait" ? target.def : undefined;
}

/** The member of a trait or impl with the same name and kind as `item`. */
export function counterpartIn(db: Db, container: DefId, item: DefId): DefId | undefined {
  const { ids, names } = membersOf(db, container);
  const namesakes = positionsOf(names, nameOf(db, item)).map((at) => ids[at]);
  return namesakes.find((id) => kindOf(db, id) === kindOf(db, item));
}

/** The declaration that an item of a trait impl implements. */
export function traitItemOf(db: Db, item: DefId): DefId | undefined {
  const parent = parentOf(db, item);
  const trait = parent !== undefined && kindOf(db, parent) === "impl" ? traitOfImpl(db, parent) : undefined;
  return trait === undefined ? undefined : counterpartIn(db, trait, item);
}
