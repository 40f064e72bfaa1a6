/** Shows the derefs, borrows and coercions that the compiler inserts. */
import { ancestorsThroughMacros, exprAt } from "../../semantics";
import type * as ast from "../../syntax";
import type { Adjustment } from "../../types";
import type { Hints } from "./hint";

function spelling(step: Adjustment): string {
  switch (step.kind) {
    case "deref":
      return "*";
    case "borrow":
      return step.mutable ? "&mut " : "&";
    case "rawBorrow":
      return step.mutable ? "&raw mut " : "&raw const ";
    case "neverToAny":
      return "<never-to-any>";
    case "unsize":
      return "<unsize>";
    case "toFnPointer":
      return "<fn-item-to-fn-pointer>";
    case "toConstPointer":
      return "<mut-ptr-to-const-ptr>";
  }
}

function isInUnsafe(hints: Hints, expr: ast.Expr): boolean {
  for (const { node } of ancestorsThroughMacros(hints.sema, hints.at(expr))) {
    if (node.kind === "BlockExpr" && node.modifier === "unsafe") return true;
    if (node.kind === "Fn") return node.isUnsafe;
  }
  return false;
}

/** The hint goes on the expression inside, or on each branch. */
const WRAPPERS = new Set(["ParenExpr", "GroupExpr", "BlockExpr", "IfExpr", "MatchExpr"]);
const LOOSER_THAN_PREFIX = new Set(["BinExpr", "CastExpr", "RangeExpr", "ClosureExpr", "ReturnExpr", "BreakExpr"]);
const POSTFIX = new Set(["MethodCallExpr", "FieldExpr", "CallExpr", "IndexExpr", "TryExpr", "AwaitExpr"]);

export function hintAdjustments(hints: Hints, expr: ast.Expr): void {
  const { options } = hints;
  if (options.adjustments === "never" || WRAPPERS.has(expr.kind)) return;
  const range = expr.parent && hints.written(expr.parent) && hints.written(expr);
  const found = range && exprAt(hints.sema, hints.at(expr));
  let steps = found?.code.types.adjustments.get(found.expr) ?? [];
  if (!range || !found || (options.hideAdjustmentsOutsideUnsafe && !isInUnsafe(hints, expr))) return;
  const [first, second] = steps;
  const isReborrow = steps.length === 2 && first.kind === "deref" && !first.overloaded && second.kind === "borrow";
  if (options.adjustments === "reborrow") steps = steps.filter(({ kind }) => kind === "deref" || kind === "borrow");
  else if (isReborrow && options.hideReborrows) return;
  if (steps.length === 0) return;

  const isOperand = POSTFIX.has(expr.parent.kind) && expr.parent.start === expr.start;
  const isLoose = LOOSER_THAN_PREFIX.has(expr.kind);
  const needsParens = {
    prefix: isOperand || isLoose,
    postfix: isLoose || expr.kind === "PrefixExpr" || expr.kind === "RefExpr",
  };
  const side = options.adjustmentSide;
  const isPostfix =
    side === "postfix" ||
    (side === "prefer_prefix" && needsParens.prefix && !needsParens.postfix) ||
    (side === "prefer_postfix" && (needsParens.prefix || !needsParens.postfix));
  const words = steps.map(spelling);
  let before: string, after: string;
  if (isPostfix) {
    before = needsParens.postfix ? "(" : "";
    after = (needsParens.postfix ? ")" : "") + words.map((word) => `.${word.trimEnd()}`).join("");
  } else {
    before = (isOperand ? "(" : "") + words.toReversed().join("") + (isLoose ? "(" : "");
    after = (isLoose ? ")" : "") + (isOperand ? ")" : "");
  }
  if (before !== "") hints.text(range.start, before);
  if (after !== "") hints.text(range.end, after);
}
