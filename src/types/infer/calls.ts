/** Calls of functions, values and methods, and the checking of their arguments. */
import { itemData } from "../../names";
import type { ExprId } from "../../names/model/body";
import { findAttr } from "../../names/model/items";
import { mayHaveUnseenImpls, mayLackTraits } from "../lookup/unseen";
import { Autoderef } from "../lookup/autoderef";
import { fieldIndex } from "../lookup/fields";
import { type MethodPick, ownerArgs, pickMethod } from "../lookup/probe";
import { traitCandidates } from "../lookup/sources";
import { UNKNOWN, UNKNOWN_CONST, refTy, substitute, traitRef, tupleTy } from "../model/build";
import type { Adjustment, CallSignature } from "../model/inference-result";
import { type TyId, rawTy } from "../model/ty";
import { signatureOf } from "../signatures/declarations";
import { genericsOf } from "../signatures/generics";
import { lowerArgs } from "../signatures/lower";
import { findAssociatedType, memberNamed } from "../signatures/traits";
import { builtinSignature } from "../solver/builtin";
import { callResult } from "../solver/call-results";
import { isOpenVariable, isVariable } from "../solver/unifier";
import { coerceOrReport, tryCoerce } from "./coercion";
import type { Context, Expectation } from "./context";
import { type ExprOf, inferCoerced, inferExpr, inferUnguided, valueExpectation } from "./expressions";
import { requireIndexMut } from "./mutable-places";

const CALL_TRAITS = [
  { lang: "fn", method: "call", borrow: "shared" },
  { lang: "fn_mut", method: "call_mut", borrow: "mutable" },
  { lang: "fn_once", method: "call_once" },
  { lang: "async_fn", method: "async_call", borrow: "shared", result: "CallRefFuture" },
  { lang: "async_fn_mut", method: "async_call_mut", borrow: "mutable", result: "CallRefFuture" },
  { lang: "async_fn_once", method: "async_call_once", result: "CallOnceFuture" },
];

export function inferCall(ctx: Context, id: ExprId, call: ExprOf<"call">, expected: Expectation | undefined): TyId {
  const callee = ctx.knownByNow(call.callee, inferExpr(ctx, call.callee));
  const derefs = new Autoderef(ctx.table, callee);
  for (let count = 0, step = derefs.at(0); step !== undefined; step = derefs.at(++count)) {
    if (step === UNKNOWN || isOpenVariable(step)) break;
    const builtin = builtinSignature(ctx.table, step);
    if (builtin) {
      if (count > 0) ctx.adjustments.set(call.callee, derefs.adjustments(count));
      const args = withoutLegacyConstArguments(ctx, step, call.args, builtin.params.length);
      return checkArguments(ctx, id, args, builtin, expected, builtin.qualifiers.endsWith("..."));
    }
    // Going on to the referent lets `f: &mut impl FnMut()` be called without being `mut` itself.
    const overloaded = rawTy(step).kind === "ref" ? undefined : overloadedCall(ctx, id, call, derefs, count);
    if (overloaded) return checkArguments(ctx, id, call.args, overloaded, expected, false);
  }
  if (isCertainlyAbsent(ctx, derefs)) ctx.errors.push({ kind: "notCallable", at: { expr: id }, type: callee });
  inferUnguided(ctx, call.args);
  return UNKNOWN;
}

/** Some intrinsics of `core::arch` may be passed their const generics as ordinary arguments. */
function withoutLegacyConstArguments(
  ctx: Context,
  callee: TyId,
  args: readonly ExprId[],
  arity: number,
): readonly ExprId[] {
  const { kind, def } = rawTy(callee);
  const attr =
    args.length > arity && kind === "fnDef"
      ? findAttr(itemData(ctx.db, def), "rustc_legacy_const_generics")
      : undefined;
  if (!attr) return args;
  const positions = (attr.text?.match(/\d+/g) ?? []).map(Number);
  for (const position of positions) if (position < args.length) inferExpr(ctx, args[position]);
  for (const constant of rawTy(callee).args) ctx.table.unify(constant, UNKNOWN_CONST);
  return args.filter((_, position) => !positions.includes(position));
}

