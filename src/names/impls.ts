/** Indexes impls by trait and by the head of their self type, which takes names but no types. */
import { addTo, getOrAdd } from "../base/collections";
import { sameData, sameElements } from "../base/equality";
import type { CrateId } from "../inputs/crate-graph";
import type { Db } from "../inputs/db";
import { defineQuery } from "../query";
import { bodyWithMap } from "./body";
import { bodySourceOf } from "./body/source";
import { itemData, scopeOf } from "./items";
import { type DefId, Head, type TypeHead, rootModule } from "./model/ids";
import type { ImplIndex, Scope } from "./model/scopes";
import type { Path, TypeRef } from "./model/type-ref";
import { internDef, kindOf, placeOf, summaryOf } from "./registry";
import { resolvePath } from "./resolve/path";
import { crateScopeOf, defMapOf } from "./scopes";
import { itemTreeOf } from "./sources";
import { expandTypeMacro } from "./type-macros";

const NONE: readonly DefId[] = [];
const MAX_ALIAS_DEPTH = 32;

export class ImplTables implements ImplIndex {
  readonly inherentImpls = new Map<TypeHead, DefId[]>();
  readonly traitImpls = new Map<DefId, Map<TypeHead, DefId[]>>();

  inherent(head: TypeHead): readonly DefId[] {
    return this.inherentImpls.get(head) ?? NONE;
  }

  allInherent(): ReadonlyMap<TypeHead, readonly DefId[]> {
    return this.inherentImpls;
  }

  ofTrait(trait: DefId): ReadonlyMap<TypeHead, readonly DefId[]> | undefined {
    return this.traitImpls.get(trait);
  }

  traits(): readonly DefId[] {
    return [...this.traitImpls.keys()];
  }
}

function wholeDef(db: Db, scope: Scope, path: Path): DefId | undefined {
  const found = path.selfType ? undefined : resolvePath(db, scope, path, "type");
  return found?.target.kind === "def" && found.used === path.segments.length ? found.target.def : undefined;
}

function headOf(db: Db, scope: Scope, type: TypeRef, depth: number): TypeHead {
  switch (type.kind) {
    case "path": {
      const def = wholeDef(db, scope, type.path);
      if (def === undefined || kindOf(db, def) !== "typeAlias") return def ?? Head.any;
      const data = itemData(db, def);
      if (data.kind !== "typeAlias" || !data.type) return def;
      return depth < MAX_ALIAS_DEPTH ? headOf(db, scopeOf(db, def), data.type, depth + 1) : Head.any;
    }
    case "dyn": {
      const traits = type.bounds.flatMap((bound) =>
        bound.kind === "trait" ? (wholeDef(db, scope, bound.path) ?? []) : [],
      );
      const isAuto = (trait: DefId): boolean => {
        const data = itemData(db, trait);
        return data.kind === "trait" && data.auto === true;
      };
      return traits.find((trait) => !isAuto(trait)) ?? Head.any;
    }
    case "macro":
      return headOf(db, scope, expandTypeMacro(db, scope, type), depth + 1);
    case "impl":
    case "infer":
    case "missing":
      return Head.any;
    default:
      return Head[type.kind];
  }
}

/** Derives hide their impls in `const _: () = { … };`, and those count for the whole crate. */
const hiddenBlocks = defineQuery("hiddenBlocks", {
  compute(db: Db, constant: DefId): readonly DefId[] {
    const source = bodySourceOf(db, constant);
    const { blocks } = itemTreeOf(db, source);
    // Blocks within blocks, which macros may write too, are found only by lowering the body.
    if (blocks.length > 1 || blocks[0]?.children.some((entry) => entry.kind === "call")) {
      return bodyWithMap(db, constant).map.blocks;
    }
    return blocks.map((block) => internDef(db, source, block.key, placeOf(db, constant).module, block.data));
  },
  equals: sameElements,
});

/** The region itself and the blocks of its `const _`, at any depth. */
export function regionsWithin(db: Db, region: DefId): DefId[] {
  const hidden = defMapOf(db, region).defs.flatMap((def) => {
    const { kind, name } = placeOf(db, def);
    return kind === "const" && /^_$|^_(IMPL|DERIVE)_/.test(name) ? hiddenBlocks(db, def) : [];
  });
  return [region, ...hidden.flatMap((block) => regionsWithin(db, block))];
}

export const regionImpls = defineQuery("impls", {
  compute(db: Db, region: DefId): ImplTables {
    const tables = new ImplTables();
    for (const def of regionsWithin(db, region).flatMap((inner) => defMapOf(db, inner).defs)) {
      const data = kindOf(db, def) === "impl" ? itemData(db, def) : undefined;
      if (data?.kind !== "impl") continue;
      const scope = scopeOf(db, def);
      const head = headOf(db, scope, data.selfType, 0);
      const trait = data.trait && wholeDef(db, scope, data.trait);
      if (!data.trait) addTo(tables.inherentImpls, head, def);
      else if (trait !== undefined)
        addTo(
          getOrAdd(tables.traitImpls, trait, () => new Map()),
          head,
          def,
        );
    }
    return tables;
  },
  equals: sameData,
});

export function crateImpls(db: Db, crate: CrateId): ImplIndex {
  return summaryOf(db, crate)?.impls() ?? regionImpls(db, rootModule(crate));
}

export function blockImpls(db: Db, block: DefId): ImplIndex {
  return regionImpls(db, block);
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
