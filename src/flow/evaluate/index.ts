/**
 * Evaluates constants, and runs functions, by interpreting their graphs.
 *
 * Invariant: it reads only lowered bodies and types, which hold no offsets, so an edit elsewhere re-evaluates nothing.
 */
import { sameData, sameElements } from "../../base/equality";
import type { Db } from "../../inputs/db";
import { platformOf } from "../../inputs/platform";
import {
  type ConstRef,
  type DefId,
  type Scope,
  anonymousConst,
  anonymousText,
  crateOf,
  itemData,
  membersOf,
  scopeOf,
} from "../../names";
import { defineQuery } from "../../query";
import {
  BOOL,
  CHAR,
  type ItemRef,
  type TyId,
  constTy,
  declaredType,
  discriminantType,
  displayType,
  fnDefTy,
  genericsOf,
  integerValue,
  isInteger,
  lowerConstant,
  tyData,
} from "../../types";
import { flowOf } from "../graph";
import { concreteType } from "../layout/concrete";
import { constantOf } from "./calls";
import { runBody } from "./frame";
import { Machine, type StackEntry } from "./machine";
import { Stop, type Value, cannot } from "./memory";
import { valueText } from "./value-text";

export interface Evaluation {
  /** The value as source text. Absent if there is an `error`. */
  readonly text?: string;
  /** Also for a `bool` or `char`. */
  readonly integer?: bigint;
  /** Starts with "cannot" or "panicked". */
  readonly error?: string;
  /** Where that happened, innermost first. */
  readonly stack?: readonly StackEntry[];
}

const CONSTANT_STEP_LIMIT = 500_000;
const FUNCTION_STEP_LIMIT = 5_000_000;

function evaluate(db: Db, { def, args }: ItemRef, stepLimit: number, run: (m: Machine) => Value): Evaluation {
  const m = new Machine(db, platformOf(db.crate(crateOf(def))), stepLimit);
  try {
    const value = run(m);
    const { locals, graphs } = flowOf(db, def);
    const data = itemData(db, def);
    const declared =
      data.kind === "const" && data.type.kind !== "infer" ? declaredType(db, def) : locals[graphs[0].result].ty;
    const ty = concreteType(db, def, args, declared);
    const isIntegral = isInteger(ty) || ty === BOOL || ty === CHAR;
    return { text: valueText(m, m.store(value, ty)), integer: isIntegral ? m.integerOf(value, ty) : undefined };
  } catch (error) {
    if (error instanceof Stop) return { error: error.message, stack: m.stack.toReversed() };
    throw error;
  }
}

const evaluateConstant = defineQuery("evaluateConstant", {
  compute(db: Db, key: TyId): Evaluation {
    const item = tyData(key);
    if (item.kind !== "fnDef") throw new Error(`A constant's key must be made by fnDefTy, but is a ${item.kind}.`);
    return evaluate(db, item, CONSTANT_STEP_LIMIT, (m) => constantOf(m, item));
  },
  equals: sameData,
  onCycle: () => ({ error: "cannot evaluate a constant that depends on itself" }),
});

/** Of a constant or static. Without `args`, one in a generic impl has a value only if it does not use them. */
export function constantValue(db: Db, { def, args }: ItemRef): Evaluation {
  return evaluateConstant(db, fnDefTy(db, def, args.length > 0 ? args : genericsOf(db, def).identity));
}

/** Runs a function that takes no arguments. */
export function interpretFunction(db: Db, def: DefId): Evaluation {
  const item = { def, args: [] };
  return evaluate(db, item, FUNCTION_STEP_LIMIT, (m) => {
    const data = itemData(db, def);
    if (data.kind !== "fn") return constantOf(m, item);
    if (!data.hasBody || data.async) cannot(data.async ? "run async code" : "run a function that has no body");
    if (data.params.length > 0 || genericsOf(db, def).params.length > 0) cannot("run a function that has parameters");
    return runBody(m, item, []);
  });
}

/** An expression that stands alone has no type to go by, so it is given one. */
function typedValue(db: Db, scope: Scope, text: string, ty: TyId): bigint | undefined {
  const def = anonymousConst(db, scope, `{ let value: ${displayType(db, ty)} = ${text}; value }`);
  return constantValue(db, { def, args: [] }).integer;
}

function writtenDiscriminant(db: Db, scope: Scope, written: ConstRef, ty: TyId): bigint | undefined {
  if (written.kind === "expression") return typedValue(db, scope, written.text, ty);
  return integerValue(lowerConstant(db, scope, written, ty));
}

/** In step with the enum's variants; undefined for those that cannot be worked out. */
export const discriminantsOf = defineQuery("discriminants", {
  compute(db: Db, enumeration: DefId): readonly (bigint | undefined)[] {
    const ty = discriminantType(db, enumeration);
    let next: bigint | undefined = 0n;
    return membersOf(db, enumeration).ids.map((variant) => {
      const data = itemData(db, variant);
      const written = data.kind === "variant" ? data.discriminant : undefined;
      const value: bigint | undefined = written ? writtenDiscriminant(db, scopeOf(db, enumeration), written, ty) : next;
      next = value === undefined ? undefined : value + 1n;
      return value;
    });
  },
  equals: sameElements,
  onCycle: () => [],
});

/** What inference calls for an array length or const argument that is more than plain arithmetic. */
export function evaluateInType(db: Db, def: DefId, expected: TyId): TyId | undefined {
  const text = anonymousText(db, def);
  const isTyped = text !== undefined && tyData(expected).kind === "primitive";
  const value = isTyped
    ? typedValue(db, scopeOf(db, def), text, expected)
    : constantValue(db, { def, args: [] }).integer;
  if (value === undefined || (expected === CHAR && value > 0x10ffffn)) return undefined;
  return constTy(
    expected === BOOL ? value !== 0n : expected === CHAR ? `'${String.fromCodePoint(Number(value))}'` : value,
  );
}
