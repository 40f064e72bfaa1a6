import { hasLineBreak, indentationAt } from "../../../base/lines";
import type * as ast from "../../../syntax";
import { type Piece, joined } from "../../edit";
import { defineAssist } from "../define";

/** What the where clause goes before. A free type alias has none, as its bounds are not enforced. */
function followerOfClause(owner: ast.SyntaxNode): ast.SyntaxToken | undefined {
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

export const moveBoundsToWhereClause = defineAssist({
  id: "move_bounds_to_where_clause",
  kind: "refactor.rewrite",
  doc: "Moves the bounds beside generic parameters to the where clause.",
  example: {
    before: "struct Shelf<$0Book: Ord + Clone> {\n    books: Vec<Book>,\n}",
    after: `struct Shelf<Book>
where
    Book: Ord + Clone,
{
    books: Vec<Book>,
}`,
  },
  offer(ctx) {
    const list = ctx.nodeAtCursor("GenericParamList");
    const owner = list?.parent;
    const follower = owner && followerOfClause(owner);
    const lead = follower?.previousNonTrivia;
    if (!list || !owner || !follower || !lead) return undefined;
    const bounded = list.params.flatMap((param) => {
      if (param.kind === "ConstParam" || param.attrs.length > 0 || !param.typeBoundList?.bounds.length) return [];
      const name = param.kind === "TypeParam" ? param.name : param.lifetime;
      return name ? [{ name, bounds: param.typeBoundList }] : [];
    });
    if (bounded.length === 0) return undefined;
    return {
      label: "Move to where clause",
      target: list,
      edit(builder) {
        for (const { name, bounds } of bounded) builder.delete({ start: name.end, end: bounds.end });
        const predicates = bounded.map(({ name, bounds }): Piece => [name.text, ": ", bounds]);
        const clause = "whereClause" in owner ? owner.whereClause : undefined;
        const last = clause?.predicates.at(-1);
        if (clause) {
          const gap =
            last && hasLineBreak(ctx.text, clause.start, last.start) ? `\n${indentationAt(ctx.text, last.start)}` : " ";
          return builder.insert((last ?? clause).end, [last ? "," : "", gap, joined(predicates, `,${gap}`)]);
        }
        const hasComment = ctx.text.slice(lead.end, follower.start).trim() !== "";
        if (hasComment || !hasLineBreak(ctx.text, list.start, owner.end)) {
          return builder.insert(lead.end, [" where ", joined(predicates, ", ")]);
        }
        const line = `\n${indentationAt(ctx.text, list.start)}`;
        const lines = predicates.map((predicate) => [line, ctx.indentUnit, predicate]);
        builder.replace({ start: lead.end, end: follower.start }, [
          line,
          "where",
          joined(lines, ","),
          follower.text === ";" ? "" : `,${line}`,
        ]);
      },
    };
  },
});
