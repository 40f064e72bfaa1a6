/** Facts about types that several analyses need. */
import type { Db } from "../inputs/db";
import * as names from "../names";
import { type DefId, type Scope, crateOf, findAttr, itemData, langItem, membersOf } from "../names";
import { defineQuery } from "../query";
import {
  type ItemRef,
  STR,
  type TyId,
  adtOf,
  fieldTypes,
  fieldsOf,
  hasUnknown,
  holds,
  integerValue,
  isFieldVisible,
  langNameOf,
  memberNamed,
  normalize,
  signatureOf,
  substitute,
  traitRef,
  tyData,
} from "../types";

export function fieldTypesAt(db: Db, scope: Scope, owner: DefId, args: readonly TyId[]): TyId[] {
  return fieldTypes(db, owner).map((ty) => normalize(db, scope, substitute(ty, args)));
}

export function resultOfCall(db: Db, scope: Scope, { def, args }: ItemRef): TyId {
  return normalize(db, scope, substitute(signatureOf(db, def).returns, args));
}

export function isScalar(ty: TyId): boolean {
  const { kind } = tyData(ty);
  return (kind === "primitive" && ty !== STR) || kind === "pointer" || kind === "fnPointer" || kind === "never";
}

export function isBox(db: Db, ty: TyId): boolean {
  const adt = adtOf(ty);
  return adt !== undefined && langNameOf(db, adt) === "owned_box";
}

export function implementsLang(db: Db, scope: Scope, ty: TyId, lang: string): "yes" | "maybe" | "no" {
  const trait = langItem(db, crateOf(scope.module), lang);
  return trait === undefined || hasUnknown(ty) ? "maybe" : holds(db, scope, traitRef(db, trait, [ty]));
}

/** The `drop` method that this struct, enum or union implements itself. */
export const destructorOf = defineQuery("destructorOf", {
  compute(db: Db, adt: DefId): DefId | undefined {
    const trait = langItem(db, crateOf(adt), "drop");
    if (trait === undefined) return undefined;
    const module = names.moduleOf(db, adt);
    const inBlock = names.kindOf(db, module) === "block" ? names.blockImpls(db, module).find(trait, adt) : [];
    const impl = inBlock.at(0) ?? names.crateImpls(db, crateOf(adt)).find(trait, adt).at(0);
    return impl === undefined ? undefined : memberNamed(db, impl, "drop", "value");
  },
});

/** The words inside the item's `#[repr(..)]` attributes, such as "C" and "align(8)". */
export function reprOf(db: Db, def: DefId): string[] {
  const written = itemData(db, def).attrs.filter((attr) => attr.name === "repr");
  return written.flatMap(({ text = "" }) => text.replace(/\s/g, "").match(/\w+(\(\w+\))?/g) ?? []);
}

export function isPacked(db: Db, def: DefId): boolean {
  return reprOf(db, def).some((word) => word.startsWith("packed"));
}

export function isForeignNonExhaustive(db: Db, scope: Scope, def: DefId): boolean {
  return crateOf(def) !== crateOf(scope.module) && findAttr(itemData(db, def), "non_exhaustive") !== undefined;
}

const MAX_EMPTINESS_DEPTH = 6;

/** Whether code in `scope` can see that the type has no values. */
export function isEmptyType(db: Db, scope: Scope, ty: TyId, depth = 0): boolean {
  const { kind, args } = tyData(ty);
  if (kind === "never") return true;
  if (depth > MAX_EMPTINESS_DEPTH) return false;
  if (kind === "tuple") return args.some((element) => isEmptyType(db, scope, element, depth + 1));
  if (kind === "array") return (integerValue(args[1]) ?? 0n) > 0n && isEmptyType(db, scope, args[0], depth + 1);
  const def = adtOf(ty);
  if (def === undefined) return false;
  const adtKind = names.kindOf(db, def);
  if (adtKind !== "enum") return adtKind === "struct" && hasEmptyField(db, scope, def, args, depth);
  const { ids, incomplete } = membersOf(db, def);
  if (incomplete || isForeignNonExhaustive(db, scope, def)) return false;
  return ids.every((variant) => hasEmptyField(db, scope, variant, args, depth));
}

export function hasEmptyField(db: Db, scope: Scope, owner: DefId, args: readonly TyId[], depth = 0): boolean {
  return fieldsOf(db, owner).some(
    (_, index) =>
      isFieldVisible(db, scope, owner, index) &&
      isEmptyType(db, scope, normalize(db, scope, substitute(fieldTypes(db, owner)[index], args)), depth + 1),
  );
}
