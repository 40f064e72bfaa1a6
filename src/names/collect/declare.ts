/** Puts the entries of an item tree into their module's scope, descending into child modules. */
import { assertNever } from "../../base/assert";
import type { Db } from "../../inputs/db";
import { type DefId, PUBLIC, type SourceId, type Visibility, rootModule } from "../model/ids";
import type { DefEntry, Entry, ExternCrateEntry } from "../model/item-tree";
import { type ItemData, type MacroData, findAttr } from "../model/items";
import { ANY_MACRO, ANY_NAME, type DeclaredScope, type NameBinding } from "../model/scopes";
import { internDef, internSource, nameOf, sourceOf } from "../registry";
import { exportedNames, foreignEntry } from "../resolve/foreign";
import { isAtLeastAsVisible, resolveVisibility } from "../resolve/visibility";
import { fileExists, itemTreeOf } from "../sources";
import { macrosExportedFrom } from "./body-macros";
import type { Collector, EntryContext } from "./collector";
import { inlineDirectory, moduleFileCandidates } from "./module-files";

export function declareEntries(collector: Collector, context: EntryContext, entries: readonly Entry[]): void {
  for (const entry of entries) {
    if (entry.macroAttrs.length > 0) collector.macros.addAttributed(context, entry);
    else declareEntry(collector, context, entry);
  }
}

/** For an entry that no attribute macro replaces. */
export function declareEntry(collector: Collector, context: EntryContext, entry: Entry): void {
  const { source, scope } = context;
  switch (entry.kind) {
    case "def":
      return declareDef(collector, context, entry);
    case "use": {
      const { key, isPrelude } = entry;
      const visibility = resolveVisibility(collector.db, scope.module, entry.visibility);
      const visibleMacros = scope.textualMacros.length;
      return entry.imports.forEach((written, index) =>
        collector.imports.add({
          scope,
          import: written,
          visibility,
          isPrelude,
          visibleMacros,
          source,
          key,
          index,
          origin: undefined,
          foreign: undefined,
          found: false,
        }),
      );
    }
    case "externCrate":
      return declareExternCrate(collector, context, entry);
    case "externBlock":
      return declareEntries(collector, context, entry.children);
    case "call":
      return collector.macros.addCall(context, entry);
    default:
      return assertNever(entry);
  }
}

function declareDef(collector: Collector, context: EntryContext, entry: DefEntry): void {
  const { db } = collector;
  const { scope } = context;
  const { data } = entry;
  if (data.kind === "module") return declareModule(collector, context, entry, data.inline);
  const def = internDef(db, context.source, entry.key, scope.module, data);
  collector.defs.push(def);
  if (entry.hostsItems) {
    collector.hosts.push(def);
    for (const macro of collector.isCrate ? macrosExportedFrom(db, def) : []) exportMacro(collector, macro);
  }
  if (data.name === "" || data.name === "_") return;
  const binding: NameBinding = { def, visibility: resolveVisibility(db, scope.module, data.visibility), how: "item" };
  if (data.kind === "macro") return declareMacro(collector, context, data, binding);
  if (data.kind !== "fn" && data.kind !== "const" && data.kind !== "static") scope.define(data.name, "type", binding);
  if (!isValue(data)) return;
  const visibility = constructorVisibility(db, scope.module, data, binding.visibility);
  scope.define(data.name, "value", visibility === binding.visibility ? binding : { ...binding, visibility });
}

/** `pub struct Id(u8);` is a public type, but as a function it is as private as its field. */
function constructorVisibility(db: Db, module: DefId, data: ItemData, declared: Visibility): Visibility {
  if (data.kind !== "struct") return declared;
  const limits = [
    ...data.fields.map(({ visibility }) => visibility),
    findAttr(data, "non_exhaustive") ? "crate" : "pub",
  ];
  return limits
    .map((written) => resolveVisibility(db, module, written))
    .reduce((least, each) => (isAtLeastAsVisible(db, each, least) ? least : each), declared);
}

function isValue(data: ItemData): boolean {
  if (data.kind === "struct") return data.shape !== "record";
  return data.kind === "fn" || data.kind === "const" || data.kind === "static";
}

function declareMacro(collector: Collector, { scope }: EntryContext, data: MacroData, binding: NameBinding): void {
  if (data.style !== "rules") return scope.define(data.name, "macro", binding);
  scope.defineTextualMacro(data.name, binding.def);
  if (findAttr(data, "macro_export")) exportMacro(collector, binding.def);
}

function exportMacro({ db, builders, root }: Collector, def: DefId): void {
  builders.get(root)?.define(nameOf(db, def), "macro", { def, visibility: PUBLIC, how: "item" });
}

