/**
 * Resolves `use` declarations.
 *
 * An import first finds the module it reads from, which may take several rounds. From then on it is told
 * of every name that arrives there, so it is never looked at again.
 */
import { variantScope } from "../items";
import { isAttributeOrTool } from "../lower/attrs";
import { type DefId, PUBLIC, type SourceId, type Visibility } from "../model/ids";
import type { Import } from "../model/item-tree";
import { ANY_NAME, type ForeignImport, NAMESPACES, type NameBinding, type Namespace } from "../model/scopes";
import { kindOf } from "../registry";
import {
  entryIn,
  hasScope,
  keywordModule,
  lookupDeclared,
  lookupGlobal,
  lookupInPreludes,
  lookupLexical,
} from "../resolve/lookup";
import { anyTextualMacro, textualMacros } from "../resolve/macro-path";
import { crateRootAt, isVisibleFrom } from "../resolve/visibility";
import type { Collector } from "./collector";
import type { Problem, UncheckedImport } from "./def-map";
import type { NameWatcher, ScopeBuilder } from "./scope-builder";

export interface PendingImport {
  readonly scope: ScopeBuilder;
  readonly import: Import;
  readonly visibility: Visibility;
  readonly isPrelude: boolean;
  /** How many of the module's textual macros precede it. */
  readonly visibleMacros: number;
  readonly source: SourceId;
  readonly key: string;
  readonly index: number;
  /** The module or enum it reads from, once known. */
  origin: DefId | undefined;
  /** Set if it turned out to lead into another crate. */
  foreign: ForeignImport | undefined;
  found: boolean;
}

function unresolved({ source, key, index, scope, import: { path } }: PendingImport): Problem {
  return { kind: "unresolvedImport", source, key, index, module: scope.module, path };
}

export class Imports {
  private pending: PendingImport[] = [];
  private readonly all: PendingImport[] = [];
  /** Set once nothing else can move: imports that wait for each other then take what there is. */
  impatient = false;

  constructor(private readonly collector: Collector) {}

  add(pending: PendingImport): void {
    this.pending.push(pending);
    this.all.push(pending);
    this.countAwaited(pending, 1);
  }

  private countAwaited({ scope, import: { name } }: PendingImport, change: number): void {
    if (name !== undefined) scope.awaited.set(name, (scope.awaited.get(name) ?? 0) + change);
  }

  /** Whether any import got further. */
  advance(): boolean {
    const before = this.pending.length;
    for (let count = Infinity; this.pending.length < count;) {
      count = this.pending.length;
      // Named imports go first, so that a glob seldom spreads a name that is about to be shadowed.
      this.pending = this.pending
        .filter((pending) => pending.import.name === undefined || !this.resolveNamed(pending))
        .filter((pending) => pending.import.name !== undefined || !this.resolveGlob(pending));
    }
    return this.pending.length < before;
  }

  finish(): UncheckedImport[] {
    const unchecked: UncheckedImport[] = [];
    this.settleAttributesAndTools();
    for (const pending of this.all) {
      if (pending.found) continue;
      const { origin, foreign } = pending;
      if (foreign) {
        unchecked.push({ foreign, ifUnresolved: unresolved(pending) });
        continue;
      }
      const entry =
        origin === undefined ? undefined : entryIn(this.collector, origin, pending.import.path.at(-1) ?? "");
      // Importing a private item is an error, but its uses should still lead somewhere.
      for (const namespace of NAMESPACES) {
        const binding = entry?.[namespace];
        if (binding) this.bind(pending, namespace, { ...binding, visibility: pending.visibility });
      }
      if (pending.found) continue;
      pending.scope.markIncomplete(pending.import.name ?? ANY_NAME);
      this.collector.problems.push(unresolved(pending));
    }
    return unchecked;
  }

