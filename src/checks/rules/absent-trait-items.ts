/** Finds the associated items that a path names, but no trait has. */
import { positionOf } from "../../base/positions";
import type { Db } from "../../inputs/db";
import * as names from "../../names";
import type { DefId, Path, Scope } from "../../names";
import { traitOfImpl } from "../../semantics";
import { resolveTrait, supertraits } from "../../types";
import type { Report } from "../report";
import { isTraitKnown } from "../silence/certainty";
import { similarName } from "../spelling";

/** If `name` is certainly not among the traits' items, what finds the nearest that is. */
export function lacksItem(db: Db, traits: readonly (DefId | undefined)[], name: string): Report["similar"] {
  const known = traits.filter((trait) => trait !== undefined);
  const items = known.flatMap((trait) => supertraits(db, trait)).map((each) => names.membersOf(db, each).names);
  if (items.some((list) => positionOf(list, name) >= 0) || known.length < traits.length) return undefined;
  return known.every((trait) => isTraitKnown(db, trait)) ? () => similarName(name, items.flat()) : undefined;
}

/** `T::Name` and `Self::Name`. Any trait that the items around mention counts, whatever it is a bound of. */
export function shorthandFault(db: Db, scope: Scope, path: Path): Omit<Report, "site"> | undefined {
  const traits = names.genericOwners(db, scope.owner).flatMap((owner) => {
    const data = names.itemData(db, owner);
    const bounds = "generics" in data ? data.generics.predicates.flatMap((predicate) => predicate.bounds) : [];
    const inner = names.scopeOf(db, owner);
    const bounded = bounds.flatMap((bound) => (bound.kind === "trait" ? [resolveTrait(db, inner, bound.path)] : []));
    if (data.kind === "trait") return [owner, ...bounded];
    return data.kind === "impl" && data.trait ? [traitOfImpl(db, owner), ...bounded] : bounded;
  });
  const [{ name: owner }, { name }] = path.segments;
  const selfOwner = owner === "Self" ? names.selfOwnerOf(db, scope) : undefined;
  const isOwnMember = (def: DefId): boolean => {
    const members = names.hasMembers(db, def) ? names.membersOf(db, def) : undefined;
    return members !== undefined && (members.incomplete || positionOf(members.names, name) >= 0);
  };
  const similar = selfOwner !== undefined && isOwnMember(selfOwner) ? undefined : lacksItem(db, traits, name);
  if (!similar) return undefined;
  const message = `\`${owner}\` has no associated type \`${name}\``;
  return { id: "unresolved-assoc-item", code: "E0220", message, similar };
}
