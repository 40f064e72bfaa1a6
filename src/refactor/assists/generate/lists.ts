/** Adds to a list in braces, in the layout that it has. */
import { hasLineBreak, indentationAt } from "../../../base/lines";
import type { TextRange } from "../../../base/text";
import { skipTrivia } from "../../../syntax";
import { type EditBuilder, type Piece, indentUnitOf, joined, rust } from "../../edit";

/**
 * `fields` stay on one line if they are on one; `rows` get a line and a comma each; `items` stand a
 * blank line apart.
 */
export type Layout = "fields" | "rows" | "items";

/** `list` includes the braces, and `last` is its last element. The entries are unindented. */
export function appendEntries(
  builder: EditBuilder,
  text: string,
  list: TextRange,
  last: TextRange | undefined,
  entries: readonly Piece[],
  layout: Layout,
): void {
  const close = list.end - 1;
  const contentEnd = list.start + text.slice(list.start, close).trimEnd().length;
  const lacksComma =
    layout !== "items" && last && text[last.end - 1] !== "," && text[skipTrivia(text, last.end)] !== ",";
  const space = { start: contentEnd, end: close };
  if (layout !== "items" && (layout === "fields" || last) && !hasLineBreak(text, list.start, close)) {
    builder.replace(space, rust`${lacksComma ? "," : ""} ${joined(entries, ", ")} `);
    return;
  }
  // A match arm that ends in a block needs none.
  if (lacksComma && (layout === "fields" || !/=>\s*\{[^]*\}$/.test(text.slice(last.start, last.end)))) {
    builder.insert(last.end, ",");
  }
  const outer = indentationAt(text, hasLineBreak(text, contentEnd, close) ? close : list.start);
  const lines = layout === "items" ? [last && "\n", joined(entries, "\n\n")] : [joined(entries, ",\n"), ","];
  builder.replace(space, [rust`\n${lines}`.indented(outer + indentUnitOf(text)), `\n${outer}`]);
}
