/** Blocks, branches, loops, and the expressions that leave them. */
import { isKind } from "../../base/tags";
import { parentOf } from "../../names";
import type { BlockExpr, ExprId, PatId, Statement } from "../../names/model/body";
import type { DefId } from "../../names/model/ids";
import { BOOL, NEVER, UNIT, UNKNOWN, traitRef } from "../model/build";
import { type TyId, internOfDef } from "../model/ty";
import { memberNamed } from "../signatures/traits";
import { isOpenVariable } from "../solver/unifier";
import { coerceOrReport } from "./coercion";
import { type Breakable, type Context, type Expectation, firmly } from "./context";
import { type ExprOf, inferCoerced, inferExpr } from "./expressions";
import { Merger } from "./merging";
import { requireIndexMut } from "./mutable-places";
import { hasExplicitRefBinding, inferPattern } from "./patterns";

export function inferBlock(ctx: Context, id: ExprId, block: BlockExpr, expected: Expectation | undefined): TyId {
  const outer = ctx.scope.module;
  if (block.module !== undefined) ctx.enterModule(block.module);
  let ty: TyId;
  if (block.flavor === "async") {
    const output = ctx.table.fresh();
    inferWithExit(ctx, id, output, () => inferStatements(ctx, id, block, firmly(output)));
    ty = internOfDef(ctx.db, "asyncBlock", [output], ctx.owner, id);
  } else if (block.flavor === "try") ty = inferTryBlock(ctx, id, block, expected);
  else ty = inferStatements(ctx, id, block, expected);
  if (block.module !== undefined) {
    // The block's impls go out of view here.
    ctx.table.settle();
    ctx.enterModule(outer);
  }
  return ty;
}

/** Infers the body of a function, closure or async block, whose value and `return`s are coerced to `returns`. */
export function inferWithExit(ctx: Context, body: ExprId, returns: TyId, infer: () => TyId): void {
  const { exit, tryTarget, diverges } = ctx;
  const merger = new Merger(ctx, returns);
  ctx.exit = { ty: returns, merger };
  ctx.tryTarget = undefined;
  ctx.diverges = false;
  const ty = infer();
  if (ctx.table.shallow(ty) === NEVER) ctx.divergingVariables.push(returns);
  else if (body === ctx.current) ctx.demand({ expr: body }, returns, ty);
  else merger.add(body, ty);
  ctx.exit = exit;
  ctx.tryTarget = tryTarget;
  ctx.diverges = diverges;
}

function inferStatements(ctx: Context, id: ExprId, block: BlockExpr, expected: Expectation | undefined): TyId {
  const { statements, tail, labelled } = block;
  const breakable = labelled ? { merger: Merger.expecting(ctx, expected), isLeft: false } : undefined;
  if (breakable) ctx.breakables.set(id, breakable);
  for (const statement of statements) inferStatement(ctx, statement);
  const tailType = tail === undefined ? undefined : inferExpr(ctx, tail, expected);
  const merger = breakable?.merger ?? Merger.expecting(ctx, expected);
  if (tail !== undefined && tailType !== undefined) merger.add(tail, tailType);
  else if (!ctx.diverges) {
    // A statement that could not be read, or a call of something unknown, might never finish.
    const last = statements.at(-1);
    const isInDoubt = last?.kind === "expr" && ctx.table.shallow(ctx.exprTypes[last.expr]) === UNKNOWN;
    if (isInDoubt && merger.soFar !== undefined) return merger.soFar;
    if (isInDoubt && ctx.body.exprs[last.expr].kind === "missing") return UNKNOWN;
    merger.addUnit(id);
  }
  if (breakable?.isLeft) ctx.diverges = false;
  return merger.finish();
}

