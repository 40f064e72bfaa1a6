/**
 * Finds impls by trait and by the head of their self type: `Show` and `Vec` for `impl Show for Vec<u8>`. That takes
 * only name resolution. The solver matches the rest of the header.
 */
import { addTo, getOrAdd } from "../../base/collections";
import { sameData } from "../../base/equality";
import { oncePer } from "../../base/once";
import type { CrateId } from "../../inputs/crate-graph";
import type { Db } from "../../inputs/db";
import { defineQuery, defineState } from "../../query";
import { itemData } from "../items";
import { type DefId, type TypeHead, crateOf, rootModule } from "../model/ids";
import type { DeferredImpls, ImplIndex, ImplsByHead, UnsortedImpls } from "../model/scopes";
import { addressOf, nameOf, sourceOf, summaryOf } from "../registry";
import { defMapOf, enclosingBlocks } from "../scopes";
import { entryOf } from "../sources";
import { expandDeferred, withAliases, wordOfHead } from "./deferral";
import { type ImplsByTrait, sortByHead, sortByTrait } from "./headers";
import { regionsWithin } from "./regions";

export { regionsWithin, transitiveDependencies } from "./regions";

const NONE: readonly never[] = [];

export const regionImpls = defineQuery("impls", {
  compute(db: Db, region: DefId): UnsortedImpls {
    const maps = regionsWithin(db, region).map((inner) => defMapOf(db, inner));
    const deferred = maps.flatMap((map) => map.deferred);
    const hasCalls = deferred.some(({ macros }) => macros.size > 0);
    const defs = maps.flatMap((map) => map.defs);
    return sortByHead(db, defs, hasCalls ? withAliases(db, deferred, maps[0].scopes.values()) : deferred);
  },
  equals: sameData,
});

const deferredByWord = oncePer(({ deferred }: UnsortedImpls): ReadonlyMap<string, readonly DeferredImpls[]> => {
  const byWord = new Map<string, DeferredImpls[]>();
  for (const each of deferred) for (const word of each.words) addTo(byWord, word, each);
  return byWord;
});

/** The deferred expansions that may hold impls for that head. */
function deferredOn(db: Db, impls: UnsortedImpls, head: TypeHead): readonly DeferredImpls[] {
  if (impls.deferred.length === 0) return NONE;
  return deferredByWord(impls).get(wordOfHead(db, head)) ?? NONE;
}

/**
 * The trait impls for one head; the key is a region and that head. A live region puts off only derives, which call no
 * further macro, so one level of expansion finds them all.
 */
const implsOnHead = defineQuery("implsOnHead", {
  compute(db: Db, key: string): ImplsByTrait {
    const [region, head] = key.split(" ").map(Number);
    const impls = regionImpls(db, region as DefId);
    const parts = [impls, ...deferredOn(db, impls, head).map((each) => expandDeferred(db, each))];
    return sortByTrait(
      db,
      parts.flatMap(({ ofTraits }) => ofTraits.get(head) ?? NONE),
    );
  },
  equals: sameData,
});

/** The impls that built-in derives give a type of a live crate. */
export function derivedImplsOf(db: Db, adt: DefId): DefId[] {
  const { source, key, module } = addressOf(db, adt);
  if (!entryOf(db, source, key)?.macroAttrs?.some(({ derive }) => derive)) return [];
  const region = enclosingBlocks(db, module)[0] ?? rootModule(crateOf(adt));
  return [...implsOnHead(db, `${region} ${adt}`).values()].flat().filter((impl) => {
    const expansion = sourceOf(db, addressOf(db, impl).source);
    const macro = expansion.kind === "expansion" ? itemData(db, expansion.macro) : undefined;
    return macro?.kind === "macro" && macro.form === "derive" && macro.builtin !== undefined;
  });
}

type AllImpls = ReadonlyMap<DefId, ImplsByHead>;

function gather(into: Map<DefId, Map<TypeHead, DefId[]>>, head: TypeHead, impls: ImplsByTrait): void {
  for (const [trait, found] of impls) {
    const byHead = getOrAdd(into, trait, () => new Map<TypeHead, DefId[]>());
    for (const impl of found) addTo(byHead, head, impl);
  }
}

