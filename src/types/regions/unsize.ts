/** The coercions that change which regions a type has: to a slice, a trait object or a function pointer. */
import { getOrAdd } from "../../base/collections";
import { oncePer } from "../../base/once";
import { crateOf, langItem } from "../../names";
import { traitRef } from "../model/build";
import { Has, type TyId, has, rawTy } from "../model/ty";
import { holds } from "../questions";
import { expectSignature, signatureForCall } from "./callables";
import { objectClause } from "./implied";
import { NONE, type RegionTy, tupleOf } from "./model";
import { prove, requireOutlives } from "./prove";
import { haveSameHead, opened, relate, relateRegions, shapeLike, subtype } from "./relate";
import type { RegionTable } from "./table";
import { Variance, variancesIn, within } from "./variance";

const objectPointers = oncePer((_: RegionTable) => new Map<TyId, boolean>());

/** `&mut (dyn Show + 'static)` coerces to `&mut (dyn Show + 'a)`, though it is no subtype and erases to the same. */
function pointsToObject(table: RegionTable, ty: TyId): boolean {
  const { kind, args } = rawTy(ty);
  if (!has(ty, Has.dyn) || (kind !== "ref" && kind !== "pointer" && kind !== "adt")) return false;
  if (args.some((arg) => rawTy(arg).kind === "dyn")) return true;
  return getOrAdd(objectPointers(table), ty, () => {
    const trait = langItem(table.db, crateOf(table.owner), "coerce_unsized");
    return trait === undefined || holds(table.db, table.scope, traitRef(table.db, trait, [ty, ty])) !== "no";
  });
}

/** A value goes where the compiler would coerce it if need be. */
export function assign(table: RegionTable, value: RegionTy, target: RegionTy): void {
  if (value !== target && pointsToObject(table, target.ty)) coerceUnsized(table, value, target);
  else subtype(table, value, target);
}

/** Goes down both types to the part that is unsized. */
export function coerceUnsized(
  table: RegionTable,
  from: RegionTy,
  to: RegionTy,
  variance: Variance = Variance.covariant,
): void {
  const [source, target] = [rawTy(from.ty).kind, rawTy(to.ty).kind];
  if (target === "dyn") return coerceToObject(table, from, to);
  if (source === "array" && target === "slice") return relate(table, from.args[0], to.args[0], variance);
  if (!haveSameHead(from, to)) return subtype(table, from, to);
  const differing = to.args.findLastIndex((arg, at) => arg.ty !== from.args[at].ty);
  const tail = differing >= 0 ? differing : to.args.findLastIndex((arg) => has(arg.ty, Has.dyn));
  const varianceAt = variancesIn(table.db, to);
  const count = to.regions.length;
  to.regions.forEach((region, at) => relateRegions(table, from.regions[at], region, within(variance, varianceAt(at))));
  to.args.forEach((arg, at) => {
    const inner = within(variance, varianceAt(count + at));
    if (at === tail) coerceUnsized(table, from.args[at], arg, inner);
    else relate(table, from.args[at], arg, inner);
  });
}

function coerceToObject(table: RegionTable, from: RegionTy, to: RegionTy): void {
  const isObject = rawTy(from.ty).kind === "dyn";
  if (isObject && from.ty === to.ty) return subtype(table, from, to);
  if (isObject) table.require(from.regions[0], to.regions[0]);
  else requireOutlives(table, from, to.regions[0]);
  table.whenShaped(to, () => prove(table, objectClause(to, from)));
}

/** From a function item, a closure or another pointer. */
export function coerceToFnPointer(table: RegionTable, from: RegionTy, to: RegionTy): void {
  const { kind } = rawTy(from.ty);
  if (kind === "fnPointer") return subtype(table, from, to);
  const written = kind === "closure" ? from.args[0] : undefined;
  if (to.waiting && written && !written.waiting) shapeLike(table, to, written);
  table.whenShaped(to, () => {
    const wanted = opened(table, to, true);
    const [params, result] = [tupleOf(wanted.slice(0, -1), NONE), wanted[wanted.length - 1]];
    expectSignature(table, from, params, result);

    table.whenShaped(written ?? from, () => {
      const signature = signatureForCall(table, from);
      subtype(table, params, tupleOf(signature.slice(0, -1)));
      subtype(table, signature[signature.length - 1], result);
    });
  });
}
