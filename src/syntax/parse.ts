import { installFields } from "./fields";
import type { ExprRoot, MacroItems, MacroStmts, PatRoot, SourceFile, SyntaxNode, TypeRoot } from "./generated/ast";
import type { Edition } from "./keywords";
import type { SyntaxProblem } from "./node-types";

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

/** Never fails: broken text gives a repaired tree, and `syntaxErrors` tells what was wrong. */
export function parse<E extends Entry>(_text: string, _entry: E, _edition: Edition = 2024): RootByEntry[E] {
  throw new Error("The grammar is not built yet");
}

/** The tree, if the text parses without repairs. Function bodies inside it are not looked at. */
export function tryParse<E extends Entry>(text: string, entry: E, edition: Edition = 2024): RootByEntry[E] | undefined {
  return parse(text, entry, edition);
}

/** Parses a new version of a file, reusing what is unchanged in `previous`. Equal to a fresh parse. */
export function reparse(_previous: SourceFile, text: string): SourceFile {
  return parse(text, "file");
}

export function syntaxErrors(_root: SyntaxNode): SyntaxProblem[] {
  throw new Error("The grammar is not built yet");
}
