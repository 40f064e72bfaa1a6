/** Swaps the item, statement, arm, field or argument at the cursor with its neighbour. */
import { escapeSnippet, type SnippetEdit } from "../../base/source-change";
import { isOneOf } from "../../base/tags";
import { encloses, type TextRange, touches } from "../../base/text";
import { rangeWithDocs, type SyntaxKind, type SyntaxNode } from "../../syntax";

export type Direction = "Up" | "Down";

// prettier-ignore
const LISTS = new Set<SyntaxKind>([
  "SourceFile", "ItemList", "AssocItemList", "ExternItemList", "UseTreeList", "RecordFieldList", "TupleFieldList",
  "VariantList", "ParamList", "GenericParamList", "GenericArgList", "ParenthesizedArgList", "TypeBoundList",
  "WhereClause", "BlockExpr", "ArgList", "MatchArmList", "RecordExprFieldList", "ArrayExpr", "TupleExpr",
  "RecordPatFieldList", "TuplePat", "SlicePat", "OrPat", "TupleType",
]);

function members(list: SyntaxNode): SyntaxNode[] {
  if (!LISTS.has(list.kind) || (list.kind === "ArrayExpr" && list.isRepeat)) return [];
  return list.children.filter(({ kind }) => !isOneOf(kind, "Attr", "Label", "Error", "Missing", "SelfParam"));
}

/** With its docs, and with a comment that ends its line if it carries its own separator. */
function extent(node: SyntaxNode): TextRange {
  const trailing = /[;},]/.test(node.source[node.end - 1])
    ? /^[ \t]*\/\/.*/.exec(node.source.slice(node.end, node.parent?.end))
    : null;
  return { start: rangeWithDocs(node).start, end: node.end + (trailing?.[0].length ?? 0) };
}

/** The last arm may lack the comma that it needs anywhere else. */
function missingComma(node: SyntaxNode): string {
  return node.kind === "MatchArm" && !node.nextSibling && !node.token(",") && node.expr?.kind !== "BlockExpr"
    ? ","
    : "";
}

function swap(moved: readonly SyntaxNode[], neighbour: SyntaxNode, cursor: number): SnippetEdit[] {
  const { source } = neighbour;
  const last = moved[moved.length - 1];
  const from = { start: extent(moved[0]).start, end: extent(last).end };
  const to = extent(neighbour);
  const split = Math.min(Math.max(cursor, from.start), from.end);
  const [head, tail] = [source.slice(from.start, split), source.slice(split, from.end)].map(escapeSnippet);
  // A comment that ends a line must not land in the middle of one.
  const lineBreak = (node: SyntaxNode, range: TextRange, target: TextRange): string =>
    range.end > node.end && /[^\n]/.test(source[target.end] ?? "") ? "\n" : "";
  const edits = [
    {
      ...to,
      text: head + (/^\d/.test(tail) ? "${0}" : "$0") + tail + missingComma(last) + lineBreak(last, from, to),
      isSnippet: true,
    },
    { ...from, text: source.slice(to.start, to.end) + missingComma(neighbour) + lineBreak(neighbour, to, from) },
  ];
  return edits.sort((a, b) => a.start - b.start);
}

/** A selection over several neighbours moves them together. The moved text holds the cursor as `$0`. */
export function moveItem(root: SyntaxNode, range: TextRange, direction: Direction): SnippetEdit[] {
  const isCursor = range.start === range.end;
  const left = isCursor
    ? root.tokensAt(range.start).find((token) => token.kind !== "whitespace" && token.kind !== "punct")
    : undefined;
  for (const list of (left?.parent ?? root.covering(range)).ancestors()) {
    if (!isCursor && list.parent && encloses(range, list)) continue;
    const siblings = members(list);
    const isChosen = ({ start, end }: TextRange): boolean =>
      isCursor ? touches({ start, end }, range.start) : start < range.end && range.start < end;
    const chosen = siblings.filter((node) => isChosen(extent(node)));
    const moved = isCursor ? chosen.slice(-1) : chosen;
    // The only argument of a call has nowhere to go, so its statement is meant.
    if (moved.length === 0 || moved.length === siblings.length) continue;
    const first = siblings.indexOf(moved[0]);
    const neighbour = siblings[direction === "Up" ? first - 1 : first + moved.length];
    return neighbour ? swap(moved, neighbour, range.start) : [];
  }
  return [];
}
