/** Lowers blocks, branches, loops and jumps, with the scopes that decide when values are dropped. */
import { type BlockExpr, type ExprId, type PatId, type Statement, bindsByRef as isByRef, kindOf } from "../../names";
import { BOOL, type ItemRef, type TyId, UNIT, UNKNOWN, subpatterns, tyData } from "../../types";
import { adjustedType, matchedType } from "../../types/model/inference-result";
import { resultOfCall } from "../type-facts";
import { childExprs, somePat } from "../walk";
import { type Builder, type JumpTarget, UNIT_VALUE } from "./builder";
import { type ExprOf, lowerInto, lowerOperand } from "./expressions";
import { type Operand, type Place, project, wholeLocal } from "./model";
import { boolOperand } from "./operators";
import { bindPattern, declarePattern, testPattern } from "./patterns";
import { lowerPlace } from "./places";
import { type DropScope, endlessScope } from "./scopes";

export function lowerBlock(b: Builder, id: ExprId, block: BlockExpr, result: Place): void {
  const outer = b.scope;
  if (block.module !== undefined) b.scope = { ...outer, module: block.module };
  const exit = block.labelled ? b.newTarget() : undefined;
  if (exit) b.breakTargets.set(id, { exit, result });
  const { tail } = block;
  const { isConstant } = b;
  b.isConstant ||= block.flavor === "const";
  if (block.flavor === "const" && tail !== undefined) extendBorrows(b, tail, endlessScope());
  const extending = b.extendingBlocks.get(id);
  const around = extending ?? b.frame.temporaryScopes.at(-1);
  b.withScope((scope) => {
    for (const statement of block.statements) {
      const isSuper = statement.kind === "let" && statement.isSuper;
      const owner = (isSuper && around) || scope;
      if (statement.kind === "let" && statement.value !== undefined && (!isSuper || extending))
        extendBorrows(b, statement.value, owner);
      // The temporaries of a `super let` end no sooner than its variable.
      if (isSuper) lowerStatement(b, statement, owner);
      else b.withTemporaries(() => lowerStatement(b, statement, owner));
    }
    if (tail === undefined) b.assignOperand(result, UNIT_VALUE);
    else if ((block.edition ?? b.edition) >= 2024) lowerTerminated(b, tail, result);
    else lowerInto(b, tail, result);
  });
  if (exit) b.goto(exit.block);
  b.scope = outer;
  b.isConstant = isConstant;
}

export function lowerTryBlock(b: Builder, id: ExprId, block: BlockExpr, result: Place): void {
  const outer = b.frame.tryBlock;
  const { exit } = (b.frame.tryBlock = { exit: b.newTarget(), result });
  const output = b.temporary(block.tail === undefined ? UNIT : adjustedType(b.types, block.tail));
  lowerBlock(b, id, block, output);
  b.call(result, langCallee(b, "from_output", [b.typeOf(result)]), [{ kind: "move", place: output }]);
  b.goto(exit.block);
  b.frame.tryBlock = outer;
}

function lowerTerminated(b: Builder, id: ExprId, result: Place): void {
  b.withTemporaries(() => lowerInto(b, id, result));
}

function lowerStatement(b: Builder, statement: Statement, scope: DropScope): void {
  if (statement.kind === "expr") {
    const { expr } = statement;
    return void b.scopedTemporary(adjustedType(b.types, expr) ?? UNKNOWN, expr, (place) => lowerInto(b, expr, place));
  }
  const { pat, value } = statement;
  if (value === undefined) declarePattern(b, pat, scope);
  else lowerLet(b, pat, value, statement.else, scope);
  b.letEnds.set(pat, b.point);
}

