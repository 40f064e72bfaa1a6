/**
 * Builds the scopes of a crate or block. Imports and macros depend on each other, so they advance in
 * turns until neither moves.
 */
import type { FilePath } from "../../base/text";
import { type Crate, type CrateId, isBasicCrate } from "../../inputs/crate-graph";
import type { Db } from "../../inputs/db";
import type { ExpansionBudget } from "../expansion/budget";
import { type DefId, PUBLIC, type SourceId, crateOf, rootModule, rootSource } from "../model/ids";
import type { Entry } from "../model/item-tree";
import { findAttr } from "../model/items";
import type { CrateScope, DeclaredScope } from "../model/scopes";
import { addressOf } from "../registry";
import type { World } from "../resolve/world";
import { crateScopeOf, declaredScope } from "../scopes";
import { entryOf, fileOf, itemTreeOf } from "../sources";
import { declareEntries } from "./declare";
import type { DefMap, Problem } from "./def-map";
import { Imports } from "./imports";
import { MacroQueue } from "./macro-queue";
import { type ModuleDirectory, directoryBeside } from "./module-files";
import { ScopeBuilder } from "./scope-builder";

/** Where a run of entries stands. */
export interface EntryContext {
  readonly source: SourceId;
  readonly scope: ScopeBuilder;
  readonly directory: ModuleDirectory;
  /** Shared by everything that one written macro call leads to. */
  readonly budget: ExpansionBudget | undefined;
  /** In an attribute macro's output, the helper attributes of the derives that stood before it. */
  readonly helpers?: readonly string[];
}

const NO_SCOPE = new Map<string, DefId>();

export class Collector implements World, CrateScope {
  readonly crate: Crate;
  entersParts: boolean;
  readonly builders = new Map<DefId, ScopeBuilder>();
  readonly imports = new Imports(this);
  readonly macros = new MacroQueue(this);
  readonly defs: DefId[] = [];
  readonly hosts: DefId[] = [];
  readonly files = new Map<FilePath, SourceId[]>();
  readonly expansions: SourceId[] = [];
  readonly problems: Problem[] = [];
  hasUnreadCode = false;
  private postponed: (() => void)[] | undefined = [];
  prelude: DefId | undefined = undefined;
  readonly externPrelude = new Map<string, DefId>();
  readonly macroUse = new Map<string, DefId>();

  /** `root` is a crate's root module or a block. */
  constructor(
    readonly db: Db,
    readonly root: DefId,
  ) {
    this.crate = db.crate(crateOf(root));
    const isSummary = db.summarising !== undefined || this.crate.origin === "std";
    this.entersParts = !this.isCrate || !isSummary || this.crate.partOf !== undefined;
  }

  get isCrate(): boolean {
    return this.root === rootModule(this.crate.id);
  }

  scope(module: DefId): DeclaredScope {
    return this.builders.get(module) ?? declaredScope(this.db, module);
  }

  crateScope(crate: CrateId): CrateScope {
    return this.isCrate && crate === this.crate.id ? this : crateScopeOf(this.db, crate);
  }

  isClosedPart(def: DefId): boolean {
    return !this.entersParts && def >= 0 && this.db.crate(crateOf(def)).partOf !== undefined;
  }

  /** Among the standard crates, imports are put off only from those that a program may never need. */
  isForeign(def: DefId): boolean {
    if (def < 0 || crateOf(def) === this.crate.id) return false;
    const target = this.db.crate(crateOf(def));
    return this.crate.origin !== "std" || !(isBasicCrate(target) || target.partOf);
  }

  addModule(module: DefId, textualMacrosInherited: number): ScopeBuilder {
    const scope = new ScopeBuilder(this.db, module, textualMacrosInherited);
    scope.incomplete = this.crate.incomplete !== undefined;
    this.builders.set(module, scope);
    return scope;
  }

  /** For what looks into another crate. So this one's files are read while that one's block is still being built. */
  afterReadingFiles(step: () => void): void {
    if (this.postponed) this.postponed.push(step);
    else step();
  }

  noteUnreadCode(scope: ScopeBuilder, gap?: string): void {
    scope.markIncomplete(gap);
    this.hasUnreadCode = true;
  }

