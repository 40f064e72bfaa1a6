/** Where methods and associated items come from: inherent impls, bounds, and the traits in scope. */
import { addTo } from "../../base/collections";
import { sameData } from "../../base/equality";
import { Interner } from "../../base/interner";
import { positionsOf } from "../../base/positions";
import type { CrateId } from "../../inputs/crate-graph";
import type { Db } from "../../inputs/db";
import * as names from "../../names";
import { type DefId, Head, type TypeHead, crateOf } from "../../names/model/ids";
import { findAttr } from "../../names/model/items";
import type { Scope } from "../../names/model/scopes";
import { defineQuery, defineState } from "../../query";
import { headOf } from "../model/build";
import { type TyId, rawTy } from "../model/ty";
import { declaredType, implTraitRef } from "../signatures/declarations";
import { genericParent } from "../signatures/generics";
import { intrinsicBounds } from "../signatures/predicates";
import { assumptionsOf } from "../solver/environment";
import { blocksAround } from "../solver/impls";
import { FEW_IMPLS, type PatternIndex, indexPatterns, narrowed } from "../solver/pattern-index";
import type { InferenceTable } from "../solver/table";

export type ItemsByName = ReadonlyMap<string, readonly DefId[]>;

export interface ItemCandidate {
  readonly def: DefId;
  /** The impl or trait that holds it. */
  readonly owner: DefId;
  readonly inTrait: boolean;
  /** For an item that a bound brings, the bounded type. */
  readonly self?: TyId;
}

function byName(db: Db, owners: Iterable<DefId>): ItemsByName {
  const items = new Map<string, DefId[]>();
  for (const owner of owners) {
    const members = names.membersOf(db, owner);
    members.names.forEach((name, at) => addTo(items, name, members.ids[at]));
  }
  return items;
}

/** `from` chooses the standard library, which holds the impls of primitives. A cross-compiled project has two. */
export function inherentImpls(db: Db, head: TypeHead, from: CrateId): DefId[] {
  const def = head as DefId;
  const crates = new Set(head >= 0 ? [crateOf(def)] : []);
  if (head < 0 || findAttr(names.itemData(db, def), "rustc_has_incoherent_inherent_impls")) {
    for (const crate of names.standardCratesOf(db, from)) crates.add(crate);
  }
  const impls = [...crates].flatMap((crate) => names.crateImpls(db, crate).inherent(head));
  if (head < 0) return impls;
  // An impl for an alias or a macro's type may not have been indexed under its real head.
  const unplaced = names.crateImpls(db, crateOf(def)).inherent(Head.any);
  return [
    ...impls,
    ...unplaced.filter((impl) => headOf(declaredType(db, impl)) === head),
    ...blocksAround(db, def).flatMap((block) => names.blockImpls(db, block).inherent(head)),
  ];
}

interface HeadInStd {
  readonly head: TypeHead;
  /** The last of the standard crates, which sees all the others. */
  readonly std: CrateId;
}

const headKeys = defineState(() => new Interner<HeadInStd>(({ head, std }) => `${head} ${std}`));

function headKey({ db, environment }: InferenceTable, head: TypeHead): number {
  const from = crateOf(environment.region);
  return headKeys(db).intern({ head, std: names.standardCratesOf(db, from).at(-1) ?? from });
}

function implsByKey(db: Db, key: number): DefId[] {
  const { head, std } = headKeys(db).lookup(key);
  return inherentImpls(db, head, std);
}

const inherentItems = defineQuery("inherentItems", {
  compute: (db: Db, key: number): ItemsByName => byName(db, implsByKey(db, key)),
  equals: sameData,
});

/** For a name that many impls of one generic type have, as each `impl Register<Spec>` has a `read`. */
const selfTypeIndex = defineQuery("selfTypeIndex", {
  compute(db: Db, keyAndName: string): PatternIndex {
    const [key, name] = JSON.parse(keyAndName) as [number, string];
    const items = itemsNamed(inherentItems(db, key), name);
    return indexPatterns(items.map((def) => declaredType(db, names.parentOf(db, def) as DefId)));
  },
  equals: sameData,
});

const incompleteImpls = defineQuery("hasIncompleteImpl", {
  compute: (db: Db, key: number): boolean => implsByKey(db, key).some((impl) => names.membersOf(db, impl).incomplete),
});

