/** From written types to types with regions, with elision and the default bounds of trait objects applied. */
import { assertNever } from "../../base/assert";
import { expandTypeMacro, itemData, resolvePath, selfOwnerOf } from "../../names";
import type { DefId } from "../../names/model/ids";
import type { PathTarget } from "../../names/model/scopes";
import type { GenericArgs, Path, Segment, TypeRef } from "../../names/model/type-ref";
import * as build from "../model/build";
import { type TyId, rawTy } from "../model/ty";
import { lowerConst } from "../signatures/constants";
import { type ImplTraitRef, genericParamTy, genericsOf, isPlainName } from "../signatures/generics";
import { type Lowering, type Omitted, isSelf, lowerArgs, nested } from "../signatures/lower";
import { loweringIn, regionTraitRef, regionType, writtenLifetimes } from "./declarations";
import { lowerDyn, lowerTraitPath, projectionOfParam, projectionThrough } from "./lower-bounds";
import type { Arguments, Region, RegionTy } from "./model";
import { ANY, NONE, NO_ARGUMENTS, STATIC, UNKNOWN_TY, UNSURE } from "./model";
import { erased, newBoundRegion, regionTy, substituted, tupleOf, withoutRegions } from "./model";

export interface RegionLowering extends Lowering {
  readonly lifetimes: ReadonlyMap<string, Region>;
  /** What a lifetime that is left out stands for. */
  readonly elided: () => Region;
  /** What a `dyn Trait` outlives if it does not say. */
  readonly objectBound: Region;
  /** Where the bound of a `Box<dyn Trait>` is inferred, and is not `'static`. */
  readonly isInBody?: boolean;
  /** Collects the lifetimes that a result could borrow from. */
  readonly seen?: Set<Region>;
  readonly anonymousType?: (written: ImplTraitRef, cx: RegionLowering) => RegionTy;
}

export function lowerLifetime(cx: RegionLowering, name = "'_"): Region {
  const region = name === "'_" ? cx.elided() : name === "'static" ? STATIC : (cx.lifetimes.get(name) ?? UNSURE);
  cx.seen?.add(region);
  return region;
}

/** Enters a `for<'a>`. Its regions are added to `binder`. */
export function underBinder(
  cx: RegionLowering,
  names: readonly string[] | undefined,
  binder: Region[],
): RegionLowering {
  if (!names?.length) return cx;
  const lifetimes = new Map(cx.lifetimes);
  for (const name of names) lifetimes.set(name, addToBinder(binder));
  return { ...cx, lifetimes };
}

export function addToBinder(binder: Region[]): Region {
  binder.push(newBoundRegion());
  return binder[binder.length - 1];
}

/** Lowers parameters, and gives the lowering for the result. `elided` is told which parameter it is asked for. */
export function lowerInputs(
  cx: RegionLowering,
  params: readonly TypeRef[],
  elided: (param: number) => Region,
  hasSelf = false,
): { inputs: RegionTy[]; inResult: RegionLowering } {
  const seen = params.map(() => new Set<Region>());
  const inputs = params.map((param, at) => lowerType({ ...cx, elided: () => elided(at), seen: seen[at] }, param));
  const candidates = seen.slice(hasSelf ? 1 : 0).flatMap((regions) => [...regions]);
  const owner = hasSelf ? selfOwnerOf(cx.db, cx.scope) : undefined;
  const ofSelf = owner === undefined ? undefined : referenceToSelf(inputs[0], regionType(cx.db, owner).ty);
  const lender = ofSelf ?? (new Set(candidates).size === 1 ? candidates[0] : UNSURE);
  return { inputs, inResult: { ...cx, elided: () => lender, seen: undefined } };
}

/** The lifetime of `&Self` or `Pin<&mut Self>`, but not of a reference that `Self` itself stands for. */
function referenceToSelf(type: RegionTy, self: TyId): Region | undefined {
  if (type.ty === self) return undefined;
  if (rawTy(type.ty).kind === "ref" && build.someType(type.ty, (part) => part === self)) return type.regions[0];
  return type.args.map((arg) => referenceToSelf(arg, self)).find((region) => region !== undefined);
}

export function lowerType(cx: RegionLowering, type: TypeRef): RegionTy {
  switch (type.kind) {
    case "path":
      return lowerPath(cx, type.path, "default", type.binder);
    case "tuple":
      return tupleOf(type.elements.map((element) => lowerType(cx, element)));
    case "reference": {
      const region = lowerLifetime(cx, type.lifetime);
      const pointee = lowerType({ ...cx, objectBound: region }, type.pointee);
      return regionTy(build.refTy(pointee.ty, type.mutable), [region], [pointee]);
    }
    case "pointer": {
      const pointee = lowerType(cx, type.pointee);
      return regionTy(build.pointerTy(pointee.ty, type.mutable), NONE, [pointee]);
    }
    case "slice": {
      const element = lowerType(cx, type.element);
      return regionTy(build.sliceTy(element.ty), NONE, [element]);
    }
    case "array": {
      const [element, length] = [lowerType(cx, type.element), lowerConst(cx, type.length, build.USIZE)];
      return regionTy(build.arrayTy(element.ty, length), NONE, [element, withoutRegions(length)]);
    }
    case "fnPointer": {
      const binder: Region[] = [];
      const inner = underBinder(cx, type.binder, binder);
      const { inputs, inResult } = lowerInputs(inner, type.params, () => addToBinder(binder));
      const output = lowerType(inResult, type.returns);
      const ty = build.fnPointerTy(erased(inputs), output.ty, build.fnQualifiers(type));
      return regionTy(ty, NONE, [...inputs, output], binder);
    }
    case "impl":
      return cx.anonymousType?.(type, cx) ?? UNKNOWN_TY;
    case "dyn":
      return lowerDyn(cx, type.bounds);
    case "macro": {
      const inner = nested(cx);
      return inner ? lowerType({ ...cx, ...inner }, expandTypeMacro(cx.db, cx.scope, type)) : UNKNOWN_TY;
    }
    case "never":
      return regionTy(build.NEVER);
    case "infer":
    case "missing":
      return UNKNOWN_TY;
    default:
      return assertNever(type);
  }
}

