/** What a usage does, judged by the syntax around it. */
import { ancestorsThroughMacros, beside, type Semantics } from "../../semantics";
import * as ast from "../../syntax";
import type { Usage } from "./search";

export function isImport({ occurrence }: Usage): boolean {
  return occurrence.at.node.parent.closest("Use") !== undefined;
}

const TEST_ATTRIBUTE = /^(?:\w+::)*(?:test|bench)\b|^cfg\(test\)$/;

export function isInTest(sema: Semantics, { occurrence: { at } }: Pick<Usage, "occurrence">): boolean {
  for (const { node } of ancestorsThroughMacros(sema, beside(at, at.node.parent))) {
    if (node.attrs.some((attr) => TEST_ATTRIBUTE.test(attr.content.replace(/\s/g, "")))) return true;
  }
  return false;
}

/** Parts of the left side of an assignment through which the write reaches a name. */
const DESTRUCTURING = new Set<ast.SyntaxKind>(["ParenExpr", "GroupExpr", "TupleExpr", "ArrayExpr"]);

function isAssigned(expr: ast.SyntaxNode): boolean {
  const { parent } = expr;
  if (parent?.kind === "BinExpr")
    return parent.lhs === expr && (parent.op === "=" || ast.isCompoundAssignment(parent.op));
  return parent !== undefined && DESTRUCTURING.has(parent.kind) && isAssigned(parent);
}

/** Undefined for what is not a variable or field. */
export function accessOf({ occurrence: { at, definition, declares } }: Usage): "read" | "write" | undefined {
  if (definition.kind !== "local" && definition.kind !== "field") return undefined;
  const owner = at.node.parent.parent;
  if (declares) return owner?.kind === "IdentPat" && owner.isMut ? "write" : undefined;
  const expr = owner?.kind === "FieldExpr" ? owner : owner?.closest("PathExpr");
  return expr && isAssigned(expr) ? "write" : "read";
}
