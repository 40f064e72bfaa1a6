/** Patterns, with default binding modes. */
import { assertNever } from "../../base/assert";
import { bindsByRef, itemData } from "../../names";
import type { Body, ExprId, Pat, PatId } from "../../names/model/body";
import { fieldsOf, typeOfField } from "../lookup/fields";
import { UNKNOWN, UNKNOWN_CONST, arrayTy, constTy, hasUnknown, integerValue, refTy, tupleTy } from "../model/build";
import type { BindingMode, ItemRef } from "../model/inference-result";
import { type TyId, rawTy } from "../model/ty";
import { isOpenVariable } from "../solver/unifier";
import type { Context } from "./context";
import { inferExpr } from "./expressions";
import { ownerType, resolveRecord, resolveValue } from "./paths";
import { matchFields } from "./records";

type PatOf<Kind extends Pat["kind"]> = Pat & { readonly kind: Kind };

export function subpatterns(pat: Pat): readonly PatId[] {
  switch (pat.kind) {
    case "binding":
      return pat.inner === undefined ? [] : [pat.inner];
    case "reference":
      return [pat.inner];
    case "tuple":
    case "tupleStruct":
      return pat.elements;
    case "record":
      return pat.fields.map((field) => field.pat);
    case "slice":
      return [...pat.prefix, ...(pat.middle === undefined ? [] : [pat.middle]), ...pat.suffix];
    case "or":
      return pat.alternatives;
    default:
      return [];
  }
}

export function hasExplicitRefBinding(body: Body, id: PatId): boolean {
  const pat = body.pats[id];
  if (pat.kind === "binding" && bindsByRef(body.bindings[pat.binding].mode)) return true;
  return subpatterns(pat).some((inner) => hasExplicitRefBinding(body, inner));
}

export function inferPattern(ctx: Context, id: PatId, matched: TyId, mode: BindingMode = "move"): void {
  const pat = ctx.body.pats[id];
  ctx.patTypes[id] = matched;
  ctx.metUnknown ||= pat.kind === "missing" || hasUnknown(matched);
  switch (pat.kind) {
    case "missing":
    case "wildcard":
      return;
    case "binding":
      return inferBinding(ctx, id, pat, matched, mode);
    case "or":
      for (const alternative of pat.alternatives) inferPattern(ctx, alternative, matched, mode);
      return;
    case "reference": {
      const pointee = ctx.table.fresh();
      const fits = ctx.demand({ pat: id }, ctx.known(matched), refTy(pointee, pat.mutable));
      return inferPattern(ctx, pat.inner, fits ? pointee : UNKNOWN);
    }
    case "literal":
      return matchConstant(ctx, id, matched, inferBound(ctx, pat.expr, matched));
    case "range":
      for (const end of [pat.start, pat.end]) {
        if (end !== undefined) matchConstant(ctx, id, matched, inferBound(ctx, end, matched));
      }
      return;
    case "path": {
      const item = resolveValue(ctx, { pat: id }, pat.path);
      const isValue = item && itemData(ctx.db, item.def).kind !== "fn";
      return matchConstant(ctx, id, matched, isValue ? ownerType(ctx, item) : UNKNOWN);
    }
    case "tuple":
      return inferTuple(ctx, id, pat, ...peel(ctx, id, matched, mode));
    case "tupleStruct":
      return inferTupleStruct(ctx, id, pat, ...peel(ctx, id, matched, mode));
    case "record":
      return inferRecordPattern(ctx, id, pat, ...peel(ctx, id, matched, mode));
    case "slice":
      return inferSlice(ctx, pat, ...peel(ctx, id, matched, mode));
    default:
      return assertNever(pat);
  }
}

/** Looks through references, all but the last `keep`, each of which makes the bindings inside borrow. */
function peel(ctx: Context, id: PatId, matched: TyId, outer: BindingMode, keep = 0): [TyId, BindingMode] {
  const references: TyId[] = [];
  let ty = ctx.known(matched);
  for (; rawTy(ty).kind === "ref"; ty = ctx.table.shallow(rawTy(ty).args[0])) references.push(ty);
  if (keep > 0 && references.length > 0) ty = references.splice(-keep)[0];
  ctx.patTypes[id] = ty;
  if (references.length === 0) return [ty, outer];
  ctx.peeledReferences.set(id, references);
  return [ty, outer !== "ref" && references.every((reference) => rawTy(reference).mutable) ? "refMut" : "ref"];
}

function inferBound(ctx: Context, expr: ExprId, matched: TyId): TyId {
  const { diverges } = ctx;
  const ty = inferExpr(ctx, expr);
  ctx.expectedTypes[expr] = matched;
  ctx.diverges = diverges;
  return ty;
}

function matchConstant(ctx: Context, id: PatId, matched: TyId, constant: TyId): void {
  const { table } = ctx;
  let depth = 0;
  let referent = table.shallow(constant);
  for (; rawTy(referent).kind === "ref"; depth++) referent = table.shallow(rawTy(referent).args[0]);
  const [ty] = peel(ctx, id, matched, "move", depth);
  // A byte string is an array, yet also matches a slice.
  const matchedReferent = rawTy(ty).kind === "ref" ? rawTy(table.shallow(rawTy(ty).args[0])) : undefined;
  if (depth === 1 && rawTy(referent).kind === "array" && matchedReferent?.kind === "slice") {
    table.unify(matchedReferent.args[0], rawTy(referent).args[0]);
  } else if (constant !== UNKNOWN) ctx.demand({ pat: id }, ty, constant);
}

