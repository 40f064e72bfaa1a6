/** Rewriting the uses of a local variable. */
import type { FileRange } from "../../../../base/text";
import { useOf } from "../../../../flow";
import type { ExprId } from "../../../../names";
import { type Code, rangeOf, writtenRange, writtenSpan } from "../../../../semantics";
import type * as ast from "../../../../syntax";
import { fitted } from "../../../edit";
import type { AssistContext } from "../../context";

export interface WrittenUse {
  readonly expr: ExprId;
  /** In the file, or in the expansion of the macro that it is an argument of. */
  readonly node: ast.Expr;
  readonly range: FileRange;
}

/** Undefined for what a macro's rules wrote, and for a capture in a format string. */
export function writtenUse(ctx: AssistContext, code: Code, expr: ExprId): WrittenUse | undefined {
  const located = code.exprSyntax(expr);
  const range = located && writtenSpan(ctx.db, rangeOf(located));
  if (!located || range?.file !== ctx.file || ctx.root.node.tokenAt(range.start, "right")?.kind === "string")
    return undefined;
  // The field in `pair.0(x)` has no node of its own.
  if (located.node.kind === "MethodCallExpr") return undefined;
  const spelling = (text: string): string => text.replace(/\s/g, "");
  if (
    located.node.kind === "FieldExpr" &&
    spelling(ctx.text.slice(range.start, range.end)) !== spelling(located.node.text)
  )
    return undefined;
  return { expr, node: located.node, range };
}

/** The `name: ` that a shorthand needs once its value is something else. */
export function shorthandLabel({ node }: WrittenUse): string {
  return node.parent?.kind === "RecordExprField" && !node.parent.nameRef ? `${node.text}: ` : "";
}

/** The edit for a use of a place that the reference `name` now points to. */
export function throughReference(
  ctx: AssistContext,
  code: Code,
  use: WrittenUse,
  name: string,
  isMutable: boolean,
): { range: FileRange; text: string } {
  const { node, range, expr } = use;
  const { parent } = node;
  const isAutoBorrowed = parent?.kind === "MethodCallExpr" && useOf(ctx.db, code.owner, expr).kind.startsWith("borrow");
  if (isAutoBorrowed || parent?.kind === "FieldExpr" || (parent?.kind === "IndexExpr" && parent.base === node))
    return { range, text: name };
  if (parent?.kind === "RefExpr" && !parent.isRaw && !parent.isMut && !isMutable && parent.firstToken) {
    const source = code.exprSyntax(expr)?.source;
    const ampersand =
      source === undefined ? undefined : writtenRange(ctx.db, rangeOf({ source, node: parent.firstToken }));
    if (ampersand?.end === range.start) return { range: { ...range, start: ampersand.start }, text: name };
  }
  // A macro that takes an expression keeps it whole.
  const text = parent?.kind === "GroupExpr" ? `*${name}` : fitted(`*${name}`, node).text;
  return { range, text: shorthandLabel(use) + text };
}

/** The names that the body gives to variables or reaches items by, which a new variable or item must stay clear of. */
export function namesInUse({ body }: Code): Set<string> {
  const paths = [...body.exprs, ...body.pats].flatMap((each) =>
    "path" in each && each.path.segments.length === 1 ? [each.path.segments[0].name] : [],
  );
  return new Set([...body.bindings.map(({ name }) => name), ...paths]);
}
