/** Macro calls and attributes among a module's items, each waiting until its path resolves. */
import { CALL_WORD, derivedTrait } from "../../macros";
import { ExpansionBudget } from "../expansion/budget";
import { type CallSite, expandAttribute, expandCall, internExpansion, isDerived } from "../expansion/expand";
import { NO_MACROS, deferCall, implMacrosFrom } from "../impls/deferral";
import { itemData } from "../items";
import type { DefId, SourceId } from "../model/ids";
import type { CallEntry, Entry } from "../model/item-tree";
import type { ItemData } from "../model/items";
import { ANY_NAME, type DeferredImpls } from "../model/scopes";
import { kindOf, sourceOf } from "../registry";
import { resolveMacroByPath, textualMacros } from "../resolve/macro-path";
import { expansionOutcome } from "../expansion/run";
import { textualMacroAt } from "../expansion/textual-order";
import { itemTreeOf } from "../sources";
import type { Collector, EntryContext } from "./collector";
import { declareEntries, declareEntry } from "./declare";
import { directoryBeside } from "./module-files";

interface PendingCall {
  readonly context: EntryContext;
  readonly entry: CallEntry;
  readonly visibleMacros: number;
}

interface PendingAttributes {
  readonly context: EntryContext;
  readonly entry: Entry;
  /** The first attribute not yet dealt with. */
  next: number;
  readonly helpers: string[];
  /** A derive was not found, so any attribute after it may be its helper. */
  missedDerive: boolean;
  declared: boolean;
}

export class MacroQueue {
  readonly deferred: DeferredImpls[] = [];
  private calls: PendingCall[] = [];
  private attributed: PendingAttributes[] = [];
  private progress = 0;

  constructor(private readonly collector: Collector) {}

  addCall(context: EntryContext, entry: CallEntry): void {
    const visibleMacros = context.scope.textualMacros.length;
    // Expanding at once keeps the macros that it defines in textual order.
    const macro = this.textualMacro({ context, entry, visibleMacros });
    if (macro === undefined) this.calls.push({ context, entry, visibleMacros });
    else if (!this.deferCall({ context, entry, visibleMacros }, macro)) this.expandCall(context, entry, macro);
  }

  addAttributed(context: EntryContext, entry: Entry): void {
    // Derives leave the item as it is, so it need not wait for them.
    const declared = entry.macroAttrs.every(({ derive }) => derive);
    if (declared) declareEntry(this.collector, context, entry);
    this.attributed.push({
      context,
      entry,
      next: 0,
      helpers: [...(context.helpers ?? [])],
      missedDerive: false,
      declared,
    });
  }

  /** Whether anything was expanded or declared. */
  advance(): boolean {
    const before = this.progress;
    for (const call of this.calls.splice(0)) {
      const { context, entry } = call;
      const macro =
        this.textualMacro(call) ?? resolveMacroByPath(this.collector, context.scope.module, entry.path, "call");
      if (macro === undefined) this.calls.push(call);
      else this.expandCall(context, entry, macro);
    }
    for (const pending of this.attributed.splice(0)) {
      if (!this.advanceAttributes(pending)) this.attributed.push(pending);
    }
    return this.progress > before;
  }

  /** Gives up on the attribute that each item is stuck at, so that the item is analysed as written. */
  skipUnresolvedAttributes(): boolean {
    for (const pending of this.attributed) {
      const { context, entry, next } = pending;
      const { derive, path } = entry.macroAttrs[next];
      const place = { source: context.source, key: entry.key, module: context.scope.module };
      if (derive || !pending.missedDerive) {
        this.collector.problems.push({ kind: "unresolvedAttribute", ...place, index: next, path });
      }
      context.scope.markIncomplete(ANY_NAME);
      // After a derive that is missing, an attribute is most likely its helper.
      this.collector.hasUnreadCode ||= !derive && !pending.missedDerive;
      pending.missedDerive ||= derive;
      pending.next++;
    }
    const skipped = this.attributed.splice(0);
    for (const pending of skipped) if (!this.advanceAttributes(pending)) this.attributed.push(pending);
    return skipped.length > 0;
  }

  finish(): void {
    for (const { context, entry } of this.calls) {
      const { source, scope } = context;
      this.collector.noteUnreadCode(scope, ANY_NAME);
      const sought = { module: scope.module, path: entry.path };
      this.collector.problems.push({ kind: "unresolvedMacro", source, key: entry.key, ...sought });
    }
  }

