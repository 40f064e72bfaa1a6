/** The ways into the parser. */
import { installFields } from "./fields";
import type { ExprRoot, MacroItems, MacroStmts, PatRoot, SourceFile, SyntaxKind, TypeRoot } from "./generated/ast";
import type { Edition } from "./keywords";
import { buildTree } from "./parser/build";
import { parseAnyhow, parseStrictly, parseWithRepairs, type TopRule } from "./parser/run";

installFields();

export interface RootByEntry {
  file: SourceFile;
  items: MacroItems;
  statements: MacroStmts;
  expression: ExprRoot;
  type: TypeRoot;
  pattern: PatRoot;
}
export type Entry = keyof RootByEntry;

const ENTRIES: Record<Entry, { readonly top: TopRule; readonly kind: SyntaxKind }> = {
  file: { top: "SourceFile", kind: "SourceFile" },
  items: { top: "SourceFile", kind: "MacroItems" },
  statements: { top: "MacroStmts", kind: "MacroStmts" },
  expression: { top: "ExprRoot", kind: "ExprRoot" },
  type: { top: "TypeRoot", kind: "TypeRoot" },
  pattern: { top: "PatRoot", kind: "PatRoot" },
};

/**
 * Parses the outline; the bodies of functions and impls follow when first touched. Never fails: broken text gives a
 * repaired tree, and `syntaxErrors` tells what was wrong.
 */
export function parse<E extends Entry>(text: string, entry: E, edition: Edition = 2024): RootByEntry[E] {
  const { top, kind } = ENTRIES[entry];
  return buildTree(kind, text, edition, parseAnyhow(text, top, edition)).typed as RootByEntry[E];
}

/** The tree, if the text parses without repairs. The bodies of functions and impls are not looked at. */
export function tryParse<E extends Entry>(text: string, entry: E, edition: Edition = 2024): RootByEntry[E] | undefined {
  const { top, kind } = ENTRIES[entry];
  const raw = parseStrictly(text, top, edition);
  return raw && (buildTree(kind, text, edition, raw).typed as RootByEntry[E]);
}

/** Parses a file together with its bodies, in one pass. The tree is the one that `parse` gives. */
export function parseFull(text: string, edition: Edition = 2024): SourceFile {
  const raw = parseStrictly(text, "SourceFile", edition, false) ?? parseWithRepairs(text, "SourceFile", edition);
  return buildTree("SourceFile", text, edition, raw).typed as SourceFile;
}
