import { uniqueBy } from "../../../base/collections";
import type { Expr, Pat } from "../../../syntax";
import { type Substitution, block, fittedInto, lifted, rust, tupled } from "../../edit";
import { lowered, namesPlace } from "../common/evaluation";
import { BodyTree } from "../common/motion";
import type { AssistContext } from "../context";
import { defineAssist } from "../define";
import { asBlock, commentsAbove, replaceKeepingComments, soleExpression, withoutParentheses } from "../common/blocks";
import {
  type Bound,
  type WholeArm,
  areDisjoint,
  armBody,
  boundBy,
  isWholeArm,
  leavesGuard,
  usesBindings,
  withoutBareAlternatives,
} from "./patterns";

const LET_ELSE = `
fn double(given: Option<u32>) -> u32 {
    let Some(n) = given else {
        return 0;
    };
    n * 2
}`;

const MATCH = `
fn double(given: Option<u32>) -> u32 {
    let n = match given {
        Some(n) => n,
        _ => return 0,
    };
    n * 2
}`;

/** Whether `let` keeps a temporary of this initializer alive to the end of the block, as a `match` would not. */
function extendsTemporary(ctx: AssistContext, initializer: Expr): boolean {
  const expr = withoutParentheses(initializer);
  if (expr.kind === "TupleExpr") return expr.fields.some((field) => extendsTemporary(ctx, field));
  return expr.kind === "RefExpr" && expr.expr !== undefined && !namesPlace(ctx, expr.expr);
}

export const convertLetElseToMatch = defineAssist({
  id: "convert_let_else_to_match",
  kind: "refactor.rewrite",
  doc: "Turns a `let … else` into a `let` with a `match`.",
  example: { before: LET_ELSE.replace("else", "$$0else"), after: MATCH },
  offer(ctx) {
    const node = ctx.nodeAtCursor("LetStmt");
    const otherwise = node?.letElse?.block;
    if (!node?.pat || !node.initializer || !otherwise || ctx.range.end > otherwise.start) return undefined;
    const { pat, initializer } = node;
    if (node.type || pat.descendantsOfKind("MacroPat").length > 0) return undefined;
    const bound = boundBy(ctx, pat);
    const borrowsValue = bound.some((each) => each.node.isRef) && !namesPlace(ctx, initializer);
    if (borrowsValue || extendsTemporary(ctx, initializer) || leavesGuard(ctx, initializer, pat)) return undefined;
    return {
      label: "Convert let-else to match",
      target: node,
      edit(builder) {
        const isMut = ({ node }: Bound): boolean => node.isMut && !node.isRef;
        const variables = uniqueBy(bound, ({ name }) => name);
        // Under a reference `mut` also makes the binding a copy, so there it has to stay.
        const isBehindReference = bound.some(({ mode, node }) => mode !== "move" && !node.isRef);
        const unmut = bound.filter((each) => isMut(each) && !isBehindReference);
        const inner = lifted(
          pat,
          unmut.map(({ node }) => ({ range: { start: node.start, end: node.name?.start ?? node.start }, with: "" })),
        );
        const arms = [
          rust`${inner} => ${tupled(variables.map(({ name }) => name))},`,
          rust`_ => ${armBody(ctx, otherwise)}`,
        ];
        const scrutinee = fittedInto(lifted(withoutParentheses(initializer)), "match X {}");
        const match = rust`match ${scrutinee} ${block(arms, ctx.indentUnit)}`;
        const outer = tupled(variables.map((each) => (isMut(each) ? `mut ${each.name}` : each.name)));
        const range = { start: node.token("let")?.start ?? node.start, end: node.end };
        replaceKeepingComments(ctx, builder, range, variables.length === 0 ? match : rust`let ${outer} = ${match};`);
      },
    };
  },
  // The variables get new declarations.
  check: "compiles",
});

function diverges(ctx: AssistContext, expr: Expr): boolean {
  const found = lowered(ctx, expr);
  return found !== undefined && new BodyTree(ctx.sema, found.code).diverges(found.expr);
}

/** Puts the parts of the `let`'s pattern in the place of the variables that the arm hands on. */
function merged(ctx: AssistContext, outer: Pat, arm: WholeArm): Substitution[] | undefined {
  const value = soleExpression(arm.expr) ?? arm.expr;
  const isTuple = value.kind === "TupleExpr" && outer.kind === "TuplePat";
  const [values, targets] = isTuple ? [value.fields, outer.fields] : [[value], [outer]];
  const names = values.map(({ text }) => text);
  const bound = boundBy(ctx, arm.pat);
  if (names.length !== targets.length || new Set(names).size !== names.length) return undefined;
  if (!names.every((name) => bound.some((each) => each.name === name))) return undefined;
  const substitutions: Substitution[] = [];
  for (const { node, name, mode } of bound) {
    const target: Pat | undefined = targets[names.indexOf(name)];
    if (!target || target.kind === "RestPat") return undefined;
    const isPlainName = target.kind === "IdentPat" && target.text === target.name?.text;
    if (!isPlainName && (node.isRef || node.pat || (mode !== "move" && /&|\b(mut|ref)\b/.test(target.text))))
      return undefined;
    const isShorthand = node.parent?.kind === "RecordPatField" && !node.parent.nameRef;
    const keepsName = target.kind === "IdentPat" && target.name?.text === name;
    const modifier = node.isRef ? (node.isMut ? "ref mut " : "ref ") : "";
    substitutions.push({
      range: { start: node.start, end: node.name?.end ?? node.end },
      with: [isShorthand && !keepsName ? `${name}: ` : "", modifier, target],
    });
  }
  return substitutions;
}

export const convertMatchToLetElse = defineAssist({
  id: "convert_match_to_let_else",
  kind: "refactor.rewrite",
  doc: "Turns a `let` whose `match` either takes a value out or leaves into a `let … else`.",
  example: { before: MATCH.replace("let", "$$0let"), after: LET_ELSE },
  offer(ctx) {
    const node = ctx.nodeAtCursor("LetStmt");
    const match = node?.initializer;
    if (!node?.pat || node.type || node.letElse || match?.kind !== "MatchExpr") return undefined;
    const { scrutinee, matchArmList } = match;
    if (!scrutinee || !matchArmList || ctx.range.end > matchArmList.start) return undefined;
    const [first, second, third] = matchArmList.arms;
    if (third || !isWholeArm(first) || !isWholeArm(second) || first.guard || second.guard) return undefined;
    const [taking, leaving] = diverges(ctx, second.expr) ? [first, second] : [second, first];
    if (!diverges(ctx, leaving.expr) || usesBindings(ctx, leaving.expr, leaving.pat)) return undefined;
    if (leaving === first && !areDisjoint(ctx, first.pat, second.pat)) return undefined;
    const substitutions = merged(ctx, node.pat, taking);
    if (!substitutions || leavesGuard(ctx, scrutinee, taking.pat)) return undefined;
    return {
      label: "Convert match to let-else",
      target: node,
      edit(builder) {
        const pat = withoutBareAlternatives(taking.pat, lifted(taking.pat, substitutions));
        const value = fittedInto(lifted(scrutinee), "{ let _ = X else {}; }");
        const comments = commentsAbove(leaving);
        const otherwise =
          leaving.expr.kind === "BlockExpr"
            ? asBlock(ctx, leaving.expr, comments)
            : block([...comments, rust`${lifted(leaving.expr)};`], ctx.indentUnit);
        const range = { start: node.token("let")?.start ?? node.start, end: node.end };
        replaceKeepingComments(ctx, builder, range, rust`let ${pat} = ${value} else ${otherwise};`);
      },
    };
  },
});
