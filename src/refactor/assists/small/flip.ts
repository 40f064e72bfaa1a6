import { isKind, isOneOf } from "../../../base/tags";
import { parentOf } from "../../../names";
import type { TextRange } from "../../../base/text";
import { type Expr, type SyntaxElement, type SyntaxNode, type SyntaxToken, rangeWithDocs } from "../../../syntax";
import { implementsTrait } from "../../../types";
import { type EditBuilder, copied, fitted, fittedInto } from "../../edit";
import type { AssistContext } from "../context";
import { type Offer, defineAssist } from "../define";
import { hasLet } from "../common/negation";

function swap(ctx: AssistContext, builder: EditBuilder, a: TextRange, b: TextRange): void {
  builder.replace(a, copied(ctx.text, b));
  builder.replace(b, copied(ctx.text, a));
}

function nodesAround({ parent, start, end }: SyntaxToken): [SyntaxNode, SyntaxNode] | undefined {
  const before = parent.children.findLast((child) => child.end <= start);
  const after = parent.children.find((child) => child.start >= end);
  return before && after && after.start < after.end ? [before, after] : undefined;
}

/** In a macro's arguments or an attribute: the tokens up to the next comma on each side. */
function tokensAround(comma: SyntaxToken): [TextRange, TextRange] | undefined {
  const elements = comma.parent.elements.filter((each) => !each.isToken || !each.isTrivia).slice(1, -1);
  const at = elements.findIndex(({ start }) => start === comma.start);
  const isComma = ({ text }: SyntaxElement): boolean => text === ",";
  const first = elements.slice(0, at).findLastIndex(isComma) + 1;
  const next = elements.findIndex((each, index) => index > at && isComma(each));
  const last = (next < 0 ? elements.length : next) - 1;
  if (first === at || last === at) return undefined;
  return [
    { start: elements[first].start, end: elements[at - 1].end },
    { start: elements[at + 1].start, end: elements[last].end },
  ];
}

/** The grammar gives these a place of their own in their list. */
const isPinned = ({ kind }: SyntaxNode): boolean =>
  isOneOf(kind, "SelfParam", "AssocTypeArg", "LifetimeArg", "LifetimeParam");

function elementsAround(comma: SyntaxToken): [TextRange, TextRange] | undefined {
  if (comma.parent.kind === "TokenTree") return tokensAround(comma);
  const nodes = nodesAround(comma);
  if (!nodes || comma.parent.kind === "MatchArm") return undefined;
  const [a, b] = nodes;
  const mustMatch = isPinned(a) || isPinned(b) || isKind(comma.parent, "RecordExprFieldList", "RecordPatFieldList");
  return mustMatch && a.kind !== b.kind ? undefined : [rangeWithDocs(a), rangeWithDocs(b)];
}

export const flipComma = defineAssist({
  id: "flip_comma",
  kind: "refactor.rewrite",
  doc: "Swaps the two things around a comma. Whatever relies on their order is left to you.",
  example: {
    before: "fn size() -> (u32, u32) { (80$0, 24) }",
    after: "fn size() -> (u32, u32) { (24, 80) }",
  },
  check: "syntax",
  offer(ctx) {
    const comma = ctx.tokenAtCursor(",");
    const pair = comma && elementsAround(comma);
    return pair && { label: "Flip comma", target: comma, edit: (builder) => swap(ctx, builder, ...pair) };
  },
});

function flipIn(ctx: AssistContext, separator: string, list: SyntaxNode["kind"], label: string): Offer | undefined {
  const token = ctx.tokenAtCursor(separator);
  const pair = token?.parent.kind === list ? nodesAround(token) : undefined;
  return token && pair && { label, target: token, edit: (builder) => swap(ctx, builder, ...pair) };
}

export const flipTraitBound = defineAssist({
  id: "flip_trait_bound",
  kind: "refactor.rewrite",
  doc: "Swaps two bounds.",
  example: { before: "fn keep<T: Clone $0+ Send>(value: T) {}", after: "fn keep<T: Send + Clone>(value: T) {}" },
  offer: (ctx) => flipIn(ctx, "+", "TypeBoundList", "Flip trait bounds"),
});

export const flipOrPattern = defineAssist({
  id: "flip_or_pattern",
  kind: "refactor.rewrite",
  doc: "Swaps two alternatives of a pattern.",
  example: {
    before: "fn small(n: u8) -> bool { match n { 0 $0| 1 => true, _ => false } }",
    after: "fn small(n: u8) -> bool { match n { 1 | 0 => true, _ => false } }",
  },
  // A variable is declared by the first alternative, which changes.
  check: "compiles",
  offer: (ctx) => flipIn(ctx, "|", "OrPat", "Flip patterns"),
});

const MIRRORED: Readonly<Record<string, string | undefined>> = { "<": ">", ">": "<", "<=": ">=", ">=": "<=" };

/** Whether the operator takes its operands the other way round too. */
function typesAllowFlip(ctx: AssistContext, whole: Expr, left: Expr, right: Expr): boolean {
  const [first, second] = [ctx.typeOf(left), ctx.typeOf(right)];
  if (first === undefined || second === undefined || first === second) return true;
  const found = ctx.exprOf(whole);
  const method = found?.code.types.callees.get(found.expr)?.def;
  const trait = method === undefined ? undefined : parentOf(ctx.db, method);
  return trait === undefined || implementsTrait(ctx.db, ctx.scopeAt(whole), second, trait, [first]);
}

export const flipBinaryExpression = defineAssist({
  id: "flip_binexpr",
  kind: "refactor.rewrite",
  doc: "Swaps the operands, which then run in the other order. `<` and the like are mirrored; `-` and `/` stay as they are.",
  example: { before: "fn small(n: u32) -> bool { 9 $0> n }", after: "fn small(n: u32) -> bool { n < 9 }" },
  offer(ctx) {
    const node = ctx.nodeAtCursor("BinExpr");
    const operator = node?.op && ctx.tokenAtCursor(node.op);
    if (!node?.lhs || !node.rhs || !operator || operator.parent !== node || hasLet(node)) return undefined;
    const { lhs, rhs } = node;
    if (isOneOf(node.op, "=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>=")) return undefined;
    // In `a + b + c`, the second operator stands between `b` and `c`.
    const left = (lhs.kind === "BinExpr" && lhs.op === node.op && lhs.rhs) || lhs;
    if (!typesAllowFlip(ctx, node, left, rhs)) return undefined;
    return {
      label: "Flip binary expression",
      target: operator,
      edit(builder) {
        const text = MIRRORED[operator.text] ?? operator.text;
        const flipped = copied(ctx.text, node, [
          { range: left, with: fittedInto(rhs, `X ${text} a`) },
          { range: operator, with: text },
          { range: rhs, with: fittedInto(left, `a ${text} X`) },
        ]);
        builder.replace(node, fitted(flipped, node));
      },
    };
  },
});
