/** Finds the expansions that collecting some items made for one call or attribute among them. */
import { addTo } from "../../base/collections";
import { oncePer } from "../../base/once";
import type { Db } from "../../inputs/db";
import type { Expansions } from "../collect/def-map";
import { hasMembers } from "../items/lang-items";
import { collectMembers } from "../items/members";
import type { DefId, SourceId } from "../model/ids";
import { frozenSourcesIn, sourceOf, summaryHolding } from "../registry";
import { defMapOf, regionOf } from "../scopes";
import { entryOf } from "../sources";
import { internExpansion, resolveCall } from "./expand";

const indexOf = oncePer((_recorded: Expansions) => new Map<string, SourceId[]>());

export function recordedIn(db: Db, recorded: Expansions, parent: SourceId, key: string): readonly SourceId[] {
  const index = indexOf(recorded);
  for (const id of index.size === 0 ? recorded.expansions : []) {
    const source = sourceOf(db, id);
    addTo(index, `${source.parent} ${source.key}`, id);
  }
  return index.get(`${parent} ${key}`) ?? [];
}

/** `key` names the call or item in `parent`, and `container` is the module, block, trait or impl that holds it. */
export function expansionsAmongItems(db: Db, container: DefId, parent: SourceId, key: string): readonly SourceId[] {
  if (hasMembers(db, container)) return recordedIn(db, collectMembers(db, container), parent, key);
  if (!summaryHolding(db, container)) return recordedIn(db, defMapOf(db, regionOf(db, container)), parent, key);
  const frozen = frozenSourcesIn(db, parent).filter((id) => {
    const source = sourceOf(db, id);
    return source.key === key && source.kind !== "body" && source.container === container;
  });
  // A draft lacks the calls within a deferred expansion.
  const entry = frozen.length === 0 ? entryOf(db, parent, key) : undefined;
  const call = { source: parent, key, container };
  const macro = entry?.kind === "call" ? resolveCall(db, call, entry.path) : undefined;
  const inner = macro === undefined ? undefined : internExpansion(db, call, macro, -1);
  return inner === undefined ? frozen : [inner];
}
