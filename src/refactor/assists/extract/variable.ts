import { isKind, isOneOf } from "../../../base/tags";
import { encloses } from "../../../base/text";
import { changesPlace } from "../../../flow";
import type { ExprId } from "../../../names";
import * as ast from "../../../syntax";
import { NEVER, UNIT, tyData } from "../../../types";
import { canHoldLoan } from "../../../types/regions";
import { type Fragment, type Substitution, block, fitted, fittedInto, lifted, rust, tabStop } from "../../edit";
import type { AssistContext } from "../context";
import { defineAssist } from "../define";
import * as motion from "../common/motion";
import { Behaviour } from "../common/motion";
import { freshLocalName, suggestName } from "./names";
import { EXTRACT_GROUP, type SelectedValue, isNoValue, selectedValue, valueAt } from "./selection";

/** How the variable holds the value. */
interface Holding {
  readonly prefix: "" | "&" | "&mut " | "&mut *";
  readonly isMutable: boolean;
}

function holdingOf({ tree, expr, type }: SelectedValue): Holding | undefined {
  const use = tree.use(expr);
  const data = tyData(type);
  if (!tree.isPlace(expr)) return { prefix: "", isMutable: changesPlace(use) && !use.throughPointer };
  if (use.kind === "move") return use.partial ? undefined : { prefix: "", isMutable: false };
  if (data.kind === "ref" && use.throughPointer && (!data.mutable || changesPlace(use))) {
    return { prefix: data.mutable ? "&mut *" : "", isMutable: false };
  }
  if (changesPlace(use)) return { prefix: "&mut ", isMutable: false };
  return {
    prefix: (use.kind === "copy" && !use.partial) || (use.kind === "none" && tree.isCopy(type)) ? "" : "&",
    isMutable: false,
  };
}

interface Anchor {
  readonly node: ast.SyntaxNode;
  /** The `let` and the node go in a new block. */
  readonly wraps: boolean;
}

/** The statement that the `let` can go before, or else the largest expression that it can precede. */
function anchorFor(ctx: AssistContext, value: SelectedValue): Anchor | undefined {
  const { tree, expr, type } = value;
  const own = new Behaviour(tree, [expr]);
  const isTemporary = motion.isTemporary(tree, expr);
  const mustDropOnTime = isTemporary && motion.hasNoticeableDrop(tree.db, type);
  const wrappable: ast.Expr[] = [];
  for (let node: ast.SyntaxNode | undefined = value.written; node; node = node.parent) {
    const parent: ast.SyntaxNode | undefined = node.parent;
    if (!ast.isExpr(node)) {
      if (ast.isItem(node) || node.kind === "LetElse" || node.kind === "MatchGuard") break;
      continue;
    }
    const id: ExprId | undefined = ctx.exprOf(node)?.expr;
    const isStatement: boolean =
      parent?.kind === "ExprStmt" || parent?.kind === "LetStmt" || parent?.kind === "BlockExpr";
    const outer = isStatement && node.kind === "MacroExpr" ? motion.outermostIn(tree, expr, node) : id;
    if (outer === undefined || !motion.canHoist(tree, expr, own, outer)) break;
    const statement = parent?.kind === "BlockExpr" ? node : parent;
    if (isStatement && statement?.attrs.length === 0) {
      if (!mustDropOnTime) return { node: statement, wraps: false };
      if (parent?.kind === "ExprStmt") return { node: parent, wraps: true };
    }
    const borrowsVariable = isTemporary && outer !== expr && canHoldLoan(tree.db, tree.types.exprTypes[outer]);
    const canWrap = !tree.isPlace(outer) || isKind(tree.use(outer), "copy", "move");
    const isValue = !isNoValue({ ...value, expr: outer }) && !(outer === expr && changesPlace(tree.use(expr)));
    if (canWrap && isValue && !borrowsVariable && !motion.borrowsTemporary(tree, outer)) wrappable.push(node);
    const isCondition = parent?.kind === "IfExpr" && parent.condition === node && node.kind !== "LetExpr";
    if (isStatement || parent?.kind === "MatchArm" || (mustDropOnTime && isCondition)) break;
    if (parent?.kind === "IfExpr" && parent.elseBranch === node) break;
  }
  const node = wrappable.at(-1);
  return node && { node, wraps: true };
}

/** A `&mut` that is taken early shuts out the reads that the rest of the call could make. */
function isStillRead({ tree, expr, range }: SelectedValue, text: string): boolean {
  let call: motion.Part = expr;
  while (typeof call === "number" && tree.isPlace(call)) call = tree.parent(call) ?? tree.body.root;
  const root = tree.rootOf(expr);
  if (root === undefined) return false;
  const place = text.slice(range.start, range.end);
  return tree.exprsWithin([call]).some((id) => {
    const [span, parent] = [tree.written(id), tree.parent(id)];
    if (!span || encloses(span, range) || encloses(range, span)) return false;
    const isWholePlace = tree.rootOf(id) === root && (typeof parent !== "number" || tree.rootOf(parent) === undefined);
    const other = text.slice(span.start, span.end);
    return isWholePlace && (place.startsWith(other) || other.startsWith(place));
  });
}

