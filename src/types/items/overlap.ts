/**
 * Whether two impls apply to the same type.
 *
 * Invariant: only an overlap that is certain is found. Of two impls in one crate, it is found for one.
 */
import { getOrAdd } from "../../base/collections";
import { isKind } from "../../base/tags";
import type { Db } from "../../inputs/db";
import * as names from "../../names";
import { type DefId, Head, type TypeHead, crateOf, itemData } from "../../names";
import { defineQuery } from "../../query";
import { UNKNOWN, UNKNOWN_CONST, hasUnknown, headOf, someType, substitute } from "../model/build";
import { Has, type Predicate, type TyId, has, rawTy, writtenSize } from "../model/ty";
import { normalize } from "../questions";
import { declaredType, implTraitRef } from "../signatures/declarations";
import { genericsOf } from "../signatures/generics";
import { clausesOf, elaborate, traitRefOf } from "../signatures/predicates";
import { isAutoTrait, langNameOf } from "../signatures/traits";
import { withTable } from "../solver/environment";
import { blocksAround, implsFor } from "../solver/impls";
import { isSized, tailOf } from "../solver/sized";
import type { InferenceTable } from "../solver/table";
import { HeaderTree } from "./header-tree";
import { isOpenToOtherCrates } from "./orphans";

const MAX_HEADER_SIZE = 200;

function takesLifetime(db: Db, ty: TyId): boolean {
  const node = rawTy(ty);
  const data = isKind(node, "adt", "traitRef", "projection") ? itemData(db, node.def) : undefined;
  if (!data || !("generics" in data)) return node.kind === "ref";
  return data.generics.params.some(({ kind }) => kind === "lifetime");
}

/** With lifetimes erased, `fn(&u8)` and `fn(&'static u8)` look alike. They are different types. */
function mayBindLifetime(db: Db, ty: TyId): boolean {
  const isInner = (part: TyId): boolean =>
    takesLifetime(db, part) || (part !== ty && rawTy(ty).kind === "fnPointer" && rawTy(part).kind === "dyn");
  return isKind(rawTy(ty), "fnPointer", "dyn") && someType(ty, isInner);
}

function isExact(db: Db, ty: TyId): boolean {
  if (has(ty, Has.unknown | Has.projection | Has.opaque) || writtenSize(ty) > MAX_HEADER_SIZE) return false;
  return !someType(ty, (part) => part === UNKNOWN_CONST || mayBindLifetime(db, part));
}

/** The trait reference, or the type of an inherent impl. Undefined if the impl takes no part in the comparison. */
function headerOf(db: Db, impl: DefId): TyId | undefined {
  const data = itemData(db, impl);
  if (data.kind !== "impl" || data.negative || names.findAttr(data, "rustc_reservation_impl")) return undefined;
  const written = data.trait ? implTraitRef(db, impl) : declaredType(db, impl);
  if (written === undefined) return undefined;
  const header = has(written, Has.projection) ? normalize(db, names.scopeOf(db, impl), written) : written;
  return isExact(db, header) ? header : undefined;
}

function isSurelySized(table: InferenceTable, ty: TyId): boolean {
  return !isKind(rawTy(tailOf(table, ty)), "unknown", "projection") && isSized(table, ty);
}

/** The solver lets an unknown type match anything, and an auto trait hold for a field of such a type. */
function isProved(table: InferenceTable, clause: Predicate, bound: Predicate): boolean {
  const { db } = table;
  const { def: trait, args } = rawTy(bound);
  if (langNameOf(db, trait) === "sized") return isSurelySized(table, args[0]);
  const isVague = (impl: DefId): boolean =>
    hasUnknown(implTraitRef(db, impl) ?? UNKNOWN) || clausesOf(db, impl).some(hasUnknown);
  if (isAutoTrait(db, trait) || implsFor(table, bound).some(isVague)) return false;
  if (rawTy(clause).kind === "equals" && !isExact(db, table.resolve(table.normalize(rawTy(clause).args[0]))))
    return false;
  return table.attempt(() => table.prove(() => (table.require(clause), true)) === "yes");
}

/** Whether each clause holds, or is one that another crate could make hold. */
function mayAllHold(table: InferenceTable, clauses: readonly Predicate[], canProve: boolean): boolean {
  const { db } = table;
  const crate = crateOf(table.environment.region);
  // Proving one clause may settle a variable of another.
  for (let open = clauses, before = Infinity; open.length < before;) {
    before = open.length;
    const rest: Predicate[] = [];
    for (const clause of open.map(table.resolve)) {
      const bound = traitRefOf(db, clause);
      if (has(bound, Has.projection)) return false;
      if (isOpenToOtherCrates(db, bound, crate)) rest.push(clause);
      else if (!canProve || !isExact(db, bound) || !isProved(table, clause, bound)) return false;
    }
    open = rest;
  }
  return true;
}

