/** The small changes that give a value another type: `&`, `*`, `.await` and `?`, each added or taken away. */
import type { TextRange } from "../../base/text";
import type { Scope } from "../../names";
import { type Located, beside, scopeAt, typeOfExpr } from "../../semantics";
import * as ast from "../../syntax";
import * as types from "../../types";
import type { TyId } from "../../types";
import { rangeInFile } from "../assists/common/expanded";
import type { AssistContext } from "../assists/context";
import { type EditBuilder, type Piece, fitted, fittedInto } from "../edit";
import { canAwait, triedType } from "./surroundings";

export interface Value extends Located<ast.Expr> {
  readonly type: TyId;
  readonly scope: Scope;
  /** Where the user wrote it. */
  readonly range: TextRange;
  readonly text: string;
}

export interface Adaptation {
  readonly label: string;
  readonly type: TyId;
  readonly content: Piece;
}

export interface Change extends Omit<Adaptation, "type"> {
  readonly value: Value;
}

export const BORROWING = "Add reference here";
const DEREFERENCING = "Dereference here";

/** `side` tells the operands of an operator apart in the label. */
export function on(value: Value, adaptations: readonly Adaptation[], side?: "left" | "right"): Change[] {
  return adaptations.map(({ label, content }) => ({
    label: side ? `${label.replace(/ here$/, "")} on the ${side}` : label,
    content,
    value,
  }));
}

export function isComparison(node: ast.SyntaxNode | undefined): boolean {
  return node?.kind === "BinExpr" && ast.isComparisonOperator(node.op);
}

/** `assert_eq!` compares variables of its own. This finds the argument that one of them stands for. */
function comparedArgument(ctx: AssistContext, operand: Located<ast.Expr>): Located<ast.Expr> | undefined {
  const { node } = operand;
  const comparison = node.parent;
  if (comparison?.kind !== "BinExpr" || !isComparison(comparison)) return undefined;
  const pair = comparison.closest("MatchExpr")?.descendantsOfKind("TupleExpr")[0];
  const borrow = pair?.fields.length === 2 ? pair.fields[comparison.lhs === node ? 0 : 1] : undefined;
  let inner = borrow?.kind === "RefExpr" ? borrow.expr : undefined;
  while (inner?.kind === "ParenExpr" && !rangeInFile(ctx, operand, inner)) inner = inner.expr;
  const argument = inner && beside(operand, inner);
  return argument && typeOfExpr(ctx.sema, argument) === typeOfExpr(ctx.sema, operand) ? argument : undefined;
}

/** Undefined unless the user wrote it. */
export function valueAt(ctx: AssistContext, at: Located<ast.Expr>): Value | undefined {
  const range = rangeInFile(ctx, at, at.node);
  const argument = range ? undefined : comparedArgument(ctx, at);
  if (argument) return valueAt(ctx, argument);
  const type = typeOfExpr(ctx.sema, at);
  if (!range || type === undefined) return undefined;
  // The `name` in `"{name}"` can take no operator.
  const token = ctx.root.node.tokenAt(range.start, "right");
  if (token && token.start < range.start) return undefined;
  return { ...at, type, scope: scopeAt(ctx.sema, at), range, text: ctx.text.slice(range.start, range.end) };
}

export function partOf(ctx: AssistContext, at: Located, node: ast.Expr | undefined): Value | undefined {
  return node && valueAt(ctx, beside(at, node));
}

export function rewrite(builder: EditBuilder, { node, range, text }: Value, content: Piece): void {
  const isShorthand = node.parent?.kind === "RecordExprField" && !node.parent.nameRef;
  builder.replace(range, [isShorthand ? `${text}: ` : "", fitted(content, node)]);
}

export function withSuffix({ text }: Value, suffix: string): Piece {
  return [fittedInto(text, "X.a()"), suffix];
}

