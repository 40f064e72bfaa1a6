/** A module's scope while it is being filled, and the spreading of each new name to the imports that wait for it. */
import { sameElements } from "../../base/equality";
import type { Db } from "../../inputs/db";
import type { DefId, SourceId, Visibility } from "../model/ids";
import type { DeclaredScope, DeferredGlob, ForeignImport, NameBinding, Namespace } from "../model/scopes";
import { NAMESPACES } from "../model/scopes";
import { foreignEntry } from "../resolve/foreign";
import { isAtLeastAsVisible, isVisibleFrom } from "../resolve/visibility";

type MutableEntry = { [N in Namespace]: NameBinding | undefined };

export interface NameWatcher {
  onBinding(namespace: Namespace, binding: NameBinding, replaced: DefId | undefined): void;
  onForeign(foreign: ForeignImport): void;
}

function isSameItem(a: ForeignImport, b: ForeignImport): boolean {
  return a.start === b.start && a.typeOnly === b.typeOnly && sameElements(a.path, b.path);
}

export class ScopeBuilder implements DeclaredScope {
  file: SourceId | undefined = undefined;
  fileAttrs: DeclaredScope["fileAttrs"] = undefined;
  readonly names = new Map<string, MutableEntry>();
  readonly unnamedTraits: NameBinding[] = [];
  readonly foreignNames = new Map<string, ForeignImport>();
  readonly foreignTraits: ForeignImport[] = [];
  readonly textualMacros: { name: string; def: DefId }[] = [];
  readonly deferredGlobs: DeferredGlob[] = [];
  incomplete = false;
  private knownGaps: Set<string> | undefined = undefined;
  /** The parent, for a `#[macro_use] mod`. */
  exportsMacrosTo: ScopeBuilder | undefined = undefined;
  /** How many imports of each name have not found their module yet. */
  readonly awaited = new Map<string, number>();
  private readonly globImporters: { scope: ScopeBuilder; visibility: Visibility }[] = [];
  private readonly watchers = new Map<string, NameWatcher[]>();

  constructor(
    private readonly db: Db,
    readonly module: DefId,
    readonly textualMacrosInherited: number,
  ) {}

  /** `replaced` is the definition that the binding's origin stood for until now. */
  define(name: string, namespace: Namespace, binding: NameBinding, replaced?: DefId): void {
    if (this.foreignNames.has(name)) this.followForeign(name);
    let entry = this.names.get(name);
    if (!entry) this.names.set(name, (entry = { type: undefined, value: undefined, macro: undefined }));
    const old = entry[namespace];
    if (old && !this.supersedes(binding, old, replaced)) return;
    entry[namespace] = binding;
    for (const { scope, visibility } of this.globImporters) {
      scope.defineByGlob(name, namespace, binding, visibility, old?.def);
    }
    const watchers = this.watchers.get(name);
    if (watchers) for (const watcher of watchers) watcher.onBinding(namespace, binding, old?.def);
  }

  /** `name` may be "_". */
  defineForeign(name: string, foreign: ForeignImport): void {
    const old = name === "_" ? this.foreignTraits.find((it) => isSameItem(it, foreign)) : this.foreignNames.get(name);
    // Which of two meanings holds depends on their namespaces, and only the other crate knows those.
    if (old ? !isSameItem(old, foreign) : this.names.has(name)) return this.defineFollowed(name, foreign);
    if (old && !this.outranks(foreign, old)) return;
    if (name !== "_") this.foreignNames.set(name, foreign);
    else if (old) this.foreignTraits[this.foreignTraits.indexOf(old)] = foreign;
    else this.foreignTraits.push(foreign);
    for (const { scope, visibility } of this.globImporters) scope.importForeign(name, foreign, visibility);
    for (const watcher of this.watchers.get(name) ?? []) watcher.onForeign(foreign);
  }

  private followForeign(name: string): void {
    const foreign = this.foreignNames.get(name);
    this.foreignNames.delete(name);
    if (foreign) this.defineFollowed(name, foreign);
  }

  private defineFollowed(name: string, foreign: ForeignImport): void {
    const entry = foreignEntry(this.db, foreign);
    if (!entry) this.markIncomplete(name);
    for (const namespace of NAMESPACES) {
      const binding = entry?.[namespace];
      if (binding) this.define(name, namespace, binding);
    }
  }

  private importForeign(name: string, origin: ForeignImport, limit: Visibility): void {
    if (isVisibleFrom(this.db, origin.visibility, this.module)) {
      this.defineForeign(name, this.narrowed(origin, limit, "glob"));
    }
  }

  /** Between two ways to the same item. */
  private outranks(binding: NameBinding | ForeignImport, old: NameBinding | ForeignImport): boolean {
    if ((old.how === "glob") !== (binding.how === "glob")) return old.how === "glob";
    return !isAtLeastAsVisible(this.db, old.visibility, binding.visibility);
  }