function lowerLet(b: Builder, pat: PatId, value: ExprId, otherwise: ExprId | undefined, scope: DropScope): void {
  const pattern = b.body.pats[pat];
  const isPlain = pattern.kind === "binding" && pattern.inner === undefined && !bindsByRef(b, pat);
  if (isPlain && otherwise === undefined) {
    b.locals[pattern.binding].graph = b.frame.graph;
    lowerInto(b, value, wholeLocal(pattern.binding));
    return declarePattern(b, pat, scope);
  }
  if (isExtending(b, pat)) extendTemporary(b, value, scope);
  const bind = (failed?: JumpTarget): void => {
    const place = lowerScrutinee(b, value, [pat]);
    // `let Ok(_) = result` looks at the variant even if there can be no other.
    testPattern(b, pat, place, failed ?? b.newTarget());
    declarePattern(b, pat, scope);
    bindPattern(b, pat, place);
  };
  if (otherwise === undefined) return bind();
  // The value's temporaries end before the `else`, even those that would have lasted as long as the variables.
  const [failed, matched, earlier] = [b.newTarget(), b.newBlock(), scope.locals.length];
  b.withTemporaries(() => bind(failed));
  b.goto(matched, failed.block);
  const extended = scope.locals.slice(earlier).flatMap(({ local }) => (local < b.body.bindings.length ? [] : local));
  if (extended.length > 0) b.drop(() => extended.toReversed());
  lowerInto(b, otherwise, b.temporary(UNIT));
  b.enter(matched);
}

function bindsByRef(b: Builder, pat: PatId, onlyMutably = false): boolean {
  return somePat(b.body, pat, (each) => {
    const mode = each.kind === "binding" ? b.body.bindings[each.binding].mode : undefined;
    return mode === "refMut" || (mode === "ref" && !onlyMutably);
  });
}

/** Whether it keeps a borrow of the very value, as `ref x` does and `&ref x` does not. */
function isExtending(b: Builder, id: PatId): boolean {
  const pat = b.body.pats[id];
  if (pat.kind === "binding" && isByRef(b.body.bindings[pat.binding].mode)) return true;
  return pat.kind !== "reference" && subpatterns(pat).some((inner) => isExtending(b, inner));
}

type Extension = Pick<Builder, "db" | "body" | "types" | "extended" | "extendingBlocks">;

/** Temporary lifetime extension: in `let x = &temporary()` the temporary lasts as long as `x`. */
export function extendBorrows(b: Extension, id: ExprId, scope: DropScope): void {
  const expr = b.body.exprs[id];
  let inner: readonly (ExprId | undefined)[] = [];
  if (expr.kind === "borrow" || expr.kind === "formatArgs") {
    inner = childExprs(expr);
    if (expr.kind === "formatArgs") b.extended.set(id, scope);
    for (const operand of childExprs(expr)) extendTemporary(b, operand, scope);
  } else if (expr.kind === "tuple" || expr.kind === "array" || expr.kind === "record" || expr.kind === "cast") {
    inner = childExprs(expr);
  } else if (expr.kind === "range") {
    // `a..=b` is a call, and the others are struct expressions.
    if (!expr.inclusive || expr.start === undefined) inner = childExprs(expr);
  } else if (expr.kind === "call") {
    const callee = b.types.exprPaths.get(expr.callee);
    if (callee && kindOf(b.db, callee.def) !== "fn") inner = expr.args;
  } else if (expr.kind === "block" && expr.flavor !== "async") {
    b.extendingBlocks.set(id, scope);
    inner = [expr.tail];
  } else if (expr.kind === "if") inner = [expr.then, expr.else];
  else if (expr.kind === "match") inner = expr.arms.map((arm) => arm.body);
  for (const child of inner) if (child !== undefined) extendBorrows(b, child, scope);
}

function extendTemporary(b: Extension, id: ExprId, scope: DropScope): void {
  const expr = b.body.exprs[id];
  b.extended.set(id, scope);
  const isProjection =
    expr.kind === "field" || expr.kind === "index" || (expr.kind === "unary" && expr.operator === "*");
  if (isProjection || expr.kind === "borrow") extendTemporary(b, childExprs(expr)[0], scope);
}

function lowerScrutinee(b: Builder, id: ExprId, pats: readonly PatId[]): Place {
  const place = lowerPlace(
    b,
    id,
    pats.some((pat) => bindsByRef(b, pat, true)),
  );
  b.mention(place, pats[0]);
  return place;
}

