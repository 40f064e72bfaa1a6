/** Finds the expression that the user wants to extract. */
import { isOneOf } from "../../../base/tags";
import type { TextRange } from "../../../base/text";
import type { ExprId } from "../../../names";
import { codeAt } from "../../../semantics";
import * as ast from "../../../syntax";
import { type TyId, hasUnknown } from "../../../types";
import type { AssistContext } from "../context";
import { BodyTree, type ExprSpot, spotOf } from "../common/motion";

export const EXTRACT_GROUP = "Extract into...";

export interface SelectedValue extends ExprSpot {
  readonly tree: BodyTree;
  readonly type: TyId;
  /** The expression in the file; for one in a macro's arguments, the call. */
  readonly written: ast.Expr;
}

function valueOf(
  ctx: AssistContext,
  tree: BodyTree,
  expr: ExprId,
  written: ast.Expr,
  range?: TextRange,
): SelectedValue | undefined {
  const type = tree.types.exprTypes[expr];
  const { start, end } = range ?? written;
  const node = range ? spotOf(tree, expr)?.node : written;
  if (!node || hasUnknown(type)) return undefined;
  return { tree, expr, type, written, node, template: undefined, range: { file: ctx.file, start, end } };
}

export function valueAt(ctx: AssistContext, node: ast.Expr): SelectedValue | undefined {
  const found = ctx.exprOf(node);
  return found && valueOf(ctx, new BodyTree(ctx.sema, found.code), found.expr, node);
}

/** Only if the macro evaluates it exactly once. */
function valueInMacro(ctx: AssistContext, call: ast.MacroExpr): SelectedValue | undefined {
  const { start, end } = ctx.range;
  const code = ast.tryParse(ctx.text.slice(start, end), "expression") && codeAt(ctx.sema, ctx.located(call));
  if (!code) return undefined;
  const tree = new BodyTree(ctx.sema, code);
  const copies = tree.exprsWithin([code.body.root]).filter((id) => {
    const span = tree.written(id);
    return span?.start === start && span.end === end;
  });
  const isTemplate = copies.some((id) => {
    const parent = tree.expr(tree.parent(id));
    return parent?.kind === "formatArgs" && parent.template === id;
  });
  return copies.length === 1 && !isTemplate ? valueOf(ctx, tree, copies[0], call, ctx.range) : undefined;
}

/** The smallest expression around the selection that is worth a name. */
export function selectedValue(ctx: AssistContext): SelectedValue | undefined {
  const covering = ctx.hasSelection ? ctx.root.node.covering(ctx.range) : ctx.nodeAtCursor("NameRef", "Literal");
  const call = covering?.closest("TokenTree")?.closest("MacroExpr");
  if (call) return valueInMacro(ctx, call);
  let node = covering?.kind === "ExprStmt" ? covering.expr : (ctx.selectedExpr ?? covering?.closest(ast.isExpr));
  if (!covering || !node) return undefined;
  const isPart = (outer: ast.SyntaxNode): boolean => ast.isItem(outer) && outer.kind !== "MacroCall";
  const between = covering.ancestors().filter((outer) => outer.start >= node!.start && outer.end <= node!.end);
  if (between.some((outer) => isPart(outer) || ast.isPat(outer) || ast.isType(outer))) return undefined;
  if (node.kind === "BlockExpr" && node !== ctx.selectedExpr) return undefined;
  if (node.parent?.kind === "CallExpr" && node.parent.callee === node) node = node.parent;
  // The branches of an `if` and the bodies of loops and functions must stay blocks.
  const holder = node.parent?.kind ?? "";
  const isBody =
    node.kind === "BlockExpr" && isOneOf(holder, "IfExpr", "LoopExpr", "WhileExpr", "ForExpr", "Fn", "LetElse");
  const isElse = node.parent?.kind === "IfExpr" && node.parent.elseBranch === node;
  return isBody || isElse || node.attrs.length > 0 || node.closest(ast.isPat) ? undefined : valueAt(ctx, node);
}

/** Whether it is a condition that binds names, or the left side of a destructuring assignment. */
export function isNoValue({ tree, expr: id }: SelectedValue): boolean {
  const binds = (part: ExprId): boolean => {
    const expr = tree.body.exprs[part];
    return expr.kind === "let" || (expr.kind === "binary" && (binds(expr.left) || binds(expr.right)));
  };
  for (let at = id, parent = tree.parent(at); typeof parent === "number"; at = parent, parent = tree.parent(at)) {
    const expr = tree.body.exprs[parent];
    if (expr.kind === "assign" && expr.target === at) return !tree.isPlace(at);
    if (expr.kind === "repeat" && expr.count === at) return true;
  }
  return binds(id) || tree.body.exprs[id].kind === "underscore";
}
