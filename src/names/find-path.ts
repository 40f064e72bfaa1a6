/** Finds the best way to name an item from a module. */
import { addTo } from "../base/collections";
import type { CrateId } from "../inputs/crate-graph";
import type { Db } from "../inputs/db";
import { defineQuery } from "../query";
import { isKeyword } from "../syntax";
import { exportsByDef, reaches } from "./exports";
import { type DefId, crateOf, indexOf, isPrimitive, rootModule } from "./model/ids";
import { NAMESPACES, type NameBinding, type Namespace } from "./model/scopes";
import { kindOf, nameOf, parentOf, summaryOf } from "./registry";
import { lookupDeclared, lookupLexical } from "./resolve/lookup";
import { crateRootAt, isVisibleFrom, namedModuleAt } from "./resolve/visibility";
import { crateScopeOf, defMapOf, finishedWorld, lexicalModules, moduleScope } from "./scopes";

interface Mention {
  readonly module: DefId;
  readonly name: string;
  readonly binding: NameBinding;
}

/** Every module of a live crate that declares or re-exports each item. */
const mentionsIn = defineQuery("mentions", {
  compute(db: Db, crate: CrateId): ReadonlyMap<DefId, readonly Mention[]> {
    const mentions = new Map<DefId, Mention[]>();
    for (const [module, scope] of summaryOf(db, crate) ? [] : defMapOf(db, rootModule(crate)).scopes) {
      for (const [name, entry] of scope.names) {
        for (const namespace of NAMESPACES) {
          const binding = entry[namespace];
          // A private import is the module's own business, even where its children could go through it.
          if (binding && (binding.how === "item" || binding.visibility !== module))
            addTo(mentions, binding.def, { module, name, binding });
        }
      }
    }
    return mentions;
  },
});

function namespaceOf(db: Db, def: DefId): Namespace {
  const kind = kindOf(db, def);
  return kind === "macro" ? "macro" : kind === "fn" || kind === "const" || kind === "static" ? "value" : "type";
}

function nameInScope(db: Db, def: DefId, from: DefId): string | undefined {
  const namespace = namespaceOf(db, def);
  const means = (name: string): boolean => lookupLexical(finishedWorld(db), from, name, namespace) === def;
  if (means(nameOf(db, def))) return nameOf(db, def);
  for (const module of lexicalModules(db, from)) {
    for (const [name, entry] of moduleScope(db, module).names)
      if (entry[namespace]?.def === def && means(name)) return name;
  }
  return undefined;
}

function pathsInOwnCrate(db: Db, def: DefId, from: DefId, absolute: boolean, visiting: readonly DefId[]): string[][] {
  return (mentionsIn(db, crateOf(from)).get(def) ?? []).flatMap(({ module, name, binding }) => {
    if (!isVisibleFrom(db, binding.visibility, from) || visiting.includes(module)) return [];
    const prefix = segmentsTo(db, module, from, absolute, [...visiting, module]);
    return prefix ? [[...prefix, name]] : [];
  });
}

/** Deeper than any real path. */
const OBSCURE_PENALTY = 100;

function pathsThroughDependencies(db: Db, def: DefId, from: DefId): { segments: string[]; cost: number }[] {
  const world = finishedWorld(db);
  const paths: { segments: string[]; cost: number }[] = [];
  const isStandard = db.crate(crateOf(def)).origin === "std";
  for (const [name, root] of crateScopeOf(db, crateOf(from)).externPrelude) {
    const crate = db.crate(crateOf(root));
    if (crate.id === crateOf(from) || (isStandard && crate.origin !== "std") || !reaches(db, crate.id, def)) continue;
    const shadowing = lookupDeclared(world, from, name, "type");
    const start = shadowing && shadowing.def !== root ? ["", name] : [name];
    if (root === def) paths.push({ segments: start, cost: 1 });
    for (const found of exportsByDef(db, crate.id).get(def) ?? []) {
      const segments = [...start, ...found.modules, found.name];
      const isHome = isStandard ? crate.name === "std" : crate.id === crateOf(def);
      const detour = (found.obscure ? OBSCURE_PENALTY : 0) + (found.modules.includes("prelude") ? 2 : 0);
      paths.push({ segments, cost: segments.length + detour + (isHome ? 0 : 0.5) });
    }
  }
  return paths;
}

function segmentsTo(
  db: Db,
  def: DefId,
  from: DefId,
  absolute: boolean,
  visiting: readonly DefId[],
): string[] | undefined {
  const parent = parentOf(db, def);
  const inScope = absolute && !isPrimitive(def) ? undefined : nameInScope(db, def, from);
  if (inScope !== undefined) return [inScope];
  if (isPrimitive(def)) return ["core", "primitive", nameOf(db, def)];
  if (def === crateRootAt(db, from)) return ["crate"];
  if (!absolute && def === namedModuleAt(db, from)) return ["self"];
  if (parent !== undefined && kindOf(db, def) === "variant") {
    const prefix = segmentsTo(db, parent, from, absolute, visiting);
    return prefix && [...prefix, nameOf(db, def)];
  }
  const external = crateOf(def) === crateOf(from) && indexOf(def) !== 0 ? [] : pathsThroughDependencies(db, def, from);
  const own = external.some(({ cost }) => cost < OBSCURE_PENALTY)
    ? []
    : pathsInOwnCrate(db, def, from, absolute, visiting);
  const candidates = [...external, ...own.map((segments) => ({ segments, cost: segments.length }))];
  return candidates.sort((a, b) => a.cost - b.cost || a.segments.join("").length - b.segments.join("").length)[0]
    ?.segments;
}

/** A name as it must be written, with `r#` where it is a keyword. */
export function escapeName(db: Db, name: string, crate: CrateId): string {
  return isKeyword(name, db.crate(crate).edition) && !/^(self|Self|super|crate)$/.test(name) ? `r#${name}` : name;
}

/**
 * A path to a module-level item or variant that is valid in `from`, or undefined if it cannot be named there.
 * With `absolute` it starts at a crate and ignores what is imported, as a `use` wants.
 */
export function findPath(
  db: Db,
  def: DefId,
  from: DefId,
  options?: { readonly absolute?: boolean },
): string | undefined {
  return segmentsTo(db, def, from, options?.absolute ?? false, [def])
    ?.map((name) => escapeName(db, name, crateOf(from)))
    .join("::");
}
