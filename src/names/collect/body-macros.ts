/**
 * Finds the `#[macro_export]` macros inside bodies. They belong to the crate's root, so this runs while its scope is
 * being built, and can use item trees alone.
 */
import { sameElements } from "../../base/equality";
import { isKind } from "../../base/tags";
import type { Db } from "../../inputs/db";
import { defineQuery } from "../../query";
import { bodySourceOf } from "../body/source";
import type { DefId, SourceId } from "../model/ids";
import type { Entry } from "../model/item-tree";
import { findAttr } from "../model/items";
import { addressOf, internDef } from "../registry";
import { entryOf, itemTreeOf, textOfItem } from "../sources";

function exportedAmong(db: Db, source: SourceId, parent: DefId, entries: readonly Entry[]): DefId[] {
  return entries.flatMap((entry) => {
    if (entry.kind !== "def") return [];
    const { key, data, children, hostsItems } = entry;
    const def = (): DefId => internDef(db, source, key, parent, data);
    if (data.kind === "macro") return findAttr(data, "macro_export") ? def() : [];
    if (isKind(data, "block", "module")) return exportedAmong(db, source, def(), children);
    return hostsItems ? macrosExportedFrom(db, def()) : [];
  });
}

export const macrosExportedFrom = defineQuery("macrosExportedFrom", {
  compute(db: Db, host: DefId): readonly DefId[] {
    const { kind, source, key, module } = addressOf(db, host);
    if (kind === "enum" || !textOfItem(db, host).includes("macro_export")) return [];
    const entry = kind === "trait" ? entryOf(db, source, key) : undefined;
    if (entry?.kind === "def") return exportedAmong(db, source, host, entry.children);
    const body = bodySourceOf(db, host);
    const { roots, blocks } = itemTreeOf(db, body);
    return kind === "impl" ? exportedAmong(db, body, host, roots) : exportedAmong(db, body, module, blocks);
  },
  equals: sameElements,
});