function isBeingRead(db: Db, source: SourceId | undefined, file: string): boolean {
  if (source === undefined) return false;
  const found = sourceOf(db, source);
  return (found.kind === "file" && found.file === file) || isBeingRead(db, found.parent, file);
}

function declareModule(collector: Collector, context: EntryContext, entry: DefEntry, inline: boolean): void {
  const { key, data, children } = entry;
  const { db, crate } = collector;
  const parent = context.scope;
  const visibility = resolveVisibility(db, parent.module, data.visibility);
  const part = db.graph.crates.find(
    ({ partOf }) => partOf?.module === data.name && rootModule(partOf.crate) === parent.module,
  );
  if (part && part.id !== crate.id) {
    return parent.define(data.name, "type", { def: rootModule(part.id), visibility, how: "item" });
  }

  const module: DefId = internDef(db, context.source, key, parent.module, data);
  const path = findAttr(data, "path")?.text;
  const candidates = inline ? [] : moduleFileCandidates(context.directory, data.name, path);
  const found = candidates.find(({ file }) => fileExists(db, file) && !isBeingRead(db, context.source, file));
  const source =
    found &&
    internSource(db, {
      kind: "file",
      parent: context.source,
      key,
      container: module,
      fragment: "file",
      depth: 0,
      file: found.file,
    });
  const tree = source === undefined ? undefined : itemTreeOf(db, source);
  if (found && source !== undefined) collector.addFile(found.file, source);
  if (tree?.inactive) return;

  const scope = collector.addModule(module, parent.textualMacros.length);
  scope.file = source;
  const stability = tree?.attrs.filter(({ name }) => name === "deprecated" || name === "unstable");
  if (stability?.length) scope.fileAttrs = stability;
  if (findAttr(data, "macro_use") || (tree && findAttr(tree, "macro_use"))) scope.exportsMacrosTo = parent;
  // An attribute macro that ran would have replaced the module.
  if (entry.macroAttrs.length > 0) collector.noteUnreadCode(scope);
  collector.defs.push(module);
  parent.define(data.name, "type", { def: module, visibility, how: "item" });
  if (inline) {
    declareEntries(
      collector,
      { ...context, scope, directory: inlineDirectory(context.directory, data.name, path) },
      children,
    );
  } else if (found && source !== undefined && tree) {
    declareEntries(collector, { source, scope, directory: found.directory, budget: undefined }, tree.roots);
  } else {
    collector.noteUnreadCode(scope);
    collector.problems.push({
      kind: "unresolvedModule",
      source: context.source,
      key,
      candidates: candidates.map(({ file }) => file),
    });
  }
}

function macroGapsOf({ gaps }: DeclaredScope): readonly string[] {
  return !gaps || gaps.includes(ANY_NAME) ? [ANY_MACRO] : gaps;
}

function declareExternCrate(collector: Collector, { scope, source }: EntryContext, entry: ExternCrateEntry): void {
  const { db, crate } = collector;
  const target = entry.crate === "self" ? crate.id : crate.dependencies.find(({ name }) => name === entry.crate)?.crate;
  if (target === undefined) {
    scope.markIncomplete(entry.name);
    if (entry.macroUse) scope.markIncomplete(ANY_MACRO);
    collector.problems.push({ kind: "unresolvedCrate", source, key: entry.key });
    return;
  }
  const def = rootModule(target);
  if (entry.name !== "_") {
    scope.define(entry.name, "type", {
      def,
      visibility: resolveVisibility(db, scope.module, entry.visibility),
      how: "import",
    });
    if (collector.isCrate && scope.module === collector.root) collector.externPrelude.set(entry.name, def);
  }
  if (!entry.macroUse || target === crate.id) return;
  collector.afterReadingFiles(() => {
    const exported = collector.scope(def);
    const { origin, incomplete } = db.crate(target);
    // std's own dependencies are not loaded, so imports of it fail without costing it any macro.
    const isWhole = origin === "std" && incomplete === undefined;
    if (exported.incomplete && !isWhole) for (const gap of macroGapsOf(exported)) scope.markIncomplete(gap);
    // A re-export that leads nowhere may be of a macro.
    for (const [name, foreign] of exported.foreignNames) {
      if (foreign.visibility === PUBLIC && !foreignEntry(db, foreign) && !isWhole) scope.markIncomplete(name);
    }
    for (const [name, { macro }] of exportedNames(db, exported)) {
      if (macro?.visibility === PUBLIC) collector.macroUse.set(name, macro.def);
    }
  });
}
