/** Lowers trait bounds to predicates, and finds the trait behind the shorthand `T::Name`. */
import type { Db } from "../../inputs/db";
import { itemData, resolvePath, scopeOf } from "../../names";
import type { DefId } from "../../names/model/ids";
import type { Bound, Path, Segment } from "../../names/model/type-ref";
import { DYN_SELF, UNKNOWN, equalsPredicate, projectionTy, subjectOf, substitute, traitRef } from "../model/build";
import { type Predicate, type TyId, intern, rawTy } from "../model/ty";
import { declaredType } from "./declarations";
import { genericParamTy, genericParent, genericsOf } from "./generics";
import { type Lowering, type Omitted, lowerArgs, lowerTypeRef, nested } from "./lower";
import { findAssociatedType, isAutoTrait, memberNamed, resolveTrait, supertraits, writtenSuperBounds } from "./traits";

export function lowerTraitPath(cx: Lowering, path: Path, self: TyId, omitted: Omitted): Predicate | undefined {
  const trait = resolveTrait(cx.db, cx.scope, path);
  if (trait === undefined) return undefined;
  return traitRef(cx.db, trait, lowerArgs(cx, trait, [self], path.segments.at(-1)?.args, omitted));
}

/** Appends what `self: bounds` says. A bound that does not resolve is recorded as `UNKNOWN`. */
export function lowerBounds(cx: Lowering, bounds: readonly Bound[], self: TyId, out: Predicate[]): Predicate[] {
  for (const bound of bounds) {
    if (bound.kind !== "trait" || bound.maybe) continue;
    const implemented = lowerTraitPath(cx, bound.path, self, "default");
    out.push(implemented ?? UNKNOWN);
    if (implemented === undefined) continue;
    for (const binding of bound.path.segments.at(-1)?.args?.bindings ?? []) {
      const projection = projectionThrough(cx, implemented, binding);
      if (projection === undefined) continue;
      if (binding.type) out.push(equalsPredicate(projection, lowerTypeRef(cx, binding.type)));
      if (binding.bounds) lowerBounds(cx, binding.bounds, projection, out);
    }
  }
  return out;
}

/** The bounds go in a fixed order, so that equal types get one id. */
export function lowerDyn(cx: Lowering, bounds: readonly Bound[]): TyId {
  const all = lowerBounds(cx, bounds, DYN_SELF, []);
  if (all.length === 0 || all.includes(UNKNOWN)) return UNKNOWN;
  const keyed = [...new Set(all)]
    .filter((predicate) => subjectOf(predicate) === DYN_SELF && !isSaidBySupertrait(cx.db, all[0], predicate))
    .map((predicate) => {
      const { kind, def, args } = rawTy(predicate);
      if (kind === "equals") return { predicate, key: `1${itemData(cx.db, rawTy(args[0]).def).name}` };
      return { predicate, key: isAutoTrait(cx.db, def) ? `2${String(def).padStart(16)}` : "0" };
    });
  keyed.sort((a, b) => (a.key < b.key ? -1 : a.key > b.key ? 1 : 0));
  return intern(
    "dyn",
    keyed.map(({ predicate }) => predicate),
  );
}

/** Given `trait Text: Iterator<Item = char>`, `dyn Text<Item = char>` is `dyn Text`. */
function isSaidBySupertrait(db: Db, principal: Predicate, predicate: Predicate): boolean {
  const { kind, args } = rawTy(predicate);
  if (kind !== "equals") return false;
  const trait = rawTy(principal).def;
  const assoc = rawTy(args[0]).def;
  if (genericParent(db, assoc) === trait) return false;
  // The bounds are read as written, since lowering them could lead back to this very type.
  const fixesIt = (bound: Bound): boolean =>
    bound.kind === "trait" &&
    (bound.path.segments.at(-1)?.args?.bindings ?? []).some(
      ({ name, type }) => type && name === itemData(db, assoc).name,
    );
  return supertraits(db, trait).some((each) => writtenSuperBounds(db, each).some(fixesIt));
}

/** The associated type `segment` of a trait or of one of its supertraits. */
export function projectionThrough(cx: Lowering, implemented: Predicate, segment: Segment): TyId | undefined {
  const { db } = cx;
  const { def: trait, args } = rawTy(implemented);
  const own = memberNamed(db, trait, segment.name, "type");
  if (own !== undefined) return projectionTy(db, own, lowerArgs(cx, own, args, segment.args, "default"));

  const inTrait = nested({ db, scope: cx.scope, depth: cx.depth }, scopeOf(db, trait));
  if (!inTrait) return undefined;
  const self = genericsOf(db, trait).identity[0];
  const bound = boundDeclaring(inTrait, writtenSuperBounds(db, trait), segment.name);
  const parent = bound && lowerTraitPath(inTrait, bound.path, self, "default");
  if (parent === undefined) return undefined;
  return projectionThrough({ ...cx, depth: inTrait.depth }, substitute(parent, args), segment);
}

export type TraitBound = Bound & { readonly kind: "trait" };

/** The bound that has the associated type. Only this one may be lowered, since the others may mention that very type. */
export function boundDeclaring(cx: Lowering, bounds: readonly Bound[], name: string): TraitBound | undefined {
  return bounds.find((bound): bound is TraitBound => {
    const trait = bound.kind === "trait" && !bound.maybe ? resolveTrait(cx.db, cx.scope, bound.path) : undefined;
    return trait !== undefined && findAssociatedType(cx.db, trait, name) !== undefined;
  });
}

/** The bound on `T`, in the enclosing items, that `T::Name` goes through. */
export function boundOfParam(
  cx: Lowering,
  param: TyId,
  name: string,
): { bound: TraitBound; inOwner: Lowering } | undefined {
  const { db } = cx;
  let owner: DefId | undefined = cx.scope.owner ?? rawTy(param).def;
  for (; owner !== undefined; owner = genericParent(db, owner)) {
    const data = itemData(db, owner);
    if (!("generics" in data)) continue;
    const inOwner = nested({ db, scope: cx.scope, depth: cx.depth }, scopeOf(db, owner));
    if (!inOwner) return undefined;
    for (const { target, bounds } of data.generics.predicates) {
      if (target.kind !== "path" || !namesParam(inOwner, target.path, param)) continue;
      const bound = boundDeclaring(inOwner, bounds, name);
      if (bound) return { bound, inOwner };
    }
  }
  return undefined;
}

/** `T::Name`, by the bounds that the enclosing items put on `T`. */
export function projectionOfParam(cx: Lowering, param: TyId, segment: Segment): TyId | undefined {
  const { db } = cx;
  const { def: declarer, index } = rawTy(param);
  if (index === 0 && itemData(db, declarer).kind === "trait") {
    const found = projectionThrough(cx, traitRef(db, declarer, genericsOf(db, declarer).identity), segment);
    if (found !== undefined) return found;
  }
  const written = boundOfParam(cx, param, segment.name);
  const implemented = written && lowerTraitPath(written.inOwner, written.bound.path, param, "default");
  return implemented === undefined ? undefined : projectionThrough(cx, implemented, segment);
}

function namesParam({ db, scope }: Lowering, path: Path, param: TyId): boolean {
  if (path.selfType || path.segments.length !== 1) return false;
  const target = resolvePath(db, scope, path, "type")?.target;
  if (target?.kind === "generic") return genericParamTy(db, target.owner, target.index) === param;
  return target?.kind === "selfType" && declaredType(db, target.owner) === param;
}
