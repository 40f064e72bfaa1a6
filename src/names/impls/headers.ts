/** Reads what an impl is for, as far as names alone can tell. */
import { addTo } from "../../base/collections";
import { isBasicCrate } from "../../inputs/crate-graph";
import type { Db } from "../../inputs/db";
import { itemData, scopeOf } from "../items";
import { type DefId, Head, type TypeHead, crateOf } from "../model/ids";
import type { DeferredImpls, Scope, UnsortedImpls } from "../model/scopes";
import type { Path, TypeRef } from "../model/type-ref";
import { kindOf } from "../registry";
import { resolvePath } from "../resolve/path";
import type { World } from "../resolve/world";
import { declaredScope, worldWithoutParts } from "../scopes";
import { expandTypeMacro } from "../expansion/type-macros";

const MAX_ALIAS_DEPTH = 32;

/** The item that the whole path names. Undefined for `T::Item`, where names alone lead only as far as `T`. */
function wholeDef(db: Db, scope: Scope, path: Path, world?: World): DefId | undefined {
  const found = path.selfType ? undefined : resolvePath(db, scope, path, "type", world);
  return found?.target.kind === "def" && found.used === path.segments.length ? found.target.def : undefined;
}

/**
 * To resolve `Uuid` in `impl Show for Uuid`, a library that is being summarised would wait for the block of `uuid`. So
 * a type imported from another library, or one in `core::arch`, is left unresolved. The impl is then filed under
 * `Head.any`, which every search includes.
 */
function selfTypeDef(db: Db, scope: Scope, path: Path): DefId | undefined {
  if (db.summarising === undefined || db.crate(db.summarising).origin === "std") return wholeDef(db, scope, path);
  const foreign = path.global ? undefined : declaredScope(db, scope.module).foreignNames.get(path.segments[0]?.name);
  if (foreign && !isBasicCrate(db.crate(crateOf(foreign.start)))) return undefined;
  return wholeDef(db, scope, path, worldWithoutParts(db));
}

export function headOf(db: Db, scope: Scope, type: TypeRef, depth = 0): TypeHead {
  switch (type.kind) {
    case "path": {
      const def = selfTypeDef(db, scope, type.path);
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

/** Files impls under the outermost part of their self type: `impl Show for Vec<u8>` under `Vec`. Skips other `defs`. */
export function sortByHead(db: Db, defs: Iterable<DefId>, deferred: readonly DeferredImpls[]): UnsortedImpls {
  const inherent = new Map<TypeHead, DefId[]>();
  const ofTraits = new Map<TypeHead, DefId[]>();
  for (const def of defs) {
    const data = kindOf(db, def) === "impl" ? itemData(db, def) : undefined;
    if (data?.kind === "impl")
      addTo(data.trait ? ofTraits : inherent, headOf(db, scopeOf(db, def), data.selfType), def);
  }
  return { inherent, ofTraits, deferred };
}

export type ImplsByTrait = ReadonlyMap<DefId, readonly DefId[]>;

/** Drops the impls whose trait does not resolve. */
export function sortByTrait(db: Db, impls: readonly DefId[]): ImplsByTrait {
  const byTrait = new Map<DefId, DefId[]>();
  for (const impl of impls) {
    const data = itemData(db, impl);
    const trait = data.kind === "impl" && data.trait ? wholeDef(db, scopeOf(db, impl), data.trait) : undefined;
    if (trait !== undefined) addTo(byTrait, trait, impl);
  }
  return byTrait;
}
