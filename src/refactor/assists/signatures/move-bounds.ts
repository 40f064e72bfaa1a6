import type { Piece } from "../../edit";
import { defineAssist } from "../define";
import { addWherePredicates, followerOfClause } from "./support/where-clauses";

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
    if (!list || !owner || !followerOfClause(owner)) return undefined;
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
        addWherePredicates(builder, owner, predicates);
      },
    };
  },
});
