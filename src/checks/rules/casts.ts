/** Judges each `as` by the table in the Rust Reference, and the arguments that a variadic function needs cast. */
import { isOneOf } from "../../base/tags";
import type { Db } from "../../inputs/db";
import { type Body, type ExprId, type Scope, crateOf, itemData, kindOf, membersOf, usesFeature } from "../../names";
import * as types from "../../types";
import { type BodyNode, Has, type TyId, has, tyData } from "../../types";
import { type Report, quotedType } from "../report";
import { mayLackOwnImpls, mentionsDoubtfulType } from "../silence/unseen-impls";

/** `enum` is one without fields. */
type Sort = "integer" | "float" | "bool" | "char" | "enum" | "function" | "pointer" | "reference" | "other";

interface Fault {
  readonly code: string;
  readonly advice?: string;
}

function sortOf(db: Db, ty: TyId): Sort {
  const data = tyData(ty);
  if (types.isInteger(ty)) return "integer";
  if (types.isFloat(ty)) return "float";
  if (ty === types.BOOL || ty === types.CHAR) return ty === types.BOOL ? "bool" : "char";
  if (data.kind === "fnDef" || data.kind === "fnPointer") return "function";
  if (data.kind === "pointer" || data.kind === "ref") return data.kind === "ref" ? "reference" : "pointer";
  if (data.kind !== "adt" || kindOf(db, data.def) !== "enum") return "other";
  return membersOf(db, data.def).ids.every((variant) => types.fieldsOf(db, variant).length === 0) ? "enum" : "other";
}

function pointerFault(db: Db, scope: Scope, from: TyId, to: TyId): Fault | undefined {
  const [source, target] = [tyData(from), tyData(to)];
  const sort = sortOf(db, from);
  if (source.kind === "ref" && target.kind === "pointer") {
    if (target.mutable && !source.mutable) return { code: "E0606", advice: "the reference is not `mut`" };
    const pointee = tyData(source.args[0]);
    const isFirstElement = pointee.kind === "array" && types.couldUnify(db, scope, pointee.args[0], target.args[0]);
    return isFirstElement ? undefined : { code: "E0606", advice: "cast it to a pointer to its own type first" };
  }
  if (!isOneOf(sort, "pointer", "integer", "function")) return { code: "E0606" };
  const wanted = types.pointerMetadata(db, scope, target.args[0]);
  const given = sort === "pointer" ? types.pointerMetadata(db, scope, source.args[0]) : "none";
  if (wanted === undefined || given === undefined || wanted === "none" || wanted === given) return undefined;
  if (given !== "none") return { code: "E0606", advice: "they hold different things beside the address" };
  return { code: sort === "pointer" ? "E0607" : "E0606", advice: "the target needs a length or vtable too" };
}

/** For a cast that is no coercion. */
function faultOf(db: Db, scope: Scope, from: TyId, to: TyId): Fault | undefined {
  const [source, target] = [sortOf(db, from), sortOf(db, to)];
  const [pointee] = tyData(from).args;
  if (
    source === "other" ||
    isOneOf(target, "other", "function", "reference") ||
    (target === "enum" && source !== "reference")
  )
    return { code: "E0605", advice: "`as` converts only between primitive types" };
  if (target === "pointer") return pointerFault(db, scope, from, to);
  if (source === "reference") {
    const isScalar = isOneOf(sortOf(db, pointee), "integer", "float", "bool", "char", "enum");
    return { code: "E0606", advice: isScalar ? "dereference it first" : undefined };
  }
  if (target === "bool") return { code: "E0054", advice: source === "integer" ? "compare it with zero" : undefined };
  if (target === "char") return from === types.U8 ? undefined : { code: "E0604", advice: "only `u8` can be" };
  if (target === "float")
    return isOneOf(source, "integer", "float") ? undefined : { code: "E0606", advice: "cast it to an integer first" };
  const isWide = source === "pointer" && (types.pointerMetadata(db, scope, pointee) ?? "none") !== "none";
  return isWide ? { code: "E0606", advice: "cast it to a thin pointer first" } : undefined;
}

