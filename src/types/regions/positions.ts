/** The places in a type where source text gives a lifetime. */
import { isOneOf } from "../../base/tags";
import type { Db } from "../../inputs/db";
import { type TyId, rawTy } from "../model/ty";
import { lifetimesOf } from "./declarations";
import { ANY, type Region, type RegionTy, rebuilt } from "./model";
import { Variance, variancesIn, within } from "./variance";

/** The lifetime parameters of a struct, enum or union; 0 for any other type. */
export function lifetimeCount(db: Db, type: TyId): number {
  const { kind, def } = rawTy(type);
  return kind === "adt" ? lifetimesOf(db, def).length : 0;
}

/** How many lifetimes it takes in all, other than those that a function type binds itself. */
export function lifetimePositions(db: Db, type: TyId): number {
  const { kind, args } = rawTy(type);
  if (isOneOf(kind, "fnDef", "fnPointer", "closure", "dyn", "opaque")) return 0;
  const own = kind === "ref" ? 1 : lifetimeCount(db, type);
  return args.reduce<number>((sum, arg) => sum + lifetimePositions(db, arg), own);
}

export function hasLifetimes(db: Db, type: TyId): boolean {
  return lifetimePositions(db, type) > 0;
}

/** Whether a value of the type can keep something borrowed. A closure or an `impl Trait` can without saying so. */
export function canHoldLoan(db: Db, type: TyId): boolean {
  const { kind, args } = rawTy(type);
  if (isOneOf(kind, "ref", "closure", "asyncBlock", "opaque")) return true;
  if (isOneOf(kind, "fnDef", "fnPointer")) return false;
  return lifetimeCount(db, type) > 0 || args.some((arg) => canHoldLoan(db, arg));
}

export interface Position {
  readonly region: Region;
  /** The type whose own lifetime it is. */
  readonly holder: RegionTy;
  /** Whether a value may stand for one with a shorter lifetime here. */
  readonly isCovariant: boolean;
  /** For the `dyn Show` of `&'a dyn Show`, what `'a` has become. */
  readonly behind: Region | undefined;
}

/** `dyn Fn(&u8)` is written without the lifetimes of its signature. */
function isCallableObject({ ty }: RegionTy): boolean {
  const { kind, args } = rawTy(ty);
  const takesTuple = (bound: TyId): boolean => rawTy(bound).args.some((arg) => rawTy(arg).kind === "tuple");
  return kind === "dyn" && args.some((bound) => rawTy(bound).kind === "traitRef" && takesTuple(bound));
}

/**
 * Replaces each lifetime that can be written, from left to right. An `impl Trait` has one for all that it captures.
 * Gives `whole` itself if nothing changes.
 */
export function mapPositions(db: Db, whole: RegionTy, replace: (position: Position) => Region): RegionTy {
  const visit = (holder: RegionTy, outer: Variance, behind?: Region): RegionTy => {
    const { kind } = rawTy(holder.ty);
    if (!holder.hasRegions || isOneOf(kind, "fnDef", "fnPointer", "closure", "asyncBlock", "projection")) return holder;
    const replaced = (region: Region, variance: Variance): Region =>
      region <= ANY ? region : replace({ region, holder, behind, isCovariant: variance <= Variance.covariant });
    if (kind === "opaque") {
      const bound = replaced(Math.max(ANY, ...holder.regions), outer);
      const captured = holder.regions.map((region) => (region === ANY ? ANY : bound));
      return rebuilt(holder, captured, holder.args);
    }
    const varianceAt = variancesIn(db, holder);
    const regions = holder.regions.map((region, at) => replaced(region, within(outer, varianceAt(at))));
    const part = (arg: RegionTy, at: number): RegionTy =>
      visit(arg, within(outer, varianceAt(regions.length + at)), kind === "ref" ? regions[0] : undefined);
    return rebuilt(holder, regions, isCallableObject(holder) ? holder.args : holder.args.map(part));
  };
  return visit(whole, Variance.covariant);
}

/** Without the bound of a `&dyn Show`, where that is the reference's own lifetime. */
export function positionsIn(db: Db, type: RegionTy): Position[] {
  const found: Position[] = [];
  mapPositions(db, type, (position) => {
    if (rawTy(position.holder.ty).kind !== "dyn" || position.region !== position.behind) found.push(position);
    return position.region;
  });
  return found;
}
