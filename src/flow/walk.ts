/** The parts of expressions and patterns. */
import type { Body, Expr, ExprId, Pat, PatId, Statement } from "../names";
import { subpatterns } from "../types";

function present<T>(...parts: (T | undefined)[]): T[] {
  return parts.filter((part) => part !== undefined);
}

export function statementExprs(statement: Statement): ExprId[] {
  return statement.kind === "let" ? present(statement.value, statement.else) : [statement.expr];
}

/** In the order in which they are written. */
export function childExprs(expr: Expr): readonly ExprId[] {
  switch (expr.kind) {
    case "block":
      return present(...expr.statements.flatMap(statementExprs), expr.tail);
    case "closure":
    case "loop":
      return [expr.body];
    case "if":
      return present(expr.condition, expr.then, expr.else);
    case "let":
    case "break":
    case "return":
      return present(expr.value);
    case "match":
      return [expr.scrutinee, ...expr.arms.flatMap((arm) => present(arm.guard, arm.body))];
    case "while":
      return [expr.condition, expr.body];
    case "for":
      return [expr.iterable, expr.body];
    case "call":
      return [expr.callee, ...expr.args];
    case "methodCall":
      return [expr.receiver, ...expr.args];
    case "field":
      return [expr.receiver];
    case "index":
      return [expr.base, expr.index];
    case "unary":
    case "borrow":
    case "cast":
    case "try":
    case "await":
      return [expr.operand];
    case "binary":
      return [expr.left, expr.right];
    case "assign":
      return [expr.target, expr.value];
    case "range":
      return present(expr.start, expr.end);
    case "tuple":
    case "array":
      return expr.elements;
    case "repeat":
      return [expr.element, expr.count];
    case "record":
      return present(...expr.fields.map((field) => field.value), expr.base);
    case "formatArgs":
      return expr.args;
    case "asm":
      return expr.operands;
    default:
      return [];
  }
}

/** Those that belong to the expression itself, or to a block's statements. */
export function patternsOf(expr: Expr): readonly PatId[] {
  if (expr.kind === "block") return expr.statements.flatMap((each) => (each.kind === "let" ? each.pat : []));
  if (expr.kind === "match") return expr.arms.map(({ pat }) => pat);
  if (expr.kind === "closure") return expr.params.map(({ pat }) => pat);
  return expr.kind === "let" || expr.kind === "for" ? [expr.pat] : [];
}

export function somePat(body: Body, id: PatId, test: (pat: Pat, id: PatId) => boolean): boolean {
  const pat = body.pats[id];
  return test(pat, id) || subpatterns(pat).some((child) => somePat(body, child, test));
}

/** Whether its code runs later, in a graph of its own. */
export function isDeferred(expr: Expr): boolean {
  return expr.kind === "closure" || (expr.kind === "block" && expr.flavor === "async");
}

/** The field that each element of a tuple or tuple-struct pattern matches, given where its `..` stands. */
export function fieldOfElement(position: number, elements: number, rest: number | undefined, fields: number): number {
  return rest !== undefined && position >= rest ? position + fields - elements : position;
}