function overloadedCall(
  ctx: Context,
  id: ExprId,
  call: ExprOf<"call">,
  derefs: Autoderef,
  count: number,
): CallSignature | undefined {
  const { db, table } = ctx;
  const self = derefs.steps[count].ty;
  const args = [self, table.fresh()];
  for (const { lang, method, borrow, result = "Output" } of CALL_TRAITS) {
    const trait = ctx.lang(lang);
    if (trait === undefined || table.evaluate(traitRef(db, trait, args)) === "no") continue;
    table.ask(traitRef(db, trait, args));
    table.unify(args[1], tupleTy(call.args.map(() => table.fresh())));
    ctx.require(traitRef(db, trait, args), { kind: "call" }, { expr: id });
    const def = memberNamed(db, trait, method, "value");
    if (def !== undefined) ctx.callees.set(id, { def, args });
    const mutable = borrow === "mutable";
    const steps = derefs.adjustments(count, mutable);
    if (borrow) steps.push({ kind: "borrow", mutable, target: refTy(self, mutable) });
    if (steps.length > 0) ctx.adjustments.set(call.callee, steps);
    const output = findAssociatedType(db, trait, result);
    const tuple = rawTy(table.shallow(args[1]));
    const params = tuple.kind === "tuple" ? tuple.args : call.args.map(() => UNKNOWN);
    return { params, returns: output === undefined ? UNKNOWN : table.project(output, args) };
  }
  return undefined;
}

/** Only a trait with parameters can be implemented in a crate that has neither the trait nor the type. */
export function noteMissingImpl(ctx: Context, ty: TyId, name: string): void {
  if (ty === UNKNOWN) return;
  const candidates = traitCandidates(ctx.db, ctx.scope, name);
  ctx.lacksImpl ||= candidates.some(({ owner }) => genericsOf(ctx.db, owner).params.length > 1);
}

/** Whether a lookup that failed on these types has seen all there is. */
export function isCertainlyAbsent(ctx: Context, derefs: Autoderef): boolean {
  return derefs.isComplete() && !derefs.all().some((ty) => mayHaveUnseenImpls(ctx.table, ty, ctx.scope));
}

export function inferMethodCall(
  ctx: Context,
  id: ExprId,
  call: ExprOf<"methodCall">,
  expected: Expectation | undefined,
): TyId {
  const { db, table } = ctx;
  const { name } = call;
  const receiver = ctx.knownByNow(call.receiver, inferExpr(ctx, call.receiver));
  const derefs = new Autoderef(table, receiver);
  const pick = pickMethod(table, ctx.scope, derefs, name);
  if (!pick) {
    noteMissingImpl(ctx, receiver, name);
    if (name !== "" && !mayLackTraits(db, ctx.scope.module) && isCertainlyAbsent(ctx, derefs)) {
      const otherKindExists = derefs.all().some((ty) => fieldIndex(db, ty, name) >= 0);
      ctx.errors.push({ kind: "unresolvedMethod", at: { expr: id }, receiver, name, otherKindExists });
    }
    inferUnguided(ctx, call.args);
    return UNKNOWN;
  }

  const { def } = pick.candidate;
  // The compiler wants the type of `2.0` in `2.0.sqrt()` written out. Lookup took the fallback type's method.
  const number = derefs.steps[pick.form.derefs].ty;
  if (isVariable(number) && !pick.candidate.inTrait && ctx.isComplete) {
    ctx.ambiguity ??= { at: { expr: call.receiver }, type: table.canonicalize(number, []), waiting: [] };
  }
  if (!pick.visible) ctx.errors.push({ kind: "privateItem", at: { expr: id }, def });
  const declared = signatureOf(db, def);
  const leading = ownerArgs(table, pick.candidate);
  table.unifyDeclared(substitute(declared.params[0], leading), pick.form.ty);
  const args = lowerArgs(ctx.lowering, def, leading, call.generics, "infer").map(table.normalize);
  // The receiver may decide the method's own parameters too: `fn into_vec<A>(self: Box<Self, A>)`.
  if (args.length > leading.length) table.unifyDeclared(substitute(declared.params[0], args), pick.form.ty);
  ctx.callees.set(id, { def, args });
  adjustReceiver(ctx, call.receiver, derefs, pick);
  ctx.requireClauses({ expr: id }, def, args);
  const params = declared.params.slice(1).map((param) => table.instantiateDeclared(param, args));
  const returns = callResult(table, def, args);
  return checkArguments(ctx, id, call.args, { params, returns }, expected, false);
}

