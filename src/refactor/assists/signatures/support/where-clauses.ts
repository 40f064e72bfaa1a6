/** Adds to an item's where clause, in the layout that the item has. */
import { hasLineBreak, indentationAt } from "../../../../base/lines";
import type * as ast from "../../../../syntax";
import { type EditBuilder, type Piece, indentUnitOf, joined } from "../../../edit";

/** What the where clause goes before. A free type alias has none, as its bounds are not enforced. */
export function followerOfClause(owner: ast.SyntaxNode): ast.SyntaxToken | undefined {
  switch (owner.kind) {
    case "Fn":
      return owner.body ? owner.body.firstToken : owner.token(";");
    case "Impl":
    case "Trait":
      return owner.assocItemList?.firstToken;
    case "Enum":
      return owner.variantList?.firstToken;
    case "Struct":
    case "Union":
      return owner.token(";") ?? owner.fieldList?.firstToken;
    case "TypeAlias":
      return owner.parent?.kind === "AssocItemList" ? owner.token(";") : undefined;
    default:
      return undefined;
  }
}

export function addWherePredicates(builder: EditBuilder, owner: ast.SyntaxNode, predicates: readonly Piece[]): void {
  const { source } = owner;
  const follower = followerOfClause(owner);
  const lead = follower?.previousNonTrivia;
  if (!follower || !lead) return builder.refuse("There is no place for a where clause.");
  const header = owner.children.find(({ kind }) => kind === "GenericParamList" || kind === "Name") ?? lead;
  const clause = "whereClause" in owner ? owner.whereClause : undefined;
  const last = clause?.predicates.at(-1);
  if (clause) {
    const gap = last && hasLineBreak(source, clause.start, last.start) ? `\n${indentationAt(source, last.start)}` : " ";
    return builder.insert((last ?? clause).end, [last ? "," : "", gap, joined(predicates, `,${gap}`)]);
  }
  const hasComment = source.slice(lead.end, follower.start).trim() !== "";
  if (hasComment || !hasLineBreak(source, header.start, owner.end)) {
    return builder.insert(lead.end, [" where ", joined(predicates, ", ")]);
  }
  const line = `\n${indentationAt(source, header.start)}`;
  const lines = predicates.map((predicate) => [line, indentUnitOf(source), predicate]);
  builder.replace({ start: lead.end, end: follower.start }, [
    line,
    "where",
    joined(lines, ","),
    follower.text === ";" ? "" : `,${line}`,
  ]);
}
