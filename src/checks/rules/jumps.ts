/** Words a `break` or `continue` that has nowhere to go. */
import type { Db } from "../../inputs/db";
import { type SourceRange, syntaxOf } from "../../names";
import type { SyntaxNode } from "../../syntax";
import type { Part, Report } from "../report";

const jumpPart: Part = (node) => ("lifetime" in node && node.lifetime) || node.firstToken;

function labelOf(node: SyntaxNode): string | undefined {
  return "label" in node ? node.label?.lifetime?.ident : undefined;
}

function isDeferred(node: SyntaxNode): boolean {
  return node.kind === "ClosureExpr" || (node.kind === "BlockExpr" && node.modifier === "async");
}

function fault(
  jump: string,
  label: string | undefined,
  around: readonly SyntaxNode[],
): [code: string, message: string] {
  if (label !== undefined) {
    return around.some((node) => labelOf(node) === label)
      ? ["E0767", `the label \`${label}\` cannot be reached from here`]
      : ["E0426", `there is no label \`${label}\` here`];
  }
  const barrier = around.find((node) => isDeferred(node) || (node.kind === "BlockExpr" && node.label));
  if (!barrier) return ["E0268", `this \`${jump}\` has no loop to go to`];
  return isDeferred(barrier)
    ? ["E0267", `\`${jump}\` cannot leave a closure or an \`async\` block`]
    : ["E0695", `a \`${jump}\` in a labelled block needs a label`];
}

export function strayJump(db: Db, jump: "break" | "continue", range: SourceRange): Omit<Report, "site"> {
  const node = syntaxOf(db, range.source).covering(range).closest("BreakExpr", "ContinueExpr");
  const [code, message] = fault(jump, node?.lifetime?.ident, node?.ancestors() ?? []);
  return { id: "break-outside-of-loop", code, message, part: jumpPart };
}
