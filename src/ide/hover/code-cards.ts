/** Hovers on code that has no name: literals, closures, wildcards, brackets and selections. */
import type { TextRange } from "../../base/text";
import { itemData } from "../../names";
import { type Located, type Semantics, beside, descend, exprAt, inferredType, patAt, scopeAt } from "../../semantics";
import * as ast from "../../syntax";
import { type TyId, UNKNOWN, adjustedType, displayType, fieldTypes, matchedType, substitute } from "../../types";
import type { Card, HoverOptions } from "./card";
import { notesOn } from "./notes";

function typeCard(sema: Semantics, at: Located, type: TyId | undefined, coerced = type): Card | undefined {
  if (type === undefined || coerced === undefined || type === UNKNOWN) return undefined;
  const scope = scopeAt(sema, at);
  const [before, after] = [type, coerced].map((each) => displayType(sema.db, each, { scope, lifetimes: true }));
  return { code: before === after ? before : `Type:       ${before}\nCoerced to: ${after}`, types: [type, coerced] };
}

function nodeCard(sema: Semantics, located: Located, options: HoverOptions): Card | undefined {
  const { node } = located;
  if (node.kind === "InferType") return typeCard(sema, located, inferredType(sema, beside(located, node)));
  if (ast.isPat(node)) {
    const found = patAt(sema, beside(located, node));
    return found && typeCard(sema, located, matchedType(found.code.types, found.pat));
  }
  const found = exprAt(sema, located);
  if (!found) return undefined;
  const { types } = found.code;
  const card = typeCard(sema, located, types.exprTypes[found.expr], adjustedType(types, found.expr));
  return card && { ...card, notes: notesOn(sema, { kind: "expression", ...found }, options) };
}

/** The fields that `..` stands for in a record pattern. */
function omittedFields(sema: Semantics, record: Located<ast.RecordPat>): Card | undefined {
  const { db } = sema;
  const found = patAt(sema, record);
  const pat = found?.code.body.pats[found.pat];
  const owner = found?.code.types.patPaths.get(found.pat);
  const data = owner && itemData(db, owner.def);
  if (pat?.kind !== "record" || !owner || !data || !("fields" in data)) return undefined;
  const omitted = data.fields
    .map(({ name }, index) => ({ name, type: substitute(fieldTypes(db, owner.def)[index], owner.args) }))
    .filter(({ name }) => !pat.fields.some((field) => field.name === name));
  const code = omitted.map(({ name, type }) => `${name}: ${displayType(db, type, { lifetimes: true })}`).join(", ");
  return code === "" ? undefined : { code, types: omitted.map(({ type }) => type) };
}

/** The kinds whose own tokens stand for the whole of them. */
// prettier-ignore
const SELF_EVIDENT = new Set<ast.SyntaxKind>([
  "Literal", "WildcardPat", "InferType", "UnderscoreExpr", "FieldExpr", "ParenExpr", "TupleExpr", "ArrayExpr",
  "PrefixExpr", "BinExpr", "IndexExpr", "TryExpr", "RefExpr",
]);

export function tokenCard(sema: Semantics, token: Located<ast.SyntaxToken>, options: HoverOptions): Card | undefined {
  const { parent, text } = token.node;
  const outer = parent.parent;
  if (parent.kind === "RestPat" && outer?.parent?.kind === "RecordPat")
    return omittedFields(sema, beside(token, outer.parent));
  const standsForOuter =
    (parent.kind === "ParamList" && outer?.kind === "ClosureExpr") ||
    (parent.kind === "NameRef" && outer?.kind === "FieldExpr") ||
    (parent.kind === "Literal" && outer?.kind === "LiteralPat") ||
    parent.kind === "ArgList";
  const node = standsForOuter ? outer : SELF_EVIDENT.has(parent.kind) ? parent : undefined;
  return node && text !== "," ? nodeCard(sema, beside(token, node), options) : undefined;
}

/** The type of the smallest expression or pattern around a selection. */
export function selectionCard(
  sema: Semantics,
  root: Located<ast.Root>,
  range: TextRange,
  options: HoverOptions,
): { card: Card; range: TextRange } | undefined {
  let first = root.node.tokenAt(range.start, "right");
  let last = root.node.tokenAt(range.end, "left");
  if (first?.isTrivia) first = first.nextNonTrivia;
  if (last?.isTrivia) last = last.previousNonTrivia;
  if (!first || !last || first.start > last.start) return undefined;
  const ends = descend(sema, beside(root, last));
  const spans = descend(sema, beside(root, first)).flatMap((from) => {
    const to = ends.find(({ source, range }) => source === from.source && range.end >= from.range.end);
    return to ? [{ source: from.source, start: from.range.start, end: to.range.end }] : [];
  });
  const selected = { start: first.start, end: last.end };
  for (const span of [...spans, { source: root.source, ...selected }]) {
    const node = sema
      .root(span.source)
      .covering(span)
      .ancestors()
      .find((at) => ast.isExpr(at) || ast.isPat(at));
    const card = node && nodeCard(sema, { source: span.source, node }, options);
    if (card) return { card, range: span.source === root.source ? { start: node.start, end: node.end } : selected };
  }
  return undefined;
}
