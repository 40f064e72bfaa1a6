/** Finds the comments that belong to a node. They are trivia in the tree, so they are scanned for in the text. */
import { startsLine } from "../base/lines";
import type { TextRange } from "../base/text";
import type { SyntaxNode } from "./generated/ast";
import { isItemList } from "./kinds";
import { commentEnd, docStyle, Lexer, shebangEnd, whitespaceEnd } from "./scan";

export interface DocComment extends TextRange {
  readonly isInner: boolean;
  /** The comment without its markers; a leading space stays. */
  readonly content: string;
}

const lexer = new Lexer();

/** The comments in the trivia that starts at `pos`. */
function commentsFrom(text: string, pos: number): TextRange[] {
  const comments: TextRange[] = [];
  for (;;) {
    const start = whitespaceEnd(text, pos);
    pos = commentEnd(text, start);
    if (pos === start) return comments;
    comments.push({ start, end: pos });
  }
}

/** Every comment between the node and the token before it. */
function commentsBefore(node: SyntaxNode): TextRange[] {
  const { source, parent } = node;
  if (!parent) return [];
  if (parent.start === node.start && parent.parent) return commentsBefore(parent);
  let pos = node.previousSibling?.end ?? (parent.kind === "SourceFile" ? shebangEnd(source) : parent.start);
  let comments: TextRange[] = [];
  while (pos < node.start) {
    const end = lexer.read(source, pos);
    if (lexer.kind === "comment") comments.push({ start: pos, end });
    else if (lexer.kind !== "whitespace") comments = [];
    pos = end;
  }
  return comments;
}

function docsAmong(text: string, comments: readonly TextRange[], style: "outer" | "inner"): DocComment[] {
  return comments
    .filter(({ start }) => docStyle(text, start) === style)
    .map(({ start, end }) => {
      const content =
        text[start + 1] === "*" ? text.slice(start + 3, end - 2) : text.slice(start + 3, end).replace(/\r$/, "");
      return { start, end, isInner: style === "inner", content };
    });
}

/** The `///` and `/**` comments before the node and among its attributes. */
export function outerDocComments(node: SyntaxNode): DocComment[] {
  const amongAttrs = node.attrs.flatMap((attr) => commentsFrom(node.source, attr.end));
  return docsAmong(node.source, [...commentsBefore(node), ...amongAttrs], "outer");
}

/** The `//!` and `/*!` comments that open a file, or an item's list or body. */
export function innerDocComments(node: SyntaxNode): DocComment[] {
  const { source } = node;
  let start = shebangEnd(source);
  if (node.parent) {
    const inside = node.kind === "Fn" ? node.body : node.children.find(isItemList);
    if (!inside) return [];
    start = inside.start + 1;
  }
  const comments = [start, ...node.innerAttrs.map((attr) => attr.end)].flatMap((pos) => commentsFrom(source, pos));
  return docsAmong(source, comments, "inner");
}

/** Outer, then inner doc comments. `#[doc = ...]` attributes are not included. */
export function docComments(node: SyntaxNode): DocComment[] {
  return [...outerDocComments(node), ...innerDocComments(node)];
}

/** The node's range, extended over its doc comments and the plain comments on the lines directly above it. */
export function rangeWithDocs(node: SyntaxNode): TextRange {
  const { source } = node;
  let start = node.start;
  for (const comment of commentsBefore(node).reverse()) {
    const style = docStyle(source, comment.start);
    if (style === "inner") break;
    if (style !== "outer") {
      if (!startsLine(source, comment.start) || /\n\s*\n/.test(source.slice(comment.end, start))) break;
    }
    start = comment.start;
  }
  return { start, end: node.end };
}
