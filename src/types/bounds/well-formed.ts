/** The bounds that a type needs in order to exist: `K: Ord` for `Sorted<K>`, given `struct Sorted<K: Ord>`. */
import type { Db } from "../../inputs/db";
import { langItem } from "../../names";
import { type DefId, crateOf } from "../../names/model/ids";
import { substitute, traitRef } from "../model/build";
import type { Reason } from "../model/inference-result";
import { type Predicate, type TyId, rawTy } from "../model/ty";
import { predicatesOf } from "../signatures/predicates";
import { sizedClausesOf } from "./explain";

export interface Need {
  readonly predicate: Predicate;
  readonly reason: Reason;
}

/** For a use of `def` with these arguments. */
export function needsOfItem(def: DefId, args: readonly TyId[], clauses: readonly Predicate[]): Need[] {
  return clauses.map((clause) => ({ predicate: substitute(clause, args), reason: { kind: "clause", def, clause } }));
}

/** That a value of this type has a known size. `from` is any item of the crate. */
export function needsSize(db: Db, from: DefId, ty: TyId): Need[] {
  const sized = langItem(db, crateOf(from), "sized");
  return sized === undefined ? [] : [{ predicate: traitRef(db, sized, [ty]), reason: { kind: "value" } }];
}

/** Of a type or a trait reference, and of the types inside it, which come first. */
export function needsOfType(db: Db, from: DefId, ty: TyId, seen = new Set<TyId>()): Need[] {
  const { kind, def, args } = rawTy(ty);
  // The compiler puts off what may mention a bound lifetime, as in `fn(Sorted<&str>)`, until it is used.
  if (args.length === 0 || kind === "fnPointer" || kind === "dyn" || kind === "opaque" || seen.has(ty)) return [];
  seen.add(ty);
  const inner = args.flatMap((arg) => needsOfType(db, from, arg, seen));
  if (kind === "adt" || kind === "projection" || kind === "traitRef") {
    // The first clause of a trait is the trait reference itself.
    const clauses = predicatesOf(db, def).slice(kind === "traitRef" ? 1 : 0);
    return [...inner, ...needsOfItem(def, args, [...clauses, ...sizedClausesOf(db, def)])];
  }
  const elements = kind === "tuple" ? args.slice(0, -1) : kind === "slice" || kind === "array" ? [args[0]] : [];
  return [...inner, ...elements.flatMap((element) => needsSize(db, from, element))];
}
