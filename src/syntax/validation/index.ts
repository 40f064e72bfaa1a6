/** The grammar accepts a superset of Rust. This pass rejects the rest, and adds what the parser had to repair. */
import { isKind } from "../../base/tags";
import { refusals } from "../limits";
import { type Attr, type BinExpr, isItem, type LetExpr, type SyntaxNode } from "../generated/ast";
import { type Edition, isKeyword } from "../keywords";
import { isComparisonOperator, isItemList } from "../kinds";
import { untyped } from "../node";
import type { SyntaxProblem } from "../node-types";
import { closedBlockCommentEnd, closerOf, isCloser, isIdentStart, opaqueEnd } from "../scan";
import { checkItem, checkItemList } from "./items";
import { mayBeRewritten } from "./late-rules";
import { checkLiteral } from "./literals";
import type { LateReport, Report } from "./report";

const PATH_KEYWORDS = new Set(["self", "Self", "super", "crate"]);

function takesInnerAttrs(node: SyntaxNode): boolean {
  return isItemList(node) || isKind(node, "SourceFile", "MacroItems", "MacroStmts", "BlockExpr", "MatchArmList");
}

function isComparison(node: SyntaxNode | undefined): node is BinExpr {
  return node?.kind === "BinExpr" && isComparisonOperator(node.op);
}

function isCondition(expr: LetExpr): boolean {
  let { parent } = expr;
  while (parent?.kind === "GroupExpr" || (parent?.kind === "BinExpr" && parent.op === "&&")) parent = parent.parent;
  return (
    parent?.kind === "IfExpr" ||
    parent?.kind === "WhileExpr" ||
    parent?.kind === "MatchGuard" ||
    parent?.kind === "ExprRoot"
  );
}

/** The scan that swallowed the tree counted only its own sort of delimiter. */
function checkDelimiters({ source, start, end }: SyntaxNode, report: Report): void {
  const opened: number[] = [];
  for (let pos = start; pos < end; pos = opaqueEnd(source, pos)) {
    const code = source.charCodeAt(pos);
    if (closerOf(code) !== 0) opened.push(pos);
    if (!isCloser(code)) continue;
    const open = opened.pop() ?? pos;
    if (closerOf(source.charCodeAt(open)) === code) continue;
    if (pos === end - 1) return report({ start: open, end: open + 1 }, `unclosed \`${source[open]}\``);
    return report({ start: pos, end: pos + 1 }, `unexpected \`${source[pos]}\``);
  }
}

function checkAttr(attr: Attr, report: Report): void {
  const { parent } = attr;
  if (!parent) return;
  checkDelimiters(attr, report);
  if (attr.pathText === "") report(attr, "expected the name of an attribute");
  else if (!attr.isInner) {
    if (!parent.attrs.includes(attr)) report(attr, "expected an item, statement or expression after this attribute");
  } else if (
    !takesInnerAttrs(parent) ||
    (attr.previousSibling && !isKind(attr.previousSibling, "Attr", "Label", "Error"))
  ) {
    report(attr, "an inner attribute must come first in its file or block");
  }
}

/** A comment that is never closed can only be in the trivia that ends the text. */
function checkLastComment(root: SyntaxNode, report: Report): void {
  const { source } = root;
  for (let pos = root.children.at(-1)?.end ?? 0; pos < source.length; pos = opaqueEnd(source, pos)) {
    if (source.startsWith("/*", pos) && closedBlockCommentEnd(source, pos) < 0) {
      report({ start: pos, end: pos + 2 }, "unterminated comment: expected `*/`");
    }
  }
}

function checkName(name: SyntaxNode, edition: Edition, report: Report): void {
  const { text } = name;
  // `gen` passes, because a file whose crate is not known yet is read as the newest edition.
  if (isKeyword(text, edition) && !PATH_KEYWORDS.has(text) && text !== "gen") {
    report(name, `\`${text}\` is a reserved word; write \`r#${text}\``);
  } else if (text.startsWith("r#") && (PATH_KEYWORDS.has(text.slice(2)) || text === "r#_")) {
    report(name, `\`${text.slice(2)}\` cannot be a raw identifier`);
  }
}