function inferStatement(ctx: Context, statement: Statement): void {
  if (statement.kind === "expr") {
    if (statement.semicolon) inferExpr(ctx, statement.expr);
    // Half-typed code lacks its semicolon, and only a block-like statement is really held to `()`.
    else if (isKind(ctx.body.exprs[statement.expr], "if", "match", "block", "loop"))
      inferCoerced(ctx, statement.expr, UNIT);
    else inferExpr(ctx, statement.expr);
    return;
  }
  const { pat, value } = statement;
  const declared = statement.type && ctx.lowerType(statement.type);
  if (value === undefined) {
    inferPattern(ctx, pat, declared ?? ctx.table.fresh());
    return;
  }
  let ty = inferExpr(ctx, value, declared === undefined ? undefined : firmly(declared));
  if (declared !== undefined) {
    if (hasExplicitRefBinding(ctx.body, pat)) ctx.demand({ expr: value }, declared, ty);
    else coerceOrReport(ctx, value, ty, declared);
    ty = declared;
  } else if (ctx.table.shallow(ty) === NEVER) ty = neverToAny(ctx, value);
  matchPatterns(ctx, value, ty, [pat]);
  if (statement.else !== undefined) {
    const { diverges } = ctx;
    inferCoerced(ctx, statement.else, NEVER);
    ctx.diverges = diverges;
  }
}

function neverToAny(ctx: Context, value: ExprId): TyId {
  const any = ctx.table.fresh();
  coerceOrReport(ctx, value, NEVER, any);
  return any;
}

function matchPatterns(ctx: Context, value: ExprId, ty: TyId, patterns: readonly PatId[]): void {
  const first = ctx.bindingPatterns.length;
  for (const pat of patterns) inferPattern(ctx, pat, ty);
  const bindings = ctx.bindingPatterns.slice(first);
  ctx.scrutinees.set(value, bindings);
  if (bindings.some((pat) => ctx.bindingModes.get(pat) === "refMut")) requireIndexMut(ctx, value);
}

export function inferScrutinee(ctx: Context, value: ExprId, patterns: readonly PatId[]): void {
  const ty = inferExpr(ctx, value);
  const isNever = ctx.table.shallow(ty) === NEVER && patterns.length > 0;
  matchPatterns(ctx, value, isNever ? neverToAny(ctx, value) : ty, patterns);
}

function forBranches(ctx: Context, expected: Expectation | undefined): Expectation | undefined {
  return expected && (expected.cast || isOpenVariable(ctx.known(expected.ty))) ? undefined : expected;
}

export function inferIf(ctx: Context, id: ExprId, expr: ExprOf<"if">, outer: Expectation | undefined): TyId {
  inferCoerced(ctx, expr.condition, BOOL);
  const conditionDiverges = ctx.diverges;
  const expected = forBranches(ctx, outer);
  const merger = Merger.expecting(ctx, expected);
  ctx.diverges = false;
  merger.add(expr.then, inferExpr(ctx, expr.then, expected));
  const thenDiverges = ctx.diverges;
  ctx.diverges = false;
  if (expr.else === undefined) merger.addUnit(id);
  else merger.add(expr.else, inferExpr(ctx, expr.else, expected));
  ctx.diverges = conditionDiverges || (thenDiverges && ctx.diverges);
  return merger.finish();
}

export function inferMatch(ctx: Context, { scrutinee, arms }: ExprOf<"match">, outer: Expectation | undefined): TyId {
  inferScrutinee(
    ctx,
    scrutinee,
    arms.map((arm) => arm.pat),
  );
  const scrutineeDiverges = ctx.diverges;
  const expected = forBranches(ctx, outer);
  const merger = Merger.expecting(ctx, expected);
  let allDiverge = true;
  for (const { guard, body } of arms) {
    if (guard !== undefined) inferCoerced(ctx, guard, BOOL);
    ctx.diverges = false;
    merger.add(body, inferExpr(ctx, body, expected));
    allDiverge &&= ctx.diverges;
  }
  ctx.diverges = scrutineeDiverges || allDiverge;
  return merger.finish();
}

export function inferLoop(
  ctx: Context,
  id: ExprId,
  expr: ExprOf<"loop" | "while" | "for">,
  expected: Expectation | undefined,
): TyId {
  const merger = expr.kind === "loop" ? Merger.expecting(ctx, expected) : undefined;
  const breakable: Breakable = { merger, isLeft: false };
  ctx.breakables.set(id, breakable);
  if (expr.kind === "while") inferCoerced(ctx, expr.condition, BOOL);
  if (expr.kind === "for") {
    const iterable = ctx.known(inferExpr(ctx, expr.iterable));
    const iterator = throughLangMethod(ctx, id, "for", iterable, "IntoIter");
    inferPattern(ctx, expr.pat, associatedType(ctx, ctx.lang("iterator"), "Item", iterator));
  }
  // The iterable is evaluated before the loop begins.
  const isNeverEntered = expr.kind === "for" && ctx.diverges;
  inferCoerced(ctx, expr.body, UNIT);
  ctx.diverges = isNeverEntered;
  return merger ? merger.finish() : UNIT;
}

