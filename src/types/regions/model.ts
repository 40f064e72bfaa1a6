/**
 * Types with their lifetimes, which only the borrow checker needs.
 *
 * Invariant: a region never enters a `TyId`. A `RegionTy` is a tree beside the erased type, with the same children.
 */
import { UNIT, UNKNOWN, refTy, tupleTy } from "../model/build";
import { Has, type TyId, has, rawTy, withArgs } from "../model/ty";

/**
 * In a declaration, region `n` is the item's `n`th lifetime, counted from 1. A body keeps those numbers for its own
 * item, and numbers its variables after them. What a `for<'a>` binds is below `ANY`.
 */
export type Region = number;

export const STATIC: Region = 0;
/** It cannot be worked out, so every constraint on it is dropped. */
export const UNSURE: Region = -1;
/** It is free to be anything: `'_` in a body, or a lifetime that an `impl Trait` does not capture. */
export const ANY: Region = -2;

let lastBound = ANY;

/** No two binders share a number, so substituting under one captures nothing. */
export function newBoundRegion(): Region {
  return --lastBound;
}

/** The lifetimes and the types and constants that an item is used with. */
export interface Arguments {
  readonly regions: readonly Region[];
  readonly args: readonly RegionTy[];
}

/**
 * `regions` has that of a reference or trait object, or the lifetime arguments of an item. A closure or async block
 * has its captures as further `args`.
 *
 * Predicates are trees too. `T: 'a` is written as the type `&'a T`, and a clause is a tuple of predicates under one binder.
 */
export interface RegionTy extends Arguments {
  readonly ty: TyId;
  args: readonly RegionTy[];
  /** Of a function pointer, a clause, or the traits of a `dyn`. */
  binder: readonly Region[];
  /** The bound regions in it whose binder is further out. */
  readonly escaping: readonly Region[];
  readonly hasRegions: boolean;
  /**
   * The erased `fn(&u8)` does not say whether it is `for<'a> fn(&'a u8)`. So such a type has no `args` until it meets
   * one that does, and what needs them waits here.
   */
  waiting: (() => void)[] | undefined;
}

export const NONE: readonly never[] = [];
export const NO_ARGUMENTS: Arguments = { regions: NONE, args: NONE };

export function regionTy(
  ty: TyId,
  regions: readonly Region[] = NONE,
  args: readonly RegionTy[] = NONE,
  binder: readonly Region[] = NONE,
): RegionTy {
  let escaping: readonly Region[] = NONE;
  let hasRegions = regions.length > 0;
  for (const region of regions) if (region < ANY) escaping = [...escaping, region];
  for (const arg of args) {
    hasRegions ||= arg.hasRegions;
    for (const region of arg.escaping) {
      if (!binder.includes(region) && !escaping.includes(region)) escaping = [...escaping, region];
    }
  }
  return { ty, regions, args, binder, escaping, hasRegions, waiting: undefined };
}

/** One whose `args` are filled in later. */
export function openRegionTy(ty: TyId, regions: readonly Region[], isWaiting: boolean): RegionTy {
  return {
    ty,
    regions,
    args: NONE,
    binder: NONE,
    escaping: NONE,
    hasRegions: true,
    waiting: isWaiting ? [] : undefined,
  };
}

export const UNKNOWN_TY = regionTy(UNKNOWN);
const UNIT_TY = regionTy(UNIT);

export const erased = (types: readonly RegionTy[]): TyId[] => types.map(({ ty }) => ty);

/** For a type in which no lifetime can stand, such as a parameter or a constant. */
export function withoutRegions(ty: TyId): RegionTy {
  return regionTy(ty, NONE, rawTy(ty).args.map(withoutRegions));
}

export function tupleOf(elements: readonly RegionTy[], binder?: readonly Region[]): RegionTy {
  return regionTy(tupleTy(erased(elements)), NONE, elements, binder);
}

