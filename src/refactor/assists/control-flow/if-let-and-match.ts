import { hasSideEffects } from "../../../flow";
import type { Expr, LetExpr, MatchExpr, Pat } from "../../../syntax";
import { BOOL, stripReferences } from "../../../types";
import { type Piece, block, fittedInto, joined, lifted, rust } from "../../edit";
import { effectsAt, overlap } from "../common/evaluation";
import { hasNoticeableDrop } from "../common/motion";
import type { AssistContext } from "../context";
import { defineAssist } from "../define";
import { asBlock, commentsAbove, doesNothing, replaceKeepingComments } from "../common/blocks";
import { hasLet, negated, operandsOf } from "../common/negation";
import { stdEnumOf, stdVariantPath } from "../common/std-enums";
import {
  type WholeArm,
  areDisjoint,
  armBody,
  boundBy,
  canBeGuard,
  chainOf,
  isIrrefutable,
  isWholeArm,
  leavesGuard,
  usesBindings,
} from "./patterns";

/** The other variant of an `Option` or `Result`, or else `_`. */
function remainder(ctx: AssistContext, { pat, expr }: LetExpr): string {
  const type = expr && ctx.typeOf(expr);
  if (!pat || type === undefined || !stdEnumOf(ctx.db, stripReferences(type))) return "_";
  if (pat.text === "None") return `${stdVariantPath(ctx, "Some", pat)}(_)`;
  if (pat.kind !== "TupleStructPat" || !pat.fields.every((field) => isIrrefutable(ctx, field))) return "_";
  const name = pat.path?.text;
  if (name === "Some") return stdVariantPath(ctx, "None", pat);
  return name === "Ok" || name === "Err" ? `${stdVariantPath(ctx, name === "Ok" ? "Err" : "Ok", pat)}(_)` : "_";
}

export const replaceIfLetWithMatch = defineAssist({
  id: "replace_if_let_with_match",
  kind: "refactor.rewrite",
  doc: "Turns an `if let`, with the `else if`s that test the same value, into a `match`.",
  example: {
    before: `
fn width(given: Option<u32>) -> u32 {
    $0if let Some(columns) = given { columns } else { 80 }
}`,
    after: `
fn width(given: Option<u32>) -> u32 {
    match given {
        Some(columns) => columns,
        None => 80,
    }
}`,
  },
  offer(ctx) {
    const node = ctx.nodeAtCursor("IfExpr");
    const chain = node?.thenBranch && ctx.range.end <= node.thenBranch.start ? chainOf(node) : undefined;
    if (!node || !chain) return undefined;
    const arms = chain.branches.map(({ condition, body }) => {
      const [first, ...rest] = operandsOf(condition);
      return first.kind === "LetExpr" ? { test: first, guards: rest, body } : { guards: [first, ...rest], body };
    });
    const [{ test }] = arms;
    const scrutinee = test?.expr;
    if (!scrutinee || !test.pat) return undefined;
    const tests = arms.flatMap((arm) => arm.test ?? []);
    if (tests.some(({ pat, expr }) => !pat || expr?.text !== scrutinee.text)) return undefined;
    const effects = effectsAt(ctx, scrutinee);
    if (!effects || (tests.length > 1 && hasSideEffects(effects))) return undefined;
    const isGuard = (guard: Expr, pat: Pat | undefined): boolean =>
      !hasLet(guard) && canBeGuard(ctx, guard, pat, scrutinee);
    if (!arms.every((arm) => arm.guards.every((guard) => isGuard(guard, arm.test?.pat)))) return undefined;
    // Since 2024 an `if let` drops its temporaries before the `else`, which a `match` does not.
    if (ctx.edition >= 2024 && node.elseBranch && leavesGuard(ctx, scrutinee, test.pat)) return undefined;
    return {
      label: "Replace if let with match",
      target: node,
      edit(builder) {
        const lines = arms.map(({ test, guards, body }) => {
          const conditions = guards.map((each) => lifted(each));
          const guard = conditions.length > 0 ? rust` if ${joined(conditions, " && ")}` : "";
          return rust`${test?.pat ? lifted(test.pat) : "_"}${guard} => ${armBody(ctx, body)}`;
        });
        const last = arms.length === 1 && arms[0].guards.length === 0 ? remainder(ctx, test) : "_";
        lines.push(rust`${last} => ${chain.otherwise ? armBody(ctx, chain.otherwise) : "(),"}`);
        const match = rust`match ${lifted(scrutinee)} ${block(lines, ctx.indentUnit)}`;
        const isElseIf = node.parent?.kind === "IfExpr" && node.parent.elseBranch === node;
        replaceKeepingComments(ctx, builder, node, isElseIf ? block([match], ctx.indentUnit) : match);
      },
    };
  },
});