export function inferBreak(ctx: Context, id: ExprId, { target, value }: ExprOf<"break">): TyId {
  const breakable = target === undefined ? undefined : ctx.breakables.get(target);
  const merger = breakable?.merger;
  if (breakable) breakable.isLeft = true;
  if (value === undefined) merger?.addUnit(id);
  else {
    const ty = inferExpr(ctx, value, merger?.target === undefined ? undefined : firmly(merger.target));
    merger?.add(value, ty);
  }
  return NEVER;
}

export function inferReturn(ctx: Context, id: ExprId, value: ExprId | undefined): TyId {
  const { exit } = ctx;
  if (value === undefined) exit?.merger.addUnit(id);
  else {
    const ty = inferExpr(ctx, value, exit && firmly(exit.ty));
    exit?.merger.add(value, ty);
  }
  return NEVER;
}

function associatedType(ctx: Context, trait: DefId | undefined, name: string, self: TyId): TyId {
  const assoc = trait === undefined ? undefined : memberNamed(ctx.db, trait, name, "type");
  return assoc === undefined ? UNKNOWN : ctx.table.project(assoc, [self]);
}

const LANG_METHODS = { for: "into_iter", try: "branch", await: "into_future" };

/** Records that `id` calls a `#[lang]` method on `self`, and gives an associated type of that method's trait. */
function throughLangMethod(
  ctx: Context,
  id: ExprId,
  kind: keyof typeof LANG_METHODS,
  self: TyId,
  assocName: string,
): TyId {
  const method = ctx.lang(LANG_METHODS[kind]);
  const trait = method === undefined ? undefined : parentOf(ctx.db, method);
  if (method === undefined || trait === undefined) return UNKNOWN;
  ctx.callees.set(id, { def: method, args: [self] });
  ctx.note(traitRef(ctx.db, trait, [self]), { kind }, { expr: id });
  return associatedType(ctx, trait, assocName, self);
}

export function inferTry(ctx: Context, id: ExprId, operand: ExprId): TyId {
  const ty = ctx.known(inferExpr(ctx, operand));
  const output = throughLangMethod(ctx, id, "try", ty, "Output");
  // The `match` that this stands for has an arm that returns, which is how `Err(e)?;` gets a type.
  if (isOpenVariable(ctx.table.shallow(output))) ctx.divergingVariables.push(output);
  const target = ctx.tryTarget ?? ctx.exit?.ty;
  const fromResidual = ctx.lang("from_residual");
  if (target !== undefined && fromResidual !== undefined) {
    const residual = associatedType(ctx, ctx.lang("Try"), "Residual", ty);
    const converts = traitRef(ctx.db, parentOf(ctx.db, fromResidual) as DefId, [target, residual]);
    if (residual !== UNKNOWN) ctx.require(converts, { kind: "result" }, { expr: id });
  }
  return output;
}

function inferTryBlock(ctx: Context, id: ExprId, block: BlockExpr, expected: Expectation | undefined): TyId {
  const { tryTarget } = ctx;
  const ty = (ctx.tryTarget = expected?.firm ? expected.ty : ctx.table.fresh());
  const output = associatedType(ctx, ctx.lang("Try"), "Output", ty);
  const actual = inferStatements(ctx, id, block, firmly(output));
  if (actual !== NEVER) ctx.demand({ expr: id }, output, actual);
  ctx.tryTarget = tryTarget;
  ctx.diverges = false;
  return ty;
}

export function inferAwait(ctx: Context, id: ExprId, operand: ExprId): TyId {
  const ty = ctx.known(inferExpr(ctx, operand));
  const output = throughLangMethod(ctx, id, "await", ty, "Output");
  const [intoFuture, poll] = [ctx.lang("into_future"), ctx.lang("poll")];
  if (intoFuture !== undefined && poll !== undefined) {
    ctx.callees.set(id, { def: poll, args: [associatedType(ctx, parentOf(ctx.db, intoFuture), "IntoFuture", ty)] });
  }
  return output;
}
