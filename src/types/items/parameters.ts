/** What declarations do with their generic parameters. */
import { sameElements } from "../../base/equality";
import type { Db } from "../../inputs/db";
import { type DefId, itemData, membersOf } from "../../names";
import { defineQuery } from "../../query";
import { UNKNOWN, UNKNOWN_CONST, hasUnknown, someType } from "../model/build";
import { type TyId, rawTy } from "../model/ty";
import { declaredType, fieldTypes, implTraitRef } from "../signatures/declarations";
import { type GenericParamInfo, genericsOf } from "../signatures/generics";
import { clausesOf } from "../signatures/predicates";

/** Knowing `I::Item` does not tell `I`. */
function addRevealedParams(ty: TyId, found: Set<TyId>): void {
  const { kind, args } = rawTy(ty);
  if (kind === "param") found.add(ty);
  else if (kind !== "projection") for (const arg of args) addRevealedParams(arg, found);
}

/** The parameters of an impl that neither its header nor an `Item = T` in its bounds determines. */
export function unconstrainedParams(db: Db, impl: DefId): GenericParamInfo[] {
  const { params, identity } = genericsOf(db, impl);
  const data = itemData(db, impl);
  if (params.length === 0 || data.kind !== "impl") return [];
  const header = data.trait ? (implTraitRef(db, impl) ?? UNKNOWN) : declaredType(db, impl);
  const clauses = clausesOf(db, impl);
  if ([header, ...clauses].some(hasUnknown)) return [];
  const known = new Set<TyId>();
  addRevealedParams(header, known);
  const isOpen = (part: TyId): boolean => rawTy(part).kind === "param" && !known.has(part);
  for (let before = -1; known.size > before;) {
    before = known.size;
    for (const { kind, args } of clauses.map(rawTy))
      if (kind === "equals" && !someType(args[0], isOpen)) addRevealedParams(args[1], known);
  }
  const mayHideConstant = [header, ...clauses].some((ty) => someType(ty, (part) => part === UNKNOWN_CONST));
  return params.filter(({ kind }, at) => !known.has(identity[at]) && !(kind === "const" && mayHideConstant));
}

/** The indices of the parameters whose values a type holds inline: that of `Option<T>`, but not that of `Box<T>`. */
const inlineParams = defineQuery("inlineParams", {
  compute: (db: Db, adt: DefId): readonly number[] => [
    ...new Set(inlineTypes(db, adt).flatMap(({ ty }) => (rawTy(ty).kind === "param" ? rawTy(ty).index : []))),
  ],
  equals: sameElements,
  onCycle: () => [],
});

function inlineParts(db: Db, ty: TyId): TyId[] {
  const { kind, def, args } = rawTy(ty);
  if (kind === "tuple" || kind === "array") return args.flatMap((arg) => inlineParts(db, arg));
  if (kind !== "adt") return kind === "param" ? [ty] : [];
  const held = args.length === 0 ? [] : inlineParams(db, def);
  return [ty, ...held.flatMap((at) => inlineParts(db, args[at] ?? UNKNOWN))];
}

interface InlineType {
  /** The struct, union or variant, and the index of its field. */
  readonly owner: DefId;
  readonly field: number;
  readonly ty: TyId;
}

/** The named types and parameters in a type's fields that are behind no pointer. */
export function inlineTypes(db: Db, adt: DefId): InlineType[] {
  const owners = itemData(db, adt).kind === "enum" ? membersOf(db, adt).ids : [adt];
  return owners.flatMap((owner) =>
    fieldTypes(db, owner).flatMap((type, field) => inlineParts(db, type).map((ty) => ({ owner, field, ty }))),
  );
}
