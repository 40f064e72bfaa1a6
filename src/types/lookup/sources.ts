/** Where methods and associated items come from: inherent impls, bounds, and the traits in scope. */
import { addTo } from "../../base/collections";
import { sameData } from "../../base/equality";
import { positionsOf } from "../../base/positions";
import type { Db } from "../../inputs/db";
import * as names from "../../names";
import { type DefId, Head, type TypeHead, crateOf } from "../../names/model/ids";
import { findAttr } from "../../names/model/items";
import type { Scope } from "../../names/model/scopes";
import { defineQuery } from "../../query";
import { UNKNOWN, headOf } from "../model/build";
import { type TyId, rawTy } from "../model/ty";
import { declaredType, implTraitRef } from "../signatures/declarations";
import { genericParent } from "../signatures/generics";
import { intrinsicBounds } from "../signatures/predicates";
import { assumptionsOf } from "../solver/environment";
import { basicCrates, blocksAround } from "../solver/impls";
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

export function inherentImpls(db: Db, head: TypeHead): DefId[] {
  const def = head as DefId;
  const crates = new Set(head >= 0 ? [crateOf(def)] : []);
  if (head < 0 || findAttr(names.itemData(db, def), "rustc_has_incoherent_inherent_impls")) {
    for (const crate of basicCrates(db)) crates.add(crate);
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

const inherentItems = defineQuery("inherentItems", {
  compute: (db: Db, head: TypeHead): ItemsByName => byName(db, inherentImpls(db, head)),
  equals: sameData,
});

/** For a name that many impls of one generic type have, as each `impl Register<Spec>` has a `read`. */
const selfTypeIndex = defineQuery("selfTypeIndex", {
  compute(db: Db, key: string): PatternIndex {
    const [head, name] = JSON.parse(key) as [TypeHead, string];
    const items = itemsNamed(inherentItems(db, head), name);
    return indexPatterns(items.map((def) => declaredType(db, names.parentOf(db, def) as DefId)));
  },
  equals: sameData,
});

const hasIncompleteImpl = defineQuery("hasIncompleteImpl", {
  compute: (db: Db, head: TypeHead): boolean =>
    inherentImpls(db, head).some((impl) => names.membersOf(db, impl).incomplete),
});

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
    const all = itemsNamed(inherentItems(db, head), name);
    const index = name !== undefined && all.length > FEW_IMPLS && selfTypeIndex(db, JSON.stringify([head, name]));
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

function implementsUnresolvedTrait(db: Db, def: DefId): boolean {
  const data = names.itemData(db, def);
  return data.kind === "impl" && data.trait !== undefined && implTraitRef(db, def) === undefined;
}

/** Whether an item that a lookup on `ty` did not find could be hidden by a failed macro or an unresolved name. */
export function mayHaveUnseenItems(table: InferenceTable, ty: TyId, { module, owner }: Scope): boolean {
  const { db } = table;
  const { kind, def } = rawTy(ty);
  if (mayLackTraits(db, module) || db.crate(crateOf(module)).incomplete) return true;
  if (owner !== undefined && implementsUnresolvedTrait(db, genericParent(db, owner) ?? owner)) return true;
  if (kind === "param" || kind === "projection" || kind === "opaque" || kind === "dyn") {
    const bounds = [...assumptionsOf(db, table.environment), ...intrinsicBounds(db, ty)];
    const isIncomplete = (bound: TyId): boolean =>
      rawTy(bound).kind === "traitRef" && names.membersOf(db, rawTy(bound).def).incomplete;
    if (bounds.some((bound) => bound === UNKNOWN || isIncomplete(bound))) return true;
  }
  const head = headOf(ty);
  if (head === Head.any) return false;
  if (hasIncompleteImpl(db, head)) return true;
  if (kind !== "adt") return db.graph.crates.some((crate) => crate.origin === "std" && crate.incomplete);
  const { incomplete, origin } = db.crate(crateOf(def));
  // std's own dependencies are not loaded, so imports of it fail without costing it any item.
  return incomplete === true || (origin !== "std" && mayLackTraits(db, names.moduleOf(db, def)));
}

/** A failed import with a lower-case name is taken for a module or function. */
function mayLackTraits(db: Db, module: DefId): boolean {
  return names.lexicalModules(db, module).some((at) => {
    const { incomplete, gaps } = names.moduleScope(db, at);
    return incomplete && !gaps?.every((gap) => /^[a-z]/.test(gap));
  });
}
