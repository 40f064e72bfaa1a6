/** Lowers bounds, trait objects and the shorthand `T::Name`, with regions. */
import type { Db } from "../../inputs/db";
import { itemData } from "../../names";
import type { DefId } from "../../names/model/ids";
import type { Bound, Path, Segment } from "../../names/model/type-ref";
import { DYN_SELF, equalsPredicate, projectionTy, traitRef } from "../model/build";
import { rawTy } from "../model/ty";
import { type Omitted, nested } from "../signatures/lower";
import * as erasedBounds from "../signatures/lower-bounds";
import { memberNamed, resolveTrait, supertraits, writtenSuperBounds } from "../signatures/traits";
import { identityOf, loweringIn } from "./declarations";
import { type RegionLowering, addToBinder, lowerArguments, lowerInputs } from "./lower";
import { lowerLifetime, lowerType, underBinder } from "./lower";
import { ANY, type Arguments, NONE, type Region, type RegionTy, STATIC, UNKNOWN_TY, UNSURE } from "./model";
import { erased, outlives, regionTy, substituted, tupleOf } from "./model";

const DYN_SELF_TY = regionTy(DYN_SELF);

export function traitRefWith(db: Db, trait: DefId, { regions, args }: Arguments): RegionTy {
  return regionTy(traitRef(db, trait, erased(args)), regions, args);
}

export function projectionWith(db: Db, assoc: DefId, { regions, args }: Arguments): RegionTy {
  return regionTy(projectionTy(db, assoc, erased(args)), regions, args);
}

export function equalsWith(projection: RegionTy, value: RegionTy): RegionTy {
  return regionTy(equalsPredicate(projection.ty, value.ty), NONE, [projection, value]);
}

export function lowerTraitPath(cx: RegionLowering, path: Path, self: RegionTy, omitted: Omitted): RegionTy | undefined {
  const trait = resolveTrait(cx.db, cx.scope, path);
  if (trait === undefined) return undefined;
  const written = path.segments.at(-1)?.args;
  // The elided lifetimes of `Fn(&u8)` are bound by the clause, which a lone path has not got.
  const inner = written?.parenthesized ? { ...cx, elided: () => UNSURE } : cx;
  return traitRefWith(cx.db, trait, lowerArguments(inner, trait, { regions: NONE, args: [self] }, written, omitted));
}

/** Appends what `self: bound` says, and adds the regions that it binds to `binder`. */
function lowerBound(outer: RegionLowering, bound: Bound, self: RegionTy, binder: Region[], out: RegionTy[]): void {
  if (bound.kind === "lifetime") out.push(outlives(self, lowerLifetime(outer, bound.name)));
  if (bound.kind === "lifetime" || bound.maybe) return;
  const before = binder.length;
  let cx = underBinder(outer, bound.binder, binder);
  const written = bound.path.segments.at(-1)?.args;
  const sugar = written?.parenthesized ? written.args[0] : undefined;
  let implemented: RegionTy | undefined;
  if (sugar?.kind === "tuple") {
    const trait = resolveTrait(cx.db, cx.scope, bound.path);
    const inSugar = { ...cx, objectBound: cx.isInBody ? ANY : STATIC };
    const { inputs, inResult } = lowerInputs(inSugar, sugar.elements, () => addToBinder(binder));
    if (trait !== undefined) implemented = traitRefWith(cx.db, trait, { regions: NONE, args: [self, tupleOf(inputs)] });
    cx = inResult;
  } else {
    implemented = lowerTraitPath(cx, bound.path, self, "default");
  }
  out.push(implemented ?? UNKNOWN_TY);
  for (const binding of written?.bindings ?? NONE) {
    const projection = implemented && projectionThrough(cx, implemented, binding);
    if (!projection) continue;
    const inValue = { ...cx, objectBound: projection.regions.length > 0 ? UNSURE : cx.isInBody ? ANY : STATIC };
    if (binding.type) out.push(equalsWith(projection, lowerType(inValue, binding.type)));
    for (const inner of binding.bounds ?? NONE) lowerBound(cx, inner, projection, binder, out);
  }
  for (const region of binder.slice(before)) outer.seen?.delete(region);
}

