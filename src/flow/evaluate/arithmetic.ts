/** Built-in operators and casts. Overflow panics, as it does in constants and debug builds. */
import { isOneOf } from "../../base/tags";
import type { BinaryOperator } from "../../names";
import { BOOL, type TyId, adtOf, integerValue, isFloat, primitiveNameOf, tyData } from "../../types";
import { COMPARISONS } from "../graph/operators";
import { concreteFields, unsizedTail } from "../layout";
import { POINTER_SIZE, integerTypeOf } from "../type-facts";
import { discriminantsOf } from ".";
import type { Machine } from "./machine";
import {
  type Location,
  type Value,
  cannot,
  fromBool,
  fromFloat,
  fromInteger,
  handleOf,
  panic,
  toFloat,
  toInteger,
} from "./memory";

export function integerOf(value: Value, ty: TyId): bigint {
  return toInteger(value, integerTypeOf(ty)?.signed);
}

/** -1, 0 or 1; NaN for floats that have no order. */
export function compareScalars(left: Value, right: Value, ty: TyId): number {
  const [a, b] = [left, right].map((value) => (isFloat(ty) ? toFloat(value) : integerOf(value, ty)));
  return a < b ? -1 : a > b ? 1 : a === b ? 0 : NaN;
}

function satisfies(operator: BinaryOperator, order: number): boolean {
  if (operator === "!=") return order !== 0;
  if (order === 0) return isOneOf(operator, "==", "<=", ">=");
  return (order < 0 && isOneOf(operator, "<", "<=")) || (order > 0 && isOneOf(operator, ">", ">="));
}

const INTEGER_OPERATORS: Partial<Record<BinaryOperator, (a: bigint, b: bigint) => bigint>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => (b === 0n ? panic("division by zero") : a / b),
  "%": (a, b) => (b === 0n ? panic("division by zero") : a % b),
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": (a, b) => a << b,
  ">>": (a, b) => a >> b,
};

const FLOAT_OPERATORS: Partial<Record<BinaryOperator, (a: number, b: number) => number>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
};

/** Without regard to the limits of the type. */
export function exactResult(operator: BinaryOperator, a: bigint, b: bigint): bigint {
  return (INTEGER_OPERATORS[operator] ?? cannot(`apply \`${operator}\` to integers`))(a, b);
}

export function overflows(result: bigint, ty: TyId): boolean {
  const integer = integerTypeOf(ty);
  return integer !== undefined && (result < integer.min || result > integer.max);
}

function panicOnOverflow(operation: string, ty: TyId): never {
  panic(`${operation} overflows \`${primitiveNameOf(ty) ?? ""}\``);
}

export function saturate(result: bigint, ty: TyId): bigint {
  const { min, max } = integerTypeOf(ty) ?? cannot("saturate a value that is no integer");
  return result < min ? min : result > max ? max : result;
}

export function binary(operator: BinaryOperator, left: Value, right: Value, ty: TyId): Value {
  if (COMPARISONS.has(operator)) return fromBool(satisfies(operator, compareScalars(left, right, ty)));
  if (isFloat(ty)) {
    const apply = FLOAT_OPERATORS[operator] ?? cannot(`apply \`${operator}\` to floats`);
    return fromFloat(apply(toFloat(left), toFloat(right)), left.length);
  }
  const isShift = operator === "<<" || operator === ">>";
  const [a, b] = [integerOf(left, ty), isShift ? toInteger(right) : integerOf(right, ty)];
  const result = isShift && b >= left.length * 8 ? undefined : exactResult(operator, a, b);
  if (result === undefined || (!isShift && overflows(result, ty))) panicOnOverflow(`${a} ${operator} ${b}`, ty);
  return fromInteger(result, left.length);
}

/** A negated literal is taken as a whole, so that `-128` fits an `i8`. */
export function unary(operator: "-" | "!", operand: Value, ty: TyId, isLiteral: boolean): Value {
  if (operator === "!") return ty === BOOL ? fromBool(operand[0] === 0) : operand.map((byte) => ~byte);
  if (isFloat(ty)) return fromFloat(-toFloat(operand), operand.length);
  const result = -integerOf(operand, ty);
  if (!isLiteral && overflows(result, ty)) panicOnOverflow(`negating ${-result}`, ty);
  return fromInteger(result, operand.length);
}

export function discriminantAt(m: Machine, location: Location): bigint {
  const index = m.layout(location.ty).variants.indexOf(m.activeVariant(location));
  const adt = adtOf(location.ty);
  return adt === undefined ? 0n : (discriminantsOf(m.db, adt)[index] ?? 0n);
}

export function cast(m: Machine, value: Value, from: TyId, to: TyId): Value {
  const { kind } = tyData(from);
  const { size } = m.layout(to);
  if (from === to) return value;
  if (kind === "fnDef" || kind === "closure") return fromInteger(handleOf(from), size);
  if (isFloat(from)) {
    const float = toFloat(value);
    if (isFloat(to)) return fromFloat(float, size);
    const finite = Number.isNaN(float) ? 0 : Math.max(-Number.MAX_VALUE, Math.min(float, Number.MAX_VALUE));
    return fromInteger(saturate(BigInt(Math.trunc(finite)), to), size);
  }
  const integer = kind === "adt" ? discriminantAt(m, m.store(value, from)) : integerOf(value, from);
  return isFloat(to) ? fromFloat(Number(integer), size) : fromInteger(integer, size);
}

/** Widens a pointer, or a struct that wraps one, by a length or a vtable. */
export function unsize(m: Machine, value: Value, from: TyId, to: TyId): Value {
  const [source, target] = [tyData(from), tyData(to)];
  if (from === to) return value;
  if (source.kind === "adt") {
    if (target.kind !== "adt") cannot("unsize this type");
    const targets = m.variant(to, target.def).fields;
    const parts = m.variant(from, source.def).fields.map(({ ty, offset }, index) => {
      const part = value.subarray(offset, offset + m.layout(ty).size);
      return part.length === 0 ? part : unsize(m, part, ty, targets[index].ty);
    });
    return m.build(to, target.def, parts);
  }
  if (unsizedTail(m.db, source.args[0]) !== "sized") return value;
  let [sized, unsized] = [source.args[0], target.args[0]];
  const lastField = (ty: TyId): TyId => {
    const data = tyData(ty);
    const fields = data.kind === "adt" ? concreteFields(m.db, data.def, data.args) : [];
    return fields.at(-1) ?? cannot("unsize this type");
  };
  while (tyData(unsized).kind === "adt") [sized, unsized] = [lastField(sized), lastField(unsized)];
  const meta =
    tyData(unsized).kind === "dyn"
      ? handleOf(sized)
      : (integerValue(tyData(sized).args[1]) ?? cannot("tell the length of an array"));
  return Uint8Array.of(...value, ...fromInteger(meta, POINTER_SIZE));
}
