/** Works out a fact about a type that rests on the same fact about the types of its fields, which may lead back to it. */
import type { Db } from "../../inputs/db";
import { kindOf, membersOf } from "../../names";
import { type DefId, crateOf } from "../../names/model/ids";
import { UNKNOWN } from "../model/build";
import { regionFields } from "./declarations";
import type { RegionTy } from "./model";

/** `struct Nest<T>(Option<Box<Nest<T::Inner>>>)` yields something new in every round. */
const MAX_ROUNDS = 24;

/** The fields of a struct or union, or of all the variants of an enum. */
export function allFields(db: Db, adt: DefId): readonly RegionTy[] {
  return kindOf(db, adt) === "enum"
    ? membersOf(db, adt).ids.flatMap((id) => regionFields(db, id))
    : regionFields(db, adt);
}

/**
 * Whether it is one of std's types that wrap a type of its own dependencies, which are not loaded: `HashMap` and its
 * iterators. Each holds what its parameters say, and none is contravariant.
 */
export function wrapsUnseenType(db: Db, adt: DefId): boolean {
  return db.crate(crateOf(adt)).origin === "std" && allFields(db, adt).some(({ ty }) => ty === UNKNOWN);
}

/** `step` computes the fact for one type from what is known of the others so far. Facts may only grow. */
export function leastFixpoint<Fact>(
  root: DefId,
  least: Fact,
  step: (adt: DefId, soFar: (other: DefId) => Fact) => Fact,
  isSame: (a: Fact, b: Fact) => boolean,
): Fact {
  const facts = new Map<DefId, Fact>();
  let isRecursive = false;
  const open = new Set<DefId>();
  let visited = new Set<DefId>();
  let hasChanged = true;
  const factOf = (adt: DefId): Fact => {
    isRecursive ||= open.has(adt);
    if (visited.has(adt)) return facts.get(adt) ?? least;
    visited.add(adt);
    open.add(adt);
    const fact = step(adt, factOf);
    open.delete(adt);
    hasChanged ||= !isSame(fact, facts.get(adt) ?? least);
    facts.set(adt, fact);
    return fact;
  };
  for (let round = 0; round === 0 || (isRecursive && hasChanged && round < MAX_ROUNDS); round++) {
    [visited, hasChanged] = [new Set(), false];
    factOf(root);
  }
  return facts.get(root) ?? least;
}