/** Whether a macro failed among the members of an inherent impl. */
export function hasIncompleteImpl(table: InferenceTable, head: TypeHead): boolean {
  return incompleteImpls(table.db, headKey(table, head));
}

/** For a block, only what it adds to its module's: logging macros write a block with an import at every call. */
const traitItemsInScope = defineQuery("traitItemsInScope", {
  compute(db: Db, module: DefId): ItemsByName {
    const named = names.namedModuleAt(db, module);
    const outer = new Set(named === module ? [] : names.traitsInScope(db, named));
    return byName(
      db,
      names.traitsInScope(db, module).filter((trait) => !outer.has(trait)),
    );
  },
  equals: sameData,
});

function itemsNamed(items: ItemsByName, name: string | undefined): readonly DefId[] {
  return name === undefined ? [...items.values()].flat() : (items.get(name) ?? []);
}

function membersNamed(db: Db, owner: DefId, name: string | undefined): readonly DefId[] {
  const members = names.membersOf(db, owner);
  return name === undefined ? members.ids : positionsOf(members.names, name).map((at) => members.ids[at]);
}

/** The traits whose items a parameter or trait object has without their being in scope. */
function boundTraits(table: InferenceTable, ty: TyId): Set<DefId> {
  const { kind } = rawTy(ty);
  const bounds = kind === "dyn" ? intrinsicBounds(table.db, ty) : assumptionsOf(table.db, table.environment);
  const traits = new Set<DefId>();
  for (const bound of bounds) {
    const node = rawTy(bound);
    if (node.kind === "traitRef" && node.args[0] === ty) traits.add(node.def);
  }
  return traits;
}

/** Appends what `ty` has by itself, which takes precedence over the traits in scope. All names when none is given. */
export function addInherentCandidates(
  table: InferenceTable,
  ty: TyId,
  name: string | undefined,
  out: ItemCandidate[],
): void {
  const { db } = table;
  const head = headOf(ty);
  if (head !== Head.any) {
    const key = headKey(table, head);
    const all = itemsNamed(inherentItems(db, key), name);
    const index = name !== undefined && all.length > FEW_IMPLS && selfTypeIndex(db, JSON.stringify([key, name]));
    const defs = new Set(index ? narrowed(all, index, table, ty) : all);
    for (const block of names.enclosingBlocks(db, table.environment.region)) {
      for (const impl of names.blockImpls(db, block).inherent(head)) {
        for (const def of membersNamed(db, impl, name)) defs.add(def);
      }
    }
    for (const def of defs) out.push({ def, owner: names.parentOf(db, def) as DefId, inTrait: false });
  }
  const { kind } = rawTy(ty);
  if (kind !== "param" && kind !== "dyn") return;
  for (const owner of boundTraits(table, ty)) {
    for (const def of membersNamed(db, owner, name)) out.push({ def, owner, inTrait: true, self: ty });
  }
}

/** The trait being declared or implemented around a place is in scope there. */
function enclosingTrait(db: Db, owner: DefId | undefined): DefId | undefined {
  if (owner === undefined) return undefined;
  const container = genericParent(db, owner) ?? owner;
  if (names.itemData(db, container).kind === "trait") return container;
  const implemented = implTraitRef(db, container);
  return implemented === undefined ? undefined : rawTy(implemented).def;
}

export function candidatesOfTraits(db: Db, traits: readonly DefId[], name: string | undefined): ItemCandidate[] {
  return traits.flatMap((owner) => membersNamed(db, owner, name).map((def) => ({ def, owner, inTrait: true })));
}

export function traitCandidates(db: Db, scope: Scope, name: string | undefined): ItemCandidate[] {
  const named = names.namedModuleAt(db, scope.module);
  const inModule = itemsNamed(traitItemsInScope(db, named), name);
  const defs =
    named === scope.module ? inModule : [...itemsNamed(traitItemsInScope(db, scope.module), name), ...inModule];
  const found = defs.map((def): ItemCandidate => ({ def, owner: names.parentOf(db, def) as DefId, inTrait: true }));
  const enclosing = enclosingTrait(db, scope.owner);
  if (enclosing === undefined || found.some(({ owner }) => owner === enclosing)) return found;
  return [...found, ...candidatesOfTraits(db, [enclosing], name)];
}

export function isVisible(db: Db, def: DefId, module: DefId): boolean {
  return names.isVisibleFrom(db, names.visibilityOf(db, def), module);
}
