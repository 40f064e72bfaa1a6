/** The opposite of a condition, as a person would write it. */
import type { BinExpr, Expr } from "../../../syntax";
import { BOOL, implementsTrait } from "../../../types";
import { type Fragment, fittedInto, fragment, lifted, rust } from "../../edit";
import type { AssistContext } from "../context";
import { withoutParentheses } from "./blocks";
import { stdMethodOwner } from "./std-enums";

const OPPOSITES = new Map(
  [
    ["==", "!="],
    ["<", ">="],
    [">", "<="],
    ["true", "false"],
    ["is_some", "is_none"],
    ["is_ok", "is_err"],
  ].flatMap(([a, b]): [string, string][] => [
    [a, b],
    [b, a],
  ]),
);

/** With a NaN or a partial order, `a < b` and `a >= b` can both be false. */
function isTotallyOrdered(ctx: AssistContext, { lhs, rhs }: BinExpr): boolean {
  const ord = ctx.coreItem("cmp::Ord");
  const type = lhs && ctx.typeOf(lhs);
  if (!rhs || ord === undefined || type === undefined || type !== ctx.typeOf(rhs)) return false;
  return implementsTrait(ctx.db, ctx.scopeAt(rhs), type, ord);
}

/** Unindented, and not yet fitted to any place. The condition has no `let`. */
export function negated(ctx: AssistContext, condition: Expr): Fragment {
  const expr = withoutParentheses(condition);
  if (expr.kind === "PrefixExpr" && expr.op === "!" && expr.expr && (ctx.typeOf(expr.expr) ?? BOOL) === BOOL) {
    return lifted(withoutParentheses(expr.expr));
  }
  if (expr.kind === "Literal" && expr.literalKind === "bool") return fragment(OPPOSITES.get(expr.text));
  if (expr.kind === "BinExpr" && expr.op && OPPOSITES.has(expr.op)) {
    const operator = expr.token(expr.op);
    // After a cast, `<` would open generic arguments.
    const isWritable = expr.op !== ">=" || !expr.lhs?.lastToken?.parent.closest("CastExpr");
    if (operator && isWritable && (expr.op === "==" || expr.op === "!=" || isTotallyOrdered(ctx, expr))) {
      return lifted(expr, [{ range: operator, with: OPPOSITES.get(expr.op) }]);
    }
  }
  if (expr.kind === "MethodCallExpr" && expr.nameRef && OPPOSITES.has(expr.nameRef.ident)) {
    if (stdMethodOwner(ctx, expr))
      return lifted(expr, [{ range: expr.nameRef, with: OPPOSITES.get(expr.nameRef.ident) }]);
  }
  return rust`!${fittedInto(lifted(expr), "!X")}`;
}

/** The operands of `a && b && c`, or the expression alone. */
export function operandsOf(expr: Expr, operator: "&&" | "||" = "&&"): Expr[] {
  const isChain = expr.kind === "BinExpr" && expr.op === operator;
  return isChain && expr.lhs && expr.rhs ? [...operandsOf(expr.lhs, operator), expr.rhs] : [expr];
}

export function hasLet(condition: Expr): boolean {
  return operandsOf(condition).some((operand) => operand.kind === "LetExpr");
}
