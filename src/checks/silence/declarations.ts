/** Decides whether we read a declaration as the compiler does, before a check holds something against it. */
import type { Db } from "../../inputs/db";
import * as names from "../../names";
import { type DefId, type Path, type Scope, crateOf } from "../../names";
import { pathsIn } from "../written";
import { isCertainlyAbsent, isUnderFailedAttribute } from "./certainty";

/** Whether no macro wrote the source, so that the crate's edition and plain scoping hold in it. */
export function isWrittenByUser(db: Db, id: names.SourceId): boolean {
  const { kind, parent } = names.sourceOf(db, id);
  return kind === "file" || (kind === "body" && parent !== undefined && isWrittenByUser(db, parent));
}

/** After a `use anyhow::Result;` that does not resolve, `Result` leads to the prelude's, which is not what is meant. */
export function isSurelyResolved(db: Db, scope: Scope, { segments, selfType, global }: Path): boolean {
  const [first] = segments;
  if (selfType || global || !first || names.lookupGeneric(db, scope, first.name)) return true;
  if (first.name === "Self" || names.keywordModule(db, scope.module, first.name) !== undefined) return true;
  for (const module of names.lexicalModules(db, scope.module)) {
    const entry = names.entryIn(names.finishedWorld(db), module, first.name);
    const binding = entry?.type ?? (segments.length === 1 ? entry?.value : undefined);
    if (binding && binding.how !== "glob") return true;
    if (!isCertainlyAbsent(db, scope.module, module, first.name)) return false;
  }
  return true;
}

/** Whether the item is whole, and no attribute macro that did not run could have changed it. */
export function isSeenAsCompiled(db: Db, def: DefId): boolean {
  if (names.isPrimitive(def)) return true;
  const { incomplete, readOnly, origin } = db.crate(crateOf(def));
  if (incomplete !== undefined) return false;
  // A library keeps no record of its attributes, only that something in the module failed.
  if (readOnly) return origin === "std" || names.isScopeComplete(db, names.moduleOf(db, def));
  return !isUnderFailedAttribute(db, def);
}

/** Whether the items are seen as compiled, and the names in their signatures and headers surely mean what we think. */
export function areSignaturesCertain(db: Db, ...items: readonly DefId[]): boolean {
  return items
    .flatMap((item) => names.genericOwners(db, item))
    .every((def) => {
      if (!isSeenAsCompiled(db, def)) return false;
      if (db.crate(crateOf(def)).readOnly) return true;
      return pathsIn(names.itemData(db, def)).every((path) => isSurelyResolved(db, names.scopeOf(db, def), path));
    });
}
