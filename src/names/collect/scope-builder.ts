/** A module's scope while it is being filled, and the spreading of each new name to the imports that wait for it. */
import type { Db } from "../../inputs/db";
import type { DefId, SourceId, Visibility } from "../model/ids";
import type { DeferredGlob, ModuleScope, NameBinding, Namespace } from "../model/scopes";
import { isAtLeastAsVisible, isVisibleFrom } from "../resolve/visibility";

type MutableEntry = { [N in Namespace]: NameBinding | undefined };
export type NameWatcher = (namespace: Namespace, binding: NameBinding, replaced: DefId | undefined) => void;

export class ScopeBuilder implements ModuleScope {
  file: SourceId | undefined = undefined;
  readonly names = new Map<string, MutableEntry>();
  readonly unnamedTraits: NameBinding[] = [];
  readonly textualMacros: { name: string; def: DefId }[] = [];
  readonly deferredGlobs: DeferredGlob[] = [];
  incomplete = false;
  gaps: string[] | undefined = undefined;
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
    let entry = this.names.get(name);
    if (!entry) this.names.set(name, (entry = { type: undefined, value: undefined, macro: undefined }));
    const old = entry[namespace];
    if (old && !this.supersedes(binding, old, replaced)) return;
    entry[namespace] = binding;
    for (const { scope, visibility } of this.globImporters) {
      scope.defineByGlob(name, namespace, binding, visibility, old?.def);
    }
    const watchers = this.watchers.get(name);
    if (watchers) for (const watcher of watchers) watcher(namespace, binding, old?.def);
  }

  private supersedes(binding: NameBinding, old: NameBinding, replaced: DefId | undefined): boolean {
    if ((old.how === "glob") !== (binding.how === "glob")) return old.how === "glob";
    if (old.def === binding.def) return !isAtLeastAsVisible(this.db, old.visibility, binding.visibility);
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
  narrowed(origin: NameBinding, limit: Visibility, how: NameBinding["how"]): NameBinding {
    const visibility = isAtLeastAsVisible(this.db, origin.visibility, limit) ? limit : origin.visibility;
    return origin.how === how && origin.visibility === visibility ? origin : { def: origin.def, visibility, how };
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
    if (this.incomplete && (!this.gaps || (gap !== undefined && this.gaps.includes(gap)))) return;
    this.incomplete = true;
    this.gaps = gap === undefined ? undefined : [...(this.gaps ?? []), gap];
    for (const { scope } of this.globImporters) scope.markIncomplete(gap);
    this.exportsMacrosTo?.markIncomplete(gap);
  }

  importNames(names: ModuleScope["names"], visibility: Visibility): void {
    for (const [name, { type, value, macro }] of names) {
      if (type) this.defineByGlob(name, "type", type, visibility);
      if (value) this.defineByGlob(name, "value", value, visibility);
      if (macro) this.defineByGlob(name, "macro", macro, visibility);
    }
  }

  importGlob(origin: ModuleScope, visibility: Visibility): void {
    if (origin === this) return;
    if (origin instanceof ScopeBuilder) origin.globImporters.push({ scope: this, visibility });
    this.importNames(origin.names, visibility);
    for (const trait of origin.unnamedTraits) this.importUnnamedTrait(trait, visibility);
    for (const glob of origin.deferredGlobs) this.importDeferredGlob(glob, visibility);
    if (!origin.incomplete) return;
    for (const gap of (origin instanceof ScopeBuilder && origin.gaps) || [undefined]) this.markIncomplete(gap);
  }

  watch(name: string, watcher: NameWatcher): void {
    const watchers = this.watchers.get(name);
    if (watchers) watchers.push(watcher);
    else this.watchers.set(name, [watcher]);
  }

  finish(): ModuleScope {
    const { file, names, unnamedTraits, textualMacros, textualMacrosInherited, deferredGlobs, incomplete } = this;
    const scope = { file, names, unnamedTraits, textualMacros, textualMacrosInherited, deferredGlobs, incomplete };
    return this.gaps ? { ...scope, gaps: this.gaps } : scope;
  }
}