  /** `use inline as hot;` and `use clippy;` are allowed, but the names that they give can only be imported again. */
  private settleAttributesAndTools(): void {
    if (this.collector.crate.edition === 2015) return;
    const open = this.all.filter(
      ({ found, foreign, import: it }) => !found && !foreign && !it.typeOnly && it.name !== undefined,
    );
    const settled = open.filter(({ import: { path } }) => path.length === 1 && isAttributeOrTool(path[0]));
    for (const pending of settled) pending.found = true;
    // The list grows while it is walked.
    for (const {
      scope,
      visibility,
      import: { name = "" },
    } of settled) {
      if (visibility === PUBLIC) scope.markIncomplete(name); // Other crates must not take it to be missing.
      for (const other of open) {
        const { path } = other.import;
        const origin = path.length === 1 ? other.scope.module : other.origin;
        if (other.found || origin !== scope.module || path.at(-1) !== name) continue;
        other.found = true;
        settled.push(other);
      }
    }
  }

  /** Whether another import is about to give `name` a meaning in `module` that would shadow today's. */
  private isAwaited(pending: PendingImport, module: DefId, name: string): boolean {
    const scope = this.collector.builders.get(module);
    if (!scope || this.impatient) return false;
    const own = scope === pending.scope && pending.import.name === name ? 1 : 0;
    return (scope.awaited.get(name) ?? 0) > own && (scope.names.get(name)?.type?.how ?? "glob") === "glob";
  }

  private resolveFirst(pending: PendingImport, name: string, global: boolean): DefId | undefined {
    const { collector } = this;
    const { module } = pending.scope;
    const keyword = keywordModule(collector.db, module, name);
    if (keyword !== undefined) return keyword;
    if (global || collector.crate.edition === 2015) {
      // A 2018 macro may expand to a relative import in a 2015 crate.
      const found = lookupGlobal(collector, module, name, "type");
      if (found !== undefined || global || !this.impatient) return found;
    }
    return this.isAwaited(pending, module, name) ? undefined : lookupLexical(collector, module, name, "type");
  }

  /** Follows the first `count` segments. Stops early at a closed crate part and, for a name, at another crate. */
  private walk(pending: PendingImport, count: number): { def: DefId; used: number } | undefined {
    const { collector } = this;
    const { path } = pending.import;
    const global = path[0] === "::";
    if (count === (global ? 1 : 0)) return { def: crateRootAt(collector.db, pending.scope.module), used: count };
    let def = this.resolveFirst(pending, path[global ? 1 : 0], global);
    for (let used = global ? 2 : 1; def !== undefined; used++) {
      if (used === count || collector.isClosedPart(def)) return { def, used };
      if (pending.import.name !== undefined && collector.isForeign(def)) return { def, used };
      if (!hasScope(collector.db, def) || this.isAwaited(pending, def, path[used])) return undefined;
      const next: DefId | undefined =
        keywordModule(collector.db, def, path[used]) ?? entryIn(collector, def, path[used])?.type?.def;
      const mayBeDeferred = next === undefined && !collector.entersParts && kindOf(collector.db, def) === "module";
      if (mayBeDeferred && collector.scope(def).deferredGlobs.length > 0) return { def, used };
      def = next;
    }
    return undefined;
  }

  private resolveGlob(pending: PendingImport): boolean {
    const { collector } = this;
    const { scope, visibility } = pending;
    const { path } = pending.import;
    const target = this.walk(pending, path.length);
    if (!target || !hasScope(collector.db, target.def)) return false;
    if (target.used < path.length || collector.isClosedPart(target.def)) {
      scope.deferGlob({ start: target.def, path: path.slice(target.used), visibility });
    } else if (pending.isPrelude) {
      collector.prelude = target.def;
    } else if (kindOf(collector.db, target.def) === "enum") {
      scope.importNames(variantScope(collector.db, target.def), visibility);
    } else {
      scope.importGlob(collector.scope(target.def), visibility);
    }
    return (pending.found = true);
  }

