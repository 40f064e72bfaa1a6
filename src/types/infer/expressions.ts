/** The entry point for every expression, and the rules for the simple ones. */
import { assertNever } from "../../base/assert";
import { kindOf } from "../../names";
import type { Expr, ExprId } from "../../names/model/body";
import { type PrimitiveName, primitiveId } from "../../names/model/ids";
import type { Literal } from "../../names/model/type-ref";
import * as build from "../model/build";
import { BOOL, NEVER, UNIT, UNKNOWN, USIZE } from "../model/build";
import { type TyId, VariableSort, rawTy } from "../model/ty";
import { lowerConst } from "../signatures/constants";
import { isUnsizedTail, tailOf } from "../solver/sized";
import { inferAssignment } from "./assignment";
import { inferCall, inferMethodCall } from "./calls";
import { inferCast } from "./casts";
import { inferClosure } from "./closures";
import { coerceOrReport, tryCoerce } from "./coercion";
import { type Context, type Expectation, firmly } from "./context";
import * as control from "./control-flow";
import { inferFormatArguments } from "./formatting";
import { Merger } from "./merging";
import { markMutated } from "./mutable-places";
import { inferBinary, inferUnary } from "./operators";
import { inferPathExpr } from "./paths";
import { inferField, inferIndex, looksLikePlace } from "./places";
import { inferRecord } from "./records";

export type ExprOf<Kind extends Expr["kind"]> = Expr & { readonly kind: Kind };

export function inferExpr(ctx: Context, id: ExprId, expected?: Expectation): TyId {
  const { current, diverges } = ctx;
  if ((id & 255) === 255) ctx.db.checkCancelled();
  ctx.parents[id] = current;
  ctx.current = id;
  ctx.diverges = false;
  if (expected) ctx.expectedTypes[id] = expected.ty;
  const ty = inferByKind(ctx, id, ctx.body.exprs[id], expected);
  ctx.exprTypes[id] = ty;
  ctx.metUnknown ||= build.hasUnknown(ctx.table.shallow(ty));
  ctx.diverges ||= diverges || ctx.table.shallow(ty) === NEVER;
  ctx.current = current;
  return ty;
}

export function inferCoerced(ctx: Context, id: ExprId, target: TyId): void {
  coerceOrReport(ctx, id, inferExpr(ctx, id, firmly(target)), target);
}

/** For the operands of something that is itself unknown, which might have decided their types. */
export function inferUnguided(ctx: Context, ids: readonly ExprId[]): void {
  for (const id of ids) ctx.table.forget(inferExpr(ctx, id, firmly(UNKNOWN)));
}

/** A value cannot be unsized, so such an expectation is only a hint: `&[1, 2]` is an array before it is a slice. */
export function valueExpectation(ctx: Context, ty: TyId): Expectation {
  return { ty, firm: !isUnsizedTail(tailOf(ctx.table, ty)) };
}

