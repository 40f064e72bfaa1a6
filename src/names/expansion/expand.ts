/** Turns a macro call whose path has resolved into a source, within the limits. */
import { posix } from "node:path";
import type { Db } from "../../inputs/db";
import { evaluateString } from "../../macros";
import { defineQuery } from "../../query";
import type { Expansions, Problem } from "../collect/def-map";
import { resolveRelative } from "../collect/module-files";
import { builtinContext, expansionOutcome, macroInput } from "./run";
import { ExpansionBudget } from "./budget";
import { hygieneOf } from "./hygiene";
import { textualMacroAt } from "./textual-order";
import { itemData } from "../items";
import { type DefId, type SourceId, crateOf, rootSource } from "../model/ids";
import type { SimplePath } from "../model/item-tree";
import { findAttr } from "../model/items";
import type { Fragment } from "../model/sources";
import { internSource, moduleAt, addressOf, sourceOf } from "../registry";
import { hasForm } from "../resolve/lookup";
import { resolveMacroByPath, textualMacros } from "../resolve/macro-path";
import { finishedWorld } from "../scopes";
import { fileExists, fileOf, itemTreeOf, spanOf } from "../sources";

export interface CallSite {
  readonly source: SourceId;
  readonly key: string;
  /** The module, block, trait or impl that any items in the result belong to. */
  readonly container: DefId;
}

/** A crate may raise the limit on depth, up to what the call stack can take. */
const MAX_RECURSION_LIMIT = 1024;

function recursionLimit(db: Db, source: SourceId): number {
  const written = findAttr(itemTreeOf(db, rootSource(crateOf(source))), "recursion_limit")?.text;
  return Math.min(Number(written) || 0, MAX_RECURSION_LIMIT);
}

function admit(
  db: Db,
  { source: parent, key, container }: CallSite,
  details: { macro: DefId; fragment: Fragment; attribute: number },
  budget: ExpansionBudget,
  problems: Problem[],
): SourceId | undefined {
  if (budget.exceeded !== undefined) return undefined;
  const depth = sourceOf(db, parent).depth + 1;
  if (budget.admits(depth, () => recursionLimit(db, parent))) {
    const { macro, fragment, attribute } = details;
    return internSource(db, { kind: "expansion", parent, key, container, fragment, depth, macro, attribute });
  }
  problems.push({ kind: "macroLimit", source: parent, key, message: budget.exceeded ?? "" });
  return undefined;
}

/** Names the expansion of a call among items, or of an attribute, without running the macro. */
export function internExpansion(db: Db, site: CallSite, macro: DefId, attribute: number): SourceId | undefined {
  return admit(db, site, { macro, fragment: "items", attribute }, new ExpansionBudget(), []);
}

const includedFile = defineQuery("includedFile", {
  compute(db: Db, id: SourceId): string | undefined {
    const { text, edition } = macroInput(db, id);
    const { container, fragment } = sourceOf(db, id);
    const path = evaluateString(text, builtinContext(db, { source: id, container, fragment, edition }));
    const file = path === undefined ? undefined : resolveRelative(posix.dirname(fileOf(db, id)), path);
    return file !== undefined && fileExists(db, file) ? file : undefined;
  },
  onCycle: () => undefined,
});

/** The result is a file for `include!`. It is undefined, with a problem noted, where there is nothing to look at. */
export function expandCall(
  db: Db,
  site: CallSite,
  macro: DefId,
  fragment: Fragment,
  budget: ExpansionBudget,
  problems: Problem[],
): SourceId | undefined {
  const id = admit(db, site, { macro, fragment, attribute: -1 }, budget, problems);
  if (id === undefined) return undefined;
  const data = itemData(db, macro);
  if (data.kind !== "macro" || data.builtin !== "include") {
    budget.charge(expansionOutcome(db, id).roughLength);
    return id;
  }
  const { source: parent, key, container } = site;
  const file = includedFile(db, id);
  if (file === undefined) {
    problems.push({ kind: "unresolvedInclude", source: parent, key });
    return undefined;
  }
  const { depth } = sourceOf(db, id);
  return internSource(db, {
    kind: "file",
    parent,
    key,
    container,
    fragment: fragment === "items" ? "file" : fragment,
    depth,
    file,
  });
}

/** Whether this is an attribute macro's expansion that takes the place of the item under it. */
export function replacesItem(db: Db, id: SourceId): boolean {
  const source = sourceOf(db, id);
  if (source.kind !== "expansion" || !hasForm(db, source.macro, "attribute") || expansionOutcome(db, id).failed)
    return false;
  const { roots } = itemTreeOf(db, id);
  return roots.length === 0 || roots.some((entry) => entry.kind !== "call" || entry.path.at(-1) !== "compile_error");
}

/** After "inert" and "failed" the item stands as it is written. A failed expansion is noted, for its error's sake. */
export function expandAttribute(
  db: Db,
  site: CallSite,
  attribute: number,
  macro: DefId,
  budget: ExpansionBudget,
  { expansions, problems }: Expansions,
): SourceId | "inert" | "failed" {
  const data = itemData(db, macro);
  if (data.kind !== "macro" || (data.form === "attribute" && data.builtin !== undefined)) return "inert";
  const id = admit(db, site, { macro, fragment: "items", attribute }, budget, problems);
  if (id === undefined) return "failed";
  budget.charge(expansionOutcome(db, id).roughLength);
  if (data.form === "derive" || replacesItem(db, id)) return id;
  expansions.push(id);
  return "failed";
}

/** For a call outside a module's own items, which the collector resolves. */
export function resolveCall(db: Db, site: CallSite, path: SimplePath): DefId | undefined {
  const world = finishedWorld(db);
  const module = moduleAt(db, site.container);
  const textual = path.length === 1 ? textualMacros(world, module, path[0]) : [];
  const byPath = resolveMacroByPath(world, module, path, "call");
  return textualMacroAt(db, site, textual, byPath) ?? byPath ?? resolveAtDefinition(db, site, path);
}

/** Unlike those in a `macro_rules!`, the paths in a `macro` mean what they do where it is defined. */
function resolveAtDefinition(db: Db, { source, key }: CallSite, path: SimplePath): DefId | undefined {
  const start = spanOf(db, source, key)?.start;
  const writer = start === undefined ? undefined : hygieneOf(db, source, start)?.macro;
  const data = writer === undefined ? undefined : itemData(db, writer);
  if (writer === undefined || data?.kind !== "macro" || data.style !== "macro") return undefined;
  return resolveMacroByPath(finishedWorld(db), addressOf(db, writer).module, path, "call");
}

/** Resolves and expands such a call, and notes the outcome in `into`. */
export function resolveAndExpand(
  db: Db,
  site: CallSite,
  path: SimplePath,
  fragment: Fragment,
  into: Expansions,
  budget = new ExpansionBudget(),
): SourceId | undefined {
  const macro = resolveCall(db, site, path);
  if (macro === undefined) {
    const { source, key, container } = site;
    into.problems.push({ kind: "unresolvedMacro", source, key, module: moduleAt(db, container), path });
    return undefined;
  }
  const id = expandCall(db, site, macro, fragment, budget, into.problems);
  if (id !== undefined) into.expansions.push(id);
  return id;
}

/** Whether a derive wrote the source. The user wrote none of such code, and it is often the bulk of a crate's. */
export function isDerived(db: Db, id: SourceId): boolean {
  const source = sourceOf(db, id);
  if (source.kind === "file" || source.parent === undefined) return false;
  return (source.kind === "expansion" && hasForm(db, source.macro, "derive")) || isDerived(db, source.parent);
}
