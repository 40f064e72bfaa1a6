import { fitted } from "../../edit";
import { defineAssist } from "../define";
import { replaceKeepingComments } from "../common/blocks";
import { hasLet, negated } from "../common/negation";

export const invertIf = defineAssist({
  id: "invert_if",
  kind: "refactor.rewrite",
  doc: "Negates the condition and swaps the branches. `<` becomes `>=` only for types with a total order.",
  example: {
    before: "fn sign(n: i32) -> i32 { $0if n < 0 { -1 } else { 1 } }",
    after: "fn sign(n: i32) -> i32 { if n >= 0 { 1 } else { -1 } }",
  },
  offer(ctx) {
    const node = ctx.tokenAtCursor("if", "else")?.parent;
    if (node?.kind !== "IfExpr") return undefined;
    const { condition, thenBranch, elseBranch } = node;
    if (!condition || !thenBranch || elseBranch?.kind !== "BlockExpr" || hasLet(condition)) return undefined;
    return {
      label: "Invert if",
      target: node,
      edit(builder) {
        replaceKeepingComments(ctx, builder, condition, fitted(negated(ctx, condition), condition));
        builder.replace(thenBranch, elseBranch);
        builder.replace(elseBranch, thenBranch);
      },
    };
  },
});
