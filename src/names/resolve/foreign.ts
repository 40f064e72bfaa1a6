/** Follows imports into other crates. Doing so late spares loading, or summarising, the crates that no request needs. */
import type { Db } from "../../inputs/db";
import { defineState } from "../../query";
import { PUBLIC, type Visibility, crateOf } from "../model/ids";
import type { DeclaredScope, ForeignImport, ModuleScope, NameBinding, ScopeEntry } from "../model/scopes";
import { kindOf } from "../registry";
import { finishedWorld } from "../scopes";
import { entryIn, hasScope, moduleAlong } from "./lookup";

function follow(db: Db, { start, path, typeOnly, visibility, how }: ForeignImport): ScopeEntry | undefined {
  const world = finishedWorld(db);
  const container = hasScope(db, start) ? moduleAlong(world, start, path.slice(0, -1)) : undefined;
  const found = container === undefined ? undefined : entryIn(world, container, path[path.length - 1]);
  const bindings = [found?.type, typeOnly ? undefined : found?.value, typeOnly ? undefined : found?.macro];
  // Importing a private item is an error, but its uses should still lead somewhere.
  const hasPublic = bindings.some((binding) => binding?.visibility === PUBLIC);
  const [type, value, macro] = bindings.map((binding): NameBinding | undefined =>
    binding && (binding.visibility === PUBLIC || !hasPublic) ? { def: binding.def, visibility, how } : undefined,
  );
  return (type ?? value ?? macro) && { type, value, macro };
}

const followedIntoLibraries = defineState((_db: Db) => new WeakMap<ForeignImport, ScopeEntry | undefined>());

/** What the import binds; undefined if it is unresolved. */
export function foreignEntry(db: Db, foreign: ForeignImport): ScopeEntry | undefined {
  if (!db.crate(crateOf(foreign.start)).frozen) return follow(db, foreign);
  const followed = followedIntoLibraries(db);
  if (!followed.has(foreign)) followed.set(foreign, follow(db, foreign));
  return followed.get(foreign);
}

export function withForeignImports(db: Db, declared: DeclaredScope): ModuleScope {
  const { foreignNames, foreignTraits, ...scope } = declared;
  const names = new Map(scope.names);
  const unnamedTraits = [...scope.unnamedTraits];
  const unresolved: string[] = [];
  for (const [name, foreign] of foreignNames) {
    const entry = foreignEntry(db, foreign);
    if (entry) names.set(name, entry);
    else unresolved.push(name);
  }
  for (const foreign of foreignTraits) {
    const entry = foreignEntry(db, foreign);
    if (!entry) unresolved.push("_");
    else if (entry.type && kindOf(db, entry.type.def) === "trait") unnamedTraits.push(entry.type);
  }
  if (unresolved.length === 0 || (scope.incomplete && !scope.gaps)) return { ...scope, names, unnamedTraits };
  return { ...scope, names, unnamedTraits, incomplete: true, gaps: [...(scope.gaps ?? []), ...unresolved] };
}

/** A scope's own names, and those from other crates that are `visibleEnough`. The rest are not followed. */
export function namesWhere(
  db: Db,
  { names, foreignNames }: DeclaredScope,
  visibleEnough: (visibility: Visibility) => boolean,
): Iterable<[string, ScopeEntry]> {
  const reexported = [...foreignNames].flatMap(([name, foreign]): [string, ScopeEntry][] => {
    const entry = visibleEnough(foreign.visibility) ? foreignEntry(db, foreign) : undefined;
    return entry ? [[name, entry]] : [];
  });
  return reexported.length === 0 ? names : [...names, ...reexported];
}

export function exportedNames(db: Db, scope: DeclaredScope): Iterable<[string, ScopeEntry]> {
  return namesWhere(db, scope, (visibility) => visibility === PUBLIC);
}
