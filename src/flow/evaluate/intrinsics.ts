/** The functions of the standard library that have no Rust code. An intrinsic that is not here runs its fallback body. */
import type { BinaryOperator } from "../../names";
import { type TyId, displayType, tyData } from "../../types";
import { needsDrop } from "../layout";
import { binary, cast, compareScalars, discriminantAt, exactResult, overflows, saturate } from "./arithmetic";
import { callWithTuple } from "./calls";
import { dropValue } from "./drops";
import type { Machine } from "./machine";
import { type Location, NOTHING, type Value, cannot, fromBool, panic } from "./memory";

interface Call {
  readonly m: Machine;
  /** The generic arguments. */
  readonly types: readonly TyId[];
  readonly args: readonly Value[];
  readonly returns: TyId;
}

type Builtin = (call: Call) => Value;
type Builtins = Partial<Record<string, Builtin>>;

function named(names: string, builtin: Builtin): Builtins {
  return Object.fromEntries(names.split(" ").map((name) => [name, builtin]));
}

/** Gives an integer, which is cut to the size of the result. */
function integer(compute: (call: Call) => bigint | number): Builtin {
  return (call) => call.m.fromInteger(compute(call), call.m.layout(call.returns).size);
}

function effect(perform: (call: Call) => void): Builtin {
  return (call) => (perform(call), NOTHING);
}

const target = ({ m, args, types }: Call, index = 0): Location => m.pointee(args[index], types[0]);
const sizeOfFirst = ({ m, types }: Call): number => m.layout(types[0]).size;
const bitsOf = ({ m, args }: Call): string =>
  m
    .toInteger(args[0])
    .toString(2)
    .padStart(args[0].length * 8, "0");

function arithmeticFamily(name: string, operator: BinaryOperator): Builtins {
  const exact = ({ m, args, types }: Call): bigint =>
    exactResult(operator, m.integerOf(args[0], types[0]), m.integerOf(args[1], types[0]));
  return {
    [`wrapping_${name}`]: integer(exact),
    [`saturating_${name}`]: integer((call) => saturate(call.m, exact(call), call.types[0])),
    [`unchecked_${name}`]: ({ m, args, types }) => binary(m, operator, args[0], args[1], types[0]),
    [`${name}_with_overflow`]: (call) =>
      call.m.build(call.returns, undefined, [
        call.m.fromInteger(exact(call), call.args[0].length),
        fromBool(overflows(call.m, exact(call), call.types[0])),
      ]),
  };
}

/** There is one thread, so an atomic operation is a plain one. */
function atomic(update: (m: Machine, old: Value, operand: Value) => Value): Builtin {
  return (call) => {
    const old = call.m.read(target(call));
    call.m.memory.write(target(call).address, update(call.m, old, call.args[1]));
    return old;
  };
}

function atomicArithmetic(operator: BinaryOperator): Builtin {
  return atomic((m, old, operand) =>
    m.fromInteger(exactResult(operator, m.toInteger(old), m.toInteger(operand)), old.length),
  );
}

function compareBytes(a: Value, b: Value): number {
  const at = a.findIndex((byte, index) => byte !== b[index]);
  return at < 0 ? 0 : a[at] - b[at];
}

function floatFamily(): Builtins {
  const { sqrt, sin, cos, exp, log, log2, log10, floor, ceil, trunc, abs, pow } = Math;
  const round = (x: number): number => Math.sign(x) * Math.round(abs(x));
  const functions = { sqrt, sin, cos, exp, log, log2, log10, floor, ceil, trunc, round, fabs: abs, pow };
  const families = Object.entries(functions).map(([name, apply]) =>
    named(`${name} ${name}f32 ${name}f64`, ({ m, args }) =>
      m.fromFloat(apply(m.toFloat(args[0]), m.toFloat(args[1] ?? args[0])), args[0].length),
    ),
  );
  const powi = named("powif32 powif64", ({ m, args }) =>
    m.fromFloat(m.toFloat(args[0]) ** Number(m.toInteger(args[1], true)), args[0].length),
  );
  return Object.assign(powi, ...families) as Builtins;
}

const allocate = integer(({ m, args }) => m.memory.allocate(m.toNumber(args[0]), m.toNumber(args[1])));

