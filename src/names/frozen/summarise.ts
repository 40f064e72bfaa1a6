/** Collects everything about a library that its users can ask, so that it can be frozen. */
import { addTo } from "../../base/collections";
import type { CrateId } from "../../inputs/crate-graph";
import { Db } from "../../inputs/db";
import type { Host } from "../../inputs/host";
import { crateImpls, regionImpls, regionsWithin } from "../impls";
import { itemData } from "../items";
import { hasEagerMembers, hasMembers, liveLangItems } from "../items/lang-items";
import { membersOf } from "../items/members";
import { type DefId, type SourceId, makeId, rootModule } from "../model/ids";
import type { Members } from "../model/scopes";
import type { ItemSpan } from "../model/sources";
import type { CrateSummary } from "../model/summary";
import { idCounts, kindOf, addressOf, sourceOf } from "../registry";
import { crateScopeOf, declaredScope, defMapOf } from "../scopes";
import { spanOfItem, textOfItem } from "../sources";

/** A database in which `crate` is live. Nothing in it is shared, so dropping it frees all that summarising took. */
export function scratchDatabase(db: Db, crate: CrateId, host: Host): Db {
  const crates = db.graph.crates.map((each) => (each.id === crate ? { ...each, frozen: false } : each));
  return new Db({ ...db.graph, crates }, host, db.flow, crate);
}

/**
 * The first, partial summary: scopes and items, with impls sorted by self type only. It reads from `scratch`, a
 * `scratchDatabase`, so encode it before dropping that.
 */
export function draftSummary(scratch: Db, crate: CrateId): CrateSummary {
  const root = rootModule(crate);
  const members = new Map<DefId, Members>();
  for (const region of regionsWithin(scratch, root)) {
    for (const def of defMapOf(scratch, region).defs) {
      if (hasEagerMembers(scratch, def)) members.set(def, membersOf(scratch, def));
    }
  }
  const [impls, langItems] = [regionImpls(scratch, root), liveLangItems(scratch, crate)];
  return {
    ...allKnown(scratch, crate, members),
    isDraft: true,
    unsortedImpls: () => impls,
    traits: () => [],
    implsOfTrait: () => undefined,
    langItems: () => langItems,
    files: () => defMapOf(scratch, root).files,
  };
}

/**
 * Adds what `draft` left out, under new ids. `scratch` must read the crate from that draft and have lowered none of its
 * bodies, since every id that it has handed out is stored.
 */
export function completeSummary(scratch: Db, crate: CrateId, draft: CrateSummary): CrateSummary {
  const impls = crateImpls(scratch, crate);
  const traits = impls.traits();
  const members = new Map<DefId, Members>();
  for (let index = 0; index < idCounts(scratch, crate).defs; index++) {
    const def = makeId<DefId>(crate, index);
    const known = draft.defCount > index ? draft.members(index) : undefined;
    if (known) members.set(def, known);
    else if (hasMembers(scratch, def) && !isStampedOut(scratch, def)) members.set(def, membersOf(scratch, def));
  }
  return {
    ...allKnown(scratch, crate, members),
    isDraft: false,
    unsortedImpls: () => ({ inherent: draft.unsortedImpls().inherent, ofTraits: new Map(), deferred: [] }),
    traits: () => traits,
    implsOfTrait: (trait) => impls.ofTrait(trait),
    langItems: () => draft.langItems(),
    files: () => draft.files(),
  };
}

/**
 * A trait impl that a macro wrote, such as `impl Add for $t`. There are thousands and hardly any is needed, so the
 * block keeps their text, and their members are parsed from it on demand.
 */
function isStampedOut(db: Db, def: DefId): boolean {
  const data = itemData(db, def);
  return data.kind === "impl" && data.trait !== undefined && !isWritten(db, addressOf(db, def).source);
}

/** Whether the source's text stands in a file, rather than in a macro's output. */
function isWritten(db: Db, id: SourceId): boolean {
  const { kind, parent } = sourceOf(db, id);
  return kind === "file" || (kind === "body" && parent !== undefined && isWritten(db, parent));
}

/** The records of every id that has been handed out. */
function allKnown(
  db: Db,
  crate: CrateId,
  members: ReadonlyMap<DefId, Members>,
): Omit<CrateSummary, "isDraft" | "unsortedImpls" | "traits" | "implsOfTrait" | "langItems" | "files"> {
  const { defs: defCount, sources: sourceCount } = idCounts(db, crate);
  const defAt = (index: number): DefId => makeId(crate, index);
  const sourceAt = (index: number): SourceId => makeId(crate, index);
  const defsBySource = new Map<SourceId, DefId[]>();
  const sourcesByParent = new Map<SourceId | undefined, SourceId[]>();
  for (let at = 0; at < defCount; at++) addTo(defsBySource, addressOf(db, defAt(at)).source, defAt(at));
  for (let at = 0; at < sourceCount; at++) addTo(sourcesByParent, sourceOf(db, sourceAt(at)).parent, sourceAt(at));
  const spanAt = (def: DefId): ItemSpan | undefined =>
    isWritten(db, addressOf(db, def).source) ? spanOfItem(db, def) : undefined;
  const needsText = (def: DefId): boolean =>
    kindOf(db, def) === "impl" && !members.has(def) && !isWritten(db, addressOf(db, def).source);
  return {
    defCount,
    sourceCount,
    address: (def) => addressOf(db, defAt(def)),
    data: (def) => itemData(db, defAt(def)),
    span: (def) => spanAt(defAt(def)),
    text: (def) => (needsText(defAt(def)) ? textOfItem(db, defAt(def)) : undefined),
    members: (def) => members.get(defAt(def)),
    scope: (def) => declaredScope(db, defAt(def)),
    source: (source) => sourceOf(db, sourceAt(source)),
    defsIn: (source) => defsBySource.get(sourceAt(source)) ?? [],
    sourcesIn: (source) => sourcesByParent.get(sourceAt(source)) ?? [],
    crateScope: () => crateScopeOf(db, crate),
  };
}