/** `&'region ()`, which outlives what the region does. */
export function typeOfRegion(region: Region): RegionTy {
  return outlives(UNIT_TY, region);
}

/** The predicate `subject: 'region`. */
export function outlives(subject: RegionTy | Region, region: Region): RegionTy {
  const type = typeof subject === "number" ? typeOfRegion(subject) : subject;
  return regionTy(refTy(type.ty), [region], [type]);
}

/** Gives `type` itself if nothing changes. */
export function rebuilt(
  type: RegionTy,
  regions: readonly Region[],
  args: readonly RegionTy[],
  binder = type.binder,
): RegionTy {
  const hasSameArgs = args.every((arg, at) => arg === type.args[at]);
  if (hasSameArgs && binder === type.binder && regions.every((region, at) => region === type.regions[at])) return type;
  const isSameErased = hasSameArgs || args.every((arg, at) => arg.ty === type.args[at].ty);
  return regionTy(isSameErased ? type.ty : withArgs(type.ty, erased(args)), regions, args, binder);
}

/** Replaces a part once its own parts are done, as normalising does. */
export type Finish = (type: RegionTy) => RegionTy;

const asItIs: Finish = (type) => type;

/** The `I::Item` in `I::Item == u8` is what the predicate is about, so it is not finished. */
function mapParts(type: RegionTy, replace: (part: RegionTy, isFinished: boolean) => RegionTy): RegionTy[] {
  const isEquals = rawTy(type.ty).kind === "equals";
  return type.args.map((arg, at) => replace(arg, !isEquals || at > 0));
}

/** Puts `given` in the place of a declaration's parameters. Without it they stay. */
export function substituted(declared: RegionTy, given: Arguments | undefined, finish = asItIs): RegionTy {
  const visit = (type: RegionTy, isFinished: boolean): RegionTy => {
    if (!type.hasRegions && !has(type.ty, Has.param | Has.projection | Has.opaque)) return type;
    const { kind, index } = rawTy(type.ty);
    if (kind === "param") return given ? (given.args[index] ?? UNKNOWN_TY) : type;
    const regions =
      given && type.regions.length > 0
        ? type.regions.map((region) => (region > STATIC ? (given.regions[region - 1] ?? UNSURE) : region))
        : type.regions;
    const result = rebuilt(type, regions, mapParts(type, visit));
    return isFinished ? finish(result) : result;
  };
  return visit(declared, true);
}

/** The parts of a type that has a binder, with `regions` in the place of those that it binds. */
export function partsUnder(outer: RegionTy, regions: readonly Region[], finish = asItIs): readonly RegionTy[] {
  const { binder } = outer;
  const visit = (type: RegionTy, isFinished: boolean): RegionTy => {
    if (!type.escaping.some((region) => binder.includes(region))) return type;
    const own = type.regions.map((region) => regions[binder.indexOf(region)] ?? region);
    const result = rebuilt(type, own, mapParts(type, visit));
    return isFinished ? finish(result) : result;
  };
  return binder.length === 0 ? outer.args : mapParts(outer, visit);
}

/** Visits each region that no binder inside the type binds, `UNSURE` included. */
export function visitRegions(type: RegionTy, visit: (region: Region) => void): void {
  if (!type.hasRegions) return;
  for (const region of type.regions) if (region > ANY) visit(region);
  for (const arg of type.args) visitRegions(arg, visit);
}

export function regionsIn(type: RegionTy): Region[] {
  const found: Region[] = [];
  visitRegions(type, (region) => found.push(region));
  return found;
}

/** Equal for types that are the same, but for the numbers of their bound regions. */
export function keyOf(type: RegionTy): string {
  return type.hasRegions ? `${type.ty} ${regionsIn(type).join()}` : String(type.ty);
}

/** For a predicate, the type that it is about. */
export function subjectIn(predicate: RegionTy): RegionTy {
  return rawTy(predicate.ty).kind === "equals" ? predicate.args[0].args[0] : predicate.args[0];
}