function inferByKind(ctx: Context, id: ExprId, expr: Expr, expected: Expectation | undefined): TyId {
  switch (expr.kind) {
    case "missing":
    case "underscore":
      return UNKNOWN;
    case "literal":
      return literalType(ctx, expr.literal, expected);
    case "local":
      ctx.localUses.push(id);
      return ctx.bindingTypes[expr.binding];
    case "path":
      return inferPathExpr(ctx, id, expr.path);
    case "block":
      return control.inferBlock(ctx, id, expr, expected);
    case "closure":
      return inferClosure(ctx, id, expr, expected);
    case "if":
      return control.inferIf(ctx, id, expr, expected);
    case "let":
      control.inferScrutinee(ctx, expr.value, [expr.pat]);
      return BOOL;
    case "match":
      return control.inferMatch(ctx, expr, expected);
    case "loop":
    case "while":
    case "for":
      return control.inferLoop(ctx, id, expr, expected);
    case "break":
      return control.inferBreak(ctx, id, expr);
    case "continue":
      return NEVER;
    case "return":
      return control.inferReturn(ctx, id, expr.value);
    case "try":
      return control.inferTry(ctx, id, expr.operand);
    case "await":
      return control.inferAwait(ctx, id, expr.operand);
    case "call":
      return inferCall(ctx, id, expr, expected);
    case "methodCall":
      return inferMethodCall(ctx, id, expr, expected);
    case "field":
      return inferField(ctx, id, expr);
    case "index":
      return inferIndex(ctx, id, expr);
    case "unary":
      return inferUnary(ctx, id, expr, expected);
    case "borrow":
      return inferBorrow(ctx, expr, expected);
    case "binary":
      return inferBinary(ctx, id, expr);
    case "assign":
      return inferAssignment(ctx, id, expr);
    case "range":
      return inferRange(ctx, expr, expected);
    case "cast":
      return inferCast(ctx, expr);
    case "tuple":
      return inferTuple(ctx, expr.elements, expected);
    case "array":
      return inferArray(ctx, expr.elements, expected);
    case "repeat":
      return inferRepeat(ctx, expr, expected);
    case "record":
      return inferRecord(ctx, id, expr, expected);
    case "formatArgs":
      inferFormatArguments(ctx, expr);
      return langType(ctx, "format_arguments", []);
    case "asm":
      for (const operand of expr.operands) inferExpr(ctx, operand);
      return expr.diverges ? NEVER : UNIT;
    case "offsetOf":
      return USIZE;
    default:
      return assertNever(expr);
  }
}

function langType(ctx: Context, name: string, args: readonly TyId[]): TyId {
  const def = ctx.lang(name);
  return def === undefined ? UNKNOWN : build.adtTy(ctx.db, def, args);
}

function literalType(ctx: Context, literal: Literal, expected: Expectation | undefined): TyId {
  switch (literal.kind) {
    case "int":
    case "float": {
      const { suffix } = literal;
      if (suffix) return primitiveId(suffix) === undefined ? UNKNOWN : build.primitiveTy(suffix as PrimitiveName);
      const hint = expected ? ctx.table.shallow(expected.ty) : UNKNOWN;
      if (literal.kind === "float") return build.isFloat(hint) ? hint : ctx.table.fresh(VariableSort.float);
      if (build.isInteger(hint)) return hint;
      if (expected?.cast && hint === build.CHAR) return build.U8;
      return expected?.cast && rawTy(hint).kind === "pointer" ? USIZE : ctx.table.fresh(VariableSort.integer);
    }
    case "bool":
      return BOOL;
    case "char":
      return build.CHAR;
    case "byte":
      return build.U8;
    case "string":
      return build.refTy(build.STR);
    case "byteString":
      return build.refTy(build.arrayTy(build.U8, build.constTy(literal.value.length)));
    case "cString":
      return build.refTy(langType(ctx, "CStr", []));
  }
}

function inferBorrow(
  ctx: Context,
  { operand, mutable, raw }: ExprOf<"borrow">,
  expected: Expectation | undefined,
): TyId {
  const outer = expected?.firm ? rawTy(ctx.known(expected.ty)) : undefined;
  let inner: Expectation | undefined;
  if (outer?.kind === "ref" || outer?.kind === "pointer") {
    inner = looksLikePlace(ctx, operand) ? firmly(outer.args[0]) : valueExpectation(ctx, outer.args[0]);
  }
  const pointee = inferExpr(ctx, operand, inner);
  if (mutable) markMutated(ctx, operand);
  return raw ? build.pointerTy(pointee, mutable) : build.refTy(pointee, mutable);
}

