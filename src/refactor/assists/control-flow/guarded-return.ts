import { isKind } from "../../../base/tags";
import { type Expr, type LetExpr, type SyntaxNode, isItem } from "../../../syntax";
import { UNIT } from "../../../types";
import { type Fragment, block, fittedInto, insertion, joined, lifted, rust } from "../../edit";
import { dropsLate, mayBorrow, temporariesIn } from "../common/evaluation";
import type { AssistContext } from "../context";
import { defineAssist } from "../define";
import { blockContents, isPlainBlock, replaceKeepingComments, soleExpression } from "../common/blocks";
import { hasLet, negated, operandsOf } from "../common/negation";
import { boundBy, leavesGuard, withoutBareAlternatives } from "./patterns";

/** The jump that skips nothing but `node`, if nothing runs after that. */
function exitAfter(ctx: AssistContext, node: SyntaxNode): "return" | "continue" | undefined {
  const { parent } = node;
  switch (parent?.kind) {
    case "ExprStmt":
      return exitAfter(ctx, parent);
    case "BlockExpr":
      return isPlainBlock(parent) && parent.children.at(-1) === node ? exitAfter(ctx, parent) : undefined;
    case "IfExpr":
      return parent.condition === node ? undefined : exitAfter(ctx, parent);
    case "MatchArm":
      return parent.parent && exitAfter(ctx, parent.parent);
    case "MatchExpr":
      return parent.scrutinee === node ? undefined : exitAfter(ctx, parent);
    case "ForExpr":
    case "WhileExpr":
    case "LoopExpr":
      return parent.body === node ? "continue" : undefined;
    case "Fn":
    case "ClosureExpr":
      return parent.body && ctx.typeOf(parent.body) === UNIT ? "return" : undefined;
    default:
      return undefined;
  }
}

/** An `if let` keeps its temporaries for the whole body, and a `let` does not. */
function needsTemporaries(ctx: AssistContext, { pat, expr }: LetExpr): boolean {
  if (!pat || !expr || leavesGuard(ctx, expr, pat)) return true;
  return temporariesIn(ctx, expr).length > 0 && boundBy(ctx, pat).some(({ type }) => mayBorrow(ctx.db, type));
}

export const convertToGuardedReturn = defineAssist({
  id: "convert_to_guarded_return",
  kind: "refactor.rewrite",
  doc: "Replaces an `if` that ends a function or loop with an early `return` or `continue`.",
  example: {
    before: `
fn add(total: &mut u32, given: Option<u32>) {
    $0if let Some(n) = given {
        *total += n;
    }
}`,
    after: `
fn add(total: &mut u32, given: Option<u32>) {
    let Some(n) = given else {
        return;
    };
    *total += n;
}`,
  },
  offer(ctx) {
    const node = ctx.nodeAtCursor("IfExpr");
    if (!node?.condition || !node.thenBranch || node.elseBranch) return undefined;
    const { condition, thenBranch: body } = node;
    const statement = node.parent?.kind === "ExprStmt" ? node.parent : node;
    if (ctx.range.end > body.start || statement.parent?.kind !== "BlockExpr" || statement.attrs.length > 0)
      return undefined;
    const isGuardAlready = isKind(soleExpression(body), "ReturnExpr", "ContinueExpr");
    if (isGuardAlready || body.children.length === 0 || body.statements.some(isItem)) return undefined;
    const exit = exitAfter(ctx, node);
    const tests = hasLet(condition) ? operandsOf(condition) : [condition];
    if (!exit || tests.some((test) => test.kind === "LetExpr" && needsTemporaries(ctx, test))) return undefined;
    return {
      label: "Convert to guarded return",
      target: node,
      edit(builder) {
        const leave = block([`${exit};`], ctx.indentUnit);
        const guard = (test: Expr): Fragment => {
          if (test.kind !== "LetExpr" || !test.pat || !test.expr) {
            return rust`if ${fittedInto(negated(ctx, test), "if X {}")} ${leave}`;
          }
          const value = fittedInto(lifted(test.expr), "{ let _ = X else {}; }");
          return rust`let ${withoutBareAlternatives(test.pat)} = ${value} else ${leave};`;
        };
        const { tailExpr } = body;
        const ending = tailExpr && dropsLate(ctx, tailExpr) ? [insertion(tailExpr.end, ";")] : [];
        replaceKeepingComments(
          ctx,
          builder,
          statement,
          joined([...tests.map(guard), ...blockContents(body, ending)], "\n"),
        );
      },
    };
  },
});
