/** Finds impls by trait and by the head of their self type, which takes names but no types. */
import { addTo, getOrAdd } from "../../base/collections";
import { sameData } from "../../base/equality";
import type { CrateId } from "../../inputs/crate-graph";
import type { Db } from "../../inputs/db";
import { defineQuery, defineState } from "../../query";
import { type DefId, type TypeHead, rootModule } from "../model/ids";
import type { DeferredImpls, ImplIndex, ImplsByHead, UnsortedImpls } from "../model/scopes";
import { nameOf, summaryOf } from "../registry";
import { defMapOf } from "../scopes";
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

/** The key is a region and a head. */
const implsOnHead = defineQuery("implsOnHead", {
  compute(db: Db, key: string): ImplsByTrait {
    const [region, head] = key.split(" ").map(Number);
    return sortByTrait(db, regionImpls(db, region as DefId).ofTraits.get(head) ?? NONE);
  },
  equals: sameData,
});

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
    for (const head of regionImpls(db, region).ofTraits.keys()) gather(all, head, implsOnHead(db, `${region} ${head}`));
    return all;
  },
});

export function blockImpls(db: Db, region: DefId): ImplIndex {
  const { inherent, ofTraits } = regionImpls(db, region);
  return {
    inherent: (head) => inherent.get(head) ?? NONE,
    find: (trait, head) => (ofTraits.has(head) && implsOnHead(db, `${region} ${head}`).get(trait)) || NONE,
    ofTrait: (trait) => allImplsIn(db, region).get(trait),
    traits: () => [...allImplsIn(db, region).keys()],
  };
}

/** The impls of a draft, or of one of its deferred expansions. None of it ever changes, so no memo tracks it. */
class DraftImpls implements ImplIndex {
  private readonly sorted = new Map<TypeHead, ImplsByTrait>();
  private readonly expanded = new Map<DeferredImpls, DraftImpls>();
  private readonly deferredByWord = new Map<string, DeferredImpls[]>();
  private whole: AllImpls | undefined;

  constructor(
    private readonly db: Db,
    private readonly impls: UnsortedImpls,
  ) {
    for (const each of impls.deferred) for (const word of each.words) addTo(this.deferredByWord, word, each);
  }

  inherent(head: TypeHead): readonly DefId[] {
    return this.impls.inherent.get(head) ?? NONE;
  }

  find(trait: DefId, head: TypeHead): readonly DefId[] {
    const written = this.onHead(head).get(trait) ?? NONE;
    const candidates = this.impls.deferred.length > 0 && this.deferredByWord.get(wordOfHead(this.db, head));
    if (!candidates) return written;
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
