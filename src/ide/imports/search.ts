/** Finds items and trait methods by name, among everything that a module could import. */
import { addTo, uniqueBy } from "../../base/collections";
import { sameData } from "../../base/equality";
import type { CrateId } from "../../inputs/crate-graph";
import type { Db } from "../../inputs/db";
import {
  type DefId,
  NAMESPACES,
  type Namespace,
  type Scope,
  crateOf,
  crateScopeOf,
  defMapOf,
  exportsOf,
  findAttr,
  findPath,
  finishedWorld,
  isDocHidden,
  isPrimitive,
  itemData,
  kindOf,
  lookupLexical,
  membersOf,
  parentOf,
  rootModule,
  namesWhere,
  traitsInScope,
} from "../../names";
import { defineQuery } from "../../query";
import { type AvailableItem, type TyId, associatedItemsOn, methodsOn } from "../../types";
import type { ImportConfig } from "./config";

export interface Importable {
  readonly def: DefId;
  readonly name: string;
  readonly namespace: Namespace;
}

/** Whether an item is unstable or hidden from the docs, as seen from another crate. */
export function isWithheld(db: Db, def: DefId, from: DefId): boolean {
  if (isPrimitive(def) || crateOf(def) === crateOf(from)) return false;
  // A crate's root is named without loading its summary.
  if (def === rootModule(crateOf(def))) return false;
  const data = itemData(db, def);
  if (isDocHidden(data)) return true;
  if (db.crate(crateOf(def)).origin !== "std" || db.crate(crateOf(from)).origin === "std") return false;
  const parent = parentOf(db, def);
  const container = parent === undefined || kindOf(db, parent) === "module" ? data : itemData(db, parent);
  if (!findAttr(data, "unstable") && !findAttr(container, "unstable")) return false;
  return findAttr(itemData(db, rootModule(crateOf(from))), "feature") === undefined;
}

type ByName<T> = ReadonlyMap<string, readonly T[]>;

function byName(items: Iterable<Importable>): ByName<Importable> {
  const index = new Map<string, Importable[]>();
  for (const { def, name, namespace } of items) {
    if (!index.get(name)?.some((known) => known.def === def)) addTo(index, name, { def, name, namespace });
  }
  return index;
}

const exportedNames = defineQuery("exportedNames", {
  compute: (db: Db, crate: CrateId): ByName<Importable> =>
    byName(exportsOf(db, crate).filter(({ obscure }) => !obscure)),
});

/** What the modules of a crate declare or pass on. Only a crate's own code can name these, so a read-only one needs none. */
const declaredNames = defineQuery("declaredNames", {
  compute(db: Db, crate: CrateId): ByName<Importable> {
    const items: Importable[] = [];
    for (const [module, scope] of db.crate(crate).readOnly ? [] : defMapOf(db, rootModule(crate)).scopes) {
      for (const [name, entry] of namesWhere(db, scope, (visibility) => visibility !== module)) {
        for (const namespace of NAMESPACES) {
          const binding = entry[namespace];
          if (binding && (binding.how === "item" || binding.visibility !== module))
            items.push({ def: binding.def, name, namespace });
        }
      }
    }
    return byName(items);
  },
  equals: sameData,
});

function traitsByMember(db: Db, names: ByName<Importable>): ByName<DefId> {
  const index = new Map<string, DefId[]>();
  const types = [...names.values()].flat().flatMap(({ def, namespace }) => (namespace === "type" ? def : []));
  for (const def of new Set(types)) {
    if (isPrimitive(def) || def === rootModule(crateOf(def)) || kindOf(db, def) !== "trait") continue;
    for (const name of membersOf(db, def).names) addTo(index, name, def);
  }
  return index;
}

const exportedTraits = defineQuery("exportedTraits", {
  compute: (db: Db, crate: CrateId): ByName<DefId> => traitsByMember(db, exportedNames(db, crate)),
});

const declaredTraits = defineQuery("declaredTraits", {
  compute: (db: Db, crate: CrateId): ByName<DefId> => traitsByMember(db, declaredNames(db, crate)),
});

function nameableCrates(db: Db, module: DefId): CrateId[] {
  const crates = new Set([...crateScopeOf(db, crateOf(module)).externPrelude.values()].map(crateOf));
  crates.delete(crateOf(module));
  // Whatever is stable in `core` and `alloc` is in `std` too.
  const standard = [...crates].filter((crate) => db.crate(crate).origin === "std");
  if (standard.some((crate) => db.crate(crate).name === "std")) {
    for (const crate of standard) if (/^(core|alloc)$/.test(db.crate(crate).name)) crates.delete(crate);
  }
  return [...crates];
}

/** An exact name, or a test for names. */
export type NameQuery = string | ((name: string) => boolean);

function lookUp<T>(indexes: readonly ByName<T>[], query: NameQuery): T[] {
  if (typeof query === "string") return indexes.flatMap((index) => index.get(query) ?? []);
  const found: T[] = [];
  for (const index of indexes) index.forEach((values, name) => query(name) && found.push(...values));
  return found;
}

/**
 * The module-level items that are not in scope under their name, the crate's own first. Some may be private or
 * withheld: `importPath` tells, and is the costly part.
 */
export function importableItems(db: Db, module: DefId, query: NameQuery): Importable[] {
  const indexes = [
    declaredNames(db, crateOf(module)),
    ...nameableCrates(db, module).map((crate) => exportedNames(db, crate)),
  ];
  const world = finishedWorld(db);
  return uniqueBy(lookUp(indexes, query), ({ def, name }) => `${def} ${name}`).filter(
    ({ def, name, namespace }) => !isPrimitive(def) && lookupLexical(world, module, name, namespace) !== def,
  );
}

/** What to write after `use`, or undefined if the item cannot or should not be imported. With `name`, the path ends in it. */
export function importPath(db: Db, def: DefId, module: DefId, config: ImportConfig, name?: string): string | undefined {
  return isWithheld(db, def, module) ? undefined : findPath(db, def, module, { ...config, absolute: true, name });
}

export interface ImportableMember extends AvailableItem {
  readonly trait: DefId;
}

/** The methods (after a dot) or associated items (after `::`) that a type would gain by the import of a trait. */
export function importableMembers(
  db: Db,
  scope: Scope,
  type: TyId,
  form: "method" | "path",
  query: NameQuery,
): ImportableMember[] {
  const { module } = scope;
  const indexes = [
    declaredTraits(db, crateOf(module)),
    ...nameableCrates(db, module).map((crate) => exportedTraits(db, crate)),
  ];
  const inScope = new Set(traitsInScope(db, module));
  const traits = [...new Set(lookUp(indexes, query))].filter(
    (trait) => !inScope.has(trait) && !isWithheld(db, trait, module),
  );
  if (traits.length === 0) return [];
  const options = { traits, name: typeof query === "string" ? query : undefined };
  return (form === "method" ? methodsOn : associatedItemsOn)(db, scope, type, options).filter(
    (item): item is ImportableMember =>
      item.trait !== undefined && (typeof query === "string" || query(item.name)) && !isWithheld(db, item.def, module),
  );
}
