import { implItemHeader, implItemTrailer } from "../../../../ide/describe/impl-item";
import { type DefId, itemData } from "../../../../names";
import { type Piece, block, rust, tabStop } from "../../../edit";
import type { AssistContext } from "../../context";

/** A trait's item for `impl`, with `given` or else a stand-in as its body or value. The first one gets the cursor. */
export function memberText(ctx: AssistContext, impl: DefId, item: DefId, isFirst: boolean, given?: string): Piece {
  const data = itemData(ctx.db, item);
  const header = implItemHeader(ctx.db, impl, item);
  const text = data.kind === "typeAlias" ? "()" : "todo!()";
  const hole = isFirst && !given ? tabStop(text) : text;
  const cursor = isFirst && given ? tabStop() : undefined;
  if (data.kind === "fn") {
    return rust`${cursor}${header}${header.includes("\n") ? "\n" : " "}${given ?? block([hole], ctx.indentUnit)}`;
  }
  return rust`${cursor}${header} = ${given ?? hole}${implItemTrailer(ctx.db, impl, item)};`;
}
