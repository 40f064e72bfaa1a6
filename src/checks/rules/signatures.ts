/** Checks what an item declares: the types in its signature, then the rules for its kind. */
import type { Db } from "../../inputs/db";
import { type DefId, type ItemData, itemData, kindOf, parentOf, scopeOf } from "../../names";
import { type Report, siteOf } from "../report";
import { checkCoherence } from "./items/coherence";
import { checkCopy } from "./items/copy-and-drop";
import { checkDerives } from "./items/derives";
import { checkDuplicates } from "./items/duplicates";
import { checkFunction } from "./items/functions";
import { checkGenericList } from "./items/generic-lists";
import { checkImplMember } from "./items/impl-members";
import { checkLayout } from "./items/layouts";
import { checkAssociatedType } from "./items/leaks";
import { checkParameters } from "./items/parameters";
import { checkTraitImpl } from "./items/trait-impls";
import { checkLifetimes } from "./lifetimes";
import { checkDeclaredOutlives } from "./lifetimes/outlives";
import { PathChecker } from "./paths";

function checkWrittenTypes(db: Db, def: DefId, data: ItemData, reports: Report[]): void {
  const paths = new PathChecker(db, scopeOf(db, def), siteOf(db, def), reports);
  paths.allowsImplTrait = data.kind === "fn";
  if ("generics" in data) paths.generics(data.generics);
  if ("bounds" in data) paths.bounds(data.bounds);
  if ("fields" in data) for (const field of data.fields) paths.type(field.type);
  if (data.kind === "variant") paths.constant(data.discriminant);
  if (data.kind === "impl") {
    paths.type(data.selfType);
    if (data.trait) paths.path(data.trait, "trait", "impl");
  }
  // In an alias it is unstable, which is another error.
  paths.allowsImplTrait ||= data.kind === "typeAlias";
  if ("type" in data) paths.type(data.type);
  if (data.kind === "fn") {
    for (const param of data.params) paths.type(param.type);
    paths.type(data.returns);
  }
}

export function checkSignature(db: Db, def: DefId, reports: Report[]): void {
  const data = itemData(db, def);
  const before = reports.length;
  checkWrittenTypes(db, def, data, reports);
  checkLifetimes(db, def, data, reports);
  checkDuplicates(db, def, data, reports);
  checkGenericList(db, def, data, reports);
  if (data.kind === "fn") checkFunction(db, def, data, reports);
  const isSound = reports.length === before;
  checkDerives(db, def, data, reports);
  if (data.kind === "impl") checkTraitImpl(db, def, data, reports);
  // What follows would only find the consequences of a fault in the signature.
  if (!isSound) return;
  checkParameters(db, def, data, reports);
  if (data.kind === "impl") checkCoherence(db, def, data, reports);
  checkCopy(db, def, data, reports);
  checkLayout(db, def, data, reports);
  checkDeclaredOutlives(db, def, data, reports);
  const parent = parentOf(db, def);
  if (parent === undefined || kindOf(db, parent) !== "impl") return;
  checkImplMember(db, def, parent, reports);
  if (data.kind === "typeAlias") checkAssociatedType(db, def, parent, reports);
}