/** Goes on if the condition holds. What a `let` in it binds belongs to the innermost scope. */
function lowerCondition(b: Builder, id: ExprId, otherwise: JumpTarget): void {
  const expr = b.body.exprs[id];
  if (expr.kind === "let") {
    const place = lowerScrutinee(b, expr.value, [expr.pat]);
    testPattern(b, expr.pat, place, otherwise);
    declarePattern(b, expr.pat);
    bindPattern(b, expr.pat, place);
  } else if (expr.kind === "binary" && expr.operator === "&&") {
    lowerCondition(b, expr.left, otherwise);
    lowerCondition(b, expr.right, otherwise);
  } else if (expr.kind === "binary" && expr.operator === "||") {
    const [second, passed] = [b.newTarget(), b.newBlock()];
    lowerCondition(b, expr.left, second);
    b.goto(passed, second.block);
    lowerCondition(b, expr.right, otherwise);
    b.goto(passed);
  } else if (expr.kind === "unary" && expr.operator === "!" && isShortCircuit(b, expr.operand)) {
    const passed = b.newTarget();
    lowerCondition(b, expr.operand, passed);
    b.jump(otherwise, passed.block);
  } else if (expr.kind === "cast" && b.exprType(expr.operand) === BOOL && isShortCircuit(b, expr.operand)) {
    lowerCondition(b, expr.operand, otherwise);
  } else {
    let value = UNIT_VALUE;
    b.withTemporaries(() => (value = lowerOperand(b, id)));
    return b.check({ kind: "use", operands: [value] }, otherwise);
  }
  b.ends[id] ??= b.point;
}

function isShortCircuit(b: Builder, id: ExprId): boolean {
  const expr = b.body.exprs[id];
  if (expr.kind === "cast" || (expr.kind === "unary" && expr.operator === "!")) return isShortCircuit(b, expr.operand);
  return expr.kind === "binary" && (expr.operator === "&&" || expr.operator === "||");
}

export function lowerConditionValue(b: Builder, id: ExprId, result: Place): void {
  const [otherwise, end] = [b.newTarget(), b.newBlock()];
  b.withScope(() => lowerCondition(b, id, otherwise));
  b.assignOperand(result, boolOperand(true));
  b.goto(end, otherwise.block);
  b.assignOperand(result, boolOperand(false));
  b.goto(end);
}

export function lowerIf(b: Builder, expr: ExprOf<"if">, result: Place): void {
  const [otherwise, end] = [b.newTarget(), b.newBlock()];
  const taken = (): void => {
    lowerCondition(b, expr.condition, otherwise);
    lowerTerminated(b, expr.then, result);
  };
  // Before edition 2024 the temporaries of an `if let` last through the `else`.
  if ((expr.edition ?? b.edition) >= 2024) b.withTemporaries(taken);
  else b.withScope(taken);
  b.goto(end, otherwise.block);
  if (expr.else === undefined) b.assignOperand(result, UNIT_VALUE);
  else lowerTerminated(b, expr.else, result);
  b.goto(end);
}

export function lowerMatch(b: Builder, { scrutinee, arms }: ExprOf<"match">, result: Place): void {
  const place = lowerScrutinee(
    b,
    scrutinee,
    arms.map((arm) => arm.pat),
  );
  const end = b.newBlock();
  const tested: Place[] = [];
  for (const { pat, guard, body } of arms) {
    const next = b.newTarget();
    b.withTemporaries(() => {
      const before = b.tested.length;
      testPattern(b, pat, place, next);
      tested.push(...b.tested.splice(before));
      declarePattern(b, pat);
      if (guard !== undefined) {
        bindPattern(b, pat, place, true);
        const start = b.point;
        lowerCondition(b, guard, next);
        b.guards.push({ start, end: b.point, tested });
      }
      bindPattern(b, pat, place);
      lowerTerminated(b, body, result);
    });
    b.goto(end, next.block);
  }
  b.enter(end);
}

/** `enter` runs at the start of each round, and leaves the loop by `finished`. */
function buildLoop(b: Builder, id: ExprId, body: ExprId, result: Place, enter: (finished: JumpTarget) => void): void {
  const [repeat, finished, exit] = [b.newTarget(), b.newTarget(), b.newTarget()];
  b.breakTargets.set(id, { exit, repeat, result });
  b.withLoop(() => {
    b.goto(repeat.block);
    b.withTemporaries(() => {
      enter(finished);
      lowerTerminated(b, body, b.temporary(UNIT));
    });
  });
  b.goto(repeat.block, finished.block);
  b.assignOperand(result, UNIT_VALUE);
  b.goto(exit.block);
}

