import { useLeaves } from "../../../../names";
import * as ast from "../../../../syntax";
import { checkedChange } from "../../../edit";
import type { AssistContext } from "../../context";
import { defineAssist } from "../../define";
import { wordsIn } from "../../common/fresh-name";
import { EXTRACT_GROUP } from "../selection";
import { type Plan, planFor } from "./plan";
import { type Extracted, extractedCode } from "./region";
import { carryOut } from "./write";

/** Whether it declares an item that the rest of its block may use. */
function declaresSharedItem(ctx: AssistContext, { node, range, place }: Extracted): boolean {
  const block = place ? undefined : node.parent;
  if (block?.kind !== "BlockExpr") return false;
  const rest = wordsIn(ctx.text.slice(block.start, range.start) + ctx.text.slice(range.end, block.end));
  return block.statements.some((statement) => {
    if (!ast.isItem(statement) || statement.start < range.start || statement.end > range.end) return false;
    if (statement.kind !== "Use") return "name" in statement && rest.has(statement.name?.ident ?? "");
    return useLeaves(statement.useTree).some((leaf) =>
      leaf.isGlob ? rest.size > 0 : rest.has((leaf.rename?.name ?? leaf.path?.segments.at(-1)?.nameRef)?.ident ?? ""),
    );
  });
}

/** Lending a whole variable fails while a part of it is lent or gone, and where a macro wants its bare name. */
function bestPlan(ctx: AssistContext, usual: Plan): Plan {
  const shapeOf = ({ inputs }: Plan): string => inputs.map(({ passing, argument }) => passing + argument).join();
  const others = (["fields", "handBack"] as const)
    .flatMap((strategy) => planFor(ctx, usual.code, strategy) ?? [])
    .filter((plan) => shapeOf(plan) !== shapeOf(usual));
  const passes = (plan: Plan): boolean =>
    "change" in checkedChange(ctx.db, ctx.file, "meaning", (trial) => carryOut(ctx, plan, trial));
  return (others.length > 0 ? [usual, ...others].find(passes) : undefined) ?? usual;
}

export const extractFunction = defineAssist({
  id: "extract_function",
  kind: "refactor.extract",
  doc: "Moves the selected statements or expression into a new function or method. Variables are lent, copied or moved as the code needs them, and `?`, `return`, `break`, `continue` and `.await` are passed on to the caller. The signature gets the lifetimes that the code needs, and no more.",
  example: {
    before: `
      fn total(prices: Vec<u32>) -> Option<u32> {
          let mut sum = 0;
          $0let first = *prices.first()?;
          sum += first;$0
          Some(sum + first)
      }`,
    after: `
      fn total(prices: Vec<u32>) -> Option<u32> {
          let mut sum = 0;
          let first = fun_name(&prices, &mut sum)?;
          Some(sum + first)
      }

      fn $0fun_name(prices: &Vec<u32>, sum: &mut u32) -> Option<u32> {
          let first = *prices.first()?;
          *sum += first;
          Some(first)
      }`,
  },
  offer(ctx) {
    const code = extractedCode(ctx);
    const plan = code && !declaresSharedItem(ctx, code) ? planFor(ctx, code, "lend") : undefined;
    if (!plan) return undefined;
    return {
      label: "Extract into function",
      group: EXTRACT_GROUP,
      target: plan.code.range,
      edit: (builder) => carryOut(ctx, bestPlan(ctx, plan), builder),
    };
  },
});
