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

export interface Returning {
  readonly owner: ast.Fn | ast.ClosureExpr;
  readonly retType: ast.RetType;
  readonly written: ast.Type;
  readonly type: TyId;
  readonly code: Code;
  /** Without those that diverge. */
  readonly results: readonly ResultExpr[];
  /** The operand of each `?` that leaves it. */
  readonly tried: readonly ExprId[];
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

export function returningAtCursor(ctx: AssistContext): Returning | undefined {
  const retType = ctx.nodeAtCursor("RetType");
  const owner = retType?.parent;
  if (!retType?.type || (owner?.kind !== "Fn" && owner?.kind !== "ClosureExpr") || !owner.body) return undefined;
  if (owner.kind === "Fn" && (hasFixedSignature(owner) || owner.name?.ident === "main")) return undefined;
  const found = ctx.exprOf(owner.body);
  if (!found) return undefined;
  const { code } = found;
  const { exits } = effectsOf(ctx.db, code.owner, [found.expr]);
  const results = [
    ...resultsOf(ctx, code, ctx.located(owner.body)),
    ...exits.flatMap((exit) => (code.body.exprs[exit].kind === "return" ? valueOfJump(ctx, code, exit) : [])),
  ];
  if (!results.every((result) => result !== undefined)) return undefined;
  const tried = exits
    .map((exit) => code.body.exprs[exit])
    .flatMap((exit) => (exit.kind === "try" ? [exit.operand] : []));
  return {
    owner,
    retType,
    written: retType.type,
    type: resolveType(ctx.sema, ctx.located(retType.type)),
    code,
    results,
    tried,
  };
}

export interface Call extends Located<ast.Expr> {
  readonly range: FileRange;
}

/** The calls of a closure, if it is only ever called. Anything that it is passed to has its own idea of the result. */
export function callsOfClosure(ctx: AssistContext, { owner, code }: Returning): Call[] | undefined {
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
  returning: Returning,
  adapt: (place: Located) => readonly [string, string],
): Call[] {
  const { owner } = returning;
  if (owner.kind === "ClosureExpr") return callsOfClosure(ctx, returning) ?? [];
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
