import { block, fittedInto, lifted, rust } from "../../edit";
import { defineAssist } from "../define";
import { asBlock, blockContents, replaceKeepingComments } from "../common/blocks";
import { hasLet, negated } from "../common/negation";

export const convertWhileToLoop = defineAssist({
  id: "convert_while_to_loop",
  kind: "refactor.rewrite",
  doc: "Turns a `while` into a `loop` that breaks when the condition fails.",
  example: {
    before: `
fn halve(n: &mut u32) {
    $0while *n > 9 {
        *n /= 2;
    }
}`,
    after: `
fn halve(n: &mut u32) {
    loop {
        if *n <= 9 {
            break;
        }
        *n /= 2;
    }
}`,
  },
  offer(ctx) {
    const keyword = ctx.tokenAtCursor("while");
    const node = keyword?.parent;
    if (!keyword || node?.kind !== "WhileExpr" || !node.condition || !node.body) return undefined;
    const { condition, body } = node;
    return {
      label: "Convert while to loop",
      target: node,
      edit(builder) {
        const leave = block(["break;"], ctx.indentUnit);
        const lines = hasLet(condition)
          ? [rust`if ${lifted(condition)} ${asBlock(ctx, body)} else ${leave}`]
          : [rust`if ${fittedInto(negated(ctx, condition), "if X {}")} ${leave}`, ...blockContents(body)];
        replaceKeepingComments(
          ctx,
          builder,
          { start: keyword.start, end: node.end },
          rust`loop ${block(lines, ctx.indentUnit)}`,
        );
      },
    };
  },
});
