/** Finds the impls that could apply to a goal, touching as few crates as the orphan rule allows. */
import { sameData } from "../../base/equality";
import type { CrateId } from "../../inputs/crate-graph";
import type { Db } from "../../inputs/db";
import {
  blockImpls,
  crateImpls,
  enclosingBlocks,
  itemData,
  moduleOf,
  standardCratesOf,
  transitiveDependencies,
} from "../../names";
import {
  type DefId,
  FLOAT_PRIMITIVES,
  Head,
  INTEGER_PRIMITIVES,
  type TypeHead,
  crateOf,
  indexOf,
  primitiveId,
  rootModule,
} from "../../names/model/ids";
import { findAttr } from "../../names/model/items";
import type { ImplIndex } from "../../names/model/scopes";
import { defineQuery } from "../../query";
import { UNKNOWN, headOf, substitute } from "../model/build";
import { type Predicate, type TyId, VariableSort, rawTy } from "../model/ty";
import { implTraitRef } from "../signatures/declarations";
import { genericsOf } from "../signatures/generics";
import { clausesOf } from "../signatures/predicates";
import { FEW_IMPLS, type PatternIndex, indexPatterns, narrowed } from "./pattern-index";
import { isSized } from "./sized";
import type { InferenceTable } from "./table";
import { isOpenVariable, sortOf } from "./unifier";

const INTEGER_HEADS = INTEGER_PRIMITIVES.map((name) => primitiveId(name));
const FLOAT_HEADS = FLOAT_PRIMITIVES.map((name) => primitiveId(name));

function headsFor(self: TyId): readonly TypeHead[] {
  const sort = sortOf(self);
  if (sort !== undefined) return [...(sort === VariableSort.integer ? INTEGER_HEADS : FLOAT_HEADS), Head.any];
  const head = headOf(self);
  return head === Head.any ? [head] : [head, Head.any];
}

/** The Rust blocks around an item. After `fn f() { struct S; impl Show for S {} }`, the impl goes wherever `S` does. */
export function blocksAround(db: Db, def: DefId): readonly DefId[] {
  return enclosingBlocks(db, moduleOf(db, def));
}

/**
 * By the orphan rule, an impl for `&Foo` or `Box<Foo>` may be in the crate of `Foo`, but not one for `Vec<Foo>`.
 * Collects the types whose crates to search. Returns false if a variable stands where such a type could.
 */
function collectLocalTypes(table: InferenceTable, ty: TyId, out: Set<DefId>): boolean {
  const top = table.shallow(ty);
  const { kind, def, args } = rawTy(top);
  if (kind === "ref") return collectLocalTypes(table, args[0], out);
  if (kind === "dyn") out.add(rawTy(args[0]).def);
  if (kind !== "adt") return !isOpenVariable(top);
  out.add(def);
  const isFundamental = args.length > 0 && findAttr(itemData(table.db, def), "fundamental") !== undefined;
  return !isFundamental || collectLocalTypes(table, args[0], out);
}

/** `region` is a block, or the root of a crate. */
function implsIn(db: Db, region: DefId): ImplIndex {
  return indexOf(region) === 0 ? crateImpls(db, crateOf(region)) : blockImpls(db, region);
}

const headerIndex = defineQuery("implHeaderIndex", {
  compute(db: Db, key: string): PatternIndex {
    const [region, trait, head] = JSON.parse(key) as [DefId, DefId, TypeHead];
    const impls = implsIn(db, region).find(trait, head);
    return indexPatterns(impls.map((impl) => implTraitRef(db, impl) ?? UNKNOWN));
  },
  equals: sameData,
});

/** The impls, negative ones included, whose header looks like `goal`. */
export function implsFor(table: InferenceTable, goal: Predicate): DefId[] {
  const { db, environment } = table;
  const { def: trait, args } = rawTy(goal);
  const heads = headsFor(table.shallow(args[0]));
  const found: DefId[] = [];
  function searchRegion(region: DefId, mayRepeat = false): void {
    const impls = implsIn(db, region);
    for (const head of heads) {
      const all = impls.find(trait, head);
      const index = all.length > FEW_IMPLS && headerIndex(db, JSON.stringify([region, trait, head]));
      for (const impl of index ? narrowed(all, index, table, goal) : all) {
        const header = implTraitRef(db, impl);
        if (header === undefined || !table.mayMatch(header, goal) || (mayRepeat && found.includes(impl))) continue;
        if (!findAttr(itemData(db, impl), "rustc_reservation_impl")) found.push(impl);
      }
    }
  }
  const searched = new Set<CrateId>();
  function searchCrate(crate: CrateId): void {
    if (searched.has(crate)) return;
    searched.add(crate);
    searchRegion(rootModule(crate));
  }

  const named = new Set([trait]);
  const isClosed = args.map((arg) => collectLocalTypes(table, arg, named)).every(Boolean);
  const blocks = new Set(enclosingBlocks(db, environment.region));
  for (const def of named) {
    searchCrate(crateOf(def));
    for (const block of blocksAround(db, def)) blocks.add(block);
  }
  // The impls of some blocks are among the crate's as well.
  for (const block of blocks) searchRegion(block, true);
  if (isClosed) return found;

  // In `u8: From<_>`, the `_` could become a type of any crate, and that crate could hold the impl.
  const here = crateOf(environment.region);
  const others = environment.thorough ? transitiveDependencies(db, here) : [here, ...standardCratesOf(db, here)];
  for (const crate of others) if (crate > crateOf(trait) && crate <= here) searchCrate(crate);
  return found;
}

/** Queues the where clauses of an impl. Returns false when an argument is plainly not `Sized` and has to be. */
export function requireImplClauses(table: InferenceTable, impl: DefId, args: readonly TyId[]): boolean {
  const { params } = genericsOf(table.db, impl);
  for (let at = 0; at < params.length; at++) if (params[at].sized && !isSized(table, args[at])) return false;
  for (const clause of clausesOf(table.db, impl)) {
    if (rawTy(clause).kind !== "unknown") table.require(table.normalizePredicate(substitute(clause, args)));
  }
  return true;
}

/** Unifies the header of a trait impl with `goal`, and gives the impl's generic arguments. */
export function matchImplHeader(table: InferenceTable, impl: DefId, goal: Predicate): TyId[] | undefined {
  const header = implTraitRef(table.db, impl);
  if (header === undefined) return undefined;
  const args = table.freshArgs(impl);
  return table.unifyDeclared(substitute(header, args), goal) ? args : undefined;
}