const allImplsIn = defineQuery("allImpls", {
  compute(db: Db, region: DefId): AllImpls {
    const all = new Map<DefId, Map<TypeHead, DefId[]>>();
    const impls = regionImpls(db, region);
    const parts = [impls, ...impls.deferred.map((each) => expandDeferred(db, each))];
    const heads = new Set(parts.flatMap(({ ofTraits }) => [...ofTraits.keys()]));
    for (const head of heads) gather(all, head, implsOnHead(db, `${region} ${head}`));
    return all;
  },
});

export function blockImpls(db: Db, region: DefId): ImplIndex {
  const impls = regionImpls(db, region);
  const hasAny = (head: TypeHead): boolean => impls.ofTraits.has(head) || deferredOn(db, impls, head).length > 0;
  return {
    inherent: (head) => impls.inherent.get(head) ?? NONE,
    find: (trait, head) => (hasAny(head) && implsOnHead(db, `${region} ${head}`).get(trait)) || NONE,
    ofTrait: (trait) => allImplsIn(db, region).get(trait),
    traits: () => [...allImplsIn(db, region).keys()],
  };
}

/** The impls of a draft, or of one of its deferred expansions. None of it ever changes, so no memo tracks it. */
class DraftImpls implements ImplIndex {
  private readonly sorted = new Map<TypeHead, ImplsByTrait>();
  private readonly expanded = new Map<DeferredImpls, DraftImpls>();
  private whole: AllImpls | undefined;

  constructor(
    private readonly db: Db,
    private readonly impls: UnsortedImpls,
  ) {}

  inherent(head: TypeHead): readonly DefId[] {
    return this.impls.inherent.get(head) ?? NONE;
  }

  find(trait: DefId, head: TypeHead): readonly DefId[] {
    const written = this.onHead(head).get(trait) ?? NONE;
    const candidates = deferredOn(this.db, this.impls, head);
    if (candidates.length === 0) return written;
    const name = nameOf(this.db, trait);
    const wanted = candidates.filter(({ words }) => words.includes(name));
    return [...written, ...wanted.flatMap((each) => this.expand(each).find(trait, head))];
  }

  ofTrait(trait: DefId): ImplsByHead | undefined {
    return this.all().get(trait);
  }

  traits(): readonly DefId[] {
    return [...this.all().keys()];
  }

  private all(): AllImpls {
    if (this.whole) return this.whole;
    const all = new Map<DefId, Map<TypeHead, DefId[]>>();
    const pending: DraftImpls[] = [this];
    for (const part of pending) {
      for (const head of part.impls.ofTraits.keys()) gather(all, head, part.onHead(head));
      for (const each of part.impls.deferred) pending.push(part.expand(each));
    }
    return (this.whole = all);
  }

  private onHead(head: TypeHead): ImplsByTrait {
    return getOrAdd(this.sorted, head, () => sortByTrait(this.db, this.impls.ofTraits.get(head) ?? NONE));
  }

  private expand(deferred: DeferredImpls): DraftImpls {
    return getOrAdd(this.expanded, deferred, () => new DraftImpls(this.db, expandDeferred(this.db, deferred)));
  }
}

const frozenIndexes = defineState((_db: Db): (ImplIndex | undefined)[] => []);

export function crateImpls(db: Db, crate: CrateId): ImplIndex {
  const summary = summaryOf(db, crate);
  if (!summary) return blockImpls(db, rootModule(crate));
  return (frozenIndexes(db)[crate] ??= summary.isDraft
    ? new DraftImpls(db, summary.unsortedImpls())
    : {
        inherent: (head) => summary.unsortedImpls().inherent.get(head) ?? NONE,
        find: (trait, head) => summary.implsOfTrait(trait)?.get(head) ?? NONE,
        ofTrait: (trait) => summary.implsOfTrait(trait),
        traits: () => summary.traits(),
      });
}
