/** What items declare, lowered a second time, with lifetimes. Nothing here normalises or solves. */
import type { Db } from "../../inputs/db";
import { itemData, kindOf, langItem, parentOf, scopeOf } from "../../names";
import { type DefId, crateOf } from "../../names/model/ids";
import type { FnData } from "../../names/model/items";
import type { Scope } from "../../names/model/scopes";
import { defineQuery } from "../../query";
import { internOfDef, rawTy } from "../model/ty";
import { declaredType } from "../signatures/declarations";
import { type ImplTraitRef, genericParent, genericsOf, implTraitArguments, implTraitsIn } from "../signatures/generics";
import { writtenSuperBounds } from "../signatures/traits";
import { type RegionLowering, lowerInputs, lowerLifetime, lowerType, underBinder } from "./lower";
import { equalsWith, lowerBounds, lowerTraitPath, projectionWith, traitRefWith } from "./lower-bounds";
import { ANY, type Arguments, NONE, type Region, type RegionTy, STATIC, UNKNOWN_TY, UNSURE } from "./model";
import { regionTy, regionsIn, subjectIn, tupleOf, typeOfRegion } from "./model";

export interface Lifetime {
  /** Absent where it is elided. */
  readonly name?: string;
  readonly owner: DefId;
  /** For one that is elided in a function, the parameter that has it. */
  readonly param?: number;
}

export interface RegionSignature {
  readonly lifetimes: readonly Lifetime[];
  readonly params: readonly RegionTy[];
  readonly returns: RegionTy;
  /** The result as written, which for an `async fn` is the output of `returns`. */
  readonly written: RegionTy;
  /** The clauses of each opaque type that the function declares. */
  readonly opaqueBounds: readonly (readonly RegionTy[])[];
  /** For each opaque type, one entry for each lifetime: itself, or `ANY` if it is not captured. */
  readonly captured: readonly (readonly Region[])[];
  /** The clauses of its `impl Trait` arguments. */
  readonly argumentBounds: readonly RegionTy[];
}

export function writtenLifetimes(db: Db, def: DefId): readonly Lifetime[] {
  const data = itemData(db, def);
  if (!("generics" in data) || data.generics.params[0]?.kind !== "lifetime") return NONE;
  return data.generics.params.flatMap(({ kind, name }) => (kind === "lifetime" ? { name, owner: def } : []));
}

/** Those of its trait, impl or enum, then its own that have names. */
function namedLifetimes(db: Db, def: DefId): readonly Lifetime[] {
  const parent = genericParent(db, def);
  return [...(parent === undefined ? NONE : lifetimesOf(db, parent)), ...writtenLifetimes(db, def)];
}

/** Every lifetime that a use of the item supplies. Those that an impl's header or a function elides come last. */
export const lifetimesOf = defineQuery("lifetimesOf", {
  compute(db: Db, def: DefId): readonly Lifetime[] {
    const kind = kindOf(db, def);
    if (kind === "fn") return regionSignature(db, def).lifetimes;
    return kind === "impl" ? implHeader(db, def).lifetimes : namedLifetimes(db, def);
  },
  onCycle: (): readonly Lifetime[] => NONE,
});

/** Each of the item's parameters as its own argument. */
export function identityOf(db: Db, def: DefId): Arguments {
  const args = genericsOf(db, def).identity.map((param) => regionTy(param));
  return { regions: lifetimesOf(db, def).map((_, at) => at + 1), args };
}

const lifetimesByName = defineQuery("lifetimesByName", {
  compute: (db: Db, def: DefId): ReadonlyMap<string, Region> =>
    new Map(namedLifetimes(db, def).flatMap(({ name }, at) => (name === undefined ? [] : [[name, at + 1]]))),
});

export function loweringIn(db: Db, def: DefId): RegionLowering {
  return {
    db,
    scope: scopeOf(db, def),
    lifetimes: lifetimesByName(db, def),
    elided: () => UNSURE,
    objectBound: STATIC,
  };
}

/** For the types that are written in a body, where what is left out is inferred. */
export function loweringInBody(db: Db, owner: DefId, scope: Scope): RegionLowering {
  return { ...loweringIn(db, owner), scope, elided: () => ANY, objectBound: ANY, isInBody: true };
}