export function lowerPath(cx: RegionLowering, path: Path, omitted: Omitted, binder?: readonly string[]): RegionTy {
  const { db } = cx;
  const { segments, selfType, trait } = path;
  if (selfType) {
    if (!trait && selfType.kind === "path" && isSelf(selfType.path))
      return lowerPath(cx, { segments: [...selfType.path.segments, ...segments] }, omitted);
    const self = lowerType(cx, selfType);
    if (!trait || segments.length === 0) return lowerAssociatedTypes(cx, self, segments);
    const bound = lowerTraitPath(cx, trait, self, "default");
    const first = bound && projectionThrough(cx, bound, segments[0]);
    return lowerAssociatedTypes(cx, first ?? UNKNOWN_TY, segments.slice(1));
  }

  const resolution = resolvePath(db, cx.scope, path, "type");
  if (!resolution) return UNKNOWN_TY;
  const { target, used } = resolution;
  if (target.kind === "def" && itemData(db, target.def).kind === "trait")
    return used === segments.length ? lowerDyn(cx, [{ kind: "trait", path, binder }]) : UNKNOWN_TY;
  if (target.kind === "selfType" && used < segments.length) {
    const implemented = regionTraitRef(db, target.owner);
    const first = implemented && projectionThrough(cx, implemented, segments[used]);
    if (first) return lowerAssociatedTypes(cx, first, segments.slice(used + 1));
  }
  return lowerAssociatedTypes(cx, lowerTarget(cx, target, segments[used - 1], omitted), segments.slice(used));
}

function lowerTarget(cx: RegionLowering, target: PathTarget, segment: Segment | undefined, omitted: Omitted): RegionTy {
  const { db } = cx;
  if (target.kind === "generic") return regionTy(genericParamTy(db, target.owner, target.index));
  if (target.kind === "selfType") return regionType(db, target.owner);
  const { def } = target;
  const { kind } = itemData(db, def);
  if (kind === "primitive") return regionType(db, def);
  if (kind !== "struct" && kind !== "enum" && kind !== "union" && kind !== "typeAlias") return UNKNOWN_TY;
  return substituted(regionType(db, def), lowerArguments(cx, def, NO_ARGUMENTS, segment?.args, omitted));
}

function lowerAssociatedTypes(cx: RegionLowering, base: RegionTy, segments: readonly Segment[]): RegionTy {
  return segments.reduce(
    (type, segment) => (rawTy(type.ty).kind === "param" && projectionOfParam(cx, type, segment)) || UNKNOWN_TY,
    base,
  );
}

/** All the arguments of `def`, of which `leading` gives the first few. What is left to inference is unknown. */
export function lowerArguments(
  cx: RegionLowering,
  def: DefId,
  leading: Arguments,
  written: GenericArgs | undefined,
  omitted: Omitted,
): Arguments {
  const { db } = cx;
  const writtenRegions = written?.args.filter((arg) => arg.kind === "lifetime") ?? NONE;
  const own = writtenLifetimes(db, def).map((_, at) => lowerLifetime(cx, writtenRegions[at]?.name));
  const regions = own.length === 0 ? leading.regions : [...leading.regions, ...own];
  const { params } = genericsOf(db, def);
  const given = written?.args.filter((arg) => arg.kind !== "lifetime") ?? NONE;
  const data = itemData(db, def);
  const args = [...leading.args];
  for (let next = 0; args.length < params.length;) {
    const { kind, name, owner, declared } = params[args.length];
    const param = owner === def && "generics" in data ? data.generics.params[declared] : undefined;
    const arg = param && given[next++];
    if (kind === "const") {
      args.push(withoutRegions(lowerArgs(cx, def, erased(leading.args), written, omitted)[args.length]));
    } else if (arg && arg.kind !== "const") {
      args.push(lowerType({ ...cx, objectBound: objectBoundFor(cx, def, name, regions) }, arg));
    } else {
      const fallback = param?.kind === "type" && (omitted === "default" || given.length > 0) && param.default;
      const inner = fallback && nested(cx);
      const lowered = inner && lowerType({ ...loweringIn(db, def), depth: inner.depth }, fallback);
      args.push(lowered ? substituted(lowered, { regions, args }) : UNKNOWN_TY);
    }
  }
  return { regions, args };
}

/** Given `struct Ref<'b, T: ?Sized + 'b>`, `Ref<'x, dyn Show>` holds a `dyn Show + 'x`. */
function objectBoundFor(cx: RegionLowering, def: DefId, param: string, regions: readonly Region[]): Region {
  const data = itemData(cx.db, def);
  const names = new Set<string>();
  for (const { target, bounds } of "generics" in data ? data.generics.predicates : NONE) {
    if (target.kind !== "path" || !isPlainName(target.path, param)) continue;
    for (const bound of bounds) if (bound.kind === "lifetime") names.add(bound.name);
  }
  if (names.size === 0) return cx.isInBody ? ANY : STATIC;
  const declared = names.size === 1 ? lowerLifetime(loweringIn(cx.db, def), [...names][0]) : UNSURE;
  return declared > STATIC ? (regions[declared - 1] ?? UNSURE) : declared;
}
