/** Edits that follow a key press. */
import { hasLineBreak, indentationAt, lineStartAt, startsLine } from "../../base/lines";
import { escapeSnippet, type SnippetEdit } from "../../base/source-change";
import { isKind } from "../../base/tags";
import type { TextEdit } from "../../base/text";
import { docStyle, type SyntaxNode, type SyntaxToken } from "../../syntax";

export const TRIGGER_CHARACTERS = [".", "="] as const;

/** `//`, `///` or `//!` for a line comment. */
export function commentPrefix(token: SyntaxToken | undefined): string | undefined {
  if (token?.kind !== "comment" || !token.text.startsWith("//")) return undefined;
  return token.text.slice(0, docStyle(token.text, 0) ? 3 : 2);
}

function continueComment(comment: SyntaxToken, prefix: string, offset: number): SnippetEdit | undefined {
  const { source } = comment.parent;
  if (offset < comment.start + prefix.length || !startsLine(source, comment.start)) return undefined;
  let start = offset;
  // At the end of a plain comment the user is usually done with it, unless a space or another line says otherwise.
  if (prefix === "//" && offset === comment.end) {
    const isFollowed = /^\n[ \t]*$/.test(comment.next?.text ?? "") && commentPrefix(comment.next?.next) !== undefined;
    if (source[offset - 1] === " ") start--;
    else if (!isFollowed) return undefined;
  }
  return { start, end: offset, text: `\n${indentationAt(source, comment.start)}${prefix} $0`, isSnippet: true };
}

function openBraces(open: SyntaxToken): SnippetEdit | undefined {
  const { source, end } = open.parent;
  if (source[end - 1] !== "}" || hasLineBreak(source, open.start, end)) return undefined;
  const indent = indentationAt(source, open.start);
  const step = /^\t/m.test(source) ? "\t" : "    ";
  const content = escapeSnippet(source.slice(open.end, end - 1).trim());
  // `$0` would run into a digit.
  const cursor = /^\d/.test(content) ? "${0}" : "$0";
  return { start: open.end, end: end - 1, text: `\n${indent}${step}${cursor}${content}\n${indent}`, isSnippet: true };
}

/** The edit that takes the place of a line break at `offset`, if a plain one will not do. */
export function onEnter(root: SyntaxNode, offset: number): SnippetEdit | undefined {
  const token = root.tokenAt(offset, "left");
  const prefix = commentPrefix(token);
  if (token && prefix) return continueComment(token, prefix, offset);
  return token?.text === "{" && token.end === offset ? openBraces(token) : undefined;
}

function finishStatement(equals: SyntaxToken): TextEdit | undefined {
  const { parent } = equals;
  const statement = parent.kind === "BinExpr" && parent.parent?.kind === "ExprStmt" ? parent.parent : parent;
  const value = parent.kind === "LetStmt" ? parent.initializer : parent.kind === "BinExpr" ? parent.rhs : undefined;
  const { source, end } = statement;
  // A value on a later line is more likely the next statement.
  if (!value || statement.parent?.kind !== "BlockExpr" || hasLineBreak(source, equals.end, value.start))
    return undefined;
  return source[end - 1] === ";" ? undefined : { start: end, end, text: ";" };
}

function indentChain(dot: SyntaxToken, step: string): TextEdit | undefined {
  const { parent } = dot;
  const { source } = parent;
  if (!isKind(parent, "FieldExpr", "MethodCallExpr", "AwaitExpr") || !startsLine(source, dot.start)) return undefined;
  let indent = indentationAt(source, parent.start) + step;
  for (let link: SyntaxNode | undefined = parent.children[0]; link?.start === parent.start; link = link.children[0]) {
    const earlier = link.token(".");
    if (!earlier || !startsLine(source, earlier.start)) continue;
    indent = indentationAt(source, earlier.start);
    break;
  }
  const start = lineStartAt(source, dot.start);
  return source.slice(start, dot.start) === indent ? undefined : { start, end: dot.start, text: indent };
}

/** `character` has just been typed and ends at `offset`. `step` is one level of indentation. */
export function onCharacterTyped(
  root: SyntaxNode,
  offset: number,
  character: string,
  step: string,
): TextEdit | undefined {
  const token = root.tokenAt(offset, "left");
  if (token?.kind !== "punct" || token.text !== character) return undefined;
  return character === "=" ? finishStatement(token) : character === "." ? indentChain(token, step) : undefined;
}
