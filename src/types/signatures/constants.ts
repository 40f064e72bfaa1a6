/** Constants inside types. Plain integer arithmetic is done here, without inference; the rest goes to the database's evaluator. */
import { Interner } from "../../base/interner";
import type { Db } from "../../inputs/db";
import { platformOf } from "../../inputs/platform";
import { anonymousConst, bodyOf, itemData, resolvePath, scopeOf } from "../../names";
import type { BinaryOperator, Body, ExprId } from "../../names/model/body";
import { type DefId, crateOf } from "../../names/model/ids";
import type { Scope } from "../../names/model/scopes";
import type { ConstRef, Literal, Path } from "../../names/model/type-ref";
import { defineQuery, defineState } from "../../query";
import { UNKNOWN_CONST, constTy, integerValue } from "../model/build";
import { integerTypeOf } from "../model/integers";
import type { TyId } from "../model/ty";
import { genericParamTy } from "./generics";
import type { Lowering } from "./lower";

export function lowerConst(cx: Lowering, constant: ConstRef, expected: TyId): TyId {
  const { db, scope } = cx;
  switch (constant.kind) {
    case "infer":
      return cx.fresh?.() ?? UNKNOWN_CONST;
    case "literal": {
      const value = literalValue(constant.literal);
      return constant.negated ? negate(value) : value;
    }
    case "path": {
      const { path } = constant;
      const value = pathValue(db, scope, path, expected);
      if (value !== undefined || path.selfType || path.segments.some((segment) => segment.args)) {
        return value ?? UNKNOWN_CONST;
      }
      const text = path.segments.map((segment) => segment.name).join("::");
      return valueOf(db, anonymousConst(db, scope, text), expected);
    }
    case "expression":
      return valueOf(db, anonymousConst(db, scope, constant.text), expected);
  }
}

const typedConstants = defineState(
  () => new Interner<{ def: DefId; expected: TyId }>(({ def, expected }) => `${def} ${expected}`),
);

function valueOf(db: Db, def: DefId, expected: TyId): TyId {
  return constantValue(db, typedConstants(db).intern({ def, expected }));
}

const constantValue = defineQuery("constantValue", {
  compute(db: Db, key: number): TyId {
    const { def, expected } = typedConstants(db).lookup(key);
    const body = bodyOf(db, def);
    const value = arithmeticValue(db, scopeOf(db, def), body, body.root, expected);
    return value !== UNKNOWN_CONST ? value : (db.flow.evaluateConstant(db, def, expected) ?? UNKNOWN_CONST);
  },
  onCycle: () => UNKNOWN_CONST,
});

function literalValue(literal: Literal): TyId {
  if (literal.kind === "int" || literal.kind === "bool") return constTy(literal.value);
  if (literal.kind === "byte") return constTy(literal.value.charCodeAt(0));
  return literal.kind === "char" ? constTy(`'${literal.value}'`) : UNKNOWN_CONST;
}

function negate(constant: TyId): TyId {
  const value = integerValue(constant);
  return value === undefined ? UNKNOWN_CONST : constTy(-value);
}

/** Undefined for an associated constant, which only inference can find. */
function pathValue(db: Db, scope: Scope, path: Path, expected: TyId): TyId | undefined {
  if (path.selfType) return undefined;
  const resolution = resolvePath(db, scope, path, "value");
  if (!resolution) return UNKNOWN_CONST;
  if (resolution.used < path.segments.length) return undefined;
  const { target } = resolution;
  if (target.kind === "generic") return genericParamTy(db, target.owner, target.index);
  const isConstant = target.kind === "def" && itemData(db, target.def).kind === "const";
  return isConstant ? valueOf(db, target.def, expected) : UNKNOWN_CONST;
}

function arithmeticValue(db: Db, scope: Scope, body: Body, id: ExprId, expected: TyId): TyId {
  const evaluate = (inner: ExprId): TyId => arithmeticValue(db, scope, body, inner, expected);
  const expr = body.exprs[id];
  switch (expr.kind) {
    case "literal":
      return expr.isGuess ? UNKNOWN_CONST : literalValue(expr.literal);
    case "path":
      return pathValue(db, scope, expr.path, expected) ?? UNKNOWN_CONST;
    case "block": {
      const isPlain = expr.statements.length === 0 && expr.module === undefined;
      return isPlain && expr.tail !== undefined ? evaluate(expr.tail) : UNKNOWN_CONST;
    }
    case "unary":
      return expr.operator === "-" ? negate(evaluate(expr.operand)) : UNKNOWN_CONST;
    case "binary": {
      const [left, right] = [integerValue(evaluate(expr.left)), integerValue(evaluate(expr.right))];
      const value = left === undefined || right === undefined ? undefined : calculate(expr.operator, left, right);
      // `0xFF << 4` loses bits in a `u8`, which is left to the evaluator.
      const limits = integerTypeOf(expected, platformOf(db.crate(crateOf(scope.module))));
      const fits = value !== undefined && (!limits || (value >= limits.min && value <= limits.max));
      return fits ? constTy(value) : UNKNOWN_CONST;
    }
    default:
      return UNKNOWN_CONST;
  }
}

function calculate(operator: BinaryOperator, left: bigint, right: bigint): bigint | undefined {
  const isShiftable = right >= 0n && right < 128n;
  switch (operator) {
    case "+":
      return left + right;
    case "-":
      return left - right;
    case "*":
      return left * right;
    case "/":
      return right === 0n ? undefined : left / right;
    case "%":
      return right === 0n ? undefined : left % right;
    case "&":
      return left & right;
    case "|":
      return left | right;
    case "^":
      return left ^ right;
    case "<<":
      return isShiftable ? left << right : undefined;
    case ">>":
      return isShiftable ? left >> right : undefined;
    default:
      return undefined;
  }
}