/** The arm to test for, and the one that becomes the `else`. */
function branchesOf(ctx: AssistContext, match: MatchExpr): [WholeArm, WholeArm] | undefined {
  const [first, second, third] = match.matchArmList?.arms ?? [];
  if (third || !isWholeArm(first) || !isWholeArm(second) || second.guard) return undefined;
  const canBeElse = ({ pat, expr, guard }: WholeArm): boolean =>
    !guard && !usesBindings(ctx, expr, pat) && !boundBy(ctx, pat).some(({ type }) => hasNoticeableDrop(ctx.db, type));
  const binds = (arm: WholeArm): boolean => boundBy(ctx, arm.pat).length > 0;
  const prefersSecond =
    doesNothing(first.expr) ||
    (!doesNothing(second.expr) && (binds(second) || second.pat.text === "true") && !binds(first));
  if ((prefersSecond || !canBeElse(second)) && canBeElse(first) && areDisjoint(ctx, first.pat, second.pat)) {
    return [second, first];
  }
  return canBeElse(second) && (first.guard || !isIrrefutable(ctx, first.pat)) ? [first, second] : undefined;
}

export const replaceMatchWithIfLet = defineAssist({
  id: "replace_match_with_if_let",
  kind: "refactor.rewrite",
  doc: "Turns a `match` with two arms into an `if let`, or into an `if` when it matches a `bool`.",
  example: {
    before: `
fn width(given: Option<u32>) -> u32 {
    $0match given {
        None => 80,
        Some(columns) => columns,
    }
}`,
    after: `
fn width(given: Option<u32>) -> u32 {
    if let Some(columns) = given {
        columns
    } else {
        80
    }
}`,
  },
  offer(ctx) {
    const node = ctx.nodeAtCursor("MatchExpr");
    if (!node?.scrutinee || !node.matchArmList || ctx.range.end > node.matchArmList.start) return undefined;
    const { scrutinee } = node;
    const branches = node.attrs.length === 0 && branchesOf(ctx, node);
    if (!branches) return undefined;
    const [then, otherwise] = branches;
    const isBool = /^(true|false)$/.test(then.pat.text) && ctx.typeOf(scrutinee) === BOOL;
    const guard = then.guard?.condition;
    if (guard && !isBool && ctx.edition < 2024) return undefined;
    if (guard && !isBool) {
      // A chain moves out of the value before it tests the rest, and a guard only afterwards.
      const [matched, later] = [effectsAt(ctx, scrutinee), effectsAt(ctx, otherwise.expr)];
      if (!matched || !later || overlap(matched.moves, later.uses)) return undefined;
    }
    if ((isBool || (ctx.edition >= 2024 && !doesNothing(otherwise.expr))) && leavesGuard(ctx, scrutinee, then.pat))
      return undefined;
    return {
      label: isBool ? "Replace match with if" : "Replace match with if let",
      target: node,
      edit(builder) {
        const value = then.pat.text === "false" && isBool ? negated(ctx, scrutinee) : lifted(scrutinee);
        const test = isBool
          ? fittedInto(value, guard ? "if X && a {}" : "if X {}")
          : rust`let ${lifted(then.pat)} = ${fittedInto(value, "if let _ = X {}")}`;
        const rest = guard && rust` && ${fittedInto(lifted(guard), "if a && X {}")}`;
        const comments = commentsAbove(otherwise);
        const chains = otherwise.expr.kind === "IfExpr" && comments.length === 0;
        const ending: Piece =
          doesNothing(otherwise.expr) && comments.length === 0
            ? ""
            : rust` else ${chains ? lifted(otherwise.expr) : asBlock(ctx, otherwise.expr, comments)}`;
        replaceKeepingComments(
          ctx,
          builder,
          node,
          rust`if ${test}${rest} ${asBlock(ctx, then.expr, commentsAbove(then))}${ending}`,
        );
      },
    };
  },
});
