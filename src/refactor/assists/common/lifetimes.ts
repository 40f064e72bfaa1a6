/** The lifetimes that a type takes when it is written. Inference keeps none of them. */
import { isOneOf } from "../../../base/tags";
import type { Db } from "../../../inputs/db";
import { itemData, kindOf, membersOf } from "../../../names";
import { type TyId, adtOf, fieldTypes, langNameOf, substitute, tyData } from "../../../types";
import { pointsMutably } from "./type-shapes";

/** The lifetime parameters of a struct, enum or union; 0 for any other type. */
export function lifetimeCount(db: Db, type: TyId): number {
  const def = adtOf(type);
  const data = def === undefined ? undefined : itemData(db, def);
  return data && "generics" in data ? data.generics.params.filter((param) => param.kind === "lifetime").length : 0;
}

/** How many lifetimes it takes in all, other than those that a function type binds itself. */
export function lifetimePositions(db: Db, type: TyId): number {
  const { kind, args } = tyData(type);
  if (isOneOf(kind, "fnDef", "fnPointer", "closure", "dyn", "opaque")) return 0;
  const own = kind === "ref" ? 1 : lifetimeCount(db, type);
  return args.reduce<number>((sum, arg) => sum + lifetimePositions(db, arg), own);
}

export function hasLifetimes(db: Db, type: TyId): boolean {
  return lifetimePositions(db, type) > 0;
}

/** What a reference points to; any other type as it is. */
export function pointeeOf(type: TyId): TyId {
  return tyData(type).kind === "ref" ? tyData(type).args[0] : type;
}

/** A type can mention ever larger instances of itself. */
const MAX_TYPES = 200;

/** Whether one of its lifetimes lies behind a `&mut` or in a cell, where it can be neither shortened nor lengthened. */
export function isInvariant(db: Db, type: TyId, seen = new Set<TyId>()): boolean {
  if (seen.has(type) || seen.size > MAX_TYPES || !hasLifetimes(db, type)) return false;
  seen.add(type);
  const { args } = tyData(type);
  const def = adtOf(type);
  const isWritable = def === undefined ? pointsMutably(type) : langNameOf(db, def) === "unsafe_cell";
  if (isWritable) return hasLifetimes(db, args[0]);
  const records = def === undefined ? [] : kindOf(db, def) === "enum" ? membersOf(db, def).ids : [def];
  const fields = records.flatMap((record) => fieldTypes(db, record)).map((field) => substitute(field, args));
  return [...args, ...fields].some((part) => isInvariant(db, part, seen));
}
