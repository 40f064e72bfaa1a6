/** Edits a list of generic parameters. */
import type { EditBuilder, Piece } from "../../../edit";
import type { GenericOwner } from "../../common/motion";

/** A lifetime goes after the other lifetimes, anything else last. */
export function addGenericParam(builder: EditBuilder, owner: GenericOwner, param: Piece, isLifetime: boolean): void {
  const list = owner.genericParamList;
  if (!list) {
    const anchor = owner.kind === "Impl" ? owner.token("impl") : owner.name;
    return builder.insert(anchor?.end ?? owner.start, ["<", param, ">"]);
  }
  const previous = list.params.findLast(({ kind }) => !isLifetime || kind === "LifetimeParam");
  if (previous) builder.insert(previous.end, [", ", param]);
  else builder.insert(list.start + 1, [param, list.params.length > 0 ? ", " : ""]);
}
