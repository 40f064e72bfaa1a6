/**
 * Where clauses and what they imply. The implicit `Sized` bounds are not among them: see `GenericParamInfo.sized`.
 * A bound that does not resolve shows as `UNKNOWN`, which tells readers that the list is incomplete.
 */
import { sameElements } from "../../base/equality";
import type { Db } from "../../inputs/db";
import { itemData } from "../../names";
import type { DefId } from "../../names/model/ids";
import { defineQuery } from "../../query";
import { UNKNOWN, projectionTy, someType, subjectOf, substitute, traitRef, withDynSelf } from "../model/build";
import { type Predicate, type TyId, rawTy } from "../model/ty";
import { loweringOfArguments, signatureOf } from "./declarations";
import { genericParent, genericsOf, implTraitArguments } from "./generics";
import { lowerTypeRef, loweringOf } from "./lower";
import { lowerBounds } from "./lower-bounds";
import { langNameOf, writtenSuperBounds } from "./traits";

/** `trait A<T>: A<Vec<T>>` implies bounds without end. */
const MAX_IMPLIED_BOUNDS = 500;

function isInformative(db: Db, predicate: Predicate): boolean {
  const { kind, def } = rawTy(predicate);
  const lang = kind === "traitRef" ? langNameOf(db, def) : "";
  return lang !== "meta_sized" && lang !== "pointee_sized" && lang !== "destruct";
}

/** What must hold to use an item, and so may be assumed inside it. Its parent's come first. */
export const clausesOf = defineQuery("clausesOf", {
  compute(db: Db, def: DefId): readonly Predicate[] {
    const data = itemData(db, def);
    const own: Predicate[] = data.kind === "trait" ? [traitRef(db, def, genericsOf(db, def).identity)] : [];
    if ("generics" in data) {
      const cx = data.kind === "fn" ? loweringOfArguments(db, def, data) : loweringOf(db, def);
      for (const { target, bounds } of data.generics.predicates) {
        if (target.kind !== "lifetime") lowerBounds(cx, bounds, lowerTypeRef(cx, target), own);
      }
      if (data.kind === "fn") {
        for (const type of implTraitArguments(data)) lowerBounds(cx, type.bounds, lowerTypeRef(cx, type), own);
      }
    }
    const parent = genericParent(db, def);
    const inherited = parent === undefined ? [] : clausesOf(db, parent);
    return own.length === 0 ? inherited : [...inherited, ...own.filter((clause) => isInformative(db, clause))];
  },
  equals: sameElements,
});

export function predicatesOf(db: Db, def: DefId): readonly Predicate[] {
  return clausesOf(db, def).filter((clause) => clause !== UNKNOWN);
}

/** The trait bound that a predicate rests on: `I: Iterator` for `I::Item == u8`. */
export function traitRefOf(db: Db, predicate: Predicate): Predicate {
  if (rawTy(predicate).kind !== "equals") return predicate;
  const { def, args } = rawTy(rawTy(predicate).args[0]);
  const trait = genericParent(db, def) as DefId;
  return traitRef(db, trait, args.slice(0, genericsOf(db, trait).params.length));
}

/** The item itself, or the impl, trait or enum that it has the clause from. */
export function declarerOf(db: Db, def: DefId, clause: Predicate): DefId {
  const parent = genericParent(db, def);
  const isOwn = (part: TyId): boolean => rawTy(part).kind === "param" && rawTy(part).def === def;
  if (parent === undefined || someType(clause, isOwn)) return def;
  // What the parent does not write is its implicit `Sized`, or a clause such as `where Self: Clone` on the item.
  const isImplicit = !clausesOf(db, def).includes(clause) && itemData(db, def).kind !== "typeAlias";
  return isImplicit || clausesOf(db, parent).includes(clause) ? parent : def;
}

export const superPredicates = defineQuery("superPredicates", {
  compute(db: Db, trait: DefId): readonly Predicate[] {
    const self = genericsOf(db, trait).identity[0];
    const bounds = lowerBounds(loweringOf(db, trait), writtenSuperBounds(db, trait), self, []);
    return bounds.filter((bound) => isInformative(db, bound));
  },
  equals: sameElements,
});

/** The predicates, followed by all that their supertraits add. */
export function elaborate(db: Db, predicates: readonly Predicate[]): Predicate[] {
  const found = new Set(predicates);
  for (const predicate of found) {
    const { kind, def, args } = rawTy(predicate);
    if (kind !== "traitRef" || found.size > MAX_IMPLIED_BOUNDS) continue;
    for (const implied of superPredicates(db, def)) found.add(substitute(implied, args));
  }
  return [...found];
}

export const associatedTypeBounds = defineQuery("associatedTypeBounds", {
  compute(db: Db, assoc: DefId): readonly Predicate[] {
    const data = itemData(db, assoc);
    const trait = genericParent(db, assoc);
    if (data.kind !== "typeAlias" || trait === undefined) return [];
    const self = projectionTy(db, assoc, genericsOf(db, assoc).identity);
    const bounds = lowerBounds(loweringOf(db, assoc), data.bounds, self, []);
    const inWhereClause = predicatesOf(db, trait).filter((clause) => subjectOf(clause) === self);
    return elaborate(db, [...bounds.filter((bound) => isInformative(db, bound)), ...inWhereClause]);
  },
  equals: sameElements,
});

/** What a `dyn`, opaque or projection type is known to implement just by being that type, supertraits included. */
export function intrinsicBounds(db: Db, ty: TyId): readonly Predicate[] {
  const { kind, def, index, args } = rawTy(ty);
  if (kind === "dyn") {
    return elaborate(
      db,
      args.map((bound) => withDynSelf(bound, ty)),
    );
  }
  if (kind === "projection") return associatedTypeBounds(db, def).map((bound) => substitute(bound, args));
  if (kind !== "opaque") return [];
  return elaborate(db, signatureOf(db, def).opaqueBounds[index] ?? []).map((bound) => substitute(bound, args));
}
