/** Lowers expressions to instructions that leave a value in a place. */
import { assertNever } from "../../base/assert";
import { positionOf } from "../../base/positions";
import { isKind } from "../../base/tags";
import { type Expr, type ExprId, kindOf, resolvePath } from "../../names";
import { type TyId, UNIT, fieldsOf, genericParamTy, tupleTy, tyData } from "../../types";
import { adjustedType } from "../../types/model/inference-result";
import { fieldTypesAt } from "../type-facts";
import { type Builder, UNIT_VALUE } from "./builder";
import { lowerClosure } from "./closures";
import * as control from "./control";
import { type Constant, type Operand, type Place, type Rvalue, project } from "./model";
import { lowerAssignment, lowerBinary, lowerUnary } from "./operators";
import { lowerAdjusted, lowerPlace, namesPlace, unadjustedPlace } from "./places";

export type ExprOf<Kind extends Expr["kind"]> = Expr & { readonly kind: Kind };

export function lowerInto(b: Builder, id: ExprId, result: Place): void {
  const steps = b.types.adjustments.get(id);
  if (!steps) return lowerUnadjusted(b, id, result);
  const { at } = b;
  b.at = { expr: id };
  lowerAdjusted(b, id, steps, result);
  b.at = at;
  if (!isJump(b.body.exprs[id]) && steps.at(-1)?.kind !== "neverToAny") b.ends[id] = b.point;
}

/** A variable is read into a temporary at once, since a later operand may change it. */
export function lowerOperand(b: Builder, id: ExprId): Operand {
  const constant = b.types.adjustments.has(id) ? undefined : constantOf(b, id);
  if (constant) {
    b.ends[id] = b.point;
    return { kind: "constant", constant, ty: b.exprType(id), expr: id };
  }
  const place = b.temporary(adjustedType(b.types, id) ?? b.exprType(id), id);
  lowerInto(b, id, place);
  return { kind: "move", place };
}

export function lowerOperands(b: Builder, ids: readonly ExprId[]): Operand[] {
  return ids.map((id) => lowerOperand(b, id));
}

function constantOf(b: Builder, id: ExprId): Constant | undefined {
  const expr = b.body.exprs[id];
  if ((expr.kind === "literal" || expr.kind === "path") && expr.isGuess) return { kind: "unknown" };
  if (expr.kind === "literal") return { kind: "literal", literal: expr.literal };
  if (expr.kind !== "path") return undefined;
  const item = b.types.exprPaths.get(id);
  if (item) {
    if (kindOf(b.db, item.def) === "const") return { kind: "item", item };
    return tyData(b.exprType(id)).kind === "fnDef" && kindOf(b.db, item.def) !== "static"
      ? { kind: "zeroSized" }
      : undefined;
  }
  const target = expr.path.selfType ? undefined : resolvePath(b.db, b.scope, expr.path, "value")?.target;
  if (target?.kind === "generic" && expr.path.segments.length === 1) {
    return { kind: "param", param: genericParamTy(b.db, target.owner, target.index) };
  }
  b.certain = false;
  return { kind: "unknown" };
}

function isJump({ kind }: Expr): boolean {
  return kind === "break" || kind === "continue" || kind === "return";
}

export function lowerUnadjusted(b: Builder, id: ExprId, result: Place): void {
  const { at } = b;
  const expr = b.body.exprs[id];
  b.at = { expr: id };
  b.places[id] = result;
  const constant = constantOf(b, id);
  if (constant) b.assignOperand(result, { kind: "constant", constant, ty: b.exprType(id), expr: id });
  else if (namesPlace(b.db, b, id)) b.assign(result, readPlace(b, id));
  else {
    const value = lowerValue(b, id, expr, result);
    if (value) b.assign(result, value);
  }
  if (!isJump(expr)) b.ends[id] = b.point;
  if (tyData(b.exprType(id)).kind === "never" && !isJump(expr)) b.diverge();
  b.at = at;
}

