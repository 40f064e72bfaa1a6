/** The public names of a crate, for importing and for finding the path to an item. */
import { addTo } from "../../base/collections";
import { sameData } from "../../base/equality";
import type { CrateId } from "../../inputs/crate-graph";
import type { Db } from "../../inputs/db";
import { defineQuery } from "../../query";
import { itemData } from "../items";
import { type DefId, PUBLIC, crateOf, indexOf, rootModule } from "../model/ids";
import { findAttr, isDocHidden } from "../model/items";
import { NAMESPACES, type Namespace } from "../model/scopes";
import { kindOf } from "../registry";
import { exportedNames } from "../resolve/foreign";
import { declaredScope } from "../scopes";

export interface Export {
  readonly name: string;
  readonly def: DefId;
  readonly namespace: Namespace;
  /** The modules between the crate's root and the name. */
  readonly modules: readonly string[];
  /** One of those modules is hidden from the docs, deprecated or unstable, so other paths are better. */
  readonly obscure: boolean;
}

function isObscure(db: Db, module: DefId): boolean {
  const data = itemData(db, module);
  return isDocHidden(data) || findAttr(data, "deprecated") !== undefined || findAttr(data, "unstable") !== undefined;
}

/** Shallowest first. Another crate that is re-exported whole is listed but not entered. */
export const exportsOf = defineQuery("exports", {
  compute(db: Db, crate: CrateId): readonly Export[] {
    const exports: Export[] = [];
    const queue = [{ module: rootModule(crate), modules: [] as string[], obscure: false }];
    /** Whether each module was entered by an obscure path, in which case a plain one may enter it again. */
    const seen = new Map([[rootModule(crate), false]]);
    for (const { module, modules, obscure } of queue) {
      for (const [name, entry] of exportedNames(db, declaredScope(db, module))) {
        for (const namespace of NAMESPACES) {
          const def = entry[namespace]?.visibility === PUBLIC ? entry[namespace].def : undefined;
          if (def === undefined || (namespace === "value" && entry.type?.def === def)) continue;
          exports.push({ name, def, namespace, modules, obscure });
          if (namespace !== "type" || indexOf(def) === 0 || kindOf(db, def) !== "module") continue;
          const isHidden = obscure || name.startsWith("__") || isObscure(db, def);
          if (seen.has(def) && (isHidden || !seen.get(def))) continue;
          seen.set(def, isHidden);
          queue.push({ module: def, modules: [...modules, name], obscure: isHidden });
        }
      }
    }
    return exports;
  },
  equals: sameData,
});

export const exportsByDef = defineQuery("exportsByDef", {
  compute(db: Db, crate: CrateId): ReadonlyMap<DefId, readonly Export[]> {
    const byDef = new Map<DefId, Export[]>();
    for (const found of exportsOf(db, crate)) addTo(byDef, found.def, found);
    return byDef;
  },
});

/** Whether `from` could re-export something of `target`. */
export function reaches(db: Db, from: CrateId, target: DefId): boolean {
  const wanted = db.crate(crateOf(target)).partOf?.crate ?? crateOf(target);
  const found = new Set([from]);
  for (const crate of found) {
    // Dependencies come first in the graph, so nothing before the target can lead to it.
    for (const dependency of db.crate(crate).dependencies) if (dependency.crate >= wanted) found.add(dependency.crate);
  }
  return found.has(wanted);
}