/** Apart from the header, since the trait may say `Self`. */
const implSelfType = defineQuery("implSelfType", {
  compute(db: Db, impl: DefId): { type: RegionTy; lifetimes: readonly Lifetime[] } {
    const data = itemData(db, impl);
    const lifetimes = [...writtenLifetimes(db, impl)];
    const cx = { ...loweringIn(db, impl), elided: () => lifetimes.push({ owner: impl }) };
    return { type: data.kind === "impl" ? lowerType(cx, data.selfType) : UNKNOWN_TY, lifetimes };
  },
  onCycle: () => ({ type: UNKNOWN_TY, lifetimes: NONE }),
});

const implHeader = defineQuery("implHeader", {
  compute(db: Db, impl: DefId): { trait: RegionTy | undefined; lifetimes: readonly Lifetime[] } {
    const data = itemData(db, impl);
    const self = implSelfType(db, impl);
    const lifetimes = [...self.lifetimes];
    const cx = { ...loweringIn(db, impl), elided: () => lifetimes.push({ owner: impl }) };
    const path = data.kind === "impl" ? data.trait : undefined;
    return { trait: path && lowerTraitPath(cx, path, self.type, "default"), lifetimes };
  },
  onCycle: () => ({ trait: undefined, lifetimes: NONE }),
});

/** As `implTraitRef`. */
export function regionTraitRef(db: Db, def: DefId): RegionTy | undefined {
  return kindOf(db, def) === "impl" ? implHeader(db, def).trait : undefined;
}

/** The self type and the trait's arguments of the impl that has the item, or that it is. */
export function headerTypes(db: Db, def: DefId): readonly RegionTy[] {
  const impl = kindOf(db, def) === "impl" ? def : genericParent(db, def);
  if (impl === undefined || kindOf(db, impl) !== "impl") return NONE;
  return regionTraitRef(db, impl)?.args ?? [regionType(db, impl)];
}

/** As `declaredType`, for anything but a function. */
export const regionType = defineQuery("regionType", {
  compute(db: Db, def: DefId): RegionTy {
    const data = itemData(db, def);
    if (data.kind === "impl") return implSelfType(db, def).type;
    if (data.kind === "variant") return regionType(db, parentOf(db, def) ?? def);
    if (data.kind === "const" || data.kind === "static")
      return lowerType({ ...loweringIn(db, def), elided: () => STATIC }, data.type);
    if (data.kind === "typeAlias" && data.type) return lowerType(loweringIn(db, def), data.type);
    const ty = declaredType(db, def);
    if (rawTy(ty).kind !== "adt" && rawTy(ty).kind !== "projection") return regionTy(ty);
    const { regions, args } = identityOf(db, def);
    return regionTy(ty, regions, args);
  },
  onCycle: () => UNKNOWN_TY,
});

/** Of a struct, union or variant. */
export const regionFields = defineQuery("regionFields", {
  compute(db: Db, owner: DefId): readonly RegionTy[] {
    const data = itemData(db, owner);
    const cx = loweringIn(db, owner);
    return "fields" in data ? data.fields.map((field) => lowerType(cx, field.type)) : NONE;
  },
});

/** Of a function, or of the constructor of a tuple struct or variant. */
export const regionSignature = defineQuery("regionSignature", {
  compute(db: Db, def: DefId): RegionSignature {
    const data = itemData(db, def);
    if (data.kind === "fn") return lowerFunction(db, def, data);
    const [params, returns] = [regionFields(db, def), regionType(db, def)];
    const lifetimes = lifetimesOf(db, def);
    return { lifetimes, params, returns, written: returns, opaqueBounds: NONE, captured: NONE, argumentBounds: NONE };
  },
});

