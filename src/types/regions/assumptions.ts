/** What an item may take for granted about lifetimes: its where clauses, and that its signature is well formed. */
import { addTo } from "../../base/collections";
import type { Db } from "../../inputs/db";
import { kindOf, scopeOf } from "../../names";
import type { DefId } from "../../names/model/ids";
import { defineQuery } from "../../query";
import { hasUnknown } from "../model/build";
import { Has, type TyId, has, rawTy } from "../model/ty";
import { normalize } from "../questions";
import { regionClauses } from "./declarations";
import { declaredBounds, elaborated, isOutlives, visitComponents, visitWellFormedness } from "./implied";
import { ANY, NONE, type Region, type RegionTy, STATIC, UNSURE, outlives, regionsIn } from "./model";

/** The erased form under which a predicate is looked up: for `I::Item == u8`, the `I::Item`. */
export function lookupKey(db: Db, owner: DefId, predicate: RegionTy): TyId {
  const ty = has(predicate.ty, Has.projection) ? normalize(db, scopeOf(db, owner), predicate.ty) : predicate.ty;
  return rawTy(ty).kind === "equals" ? rawTy(ty).args[0] : ty;
}

export interface WhereClauses {
  /** By `lookupKey`. Each has one predicate. */
  readonly traits: ReadonlyMap<TyId, readonly RegionTy[]>;
  readonly outlives: readonly RegionTy[];
  /** False if one did not resolve. */
  readonly areComplete: boolean;
}

export const whereClauses = defineQuery("whereClauses", {
  compute(db: Db, owner: DefId): WhereClauses {
    const all = kindOf(db, owner) === "static" ? [] : elaborated(db, regionClauses(db, owner));
    const traits = new Map<TyId, RegionTy[]>();
    const lifetimeBounds: RegionTy[] = [];
    for (const clause of all) {
      const [predicate] = clause.args;
      // A clause about no parameter, such as `String: From<&'static str>`, gives way to the impls.
      const isGeneric = has(clause.ty, Has.param) || regionsIn(clause).some((region) => region > STATIC);
      if (isOutlives(predicate)) lifetimeBounds.push(predicate);
      else if (isGeneric) addTo(traits, lookupKey(db, owner, predicate), clause);
    }
    return {
      traits,
      outlives: lifetimeBounds,
      areComplete: !all.some((clause) => hasUnknown(clause.ty) || regionsIn(clause).includes(UNSURE)),
    };
  },
  lru: 256,
});

/** Which regions and types are known to outlive which regions. */
export class KnownOutlives {
  /** False if more may be known than is recorded. Nothing can then be said not to hold. */
  isComplete: boolean;
  private readonly shorter = new Map<Region, Region[]>();
  private readonly typeBounds = new Map<TyId, Region[]>();

  /** A closure knows all that is known `around` it. */
  constructor(
    private readonly db: Db,
    private readonly around?: KnownOutlives,
  ) {
    this.isComplete = around?.isComplete ?? true;
  }

  assume({ regions: [written], args: [subject] }: RegionTy): void {
    // What outlives every `for<'a>` outlives `'static`.
    const region = written < ANY ? STATIC : written;
    const add = (part: RegionTy | Region): void => {
      if (typeof part === "number") addTo(this.shorter, part, region);
      else addTo(this.typeBounds, part.ty, region);
      this.isComplete &&= region !== UNSURE && (typeof part === "number" ? part !== UNSURE : !hasUnknown(part.ty));
    };
    // `for<'a> T::Item<'a>: 'a` is about every `T::Item`.
    if (subject.escaping.length > 0 && rawTy(subject.ty).kind === "projection") add(subject);
    visitComponents(this.db, subject, add);
  }

  assumeWellFormed(type: RegionTy): void {
    this.isComplete &&= !hasUnknown(type.ty) && !regionsIn(type).includes(UNSURE);
    visitWellFormedness(this.db, type, (predicate) => this.assume(predicate));
    this.assumeObjectBounds(type);
  }

  /** Given `trait Any: 'static`, a `dyn Any + 'a` is well formed only if `'a` is `'static`. */
  private assumeObjectBounds(type: RegionTy): void {
    const bounds = rawTy(type.ty).kind === "dyn" && type.escaping.length === 0 ? declaredBounds(this.db, type) : NONE;
    for (const bound of bounds) this.assume(outlives(type.regions[0], bound));
    if (has(type.ty, Has.dyn)) for (const part of type.args) this.assumeObjectBounds(part);
  }

  /** The region itself and all that it is known to outlive. */
  outlivedBy(longer: Region): Set<Region> {
    const reached = new Set([longer]);
    for (const region of reached) for (const next of this.directlyOutlivedBy(region)) reached.add(next);
    return reached;
  }

  private directlyOutlivedBy(longer: Region): readonly Region[] {
    return [...(this.shorter.get(longer) ?? []), ...(this.around?.directlyOutlivedBy(longer) ?? [])];
  }

  holds(longer: Region, shorter: Region): boolean {
    if (longer === shorter || longer === STATIC) return true;
    const reached = this.outlivedBy(longer);
    return reached.has(shorter) || reached.has(STATIC);
  }

  /** The regions that are said here, and not further out, to outlive another. */
  get subjects(): Iterable<Region> {
    return this.shorter.keys();
  }

  /** Of a parameter or an alias. Aliases that differ only in their lifetimes share their bounds. */
  boundsOf(type: RegionTy): readonly Region[] {
    const [own, outer] = [this.typeBounds.get(type.ty) ?? NONE, this.around?.boundsOf(type)];
    return outer ? [...own, ...outer] : own;
  }
}