function readPlace(b: Builder, id: ExprId): Rvalue {
  const place = unadjustedPlace(b, id, false);
  const isCaptured = place.local < b.body.bindings.length && b.locals[place.local].graph !== b.frame.graph;
  return isCaptured && b.types.sharedReborrows.has(id)
    ? { kind: "borrow", place: b.deref(place), mutable: false }
    : { kind: "use", operands: [b.consume(place)] };
}

/** Either gives what is to be assigned to `result`, or assigns it itself. */
function lowerValue(b: Builder, id: ExprId, expr: Expr, result: Place): Rvalue | void {
  switch (expr.kind) {
    case "path":
      return { kind: "aggregate", owner: b.types.exprPaths.get(id)?.def, operands: [] };
    case "block":
      if (expr.flavor === "try") return control.lowerTryBlock(b, id, expr, result);
      return expr.flavor === "async" ? lowerClosure(b, id, expr) : control.lowerBlock(b, id, expr, result);
    case "closure":
      return lowerClosure(b, id, expr);
    case "if":
      return control.lowerIf(b, expr, result);
    case "let":
      return control.lowerConditionValue(b, id, result);
    case "match":
      return control.lowerMatch(b, expr, result);
    case "loop":
    case "while":
      return control.lowerLoop(b, id, expr, result);
    case "for":
      return control.lowerFor(b, id, expr, result);
    case "break":
    case "continue":
    case "return":
      return control.lowerJump(b, id, expr);
    case "try":
      return control.lowerTry(b, id, expr.operand, result);
    case "await":
      return { kind: "await", operands: [lowerOperand(b, expr.operand)] };
    case "call":
      return lowerCall(b, id, expr, result);
    case "methodCall":
      return lowerMethodCall(b, id, expr, result);
    case "unary":
      return lowerUnary(b, id, expr, result);
    case "binary":
      if (expr.operator === "&&" || expr.operator === "||") return control.lowerConditionValue(b, id, result);
      return lowerBinary(b, id, expr, result);
    case "assign":
      lowerAssignment(b, id, expr);
      return { kind: "use", operands: [UNIT_VALUE] };
    case "borrow":
      return { kind: "borrow", place: lowerPlace(b, expr.operand, expr.mutable), mutable: expr.mutable, raw: expr.raw };
    case "cast":
      return lowerCast(b, expr.operand, b.exprType(id));
    case "range":
      return lowerRange(b, id, expr, result);
    case "tuple":
    case "array":
      return { kind: "aggregate", operands: lowerOperands(b, expr.elements) };
    case "repeat":
      return { kind: "repeat", operands: [lowerOperand(b, expr.element)] };
    case "record":
      return lowerRecord(b, id, expr);
    case "formatArgs":
      return lowerFormatArgs(b, id, expr);
    case "asm":
      // Which operands are outputs is not known.
      b.certain = false;
      return { kind: "opaque", what: "asm!", operands: expr.operands.map((arg) => formatArgument(b, arg)) };
    case "offsetOf":
      return { kind: "opaque", what: "offset_of!", operands: [] };
    case "missing":
    case "underscore":
    case "literal":
    case "local":
    case "field":
    case "index":
      return b.unknown();
    default:
      return assertNever(expr);
  }
}

/** The result also borrows a temporary that lists the arguments, unless the compiler puts them all into the text. */
function lowerFormatArgs(b: Builder, id: ExprId, { args, formatted }: ExprOf<"formatArgs">): Rvalue {
  const operands = args.map((arg) => formatArgument(b, arg));
  if (formatted.some(({ arg, style }) => style !== "" || !isKind(b.body.exprs[arg], "literal", "formatArgs"))) {
    const list = b.scopedTemporary(UNIT, id, (place) => b.assignOperand(place, UNIT_VALUE));
    operands.push(b.borrow(list, false));
  }
  return { kind: "opaque", what: "format_args!", operands };
}

