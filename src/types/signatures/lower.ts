/** From types as they are written to interned types. Nothing here normalises or solves. */
import { assertNever } from "../../base/assert";
import type { Db } from "../../inputs/db";
import { expandTypeMacro, itemData, resolvePath, scopeOf } from "../../names";
import type { DefId } from "../../names/model/ids";
import type { PathTarget, Scope } from "../../names/model/scopes";
import type { GenericArg, GenericArgs, Path, Segment, TypeRef } from "../../names/model/type-ref";
import * as build from "../model/build";
import { NEVER, UNKNOWN, UNKNOWN_CONST, USIZE, substitute } from "../model/build";
import { type TyId, tyData } from "../model/ty";
import { lowerConst } from "./constants";
import { declaredType, implTraitRef, paramDefaults } from "./declarations";
import { type GenericParamInfo, type ImplTraitRef, genericParamTy, genericsOf } from "./generics";
import { lowerDyn, lowerTraitPath, projectionOfParam, projectionThrough } from "./lower-bounds";

export interface Lowering {
  readonly db: Db;
  readonly scope: Scope;
  /** Gives the type for `_`. Without it that is unknown. */
  readonly fresh?: () => TyId;
  readonly implTrait?: (written: ImplTraitRef) => TyId;
  /** How deep macros and `T::Name` lookups have nested, either of which can be circular. */
  readonly depth?: number;
}

/** What a path with no generic arguments means: the defaults in a type, and `_` in an expression or pattern. */
export type Omitted = "default" | "infer";

const MAX_NESTING = 24;

export function nested(cx: Lowering, scope = cx.scope): Lowering | undefined {
  const depth = (cx.depth ?? 0) + 1;
  return depth > MAX_NESTING ? undefined : { ...cx, scope, depth };
}

export function lowerTypeRef(cx: Lowering, type: TypeRef): TyId {
  switch (type.kind) {
    case "path":
      return lowerPath(cx, type.path, "default");
    case "tuple":
      return build.tupleTy(type.elements.map((element) => lowerTypeRef(cx, element)));
    case "reference":
      return build.refTy(lowerTypeRef(cx, type.pointee), type.mutable);
    case "pointer":
      return build.pointerTy(lowerTypeRef(cx, type.pointee), type.mutable);
    case "slice":
      return build.sliceTy(lowerTypeRef(cx, type.element));
    case "array":
      return build.arrayTy(lowerTypeRef(cx, type.element), lowerConst(cx, type.length, USIZE));
    case "fnPointer": {
      const params = type.params.map((param) => lowerTypeRef(cx, param));
      return build.fnPointerTy(params, lowerTypeRef(cx, type.returns), build.fnQualifiers(type));
    }
    case "impl":
      return cx.implTrait?.(type) ?? UNKNOWN;
    case "dyn":
      return lowerDyn(cx, type.bounds);
    case "macro": {
      const inner = nested(cx);
      return inner ? lowerTypeRef(inner, expandTypeMacro(cx.db, cx.scope, type)) : UNKNOWN;
    }
    case "never":
      return NEVER;
    case "infer":
      return cx.fresh?.() ?? UNKNOWN;
    case "missing":
      return UNKNOWN;
    default:
      return assertNever(type);
  }
}

export function lowerPath(cx: Lowering, path: Path, omitted: Omitted): TyId {
  const { db } = cx;
  const { segments } = path;
  if (path.selfType) {
    // `<Self>::Item` looks in the implemented trait as `Self::Item` does, which the type alone would not tell.
    if (!path.trait && path.selfType.kind === "path" && isSelf(path.selfType.path))
      return lowerPath(cx, { segments: [...path.selfType.path.segments, ...segments] }, omitted);
    const self = lowerTypeRef(cx, path.selfType);
    if (!path.trait || segments.length === 0) return lowerAssociatedTypes(cx, self, segments, 0);
    const bound = lowerTraitPath(cx, path.trait, self, "default");
    const first = bound === undefined ? undefined : projectionThrough(cx, bound, segments[0]);
    return lowerAssociatedTypes(cx, first ?? UNKNOWN, segments, 1);
  }

  const resolution = resolvePath(db, cx.scope, path, "type");
  if (!resolution) return UNKNOWN;
  const { target, used } = resolution;
  if (target.kind === "def" && itemData(db, target.def).kind === "trait") {
    // Before the 2021 edition, `dyn` may be left out.
    return used === segments.length ? lowerDyn(cx, [{ kind: "trait", path }]) : UNKNOWN;
  }
  if (target.kind === "selfType" && used < segments.length) {
    const implemented = implTraitRef(db, target.owner);
    const first = implemented === undefined ? undefined : projectionThrough(cx, implemented, segments[used]);
    if (first !== undefined) return lowerAssociatedTypes(cx, first, segments, used + 1);
  }
  return lowerAssociatedTypes(cx, lowerTarget(cx, target, segments[used - 1], omitted), segments, used);
}