function inferBinding(ctx: Context, id: PatId, pat: PatOf<"binding">, matched: TyId, inherited: BindingMode): void {
  const { mode: written, patterns } = ctx.body.bindings[pat.binding];
  const mode = written === "value" ? inherited : written === "mut" ? "move" : written;
  const ty = mode === "move" ? matched : refTy(matched, mode === "refMut");
  const isRepeated = patterns.length > 1 && patterns.some((other) => ctx.bindingModes.has(other));
  ctx.bindingModes.set(id, mode);
  ctx.bindingPatterns.push(id);
  if (isRepeated) ctx.demand({ pat: id }, ctx.bindingTypes[pat.binding], ty);
  else ctx.bindingTypes[pat.binding] = ty;
  if (pat.inner !== undefined) inferPattern(ctx, pat.inner, matched, inherited);
}

function inferElements(
  ctx: Context,
  { elements, rest }: PatOf<"tuple" | "tupleStruct">,
  types: readonly TyId[],
  mode: BindingMode,
): void {
  elements.forEach((element, at) => {
    const position = rest !== undefined && at >= rest ? types.length - elements.length + at : at;
    inferPattern(ctx, element, types[position] ?? UNKNOWN, mode);
  });
}

function inferTuple(ctx: Context, id: PatId, pat: PatOf<"tuple">, ty: TyId, mode: BindingMode): void {
  const { kind, args } = rawTy(ty);
  const count = pat.elements.length;
  if (kind === "tuple" && (pat.rest === undefined ? args.length === count : args.length >= count)) {
    return inferElements(ctx, pat, args, mode);
  }
  const parts = pat.elements.map(() => ctx.table.fresh());
  const isOpenEnded = pat.rest !== undefined && isOpenVariable(ty);
  if (isOpenEnded || !ctx.demand({ pat: id }, ty, tupleTy(parts))) return inferElements(ctx, pat, [], mode);
  inferElements(ctx, pat, parts, mode);
}

function inferTupleStruct(ctx: Context, id: PatId, pat: PatOf<"tupleStruct">, ty: TyId, mode: BindingMode): void {
  const item = resolveValue(ctx, { pat: id }, pat.path);
  const data = item && itemData(ctx.db, item.def);
  if (!item || !data || !("shape" in data) || data.shape !== "tuple") return inferElements(ctx, pat, [], mode);
  ctx.demand({ pat: id }, ty, ownerType(ctx, item));
  const [expected, actual] = [data.fields.length, pat.elements.length];
  if (pat.rest === undefined ? actual !== expected : actual > expected) {
    ctx.errors.push({ kind: "argumentCount", at: { pat: id }, expected, actual });
  }
  const types = fieldsOf(ctx.db, item.def).map((_, index) => fieldType(ctx, ty, item, index));
  inferElements(ctx, pat, types, mode);
}

/** An unknown value might be a reference, which would make every binding inside one too. */
function fieldType(ctx: Context, matched: TyId, item: ItemRef, index: number): TyId {
  return matched === UNKNOWN || index < 0 ? UNKNOWN : typeOfField(ctx.table, { owner: item.def, index }, item.args);
}

function inferRecordPattern(ctx: Context, id: PatId, pat: PatOf<"record">, ty: TyId, mode: BindingMode): void {
  const item = resolveRecord(ctx, { pat: id }, pat.path);
  if (item) ctx.demand({ pat: id }, ty, ownerType(ctx, item));
  const indexes = item && matchFields(ctx, { pat: id }, item.def, pat.fields, pat.rest);
  pat.fields.forEach((field, at) => {
    inferPattern(ctx, field.pat, item && indexes ? fieldType(ctx, ty, item, indexes[at]) : UNKNOWN, mode);
  });
}

function inferSlice(ctx: Context, { prefix, middle, suffix }: PatOf<"slice">, matched: TyId, mode: BindingMode): void {
  const { table } = ctx;
  const count = prefix.length + suffix.length;
  if (isOpenVariable(matched) && middle === undefined) table.unify(matched, arrayTy(table.fresh(), constTy(count)));
  const ty = table.shallow(matched);
  const { kind, args } = rawTy(ty);
  const element = kind === "array" || kind === "slice" ? args[0] : UNKNOWN;
  if (kind === "array" && middle === undefined) table.unify(args[1], constTy(count));
  for (const pat of [...prefix, ...suffix]) inferPattern(ctx, pat, element, mode);
  if (middle === undefined) return;
  if (kind !== "array") return inferPattern(ctx, middle, kind === "slice" ? ty : UNKNOWN, mode);
  const length = integerValue(table.shallow(args[1]));
  inferPattern(
    ctx,
    middle,
    arrayTy(element, length === undefined ? UNKNOWN_CONST : constTy(length - BigInt(count))),
    mode,
  );
}