function formatArgument(b: Builder, id: ExprId): Operand {
  return b.borrow(unadjustedPlace(b, id, false), false);
}

/** `reference as *mut T` reborrows, as a coercion would. */
function lowerCast(b: Builder, operand: ExprId, target: TyId): Rvalue {
  const [from, to] = [tyData(b.exprType(operand)), tyData(target)];
  if (from.kind !== "ref" || to.kind !== "pointer" || b.types.adjustments.has(operand)) {
    return { kind: "cast", operands: [lowerOperand(b, operand)] };
  }
  const { mutable } = to;
  return { kind: "cast", operands: [b.borrow(b.deref(lowerPlace(b, operand, mutable)), mutable, { raw: true })] };
}

function lowerCall(b: Builder, id: ExprId, { callee, args }: ExprOf<"call">, result: Place): Rvalue | void {
  const overloaded = b.types.callees.get(id);
  const called = tyData(adjustedType(b.types, callee) ?? b.exprType(callee));
  const isFunction = called.kind === "fnDef" || called.kind === "fnPointer";
  if (!isFunction && !overloaded) {
    return b.unknown([b.borrow(lowerPlace(b, callee, false), false), ...lowerOperands(b, args)]);
  }
  const [first, ...operands] = lowerOperands(b, [callee, ...args]);
  if (called.kind === "fnDef" && kindOf(b.db, called.def) !== "fn") {
    return { kind: "aggregate", owner: called.def, operands };
  }
  if (isFunction) return b.call(result, first, operands);
  const tuple = tupleTy(operands.map((each) => (each.kind === "constant" ? each.ty : b.typeOf(each.place))));
  b.call(result, overloaded, [first, b.evaluate(tuple, { kind: "aggregate", operands })]);
}

function lowerMethodCall(b: Builder, id: ExprId, { receiver, args }: ExprOf<"methodCall">, result: Place): void {
  const callee = b.types.callees.get(id);
  // Most methods borrow, so that is the best guess at one that is unknown.
  const first = callee ? lowerOperand(b, receiver) : b.borrow(lowerPlace(b, receiver, false), false);
  b.call(result, callee, [first, ...lowerOperands(b, args)]);
}

function lowerRange(b: Builder, id: ExprId, { start, end, inclusive }: ExprOf<"range">, result: Place): Rvalue | void {
  const operands = lowerOperands(
    b,
    [start, end].filter((bound) => bound !== undefined),
  );
  const range = tyData(b.exprType(id));
  if (range.kind !== "adt") return b.unknown(operands);
  const { def, args } = range;
  const create = inclusive && operands.length === 2 ? b.lang("range_inclusive_new") : undefined;
  return create === undefined
    ? { kind: "aggregate", owner: def, operands }
    : b.call(result, { def: create, args }, operands);
}

function lowerRecord(b: Builder, id: ExprId, { fields, base }: ExprOf<"record">): Rvalue {
  const given = lowerOperands(
    b,
    fields.map((field) => field.value),
  );
  const rest = base === undefined ? undefined : lowerPlace(b, base, false);
  const owner = b.types.exprPaths.get(id)?.def;
  if (rest) b.mention(rest);
  if (owner === undefined) return b.unknown(given);
  const declared = fieldsOf(b.db, owner);
  if (kindOf(b.db, owner) === "union") {
    const active = declared.findIndex(({ name }) => name === fields[0]?.name);
    return active < 0 ? b.unknown(given) : { kind: "aggregate", owner, active, operands: given };
  }
  const types = rest ? fieldTypesAt(b.db, b.scope, owner, tyData(b.exprType(id)).args) : [];
  const operands = declared.map(({ name }, index) => {
    const written = given[positionOf(fields, name)];
    return written ?? (rest && b.consume(project(rest, { kind: "field", index, owner, ty: types[index] })));
  });
  return operands.every((operand) => operand) ? { kind: "aggregate", owner, operands } : b.unknown(given);
}
