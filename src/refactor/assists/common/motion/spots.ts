/** The places where a variable is named, and how another expression can take its place, also in a macro's arguments. */
import { type FileRange, type TextRange, encloses } from "../../../../base/text";
import { type ExprId, itemData, sourceOf } from "../../../../names";
import { beside, expansionsOf, writtenSpan } from "../../../../semantics";
import * as ast from "../../../../syntax";
import { type Piece, type Substitution, fitted, fragment, insertion, isBlockLike, rust } from "../../../edit";
import { wordsIn } from "../fresh-name";
import type { BodyTree } from "./body-tree";

export interface ExprSpot {
  readonly expr: ExprId;
  readonly range: FileRange;
  /** Its syntax where it is an expression, which may be in an expansion. */
  readonly node: ast.Expr;
  /** The format string that captures it. */
  readonly template: ast.SyntaxToken | undefined;
}

/** Undefined if a macro wrote the expression. */
export function spotOf(tree: BodyTree, expr: ExprId): ExprSpot | undefined {
  const range = tree.written(expr);
  const node = tree.code.exprSyntax(expr)?.node;
  const token = range && tree.sema.file(range.file)?.node.tokenAt(range.start);
  if (!range || !node || !token) return undefined;
  return { expr, range, node, template: ast.isStringToken(token) && token.start < range.start ? token : undefined };
}

/** Undefined unless the user wrote them all. */
export function spotsOf(tree: BodyTree, uses: readonly { readonly expr: ExprId }[]): ExprSpot[] | undefined {
  const spots = uses.map(({ expr }) => spotOf(tree, expr));
  return spots.every((spot) => spot !== undefined) ? spots : undefined;
}

const NAME = /^(?!self$)[\p{ID_Start}_]\p{ID_Continue}*$/u;

/** `S { x }` becomes `S { x: content }`, and `"{x}"` becomes `"{x}", x = content`. */
export function replacing(
  { range, node, template }: Pick<ExprSpot, "node" | "template"> & { range: TextRange },
  content: Piece,
): Substitution {
  const { text } = fragment(content);
  if (template && !NAME.test(text)) {
    const last = template.parent.lastToken?.previousNonTrivia ?? template;
    const name = template.parent.source.slice(range.start, range.end);
    return insertion(last.end, rust`${last.text === "," ? "" : ","} ${name} = ${content}`);
  }
  if (template) return { range, with: content };
  const isOpenArm =
    node.parent?.kind === "MatchArm" && isBlockLike(node) && node.lastToken?.nextNonTrivia?.text !== ",";
  if (isOpenArm && !text.endsWith("}")) return { range, with: rust`${fitted(content, node)},` };
  const field = node.parent?.kind === "RecordExprField" && !node.parent.nameRef ? node.text : undefined;
  return { range, with: field === undefined || field === text ? fitted(content, node) : rust`${field}: ${content}` };
}

/** False where a macro may have taken the name as an `ident`, and `content` is more than that. */
export function accepts({ sema, db }: BodyTree, { range, node }: ExprSpot, content: Piece): boolean {
  const root = sema.file(range.file);
  const call = root?.node.covering(range).closest("MacroCall");
  if (!root || !call || node.closest("GroupExpr") || /^\w+$/.test(fragment(content).text)) return true;
  return expansionsOf(sema, beside(root, call)).every((id) => {
    const source = sourceOf(db, id);
    const macro = source.kind === "expansion" ? itemData(db, source.macro) : undefined;
    return macro?.kind !== "macro" || !/:\s*ident\b/.test(macro.definition);
  });
}

/** Whether a reference would do as well as the place that it points to. */
function looksThroughReference(tree: BodyTree, id: ExprId): boolean {
  const parent = tree.expr(tree.parent(id));
  if (parent?.kind === "methodCall") {
    const steps = tree.types.adjustments.get(id) ?? [];
    return parent.receiver === id && steps.at(-1)?.kind === "borrow";
  }
  if (parent?.kind === "call") return parent.callee === id;
  return parent?.kind === "field" || parent?.kind === "formatArgs" || (parent?.kind === "index" && parent.base === id);
}

/** Puts what `reference` points to where a place stood, with no more `*` and `&` than it takes. */
export function replacingByPointee(tree: BodyTree, spot: ExprSpot, reference: Piece, mutable: boolean): Substitution {
  if (spot.template || looksThroughReference(tree, spot.expr)) return replacing(spot, reference);
  const id = tree.parent(spot.expr);
  const parent = tree.expr(id);
  if (parent?.kind === "borrow" && !parent.raw && parent.mutable === mutable) {
    const whole = spotOf(tree, id as ExprId);
    // A `&mut` that is not reborrowed would be moved.
    if (whole && (!mutable || tree.types.adjustments.has(whole.expr))) return replacing(whole, reference);
  }
  return replacing(spot, rust`*${reference}`);
}

/** Puts `&place` where a reference stood, with no more `*` and `&` than it takes. */
export function replacingByBorrow(tree: BodyTree, spot: ExprSpot, place: Piece, borrow: Piece): Substitution {
  const id = tree.parent(spot.expr);
  const parent = tree.expr(id);
  const isReceiver = parent?.kind === "methodCall" && parent.receiver === spot.expr;
  const isDereferenced = tree.types.adjustments.get(spot.expr)?.[0]?.kind === "deref";
  if (parent?.kind === "formatArgs" || (looksThroughReference(tree, spot.expr) && (!isReceiver || isDereferenced))) {
    return replacing(spot, place);
  }
  const whole = parent?.kind === "unary" && parent.operator === "*" ? spotOf(tree, id as ExprId) : undefined;
  return whole ? replacing(whole, place) : replacing(spot, borrow);
}

/** One for each stretch of text. Where a macro made several copies that disagree, the most explicit stays. */
export function distinct(substitutions: readonly Substitution[]): Substitution[] {
  const textOf = (substitution: Substitution): string => fragment(substitution.with).text;
  const longestFirst = substitutions.toSorted((a, b) => textOf(b).length - textOf(a).length);
  const same = (a: Substitution, b: Substitution): boolean =>
    a.range.start === b.range.start &&
    a.range.end === b.range.end &&
    (a.range.start < a.range.end || textOf(a) === textOf(b));
  return substitutions.filter((each) => longestFirst.find((other) => same(each, other)) === each);
}

/** Whether `cfg` hides code in `range`, in which anything may be used. */
export function hidesCode(tree: BodyTree, range: TextRange, word?: string): boolean {
  const { code, sema } = tree;
  return code.map.inactive.some((origin) => {
    const span = writtenSpan(tree.db, origin);
    const text = span && sema.file(span.file)?.node.source.slice(span.start, span.end);
    return span && encloses(range, span) && (word === undefined || wordsIn(text ?? "").has(word));
  });
}
