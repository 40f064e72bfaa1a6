import { isKind } from "../../../base/tags";
import { type BlockExpr, type Expr, type SyntaxNode, isItem } from "../../../syntax";
import { NEVER, UNIT } from "../../../types";
import { type EditBuilder, fitted, insertion, isBlockLike, joined, lifted } from "../../edit";
import { indentationAt } from "../../../base/lines";
import { effectsAt, mayBorrow, overlap } from "../common/evaluation";
import { hasNoticeableDrop } from "../common/motion";
import type { AssistContext } from "../context";
import { defineAssist } from "../define";
import { blockContents, isPlainBlock, replaceKeepingComments, soleExpression } from "../common/blocks";
import { boundBy } from "./patterns";

/** The expression that goes away with the braces. */
function constructOf(body: BlockExpr): Expr | undefined {
  const { parent } = body;
  switch (parent?.kind) {
    case "IfExpr": {
      let first = parent;
      while (first.parent?.kind === "IfExpr" && first.parent.elseBranch === first) first = first.parent;
      return parent.condition === body ? body : first;
    }
    case "ForExpr":
    case "WhileExpr":
    case "LoopExpr":
      return parent.body === body ? parent : body;
    case "MatchArm":
      return parent.closest("MatchExpr");
    case "Fn":
    case "LetElse":
    case "ClosureExpr":
    case "ConstArg":
    case "ConstBlockPat":
      return undefined;
    default:
      return body;
  }
}

/** Whether the body uses a variable that the construct binds, or jumps to it. */
function dependsOn(ctx: AssistContext, body: BlockExpr, construct: Expr): boolean {
  const [inner, outer] = [effectsAt(ctx, body), effectsAt(ctx, construct)];
  return (
    !inner || !outer || overlap(inner.uses, outer.declares) || inner.exits.some((exit) => !outer.exits.includes(exit))
  );
}

/** Whether the block's own names would shadow something, or be dropped too late, in the block around it. */
function leaks(ctx: AssistContext, body: BlockExpr, statement: SyntaxNode): boolean {
  if (body.statements.some(isItem)) return true;
  const later = new Set(ctx.text.slice(statement.end, statement.parent?.end).match(/\w+/g));
  const bound = body.statements.flatMap((each) => (each.kind === "LetStmt" && each.pat ? boundBy(ctx, each.pat) : []));
  const holdsOn = bound.some(
    ({ type }) => hasNoticeableDrop(ctx.db, type) && (mayBorrow(ctx.db, type) || later.size > 0),
  );
  return statement.nextSibling !== undefined && (holdsOn || bound.some(({ name }) => later.has(name)));
}

function editFor(ctx: AssistContext, body: BlockExpr, construct: Expr): ((builder: EditBuilder) => void) | undefined {
  const { parent } = construct;
  const { tailExpr } = body;
  const statement = parent?.kind === "ExprStmt" || parent?.kind === "LetStmt" ? parent : construct;
  const sole = soleExpression(body);
  if (statement.parent?.kind !== "BlockExpr" || (parent?.kind === "LetStmt" && body.statements.length === 0)) {
    const comma = parent?.kind === "MatchArm" && parent.end === construct.end ? "," : "";
    if (!sole || isKind(parent, "Fn", "LetElse")) return undefined;
    return (builder) => replaceKeepingComments(ctx, builder, construct, [fitted(lifted(sole), construct), comma]);
  }
  if (statement.attrs.length > 0 || leaks(ctx, body, statement)) return undefined;
  if (statement.kind === "LetStmt") {
    if (!tailExpr || statement.letElse) return undefined;
    const value = lifted(statement, [
      { range: construct, with: lifted(tailExpr).indented(indentationAt(ctx.text, statement.start)) },
    ]);
    const contents = blockContents(body, [
      { range: tailExpr, with: value.indented(indentationAt(ctx.text, tailExpr.start)) },
    ]);
    return (builder) => replaceKeepingComments(ctx, builder, statement, contents);
  }
  const needsSemicolon =
    tailExpr && statement !== construct && !(isBlockLike(tailExpr) && ctx.typeOf(tailExpr) === UNIT);
  const contents = blockContents(body, needsSemicolon ? [insertion(tailExpr.end, ";")] : []);
  // A later branch of an `if` that gives no value goes after the earlier ones, which stay.
  const branch = body.parent?.kind === "IfExpr" && body.parent.thenBranch === body ? body.parent : body;
  const earlier =
    branch.parent?.kind === "IfExpr" && branch.parent.elseBranch === branch ? branch.parent.thenBranch : undefined;
  const givesNoValue = earlier && [UNIT, NEVER].some((type) => type === ctx.typeOf(earlier));
  const kept = givesNoValue ? [lifted({ source: ctx.text, start: construct.start, end: earlier.end })] : [];
  return (builder) => replaceKeepingComments(ctx, builder, statement, joined([...kept, ...contents], "\n"));
}

export const unwrapBlock = defineAssist({
  id: "unwrap_block",
  kind: "refactor.rewrite",
  doc: "Replaces a block with its contents. The `if`, `else`, `match` or loop that it belongs to goes too, so the contents then run once, always.",
  example: {
    before: `
fn count(total: &mut u32, wanted: bool) {
    if wanted $0{
        *total += 1;
    }
}`,
    after: `
fn count(total: &mut u32, wanted: bool) {
    *total += 1;
}`,
  },
  offer(ctx) {
    const body = ctx.tokenAtCursor("{")?.parent;
    if (body?.kind !== "BlockExpr" || !isPlainBlock(body) || body.children.length === 0) return undefined;
    const construct = constructOf(body);
    if (!construct || dependsOn(ctx, body, construct)) return undefined;
    // A loop that never ends stands for any value, and its body for none.
    if (construct.kind === "LoopExpr" && ctx.typeOf(construct) !== UNIT) return undefined;
    const edit = editFor(ctx, body, construct);
    return edit && { label: "Unwrap block", target: body, edit };
  },
});
