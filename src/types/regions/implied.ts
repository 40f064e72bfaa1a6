/** What follows from a type being well formed, or from a bound holding. */
import { uniqueBy } from "../../base/collections";
import type { Db } from "../../inputs/db";
import type { DefId } from "../../names/model/ids";
import { defineQuery } from "../../query";
import { hasUnknown } from "../model/build";
import { Has, has, rawTy } from "../model/ty";
import { genericsOf } from "../signatures/generics";
import { associatedClauses, lifetimesOf, regionClauses, regionSignature, superClauses } from "./declarations";
import { allFields, leastFixpoint } from "./fixpoint";
import { ANY, NONE, type Region, type RegionTy, STATIC, UNKNOWN_TY } from "./model";
import { keyOf, outlives, rebuilt, regionTy, substituted, tupleOf } from "./model";

/** `trait A<T>: A<Vec<T>>` implies bounds without end. */
const MAX_CLAUSES = 300;

export const isOutlives = (predicate: RegionTy): boolean => rawTy(predicate.ty).kind === "ref";

/**
 * Visits what has to outlive a region for the type to: its regions, type parameters and unresolved aliases. A type
 * that still waits for its parts is visited as a whole, after its own regions.
 */
export function visitComponents(db: Db, type: RegionTy, visit: (component: RegionTy | Region) => void): void {
  if (!type.hasRegions && !has(type.ty, Has.param | Has.opaque | Has.projection | Has.unknown)) return;
  const { kind, def, index } = rawTy(type.ty);
  if (kind === "param") return genericsOf(db, def).params[index]?.kind === "const" ? undefined : visit(type);
  if (kind === "unknown" || ((kind === "projection" || kind === "opaque") && type.escaping.length === 0))
    return visit(type);
  if (kind === "projection" || kind === "opaque") return;
  for (const region of type.regions) if (region > ANY) visit(region);
  if (type.waiting) return visit(type);
  // The signature of a closure, and the output of a future, are not part of its value.
  const parts = kind === "closure" || kind === "asyncBlock" ? type.args.slice(1) : type.args;
  for (const part of parts) {
    const isEquals = rawTy(part.ty).kind === "equals";
    visitComponents(db, isEquals ? part.args[1] : part, visit);
  }
}

function writtenOutlives(db: Db, def: DefId): RegionTy[] {
  return regionClauses(db, def).flatMap(({ args, binder }) => (binder.length === 0 ? args.filter(isOutlives) : []));
}

type Requirements = (adt: DefId) => readonly RegionTy[];

/** Visits each `T: 'a` without which the type would be ill formed. Those that mention a bound region are left out. */
export function visitWellFormedness(
  db: Db,
  type: RegionTy,
  visit: (predicate: RegionTy, isReference: boolean) => void,
  ofAdt: Requirements = (adt) => adtOutlives(db, adt),
): void {
  if (!type.hasRegions && !has(type.ty, Has.param)) return;
  const { kind, def } = rawTy(type.ty);
  if (kind === "closure" || kind === "asyncBlock" || kind === "fnDef") return;
  if (kind === "ref" && type.escaping.length === 0) visit(type, true);
  const declared = kind === "adt" ? ofAdt(def) : kind === "projection" ? writtenOutlives(db, def) : NONE;
  for (const each of declared) {
    const predicate = substituted(each, type);
    if (predicate.escaping.length === 0) visit(predicate, false);
  }
  for (const part of type.args)
    visitWellFormedness(db, rawTy(part.ty).kind === "equals" ? part.args[1] : part, visit, ofAdt);
}

/** The outlives bounds that a struct, enum or union writes, and those that its fields need: `T: 'a` for a `&'a T`. */
export const adtOutlives = defineQuery("adtOutlives", {
  compute(db: Db, root: DefId): readonly RegionTy[] {
    const step = (adt: DefId, soFar: Requirements): readonly RegionTy[] => {
      const found = writtenOutlives(db, adt);
      const note = ({ regions: [region], args: [subject] }: RegionTy): void => {
        // `'static` is never inferred.
        if (region <= STATIC) return;
        visitComponents(
          db,
          subject,
          (part) => part !== region && part !== STATIC && found.push(outlives(part, region)),
        );
      };
      const fields = lifetimesOf(db, adt).length > 0 ? allFields(db, adt) : NONE;
      // A field that is unknown may need any bound. Where std has one, it writes them out.
      if (
        found.length === 0 &&
        genericsOf(db, adt).params.length + lifetimesOf(db, adt).length > 1 &&
        fields.some(({ ty }) => hasUnknown(ty))
      )
        found.push(outlives(UNKNOWN_TY, 1));
      for (const field of fields) visitWellFormedness(db, field, note, soFar);
      return uniqueBy(found, keyOf);
    };
    return leastFixpoint<readonly RegionTy[]>(root, NONE, step, (a, b) => a.length === b.length);
  },
});

/** One clause for each predicate, and for all that supertraits add to it. */
export function elaborated(db: Db, clauses: readonly RegionTy[]): RegionTy[] {
  const found = new Map<string, RegionTy>();
  const add = ({ args, binder }: RegionTy, around: readonly Region[]): void => {
    for (const predicate of args) {
      const clause = tupleOf([predicate], predicate.escaping.length > 0 ? [...around, ...binder] : NONE);
      if (!found.has(keyOf(clause))) found.set(keyOf(clause), clause);
    }
  };
  for (const clause of clauses) add(clause, NONE);
  for (const {
    args: [predicate],
    binder,
  } of found.values()) {
    const { kind, def } = rawTy(predicate.ty);
    if (kind !== "traitRef" || found.size > MAX_CLAUSES) continue;
    for (const clause of superClauses(db, def)) add(substituted(clause, predicate), binder);
  }
  return [...found.values()];
}

/** The bounds of a trait object as one clause about `self`. */
export function objectClause(object: RegionTy, self: RegionTy): RegionTy {
  const replace = (type: RegionTy): RegionTy => {
    if (rawTy(type.ty).kind === "dynSelf") return self;
    return has(type.ty, Has.dynSelf) ? rebuilt(type, type.regions, type.args.map(replace)) : type;
  };
  return tupleOf(object.args.map(replace), object.binder);
}

/** What a `dyn`, opaque or projection type meets just by being that type. Not normalised. */
export function intrinsicClauses(db: Db, type: RegionTy): readonly RegionTy[] {
  const { kind, def, index } = rawTy(type.ty);
  if (kind === "dyn") return elaborated(db, [objectClause(type, type)]);
  if (kind !== "projection" && kind !== "opaque") return NONE;
  const declared =
    kind === "opaque" ? (regionSignature(db, def).opaqueBounds[index] ?? NONE) : associatedClauses(db, def);
  const own = elaborated(
    db,
    declared.map((clause) => substituted(clause, type)),
  );
  // `impl Iterator<Item: Copy>` bounds its item.
  return kind === "projection" ? [...own, ...intrinsicClauses(db, type.args[0] ?? regionTy(type.ty))] : own;
}

/** The regions that a `dyn`, opaque or projection type is declared to outlive. */
export function declaredBounds(db: Db, alias: RegionTy): Region[] {
  const regions = intrinsicClauses(db, alias).flatMap(({ args: [predicate] }) =>
    isOutlives(predicate) && predicate.args[0].ty === alias.ty ? predicate.regions : NONE,
  );
  // What outlives every `for<'a>` outlives `'static`.
  return [...new Set(regions.map((region) => (region < ANY ? STATIC : region)))];
}
