/** Unary and binary operators. Those on primitives skip the solver, which would only confirm the obvious. */
import type { BinaryOperator, ExprId } from "../../names/model/body";
import type { DefId } from "../../names/model/ids";
import { BOOL, CHAR, NEVER, UNIT, UNKNOWN, refTy, traitRef } from "../model/build";
import type { Reason } from "../model/inference-result";
import { type TyId, rawTy } from "../model/ty";
import { memberNamed } from "../signatures/traits";
import { isFloating, isIntegral, isOpenVariable } from "../solver/unifier";
import { coerceOrReport } from "./coercion";
import { type Context, type Expectation, firmly } from "./context";
import { type ExprOf, inferCoerced, inferExpr } from "./expressions";
import { markMutated } from "./mutable-places";
import { inferDeref } from "./places";

type Overloadable = Exclude<BinaryOperator, "&&" | "||">;
type Category = "arithmetic" | "bitwise" | "shift" | "comparison";

/** The method, and its trait's `#[lang]` name where that differs. */
const OPERATORS: Record<Overloadable, readonly [Category, string, string?]> = {
  "+": ["arithmetic", "add"],
  "-": ["arithmetic", "sub"],
  "*": ["arithmetic", "mul"],
  "/": ["arithmetic", "div"],
  "%": ["arithmetic", "rem"],
  "&": ["bitwise", "bitand"],
  "|": ["bitwise", "bitor"],
  "^": ["bitwise", "bitxor"],
  "<<": ["shift", "shl"],
  ">>": ["shift", "shr"],
  "==": ["comparison", "eq"],
  "!=": ["comparison", "ne", "eq"],
  "<": ["comparison", "lt", "partial_ord"],
  "<=": ["comparison", "le", "partial_ord"],
  ">": ["comparison", "gt", "partial_ord"],
  ">=": ["comparison", "ge", "partial_ord"],
};

const OPERATOR: Reason = { kind: "operator" };

function recordCallee(ctx: Context, id: ExprId, trait: DefId | undefined, name: string, args: readonly TyId[]): void {
  const def = trait === undefined ? undefined : memberNamed(ctx.db, trait, name, "value");
  if (def !== undefined) ctx.callees.set(id, { def, args });
}

function outputOf(ctx: Context, trait: DefId | undefined, args: readonly TyId[]): TyId {
  const output = trait === undefined ? undefined : memberNamed(ctx.db, trait, "Output", "type");
  return output === undefined ? UNKNOWN : ctx.table.project(output, args);
}

export function inferUnary(ctx: Context, id: ExprId, expr: ExprOf<"unary">, expected: Expectation | undefined): TyId {
  if (expr.operator === "*") return inferDeref(ctx, id, expr.operand);
  const ty = ctx.known(inferExpr(ctx, expr.operand, expected && { ...expected, firm: false }));
  const name = expr.operator === "-" ? "neg" : "not";
  const trait = ctx.lang(name);
  recordCallee(ctx, id, trait, name, [ty]);
  const isPrimitive = isIntegral(ty) || isFloating(ty) || ty === BOOL;
  if (trait !== undefined && ty !== NEVER) {
    const implemented = traitRef(ctx.db, trait, [ty]);
    if (isPrimitive) ctx.note(implemented, OPERATOR, { expr: id });
    else ctx.require(implemented, OPERATOR, { expr: id });
  }
  return isPrimitive || ty === NEVER ? ty : outputOf(ctx, trait, [ty]);
}

export function inferBinary(ctx: Context, id: ExprId, { operator, left, right }: ExprOf<"binary">): TyId {
  if (operator !== "&&" && operator !== "||") return inferOperator(ctx, id, operator, left, right, false);
  inferCoerced(ctx, left, BOOL);
  const { diverges } = ctx;
  inferCoerced(ctx, right, BOOL);
  ctx.diverges = diverges;
  return BOOL;
}

function isScalar(ty: TyId): boolean {
  return isIntegral(ty) || isFloating(ty) || ty === BOOL || ty === CHAR;
}

