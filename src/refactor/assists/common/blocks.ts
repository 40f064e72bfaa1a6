/** Taking blocks apart and putting code into new ones, with its comments. All fragments here are unindented. */
import { indentationAt, startsLine } from "../../../base/lines";
import { isKind } from "../../../base/tags";
import { type TextRange, encloses } from "../../../base/text";
import type { BlockExpr, Expr, SyntaxNode, SyntaxToken } from "../../../syntax";
import {
  type EditBuilder,
  type Fragment,
  type Piece,
  type Substitution,
  block,
  copied,
  fragment,
  lifted,
} from "../../edit";
import type { AssistContext } from "../context";

export function withoutParentheses(expr: Expr): Expr {
  return expr.kind === "ParenExpr" && expr.expr ? withoutParentheses(expr.expr) : expr;
}

/** A block with no label, attribute or keyword. */
export function isPlainBlock(node: SyntaxNode | undefined): boolean {
  return node?.kind === "BlockExpr" && node.source[node.start] === "{" && node.innerAttrs.length === 0;
}

export function commentsIn(node: SyntaxNode): SyntaxToken[] {
  return /\/[/*]/.test(node.text) ? node.tokens().filter((token) => token.isTrivia && token.text.trim() !== "") : [];
}

/** The comments on the lines directly above a node. */
export function commentsAbove(node: SyntaxNode): SyntaxToken[] {
  const comments: SyntaxToken[] = [];
  for (let token = node.firstToken?.previous; token?.isTrivia; token = token.previous) {
    if (token.text.trim() !== "" && startsLine(node.source, token.start)) comments.unshift(token);
  }
  return comments;
}

/** `()` or `{}`. */
export function doesNothing(expr: Expr): boolean {
  return /^(\(\s*\)|\{\s*\})$/.test(expr.text);
}

/** The expression in `{ expression }`, if the block has nothing else, not even a comment. */
export function soleExpression(expr: Expr): Expr | undefined {
  if (expr.kind !== "BlockExpr" || !isPlainBlock(expr)) return undefined;
  const [first] = expr.statements;
  const jump = first?.kind === "ExprStmt" && isKind(first.expr, "ReturnExpr", "BreakExpr", "ContinueExpr");
  const sole = jump ? first : expr.tailExpr;
  if (!sole || sole.attrs.length > 0 || expr.text.slice(1, -1).trim() !== sole.text) return undefined;
  return sole.kind === "ExprStmt" ? sole.expr : sole;
}

/** What stands between the braces, as no line or one stretch of lines. */
export function blockContents(body: BlockExpr, substitutions: readonly Substitution[] = []): Fragment[] {
  const { source } = body;
  const open = body.token("{")?.end ?? body.start;
  const inside = source.slice(open, body.end - 1);
  const start = open + inside.length - inside.trimStart().length;
  const end = open + inside.trimEnd().length;
  if (start >= end) return [];
  const depth = indentationAt(source, startsLine(source, start) ? start : (body.children[0]?.start ?? start));
  return [copied(source, { start, end }, substitutions).reindented(depth, "")];
}

/** The expression if it is a block, or else a new block around it. `comments` go first in it. */
export function asBlock(ctx: AssistContext, expr: Expr, comments: readonly Piece[] = []): Fragment {
  if (expr.kind !== "BlockExpr" || !isPlainBlock(expr)) {
    return block([...comments, ...(doesNothing(expr) ? [] : [lifted(expr)])], ctx.indentUnit);
  }
  if (comments.length > 0) return block([...comments, ...blockContents(expr)], ctx.indentUnit);
  return copied(ctx.text, expr).reindented(indentationAt(ctx.text, expr.end - 1), "");
}

/** Like `replaceIndented`, but the comments that `content` leaves out are put above the statement or arm. */
export function replaceKeepingComments(
  ctx: AssistContext,
  builder: EditBuilder,
  range: TextRange,
  content: Piece,
): void {
  const { parts } = fragment(content);
  const around = ctx.root.node.covering(range);
  const isKept = ({ start }: TextRange): boolean =>
    parts.some(({ from, text }) => from && from.start <= start && start < from.start + text.length);
  const lost = commentsIn(around).filter((comment) => encloses(range, comment) && !isKept(comment));
  const holder = around.ancestors().find((node) => node.kind === "MatchArm" || node.parent?.kind === "BlockExpr");
  const start =
    holder && !startsLine(ctx.text, range.start) && startsLine(ctx.text, holder.start) ? holder.start : range.start;
  if (lost.length > 0)
    builder.replaceIndented(
      { start, end: start },
      lost.map((comment) => [comment, "\n"]),
    );
  builder.replaceIndented(range, content);
}
