/** The function or closure whose return type is at the cursor, and the expressions that give its result. */
import type { FileRange } from "../../../../base/text";
import { effectsOf } from "../../../../flow";
import type { ExprId } from "../../../../names";
import { type Code, type Located, beside, exprAt, rangeOf, resolveType, writtenSpan } from "../../../../semantics";
import type * as ast from "../../../../syntax";
import { NEVER, type TyId } from "../../../../types";
import type { EditBuilder } from "../../../edit";
import type { AssistContext } from "../../context";
import type { NestedEdits } from "../support/nested-edits";
import {
  type FunctionUse,
  adaptWithClosure,
  hasFixedSignature,
  parameterNames,
  refuseGenerated,
  usesOfFunction,
} from "../support/uses";
import { spelledNode } from "../support/written";

export interface ResultExpr extends Located<ast.Expr> {
  readonly expr: ExprId;
  readonly range: FileRange;
}

export interface Exits {
  readonly owner: ast.Fn | ast.ClosureExpr;
  readonly code: Code;
  /** Each `return` that leaves it. */
  readonly returns: readonly ExprId[];
  /** The operand of each `?` that leaves it. */
  readonly tried: readonly ExprId[];
}

export interface Returning extends Exits {
  readonly retType: ast.RetType;
  readonly written: ast.Type;
  readonly type: TyId;
  /** Without those that diverge. */
  readonly results: readonly ResultExpr[];
}

/** Undefined in place of one that the user did not write. */
function resultsOf(ctx: AssistContext, code: Code, located: Located<ast.Expr>): (ResultExpr | undefined)[] {
  const { node } = located;
  const expr = exprAt(ctx.sema, located)?.expr;
  // It is turned off by `cfg`, and would be wrong when it is on.
  if (expr === undefined) return [undefined];
  const inner = (...parts: (ast.Expr | undefined)[]): (ResultExpr | undefined)[] =>
    parts.flatMap((part) => (part ? resultsOf(ctx, code, beside(located, part)) : []));
  const breaks = (): (ResultExpr | undefined)[] =>
    code.body.exprs.flatMap((jump, id) =>
      jump.kind === "break" && jump.target === expr ? valueOfJump(ctx, code, id as ExprId) : [],
    );
  if (node.kind === "IfExpr" && node.elseBranch) return inner(node.thenBranch, node.elseBranch);
  if (node.kind === "MatchExpr") return inner(...(node.matchArmList?.arms.map((arm) => arm.expr) ?? []));
  if (node.kind === "LoopExpr") return breaks();
  if (node.kind === "BlockExpr" && (node.modifier ?? "unsafe") === "unsafe")
    return [...inner(node.tailExpr), ...breaks()];
  if (code.types.exprTypes[expr] === NEVER) return [];
  const range = writtenSpan(ctx.db, rangeOf(located));
  return [range && { ...located, expr, range }];
}

function valueOfJump(ctx: AssistContext, code: Code, jump: ExprId): (ResultExpr | undefined)[] {
  const located = code.exprSyntax(jump);
  const value =
    located?.node.kind === "ReturnExpr" || located?.node.kind === "BreakExpr" ? located.node.expr : undefined;
  return located && value && writtenSpan(ctx.db, rangeOf(located))
    ? resultsOf(ctx, code, beside(located, value))
    : [undefined];
}

export function exitsOf(ctx: AssistContext, owner: ast.Fn | ast.ClosureExpr): Exits | undefined {
  const found = owner.body && ctx.exprOf(owner.body);
  if (!found) return undefined;
  const { code } = found;
  const { exits } = effectsOf(ctx.db, code.owner, [found.expr]);
  const returns = exits.filter((exit) => code.body.exprs[exit].kind === "return");
  const tried = exits
    .map((exit) => code.body.exprs[exit])
    .flatMap((exit) => (exit.kind === "try" ? [exit.operand] : []));
  return { owner, code, returns, tried };
}

/** Undefined unless the return type and all the results are written out. */
export function returningOf(ctx: AssistContext, exits: Exits): Returning | undefined {
  const { owner, code, returns } = exits;
  const { retType, body } = owner;
  if (!retType?.type || !body) return undefined;
  const results = [
    ...resultsOf(ctx, code, ctx.located(body)),
    ...returns.flatMap((exit) => valueOfJump(ctx, code, exit)),
  ];
  if (!results.every((result) => result !== undefined)) return undefined;
  return { ...exits, retType, written: retType.type, type: resolveType(ctx.sema, ctx.located(retType.type)), results };
}

export function returningAtCursor(ctx: AssistContext): Returning | undefined {
  const owner = ctx.nodeAtCursor("RetType")?.parent;
  if (owner?.kind !== "Fn" && owner?.kind !== "ClosureExpr") return undefined;
  if (owner.kind === "Fn" && (hasFixedSignature(owner) || owner.name?.ident === "main")) return undefined;
  const exits = exitsOf(ctx, owner);
  return exits && returningOf(ctx, exits);
}

export interface Call extends Located<ast.Expr> {
  readonly range: FileRange;
}

/** The calls of a closure, if it is only ever called. Anything that it is passed to has its own idea of the result. */
export function callsOfClosure(ctx: AssistContext, { owner, code }: Exits): Call[] | undefined {
  const statement = owner.parent;
  const found =
    statement?.kind === "LetStmt" && !statement.type && statement.pat ? ctx.patOf(statement.pat) : undefined;
  const pat = found && code.body.pats[found.pat];
  if (pat?.kind !== "binding" || owner.isAsync) return undefined;
  const calls = code.body.exprs.flatMap((expr, id) => {
    if (expr.kind !== "local" || expr.binding !== pat.binding) return [];
    const callee = code.exprSyntax(id as ExprId);
    const call = callee?.node.parent?.kind === "CallExpr" ? beside(callee, callee.node.parent) : undefined;
    const range = call && spelledNode(ctx.sema, call);
    return [range && { ...call, range }];
  });
  return calls.every((call) => call !== undefined) ? calls : undefined;
}

/**
 * What has the result: each call, with its `.await` if it needs one.
 * Uses as a value get a closure, with `adapt` around its call.
 */
export function callsToAdapt(
  ctx: AssistContext,
  builder: EditBuilder,
  edits: NestedEdits,
  exits: Exits,
  adapt: (place: Located) => readonly [string, string],
): Call[] {
  const { owner } = exits;
  if (owner.kind === "ClosureExpr") return callsOfClosure(ctx, exits) ?? [];
  const names = parameterNames(owner);
  return usesOfFunction(ctx, builder, owner).flatMap((use: FunctionUse): Call[] => {
    const { node } = use.at;
    const awaited = node.parent?.kind === "AwaitExpr" && node.kind !== "PathExpr" ? node.parent : undefined;
    if (owner.isAsync && !awaited)
      builder.refuse(`A use in ${use.usage.file} passes the future on without awaiting it.`);
    if (node.kind === "PathExpr") {
      const [before, after] = adapt(use.at);
      adaptWithClosure(ctx.sema, builder, edits, use, names, (path) => [before, path, `(${names.join(", ")})`, after]);
      return [];
    }
    const call = beside(use.at, owner.isAsync && awaited ? awaited : node);
    return [{ ...call, range: spelledNode(ctx.sema, call) ?? refuseGenerated(builder, use.usage) }];
  });
}
