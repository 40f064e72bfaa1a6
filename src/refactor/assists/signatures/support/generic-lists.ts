/** Edits a list of generic parameters. */
import type * as ast from "../../../../syntax";
import type { EditBuilder, Piece } from "../../../edit";

/** A lifetime goes after the other lifetimes, anything else last. */
export function addGenericParam(
  builder: EditBuilder,
  owner: ast.Fn | ast.Impl,
  param: Piece,
  isLifetime: boolean,
): void {
  const list = owner.genericParamList;
  if (!list) {
    const anchor = owner.kind === "Fn" ? owner.name : owner.token("impl");
    return builder.insert(anchor?.end ?? owner.start, ["<", param, ">"]);
  }
  const previous = list.params.findLast(({ kind }) => !isLifetime || kind === "LifetimeParam");
  if (previous) builder.insert(previous.end, [", ", param]);
  else builder.insert(list.start + 1, [param, list.params.length > 0 ? ", " : ""]);
}
