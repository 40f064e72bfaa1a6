/** Finds the best way to name an item from a module. */
import { addTo } from "../../base/collections";
import type { CrateId } from "../../inputs/crate-graph";
import type { Db } from "../../inputs/db";
import { defineQuery } from "../../query";
import { isKeyword } from "../../syntax";
import { exportsByDef, reaches } from "./exports";
import { type DefId, crateOf, indexOf, isPrimitive, rootModule } from "../model/ids";
import { NAMESPACES, type NameBinding, type Namespace } from "../model/scopes";
import { kindOf, nameOf, parentOf, summaryOf } from "../registry";
import { entryIn, lookupDeclared, lookupLexical } from "../resolve/lookup";
import { crateRootAt, isVisibleFrom, namedModuleAt, parentModuleOf } from "../resolve/visibility";
import { crateScopeOf, defMapOf, finishedWorld, lexicalModules, moduleScope } from "../scopes";

interface Mention {
  readonly module: DefId;
  readonly name: string;
  readonly binding: NameBinding;
}

/** Every module of a live crate that declares or imports each item. */
const mentionsIn = defineQuery("mentions", {
  compute(db: Db, crate: CrateId): ReadonlyMap<DefId, readonly Mention[]> {
    const mentions = new Map<DefId, Mention[]>();
    for (const module of summaryOf(db, crate) ? [] : defMapOf(db, rootModule(crate)).scopes.keys()) {
      for (const [name, entry] of moduleScope(db, module).names) {
        for (const namespace of NAMESPACES) {
          const binding = entry[namespace];
          if (binding && (namespace !== "value" || binding.def !== entry.type?.def))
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

/** Which of several valid paths to prefer. */
export interface PathStyle {
  /** Within the crate: always from `crate`, or from the current module where that leads there, with or without `self`. */
  readonly prefix?: "crate" | "self" | "plain";
  readonly preferNoStd?: boolean;
  readonly preferPrelude?: boolean;
  /** Writes `::` before the name of another crate. */
  readonly prefixExternPrelude?: boolean;
}

export interface PathOptions extends PathStyle {
  /** For a `use`: ignores what is imported, and starts as `prefix` says. */
  readonly absolute?: boolean;
  /** The last segment, for an item that is also exported under other names. */
  readonly name?: string;
}

interface Route {
  readonly segments: readonly string[];
  readonly cost: number;
}

/** Longer than any real path. */
const LAST_RESORT = 100;

function cheapest(routes: readonly Route[]): Route | undefined {
  return routes.toSorted((a, b) => a.cost - b.cost || a.segments.join("").length - b.segments.join("").length)[0];
}

class PathSearch {
  private readonly visiting = new Set<DefId>();

  constructor(
    private readonly db: Db,
    private readonly from: DefId,
    private readonly options: PathOptions,
  ) {}

  to(def: DefId, name?: string): Route | undefined {
    const { db, from } = this;
    const inScope = this.options.absolute && !isPrimitive(def) ? undefined : nameInScope(db, def, from);
    if (inScope !== undefined) return { segments: [inScope], cost: 1 };
    if (isPrimitive(def)) return { segments: ["core", "primitive", nameOf(db, def)], cost: 3 };
    const start = this.startAt(def);
    if (start) return start;
    const parent = indexOf(def) === 0 ? undefined : parentOf(db, def);
    if (parent !== undefined && kindOf(db, def) === "variant") {
      const prefix = this.to(parent);
      return prefix && { segments: [...prefix.segments, nameOf(db, def)], cost: prefix.cost + 1 };
    }
    const isNamed = ({ segments }: Route): boolean => name === undefined || segments.at(-1) === name;
    const external = crateOf(def) === crateOf(from) ? [] : this.throughDependencies(def).filter(isNamed);
    const nearby = this.options.absolute ? undefined : cheapest(this.throughImportedModules(def, external));
    if (nearby) return nearby;
    if (external.some(({ cost }) => cost < LAST_RESORT)) return cheapest(external);
    return cheapest([...external, ...this.withinCrate(def).filter(isNamed)]);
  }

  /** The modules that a keyword names. */
  private startAt(module: DefId): Route | undefined {
    const { db, from } = this;
    const { absolute, prefix = "crate" } = this.options;
    const isRelative = !absolute || prefix !== "crate";
    if (isRelative && module === namedModuleAt(db, from)) return { segments: ["self"], cost: 1 };
    if (module === crateRootAt(db, from)) return { segments: ["crate"], cost: 1 };
    return absolute && isRelative && module === parentModuleOf(db, from) ? { segments: ["super"], cost: 1 } : undefined;
  }

  /** With `use std::fmt`, people write `fmt::Display`. */
  private throughImportedModules(def: DefId, routes: readonly Route[]): Route[] {
    const { db, from } = this;
    const world = finishedWorld(db);
    return routes.flatMap(({ segments, cost }) => {
      const [module, name] = segments.slice(-2);
      const found = segments.length > 2 ? lookupDeclared(world, from, module, "type")?.def : undefined;
      const isModule = found !== undefined && kindOf(db, found) === "module";
      const binding = isModule ? entryIn(world, found, name)?.[namespaceOf(db, def)] : undefined;
      const leadsThere = binding?.def === def && isVisibleFrom(db, binding.visibility, from);
      return leadsThere ? [{ segments: [module, name], cost }] : [];
    });
  }

  private withinCrate(def: DefId): Route[] {
    const { db, from, visiting } = this;
    if (visiting.has(def)) return [];
    visiting.add(def);
    const mentions = mentionsIn(db, crateOf(from)).get(def) ?? [];
    const routes = mentions.flatMap(({ module, name, binding }) => {
      const isImport = binding.how !== "item";
      const isCircular = isImport && module === namedModuleAt(db, from);
      const prefix = !isCircular && isVisibleFrom(db, binding.visibility, from) ? this.to(module) : undefined;
      // A private import is the module's own business, even where its children could go through it.
      const detour =
        (isImport && binding.visibility === module ? LAST_RESORT : 0) + this.detourOf(def, name, [nameOf(db, module)]);
      return prefix ? [{ segments: [...prefix.segments, name], cost: prefix.cost + 1 + detour }] : [];
    });
    visiting.delete(def);
    return routes;
  }

  private detourOf(def: DefId, name: string, modules: readonly string[]): number {
    const prelude = !modules.includes("prelude") ? 0 : this.options.preferPrelude ? -2 : 2;
    return prelude + (name === nameOf(this.db, def) ? 0 : 1.5);
  }

  private throughDependencies(def: DefId): Route[] {
    const { db, from, options } = this;
    const routes: Route[] = [];
    const isStandard = db.crate(crateOf(def)).origin === "std";
    for (const [name, root] of crateScopeOf(db, crateOf(from)).externPrelude) {
      const crate = db.crate(crateOf(root));
      if (crate.id === crateOf(from) || (isStandard && crate.origin !== "std") || !reaches(db, crate.id, def)) continue;
      const shadowing = lookupDeclared(finishedWorld(db), from, name, "type");
      const start = options.prefixExternPrelude || (shadowing && shadowing.def !== root) ? ["", name] : [name];
      if (root === def) return [{ segments: start, cost: 1 }];
      const isHome = isStandard ? (crate.name === "std") !== (options.preferNoStd ?? false) : crate.id === crateOf(def);
      for (const found of exportsByDef(db, crate.id).get(def) ?? []) {
        const segments = [...start, ...found.modules, found.name];
        const detour = (found.obscure ? LAST_RESORT : 0) + this.detourOf(def, found.name, found.modules);
        routes.push({ segments, cost: found.modules.length + 2 + detour + (isHome ? 0 : 1.25) });
      }
    }
    return routes;
  }
}

/** A name as it must be written, with `r#` where it is a keyword. */
export function escapeName(db: Db, name: string, crate: CrateId): string {
  return isKeyword(name, db.crate(crate).edition) && !/^(self|Self|super|crate)$/.test(name) ? `r#${name}` : name;
}

/** A path to a module-level item or variant that is valid in `from`, or undefined if it cannot be named there. */
export function findPath(db: Db, def: DefId, from: DefId, options: PathOptions = {}): string | undefined {
  const segments = new PathSearch(db, from, options).to(def, options.name)?.segments;
  if (!segments) return undefined;
  const isPlain = options.absolute && options.prefix === "plain" && db.crate(crateOf(from)).edition > 2015;
  return segments
    .slice(isPlain && segments[0] === "self" && segments.length > 1 ? 1 : 0)
    .map((name) => escapeName(db, name, crateOf(from)))
    .join("::");
}