  private resolveNamed(pending: PendingImport): boolean {
    const { path } = pending.import;
    const last = path[path.length - 1];
    const isWhole =
      pending.import.typeOnly || keywordModule(this.collector.db, pending.scope.module, last) !== undefined;
    let done: boolean;
    if (isWhole || (path.length === 2 && path[0] === "::" && this.collector.crate.edition > 2015)) {
      const target = this.walk(pending, path.length);
      done = target !== undefined && (target.used === path.length || this.collector.isForeign(target.def));
      if (target?.used === path.length) this.bindDef(pending, "type", target.def);
      else if (target && done) this.leaveCrate(pending, target);
    } else if (path.length === 1 || (path.length === 2 && path[0] === "::")) {
      done = this.resolveLoneName(pending, last);
    } else {
      done = this.resolveQualified(pending, last);
    }
    if (done) this.countAwaited(pending, -1);
    return done;
  }

  private resolveLoneName(pending: PendingImport, name: string): boolean {
    const { collector } = this;
    const { module } = pending.scope;
    if (this.isAwaited(pending, module, name)) return false;
    for (const namespace of NAMESPACES) {
      let def: DefId | undefined;
      if (namespace === "macro") def = textualMacros(collector, module, name, pending.visibleMacros)[0];
      if (collector.crate.edition === 2015) def ??= lookupGlobal(collector, module, name, namespace);
      def ??=
        lookupDeclared(collector, module, name, namespace)?.def ?? lookupInPreludes(collector, module, name, namespace);
      if (namespace === "macro" && this.impatient) def ??= anyTextualMacro(collector, module, name);
      if (def !== undefined) this.bindDef(pending, namespace, def);
    }
    return pending.found;
  }

  private resolveQualified(pending: PendingImport, name: string): boolean {
    const { collector } = this;
    const count = pending.import.path.length - 1;
    const target = this.walk(pending, count);
    if (target && collector.isForeign(target.def)) {
      this.leaveCrate(pending, target);
      return true;
    }
    if (target?.used !== count || collector.isClosedPart(target.def) || !hasScope(collector.db, target.def))
      return false;
    const sees = ({ visibility }: NameBinding | ForeignImport): boolean =>
      isVisibleFrom(collector.db, visibility, pending.scope.module);
    const watcher: NameWatcher = {
      onBinding: (namespace, binding, replaced) => sees(binding) && this.bind(pending, namespace, binding, replaced),
      onForeign: (foreign) => sees(foreign) && this.bindForeign(pending, foreign),
    };
    pending.origin = target.def;
    const isModule = kindOf(collector.db, target.def) === "module";
    const foreign = isModule ? collector.scope(target.def).foreignNames.get(name) : undefined;
    if (foreign) watcher.onForeign(foreign);
    const entry = foreign ? undefined : entryIn(collector, target.def, name);
    for (const namespace of NAMESPACES) {
      const binding = entry?.[namespace];
      if (binding) watcher.onBinding(namespace, binding, undefined);
    }
    collector.builders.get(target.def)?.watch(name, watcher);
    return true;
  }

  private leaveCrate(pending: PendingImport, { def: start, used }: { def: DefId; used: number }): void {
    const { path, typeOnly } = pending.import;
    this.bindForeign(pending, { start, path: path.slice(used), typeOnly, visibility: PUBLIC, how: "import" });
  }

  private bindForeign(pending: PendingImport, origin: ForeignImport): void {
    const { scope } = pending;
    pending.foreign = scope.narrowed(origin, pending.visibility, "import");
    scope.defineForeign(pending.import.name ?? "", pending.foreign);
  }

  private bindDef(pending: PendingImport, namespace: Namespace, def: DefId): void {
    this.bind(pending, namespace, { def, visibility: pending.visibility, how: "import" });
  }

  private bind(pending: PendingImport, namespace: Namespace, origin: NameBinding, replaced?: DefId): void {
    const { scope, import: written } = pending;
    const binding = scope.narrowed(origin, pending.visibility, "import");
    pending.found = true;
    if (written.name !== "_") scope.define(written.name ?? "", namespace, binding, replaced);
    else if (kindOf(this.collector.db, binding.def) === "trait") scope.defineUnnamedTrait(binding);
  }
}
