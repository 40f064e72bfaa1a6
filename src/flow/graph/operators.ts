/** Lowers operators and assignments. On primitives they are built in; otherwise they are calls. */
import { positionOf } from "../../base/positions";
import type { BinaryOperator, ExprId } from "../../names";
import { BOOL, UNIT, adtOf, fieldsOf, isRest, tyData } from "../../types";
import { isScalar } from "../type-facts";
import { fieldOfElement } from "../walk";
import type { Builder } from "./builder";
import { extendBorrows } from "./control";
import { type ExprOf, lowerInto, lowerOperand, lowerOperands } from "./expressions";
import { type Operand, type Place, type Projection, type Rvalue, project } from "./model";
import { borrowOperand, lowerPlace, namesPlace, unadjustedPlace } from "./places";

export const COMPARISONS: ReadonlySet<string> = new Set<BinaryOperator>(["==", "!=", "<", "<=", ">", ">="]);

function isBuiltin(b: Builder, left: ExprId, right: ExprId): boolean {
  return isScalar(b.exprType(left)) && isScalar(b.exprType(right));
}

/** Inference may have added a borrow that a built-in comparison does not need. */
function scalarOperand(b: Builder, id: ExprId): Operand {
  if (b.types.adjustments.get(id)?.at(-1)?.kind !== "borrow") return lowerOperand(b, id);
  return b.evaluate(b.exprType(id), { kind: "use", operands: [b.consume(unadjustedPlace(b, id, false))] });
}

export function lowerUnary(
  b: Builder,
  id: ExprId,
  { operator, operand }: ExprOf<"unary">,
  result: Place,
): Rvalue | void {
  const value = lowerOperand(b, operand);
  if (operator !== "*" && isScalar(b.exprType(operand))) return { kind: "unary", operator, operands: [value] };
  b.call(result, b.types.callees.get(id), [value]);
}

export function lowerBinary(b: Builder, id: ExprId, expr: ExprOf<"binary">, result: Place): Rvalue | void {
  const { operator, left, right } = expr;
  if (isBuiltin(b, left, right)) {
    return { kind: "binary", operator, operands: [scalarOperand(b, left), scalarOperand(b, right)] };
  }
  const sides = [left, right];
  const operands = COMPARISONS.has(operator) ? sides.map((side) => comparedOperand(b, side)) : lowerOperands(b, sides);
  b.call(result, b.types.callees.get(id), operands);
}

function comparedOperand(b: Builder, id: ExprId): Operand {
  const isBorrowed = b.types.adjustments.get(id)?.at(-1)?.kind === "borrow";
  return isBorrowed ? lowerOperand(b, id) : b.borrow(lowerPlace(b, id, false), false);
}

export function lowerAssignment(b: Builder, id: ExprId, { operator, target, value }: ExprOf<"assign">): void {
  if (operator === undefined) {
    // `(a, b) = pair` is short for `{ let (x, y) = pair; a = x; b = y; }`.
    if (!namesPlace(b.db, b, target)) {
      return b.withTemporaries((scope) => {
        extendBorrows(b, value, scope);
        destructure(b, target, lowerPlace(b, value, false));
      });
    }
    const operand = lowerOperand(b, value);
    b.assignOperand(unadjustedPlace(b, target, true), operand, false);
  } else if (isBuiltin(b, target, value)) {
    const operand = lowerOperand(b, value);
    const place = unadjustedPlace(b, target, true);
    b.assign(place, { kind: "binary", operator, operands: [{ kind: "copy", place }, operand] }, false);
  } else {
    const operands = [borrowOperand(b, target, true, true), lowerOperand(b, value)];
    b.call(b.temporary(UNIT), b.types.callees.get(id), operands);
  }
}

/** Assigns the parts of `source` to the places in `target`, as in `(a, b) = pair`. */
function destructure(b: Builder, target: ExprId, source: Place): void {
  const expr = b.body.exprs[target];
  if (expr.kind === "underscore" || isRest(b, target)) return b.mention(source);
  if (namesPlace(b.db, b, target)) {
    const operand = b.evaluate(b.typeOf(source), { kind: "use", operands: [b.consume(source)] });
    return b.assignOperand(unadjustedPlace(b, target, true), operand, false);
  }
  const whole = b.typeOf(source);
  const { kind, args } = tyData(whole);
  const owner = adtOf(whole);
  const declared = owner === undefined ? [] : fieldsOf(b.db, owner);
  const descend = (part: ExprId, index: number): void => {
    const ty = b.exprType(part);
    const step: Projection = kind === "array" ? { kind: "element", index, ty } : { kind: "field", index, owner, ty };
    destructure(b, part, project(source, step));
  };
  if (expr.kind === "record") {
    for (const { name, value } of expr.fields) descend(value, positionOf(declared, name));
  } else if (expr.kind === "tuple" || expr.kind === "array" || expr.kind === "call") {
    const all = expr.kind === "call" ? expr.args : expr.elements;
    const parts = all.filter((part) => !isRest(b, part));
    const rest = parts.length < all.length ? all.findIndex((part) => isRest(b, part)) : undefined;
    const count = kind === "array" ? 0 : kind === "tuple" ? args.length : declared.length;
    parts.forEach((part, position) => descend(part, fieldOfElement(position, parts.length, rest, count)));
  } else if (expr.kind !== "path") {
    b.certain = false;
    lowerInto(b, target, b.temporary(b.exprType(target)));
  }
}

export function boolOperand(value: boolean): Operand {
  return { kind: "constant", constant: { kind: "literal", literal: { kind: "bool", value } }, ty: BOOL };
}
