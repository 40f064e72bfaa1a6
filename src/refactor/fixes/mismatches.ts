/** Reads from a type mismatch which value could change, and how. */
import type { Fault } from "../../checks";
import type { Db } from "../../inputs/db";
import type { Scope } from "../../names";
import { beside, exprAt, scopeAt } from "../../semantics";
import * as ast from "../../syntax";
import * as types from "../../types";
import type { TyId } from "../../types";
import { stdEnumOf, stdTypeName, stdVariantPath } from "../assists/common/std-enums";
import type { AssistContext } from "../assists/context";
import { type Piece, rust } from "../edit";
import {
  type Change,
  type Value,
  adaptationsOf,
  isAssignableThrough,
  isComparison,
  on,
  partOf,
  unwrappings,
  valueAt,
  withSuffix,
} from "./adaptations";
import { ofOperands } from "./demands";
import { converts } from "./surroundings";

interface Mismatch {
  readonly expected: TyId;
  readonly actual: TyId;
  readonly scope: Scope;
  /** In the file, or in an expansion if it is a macro's argument. */
  readonly expr: ast.Expr;
  fits(from: TyId, to?: TyId): boolean;
}

/** A number without a suffix only fell back to its type, and takes any other. */
function coerces(db: Db, scope: Scope, written: string, from: TyId, to: TyId): boolean {
  if (types.couldCoerce(db, scope, from, to)) return true;
  if (/[a-z]/.test(written.replace(/^(Some|Ok|Err)\(/, ""))) return false;
  const [given, wanted] = [from, to].map(types.tyData);
  if (given.kind === "ref" && wanted.kind === "ref" && given.mutable === wanted.mutable)
    return coerces(db, scope, written, given.args[0], wanted.args[0]);
  return (from === types.I32 && types.isInteger(to)) || (from === types.F64 && types.isFloat(to));
}

export function mismatchOf({ db, sema }: AssistContext, { finding }: Fault): Mismatch | undefined {
  const { expected, actual } = finding.report;
  const expr = finding.node.node;
  if (expected === undefined || actual === undefined || !ast.isExpr(expr)) return undefined;
  const scope = scopeAt(sema, finding.node);
  const written = expr.kind === "BlockExpr" ? (expr.statements.at(-1)?.text ?? "") : expr.text;
  const fits = (from: TyId, to = expected): boolean => coerces(db, scope, written, from, to);
  return { expected, actual, scope, expr, fits };
}

export const WRAPPERS = [
  ["Some", "Option", 0],
  ["Ok", "Result", 0],
  ["Err", "Result", 1],
] as const;

export function argumentsOf({ db }: AssistContext, ty: TyId, name: "Option" | "Result"): readonly TyId[] | undefined {
  return stdEnumOf(db, ty) === name ? types.tyData(ty).args : undefined;
}

function toFit(ctx: AssistContext, value: Value, expected: TyId): Change[] {
  const { node, type: actual, scope, text } = value;
  const fits = (from: TyId, to = expected): boolean => coerces(ctx.db, scope, text, from, to);
  const changes = on(value, adaptationsOf(ctx, value, fits, !isComparison(node.parent)));
  const add = (label: string, content: Piece): void => void changes.push({ label, content, value });

  if (actual === types.refTy(types.STR) && stdTypeName(ctx.db, expected) === "String")
    add("Add .to_owned() here", withSuffix(value, ".to_owned()"));
  for (const [variant, owner, index] of WRAPPERS) {
    const inner = argumentsOf(ctx, expected, owner)?.[index];
    if (inner !== undefined && fits(actual, inner))
      add(`Wrap in ${variant}`, rust`${stdVariantPath(ctx, variant, ctx.root.node.covering(value.range))}(${text})`);
    const wrapped = argumentsOf(ctx, actual, owner)?.[index];
    const call = node.kind === "CallExpr" && node.callee?.text === variant ? node.argList?.args : undefined;
    const argument = call?.length === 1 ? partOf(ctx, value, call[0]) : undefined;
    if (wrapped === undefined || !argument) continue;
    if (fits(wrapped)) add(`Remove ${variant} wrapper`, argument.text);
    else if (inner !== undefined && changes.length === 0) return toFit(ctx, argument, inner);
  }
  // An operator does not decide the type of its operand, and a number is better written anew.
  const isOperand = node.parent?.kind === "BinExpr" && node.parent.op !== "=";
  if (changes.length === 0 && !isOperand && !/^-?\d/.test(text) && converts(ctx, scope, actual, expected))
    add("Add .into() here", withSuffix(value, ".into()"));
  return changes;
}

/** In `count > 1` and `count = 1` the error is on the right, but it may be `count` that lacks a `*`. */
function ofLeftOperand(ctx: AssistContext, right: Value): Change[] {
  const { parent } = right.node;
  const left = parent?.kind === "BinExpr" && parent.rhs === right.node ? partOf(ctx, right, parent.lhs) : undefined;
  if (parent?.kind !== "BinExpr" || !left) return [];
  if (parent.op === "=") {
    const takesIt = (type: TyId): boolean =>
      isAssignableThrough(ctx, left, type) && coerces(ctx.db, left.scope, right.text, right.type, type);
    return on(left, adaptationsOf(ctx, left, takesIt, false), "left");
  }
  const found = exprAt(ctx.sema, beside(right, parent));
  const method = found?.code.types.callees.get(found.expr)?.def;
  const trait = method === undefined ? undefined : types.traitOfItem(ctx.db, method);
  const changes = trait === undefined ? [] : ofOperands(ctx, beside(right, parent), trait);
  return changes.filter(({ value }) => value.range.start === left.range.start);
}

/** For `if let Some(row) = load()`, where `load` is async. */
function ofScrutinee(ctx: AssistContext, { finding: { node: at, report } }: Fault): Change[] {
  const { parent } = at.node;
  const holder = parent?.kind === "MatchArm" ? parent.closest("MatchExpr") : parent;
  const matched =
    holder?.kind === "MatchExpr" ? holder.scrutinee : holder?.kind === "LetExpr" ? holder.expr : undefined;
  const value = partOf(ctx, at, holder?.kind === "LetStmt" && !holder.type ? holder.initializer : matched);
  const { actual } = report;
  if (!value || actual === undefined) return [];
  const fits = ({ type }: { type: TyId }): boolean => coerces(ctx.db, value.scope, at.node.text, actual, type);
  return on(value, unwrappings(ctx, value).filter(fits).slice(0, 1));
}

export function changesForMismatch(ctx: AssistContext, fault: Fault): Change[] {
  if (ast.isPat(fault.finding.node.node)) return ofScrutinee(ctx, fault);
  const mismatch = mismatchOf(ctx, fault);
  if (!mismatch || (mismatch.expr.kind === "BlockExpr" && !mismatch.expr.tailExpr)) return [];
  const written = valueAt(ctx, beside(fault.finding.node, mismatch.expr));
  if (!written) return [];
  const value = { ...written, type: mismatch.actual };
  const onLeft = ofLeftOperand(ctx, value);
  if (onLeft.length > 0 && value.node.kind === "Literal") return onLeft;
  return [...toFit(ctx, value, mismatch.expected), ...onLeft];
}