function checkNode(node: SyntaxNode, edition: Edition, report: Report, reportLate: LateReport): void {
  if (isItem(node)) return checkItem(node, edition, report, reportLate);
  switch (node.kind) {
    case "Name":
    case "NameRef":
      return checkName(node, edition, report);
    case "Literal":
      return checkLiteral(node, report, reportLate);
    case "Lifetime":
      if (!isIdentStart(node.source, node.start + 1)) report(node, "expected a lifetime or a closed character literal");
      return;
    case "Attr":
      return checkAttr(node, report);
    case "TokenTree":
      return checkDelimiters(node, report);
    case "SourceFile":
    case "ItemList":
    case "AssocItemList":
    case "ExternItemList":
      return checkItemList(node, report);
    case "BinExpr":
      if (isComparison(node.lhs) && isComparison(node)) {
        report(node, "comparisons cannot be chained; use `&&`, parentheses, or `::<` for generic arguments");
      }
      return;
    case "RangeExpr":
      if (node.op === "...") report(node.token("...") ?? node, "`...` is not an operator; use `..` or `..=`");
      else if (node.lower?.kind === "RangeExpr") report(node, "ranges cannot be chained; use parentheses");
      return;
    case "LetExpr":
      if (!isCondition(node)) report(node, "`let` can only be a statement, or a condition of `if`, `while` or a guard");
      return;
    case "LetElse": {
      const value = node.previousSibling;
      if (value && node.source[value.end - 1] === "}")
        report(value, "a value that ends in `}` needs parentheses before `else`");
      return;
    }
    case "RefType":
    case "PtrType": {
      const pointee = node.type;
      if (pointee?.kind !== "DynTraitType" && pointee?.kind !== "ImplTraitType") return;
      if ((pointee.typeBoundList?.bounds.length ?? 0) > 1)
        report(pointee, "`+` is ambiguous here; put the type in parentheses");
      return;
    }
  }
}

/** Function bodies that had no error, so that after an edit only the changed one is parsed and checked. */
const soundBodies = new Set<string>();
const MAX_SOUND_BODIES = 10_000;

/** `bodies` are in order, each with its key. */
function rememberSoundBodies(bodies: ReadonlyMap<SyntaxNode, string>, problems: readonly SyntaxProblem[]): void {
  if (soundBodies.size > MAX_SOUND_BODIES) soundBodies.clear();
  const ahead = problems.toSorted((a, b) => b.start - a.start);
  for (const [body, key] of bodies) {
    while ((ahead.at(-1)?.end ?? Infinity) < body.start) ahead.pop();
    if ((ahead.at(-1)?.start ?? Infinity) > body.end) soundBodies.add(key);
  }
}

export interface ConditionalProblem extends SyntaxProblem {
  /** It is an error unless `cfg` or an attribute macro removes this. */
  readonly node: SyntaxNode;
}

/** What `syntaxErrors` leaves out because it depends on the attributes around it. */
export function conditionalSyntaxErrors(root: SyntaxNode): ConditionalProblem[] {
  return root.source.includes("#") ? validate(root, untyped(root).context.edition).conditional : [];
}

/**
 * Everything that is wrong with the tree's syntax in any configuration, in order. An expansion mixes the tokens of
 * several editions, so check it as 2015, which forbids the least.
 */
export function syntaxErrors(root: SyntaxNode, edition = untyped(root).context.edition): SyntaxProblem[] {
  return validate(root, edition).certain;
}

function validate(root: SyntaxNode, edition: Edition): { certain: SyntaxProblem[]; conditional: ConditionalProblem[] } {
  const refusal = refusals.get(root);
  if (refusal !== undefined) return { certain: [{ start: 0, end: 1, message: refusal }], conditional: [] };
  const { problems: repairs } = untyped(root).context;
  const found: SyntaxProblem[] = [];
  const report: Report = ({ start, end }, message) => void found.push({ start, end, message });
  const conditional: ConditionalProblem[] = [];
  const reportLate: LateReport = (node, { start, end }, message) =>
    void (mayBeRewritten(node) ? conditional.push({ start, end, message, node }) : found.push({ start, end, message }));
  const checkedBodies = new Map<SyntaxNode, string>();
  root.walk((node) => {
    if (node.kind === "BlockExpr" && node.isUnparsed && root.kind === "SourceFile") {
      const key = `${edition} ${node.text}`;
      if (soundBodies.has(key)) return false;
      checkedBodies.set(node, key);
    }
    checkNode(node, edition, report, reportLate);
    return node.kind !== "TokenTree" && node.kind !== "Attr";
  });
  checkLastComment(root, report);
  rememberSoundBodies(checkedBodies, [...found, ...conditional, ...repairs]);
  // What is missing after an unterminated string is only its consequence.
  const swallowedTo = new Set(
    found.filter(({ message }) => message.startsWith("unterminated string")).map(({ end }) => end),
  );
  const certain = [...found, ...repairs.filter(({ start }) => !swallowedTo.has(start))].sort(
    (a, b) => a.start - b.start || a.end - b.end,
  );
  return { certain, conditional };
}