function lowerFunction(db: Db, def: DefId, data: FnData): RegionSignature {
  const lifetimes = [...namedLifetimes(db, def)];
  const { identity } = genericsOf(db, def);
  const anonymous = implTraitArguments(data);
  const argumentBounds: RegionTy[] = [];
  const paramFor = (type: ImplTraitRef): RegionTy =>
    anonymous.includes(type)
      ? regionTy(identity[identity.length - anonymous.length + anonymous.indexOf(type)])
      : UNKNOWN_TY;
  const inParams: RegionLowering = {
    ...loweringIn(db, def),
    implTrait: (type) => paramFor(type).ty,
    anonymousType(type, cx) {
      argumentBounds.push(...lowerBounds({ ...cx, seen: undefined }, type.bounds, paramFor(type)));
      return paramFor(type);
    },
  };
  const types = data.params.map(({ type }) => type);
  const elided = (param: number): Region => lifetimes.push({ owner: def, param });
  const { inputs: params, inResult } = lowerInputs(inParams, types, elided, data.hasSelf);

  const opaques = implTraitsIn([data.returns]);
  const opaqueBounds = opaques.map((): readonly RegionTy[] => NONE);
  const all = lifetimes.map((_, at) => at + 1);
  const captured = opaques.map(() => all.map(() => ANY));
  const opaque = (index: number, regions: readonly Region[]): RegionTy =>
    regionTy(
      internOfDef(db, "opaque", identity, def, index),
      regions,
      identity.map((param) => regionTy(param)),
    );
  const anonymousType = (type: ImplTraitRef, cx: RegionLowering): RegionTy => {
    const index = opaques.indexOf(type);
    if (index < 0) return UNKNOWN_TY;
    // The bounds say what is captured, and are about the very type that captures it.
    const self = opaque(index, captured[index]);
    const named = new Set<Region>();
    opaqueBounds[index] = lowerBounds({ ...cx, seen: named }, type.bounds, self);
    const listed = type.captures?.map((name) => lowerLifetime(cx, name));
    const kept =
      listed ?? (capturesEveryLifetime(db, def) ? all : [...named, ...opaqueBounds[index].flatMap(regionsIn)]);
    for (const region of kept) if (region > STATIC) captured[index][region - 1] = region;
    return self;
  };
  const implTrait = (type: ImplTraitRef): RegionTy["ty"] =>
    opaques.includes(type) ? opaque(opaques.indexOf(type), NONE).ty : UNKNOWN_TY.ty;
  const written = lowerType({ ...inResult, implTrait, anonymousType }, data.returns);

  const returns = data.async ? opaque(opaques.length, all) : written;
  if (data.async) opaqueBounds.push([futureClause(db, def, returns, written)]);
  return { lifetimes, params, returns, written, opaqueBounds, captured: [...captured, all], argumentBounds };
}

/** Before the 2024 edition, and outside traits and their impls, an `impl Trait` captures only the lifetimes it names. */
function capturesEveryLifetime(db: Db, fn: DefId): boolean {
  const parent = genericParent(db, fn);
  const container = parent === undefined ? undefined : itemData(db, parent);
  const isOfTrait = container?.kind === "trait" || (container?.kind === "impl" && container.trait !== undefined);
  return isOfTrait || db.crate(crateOf(fn)).edition >= 2024;
}

function futureClause(db: Db, def: DefId, future: RegionTy, output: RegionTy): RegionTy {
  const [trait, assoc] = ["future_trait", "future_output"].map((name) => langItem(db, crateOf(def), name));
  if (trait === undefined || assoc === undefined) return tupleOf([UNKNOWN_TY]);
  const given = { regions: NONE, args: [future] };
  return tupleOf([traitRefWith(db, trait, given), equalsWith(projectionWith(db, assoc, given), output)]);
}

/** As `clausesOf`, with the outlives bounds too. One that does not resolve is unknown. */
export const regionClauses = defineQuery("regionClauses", {
  compute(db: Db, def: DefId): readonly RegionTy[] {
    const data = itemData(db, def);
    const parent = genericParent(db, def);
    const clauses = [...(parent === undefined ? NONE : regionClauses(db, parent))];
    if (data.kind === "trait") clauses.push(tupleOf([traitRefWith(db, def, identityOf(db, def))]));
    const outer = loweringIn(db, def);
    for (const { target, bounds, binder: names } of "generics" in data ? data.generics.predicates : NONE) {
      const binder: Region[] = [];
      const cx = underBinder(outer, names, binder);
      const subject = target.kind === "lifetime" ? typeOfRegion(lowerLifetime(cx, target.name)) : lowerType(cx, target);
      clauses.push(...lowerBounds(cx, bounds, subject, binder));
    }
    return data.kind === "fn" ? [...clauses, ...regionSignature(db, def).argumentBounds] : clauses;
  },
});

export const superClauses = defineQuery("superClauses", {
  compute: (db: Db, trait: DefId): readonly RegionTy[] =>
    lowerBounds(loweringIn(db, trait), writtenSuperBounds(db, trait), identityOf(db, trait).args[0]),
});

/** What a trait says of its associated type, after the colon or in its where clause. */
export const associatedClauses = defineQuery("associatedClauses", {
  compute(db: Db, assoc: DefId): readonly RegionTy[] {
    const data = itemData(db, assoc);
    if (data.kind !== "typeAlias") return NONE;
    const self = projectionWith(db, assoc, identityOf(db, assoc));
    const isAboutIt = ({ args: [first] }: RegionTy): boolean =>
      first.args.length > 0 && subjectIn(first).ty === self.ty;
    return [...lowerBounds(loweringIn(db, assoc), data.bounds, self), ...regionClauses(db, assoc).filter(isAboutIt)];
  },
});
