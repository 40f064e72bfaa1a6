import type { SyntaxNode } from "../generated/ast";
import { untyped } from "../node";
import type { SyntaxProblem } from "../node-types";

/** Everything that is wrong with the tree's syntax, in order. Parses every body. */
export function syntaxErrors(root: SyntaxNode): SyntaxProblem[] {
  root.walk((node) => node.kind !== "TokenTree" && node.kind !== "Attr");
  return untyped(root).context.problems.toSorted((a, b) => a.start - b.start);
}
