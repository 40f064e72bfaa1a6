import type { SyntaxElement, SyntaxNode, SyntaxToken } from "../../syntax";

const PAIRS = ["{}", "[]", "()", "<>", "||"];

function delimiters(node: SyntaxNode, [open, close]: string): [SyntaxToken, SyntaxToken] | undefined {
  const isUnstructured = node.kind === "TokenTree" || node.kind === "Attr" || node.kind === "Error";
  if ((open === "<" && isUnstructured) || (open === "|" && node.kind !== "ParamList")) return undefined;
  const spelt =
    (text: string) =>
    (element: SyntaxElement): element is SyntaxToken =>
      element.kind === "punct" && element.text === text;
  const first = node.elements.find(spelt(open));
  const last = node.elements.findLast(spelt(close));
  return first && last && first.start < last.start ? [first, last] : undefined;
}

/** The offset of the partner of the delimiter at the cursor (the right one first), or else of the closer of the group around the cursor. */
export function matchingBrace(root: SyntaxNode, offset: number): number | undefined {
  const touched = root.tokensAt(offset).reverse();
  for (const token of touched) {
    const pair = token.kind === "punct" && token.text.length === 1 && PAIRS.find((pair) => pair.includes(token.text));
    const [open, close] = (pair && delimiters(token.parent, pair)) || [];
    if (token === open) return close?.start;
    if (token === close) return open?.start;
  }
  for (const node of touched[0]?.parent.ancestors() ?? []) {
    for (const pair of PAIRS) {
      const [open, close] = delimiters(node, pair) ?? [];
      if (open && close && open.end <= offset && offset <= close.start) return close.start;
    }
  }
  return undefined;
}