/** The operand of a `&`, `*`, `.await` or `?` that the user wrote. */
function operandOf(ctx: AssistContext, value: Value): Value | undefined {
  const { node } = value;
  const isDeref = node.kind === "PrefixExpr" && node.text.startsWith("*");
  const hasOperand = isDeref || node.kind === "RefExpr" || node.kind === "AwaitExpr" || node.kind === "TryExpr";
  return hasOperand && node.expr && rangeInFile(ctx, value, node) ? valueAt(ctx, beside(value, node.expr)) : undefined;
}

const REMOVALS: Partial<Record<ast.SyntaxKind, string>> = {
  RefExpr: "Remove the reference",
  PrefixExpr: "Remove the dereference",
  AwaitExpr: "Remove .await",
  TryExpr: "Remove `?`",
};

export function removal(ctx: AssistContext, value: Value): Adaptation[] {
  const [operand, label] = [operandOf(ctx, value), REMOVALS[value.node.kind]];
  return operand && label ? [{ label, type: operand.type, content: operand.text }] : [];
}

/** With `.await`, `?` or both. */
export function unwrappings(ctx: AssistContext, value: Value): Adaptation[] {
  const { type, scope } = value;
  const awaited = canAwait(value, ctx.sema) ? types.futureOutput(ctx.db, scope, type) : undefined;
  const tried = triedType(ctx, value, scope, awaited ?? type);
  const found: [string, string, TyId | undefined][] = [
    ["Add .await here", ".await", awaited],
    awaited === undefined ? ["Add `?` here", "?", tried] : ["Add .await? here", ".await?", tried],
  ];
  return found.flatMap(([label, suffix, result]) =>
    result === undefined || result === types.UNKNOWN ? [] : { label, type: result, content: withSuffix(value, suffix) },
  );
}

/** `&x` before `&mut x`, and `*x` before `**x`. `isMoved` tells whether the place takes the value for itself. */
function indirections(ctx: AssistContext, value: Value, isMoved: boolean): Adaptation[][] {
  const { node, type, scope, text } = value;
  const borrows = (of: Value, label: string, ...kinds: boolean[]): Adaptation[] =>
    kinds.map((mutable) => ({
      label,
      type: types.refTy(of.type, mutable),
      content: [mutable ? "&mut " : "&", fittedInto(of.text, "&X")],
    }));
  const borrowed = node.kind === "RefExpr" ? operandOf(ctx, value) : undefined;
  if (borrowed) return [borrows(borrowed, "Make the reference mutable", true)];
  const derefs = types
    .autoderef(ctx.db, scope, type)
    .map((step, depth) => ({ label: DEREFERENCING, type: step, content: ["*".repeat(depth), fittedInto(text, "*X")] }))
    .filter(
      (each, depth) => depth > 0 && each.type !== types.UNKNOWN && (!isMoved || types.isCopy(ctx.db, scope, each.type)),
    );
  return [derefs, borrows(value, BORROWING, false, true)];
}

/** Whether `*value` is a place of this type that can be changed. */
export function isAssignableThrough(ctx: AssistContext, { scope, type }: Value, place: TyId): boolean {
  const trait = ctx.coreItem("ops::DerefMut");
  const isMutable =
    types.isMutableRef(type) || (trait !== undefined && types.implementsTrait(ctx.db, scope, type, trait));
  return isMutable && types.autoderef(ctx.db, scope, type)[1] === place;
}

/** Of each kind of change, the least that makes the value fit. Where taking something away does, nothing is added. */
export function adaptationsOf(
  ctx: AssistContext,
  value: Value,
  fits: (type: TyId) => boolean,
  isMoved = true,
): Adaptation[] {
  const least = (kinds: readonly Adaptation[][]): Adaptation[] =>
    kinds.flatMap((kind) => kind.find(({ type }) => type !== value.type && fits(type)) ?? []);
  const removed = least([removal(ctx, value)]);
  if (removed.length > 0) return removed;
  const found = least([...indirections(ctx, value, isMoved), unwrappings(ctx, value)]);
  // `&&x` fits a `&T` only by the coercion that undoes it.
  const isDereferenced = found.some(({ label }) => label === DEREFERENCING);
  return isDereferenced ? found.filter(({ label }) => label !== BORROWING) : found;
}
