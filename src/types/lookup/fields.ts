/** The fields of a struct, union or tuple type. */
import { positionOf } from "../../base/positions";
import type { Db } from "../../inputs/db";
import { fieldVisibility, isVisibleFrom, itemData } from "../../names";
import type { DefId } from "../../names/model/ids";
import type { Field } from "../../names/model/items";
import type { Scope } from "../../names/model/scopes";
import type { FieldRef } from "../model/inference-result";
import { type TyId, rawTy } from "../model/ty";
import { fieldTypes } from "../signatures/declarations";
import type { InferenceTable } from "../solver/table";

export function fieldsOf(db: Db, owner: DefId): readonly Field[] {
  const data = itemData(db, owner);
  return "fields" in data ? data.fields : [];
}

export function fieldNames(db: Db, ty: TyId): readonly string[] {
  const { kind, def, args } = rawTy(ty);
  if (kind === "tuple") return args.map((_, index) => String(index));
  return kind === "adt" ? fieldsOf(db, def).map((field) => field.name) : [];
}

/** -1 if the type has no such field. */
export function fieldIndex(db: Db, ty: TyId, name: string): number {
  const { kind, def } = rawTy(ty);
  return kind === "adt" ? positionOf(fieldsOf(db, def), name) : fieldNames(db, ty).indexOf(name);
}

export function fieldAt(ty: TyId, index: number): FieldRef {
  const { kind, def } = rawTy(ty);
  return { owner: kind === "adt" ? def : undefined, index };
}

/** `args` are those of the type that has the field. */
export function typeOfField(table: InferenceTable, { owner, index }: FieldRef, args: readonly TyId[]): TyId {
  return owner === undefined ? args[index] : table.instantiateDeclared(fieldTypes(table.db, owner)[index], args);
}

/** A tuple's fields have no owner. */
export function isFieldVisible(db: Db, { module }: Scope, owner: DefId | undefined, index: number): boolean {
  return owner === undefined || isVisibleFrom(db, fieldVisibility(db, owner, index), module);
}
