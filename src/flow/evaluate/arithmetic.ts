/** Built-in operators and casts. Overflow panics, as it does in constants and debug builds. */
import { isOneOf } from "../../base/tags";
import type { BinaryOperator } from "../../names";
import { BOOL, type TyId, adtOf, integerTypeOf, integerValue, isFloat, primitiveNameOf, tyData } from "../../types";
import { COMPARISONS } from "../graph/operators";
import { concreteFields, unsizedTail } from "../layout";
import { discriminantsOf } from ".";
import type { Machine } from "./machine";
import { type Location, type Value, cannot, fromBool, panic } from "./memory";

/** -1, 0 or 1; NaN for floats that have no order. */
export function compareScalars(m: Machine, left: Value, right: Value, ty: TyId): number {
  const [a, b] = [left, right].map((value) => (isFloat(ty) ? m.toFloat(value) : m.integerOf(value, ty)));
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

export function overflows(m: Machine, result: bigint, ty: TyId): boolean {
  const integer = integerTypeOf(ty, m.platform);
  return integer !== undefined && (result < integer.min || result > integer.max);
}

function panicOnOverflow(operation: string, ty: TyId): never {
  panic(`${operation} overflows \`${primitiveNameOf(ty) ?? ""}\``);
}

export function saturate(m: Machine, result: bigint, ty: TyId): bigint {
  const { min, max } = integerTypeOf(ty, m.platform) ?? cannot("saturate a value that is no integer");
  return result < min ? min : result > max ? max : result;
}

export function binary(m: Machine, operator: BinaryOperator, left: Value, right: Value, ty: TyId): Value {
  if (COMPARISONS.has(operator)) return fromBool(satisfies(operator, compareScalars(m, left, right, ty)));
  if (isFloat(ty)) {
    const apply = FLOAT_OPERATORS[operator] ?? cannot(`apply \`${operator}\` to floats`);
    return m.fromFloat(apply(m.toFloat(left), m.toFloat(right)), left.length);
  }
  const isShift = operator === "<<" || operator === ">>";
  const [a, b] = [m.integerOf(left, ty), isShift ? m.toInteger(right) : m.integerOf(right, ty)];
  const result = isShift && b >= left.length * 8 ? undefined : exactResult(operator, a, b);
  if (result === undefined || (!isShift && overflows(m, result, ty))) panicOnOverflow(`${a} ${operator} ${b}`, ty);
  return m.fromInteger(result, left.length);
}

/** A negated literal is taken as a whole, so that `-128` fits an `i8`. */
export function unary(m: Machine, operator: "-" | "!", operand: Value, ty: TyId, isLiteral: boolean): Value {
  if (operator === "!") return ty === BOOL ? fromBool(operand[0] === 0) : operand.map((byte) => ~byte);
  if (isFloat(ty)) return m.fromFloat(-m.toFloat(operand), operand.length);
  const result = -m.integerOf(operand, ty);
  if (!isLiteral && overflows(m, result, ty)) panicOnOverflow(`negating ${-result}`, ty);
  return m.fromInteger(result, operand.length);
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
  if (kind === "fnDef" || kind === "closure") return m.fromInteger(m.handleOf(from), size);
  // `*const [u8] as *const u8` keeps the address and drops the length.
  if (kind === "pointer" && tyData(to).kind === "pointer" && size <= value.length) return value.subarray(0, size);
  if (isFloat(from)) {
    const float = m.toFloat(value);
    if (isFloat(to)) return m.fromFloat(float, size);
    const finite = Number.isNaN(float) ? 0 : Math.max(-Number.MAX_VALUE, Math.min(float, Number.MAX_VALUE));
    return m.fromInteger(saturate(m, BigInt(Math.trunc(finite)), to), size);
  }
  const integer = kind === "adt" ? discriminantAt(m, m.store(value, from)) : m.integerOf(value, from);
  return isFloat(to)
    ? m.fromFloat(size === 4 ? roundableToF32(integer) : Number(integer), size)
    : m.fromInteger(integer, size);
}

/** Rounding to an `f64` first could make a tie of what was none. So the bits that do not fit are folded into the last. */
function roundableToF32(integer: bigint): number {
  if (integer < 0n) return -roundableToF32(-integer);
  const excess = BigInt(Math.max(0, integer.toString(2).length - 53));
  const kept = integer >> excess;
  return Number((kept << excess === integer ? kept : kept | 1n) << excess);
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
      ? m.handleOf(sized)
      : (integerValue(tyData(sized).args[1]) ?? cannot("tell the length of an array"));
  return Uint8Array.of(...value, ...m.fromInteger(meta, m.platform.pointerSize));
}
