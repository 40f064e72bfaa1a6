/**
 * From a source to its text, syntax and item tree.
 *
 * `layoutOf` changes with every edit of its source. Each small query that reads it is a firewall: it
 * comes out equal unless the edit touched what it describes.
 */
import { sameData } from "../../base/equality";
import { detached } from "../../base/strings";
import type { FilePath } from "../../base/text";
import type { CfgSet } from "../../inputs/cfg";
import type { CrateId } from "../../inputs/crate-graph";
import { type Db, fileText } from "../../inputs/db";
import { defineQuery, defineState } from "../../query";
import * as ast from "../../syntax";
import { expansionOf } from "../expansion/run";
import { type Layout, lowerItemTree } from "../lower/item-tree";
import { type DefId, type SourceId, crateOf, indexOf } from "../model/ids";
import type { Entry, ItemTree } from "../model/item-tree";
import type { ItemSpan } from "../model/sources";
import { addressOf, sourceOf, summaryHolding } from "../registry";
import { storedTree } from "./stored-trees";

const cfgSets = defineState((db: Db): CfgSet[] => db.graph.crates.map((crate) => new Set(crate.cfg)));

export function cfgOf(db: Db, crate: CrateId): CfgSet {
  return cfgSets(db)[crate];
}

export const fileExists = defineQuery("fileExists", {
  compute: (db: Db, file: FilePath): boolean => fileText(db, file) !== undefined,
});

/** The file that a source is, or that the call or item behind it is written in. */
export function fileOf(db: Db, id: SourceId): FilePath {
  const source = sourceOf(db, id);
  return source.kind === "file" ? source.file : fileOf(db, source.parent ?? id);
}

const bodyText = defineQuery("bodyText", {
  compute(db: Db, id: SourceId): string {
    const source = sourceOf(db, id);
    if (source.kind !== "body" || source.parent === undefined) return "";
    if (source.text !== undefined) return source.text;
    return detached(textOfItem(db, source.container));
  },
});

export function sourceText(db: Db, id: SourceId): string {
  const source = sourceOf(db, id);
  if (source.kind === "file") return fileText(db, source.file) ?? "";
  return source.kind === "body" ? bodyText(db, id) : expansionOf(db, id).text;
}

/** The last tree of each open document, for the next parse to start from. It cannot change any answer. */
const previousTrees = defineState((_db: Db) => new Map<FilePath, ast.SourceFile>());

const parsedFile = defineQuery("parsedFile", {
  compute(db: Db, key: string): ast.SourceFile {
    const edition = Number(key.slice(0, 4)) as ast.Edition;
    const file = key.slice(4);
    const text = fileText(db, file) ?? "";
    const trees = previousTrees(db);
    const tree = ast.parseFile(text, edition, trees.get(key));
    if (db.overlays.has(file)) trees.set(key, tree);
    else trees.delete(key);
    return tree;
  },
  lru: 48,
});

function fileSyntax(db: Db, file: FilePath, edition: ast.Edition): ast.SourceFile {
  return parsedFile(db, `${edition}${file}`);
}

const parsedFragment = defineQuery("parsedFragment", {
  compute(db: Db, id: SourceId): ast.Root {
    const { fragment, depth } = sourceOf(db, id);
    const { edition } = db.crate(crateOf(id));
    // A newer crate's macro may write `async` blocks into a 2015 crate. As names, the newer keywords still parse.
    return ast.parse(sourceText(db, id), fragment, depth > 0 && edition === 2015 ? 2018 : edition);
  },
  lru: 256,
  // Summarising reads each tree once, so keeping them would only feed the old generation.
  transparent: (db) => db.summarising !== undefined,
});

/** Trees are evicted, so two calls may give different objects: compare nodes by range. */
export function syntaxOf(db: Db, id: SourceId): ast.Root {
  const source = sourceOf(db, id);
  const isWholeFile = source.kind === "file" && source.fragment === "file" && db.summarising === undefined;
  return isWholeFile ? fileSyntax(db, source.file, db.crate(crateOf(id)).edition) : parsedFragment(db, id);
}

export const layoutOf = defineQuery("layout", {
  compute(db: Db, id: SourceId): Layout {
    const { kind, parent } = sourceOf(db, id);
    const added = parent === undefined ? db.crate(crateOf(id)).attributes : undefined;
    return lowerItemTree(syntaxOf(db, id), cfgOf(db, crateOf(id)), kind === "body", added);
  },
});

export const itemTreeOf = defineQuery("itemTree", {
  compute: (db: Db, id: SourceId): ItemTree => storedTree(db, id, () => layoutOf(db, id).tree),
  equals: sameData,
});

const entryIndexes = new WeakMap<ItemTree, Map<string, Entry>>();

export function entryOf(db: Db, source: SourceId, key: string): Entry | undefined {
  const tree = itemTreeOf(db, source);
  let index = entryIndexes.get(tree);
  if (!index) {
    const entries = (index = new Map<string, Entry>());
    const add = (entry: Entry): void => {
      entries.set(entry.key, entry);
      if (entry.kind === "def" || entry.kind === "externBlock") entry.children.forEach(add);
    };
    tree.roots.forEach(add);
    tree.blocks.forEach(add);
    entryIndexes.set(tree, index);
  }
  return index.get(key);
}

export function spanOf(db: Db, source: SourceId, key: string): ItemSpan | undefined {
  return layoutOf(db, source).spans.get(key);
}

/** Parses nothing for an item that is written in a file of a frozen crate, as long as the text is the one on disk. */
export function spanOfItem(db: Db, def: DefId): ItemSpan | undefined {
  const { source, key } = addressOf(db, def);
  const stored = summaryHolding(db, def)?.span(indexOf(def));
  return stored && !db.isOverlaid(fileOf(db, source)) ? stored : spanOf(db, source, key);
}

export function textOfItem(db: Db, def: DefId): string {
  const stored = summaryHolding(db, def)?.text(indexOf(def));
  if (stored !== undefined) return stored;
  const span = spanOfItem(db, def);
  return span ? sourceText(db, addressOf(db, def).source).slice(span.start, span.end) : "";
}

const keyIndexes = new WeakMap<Layout, Map<number, string>>();

/** The key of the item, block or macro call that starts at `start`. */
export function keyAt(db: Db, source: SourceId, start: number): string | undefined {
  const layout = layoutOf(db, source);
  let index = keyIndexes.get(layout);
  if (!index) {
    index = new Map();
    for (const [key, span] of layout.spans) if (!index.has(span.start)) index.set(span.start, key);
    keyIndexes.set(layout, index);
  }
  return index.get(start);
}