function adjustReceiver(ctx: Context, receiver: ExprId, derefs: Autoderef, { form }: MethodPick): void {
  const { kind, mutable, args } = rawTy(form.ty);
  const steps: Adjustment[] = derefs.adjustments(form.derefs, kind === "ref" && mutable);
  if (form.autoref === "constPointer") steps.push({ kind: "toConstPointer", target: form.ty });
  else if (form.autoref) {
    steps.push({ kind: "borrow", mutable, target: refTy(derefs.steps[form.derefs].ty, mutable) });
    if (form.unsize) steps.push({ kind: "unsize", target: form.ty });
  } else if (kind === "ref") {
    // A reference that is passed as it is gets reborrowed, not moved.
    steps.push({ kind: "deref", target: args[0] }, { kind: "borrow", mutable, target: form.ty });
  }
  if (steps.length > 0) ctx.adjustments.set(receiver, steps);
  if (kind === "ref" && mutable) requireIndexMut(ctx, receiver);
}

/** What `inputs` would be if `output` were the expected type. Nothing is bound: the result may yet be coerced. */
export function expectedInputs(
  ctx: Context,
  inputs: readonly TyId[],
  output: TyId,
  expected: Expectation | undefined,
): readonly TyId[] {
  const { table } = ctx;
  if (!expected?.firm || output >= 0 || inputs.every((input) => input >= 0)) return inputs;
  const wanted = ctx.known(expected.ty);
  if (wanted === UNKNOWN || isOpenVariable(wanted)) return inputs;
  return table.probe(() => (table.unify(output, wanted) ? inputs.map(table.resolve) : inputs));
}

/** Infers an argument or field whose declared type is `formal`, and of which the context expects `hinted`. */
export function checkAgainst(ctx: Context, expr: ExprId, formal: TyId, hinted: TyId): void {
  // A hint that is only another variable would hide the bounds on `formal`, from which a closure gets its signature.
  if (hinted === formal || isOpenVariable(ctx.table.shallow(hinted))) return inferCoerced(ctx, expr, formal);
  const expectation = valueExpectation(ctx, hinted);
  const actual = inferExpr(ctx, expr, expectation);
  const { table } = ctx;
  const fits =
    expectation.firm && table.probe(() => table.unify(formal, hinted)) && tryCoerce(ctx, expr, actual, hinted);
  if (!fits || !table.unify(formal, hinted)) coerceOrReport(ctx, expr, actual, formal);
}

function checkArguments(
  ctx: Context,
  id: ExprId,
  args: readonly ExprId[],
  { params, returns }: CallSignature,
  expected: Expectation | undefined,
  variadic: boolean,
): TyId {
  const isMiscounted = variadic ? args.length < params.length : args.length !== params.length;
  const { exprs } = ctx.body;
  if (isMiscounted && args.every((arg) => exprs[arg].kind !== "missing")) {
    ctx.errors.push({ kind: "argumentCount", at: { expr: id }, expected: params.length, actual: args.length });
  }
  const hints = expectedInputs(ctx, params, returns, expected);
  const errorCount = ctx.errors.length;
  // Closures go last, so that the other arguments have said all they can about their parameters.
  for (const closures of [false, true]) {
    for (let at = 0; at < args.length; at++) {
      if ((exprs[args[at]].kind === "closure") !== closures) continue;
      if (at >= params.length) inferExpr(ctx, args[at]);
      else {
        if (params[at] < 0) ctx.table.settle();
        checkAgainst(ctx, args[at], params[at], hints[at]);
      }
    }
  }
  if (isMiscounted) {
    // With one argument missing the others are out of step, and their mismatches are noise.
    const later = ctx.errors.splice(errorCount);
    ctx.errors.push(
      ...later.filter(({ kind, at }) => kind !== "mismatch" || !("expr" in at && args.includes(at.expr))),
    );
  }
  return returns;
}