export const INTRINSICS: Builtins = {
  ...arithmeticFamily("add", "+"),
  ...arithmeticFamily("sub", "-"),
  ...arithmeticFamily("mul", "*"),
  ...arithmeticFamily("div", "/"),
  ...arithmeticFamily("rem", "%"),
  ...arithmeticFamily("shl", "<<"),
  ...arithmeticFamily("shr", ">>"),
  ...floatFamily(),
  exact_div: ({ m, args, types }) => binary(m, "/", args[0], args[1], types[0]),
  three_way_compare: integer(({ m, args, types }) => compareScalars(m, args[0], args[1], types[0])),
  float_to_int_unchecked: ({ m, args, types }) => cast(m, args[0], types[0], types[1]),
  ctpop: integer((call) => bitsOf(call).replaceAll("0", "").length),
  ...named(
    "ctlz ctlz_nonzero",
    integer((call) => `${bitsOf(call)}1`.indexOf("1")),
  ),
  ...named(
    "cttz cttz_nonzero",
    integer((call) => bitsOf(call).length - 1 - bitsOf(call).lastIndexOf("1")),
  ),
  bitreverse: integer((call) => BigInt(`0b${[...bitsOf(call)].reverse().join("")}`)),
  bswap: ({ args }) => args[0].toReversed(),

  size_of: integer(sizeOfFirst),
  ...named(
    "align_of min_align_of",
    integer(({ m, types }) => m.layout(types[0]).align),
  ),
  size_of_val: integer((call) => call.m.measure(target(call)).size),
  ...named(
    "align_of_val min_align_of_val",
    integer((call) => call.m.measure(target(call)).align),
  ),
  needs_drop: ({ m, types }) =>
    fromBool(needsDrop(m.db, types[0]) ?? cannot(`tell whether \`${displayType(m.db, types[0])}\` needs dropping`)),
  variant_count: integer(({ m, types }) => m.layout(types[0]).variants.length),
  discriminant_value: integer((call) => discriminantAt(call.m, target(call))),

  ...named("transmute transmute_unchecked black_box likely unlikely", ({ args }) => args[0]),
  ...named(
    "forget assume cold_path assert_inhabited assert_zero_valid assert_mem_uninitialized_valid atomic_fence",
    () => NOTHING,
  ),
  ...named("ub_checks is_val_statically_known", () => fromBool(false)),
  const_allocate: allocate,
  overflow_checks: () => fromBool(true),
  abort: () => panic("aborted"),
  unreachable: () => cannot("go on from code that should be unreachable"),
  // The version for constants avoids what only real hardware can do.
  const_eval_select: ({ m, types, args, returns }) =>
    callWithTuple(m, m.store(args[1], types[1]), true, m.store(args[0], types[0]), returns),

  ...named("read_via_copy volatile_load atomic_load", (call) => call.m.read(target(call))),
  ...named(
    "write_via_move volatile_store atomic_store",
    effect((call) => call.m.memory.write(target(call).address, call.args[1])),
  ),
  write_box_via_move: (call) => (call.m.memory.write(target(call).address, call.args[1]), call.args[0]),
  ...named(
    "copy copy_nonoverlapping",
    effect((call) => {
      const { memory } = call.m;
      memory.write(
        target(call, 1).address,
        memory.read(target(call).address, sizeOfFirst(call) * call.m.toNumber(call.args[2])),
      );
    }),
  ),
  write_bytes: effect((call) => {
    const { address } = target(call);
    call.m.memory.write(
      address,
      call.m.memory.read(address, sizeOfFirst(call) * call.m.toNumber(call.args[2])).fill(call.args[1][0]),
    );
  }),
  typed_swap_nonoverlapping: effect((call) => {
    const [a, b] = [0, 1].map((index) => call.m.read(target(call, index)));
    call.m.memory.write(target(call).address, b);
    call.m.memory.write(target(call, 1).address, a);
  }),
  raw_eq: (call) => fromBool(compareBytes(call.m.read(target(call)), call.m.read(target(call, 1))) === 0),
  compare_bytes: integer(({ m, args: [a, b, count] }) =>
    compareBytes(m.memory.read(m.toNumber(a), m.toNumber(count)), m.memory.read(m.toNumber(b), m.toNumber(count))),
  ),
  ...named(
    "offset arith_offset",
    integer(
      ({ m, args, returns }) =>
        m.toInteger(args[0]) + m.toInteger(args[1], true) * BigInt(m.layout(tyData(returns).args[0]).size),
    ),
  ),
  slice_get_unchecked: ({ m, args, types }) =>
    m.pointerTo(m.element(m.pointee(args[0], tyData(types[1]).args[0]), m.toNumber(args[1]))),
  ...named(
    "ptr_offset_from ptr_offset_from_unsigned",
    integer(
      (call) =>
        (call.m.toInteger(call.args[0]) - call.m.toInteger(call.args[1])) /
        BigInt(sizeOfFirst(call) || panic("distance between pointers to a zero-sized type")),
    ),
  ),
  aggregate_raw_ptr: ({ args }) => Uint8Array.of(...args[0], ...args[1]),
  ptr_metadata: ({ m, args }) => args[0].slice(m.platform.pointerSize),

  atomic_xchg: atomic((_m, _old, operand) => operand),
  atomic_xadd: atomicArithmetic("+"),
  atomic_xsub: atomicArithmetic("-"),
  atomic_and: atomicArithmetic("&"),
  atomic_or: atomicArithmetic("|"),
  ...named("atomic_cxchg atomic_cxchgweak", (call) => {
    const old = atomic((_m, value, expected) => (compareBytes(value, expected) === 0 ? call.args[2] : value))(call);
    return call.m.build(call.returns, undefined, [old, fromBool(compareBytes(old, call.args[1]) === 0)]);
  }),
};

/** Those that the compiler or the allocator supplies, and that are not marked as intrinsics. */
export const RUNTIME_FUNCTIONS: Builtins = {
  drop_in_place: effect((call) => dropValue(call.m, target(call))),
  ...named("__rust_alloc __rust_alloc_zeroed", allocate),
  ...named("__rust_dealloc __rust_no_alloc_shim_is_unstable __rust_no_alloc_shim_is_unstable_v2", () => NOTHING),
  __rust_realloc: integer(({ m, args }) => {
    const { memory } = m;
    const [old, oldSize, align, size] = args.map((arg) => m.toNumber(arg));
    const address = memory.allocate(size, align);
    memory.write(address, memory.read(old, Math.min(oldSize, size)));
    return address;
  }),
};
