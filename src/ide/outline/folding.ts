/** The ranges of several lines that an editor can fold. */
import { hasLineBreak, startsLine } from "../../base/lines";
import type { TextRange } from "../../base/text";
import { docStyle, type SyntaxKind, type SyntaxNode, type SyntaxToken } from "../../syntax";
import { regions } from "./regions";

export interface Fold extends TextRange {
  readonly kind?: "comment" | "imports" | "region";
}

const FOLDED = new Set<SyntaxKind>([
  "ArgList",
  "ArrayExpr",
  "AssocItemList",
  "BlockExpr",
  "ExternItemList",
  "GenericArgList",
  "GenericParamList",
  "ItemList",
  "MatchArmList",
  "ParamList",
  "RecordExprFieldList",
  "RecordFieldList",
  "RecordPatFieldList",
  "RetType",
  "TokenTree",
  "TupleExpr",
  "TupleFieldList",
  "UseTreeList",
  "VariantList",
  "WhereClause",
]);
/** Items that fold together with their like on the lines that follow. */
const GROUPED = new Set<SyntaxKind>(["Use", "Module", "ExternCrate", "Const", "Static", "TypeAlias"]);

function isFolded(node: SyntaxNode): boolean {
  if (node.kind === "Fn")
    return node.paramList !== undefined && hasLineBreak(node.source, node.paramList.start, node.paramList.end);
  return (
    FOLDED.has(node.kind) ||
    (node.parent?.kind === "MatchArm" && node === node.parent.expr && node.kind !== "MacroExpr")
  );
}

/** The range of each run of neighbours that belong together. */
function runs<T extends TextRange>(
  parts: readonly T[],
  continues: (previous: T, next: T) => boolean,
): (TextRange & { first: T })[] {
  const found: { start: number; end: number; first: T }[] = [];
  parts.forEach((part, index) => {
    if (index > 0 && continues(parts[index - 1], part)) found[found.length - 1].end = part.end;
    else found.push({ start: part.start, end: part.end, first: part });
  });
  return found;
}

function itemGroups({ children, source }: SyntaxNode): Fold[] {
  const isGrouped = (node: SyntaxNode): boolean => GROUPED.has(node.kind) && source[node.end - 1] === ";";
  if (!children.some(isGrouped)) return [];
  const continues = (a: SyntaxNode, b: SyntaxNode): boolean =>
    a.kind === b.kind && isGrouped(a) && isGrouped(b) && !/\n\s*\n/.test(source.slice(a.end, b.start));
  return runs(children, continues)
    .filter(({ first, end }) => end > first.end)
    .map(({ start, end, first }) => (first.kind === "Use" ? { start, end, kind: "imports" } : { start, end }));
}

function commentGroups(comments: SyntaxToken[], source: string): Fold[] {
  const continues = (a: SyntaxToken, b: SyntaxToken): boolean =>
    a.text[1] === "/" &&
    b.text[1] === "/" &&
    startsLine(source, a.start) &&
    docStyle(source, a.start) === docStyle(source, b.start) &&
    /^\n[ \t]*$/.test(source.slice(a.end, b.start));
  comments.sort((a, b) => a.start - b.start);
  return runs(comments, continues).map(({ start, end }) => ({ start, end, kind: "comment" }));
}

/** In order, the outer one first. */
export function foldingRanges(root: SyntaxNode): Fold[] {
  const marked = regions(root);
  const folds: Fold[] = marked.map(({ start, end }) => ({ start, end, kind: "region" }));
  const markerEnds = new Set(marked.flatMap(({ header, end }) => [header.end, end]));
  const comments: SyntaxToken[] = [];
  root.walk((node) => {
    if (!hasLineBreak(root.source, node.start, node.end)) return false;
    if (isFolded(node))
      folds.push({ start: (node.kind === "Fn" && node.token("fn")?.start) || node.start, end: node.end });
    for (const group of itemGroups(node)) folds.push(group);
    for (const element of node.elements)
      if (element.kind === "comment" && !markerEnds.has(element.end)) comments.push(element);
    return true;
  });
  return [...folds, ...commentGroups(comments, root.source)]
    .filter(({ start, end }) => hasLineBreak(root.source, start, end))
    .sort((a, b) => a.start - b.start || b.end - a.end);
}
