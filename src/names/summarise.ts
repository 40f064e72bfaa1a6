/** Collects everything about a library that its users can ask, so that it can be frozen. */
import { addTo, getOrAdd } from "../base/collections";
import type { CrateId } from "../inputs/crate-graph";
import { Db } from "../inputs/db";
import type { Host } from "../inputs/host";
import { regionImpls, regionsWithin } from "./impls";
import { itemData } from "./items";
import { hasMembers, liveLangItems } from "./lang-items";
import { membersOf } from "./members";
import { type DefId, type SourceId, makeId, rootModule } from "./model/ids";
import type { CrateSummary } from "./model/summary";
import { registered, sourceOf } from "./registry";
import { crateScopeOf, defMapOf, moduleScope } from "./scopes";
import { spanOf } from "./sources";

/** A database in which `crate` is live. Nothing in it is shared, so dropping it frees all that summarising took. */
export function scratchDatabase(db: Db, crate: CrateId, host: Host): Db {
  const crates = db.graph.crates.map((each) => (each.id === crate ? { ...each, frozen: false } : each));
  return new Db({ ...db.graph, crates }, host, crate);
}

/** The result reads from `scratch`, which comes from `scratchDatabase`. */
export function summarise(scratch: Db, crate: CrateId): CrateSummary {
  const root = rootModule(crate);
  for (const region of regionsWithin(scratch, root)) {
    for (const def of defMapOf(scratch, region).defs) if (hasMembers(scratch, def)) membersOf(scratch, def);
  }
  const impls = regionImpls(scratch, root);
  const langItems = liveLangItems(scratch, crate);

  const { places, sources } = registered(scratch, crate);
  const defsBySource = new Map<SourceId, Map<string, DefId>>();
  const sourcesByParent = new Map<SourceId | undefined, SourceId[]>();
  places.forEach(({ source, key }, index) =>
    getOrAdd(defsBySource, source, () => new Map()).set(key, makeId(crate, index)),
  );
  sources.forEach(({ parent }, index) => addTo(sourcesByParent, parent, makeId<SourceId>(crate, index)));
  return {
    defCount: places.length,
    sourceCount: sources.length,
    place: (def) => places[def],
    data: (def) => itemData(scratch, makeId(crate, def)),
    span(def) {
      const { source, key } = places[def];
      return sourceOf(scratch, source).kind === "file" ? spanOf(scratch, source, key) : undefined;
    },
    members: (def) => membersOf(scratch, makeId(crate, def)),
    scope: (def) => moduleScope(scratch, makeId(crate, def)),
    source: (source) => sources[source],
    contents: (source) => ({
      defs: defsBySource.get(makeId(crate, source)) ?? new Map(),
      sources: sourcesByParent.get(makeId<SourceId>(crate, source)) ?? [],
    }),
    crateScope: () => crateScopeOf(scratch, crate),
    impls: () => impls,
    langItems: () => langItems,
    files: () => defMapOf(scratch, root).files,
  };
}