  private textualMacro({ context, entry: { key, path }, visibleMacros }: PendingCall): DefId | undefined {
    if (path.length !== 1) return undefined;
    const { collector } = this;
    const { module } = context.scope;
    const textual = textualMacros(collector, module, path[0], visibleMacros);
    if (collector.isCrate || textual.length === 0) return textual[0];
    // A block is collected after its module, so it also sees the macros that are defined below it.
    const byPath = resolveMacroByPath(collector, module, path, "call");
    return textualMacroAt(collector.db, { source: context.source, key }, textual, byPath);
  }

  /** Only in a draft, and where every alias of a type or trait is at hand, which is in a crate without dependencies. */
  private deferCall({ context, entry, visibleMacros }: PendingCall, macro: DefId): boolean {
    const { collector } = this;
    const { db } = collector;
    if (db.summarising === undefined || !collector.isCrate || collector.crate.dependencies.length > 0) return false;
    const { module } = context.scope;
    const macros = implMacrosFrom(db, macro, (name) => textualMacros(collector, module, name, visibleMacros)[0]);
    const expansion =
      macros && internExpansion(db, { source: context.source, key: entry.key, container: module }, macro, -1);
    if (!macros || expansion === undefined) return false;
    const deferred = deferCall(db, expansion, macros);
    if (deferred.words.includes(CALL_WORD)) return false;
    this.deferred.push(deferred);
    return true;
  }

  private deferDerive(call: CallSite, { entry, next }: PendingAttributes, macro: DefId, data: ItemData): boolean {
    const trait = data.kind === "macro" && data.form === "derive" ? derivedTrait(data.builtin ?? "") : undefined;
    if (!this.collector.isCrate || trait === undefined || entry.kind !== "def") return false;
    const expansion = internExpansion(this.collector.db, call, macro, next);
    if (expansion === undefined) return false;
    this.collector.expansions.push(expansion);
    this.deferred.push({ expansion, words: [entry.data.name, trait], implied: [], macros: NO_MACROS });
    return true;
  }

  private expandCall(context: EntryContext, entry: CallEntry, macro: DefId): void {
    const { collector } = this;
    const { module } = context.scope;
    const budget = context.budget ?? new ExpansionBudget();
    const fragment = kindOf(collector.db, module) === "block" ? "statements" : "items";
    this.progress++;
    const source = expandCall(
      collector.db,
      { source: context.source, key: entry.key, container: module },
      macro,
      fragment,
      budget,
      collector.problems,
    );
    if (source === undefined) collector.noteUnreadCode(context.scope);
    else this.declareExpansion({ ...context, budget }, source);
  }

  private declareExpansion(context: EntryContext, source: SourceId): void {
    const { collector } = this;
    const found = sourceOf(collector.db, source);
    collector.expansions.push(source);
    if (found.kind === "file") collector.addFile(found.file, source);
    if (expansionOutcome(collector.db, source).failed) this.noteFailure(context, isDerived(collector.db, source));
    const directory = found.kind === "file" ? directoryBeside(found.file) : context.directory;
    declareEntries(collector, { ...context, source, directory }, itemTreeOf(collector.db, source).roots);
  }

  private noteFailure({ scope }: EntryContext, isDerive: boolean): void {
    if (isDerive) scope.markIncomplete();
    else this.collector.noteUnreadCode(scope);
  }

  /** Whether the item is done with. */
  private advanceAttributes(pending: PendingAttributes): boolean {
    const { collector } = this;
    const { context, entry } = pending;
    const call = { source: context.source, key: entry.key, container: context.scope.module };
    for (; pending.next < entry.macroAttrs.length; pending.next++) {
      const { path, derive } = entry.macroAttrs[pending.next];
      if (!derive && path.length === 1 && pending.helpers.includes(path[0])) continue;
      const macro = resolveMacroByPath(collector, context.scope.module, path, derive ? "derive" : "attribute");
      if (macro === undefined) return false;
      this.progress++;
      const data = itemData(collector.db, macro);
      if (data.kind === "macro" && data.helpers) pending.helpers.push(...data.helpers);
      if (this.deferDerive(call, pending, macro, data)) continue;
      const budget = context.budget ?? new ExpansionBudget();
      const outcome = expandAttribute(collector.db, call, pending.next, macro, budget, collector);
      if (outcome === "failed") this.noteFailure(context, derive);
      if (typeof outcome === "string") continue;
      this.declareExpansion({ ...context, budget, helpers: derive ? undefined : pending.helpers }, outcome);
      if (!derive) return true;
    }
    if (!pending.declared) declareEntry(collector, context, entry);
    this.progress++;
    return true;
  }
}
