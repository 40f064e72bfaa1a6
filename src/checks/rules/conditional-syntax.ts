/** The syntax errors that hold only in code that is built, which takes the crate's `cfg` to tell. */
import type { Db } from "../../inputs/db";
import * as names from "../../names";
import type { Located } from "../../semantics";
import { type SyntaxNode, type SyntaxProblem, conditionalSyntaxErrors } from "../../syntax";

export function conditionalSyntax(db: Db, root: Located): SyntaxProblem[] {
  const cfg = names.cfgOf(db, names.crateOf(root.source));
  const reachesCompiler = (node: SyntaxNode): boolean => {
    const lowered = names.lowerAttrs([...node.attrs, ...node.innerAttrs], cfg);
    const isIntrinsic = names.findAttr(lowered, "rustc_intrinsic") !== undefined; // It needs no body.
    return lowered.active && !isIntrinsic && lowered.macroAttrs.every(({ derive }) => derive);
  };
  return conditionalSyntaxErrors(root.node).filter(({ node }) => node.ancestors().every(reachesCompiler));
}
