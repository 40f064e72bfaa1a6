/** Semantic tokens, cut down to what the settings ask for. */
import type { FileRange } from "../../base/text";
import type { Db } from "../../inputs/db";
import { Semantics } from "../../semantics";
import { Highlighter } from "./highlighter";
import {
  COLOUR_MODIFIERS,
  FALLBACKS,
  Modifier,
  STANDARD_MODIFIERS,
  type SemanticTokenOptions,
  TOKEN_TYPES,
  type TokenType,
} from "./legend";

const OPERATORS = new Set<TokenType>(["operator", "arithmetic", "bitwise", "comparison", "logical", "negation"]);
// prettier-ignore
const PUNCTUATION = new Set<TokenType>([
  "punctuation", "angle", "brace", "bracket", "parenthesis", "colon", "comma", "dot", "semicolon", "macroBang",
]);

function shownAs(type: TokenType, options: SemanticTokenOptions): TokenType | undefined {
  if (type === "macroBang" && !options.separateMacroBang) return "macro";
  if (OPERATORS.has(type)) return !options.operators ? undefined : options.specificOperators ? type : "operator";
  if (PUNCTUATION.has(type))
    return !options.punctuation ? undefined : options.specificPunctuation ? type : "punctuation";
  const isHidden =
    type === "generic" || (type === "comment" && !options.comments) || (type === "string" && !options.strings);
  return isHidden ? undefined : type;
}

function typeIndex(type: TokenType | undefined, { nonStandard }: SemanticTokenOptions): number {
  const sent = type && !nonStandard && type in FALLBACKS ? FALLBACKS[type as keyof typeof FALLBACKS] : type;
  return sent === undefined ? -1 : TOKEN_TYPES.indexOf(sent);
}

/** Four numbers for each token, in order: its start, its end, its index in the legend, and its modifier bits. */
export function semanticTokens(db: Db, range: FileRange, options: SemanticTokenOptions): Uint32Array {
  const sema = new Semantics(db);
  const root = sema.file(range.file);
  if (!root) return new Uint32Array();
  const indexes = new Map(TOKEN_TYPES.map((type) => [type, typeIndex(shownAs(type, options), options)]));
  const mask =
    (options.nonStandard ? ~COLOUR_MODIFIERS : STANDARD_MODIFIERS) | (options.localColours ? COLOUR_MODIFIERS : 0);
  const numbers: number[] = [];
  for (const { start, end, type, modifiers } of new Highlighter(sema, range.file, root, range, options.injectDocs)
    .spans) {
    // In an example, even plain text needs a token, or the editor would paint it as the comment around it.
    const index =
      type === "generic" && modifiers & Modifier.injected ? typeIndex(type, options) : (indexes.get(type) ?? -1);
    if (index >= 0) numbers.push(start, end, index, modifiers & mask);
  }
  return Uint32Array.from(numbers);
}
