/** The generic parameters of an item as one flat list: its parent's first, lifetimes left out. */
import { sameData } from "../../base/equality";
import type { Db } from "../../inputs/db";
import { itemData, parentOf } from "../../names";
import type { DefId } from "../../names/model/ids";
import type { FnData, ItemData } from "../../names/model/items";
import type { Bound, GenericArgs, Path, TypeRef } from "../../names/model/type-ref";
import { defineQuery } from "../../query";
import { UNKNOWN, paramTy } from "../model/build";
import type { TyId } from "../model/ty";

export interface GenericParamInfo {
  readonly name: string;
  /** `self` is a trait's `Self`, and `impl` an `impl Trait` argument. */
  readonly kind: "type" | "const" | "self" | "impl";
  readonly owner: DefId;
  /** The index in the owner's written parameters, or -1. */
  readonly declared: number;
  /** Whether it has the implicit `Sized` bound. */
  readonly sized: boolean;
}

export interface GenericsInfo {
  readonly params: readonly GenericParamInfo[];
  readonly parentCount: number;
  /** Each parameter as a type. */
  readonly identity: readonly TyId[];
}

export type ImplTraitRef = Extract<TypeRef, { readonly bounds: readonly Bound[] }>;

const NO_PARAMS: GenericsInfo = { params: [], parentCount: 0, identity: [] };

/** The trait, impl or enum whose parameters `def` inherits. */
export function genericParent(db: Db, def: DefId): DefId | undefined {
  const { kind } = itemData(db, def);
  if (kind !== "fn" && kind !== "const" && kind !== "typeAlias" && kind !== "variant") return undefined;
  const parent = parentOf(db, def);
  if (parent === undefined) return undefined;
  const parentKind = itemData(db, parent).kind;
  return parentKind === "trait" || parentKind === "impl" || parentKind === "enum" ? parent : undefined;
}

export const genericsOf = defineQuery("genericsOf", {
  compute(db: Db, def: DefId): GenericsInfo {
    const parent = genericParent(db, def);
    const inherited = parent === undefined ? NO_PARAMS : genericsOf(db, parent);
    const params = [...inherited.params, ...ownParams(def, itemData(db, def))];
    if (params.length === 0) return NO_PARAMS;
    const identity = params.map((param, index) => paramTy(db, param.owner, index));
    return { params, parentCount: inherited.params.length, identity };
  },
  equals: sameData,
});

function ownParams(owner: DefId, data: ItemData): GenericParamInfo[] {
  if (!("generics" in data)) return [];
  const params: GenericParamInfo[] = [];
  if (data.kind === "trait") params.push({ name: "Self", kind: "self", owner, declared: -1, sized: false });
  data.generics.params.forEach(({ kind, name }, declared) => {
    if (kind === "lifetime") return;
    const relaxed = data.generics.predicates.some(
      ({ target, bounds }) => target.kind === "path" && isPlainName(target.path, name) && relaxesSized(bounds),
    );
    params.push({ name, kind, owner, declared, sized: kind === "type" && !relaxed });
  });
  if (data.kind === "fn") {
    for (const { bounds } of implTraitArguments(data)) {
      params.push({ name: "impl", kind: "impl", owner, declared: -1, sized: !relaxesSized(bounds) });
    }
  }
  return params;
}

export function isPlainName(path: Path, name: string): boolean {
  return path.segments.length === 1 && path.segments[0].name === name && !path.selfType;
}

/** In std, naming one of `Sized`'s supertraits drops the implicit bound just as `?Sized` does. */
export function relaxesSized(bounds: readonly Bound[]): boolean {
  return bounds.some((bound) => {
    if (bound.kind !== "trait") return false;
    const name = bound.path.segments.at(-1)?.name;
    return bound.maybe === true || name === "MetaSized" || name === "PointeeSized";
  });
}

/** The parameter that name resolution calls `declaredIndex` of `owner`. */
export function genericParamTy(db: Db, owner: DefId, declaredIndex: number): TyId {
  const { params, parentCount, identity } = genericsOf(db, owner);
  for (let index = parentCount; index < params.length; index++) {
    if (params[index].declared === declaredIndex) return identity[index];
  }
  return UNKNOWN;
}

export function implTraitArguments(fn: FnData): ImplTraitRef[] {
  return implTraitsIn(fn.params.map((param) => param.type));
}

/** Every `impl Trait` in these types, outer ones first. */
export function implTraitsIn(types: readonly TypeRef[]): ImplTraitRef[] {
  const found: ImplTraitRef[] = [];
  function visitArgs(args: GenericArgs | undefined): void {
    if (!args) return;
    for (const arg of args.args) if (arg.kind !== "lifetime" && arg.kind !== "const") visit(arg);
    for (const binding of args.bindings) {
      if (binding.type) visit(binding.type);
      binding.bounds?.forEach(visitBound);
    }
  }
  function visitBound(bound: Bound): void {
    if (bound.kind === "trait") for (const segment of bound.path.segments) visitArgs(segment.args);
  }
  function visit(type: TypeRef): void {
    if (type.kind === "impl") found.push(type);
    if (type.kind === "impl" || type.kind === "dyn") type.bounds.forEach(visitBound);
    else if (type.kind === "path") for (const segment of type.path.segments) visitArgs(segment.args);
    else if (type.kind === "tuple") type.elements.forEach(visit);
    else if (type.kind === "reference" || type.kind === "pointer") visit(type.pointee);
    else if (type.kind === "slice" || type.kind === "array") visit(type.element);
  }
  types.forEach(visit);
  return found;
}
