/** Joins lines the way a formatter would have written them as one. */
import { hasLineBreak } from "../../base/lines";
import { isKind } from "../../base/tags";
import type { TextEdit, TextRange } from "../../base/text";
import { type BlockExpr, type Expr, lineEnd, type SyntaxKind, type SyntaxNode, type SyntaxToken } from "../../syntax";
import { commentPrefix } from "./typing";

export interface JoinLinesOptions {
  readonly joinAssignments: boolean;
  readonly joinElseIf: boolean;
  readonly removeTrailingComma: boolean;
  readonly unwrapTrivialBlock: boolean;
}

const NEEDS_BLOCK = new Set<SyntaxKind>([
  "Fn",
  "IfExpr",
  "WhileExpr",
  "ForExpr",
  "LoopExpr",
  "LetElse",
  "ConstArg",
  "ConstBlockPat",
]);
/** Parents in which any expression means the same without braces. */
const DELIMITS = new Set<SyntaxKind>([
  "ArgList",
  "ArrayExpr",
  "BlockExpr",
  "ClosureExpr",
  "Const",
  "ExprStmt",
  "LetStmt",
  "MatchArm",
  "ParenExpr",
  "RecordExprField",
  "ReturnExpr",
  "Static",
  "TupleExpr",
]);
const BINDS_TIGHTLY = new Set<SyntaxKind>([
  "Literal",
  "PathExpr",
  "CallExpr",
  "MethodCallExpr",
  "ParenExpr",
  "TupleExpr",
  "MacroExpr",
]);

function canStandFor(block: BlockExpr, expr: Expr): boolean {
  const { parent } = block;
  if (!parent || NEEDS_BLOCK.has(parent.kind) || (parent.kind === "ClosureExpr" && parent.retType)) return false;
  if (parent.kind === "ExprStmt" && !parent.hasSemicolon) return false;
  return DELIMITS.has(parent.kind) || BINDS_TIGHTLY.has(expr.kind) || (parent.kind === "BinExpr" && parent.op === "=");
}

/** The one thing between the node's braces, if it fits a line and has no comment beside it. */
function loneContent(node: SyntaxNode): SyntaxNode | undefined {
  const [only, ...others] = node.children;
  if (!only || others.length > 0 || hasLineBreak(node.source, only.start, only.end)) return undefined;
  return node.text.startsWith("{") && node.text.endsWith("}") && !node.elements.some(({ kind }) => kind === "comment")
    ? only
    : undefined;
}

function unwrap(node: SyntaxNode, options: JoinLinesOptions): TextEdit | undefined {
  const content = loneContent(node);
  if (!content) return undefined;
  const { start, end } = node;
  if (node.kind === "UseTreeList") return /^self\b/.test(content.text) ? undefined : { start, end, text: content.text };
  if (node.kind !== "BlockExpr" || !options.unwrapTrivialBlock || !node.tailExpr || !canStandFor(node, node.tailExpr))
    return undefined;
  const needsComma = node.parent?.kind === "MatchArm" && !node.parent.token(",");
  return { start, end, text: content.text + (needsComma ? "," : "") };
}

function statementEndingAt(token: SyntaxToken): SyntaxNode | undefined {
  return token.parent.ancestors().find((node) => node.end === token.end && node.parent?.kind === "BlockExpr");
}

function joinStatements(before: SyntaxToken, after: SyntaxToken, options: JoinLinesOptions): TextEdit | undefined {
  const first = statementEndingAt(before);
  const second = first?.nextSibling;
  if (!first || second?.start !== after.start) return undefined;
  const next = second.kind === "ExprStmt" ? second.expr : second;
  if (options.joinElseIf && first.kind === "ExprStmt" && first.expr?.kind === "IfExpr" && after.text === "if") {
    let last = first.expr;
    while (last.elseBranch?.kind === "IfExpr") last = last.elseBranch;
    return last.elseBranch || first.hasSemicolon ? undefined : { start: before.end, end: after.start, text: " else " };
  }
  if (!options.joinAssignments || first.kind !== "LetStmt" || first.initializer || first.pat?.kind !== "IdentPat")
    return undefined;
  const isAssignment = next?.kind === "BinExpr" && next.op === "=" && next.lhs?.text === first.pat.name?.text;
  return isAssignment && before.text === ";" ? { start: before.start, end: after.end, text: "" } : undefined;
}

