/**
 * Hands out ids for definitions and sources, and says what an id stands for.
 *
 * Invariant: what an id stands for never changes, so nothing here is tracked. In a frozen crate the
 * block's ids are found again rather than made anew.
 */
import type { CrateId } from "../inputs/crate-graph";
import type { Db } from "../inputs/db";
import { defineState } from "../query";
import { frozenSummary } from "./frozen";
import {
  type DefId,
  type SourceId,
  crateOf,
  indexOf,
  isPrimitive,
  makeId,
  primitiveName,
  rootModule,
  rootSource,
} from "./model/ids";
import type { ItemKind } from "./model/items";
import type { ItemAddress, Source } from "./model/sources";
import type { CrateSummary } from "./model/summary";

interface CrateTable {
  readonly summary: CrateSummary | undefined;
  readonly firstDef: number;
  readonly firstSource: number;
  readonly addresses: ItemAddress[];
  readonly sources: Source[];
  readonly defsBySource: Map<SourceId, Map<string, DefId>>;
  readonly sourcesByParent: Map<SourceId, Map<string, SourceId>>;
}

const tables = defineState((_db: Db): (CrateTable | undefined)[] => []);
const rootPlaces = defineState((_db: Db): (ItemAddress | undefined)[] => []);

function tableOf(db: Db, crate: CrateId): CrateTable {
  const all = tables(db);
  const known = all[crate];
  if (known) return known;
  const summary = db.crate(crate).frozen ? frozenSummary(db, crate) : undefined;
  return (all[crate] = {
    summary,
    firstDef: summary?.defCount ?? 0,
    firstSource: summary?.sourceCount ?? 0,
    addresses: summary ? [] : [rootPlace(db, crate)],
    sources: summary ? [] : [rootFile(db, crate)],
    defsBySource: new Map(),
    sourcesByParent: new Map(),
  });
}

function rootPlace(db: Db, crate: CrateId): ItemAddress {
  const { name, partOf } = db.crate(crate);
  const parent = partOf && rootModule(partOf.crate);
  return (rootPlaces(db)[crate] ??= {
    kind: "module",
    name: partOf?.module ?? name,
    source: rootSource(crate),
    key: "",
    parent,
    module: parent ?? rootModule(crate),
  });
}

function rootFile(db: Db, crate: CrateId): Source {
  const file = db.crate(crate).rootFile;
  return { kind: "file", parent: undefined, key: "", container: rootModule(crate), fragment: "file", depth: 0, file };
}

export function summaryOf(db: Db, crate: CrateId): CrateSummary | undefined {
  return tableOf(db, crate).summary;
}

/** The block that holds `def`, unless it is in a live crate or inside a library's body. */
export function summaryHolding(db: Db, def: DefId): CrateSummary | undefined {
  const table = tableOf(db, crateOf(def));
  return indexOf(def) < table.firstDef ? table.summary : undefined;
}

/** Not for primitive types. */
export function addressOf(db: Db, def: DefId): ItemAddress {
  const index = indexOf(def);
  // Naming a crate must not be what makes it load.
  if (index === 0) return rootPlace(db, crateOf(def));
  const table = tableOf(db, crateOf(def));
  return table.summary && index < table.firstDef
    ? table.summary.address(index)
    : table.addresses[index - table.firstDef];
}

export function kindOf(db: Db, def: DefId): ItemKind {
  return isPrimitive(def) ? "primitive" : addressOf(db, def).kind;
}

export function nameOf(db: Db, def: DefId): string {
  return isPrimitive(def) ? primitiveName(def) : addressOf(db, def).name;
}

export function parentOf(db: Db, def: DefId): DefId | undefined {
  return isPrimitive(def) ? undefined : addressOf(db, def).parent;
}

export function moduleOf(db: Db, def: DefId): DefId {
  return addressOf(db, def).module;
}

/** The function or constant in whose body the block stands. */
export function ownerOfBlock(db: Db, block: DefId): DefId | undefined {
  for (let id: SourceId | undefined = addressOf(db, block).source; id !== undefined;) {
    const source: Source = sourceOf(db, id);
    if (source.kind === "body") return source.container;
    id = source.parent;
  }
  return undefined;
}

export function isModuleKind(kind: ItemKind): boolean {
  return kind === "module" || kind === "block";
}

/** `container` itself if it is a module or block, else the one around it. */
export function moduleAt(db: Db, container: DefId): DefId {
  const address = addressOf(db, container);
  return isModuleKind(address.kind) ? container : address.module;
}

export function sourceOf(db: Db, id: SourceId): Source {
  const table = tableOf(db, crateOf(id));
  const index = indexOf(id);
  return table.summary && index < table.firstSource
    ? table.summary.source(index)
    : table.sources[index - table.firstSource];
}

export function internDef(
  db: Db,
  source: SourceId,
  key: string,
  parent: DefId,
  item: { readonly kind: ItemKind; readonly name: string },
  module = moduleAt(db, parent),
): DefId {
  const crate = crateOf(source);
  const table = tableOf(db, crate);
  let defs = table.defsBySource.get(source);
  if (!defs) {
    const frozen = indexOf(source) < table.firstSource ? table.summary?.defsIn(indexOf(source)) : undefined;
    defs = new Map(frozen?.map((def) => [addressOf(db, def).key, def]));
    table.defsBySource.set(source, defs);
  }
  let slot = key;
  let known = defs.get(slot);
  if (known !== undefined && addressOf(db, known).parent !== parent) {
    // A block's parent changes when a block around it gains or loses its items.
    slot = `${key}|${parent}`;
    known = defs.get(slot);
  }
  if (known !== undefined) return known;
  const id = makeId<DefId>(crate, table.firstDef + table.addresses.length);
  table.addresses.push({ kind: item.kind, name: item.name, source, key, parent, module });
  defs.set(slot, id);
  return id;
}

function identityOf(source: Source): string {
  const detail =
    source.kind === "file" ? source.file : source.kind === "expansion" ? `${source.macro}@${source.attribute}` : "";
  return `${source.key}|${source.container}|${source.fragment}|${detail}`;
}

export function internSource(db: Db, source: Source & { readonly parent: SourceId }): SourceId {
  const crate = crateOf(source.parent);
  const table = tableOf(db, crate);
  let siblings = table.sourcesByParent.get(source.parent);
  if (!siblings) {
    siblings = new Map(frozenSourcesIn(db, source.parent).map((id) => [identityOf(sourceOf(db, id)), id]));
    table.sourcesByParent.set(source.parent, siblings);
  }
  const identity = identityOf(source);
  const known = siblings.get(identity);
  if (known !== undefined) return known;
  const id = makeId<SourceId>(crate, table.firstSource + table.sources.length);
  table.sources.push(source);
  siblings.set(identity, id);
  return id;
}

export function frozenSourcesIn(db: Db, parent: SourceId): readonly SourceId[] {
  const { summary, firstSource } = tableOf(db, crateOf(parent));
  return summary && indexOf(parent) < firstSource ? summary.sourcesIn(indexOf(parent)) : [];
}

/** How many ids have been handed out so far. */
export function idCounts(db: Db, crate: CrateId): { defs: number; sources: number } {
  const { firstDef, firstSource, addresses, sources } = tableOf(db, crate);
  return { defs: firstDef + addresses.length, sources: firstSource + sources.length };
}
