/** The variants of an enum and the items of a trait or impl, with the macros among them expanded. */
import { sameData } from "../../base/equality";
import type { Db } from "../../inputs/db";
import { defineQuery } from "../../query";
import { bodySourceOf } from "../body/source";
import type { Expansions } from "../collect/def-map";
import { expandAttribute, resolveAndExpand } from "../expansion/expand";
import { expansionOutcome } from "../expansion/run";
import { ExpansionBudget } from "../expansion/budget";
import { type DefId, type SourceId, indexOf } from "../model/ids";
import type { Entry } from "../model/item-tree";
import type { Members } from "../model/scopes";
import { internDef, addressOf, summaryHolding } from "../registry";
import { resolveMacroByPath } from "../resolve/macro-path";
import { finishedWorld } from "../scopes";
import { entryOf, itemTreeOf } from "../sources";

export const collectMembers = defineQuery("collectMembers", {
  compute(db: Db, container: DefId): Expansions & { readonly members: Members } {
    const address = addressOf(db, container);
    const members = { ids: [] as DefId[], names: [] as string[], incomplete: false };
    const found: Expansions = { expansions: [], problems: [] };

    const replacementOf = (source: SourceId, entry: Entry, budget: ExpansionBudget): SourceId | undefined => {
      const site = { source, key: entry.key, container };
      // A variant's attributes can only be helpers of a derive.
      for (const [index, { path }] of address.kind === "enum" ? [] : entry.macroAttrs.entries()) {
        const macro = resolveMacroByPath(finishedWorld(db), address.module, path, "attribute");
        const outcome = macro === undefined ? "failed" : expandAttribute(db, site, index, macro, budget, found);
        if (outcome === "failed") members.incomplete = true;
        if (typeof outcome === "string") continue;
        found.expansions.push(outcome);
        return outcome;
      }
      if (entry.kind !== "call") return undefined;
      const expansion = resolveAndExpand(db, site, entry.path, "items", found, budget);
      if (expansion === undefined || expansionOutcome(db, expansion).failed) members.incomplete = true;
      return expansion;
    };

    const add = (source: SourceId, entries: readonly Entry[], inherited?: ExpansionBudget): void => {
      for (const entry of entries) {
        if (entry.kind === "call" || entry.macroAttrs.length > 0) {
          const budget = inherited ?? new ExpansionBudget();
          const replacement = replacementOf(source, entry, budget);
          if (replacement !== undefined) {
            add(replacement, itemTreeOf(db, replacement).roots, budget);
            continue;
          }
        }
        if (entry.kind !== "def" || !MEMBER_KINDS.has(entry.data.kind)) continue;
        members.ids.push(internDef(db, source, entry.key, container, entry.data));
        members.names.push(entry.data.name);
      }
    };

    if (address.kind === "impl") {
      const source = bodySourceOf(db, container);
      add(source, itemTreeOf(db, source).roots);
    } else {
      const entry = entryOf(db, address.source, address.key);
      if (entry?.kind === "def") add(address.source, entry.children);
    }
    return { members, ...found };
  },
  equals: sameData,
});

const MEMBER_KINDS = new Set(["fn", "const", "typeAlias", "variant"]);

export function membersOf(db: Db, container: DefId): Members {
  return summaryHolding(db, container)?.members(indexOf(container)) ?? collectMembers(db, container).members;
}