/** In `(a,)` the comma makes the tuple. */
function isOnlyCommaOfTuple(comma: SyntaxToken): boolean {
  const { parent } = comma;
  const mayBeTuple =
    parent.kind === "TokenTree"
      ? parent.text.startsWith("(") &&
        parent.parent?.kind === "TokenTree" &&
        parent.firstToken?.previous?.kind !== "ident"
      : isKind(parent, "TupleExpr", "TuplePat", "TupleType");
  return mayBeTuple && parent.token(",") === comma;
}

function separator(before: SyntaxToken, after: SyntaxToken): string {
  const isAngle = (token: SyntaxToken): boolean => isKind(token.parent, "GenericArgList", "GenericParamList");
  if (before.kind === "comment" || after.kind === "comment") return " ";
  if (/^[([.]$|^::$/.test(before.text) || /^[)\].,;?]$/.test(after.text) || before.text + after.text === "{}")
    return "";
  if (before.text === "{" || after.text === "}")
    return (before.text === "{" ? before : after).parent.kind === "UseTreeList" ? "" : " ";
  return (before.text === "<" && isAngle(before)) || (after.text === ">" && isAngle(after)) ? "" : " ";
}

function joinTokens(before: SyntaxToken, after: SyntaxToken, options: JoinLinesOptions): TextEdit {
  const prefix = commentPrefix(before);
  if (prefix && prefix === commentPrefix(after)) {
    const start = before.start + before.text.trimEnd().length;
    const rest = after.text.slice(prefix.length).trimStart();
    return { start, end: after.end - rest.length, text: rest === "" ? "" : " " };
  }
  const closesList = /^[)\]}>]$/.test(after.text) && after.kind === "punct";
  const dropsComma = options.removeTrailingComma && before.text === "," && closesList && !isOnlyCommaOfTuple(before);
  return (
    (before.text === "{" ? unwrap(before.parent, options) : undefined) ??
    joinStatements(before, after, options) ?? {
      start: dropsComma ? before.start : before.end,
      end: after.start,
      text: separator(before, after),
    }
  );
}

function joinAt(root: SyntaxNode, lineBreak: number, limit: number, options: JoinLinesOptions): TextEdit {
  const { source } = root;
  const token = root.tokenAt(lineBreak);
  if (token?.kind === "whitespace") {
    const { previous, next } = token;
    if (previous && next && token.start + token.text.lastIndexOf("\n") < limit)
      return joinTokens(previous, next, options);
    return {
      start: lineBreak,
      end: lineBreak + 1 + /^[ \t]*(?=\n|$)|^/.exec(source.slice(lineBreak + 1, token.end))![0].length,
      text: "",
    };
  }
  // Inside a string or a block comment.
  const end = lineBreak + 1 + /^[ \t]*/.exec(source.slice(lineBreak + 1, token?.end))![0].length;
  const isContinued =
    token && /^[bc]?"/.test(token.text) && /(?<!\\)(\\\\)*\\$/.test(source.slice(token.start, lineBreak));
  return isContinued ? { start: lineBreak - 1, end, text: "" } : { start: lineBreak, end, text: " " };
}

/** A range within one line joins that line with the next. The edits are in order and do not overlap. */
export function joinLines(root: SyntaxNode, ranges: readonly TextRange[], options: JoinLinesOptions): TextEdit[] {
  const { source } = root;
  const edits: TextEdit[] = [];
  for (const range of ranges) {
    const first = lineEnd(source, range.start);
    const limit = Math.min(Math.max(range.end, first + 1), source.length);
    for (let lineBreak = first; lineBreak < limit; lineBreak = lineEnd(source, lineBreak + 1)) {
      edits.push(joinAt(root, lineBreak, limit, options));
    }
  }
  const kept: TextEdit[] = [];
  for (const edit of edits.sort((a, b) => a.start - b.start || b.end - a.end)) {
    if (edit.start >= (kept.at(-1)?.end ?? 0)) kept.push(edit);
  }
  return kept;
}
