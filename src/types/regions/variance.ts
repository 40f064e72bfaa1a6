/** How the subtyping of a type follows that of its arguments. */
import { sameElements } from "../../base/equality";
import type { Db } from "../../inputs/db";
import type { DefId } from "../../names/model/ids";
import { defineQuery } from "../../query";
import { Has, has, rawTy } from "../model/ty";
import { genericsOf } from "../signatures/generics";
import { langNameOf } from "../signatures/traits";
import { lifetimesOf } from "./declarations";
import { allFields, leastFixpoint, wrapsUnseenType } from "./fixpoint";
import { NONE, type RegionTy, STATIC } from "./model";

/** Two bits, so `|` combines the uses of a parameter. */
export const Variance = { unused: 0, covariant: 1, contravariant: 2, invariant: 3 } as const;
export type Variance = (typeof Variance)[keyof typeof Variance];

/** The variance of a place that has `inner` within one that has `outer`. */
export function within(outer: Variance, inner: Variance): Variance {
  if (outer === Variance.unused || inner === Variance.unused) return Variance.unused;
  if (outer === Variance.invariant || inner === Variance.invariant) return Variance.invariant;
  return outer === inner ? Variance.covariant : Variance.contravariant;
}

type Variances = (adt: DefId) => readonly Variance[];

/** Of a type's own regions and then its `args`, by position. */
export function variancesIn(
  db: Db,
  type: RegionTy,
  ofAdt: Variances = (adt) => adtVariances(db, adt),
): (at: number) => Variance {
  const { kind, def, mutable } = rawTy(type.ty);
  const { covariant, contravariant, invariant, unused } = Variance;
  switch (kind) {
    case "adt": {
      const variances = ofAdt(def);
      return (at) => variances[at] ?? unused;
    }
    case "ref":
    case "pointer":
      return (at) => (mutable && at === type.regions.length ? invariant : covariant);
    case "tuple":
    case "slice":
    case "array":
      return () => covariant;
    case "fnPointer":
      return (at) => (at === type.args.length - 1 ? covariant : contravariant);
    case "dyn":
      return (at) => (at === 0 ? covariant : invariant);
    default:
      return () => invariant;
  }
}

/** Its lifetimes first. */
export const adtVariances = defineQuery("adtVariances", {
  compute: (db: Db, adt: DefId): readonly Variance[] =>
    leastFixpoint<readonly Variance[]>(adt, NONE, (each, soFar) => variancesByFields(db, each, soFar), sameElements),
  equals: sameElements,
});

function variancesByFields(db: Db, adt: DefId, soFar: Variances): Variance[] {
  const lang = langNameOf(db, adt);
  if (lang === "phantom_data") return [Variance.covariant];
  if (lang === "unsafe_cell") return [Variance.invariant];
  const lifetimes = lifetimesOf(db, adt).length;
  const found = new Array<Variance>(lifetimes + genericsOf(db, adt).params.length).fill(
    wrapsUnseenType(db, adt) ? Variance.covariant : Variance.unused,
  );
  const visit = (type: RegionTy, outer: Variance): void => {
    if (outer === Variance.unused || (!type.hasRegions && !has(type.ty, Has.param))) return;
    const { kind, index } = rawTy(type.ty);
    if (kind === "param") found[lifetimes + index] |= outer;
    const varianceAt = variancesIn(db, type, soFar);
    type.regions.forEach((region, at) => {
      if (region > STATIC) found[region - 1] |= within(outer, varianceAt(at));
    });
    type.args.forEach((arg, at) => visit(arg, within(outer, varianceAt(type.regions.length + at))));
  };
  for (const field of allFields(db, adt)) visit(field, Variance.covariant);
  return found;
}
