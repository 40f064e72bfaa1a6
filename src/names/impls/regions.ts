/** Where to look for impls besides a crate's modules: in the bodies that hold some, and in its dependencies. */
import { sameElements } from "../../base/equality";
import type { CrateId } from "../../inputs/crate-graph";
import type { Db } from "../../inputs/db";
import { defineQuery } from "../../query";
import { bodyWithMap, canHaveBody } from "../body";
import { bodySourceOf } from "../body/source";
import { anonymousConst, itemData, scopeOf } from "../items";
import { hasMembers } from "../items/lang-items";
import { membersOf } from "../items/members";
import { type DefId, rootModule } from "../model/ids";
import { internDef, addressOf } from "../registry";
import { crateScopeOf, defMapOf } from "../scopes";
import { itemTreeOf } from "../sources";
import { callersOfImplMacros } from "./macro-callers";

/** The functions and constants whose code an item has, and for an enum its discriminants. */
function bodiesIn(db: Db, def: DefId): readonly DefId[] {
  if (hasMembers(db, def)) return membersOf(db, def).ids.flatMap((member) => bodiesIn(db, member));
  const data = itemData(db, def);
  if (data.kind !== "variant") return canHaveBody(db, def) ? [def] : [];
  return data.discriminant?.kind === "expression" ? [anonymousConst(db, scopeOf(db, def), data.discriminant.text)] : [];
}

const blocksOfBody = defineQuery("blocksOfBody", {
  compute(db: Db, owner: DefId): readonly DefId[] {
    const source = bodySourceOf(db, owner);
    const { blocks } = itemTreeOf(db, source);
    // What derives write, `const _: () = { impl … };`, needs no lowering. Blocks within blocks or macros do.
    const isPlain = blocks.length === 1 && blocks[0].children.every((entry) => entry.kind !== "call");
    if (!isPlain) return bodyWithMap(db, owner).map.blocks;
    return blocks.map((block) => internDef(db, source, block.key, addressOf(db, owner).module, block.data));
  },
  equals: sameElements,
});

/** The region itself, and at any depth the blocks in it whose impls count wherever its own do. */
export function regionsWithin(db: Db, region: DefId): DefId[] {
  const hosts = new Set([...defMapOf(db, region).hosts, ...callersOfImplMacros(db, region)]);
  const blocks = [...hosts].flatMap((host) => bodiesIn(db, host).flatMap((it) => blocksOfBody(db, it)));
  return [region, ...blocks.flatMap((block) => regionsWithin(db, block))];
}

/** The crates whose impls code in `crate` can rely on, itself first. */
export const transitiveDependencies = defineQuery("transitiveDependencies", {
  compute(db: Db, crate: CrateId): readonly CrateId[] {
    const named = new Set(crateScopeOf(db, crate).externPrelude.values());
    const found = new Set([crate]);
    for (const from of found) {
      for (const { crate: id, inPrelude } of db.crate(from).dependencies) {
        const { isProcMacro, origin, name } = db.crate(id);
        // Every crate may name `test` and `proc_macro`, and hardly any does.
        const isUnused = origin === "std" && name !== "alloc" && !inPrelude && !named.has(rootModule(id));
        if (!isProcMacro && !isUnused) found.add(id);
      }
    }
    return [...found];
  },
  equals: sameElements,
});