  private supersedes(binding: NameBinding, old: NameBinding, replaced: DefId | undefined): boolean {
    if (old.def === binding.def || (old.how === "glob") !== (binding.how === "glob"))
      return this.outranks(binding, old);
    return old.how !== "item" && old.def === replaced;
  }

  private defineByGlob(
    name: string,
    namespace: Namespace,
    origin: NameBinding,
    limit: Visibility,
    replaced?: DefId,
  ): void {
    if (!isVisibleFrom(this.db, origin.visibility, this.module)) return;
    this.define(name, namespace, this.narrowed(origin, limit, "glob"), replaced);
  }

  /** An import is never more visible than what it imports. */
  narrowed<T extends NameBinding | ForeignImport>(origin: T, limit: Visibility, how: ForeignImport["how"]): T {
    const visibility = isAtLeastAsVisible(this.db, origin.visibility, limit) ? limit : origin.visibility;
    return origin.how === how && origin.visibility === visibility ? origin : { ...origin, visibility, how };
  }

  defineUnnamedTrait(binding: NameBinding): void {
    const covers = (old: NameBinding): boolean =>
      old.def === binding.def && isAtLeastAsVisible(this.db, old.visibility, binding.visibility);
    if (this.unnamedTraits.some(covers)) return;
    this.unnamedTraits.push(binding);
    for (const { scope, visibility } of this.globImporters) scope.importUnnamedTrait(binding, visibility);
  }

  private importUnnamedTrait(origin: NameBinding, limit: Visibility): void {
    if (isVisibleFrom(this.db, origin.visibility, this.module)) {
      this.defineUnnamedTrait(this.narrowed(origin, limit, "glob"));
    }
  }

  defineTextualMacro(name: string, def: DefId): void {
    this.textualMacros.push({ name, def });
    this.exportsMacrosTo?.defineTextualMacro(name, def);
  }

  deferGlob(glob: DeferredGlob): void {
    const path = glob.path.join();
    if (this.deferredGlobs.some((old) => old.start === glob.start && old.path.join() === path)) return;
    this.deferredGlobs.push(glob);
    for (const { scope, visibility } of this.globImporters) scope.importDeferredGlob(glob, visibility);
  }

  private importDeferredGlob(glob: DeferredGlob, visibility: Visibility): void {
    if (isVisibleFrom(this.db, glob.visibility, this.module)) this.deferGlob({ ...glob, visibility });
  }

  /** Without a `gap`, nothing is known of what is missing. */
  markIncomplete(gap?: string): void {
    if (this.incomplete && (!this.knownGaps || (gap !== undefined && this.knownGaps.has(gap)))) return;
    this.incomplete = true;
    this.knownGaps = gap === undefined ? undefined : (this.knownGaps ?? new Set<string>()).add(gap);
    for (const { scope } of this.globImporters) scope.markIncomplete(gap);
    this.exportsMacrosTo?.markIncomplete(gap);
  }

  importNames(names: DeclaredScope["names"], visibility: Visibility): void {
    for (const [name, { type, value, macro }] of names) {
      if (type) this.defineByGlob(name, "type", type, visibility);
      if (value) this.defineByGlob(name, "value", value, visibility);
      if (macro) this.defineByGlob(name, "macro", macro, visibility);
    }
  }

  importGlob(origin: DeclaredScope, visibility: Visibility): void {
    if (origin === this) return;
    if (origin instanceof ScopeBuilder) origin.globImporters.push({ scope: this, visibility });
    this.importNames(origin.names, visibility);
    for (const [name, foreign] of origin.foreignNames) this.importForeign(name, foreign, visibility);
    for (const foreign of origin.foreignTraits) this.importForeign("_", foreign, visibility);
    for (const trait of origin.unnamedTraits) this.importUnnamedTrait(trait, visibility);
    for (const glob of origin.deferredGlobs) this.importDeferredGlob(glob, visibility);
    if (!origin.incomplete) return;
    for (const gap of (origin instanceof ScopeBuilder && origin.knownGaps) || [undefined]) this.markIncomplete(gap);
  }

  watch(name: string, watcher: NameWatcher): void {
    const watchers = this.watchers.get(name);
    if (watchers) watchers.push(watcher);
    else this.watchers.set(name, [watcher]);
  }

  finish(): DeclaredScope {
    return {
      file: this.file,
      fileAttrs: this.fileAttrs,
      names: this.names,
      unnamedTraits: this.unnamedTraits,
      foreignNames: this.foreignNames,
      foreignTraits: this.foreignTraits,
      textualMacros: this.textualMacros,
      textualMacrosInherited: this.textualMacrosInherited,
      deferredGlobs: this.deferredGlobs,
      incomplete: this.incomplete,
      gaps: this.knownGaps && [...this.knownGaps],
    };
  }
}
