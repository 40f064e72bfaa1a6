import type { Expr } from "../../../syntax";
import { isCopy } from "../../../types";
import { block, fittedInto, joined, lifted, rust } from "../../edit";
import { effectsAt, overlap } from "../common/evaluation";
import type { AssistContext } from "../context";
import { defineAssist } from "../define";
import { asBlock, commentsAbove, doesNothing, replaceKeepingComments, soleExpression } from "../common/blocks";
import { hasLet } from "../common/negation";
import {
  type WholeArm,
  areDisjoint,
  armBody,
  armsAfter,
  boundBy,
  canBeGuard,
  chainOf,
  isIrrefutable,
  isWholeArm,
  usesBindings,
} from "./patterns";

const GUARDED = `
fn clamp(given: Option<u32>) -> u32 {
    match given {
        Some(n) if n > 9 => 9,
        Some(n) => n,
        None => 0,
    }
}`;

const IN_BODY = `
fn clamp(given: Option<u32>) -> u32 {
    match given {
        Some(n) => {
            if n > 9 {
                9
            } else {
                n
            }
        }
        None => 0,
    }
}`;

/** Whether another arm's body means the same under the pattern of `arm`. */
function fitsUnder(ctx: AssistContext, other: WholeArm, arm: WholeArm, scrutinee: Expr): boolean {
  const bound = boundBy(ctx, arm.pat);
  const words = new Set(other.expr.text.split(/\W+/));
  if (usesBindings(ctx, other.expr, other.pat) || bound.some(({ name }) => words.has(name))) return false;
  const moves = bound.some(({ mode, type }) => mode === "move" && !isCopy(ctx.db, ctx.scopeAt(arm), type));
  return !moves || !overlap(effectsAt(ctx, scrutinee)?.uses ?? [], effectsAt(ctx, other.expr)?.uses ?? new Set());
}

/** The arms that are tried in turn when the guard fails. The last has no guard. */
function fallbacksOf(ctx: AssistContext, arm: WholeArm, scrutinee: Expr): WholeArm[] | undefined {
  const candidates = armsAfter(arm).filter(({ pat }) => !pat || !areDisjoint(ctx, arm.pat, pat));
  const fallbacks: WholeArm[] = [];
  for (const next of candidates) {
    if (!isWholeArm(next)) return undefined;
    fallbacks.push(next);
    if (next.pat.text !== arm.pat.text) {
      const takesAll = next.pat.kind === "WildcardPat" || next === candidates.at(-1);
      return takesAll && !next.guard && fitsUnder(ctx, next, arm, scrutinee) ? fallbacks : undefined;
    }
    if (!next.guard) return fallbacks;
  }
  return undefined;
}

export const moveGuardToArmBody = defineAssist({
  id: "move_guard_to_arm_body",
  kind: "refactor.rewrite",
  doc: "Turns a guard into an `if` in the arm. What ran when the guard failed becomes the `else`.",
  example: { before: GUARDED.replace("if", "$$0if"), after: IN_BODY },
  // An arm that is taken in uses the variables of the first.
  check: "compiles",
  offer(ctx) {
    const guard = ctx.nodeAtCursor("MatchGuard");
    const arm = guard?.closest("MatchArm");
    const scrutinee = arm?.closest("MatchExpr")?.scrutinee;
    if (!guard?.condition || !isWholeArm(arm) || !scrutinee) return undefined;
    const fallbacks = fallbacksOf(ctx, arm, scrutinee);
    if (!fallbacks) return undefined;
    return {
      label: "Move guard to arm body",
      target: guard,
      edit(builder) {
        const taken = fallbacks.filter(({ pat }) => pat.text === arm.pat.text || isIrrefutable(ctx, arm.pat));
        const branches = [arm, ...fallbacks].flatMap((each) => {
          const comments = taken.includes(each) ? commentsAbove(each) : [];
          const body = asBlock(ctx, each.expr, comments);
          const condition = each.guard?.condition;
          if (!condition) return body.text === "{}" ? [] : body;
          return rust`if ${hasLet(condition) ? lifted(condition) : fittedInto(lifted(condition), "if X {}")} ${body}`;
        });
        replaceKeepingComments(
          ctx,
          builder,
          arm,
          rust`${lifted(arm.pat)} => ${block([joined(branches, " else ")], ctx.indentUnit)}`,
        );
        for (const each of taken)
          builder.deleteWithSpace({ start: (commentsAbove(each)[0] ?? each).start, end: each.end });
      },
    };
  },
});

export const moveArmCondToMatchGuard = defineAssist({
  id: "move_arm_cond_to_match_guard",
  kind: "refactor.rewrite",
  doc: "Turns an arm that is one `if` into an arm for each branch, with the conditions as guards.",
  example: { before: IN_BODY.replace("if", "$$0if"), after: GUARDED },
  offer(ctx) {
    const arm = ctx.nodeAtCursor("MatchArm");
    const scrutinee = arm?.closest("MatchExpr")?.scrutinee;
    if (!isWholeArm(arm) || arm.guard || !scrutinee) return undefined;
    const node = soleExpression(arm.expr) ?? arm.expr;
    const chain = node.kind === "IfExpr" ? chainOf(node) : undefined;
    if (!chain || ctx.range.end > chain.branches[0].body.start) return undefined;
    if (chain.branches.some(({ condition }) => hasLet(condition) || !canBeGuard(ctx, condition, arm.pat, scrutinee)))
      return undefined;
    return {
      label: "Move condition to match guard",
      target: node,
      edit(builder) {
        const pat = lifted(arm.pat);
        const arms = chain.branches.map(
          ({ condition, body }) => rust`${pat} if ${lifted(condition)} => ${armBody(ctx, body)}`,
        );
        const [next] = armsAfter(arm);
        const restDoesNothing =
          isWholeArm(next) && next.pat.kind === "WildcardPat" && !next.guard && doesNothing(next.expr);
        if (chain.otherwise) arms.push(rust`${pat} => ${armBody(ctx, chain.otherwise)}`);
        else if (!restDoesNothing) arms.push(rust`${pat} => {}`);
        replaceKeepingComments(ctx, builder, arm, joined(arms, "\n"));
      },
    };
  },
});