export function lowerLoop(b: Builder, id: ExprId, expr: ExprOf<"loop" | "while">, result: Place): void {
  buildLoop(b, id, expr.body, result, (finished) => {
    if (expr.kind === "while") lowerCondition(b, expr.condition, finished);
  });
}

function langCallee(b: Builder, name: string, args: readonly TyId[]): ItemRef | undefined {
  const def = b.lang(name);
  return def === undefined ? undefined : { def, args };
}

function callToTemporary(b: Builder, id: ExprId, callee: ItemRef | undefined, argument: Operand): Place {
  const ty = callee ? resultOfCall(b.db, b.scope, callee) : UNKNOWN;
  return b.scopedTemporary(ty, id, (place) => b.call(place, callee, [argument]));
}

/** Goes on with the field of the variant that has this `#[lang]` name. */
function unwrapVariant(b: Builder, place: Place, lang: string, ty: TyId, otherwise?: JumpTarget): Place {
  const variant = b.lang(lang);
  if (otherwise) b.check(variant === undefined ? b.unknown() : { kind: "isVariant", place, variant }, otherwise);
  return project(place, { kind: "field", index: 0, owner: variant, ty });
}

export function lowerFor(b: Builder, id: ExprId, { pat, iterable, body }: ExprOf<"for">, result: Place): void {
  b.withTemporaries(() => {
    const iterator = callToTemporary(b, id, b.types.callees.get(id), lowerOperand(b, iterable));
    buildLoop(b, id, body, result, (finished) => {
      const next = callToTemporary(b, id, langCallee(b, "next", [b.typeOf(iterator)]), b.borrow(iterator, true));
      const item = unwrapVariant(b, next, "Some", matchedType(b.types, pat), finished);
      declarePattern(b, pat);
      bindPattern(b, pat, item);
    });
  });
}

export function lowerTry(b: Builder, id: ExprId, operand: ExprId, result: Place): void {
  const outcome = callToTemporary(b, operand, b.types.callees.get(id), lowerOperand(b, operand));
  const [failed, end] = [b.newTarget(), b.newBlock()];
  b.assignOperand(result, { kind: "move", place: unwrapVariant(b, outcome, "Continue", b.exprType(id), failed) });
  b.goto(end, failed.block);
  const residual = tyData(b.typeOf(outcome)).args[0] ?? UNKNOWN;
  const { tryBlock, graph } = b.frame;
  const returned = tryBlock?.result ?? wholeLocal(graph.result);
  const convert = langCallee(b, "from_residual", [b.typeOf(returned), residual]);
  b.call(returned, convert, [{ kind: "move", place: unwrapVariant(b, outcome, "Break", residual) }]);
  if (tryBlock) b.jump(tryBlock.exit);
  else b.return();
  b.enter(end);
}

export function lowerJump(b: Builder, id: ExprId, expr: ExprOf<"break" | "continue" | "return">): void {
  const loop = expr.kind === "return" || expr.target === undefined ? undefined : b.breakTargets.get(expr.target);
  if (expr.kind !== "continue") {
    const result = expr.kind === "return" ? wholeLocal(b.frame.graph.result) : (loop?.result ?? b.temporary(UNKNOWN));
    if (expr.value === undefined) b.assignOperand(result, UNIT_VALUE);
    else lowerInto(b, expr.value, result);
  }
  b.ends[id] = b.point;
  const target = expr.kind === "continue" ? loop?.repeat : loop?.exit;
  if (target) return b.jump(target);
  if (expr.kind !== "return") b.certain = false;
  b.return();
}

/** Receives the parameters of a function or closure, and lowers its body. */
export function lowerFunction(b: Builder, params: readonly PatId[], root: ExprId, result: Place): void {
  for (const pat of params) {
    const place = b.temporary(matchedType(b.types, pat));
    b.frame.graph.params.push(place.local);
    b.frame.scopes.add(place.local);
    declarePattern(b, pat);
    bindPattern(b, pat, place);
  }
  lowerTerminated(b, root, result);
}
