import type { ClosureExpr, Expr, MatchArm } from "../../../syntax";
import { block, fitted, lifted } from "../../edit";
import type { AssistContext } from "../context";
import { defineAssist } from "../define";
import { isPlainBlock, soleExpression } from "../common/blocks";

const BARE = `
fn width(given: Option<u32>) -> u32 {
    match given {
        Some(n) => n + 1,
        None => 80,
    }
}`;

const BRACED = `
fn width(given: Option<u32>) -> u32 {
    match given {
        Some(n) => {
            n + 1
        }
        None => 80,
    }
}`;

function bodyAtCursor(ctx: AssistContext): { owner: MatchArm | ClosureExpr; body: Expr; what: string } | undefined {
  const owner = ctx.nodeAtCursor("MatchArm", "ClosureExpr");
  const body = owner?.kind === "MatchArm" ? owner.expr : owner?.body;
  return owner && body && { owner, body, what: owner.kind === "MatchArm" ? "match arm expression" : "closure body" };
}

export const addBraces = defineAssist({
  id: "add_braces",
  kind: "refactor.rewrite",
  doc: "Puts the body of an arm or closure in a block.",
  example: { before: BARE.replace("=>", "$$0=>"), after: BRACED },
  offer(ctx) {
    const found = bodyAtCursor(ctx);
    if (!found || isPlainBlock(found.body)) return undefined;
    const { owner, body, what } = found;
    return {
      label: `Add braces to this ${what}`,
      target: body,
      edit(builder) {
        const end = ctx.text.slice(body.end, owner.end) === "," ? owner.end : body.end;
        builder.replaceIndented({ start: body.start, end }, block([lifted(body)], ctx.indentUnit));
      },
    };
  },
});

export const removeBraces = defineAssist({
  id: "remove_braces",
  kind: "refactor.rewrite",
  doc: "Removes the braces around an arm's or closure's only expression.",
  example: { before: BRACED.replace("=>", "$$0=>"), after: BARE },
  offer(ctx) {
    const found = bodyAtCursor(ctx);
    const sole = found && soleExpression(found.body);
    if (!found || !sole || (found.owner.kind === "ClosureExpr" && found.owner.retType)) return undefined;
    const { owner, body, what } = found;
    if (ctx.range.start > sole.start && ctx.range.start < body.end - 1) return undefined;
    return {
      label: `Remove braces from this ${what}`,
      target: body,
      edit(builder) {
        const comma = owner.kind === "MatchArm" && owner.end === body.end ? "," : "";
        builder.replaceIndented(body, [fitted(lifted(sole), body), comma]);
      },
    };
  },
});