/** `: Type` where the context drove a coercion or a literal's type; undefined if that cannot be written. */
function annotationOf({ tree, expr, type }: SelectedValue): string | undefined {
  const parent = tree.expr(tree.parent(expr))?.kind;
  const isNeeded = motion.coercesInside(tree, expr) || (parent === "cast" && !motion.isTypedByItsVariables(tree, expr));
  const written = isNeeded ? motion.writeType(tree.db, type, tree.scopeOf(expr).module) : "";
  return written && `: ${written}`;
}

function initializerOf(
  ctx: AssistContext,
  value: SelectedValue,
  { prefix }: Holding,
  edits: readonly Substitution[],
): Fragment | undefined {
  const { tree, expr, range, node } = value;
  const closures = tree
    .exprsWithin([expr], (part) => tree.expr(part)?.kind === "borrow")
    .filter((id) => tree.expr(id)?.kind === "closure");
  const annotations = [...edits];
  for (const id of closures) {
    const found = motion.closureAnnotations(tree, id);
    if (!found) return undefined;
    annotations.push(...found);
  }
  const inside = node.kind === "ParenExpr" && node.expr && node === value.written ? node.expr : range;
  const code = lifted({ source: ctx.text, start: inside.start, end: inside.end }, annotations);
  if (prefix === "") return code;
  return rust`${prefix}${fittedInto(code, "&X")}`;
}

/** The temporary that the value points into, if that can get a variable of its own first. */
function lenderOf({ tree, expr }: SelectedValue): motion.ExprSpot | undefined {
  const [lender, ...others] = motion.borrowedTemporaries(tree, expr);
  const approach = others.length === 0 ? tree.approach(expr, lender) : undefined;
  if (
    !approach ||
    approach.conditional ||
    new Behaviour(tree, [lender]).conflictsWith(new Behaviour(tree, approach.before))
  )
    return undefined;
  return motion.hasNoticeableDrop(tree.db, tree.types.exprTypes[lender]) ? undefined : motion.spotOf(tree, lender);
}

/** `&[1, 2]` lives for ever, but a variable that holds `[1, 2]` does not. */
function withItsBorrow(ctx: AssistContext, value: SelectedValue): SelectedValue | undefined {
  const { parent } = value.written;
  const isPromoted = parent?.kind === "RefExpr" && !parent.isMut && motion.isPromotable(value.tree, value.expr);
  return isPromoted && value.node === value.written ? valueAt(ctx, parent) : value;
}

export const extractVariable = defineAssist({
  id: "extract_variable",
  kind: "refactor.extract",
  doc: "Gives an expression a name. A place is borrowed rather than copied, and the `let` stays behind whatever must run first.",
  example: {
    before: `
      fn area(side: u32) -> u32 {
          $0(side + 2)$0 * 4
      }`,
    after: `
      fn area(side: u32) -> u32 {
          let $0var_name = side + 2;
          var_name * 4
      }`,
  },
  offer(ctx) {
    const selected = selectedValue(ctx);
    const value = selected && withItsBorrow(ctx, selected);
    if (!value || value.type === NEVER || isNoValue(value)) return undefined;
    const { tree, expr, range } = value;
    const { kind } = tree.body.exprs[expr];
    if (!ctx.hasSelection && (kind === "local" || kind === "path" || value.type === UNIT)) return undefined;
    const holding = holdingOf(value);
    const borrows = motion.borrowsTemporary(tree, expr);
    const lender = borrows ? lenderOf(value) : undefined;
    if (!holding || (borrows && !lender)) return undefined;
    const owner = freshLocalName(tree, "binding");
    if (isOneOf(holding.prefix, "&mut ", "&mut *") && isStillRead(value, ctx.text)) return undefined;
    const annotation = holding.prefix === "" ? annotationOf(value) : "";
    const initializer = initializerOf(ctx, value, holding, lender ? [motion.replacing(lender, owner)] : []);
    const anchor = initializer && annotation !== undefined ? anchorFor(ctx, value) : undefined;
    if (!anchor || (lender && anchor.wraps)) return undefined;
    return {
      label: "Extract into variable",
      group: EXTRACT_GROUP,
      target: range,
      edit(builder) {
        const name = suggestName(value);
        const pattern = rust`${holding.isMutable ? "mut " : ""}${tabStop()}${name}`;
        const declaration = rust`let ${pattern}${annotation} = ${initializer};`;
        const { node, wraps } = anchor;
        if (lender) {
          const mutability = changesPlace(tree.use(lender.expr)) ? "mut " : "";
          builder.insertBefore(
            node,
            rust`let ${mutability}${owner} = ${lifted({ ...lender.range, source: ctx.text })};`,
          );
        }
        const isDiscarded = node.kind === "ExprStmt" && node.expr === value.node;
        if (isDiscarded && !motion.hasNoticeableDrop(ctx.db, value.type))
          return builder.replaceIndented(node, declaration);
        const isPointer = holding.prefix === "&" || holding.prefix === "&mut ";
        const use = isPointer
          ? motion.replacingByPointee(tree, value, name, holding.prefix !== "&")
          : motion.replacing(value, name);
        const rest = node === value.node ? name : lifted(node, wraps ? [use] : []);
        if (wraps) {
          const wrapped = block([declaration, rest], ctx.indentUnit);
          return builder.replaceIndented(node, ast.isExpr(node) ? fitted(wrapped, node) : wrapped);
        }
        builder.insertBefore(node, declaration);
        builder.replace(use.range, use.with);
      },
    };
  },
});
