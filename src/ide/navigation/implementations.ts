/** The impls of a trait or type, and the items that implement a trait's item. */
import { uniqueBy } from "../../base/collections";
import type { FilePosition } from "../../base/text";
import { type Crate, type CrateId, isBasicCrate } from "../../inputs/crate-graph";
import type { Db } from "../../inputs/db";
import {
  type DefId,
  type ImplIndex,
  blockImpls,
  crateImpls,
  crateOf,
  enclosingBlocks,
  isPrimitive,
  kindOf,
  moduleOf,
  parentOf,
  scopeOf,
  transitiveDependencies,
} from "../../names";
import {
  type Definition,
  classifyAt,
  counterpartIn,
  isDerivedImpl,
  semanticsAt,
  targetOfItem,
  traitItemOf,
  twinsOf,
  withoutTwins,
} from "../../semantics";
import { declaredType, headOf, normalize } from "../../types";
import { workspaceCratesSeeing } from "../references/search";
import { type Navigation, navigationTo } from "./definition";

/** One of each: under a cross target there is a second set for the host. */
function standardCratesBeside(db: Db, def: DefId): Crate[] {
  const coreOf = (id: CrateId): CrateId | undefined =>
    [id, ...transitiveDependencies(db, id)].find((crate) => db.crate(crate).name === "core");
  const isBeside = ({ id }: Crate): boolean => isPrimitive(def) || coreOf(id) === coreOf(crateOf(def));
  return uniqueBy(db.graph.crates.filter(isBasicCrate).filter(isBeside), ({ rootFile }) => rootFile);
}

/** The item's own crate and the workspace. Other libraries are left out: most would first have to be summarised. */
function indexesFor(db: Db, def: DefId): ImplIndex[] {
  const seeing = workspaceCratesSeeing(db, def);
  const isStandard = isPrimitive(def) || db.crate(crateOf(def)).origin === "std";
  const standard = isStandard ? standardCratesBeside(db, def) : [];
  const crates = new Set([...(isPrimitive(def) ? [] : [crateOf(def)]), ...standard.map(({ id }) => id), ...seeing]);
  const blocks = isPrimitive(def) ? [] : enclosingBlocks(db, moduleOf(db, def));
  return [...[...crates].map((crate) => crateImpls(db, crate)), ...blocks.map((block) => blockImpls(db, block))];
}

function implsOfTwins(db: Db, def: DefId, find: (index: ImplIndex, twin: DefId) => readonly DefId[]): DefId[] {
  const twins = twinsOf(db, def);
  return withoutTwins(
    db,
    indexesFor(db, def).flatMap((index) => twins.flatMap((twin) => find(index, twin))),
  );
}

export function implsOfTrait(db: Db, trait: DefId): DefId[] {
  return implsOfTwins(db, trait, (index, twin) => [...(index.ofTrait(twin)?.values() ?? [])].flat());
}

/** `type` is a struct, enum, union or primitive. Blanket impls are not its own. */
export function implsOfType(db: Db, type: DefId): DefId[] {
  return implsOfTwins(db, type, (index, twin) => [
    ...index.inherent(twin),
    ...index.traits().flatMap((trait) => index.ofTrait(trait)?.get(twin) ?? []),
  ]);
}

export function implementationsOf(db: Db, definition: Definition): DefId[] {
  const def =
    definition.kind === "def" ? definition.def : definition.kind === "selfType" ? definition.owner : undefined;
  if (def === undefined) return [];
  const kind = kindOf(db, def);
  if (kind === "trait") return implsOfTrait(db, def);
  if (kind === "struct" || kind === "enum" || kind === "union" || kind === "primitive") return implsOfType(db, def);
  const item = traitItemOf(db, def) ?? def;
  const parent = parentOf(db, item);
  if (parent !== undefined && kindOf(db, parent) === "trait") {
    return implsOfTrait(db, parent).flatMap((impl) => counterpartIn(db, impl, item) ?? []);
  }
  if (kind !== "typeAlias" && kind !== "impl") return [];
  const head = headOf(normalize(db, scopeOf(db, def), declaredType(db, def))) as DefId;
  return head >= 0 ? implementationsOf(db, { kind: "def", def: head }) : [];
}

export function implementations(
  db: Db,
  position: FilePosition,
  options?: { withoutDerives: boolean },
): Navigation | undefined {
  const cursor = classifyAt(semanticsAt(db, position), position);
  const defs = cursor?.occurrences.flatMap(({ definition }) => implementationsOf(db, definition)) ?? [];
  const shown = options?.withoutDerives ? defs.filter((def) => !isDerivedImpl(db, def)) : defs;
  return (
    cursor &&
    navigationTo(
      cursor,
      shown.flatMap((def) => targetOfItem(db, def) ?? []),
    )
  );
}