function inferRange(ctx: Context, { start, end, inclusive }: ExprOf<"range">, expected: Expectation | undefined): TyId {
  if (start === undefined && end === undefined) return langType(ctx, "RangeFull", []);
  const suffix = end === undefined ? "From" : `${start === undefined ? "To" : ""}${inclusive ? "Inclusive" : ""}`;
  const def = ctx.lang(`Range${suffix}`);
  const hint = expected?.firm ? rawTy(ctx.table.shallow(expected.ty)) : undefined;
  const bound = hint?.kind === "adt" && hint.def === def ? hint.args[0] : ctx.table.fresh();
  if (start !== undefined) inferCoerced(ctx, start, bound);
  if (end !== undefined) inferCoerced(ctx, end, bound);
  return def === undefined ? UNKNOWN : build.adtTy(ctx.db, def, [bound]);
}

function inferTuple(ctx: Context, elements: readonly ExprId[], expected: Expectation | undefined): TyId {
  const hint = expected?.firm && elements.length > 0 ? rawTy(ctx.known(expected.ty)) : undefined;
  const hints = hint?.kind === "tuple" ? hint.args : [];
  return build.tupleTy(
    elements.map((element, at) => {
      if (at >= hints.length) return inferExpr(ctx, element);
      const actual = inferExpr(ctx, element, firmly(hints[at]));
      return hints[at] !== UNKNOWN && tryCoerce(ctx, element, actual, hints[at]) ? hints[at] : actual;
    }),
  );
}

function expectedElement(ctx: Context, expected: Expectation | undefined): TyId | undefined {
  const hint = expected && rawTy(ctx.known(expected.ty));
  return hint?.kind === "array" || hint?.kind === "slice" ? hint.args[0] : undefined;
}

function inferArray(ctx: Context, elements: readonly ExprId[], expected: Expectation | undefined): TyId {
  const hint = expectedElement(ctx, expected);
  const merger = Merger.expecting(ctx, hint === undefined ? undefined : firmly(hint));
  for (const element of elements) {
    const soFar = merger.soFar ?? hint;
    // An earlier function or closure is no guide for the next, which has a type of its own.
    const guides = soFar !== undefined && (merger.target !== undefined || !isFunctionLike(ctx, soFar));
    merger.add(element, inferExpr(ctx, element, guides ? firmly(soFar) : undefined));
  }
  const merged = merger.finish();
  const element = merged === NEVER ? (hint ?? ctx.table.fresh()) : merged;
  if (merged === NEVER && elements.length > 0) ctx.divergingVariables.push(element);
  return build.arrayTy(element, build.constTy(elements.length));
}

function isFunctionLike(ctx: Context, ty: TyId): boolean {
  const { kind } = rawTy(ctx.table.shallow(ty));
  return kind === "closure" || kind === "fnDef";
}

/** In `[x; 4]`, a constant is evaluated again for each element, and any other value is copied. */
function requireCopy(ctx: Context, element: ExprId, ty: TyId): void {
  const [value, named, copy] = [ctx.body.exprs[element], ctx.exprPaths.get(element), ctx.lang("copy")];
  const isConstant =
    (value.kind === "block" && value.flavor === "const") || (named && kindOf(ctx.db, named.def) === "const");
  if (copy !== undefined && !isConstant)
    ctx.require(build.traitRef(ctx.db, copy, [ty]), { kind: "repeat" }, { expr: element });
}

function inferRepeat(
  ctx: Context,
  { element, count, length }: ExprOf<"repeat">,
  expected: Expectation | undefined,
): TyId {
  const elementType = expectedElement(ctx, expected) ?? ctx.table.fresh();
  inferCoerced(ctx, element, elementType);
  if (ctx.body.exprs[count].kind !== "underscore") {
    inferCoerced(ctx, count, USIZE);
    const lowered = lowerConst(ctx.lowering, length, USIZE);
    if (rawTy(lowered).kind === "param" || (build.integerValue(lowered) ?? 0n) > 1n)
      requireCopy(ctx, element, elementType);
    return build.arrayTy(elementType, lowered);
  }
  const inferred = ctx.table.fresh();
  ctx.exprTypes[count] = USIZE;
  ctx.lengthVariables.push(inferred);
  return build.arrayTy(elementType, inferred);
}