  addFile(file: FilePath, source: SourceId): void {
    this.files.set(file, [...(this.files.get(file) ?? []), source]);
  }

  collect(): DefMap {
    const { db, root } = this;
    const { source, key } = addressOf(db, root);
    const scope = this.addModule(root, Number.MAX_SAFE_INTEGER);
    const block = this.isCrate ? undefined : entryOf(db, source, key);
    const entries = this.isCrate ? this.enterCrate(scope) : block?.kind === "def" ? block.children : [];
    declareEntries(this, { source, scope, directory: directoryBeside(fileOf(db, source)), budget: undefined }, entries);
    const postponed = this.postponed ?? [];
    this.postponed = undefined;
    for (const step of postponed) step();
    this.reachFixedPoint();
    const foreignImports = this.imports.finish();
    this.macros.finish();
    const { prelude, externPrelude, macroUse, defs, hosts, files, expansions, problems, hasUnreadCode } = this;
    const scopes = new Map([...this.builders].map(([module, builder]) => [module, builder.finish()]));
    const crateScope = this.isCrate
      ? { prelude, externPrelude, macroUse, hasUnreadCode }
      : { prelude: undefined, externPrelude: NO_SCOPE, macroUse: NO_SCOPE, hasUnreadCode };
    return {
      scopes,
      foreignImports,
      crateScope,
      defs,
      hosts,
      deferred: this.macros.deferred,
      files,
      expansions,
      problems,
    };
  }

  private reachFixedPoint(): void {
    for (;;) {
      this.db.checkCancelled();
      this.imports.advance();
      if (this.macros.advance()) continue;
      this.imports.impatient = true;
      const moved = this.imports.advance();
      this.imports.impatient = false;
      if (!moved && !this.openParts() && !this.macros.skipUnresolvedAttributes()) break;
    }
  }

  /** Many libraries import `core::arch` by a glob, and few have an import or macro that depends on what it brings. */
  private openParts(): boolean {
    if (this.entersParts || this.crate.origin === "std") return false;
    return (this.entersParts = true);
  }

  private enterCrate(scope: ScopeBuilder): readonly Entry[] {
    const { db, crate } = this;
    const tree = itemTreeOf(db, rootSource(crate.id));
    scope.file = rootSource(crate.id);
    this.addFile(crate.rootFile, scope.file);
    if (crate.partOf) {
      const owner = crateScopeOf(db, crate.partOf.crate);
      this.prelude = owner.prelude;
      for (const [name, def] of owner.externPrelude) this.externPrelude.set(name, def);
      return tree.roots;
    }
    const has = (name: string): boolean => findAttr(tree, name) !== undefined;
    const noStd = has("no_std");
    for (const { name, crate: target, inPrelude } of crate.dependencies) {
      if (inPrelude && !(noStd && name === "std")) this.externPrelude.set(name, rootModule(target));
    }
    const standard = (noStd ? undefined : this.externPrelude.get("std")) ?? this.externPrelude.get("core");
    if (standard !== undefined && !has("no_core")) {
      this.afterReadingFiles(() => (this.prelude = this.findPrelude(standard)));
    }
    if (standard !== undefined && crate.edition === 2015) {
      scope.define(noStd ? "core" : "std", "type", { def: standard, visibility: this.root, how: "glob" });
    }
    return crate.isProcMacro && db.summarising === crate.id ? onlyProcMacros(tree.roots) : tree.roots;
  }

  private findPrelude(standard: DefId): DefId | undefined {
    const preludes = declaredScope(this.db, standard).names.get("prelude")?.type;
    if (preludes?.visibility !== PUBLIC) return undefined;
    const { names } = declaredScope(this.db, preludes.def);
    return (names.get(`rust_${this.crate.edition}`) ?? names.get("v1"))?.type?.def;
  }
}

/** Dependents see nothing else of a proc-macro crate, and the rest would pull in `syn` and its like. */
function onlyProcMacros(roots: readonly Entry[]): readonly Entry[] {
  if (roots.some((entry) => entry.kind === "call")) return roots;
  return roots.filter((entry) => entry.kind === "def" && entry.data.kind === "macro" && entry.data.style === "proc");
}
