/** The fields of a struct, union or tuple type. */
import type { Db } from "../../inputs/db";
import { fieldVisibility, isVisibleFrom, itemData } from "../../names";
import type { DefId } from "../../names/model/ids";
import type { Field } from "../../names/model/items";
import type { FieldRef } from "../model/inference-result";
import { type TyId, rawTy } from "../model/ty";
import { fieldTypes } from "../signatures/declarations";
import type { Table } from "../solver/table";

export function declaredFields(db: Db, owner: DefId): readonly Field[] {
  const data = itemData(db, owner);
  return "fields" in data ? data.fields : [];
}

export function fieldNames(db: Db, ty: TyId): readonly string[] {
  const { kind, def, args } = rawTy(ty);
  if (kind === "tuple") return args.map((_, index) => String(index));
  return kind === "adt" ? declaredFields(db, def).map((field) => field.name) : [];
}

export function fieldAt(ty: TyId, index: number): FieldRef {
  const { kind, def } = rawTy(ty);
  return { owner: kind === "adt" ? def : undefined, index };
}

/** `args` are those of the type that has the field. */
export function typeOfField(table: Table, { owner, index }: FieldRef, args: readonly TyId[]): TyId {
  return owner === undefined ? args[index] : table.instantiateDeclared(fieldTypes(table.db, owner)[index], args);
}

export function isFieldVisible(db: Db, { owner, index }: FieldRef, module: DefId): boolean {
  return owner === undefined || isVisibleFrom(db, fieldVisibility(db, owner, index), module);
}
