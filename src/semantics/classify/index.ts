/** From a token to what it means, through any macros that it is an argument of. */
import { uniqueBy } from "../../base/collections";
import { type FilePosition, type TextRange, touches } from "../../base/text";
import type * as ast from "../../syntax";
import { type Meaning, definitionKey } from "../definition";
import { type Spot, descend } from "../descend";
import { type Located, type Semantics, beside } from "../semantics";
import { classifyInAttribute } from "./attributes";
import { classifyLifetime, classifyName, classifyNameRef, classifyOperator } from "./names";

/** The meanings of a token where it stands, without entering macros. A field's shorthand has two. */
export function classifyHere(sema: Semantics, located: Located<ast.SyntaxToken>): Meaning[] {
  const { parent, kind } = located.node;
  if (parent.kind === "NameRef") return classifyNameRef(sema, beside(located, parent));
  if (parent.kind === "Name") return classifyName(sema, beside(located, parent));
  if (parent.kind === "Lifetime") return classifyLifetime(sema, beside(located, parent));
  const attr = kind === "ident" || kind === "keyword" ? parent.closest("Attr") : undefined;
  return attr ? classifyInAttribute(sema, located, attr) : classifyOperator(sema, located);
}

/** A meaning, and the copy of the token that has it. */
export interface Occurrence extends Meaning {
  readonly at: Spot;
}

/** Every distinct meaning of a token, or of the part of a format string in `range`. */
export function classify(
  sema: Semantics,
  token: Located<ast.SyntaxToken>,
  range: TextRange = token.node,
): Occurrence[] {
  const meaningsOf = (at: Spot): Occurrence[] => classifyHere(sema, at).map((meaning) => ({ ...meaning, at }));
  const here: Spot = { ...token, range };
  // The name of an attribute or derive is the macro, whatever that macro does with the token.
  const asAttribute = token.node.parent.closest("Attr") ? meaningsOf(here) : [];
  if (asAttribute.length > 0) return asAttribute;
  const copies = descend(sema, token, range);
  const found = copies.flatMap(meaningsOf);
  // An attribute macro may drop or mangle code that still has a meaning as it is written.
  const all = found.length === 0 && copies[0]?.source !== token.source ? meaningsOf(here) : found;
  return uniqueBy(all, ({ definition }) => definitionKey(definition));
}

function priority({ kind, text }: ast.SyntaxToken): number {
  if (kind === "ident" || kind === "lifetime" || kind === "int" || kind === "keyword") return 4;
  if (kind === "whitespace" || kind === "comment") return 0;
  if (kind !== "punct") return 3;
  return /^[(),;{}]$/.test(text) ? 1 : 2;
}

/** Of the tokens that touch a cursor, the one that the user most likely means. */
export function bestTokenAt(root: ast.SyntaxNode, offset: number): ast.SyntaxToken | undefined {
  const [left, right] = root.tokensAt(offset);
  return right && priority(right) >= priority(left) ? right : left;
}

/** The word around `offset` in a string, which may be a capture of a format string; else the whole token. */
export function wordRangeAt(token: ast.SyntaxToken, offset: number): TextRange {
  if (token.kind !== "string") return token;
  for (const { 0: word, index } of token.text.matchAll(/[\p{ID_Start}_]\p{ID_Continue}*/gu)) {
    const range = { start: token.start + index, end: token.start + index + word.length };
    if (touches(range, offset)) return range;
  }
  return token;
}

export interface Cursor {
  readonly token: Located<ast.SyntaxToken>;
  /** The token, or the word in a string. */
  readonly range: TextRange;
  readonly occurrences: readonly Occurrence[];
}

/** What the cursor is on. Undefined in a file that belongs to no crate. */
export function classifyAt(sema: Semantics, { file, offset }: FilePosition): Cursor | undefined {
  const root = sema.file(file);
  const node = root && bestTokenAt(root.node, offset);
  if (!root || !node) return undefined;
  const token = beside(root, node);
  const { start, end } = wordRangeAt(node, offset);
  return { token, range: { start, end }, occurrences: node.isTrivia ? [] : classify(sema, token, { start, end }) };
}
