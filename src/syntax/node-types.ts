/** What every node and token of a syntax tree offers. The fields of each kind are in grammar/ast.txt. */
import type { TextRange } from "../base/text";
import type { Attr, NodeByKind, SyntaxKind, SyntaxNode } from "./generated/ast";
import type { LexemeKind } from "./scan";

/** A `keyword` is a word that acts as one: `union` in a declaration, but not `self` in a path, which is a NameRef's `ident`. */
export type TokenKind = LexemeKind | "keyword";

/** Which token to take when the offset lies between two. */
export type Bias = "left" | "right";

export interface SyntaxToken extends TextRange {
  readonly kind: TokenKind;
  readonly text: string;
  readonly parent: SyntaxNode;
  readonly isToken: true;
  /** Whitespace or a comment. */
  readonly isTrivia: boolean;
  /** The neighbours in the whole tree, trivia included. */
  readonly previous: SyntaxToken | undefined;
  readonly next: SyntaxToken | undefined;
  readonly previousNonTrivia: SyntaxToken | undefined;
  readonly nextNonTrivia: SyntaxToken | undefined;
}

export type SyntaxElement = SyntaxNode | SyntaxToken;

/** A node runs from its first attribute or token to its last token. Doc comments before it are outside; see `rangeWithDocs`. */
export interface NodeBase extends TextRange {
  /** A small integer that stands for `kind`. */
  readonly kindId: number;
  readonly isToken: false;
  readonly text: string;
  /** The text of the whole tree, which `start` and `end` index. */
  readonly source: string;
  readonly parent: SyntaxNode | undefined;
  readonly root: SyntaxNode;
  /** Child nodes. The first read parses a function's body or an impl's list, or lexes a TokenTree or Attr. */
  readonly children: readonly SyntaxNode[];
  /** Child nodes and the node's own tokens, trivia included, in order. Lexed on first use. */
  readonly elements: readonly SyntaxElement[];
  /** True for a function's body, an impl's list, a TokenTree or an Attr whose inside has not been looked at. */
  readonly isUnparsed: boolean;
  readonly attrs: readonly Attr[];
  /** The `#![...]` in this file, block or list, or in this item's list or body. Parses no body that has none. */
  readonly innerAttrs: readonly Attr[];
  readonly previousSibling: SyntaxNode | undefined;
  readonly nextSibling: SyntaxNode | undefined;
  readonly firstToken: SyntaxToken | undefined;
  readonly lastToken: SyntaxToken | undefined;
  /** This node, its parent, and so on up to the root. */
  ancestors(): SyntaxNode[];
  /** The nearest of `ancestors()` that has the kind or passes the guard. */
  closest<K extends SyntaxKind>(...kinds: K[]): NodeByKind[K] | undefined;
  closest<T extends SyntaxNode>(guard: (node: SyntaxNode) => node is T): T | undefined;
  /** This node and all below it, in preorder. Parses the bodies it meets; use `walk` to prune. */
  descendants(): SyntaxNode[];
  descendantsOfKind<K extends SyntaxKind>(kind: K): NodeByKind[K][];
  /** Preorder from this node. Returning `false` skips a node's children. */
  walk(enter: (node: SyntaxNode) => boolean | void): void;
  /** Every token below, trivia included. */
  tokens(): SyntaxToken[];
  /** The first of the node's own tokens with this text, such as `mut` or `{`. */
  token(text: string): SyntaxToken | undefined;
  /** The deepest node, this one included, that encloses the range. */
  covering(range: TextRange): SyntaxNode;
  /** The token, perhaps trivia, around `offset`; on a boundary the one that `bias` (default right) names, if there is one. */
  tokenAt(offset: number, bias?: Bias): SyntaxToken | undefined;
  /** The one or two tokens that touch `offset`, left first. */
  tokensAt(offset: number): SyntaxToken[];
}

export interface SyntaxProblem extends TextRange {
  readonly message: string;
}
