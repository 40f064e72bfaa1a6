import type { SyntaxNode } from "./generated/ast";
import type { SyntaxElement } from "./node-types";

/** The tree as indented lines of `Kind@start..end`, with the text of each token. */
export function printTree(root: SyntaxNode, kindOf = (element: SyntaxElement): string => element.kind): string {
  let printed = "";
  const pending: [SyntaxElement, string][] = [[root, ""]];
  for (let entry = pending.pop(); entry; entry = pending.pop()) {
    const [element, indent] = entry;
    printed += `${indent}${kindOf(element)}@${element.start}..${element.end}`;
    printed += element.isToken ? ` ${JSON.stringify(element.text)}\n` : "\n";
    if (!element.isToken) for (const child of element.elements.toReversed()) pending.push([child, indent + "  "]);
  }
  return printed;
}