function isBuiltin(category: Category, left: TyId, right: TyId): boolean {
  if (isIntegral(left) && isIntegral(right)) return true;
  if (category === "comparison") return isScalar(left) && isScalar(right);
  if (category === "bitwise") return left === BOOL && right === BOOL;
  return category === "arithmetic" && isFloating(left) && isFloating(right);
}

export function inferOperator(
  ctx: Context,
  id: ExprId,
  operator: Overloadable,
  left: ExprId,
  right: ExprId,
  assigns: boolean,
): TyId {
  const { table } = ctx;
  const [category, method, lang = method] = OPERATORS[operator];
  const suffix = assigns ? "_assign" : "";
  const trait = ctx.lang(lang + suffix);
  let leftType = inferExpr(ctx, left);
  if (assigns) markMutated(ctx, left);
  leftType = ctx.known(leftType);
  if (leftType === NEVER) coerceOrReport(ctx, left, NEVER, (leftType = table.fresh()));

  const isLeftScalar = isScalar(leftType);
  let rightType = isLeftScalar
    ? inferScalarOperand(ctx, right, leftType, category)
    : inferOperand(ctx, trait, leftType, right);
  leftType = table.shallow(leftType);
  rightType = ctx.known(rightType);
  const args = [leftType, rightType];
  recordCallee(ctx, id, trait, method + suffix, args);
  const fixedResult = assigns ? UNIT : category === "comparison" ? BOOL : undefined;

  const referent = (ty: TyId): TyId => (rawTy(ty).kind === "ref" ? table.shallow(rawTy(ty).args[0]) : ty);
  const [a, b] = [referent(leftType), referent(rightType)];
  if (isBuiltin(category, a, b)) {
    if (category !== "shift") ctx.demand({ expr: right }, a, b);
    if (trait !== undefined && (a !== leftType || b !== rightType))
      ctx.require(traitRef(ctx.db, trait, args), OPERATOR, { expr: id });
    return fixedResult ?? a;
  }

  if (trait !== undefined) ctx.require(traitRef(ctx.db, trait, args), OPERATOR, { expr: id });
  if (assigns) borrowOperand(ctx, left, leftType, true);
  if (category === "comparison") {
    borrowOperand(ctx, left, leftType, false);
    borrowOperand(ctx, right, rightType, false);
  }
  return fixedResult ?? outputOf(ctx, trait, args);
}

/** A number has impls for many right-hand types, so the solver has nothing to say before that operand is known. */
function inferScalarOperand(ctx: Context, right: ExprId, leftType: TyId, category: Category): TyId {
  const ty = inferExpr(ctx, right);
  if (category !== "shift") ctx.expectedTypes[right] = leftType;
  if (ctx.table.shallow(ty) !== NEVER) return ty;
  coerceOrReport(ctx, right, ty, leftType);
  return leftType;
}

/** Where only one impl fits the left operand, the right one is coerced to what that impl takes: `text + &string`. */
function inferOperand(ctx: Context, trait: DefId | undefined, leftType: TyId, right: ExprId): TyId {
  const { table } = ctx;
  if (trait === undefined || leftType === UNKNOWN) return inferExpr(ctx, right, firmly(UNKNOWN));
  const wanted = table.fresh();
  table.ask(traitRef(ctx.db, trait, [leftType, wanted]));
  const isDecided = !isOpenVariable(table.shallow(wanted));
  const actual = inferExpr(ctx, right, firmly(wanted));
  if (!isDecided) ctx.expectedTypes[right] = leftType;
  coerceOrReport(ctx, right, actual, wanted);
  return wanted;
}

function borrowOperand(ctx: Context, operand: ExprId, ty: TyId, mutable: boolean): void {
  const earlier = ctx.adjustments.get(operand) ?? [];
  ctx.adjustments.set(operand, [...earlier, { kind: "borrow", mutable, target: refTy(ty, mutable) }]);
}
