/** Subtyping: what the regions of two types must meet for one to stand in for the other. */
import { rawTy } from "../model/ty";
import {
  ANY,
  NONE,
  type Region,
  type RegionTy,
  STATIC,
  UNKNOWN_TY,
  UNSURE,
  partsUnder,
  rebuilt,
  regionTy,
} from "./model";
import { normalizerOf } from "./normalize";
import { PLACEHOLDER, type RegionTable } from "./table";
import { Variance, variancesIn, within } from "./variance";

export function relateRegions(table: RegionTable, a: Region, b: Region, variance: Variance): void {
  if (variance & Variance.covariant) table.require(a, b);
  if (variance & Variance.contravariant) table.require(b, a);
}

export function subtype(table: RegionTable, a: RegionTy, b: RegionTy): void {
  relate(table, a, b, Variance.covariant);
}

export function equate(table: RegionTable, a: RegionTy, b: RegionTy): void {
  relate(table, a, b, Variance.invariant);
}

export function haveSameHead(a: RegionTy, b: RegionTy): boolean {
  const [left, right] = [rawTy(a.ty), rawTy(b.ty)];
  const isSame = left.kind === right.kind && left.def === right.def && left.index === right.index;
  return isSame && left.args.length === right.args.length;
}

export function relate(table: RegionTable, a: RegionTy, b: RegionTy, variance: Variance): void {
  if (a === b || variance === Variance.unused || (!a.hasRegions && !b.hasRegions)) return;
  if (!haveSameHead(a, b)) return rawTy(a.ty).kind === "never" ? undefined : table.doubt("type");
  if (a.waiting && b.waiting) {
    let isDone = false;
    const retry = (): void => {
      if (isDone) return;
      isDone = true;
      relate(table, a, b, variance);
    };
    table.whenShaped(a, retry);
    return table.whenShaped(b, retry);
  }
  if (a.waiting) shapeLike(table, a, b);
  if (b.waiting) shapeLike(table, b, a);
  const varianceAt = variancesIn(table.db, a);
  const count = a.regions.length;
  for (let at = 0; at < count; at++)
    relateRegions(table, a.regions[at], b.regions[at] ?? UNSURE, within(variance, varianceAt(at)));
  // The subtype must serve for every choice of the other's bound regions, and may choose its own.
  const isLeftRigid = variance === Variance.contravariant || (variance === Variance.invariant && b.binder.length === 0);
  const rigid = opened(table, isLeftRigid ? a : b, true);
  const [left, right] = isLeftRigid ? [rigid, opened(table, b, false)] : [opened(table, a, false), rigid];
  for (let at = 0; at < left.length; at++)
    relate(table, left[at], right[at] ?? UNKNOWN_TY, within(variance, varianceAt(count + at)));
}

/** The parts under a type's binder, with placeholders or else variables for what it binds. */
export function opened(table: RegionTable, type: RegionTy, isRigid: boolean): readonly RegionTy[] {
  if (type.binder.length === 0) return type.args;
  const regions = table.freshRegions(type.binder.length, isRigid ? PLACEHOLDER : table.home);
  return partsUnder(type, regions, normalizerOf(table));
}

/** Gives a waiting type the binders of `model`, and variables of its own. */
export function shapeLike(table: RegionTable, type: RegionTy, model: RegionTy): void {
  const copy = (part: RegionTy): RegionTy => {
    if (!part.hasRegions) return part;
    const { kind } = rawTy(part.ty);
    if (part.waiting || kind === "closure" || kind === "asyncBlock") return table.fresh(part.ty);
    const regions = part.regions.map((region) => (region >= STATIC ? table.newRegion() : region));
    return rebuilt(part, regions, part.args.map(copy));
  };
  table.shape(type, () => ({ args: model.args.map(copy), binder: model.binder }));
}

/** Gives a closure's waiting signature no binder, and a variable for each lifetime. */
export function shapeWithoutBinder(table: RegionTable, type: RegionTy): void {
  if (type.waiting)
    table.shape(type, () => ({ args: rawTy(type.ty).args.map((part) => table.fresh(part)), binder: NONE }));
}

/** The erased type with no constraint on any of its lifetimes. */
export function unsureType(table: RegionTable, ty: RegionTy["ty"]): RegionTy {
  const model = table.fresh(ty);
  if (!model.hasRegions || rawTy(ty).kind === "closure" || rawTy(ty).kind === "asyncBlock") return model;
  const parts = rawTy(ty).args.map((arg) => unsureType(table, arg));
  return regionTy(
    ty,
    model.regions.map((region) => (region === ANY ? ANY : UNSURE)),
    parts,
  );
}

/** Ends the wait of the types that never met one with known binders. */
export function giveUpOnShapes(table: RegionTable): void {
  for (const type of table.waitingTypes) {
    const isNeeded = type.waiting?.length !== 0;
    table.shape(type, () => ({
      args: isNeeded ? rawTy(type.ty).args.map((arg) => unsureType(table, arg)) : NONE,
      binder: NONE,
    }));
  }
}

/** A written type with variables for what it leaves to inference. `inferred` tells what each `_` is. */
export function completed(table: RegionTable, written: RegionTy, inferred: RegionTy["ty"]): RegionTy {
  const { kind } = rawTy(written.ty);
  if (kind === "unknown") return table.fresh(inferred);
  const parts = haveSameHead(written, regionTy(inferred)) ? rawTy(inferred).args : NONE;
  const regions = written.regions.map((region) => (region === ANY ? table.newRegion() : region));
  const result = rebuilt(
    written,
    regions,
    written.args.map((arg, at) => completedPart(table, written, arg, at, parts[at])),
  );
  return normalizerOf(table)(result);
}

function completedPart(
  table: RegionTable,
  whole: RegionTy,
  part: RegionTy,
  at: number,
  inferred = UNKNOWN_TY.ty,
): RegionTy {
  // The `Self::Item` of a binding is not a type to normalise.
  if (rawTy(whole.ty).kind !== "equals" || at > 0) return completed(table, part, inferred);
  const regions = part.regions.map((region) => (region === ANY ? table.newRegion() : region));
  return rebuilt(
    part,
    regions,
    part.args.map((arg, index) => completed(table, arg, rawTy(inferred).args[index] ?? UNKNOWN_TY.ty)),
  );
}
