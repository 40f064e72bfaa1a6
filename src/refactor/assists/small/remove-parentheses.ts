import { copied, needsParentheses } from "../../edit";
import { defineAssist } from "../define";

export const removeParentheses = defineAssist({
  id: "remove_parentheses",
  kind: "refactor",
  doc: "Removes parentheses that change nothing.",
  example: {
    before: "fn area(side: u32) -> u32 { $0(side * side) + 1 }",
    after: "fn area(side: u32) -> u32 { side * side + 1 }",
  },
  offer(ctx) {
    const outer = ctx.tokenAtCursor("(", ")")?.parent;
    if (outer?.kind !== "ParenExpr" || !outer.expr || needsParentheses(outer.expr, outer)) return undefined;
    return {
      label: "Remove redundant parentheses",
      target: outer,
      edit(builder) {
        const inside = copied(ctx.text, { start: outer.start + 1, end: outer.end - 1 });
        // `return(x)` and `(x)as u8` must not run together.
        const space = (neighbour: string | undefined): string => (/\w/.test(neighbour ?? "") ? " " : "");
        builder.replace(outer, [space(ctx.text[outer.start - 1]), inside, space(ctx.text[outer.end])]);
      },
    };
  },
});
