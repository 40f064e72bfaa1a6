/** The places where control leaves a function, loop or branch, or where it waits. */
import type { ExprId } from "../../names";
import {
  type Code,
  type Located,
  type Semantics,
  ancestorsThroughMacros,
  beside,
  codeAt,
  exprAt,
} from "../../semantics";
import type * as ast from "../../syntax";
import { NEVER } from "../../types";

export type Point = Located<ast.SyntaxElement>;

function tokensOf(located: Located, ...texts: string[]): Point[] {
  return texts.flatMap((text) => located.node.token(text) ?? []).map((token) => beside(located, token));
}

/** The function, closure or async block that a `return` or `await` here belongs to. */
function routineAround(sema: Semantics, located: Located): Located | undefined {
  for (const ancestor of ancestorsThroughMacros(sema, located)) {
    const { node } = ancestor;
    const isOwnBlock = node.kind === "BlockExpr" && (node.modifier === "async" || node.modifier === "const");
    if (node.kind === "Fn" || node.kind === "ClosureExpr" || isOwnBlock) return ancestor;
  }
  return undefined;
}

function bodyOfRoutine(routine: Located): Located | undefined {
  const { node } = routine;
  const body = node.kind === "Fn" || node.kind === "ClosureExpr" ? node.body : node;
  return body && beside(routine, body);
}

/** The expressions of a routine that pass `test`, those of routines inside it left out. */
function exprsOf(sema: Semantics, routine: Located, test: (code: Code, expr: ExprId) => boolean): Located<ast.Expr>[] {
  const body = bodyOfRoutine(routine);
  const code = body && codeAt(sema, body);
  if (!code) return [];
  return code.body.exprs.flatMap((_, expr) => {
    const syntax = test(code, expr as ExprId) ? code.exprSyntax(expr as ExprId) : undefined;
    return syntax && routineAround(sema, syntax)?.node === routine.node ? [syntax] : [];
  });
}

/** The expressions whose value can become that of `expr`. */
function tailsOf(code: Code, id: ExprId | undefined): ExprId[] {
  if (id === undefined) return [];
  const { exprs } = code.body;
  const expr = exprs[id];
  const breaks = (): ExprId[] =>
    exprs.flatMap((jump, at) => (jump.kind === "break" && jump.target === id ? [at as ExprId] : []));
  if (expr.kind === "block") return [...tailsOf(code, expr.tail), ...breaks()];
  if (expr.kind === "if") return [...tailsOf(code, expr.then), ...tailsOf(code, expr.else)];
  if (expr.kind === "match") return expr.arms.flatMap((arm) => tailsOf(code, arm.body));
  return expr.kind === "loop" ? breaks() : [id];
}

function tailPoints(sema: Semantics, located: Located | undefined): Point[] {
  const found = located && exprAt(sema, located);
  return (found ? tailsOf(found.code, found.expr) : []).flatMap((tail) => {
    const syntax = found?.code.exprSyntax(tail);
    if (!syntax || syntax.node.kind === "ReturnExpr") return [];
    return syntax.node.kind === "BreakExpr" ? tokensOf(syntax, "break") : [syntax];
  });
}

export function exitPoints(sema: Semantics, located: Located): Point[] {
  const routine = routineAround(sema, located);
  if (!routine) return [];
  const exits = exprsOf(sema, routine, (code, expr) => {
    const { kind } = code.body.exprs[expr];
    return (
      kind === "return" ||
      kind === "try" ||
      ((kind === "call" || kind === "methodCall") && code.types.exprTypes[expr] === NEVER)
    );
  });
  return [
    ...tokensOf(routine, routine.node.kind === "Fn" ? "fn" : "async"),
    ...exits.flatMap((exit) =>
      exit.node.kind === "ReturnExpr" || exit.node.kind === "TryExpr" ? tokensOf(exit, "return", "?") : [exit],
    ),
    ...tailPoints(sema, bodyOfRoutine(routine)),
  ];
}

export function awaitPoints(sema: Semantics, located: Located): Point[] {
  const routine = routineAround(sema, located);
  if (!routine) return [];
  const awaits = exprsOf(sema, routine, (code, expr) => code.body.exprs[expr].kind === "await");
  return [...tokensOf(routine, "async"), ...awaits.flatMap((point) => tokensOf(point, "await"))];
}

/** `located` is a loop, a `break` or a `continue`. */
export function loopPoints(sema: Semantics, located: Located): Point[] {
  const found = exprAt(sema, located);
  if (!found) return [];
  const { code } = found;
  const start = code.body.exprs[found.expr];
  const isJump = start.kind === "break" || start.kind === "continue";
  const target = isJump ? start.target : found.expr;
  return code.body.exprs.flatMap((expr, id) => {
    const jumpsThere = (expr.kind === "break" || expr.kind === "continue") && expr.target === target;
    const isWanted = target !== undefined && (id === target || (jumpsThere && (!isJump || expr.kind === start.kind)));
    const syntax = isWanted ? code.exprSyntax(id as ExprId) : undefined;
    if (!syntax) return [];
    const label = syntax.node.children.find((child) => child.kind === "Label" || child.kind === "Lifetime");
    return [
      ...tokensOf(syntax, "loop", "while", "for", "break", "continue"),
      ...(label ? [beside(syntax, label)] : []),
    ];
  });
}

/** `located` is an `if`, a `match` or one arm. */
export function branchPoints(sema: Semantics, located: Located): Point[] {
  const { node } = located;
  const value = node.kind === "MatchArm" ? node.expr : node;
  return [...tokensOf(located, "if", "match", "=>"), ...tailPoints(sema, value && beside(located, value))];
}