/** Whether it is, or was meant for, a coercion. If `&x as &dyn Trait` fails, the fault is the missing impl. */
function mayCoerce(db: Db, scope: Scope, from: TyId, to: TyId): boolean {
  const arePointers = [from, to].every((ty) => isOneOf(tyData(ty).kind, "ref", "pointer"));
  if (arePointers && has(to, Has.dyn)) return true;
  // An unstable bound such as `T: Unsize<U>` or `T: Thin` may allow it.
  if ([from, to].some((ty) => has(ty, Has.param)) && usesFeature(db, crateOf(scope.module))) return true;
  if (types.adtOf(from) !== undefined && types.adtOf(from) === types.adtOf(to) && has(to, Has.dyn | Has.slice))
    return true;
  if (tyData(to).kind === "ref" && mayLackOwnImpls(db, types.autoderef(db, scope, from))) return true;
  return types.couldCoerce(db, scope, from, to);
}

function judgeCast(db: Db, scope: Scope, from: TyId, to: TyId): Omit<Report, "site"> | undefined {
  const shown = (ty: TyId): string => quotedType(db, ty);
  if (to === types.STR || isOneOf(tyData(to).kind, "slice", "dyn"))
    return { id: "cast-to-unsized", message: `cannot cast to ${shown(to)}, which has no size` };
  if (
    from === to ||
    from === types.NEVER ||
    [from, to].some((ty) => has(ty, Has.unknown | Has.projection | Has.opaque))
  )
    return undefined;
  const fault = faultOf(db, scope, from, to);
  const isOwnType = (ty: TyId): boolean => sortOf(db, ty) === "other" && tyData(ty).kind === "adt";
  if (!fault || mayCoerce(db, scope, from, to)) return undefined;
  if (!(isOwnType(from) && sortOf(db, to) !== "other") && mentionsDoubtfulType(db, [from, to])) return undefined;
  const message = `cannot cast ${shown(from)} to ${shown(to)}${fault.advice ? `: ${fault.advice}` : ""}`;
  return { id: "invalid-cast", code: fault.code, message };
}

const WIDENED: Readonly<Record<string, string | undefined>> = {
  f32: "`c_double`",
  bool: "`c_int`",
  i8: "`c_int`",
  i16: "`c_int`",
  u8: "`c_uint`",
  u16: "`c_uint`",
};

function variadicArguments(db: Db, callee: TyId, args: readonly ExprId[]): readonly ExprId[] {
  const ty = tyData(callee);
  if (ty.kind === "fnPointer") return ty.text.endsWith("...") ? args.slice(ty.args.length - 1) : [];
  const data = ty.kind === "fnDef" ? itemData(db, ty.def) : undefined;
  return data?.kind === "fn" && data.variadic ? args.slice(data.params.length) : [];
}

export function checkCasts(db: Db, body: Body, scopeAt: (at: BodyNode) => Scope, reports: Report[]): void {
  const { owner, exprs } = body;
  const { exprTypes, errors } = types.inferBody(db, owner);
  const faulty = new Set(errors.flatMap(({ at }) => ("expr" in at ? at.expr : [])));
  exprs.forEach((expr, index) => {
    const at = { expr: index as ExprId };
    if (expr.kind === "cast" && !faulty.has(expr.operand) && !faulty.has(at.expr)) {
      const details = judgeCast(db, scopeAt(at), exprTypes[expr.operand], exprTypes[index]);
      if (details) reports.push({ ...details, site: { owner, at } });
    }
    for (const arg of expr.kind === "call" ? variadicArguments(db, exprTypes[expr.callee], expr.args) : []) {
      const isItem = tyData(exprTypes[arg]).kind === "fnDef";
      const wanted = isItem ? "a function pointer" : WIDENED[types.primitiveNameOf(exprTypes[arg]) ?? ""];
      if (wanted === undefined) continue;
      const message = `a variadic function cannot take this as it is: cast it to ${wanted}`;
      reports.push({ id: "invalid-variadic-argument", message, site: { owner, at: { expr: arg } } });
    }
  });
}