export function isSelf({ selfType, segments }: Path): boolean {
  return !selfType && segments.length === 1 && segments[0].name === "Self";
}

function lowerTarget(cx: Lowering, target: PathTarget, segment: Segment | undefined, omitted: Omitted): TyId {
  if (target.kind === "generic") return genericParamTy(cx.db, target.owner, target.index);
  if (target.kind === "selfType") return declaredType(cx.db, target.owner);
  switch (itemData(cx.db, target.def).kind) {
    case "primitive":
      return declaredType(cx.db, target.def);
    case "struct":
    case "enum":
    case "union":
      return build.adtTy(cx.db, target.def, lowerArgs(cx, target.def, [], segment?.args, omitted));
    case "typeAlias":
      return substitute(declaredType(cx.db, target.def), lowerArgs(cx, target.def, [], segment?.args, omitted));
    default:
      return UNKNOWN;
  }
}

function lowerAssociatedTypes(cx: Lowering, base: TyId, segments: readonly Segment[], from: number): TyId {
  let ty = base;
  for (let at = from; at < segments.length; at++) {
    ty = (tyData(ty).kind === "param" ? projectionOfParam(cx, ty, segments[at]) : undefined) ?? UNKNOWN;
  }
  return ty;
}

/** One argument for each of `def`'s parameters, of which `leading` gives the first few. */
export function lowerArgs(
  cx: Lowering,
  def: DefId,
  leading: readonly TyId[],
  written: GenericArgs | undefined,
  omitted: Omitted,
): readonly TyId[] {
  const { params } = genericsOf(cx.db, def);
  if (params.length === leading.length) return leading;
  const given = written?.args.filter((arg) => arg.kind !== "lifetime") ?? [];
  const inferAll = omitted === "infer" && given.length === 0;
  const args = [...leading];
  let next = 0;
  while (args.length < params.length) {
    const param = params[args.length];
    const isWritable = param.owner === def && param.declared >= 0;
    if (isWritable && next < given.length) {
      args.push(lowerArg(cx, param, given[next++]));
      continue;
    }
    const fallback = isWritable && !inferAll ? paramDefaults(cx.db, def)[args.length] : undefined;
    if (fallback !== undefined) args.push(substitute(fallback, args));
    else args.push(cx.fresh?.() ?? (param.kind === "const" ? UNKNOWN_CONST : UNKNOWN));
  }
  return args;
}

function lowerArg(cx: Lowering, param: GenericParamInfo, arg: GenericArg): TyId {
  if (arg.kind === "lifetime") return UNKNOWN;
  if (param.kind !== "const") return arg.kind === "const" ? UNKNOWN : lowerTypeRef(cx, arg);
  if (arg.kind === "const") return lowerConst(cx, arg.value, constParamType(cx.db, param));
  if (arg.kind === "path") return lowerConst(cx, arg, constParamType(cx.db, param));
  return arg.kind === "infer" ? lowerConst(cx, { kind: "infer" }, UNKNOWN) : UNKNOWN_CONST;
}

export function constParamType(db: Db, { owner, declared }: Pick<GenericParamInfo, "owner" | "declared">): TyId {
  const data = itemData(db, owner);
  const param = "generics" in data ? data.generics.params[declared] : undefined;
  return param?.kind === "const" ? lowerTypeRef(loweringOf(db, owner), param.type) : UNKNOWN;
}

export function loweringOf(db: Db, def: DefId): Lowering {
  return { db, scope: scopeOf(db, def) };
}
