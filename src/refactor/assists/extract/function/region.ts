/** The code that becomes the new function's body. */
import { type TextRange, encloses } from "../../../../base/text";
import type { ExprId } from "../../../../names";
import type * as ast from "../../../../syntax";
import { NEVER, type TyId, UNIT } from "../../../../types";
import type { AssistContext } from "../../context";
import { BodyTree, type Part, borrowsTemporary, hidesCode, isPromotable, isTemporary } from "../../common/motion";
import { isNoValue, selectedValue } from "../selection";

export interface Extracted {
  readonly tree: BodyTree;
  readonly parts: readonly Part[];
  readonly exprs: ReadonlySet<ExprId>;
  readonly range: TextRange;
  /** Its first node, or the macro call that it is in. */
  readonly node: ast.SyntaxNode;
  /** Set when it is one expression, rather than statements. */
  readonly place: ast.Expr | undefined;
  /** The expression whose value it has, and where that is written. */
  readonly tail: { readonly expr: ExprId; readonly range: TextRange } | undefined;
  readonly type: TyId;
  /** Nothing follows it in its block. */
  readonly endsBlock: boolean;
  /** Control never reaches its end. */
  readonly diverges: boolean;
}

function completed(code: Omit<Extracted, "exprs" | "type" | "diverges">): Extracted | undefined {
  const { tree, parts, tail, range } = code;
  if (parts.length === 0 || hidesCode(tree, range)) return undefined;
  const type = tail ? tree.types.exprTypes[tail.expr] : UNIT;
  const exprs = new Set(tree.exprsWithin(parts));
  return { ...code, exprs, type: type === NEVER ? UNIT : type, diverges: parts.some((part) => tree.diverges(part)) };
}

function statementsIn(ctx: AssistContext, block: ast.BlockExpr, selection: TextRange): Extracted | undefined {
  const all = [...block.statements, ...(block.tailExpr ? [block.tailExpr] : [])];
  const chosen = all.filter(({ start, end }) => start < selection.end && selection.start < end);
  // A closing jump stays, since a call could not take its place.
  if (/^(break|continue)\b\s*('\w+)?;?$/.test(chosen.at(-1)?.text ?? "")) chosen.pop();
  const [first, last] = [chosen[0], chosen.at(-1)];
  const found = ctx.exprOf(block);
  if (!found || !last) return undefined;
  const tree = new BodyTree(ctx.sema, found.code);
  const comment = block.tokenAt(selection.start);
  const start =
    comment?.kind === "comment" && comment.parent === block ? Math.min(comment.start, first.start) : first.start;
  const range = { start, end: last.end };
  const parts = tree.children(found.expr).filter((part) => {
    const span = tree.near(part);
    return span !== undefined && encloses(range, span);
  });
  const final = parts.at(-1);
  const tail = typeof final === "number" ? { expr: final, range: last } : undefined;
  // It is the block's value only while `cfg` turns off what follows it.
  if (tail && last !== all.at(-1)) return undefined;
  return completed({ tree, parts, range, node: first, place: undefined, tail, endsBlock: last === all.at(-1) });
}

export function extractedCode(ctx: AssistContext): Extracted | undefined {
  if (!ctx.hasSelection) return undefined;
  const covering = ctx.root.node.covering(ctx.range);
  if (covering.kind === "BlockExpr" && (covering !== ctx.selectedExpr || !selectedValue(ctx))) {
    return statementsIn(ctx, covering, ctx.range);
  }
  const isStatement = covering.kind === "LetStmt" || covering.kind === "ExprStmt";
  const holder = ctx.selectedExpr?.parent;
  const statement = isStatement ? covering : holder?.kind === "ExprStmt" ? holder : undefined;
  if (statement?.parent?.kind === "BlockExpr") return statementsIn(ctx, statement.parent, ctx.range);
  const value = selectedValue(ctx);
  if (!value || isNoValue(value)) return undefined;
  const { tree, expr, range, node, written } = value;
  const { kind, throughPointer, partial } = tree.use(expr);
  const isCopied = (kind === "copy" || kind === "move") && !partial;
  if (tree.isPlace(expr) && !isCopied && !(throughPointer && tree.isCopy(value.type))) return undefined;
  if (borrowsTemporary(tree, expr) || (isTemporary(tree, expr) && isPromoted(tree, expr))) return undefined;
  return completed({ tree, parts: [expr], range, node: written, place: node, tail: { expr, range }, endsBlock: true });
}

/** The result of a call would not live for ever, as the constant did. */
function isPromoted(tree: BodyTree, expr: ExprId): boolean {
  return tree.expr(tree.parent(expr))?.kind === "borrow" && isPromotable(tree, expr);
}
