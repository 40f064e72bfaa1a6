import type { Expr } from "../../../syntax";
import { type Fragment, fittedInto, lifted, rust } from "../../edit";
import { defineAssist } from "../define";
import { asBlock, replaceKeepingComments } from "../common/blocks";
import { hasLet } from "../common/negation";

export const mergeNestedIf = defineAssist({
  id: "merge_nested_if",
  kind: "refactor.rewrite",
  doc: "Joins an `if` and the only `if` inside it with `&&`. An `if let` needs edition 2024.",
  example: {
    before: "fn check(a: bool, b: bool) { $0if a { if b || !a { return; } } }",
    after: "fn check(a: bool, b: bool) { if a && (b || !a) { return; } }",
  },
  offer(ctx) {
    const outer = ctx.nodeAtCursor("IfExpr");
    if (!outer?.condition || !outer.thenBranch || ctx.range.end > outer.thenBranch.start) return undefined;
    const [only, other] = outer.thenBranch.children;
    const inner = only?.kind === "ExprStmt" ? only.expr : only;
    if (other || inner?.kind !== "IfExpr" || only.attrs.length > 0 || outer.elseBranch || inner.elseBranch)
      return undefined;
    const { condition: first } = outer;
    const { condition: second, thenBranch: body } = inner;
    if (!second || !body || (ctx.edition < 2024 && (hasLet(first) || hasLet(second)))) return undefined;
    return {
      label: "Merge nested if",
      target: outer,
      edit(builder) {
        const operand = (test: Expr): Fragment => (hasLet(test) ? lifted(test) : fittedInto(lifted(test), "X && a"));
        const range = { start: outer.token("if")?.start ?? outer.start, end: outer.end };
        replaceKeepingComments(
          ctx,
          builder,
          range,
          rust`if ${operand(first)} && ${operand(second)} ${asBlock(ctx, body)}`,
        );
      },
    };
  },
});