export interface Overlap {
  /** The other impl, or the other item of that name. */
  readonly other: DefId;
  /** The header that both have, with `UNKNOWN` where any type will do. */
  readonly shared: TyId;
}

function sharedHeader(db: Db, impl: DefId, other: DefId): TyId | undefined {
  return withTable(db, { module: names.moduleOf(db, impl) }, (table) => {
    const sides = [impl, other].map((each) => {
      const args = table.freshArgs(each);
      return {
        header: substitute(headerOf(db, each) ?? UNKNOWN, args),
        clauses: elaborate(db, clausesOf(db, each)).map((clause) => substitute(clause, args)),
        sized: args.filter((_, at) => genericsOf(db, each).params[at].sized),
      };
    });
    const clauses = sides.flatMap((side) => side.clauses);
    if (clauses.some(hasUnknown) || !table.unify(sides[0].header, sides[1].header)) return undefined;
    // An impl for `&'static u8` does not meet `for<'a> &'a u8: Bound`, which we cannot tell without lifetimes.
    const isHigherRanked = (clause: Predicate): boolean => someType(clause, (part) => takesLifetime(db, part));
    const canProve = ![impl, other].some((each) => elaborate(db, clausesOf(db, each)).some(isHigherRanked));
    const overlaps =
      mayAllHold(table, clauses, canProve) && sides.every(({ sized }) => sized.every((ty) => isSurelySized(table, ty)));
    return overlaps ? table.finish(sides[0].header) : undefined;
  });
}

/** Items by a name and by the header of their impl, and the order in which they were declared. */
interface Listing {
  readonly trees: Map<string, HeaderTree<DefId>>;
  readonly positions: Map<DefId, number>;
}

/** A type and a value may share a name. */
const slotOf = (db: Db, item: DefId): string => `${names.nameOf(db, item)} ${names.kindOf(db, item) === "typeAlias"}`;

/** The impls of a trait for one head, or without a trait the items of the inherent impls. */
const listingOf = defineQuery("implListing", {
  compute(db: Db, key: string): Listing {
    const [region, head, trait] = JSON.parse(key) as [DefId, TypeHead, DefId | null];
    const index = names.indexOf(region) === 0 ? names.crateImpls(db, crateOf(region)) : names.blockImpls(db, region);
    const listing: Listing = { trees: new Map(), positions: new Map() };
    const impls = trait === null ? index.inherent(head) : index.find(trait, head);
    // A derive is never the one at fault, so it comes first.
    const rank = (impl: DefId): number => (names.isDerived(db, names.addressOf(db, impl).source) ? 0 : 1);
    for (const impl of impls.toSorted((a, b) => rank(a) - rank(b))) {
      const header = headerOf(db, impl);
      if (header === undefined) continue;
      for (const item of trait === null ? names.membersOf(db, impl).ids : [impl]) {
        getOrAdd(listing.trees, slotOf(db, item), () => new HeaderTree<DefId>()).add(header, item);
        listing.positions.set(item, listing.positions.size);
      }
    }
    return listing;
  },
});

/** `item` is a trait impl, or else a member of the inherent `impl`. */
function overlapOf(db: Db, item: DefId, impl: DefId): Overlap | undefined {
  const header = headerOf(db, impl);
  if (header === undefined) return undefined;
  const { def, args } = rawTy(header);
  const trait = item === impl ? def : null;
  const crates = new Set([crateOf(impl)]);
  // A library can only have an impl for types and traits that it knows.
  const addCrate = (part: TyId): boolean =>
    isKind(rawTy(part), "adt", "traitRef") && (crates.add(crateOf(rawTy(part).def)), false);
  if (trait !== null && crateOf(trait) !== crateOf(impl)) someType(header, addCrate);
  const heads = new Set(trait === null ? [headOf(header)] : [headOf(args[0]), Head.any]);

  for (const region of [...[...crates].map(names.rootModule), ...blocksAround(db, impl)]) {
    for (const head of heads) {
      const { trees, positions } = listingOf(db, JSON.stringify([region, head, trait]));
      const own = positions.get(item) ?? Infinity;
      for (const other of trees.get(slotOf(db, item))?.find(header) ?? []) {
        const otherImpl = trait === null ? (names.parentOf(db, other) as DefId) : other;
        if (otherImpl === impl || (positions.get(other) ?? 0) > own) continue;
        const shared = sharedHeader(db, impl, otherImpl);
        if (shared !== undefined) return { other, shared };
      }
    }
  }
  return undefined;
}

/** An earlier or more general impl of the same trait that applies where this one does. */
export function overlappedImpl(db: Db, impl: DefId): Overlap | undefined {
  return overlapOf(db, impl, impl);
}

/** An item of the same name in an earlier inherent impl that applies where this member's does. */
export function overlappedMember(db: Db, member: DefId): Overlap | undefined {
  return overlapOf(db, member, names.parentOf(db, member) as DefId);
}
