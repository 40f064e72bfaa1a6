/** Expressions that name a place: fields, indexing and `*`. */
import type { ExprId } from "../../names/model/body";
import { Autoderef, derefOnce } from "../lookup/autoderef";
import { fieldAt, fieldIndex, isFieldVisible, typeOfField } from "../lookup/fields";
import { pickMethod } from "../lookup/probe";
import { UNKNOWN, USIZE, refTy, sliceTy, traitRef } from "../model/build";
import type { Adjustment } from "../model/inference-result";
import { type TyId, VariableSort, rawTy } from "../model/ty";
import { memberNamed } from "../signatures/traits";
import { isOpenVariable, sortOf } from "../solver/unifier";
import { isCertainlyAbsent } from "./calls";
import { coerceOrReport } from "./coercion";
import type { Context } from "./context";
import { type ExprOf, inferExpr } from "./expressions";

/** By its form alone, so any path counts. */
export function looksLikePlace(ctx: Context, id: ExprId): boolean {
  const expr = ctx.body.exprs[id];
  if (expr.kind === "unary") return expr.operator === "*";
  return expr.kind === "local" || expr.kind === "path" || expr.kind === "field" || expr.kind === "index";
}

export function inferField(ctx: Context, id: ExprId, { receiver, name }: ExprOf<"field">): TyId {
  const { db, table } = ctx;
  const base = ctx.knownByNow(receiver, inferExpr(ctx, receiver));
  const derefs = new Autoderef(table, base);
  const choose = (count: number, index: number): TyId => {
    const { ty } = derefs.steps[count];
    const field = fieldAt(ty, index);
    ctx.fields.set(id, field);
    if (count > 0) ctx.adjustments.set(receiver, derefs.adjustments(count));
    return typeOfField(table, field, rawTy(ty).args);
  };

  let hidden: { count: number; index: number } | undefined;
  for (let count = 0, step = derefs.at(0); step !== undefined; step = derefs.at(++count)) {
    const index = fieldIndex(db, step, name);
    if (index < 0) continue;
    if (isFieldVisible(db, ctx.scope, fieldAt(step, index).owner, index)) return choose(count, index);
    hidden ??= { count, index };
  }
  const isCertain = name !== "" && isCertainlyAbsent(ctx, derefs);
  if (hidden) {
    const field = fieldAt(derefs.steps[hidden.count].ty, hidden.index);
    if (isCertain) ctx.errors.push({ kind: "privateField", at: { expr: id }, field });
    return choose(hidden.count, hidden.index);
  }
  if (isCertain) {
    const otherKindExists = pickMethod(table, ctx.scope, derefs, name) !== undefined;
    ctx.errors.push({ kind: "unresolvedField", at: { expr: id }, receiver: base, name, otherKindExists });
  }
  return UNKNOWN;
}

export function inferIndex(ctx: Context, id: ExprId, { base, index }: ExprOf<"index">): TyId {
  const { db, table } = ctx;
  const baseType = inferExpr(ctx, base);
  const indexType = ctx.known(inferExpr(ctx, index));
  const derefs = new Autoderef(table, ctx.knownByNow(base, baseType));
  const trait = ctx.lang("index");
  const output = trait === undefined ? undefined : memberNamed(db, trait, "Output", "type");

  for (let count = 0, step = derefs.at(0); step !== undefined; step = derefs.at(++count)) {
    if (step === UNKNOWN || isOpenVariable(step)) break;
    const { kind, args } = rawTy(step);
    if ((kind === "array" || kind === "slice") && (indexType === USIZE || sortOf(indexType) === VariableSort.integer)) {
      if (count > 0) ctx.adjustments.set(base, derefs.adjustments(count));
      coerceOrReport(ctx, index, indexType, USIZE);
      return args[0];
    }
    if (trait === undefined || output === undefined || kind === "ref") continue;
    for (const self of kind === "array" ? [step, sliceTy(args[0])] : [step]) {
      const traitArgs = [self, table.fresh()];
      if (table.evaluate(traitRef(db, trait, traitArgs)) === "no") continue;
      const steps: Adjustment[] = [
        ...derefs.adjustments(count),
        { kind: "borrow", mutable: false, target: refTy(step) },
      ];
      if (self !== step) steps.push({ kind: "unsize", target: refTy(self) });
      ctx.adjustments.set(base, steps);
      const method = memberNamed(db, trait, "index", "value");
      if (method !== undefined) ctx.callees.set(id, { def: method, args: traitArgs });
      ctx.require(traitRef(db, trait, traitArgs), { kind: "index" }, { expr: id });
      coerceOrReport(ctx, index, indexType, traitArgs[1]);
      return table.project(output, traitArgs);
    }
  }
  ctx.lacksImpl ||= derefs.isComplete();
  if (trait !== undefined && isCertainlyAbsent(ctx, derefs))
    ctx.errors.push({ kind: "notIndexable", at: { expr: id }, type: baseType });
  table.forget(indexType);
  return UNKNOWN;
}

export function inferDeref(ctx: Context, id: ExprId, operand: ExprId): TyId {
  const ty = ctx.knownByNow(operand, inferExpr(ctx, operand));
  if (rawTy(ty).kind === "pointer") return rawTy(ty).args[0];
  const step = derefOnce(ctx.table, ty);
  if (!step) {
    const isCertain = isCertainlyAbsent(ctx, new Autoderef(ctx.table, ty));
    if (isCertain) ctx.errors.push({ kind: "notDereferenceable", at: { expr: id }, type: ty });
    return UNKNOWN;
  }
  const trait = step.overloaded ? ctx.lang("deref") : undefined;
  const method = trait === undefined ? undefined : memberNamed(ctx.db, trait, "deref", "value");
  if (method !== undefined) {
    ctx.callees.set(id, { def: method, args: [ty] });
    ctx.adjustments.set(operand, [{ kind: "borrow", mutable: false, target: refTy(ty) }]);
  }
  return step.ty;
}
