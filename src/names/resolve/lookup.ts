/** Finding one name: in a module or enum, or lexically from a place in the code. */
import type { Db } from "../../inputs/db";
import { defineState } from "../../query";
import { itemData, variantScope } from "../items";
import { type DefId, crateOf, primitiveId, rootModule } from "../model/ids";
import type { MacroForm } from "../model/items";
import type { NameBinding, Namespace, ScopeEntry } from "../model/scopes";
import { kindOf, addressOf } from "../registry";
import { foreignEntry } from "./foreign";
import { crateRootAt, namedModuleAt, parentModuleOf } from "./visibility";
import type { World } from "./world";

const rootsByTag = defineState(
  (db: Db) =>
    new Map(db.graph.crates.map((crate) => [`$crate#${crate.tag}`, rootModule(crate.partOf?.crate ?? crate.id)])),
);

/** The module that `self`, `super`, `crate` or `$crate` stands for. */
export function keywordModule(db: Db, module: DefId, name: string): DefId | undefined {
  if (name === "crate") return crateRootAt(db, module);
  if (name === "self") return namedModuleAt(db, module);
  if (name === "super") return parentModuleOf(db, module);
  if (name[0] === "$") return rootsByTag(db).get(name) ?? crateRootAt(db, module);
  return undefined;
}

/** Whether names can be looked up inside it without knowing types. */
export function hasScope(db: Db, def: DefId): boolean {
  const kind = kindOf(db, def);
  return kind === "module" || kind === "enum";
}

export function entryIn(world: World, container: DefId, name: string): ScopeEntry | undefined {
  if (kindOf(world.db, container) === "enum") return variantScope(world.db, container).get(name);
  const scope = world.scope(container);
  const entry = scope.names.get(name);
  if (entry) return entry;
  const foreign = scope.foreignNames.get(name);
  if (foreign) return foreignEntry(world.db, foreign, world.entersParts);
  if (!world.entersParts) return undefined;
  for (const glob of scope.deferredGlobs) {
    const target = moduleAlong(world, glob.start, glob.path);
    const found = target === undefined || target === container ? undefined : entryIn(world, target, name);
    if (found) return found;
  }
  return undefined;
}

/** The module or enum that `path` leads to from `start`. */
export function moduleAlong(world: World, start: DefId, path: readonly string[]): DefId | undefined {
  let module: DefId | undefined = start;
  for (const name of path) {
    module = entryIn(world, module, name)?.type?.def;
    if (module === undefined || !hasScope(world.db, module)) return undefined;
  }
  return module;
}

/** Looks in the blocks around `module` and in the module itself, but not in any prelude. */
export function lookupDeclared(
  world: World,
  module: DefId,
  name: string,
  namespace: Namespace,
): NameBinding | undefined {
  for (let at = module; ;) {
    const binding = entryIn(world, at, name)?.[namespace];
    if (binding) return binding;
    const address = addressOf(world.db, at);
    if (address.kind !== "block") return undefined;
    at = address.module;
  }
}

export function lookupInPreludes(world: World, module: DefId, name: string, namespace: Namespace): DefId | undefined {
  const { externPrelude, macroUse, prelude } = world.crateScope(crateOf(module));
  const external =
    namespace === "type" ? externPrelude.get(name) : namespace === "macro" ? macroUse.get(name) : undefined;
  if (external !== undefined) return external;
  const standard = prelude === undefined ? undefined : entryIn(world, prelude, name)?.[namespace];
  if (standard) return standard.def;
  if (namespace === "type") return primitiveId(name);
  if (namespace === "value" || prelude === undefined) return undefined;
  // Older toolchains give their macros through an implied `#[macro_use] extern crate std`.
  return entryIn(world, rootModule(crateOf(prelude)), name)?.macro?.def;
}

export function lookupLexical(world: World, module: DefId, name: string, namespace: Namespace): DefId | undefined {
  return lookupDeclared(world, module, name, namespace)?.def ?? lookupInPreludes(world, module, name, namespace);
}

/** A name after a leading `::`, or first in a 2015 import. Macros mix editions, so each rule falls back on the other. */
export function lookupGlobal(world: World, module: DefId, name: string, namespace: Namespace): DefId | undefined {
  const crate = world.db.crate(crateOf(module));
  const external = namespace === "type" ? world.crateScope(crate.id).externPrelude.get(name) : undefined;
  if (external !== undefined && crate.edition > 2015) return external;
  return entryIn(world, crateRootAt(world.db, module), name)?.[namespace]?.def ?? external;
}

/** Calls have names of their own, so `#[error]` is never the macro `error!`. */
export function hasForm(db: Db, def: DefId | undefined, form: MacroForm): def is DefId {
  if (def === undefined) return false;
  const data = itemData(db, def);
  return data.kind === "macro" && data.form === form;
}
