/** The ranges that "expand selection" steps through. */
import { encloses, type TextRange, touches } from "../../base/text";
import { isStringToken, rangeWithDocs, type SyntaxNode, type SyntaxToken } from "../../syntax";

function interest({ kind }: SyntaxToken): number {
  return kind === "whitespace" ? 0 : kind === "punct" ? 1 : 2;
}

/** The word at the offset in a comment or string, and a string's contents. */
function rangesInText(token: SyntaxToken, offset: number): TextRange[] {
  const { kind, text, start } = token;
  if (kind !== "comment" && !isStringToken(token)) return [];
  const words = [...text.matchAll(/[\p{L}\p{N}_]+/gu)].map(({ index, 0: word }) => ({
    start: start + index,
    end: start + index + word.length,
  }));
  const contents =
    kind === "comment" ? [] : [{ start: start + text.indexOf('"') + 1, end: start + text.lastIndexOf('"') }];
  return [...words, ...contents].filter((range) => touches(range, offset));
}

/** Innermost first; each strictly encloses the one before. */
export function selectionRanges(root: SyntaxNode, offset: number): TextRange[] {
  const token = root
    .tokensAt(offset)
    .reduceRight<SyntaxToken | undefined>(
      (best, other) => (best && interest(best) >= interest(other) ? best : other),
      undefined,
    );
  if (!token) return [{ start: offset, end: offset }];
  const candidates: TextRange[] = token.kind === "whitespace" ? [] : [...rangesInText(token, offset), token];
  const documented =
    token.kind === "comment" ? token.parent.children.find((child) => child.start >= token.end) : undefined;
  for (const node of (documented ?? token.parent).ancestors()) {
    candidates.push(node);
    if (node.start !== node.parent?.start || !node.parent.parent) candidates.push(rangeWithDocs(node));
  }
  const ranges: TextRange[] = [];
  for (const { start, end } of candidates) {
    const inner = ranges.at(-1);
    if (!inner || (encloses({ start, end }, inner) && end - start > inner.end - inner.start))
      ranges.push({ start, end });
  }
  return ranges;
}
