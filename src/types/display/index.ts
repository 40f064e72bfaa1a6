/** Types as text. */
import { isKind } from "../../base/tags";
import type { Db } from "../../inputs/db";
import { findPath, parentOf, pathOf, stdItem } from "../../names";
import { type DefId, crateOf } from "../../names/model/ids";
import type { Scope } from "../../names/model/scopes";
import { UNKNOWN, mapChildren, stripReferences } from "../model/build";
import { type Predicate, type TyId, Has, has, rawTy } from "../model/ty";
import { associatedTypeOf, normalize } from "../questions";
import { predicatesOf } from "../signatures/predicates";
import { memberNamed } from "../signatures/traits";
import { writeTraitRef } from "./bounds";
import { Printer, type TypePart } from "./printer";
import type { WrittenType } from "./written-lifetimes";

export type { TypePart, WrittenType };

export interface DisplayOptions {
  readonly maxLength?: number;
  /** Shows core's iterator adapters as `impl Iterator<Item = ..>`. Needs `scope`. */
  readonly hint?: boolean;
  readonly scope?: Scope;
  /** Shows the lifetimes that a type takes: as in `written`, or else as `'_`. */
  readonly lifetimes?: boolean;
  readonly written?: WrittenType;
}

export function displayTypeParts(
  db: Db,
  ty: TyId,
  { maxLength, hint, scope, lifetimes, written }: DisplayOptions = {},
): readonly TypePart[] {
  const printer = new Printer(db, {
    maxLength,
    lifetimes,
    normalize: scope && ((part) => normalize(db, scope, part)),
    whereClauses: () => (scope?.owner === undefined ? [] : predicatesOf(db, scope.owner)),
  });
  if (hint && scope) writeHint(printer, scope, ty);
  else printer.type(ty, written);
  return printer.parts;
}

export function displayType(db: Db, ty: TyId, options?: DisplayOptions): string {
  return joined(displayTypeParts(db, ty, options));
}

/** `Add<u8>`, for the bound `i32: Add<u8>`. */
export function displayTrait(db: Db, implemented: Predicate, maxLength?: number): string {
  const printer = new Printer(db, { maxLength });
  writeTraitRef(printer, implemented, []);
  return joined(printer.parts);
}

/** Undefined for a type that cannot be written in `module`. */
export function typeAsSource(db: Db, ty: TyId, module: DefId): string | undefined {
  const printer = new Printer(db, { sourceModule: module });
  printer.type(ty);
  return printer.isUnnameable ? undefined : joined(printer.parts);
}

/** Like `typeAsSource`, with `_` for each part that is open or cannot be written. */
export function typeWithHoles(db: Db, ty: TyId, module: DefId): string {
  const holed = (part: TyId): TyId => {
    const isHidden = has(part, Has.opaque) || rawTy(part).kind === "fnDef";
    if (!isHidden && typeAsSource(db, part, module) !== undefined) return part;
    const hasShape = isKind(rawTy(part), "ref", "pointer", "tuple", "slice", "array");
    const isNamed = rawTy(part).kind === "adt" && findPath(db, rawTy(part).def, module) !== undefined;
    return hasShape || isNamed ? mapChildren(part, holed) : UNKNOWN;
  };
  const printer = new Printer(db, { sourceModule: module });
  printer.type(holed(ty));
  return joined(printer.parts).replaceAll("{unknown}", "_");
}

/** `Add<u8, Output = T>`, for `T: Add<u8>` and what its associated types are. Undefined if `module` cannot write it. */
export function boundAsSource(
  db: Db,
  implemented: Predicate,
  equalities: readonly Predicate[],
  module: DefId,
): string | undefined {
  const printer = new Printer(db, { sourceModule: module });
  writeTraitRef(printer, implemented, equalities);
  return printer.isUnnameable ? undefined : joined(printer.parts);
}

function joined(parts: readonly TypePart[]): string {
  return parts.map((part) => part.text).join("");
}

function writeHint(printer: Printer, scope: Scope, ty: TyId): void {
  const { db } = printer;
  const { kind, def } = rawTy(stripReferences(ty));
  const isAdapter =
    kind === "adt" && db.crate(crateOf(def)).origin === "std" && pathOf(db, def).slice(0, 2).join() === "core,iter";
  const iterator = isAdapter ? stdItem(db, crateOf(def), ["core", "iter", "Iterator"]) : undefined;
  const itemType = iterator === undefined ? undefined : memberNamed(db, iterator, "Item", "type");
  const item = itemType === undefined ? undefined : associatedTypeOf(db, scope, ty, itemType);
  if (itemType === undefined || item === undefined) return printer.type(ty);
  printer.write("impl ");
  printer.write("Iterator", parentOf(db, itemType));
  printer.write("<");
  printer.write("Item", itemType);
  printer.write(" = ");
  writeHint(printer, scope, item);
  printer.write(">");
}
