/** Where to look for impls besides a crate's modules: in its `const _` blocks, and in its dependencies. */
import { sameElements } from "../../base/equality";
import type { CrateId } from "../../inputs/crate-graph";
import type { Db } from "../../inputs/db";
import { defineQuery } from "../../query";
import { bodyWithMap } from "../body";
import { bodySourceOf } from "../body/source";
import { type DefId, rootModule } from "../model/ids";
import { internDef, addressOf } from "../registry";
import { crateScopeOf, defMapOf } from "../scopes";
import { itemTreeOf } from "../sources";

/** Derives hide their impls in `const _: () = { … };`, and those count for the whole crate. */
const hiddenBlocks = defineQuery("hiddenBlocks", {
  compute(db: Db, constant: DefId): readonly DefId[] {
    const source = bodySourceOf(db, constant);
    const { blocks } = itemTreeOf(db, source);
    // Blocks within blocks, which macros may write too, are found only by lowering the body.
    if (blocks.length > 1 || blocks[0]?.children.some((entry) => entry.kind === "call")) {
      return bodyWithMap(db, constant).map.blocks;
    }
    return blocks.map((block) => internDef(db, source, block.key, addressOf(db, constant).module, block.data));
  },
  equals: sameElements,
});

/** The region itself and the blocks of its `const _`, at any depth. */
export function regionsWithin(db: Db, region: DefId): DefId[] {
  const hidden = defMapOf(db, region).defs.flatMap((def) => {
    const { kind, name } = addressOf(db, def);
    return kind === "const" && /^_$|^_(IMPL|DERIVE)_/.test(name) ? hiddenBlocks(db, def) : [];
  });
  return [region, ...hidden.flatMap((block) => regionsWithin(db, block))];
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