/** One clause for each bound. `around` holds the regions of a `for<'a>` before the subject. */
export function lowerBounds(
  cx: RegionLowering,
  bounds: readonly Bound[],
  self: RegionTy,
  around: readonly Region[] = NONE,
): RegionTy[] {
  return bounds.flatMap((bound) => {
    const [binder, predicates]: [Region[], RegionTy[]] = [[...around], []];
    lowerBound(cx, bound, self, binder, predicates);
    return predicates.length > 0 ? tupleOf(predicates, binder) : [];
  });
}

export function lowerDyn(cx: RegionLowering, bounds: readonly Bound[]): RegionTy {
  const ty = erasedBounds.lowerDyn(cx, bounds);
  if (rawTy(ty).kind !== "dyn") return UNKNOWN_TY;
  const [binder, all]: [Region[], RegionTy[]] = [[], []];
  for (const bound of bounds) if (bound.kind === "trait") lowerBound(cx, bound, DYN_SELF_TY, binder, all);
  const predicates = rawTy(ty).args.flatMap((wanted) => all.find((predicate) => predicate.ty === wanted) ?? []);
  if (predicates.length < rawTy(ty).args.length) return UNKNOWN_TY;
  const written = bounds.find((bound) => bound.kind === "lifetime");
  const region = written ? lowerLifetime(cx, written.name) : (boundByTraits(cx.db, predicates) ?? cx.objectBound);
  return regionTy(ty, [binder.includes(region) ? UNSURE : region], predicates, binder);
}

/** Given `trait Any: 'static`, `&dyn Any` points to a `dyn Any + 'static`. */
function boundByTraits(db: Db, predicates: readonly RegionTy[]): Region | undefined {
  let found: Region | undefined;
  for (const { ty, regions } of predicates) {
    const { kind, def } = rawTy(ty);
    for (const trait of kind === "traitRef" ? supertraits(db, def) : NONE) {
      for (const bound of writtenSuperBounds(db, trait)) {
        if (bound.kind !== "lifetime") continue;
        const declared = lowerLifetime(loweringIn(db, trait), bound.name);
        if (declared === STATIC) return STATIC;
        found = trait === def && found === undefined ? (regions[declared - 1] ?? UNSURE) : UNSURE;
      }
    }
  }
  return found;
}

/** A bound of `owner` on `self`, in terms of the owner's parameters. */
function lowerBoundOf(cx: RegionLowering, owner: DefId, path: Path, self: RegionTy): RegionTy | undefined {
  const inner = nested(cx);
  return inner && lowerTraitPath({ ...loweringIn(cx.db, owner), depth: inner.depth }, path, self, "default");
}

/** The associated type `segment` of a trait or of one of its supertraits. */
export function projectionThrough(cx: RegionLowering, implemented: RegionTy, segment: Segment): RegionTy | undefined {
  const { db } = cx;
  const trait = rawTy(implemented.ty).def;
  const own = memberNamed(db, trait, segment.name, "type");
  if (own !== undefined) return projectionWith(db, own, lowerArguments(cx, own, implemented, segment.args, "default"));
  const inner = nested(cx);
  const bound = erasedBounds.boundDeclaring(loweringIn(db, trait), writtenSuperBounds(db, trait), segment.name);
  const parent = bound && lowerBoundOf(cx, trait, bound.path, identityOf(db, trait).args[0]);
  return inner && parent && projectionThrough({ ...cx, ...inner }, substituted(parent, implemented), segment);
}

export function projectionOfParam(cx: RegionLowering, param: RegionTy, segment: Segment): RegionTy | undefined {
  const { db } = cx;
  const { def: declarer, index } = rawTy(param.ty);
  if (index === 0 && itemData(db, declarer).kind === "trait") {
    const found = projectionThrough(cx, traitRefWith(db, declarer, identityOf(db, declarer)), segment);
    if (found) return found;
  }
  const written = erasedBounds.boundOfParam(cx, param.ty, segment.name);
  const implemented = written && lowerBoundOf(cx, written.inOwner.scope.owner ?? declarer, written.bound.path, param);
  return implemented && projectionThrough(cx, implemented, segment);
}
