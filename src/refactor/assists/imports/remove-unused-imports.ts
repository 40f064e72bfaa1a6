import { addTo } from "../../../base/collections";
import { lineStartAt, startsLine } from "../../../base/lines";
import type { TextRange } from "../../../base/text";
import * as ast from "../../../syntax";
import { unusedImports } from "../../../checks/unused-imports";
import type { EditBuilder } from "../../edit";
import type { AssistContext } from "../context";
import { defineAssist } from "../define";
import { pruned } from "./use-trees";

export function unusedLeaves(ctx: AssistContext): Set<ast.UseTree> {
  return new Set(unusedImports(ctx.sema, ctx.root.source).map(({ leaf }) => leaf));
}

/** Removes whole items, and the blank line that would be left over where a group of them goes. */
export function deleteUses(ctx: AssistContext, builder: EditBuilder, uses: readonly ast.Use[]): void {
  const { text } = ctx;
  const lines: TextRange[] = [];
  for (const use of uses) {
    const start = Math.min(use.start, ast.outerDocComments(use)[0]?.start ?? Infinity);
    const end = ast.lineEnd(text, use.end);
    if (!startsLine(text, start) || !/^\s*(\/\/.*)?$/.test(text.slice(use.end, end))) {
      builder.deleteWithSpace({ start, end: use.end });
      continue;
    }
    const previous = lines.at(-1)?.end === lineStartAt(text, start) ? lines.pop() : undefined;
    const first = previous?.start ?? lineStartAt(text, start);
    const followsGap = first === 0 || /[{\n]\n$/.test(text.slice(Math.max(first - 2, 0), first));
    lines.push({ start: first, end: Math.min(end + (followsGap && text[end + 1] === "\n" ? 2 : 1), text.length) });
  }
  for (const range of lines) builder.delete(range);
}

export const removeUnusedImports = defineAssist({
  id: "remove_unused_imports",
  kind: "quickfix",
  doc: "Removes what nothing uses from the `use` under the cursor, or from all the selected ones.",
  example: {
    before: "use std::fmt::{$0Debug, Display};\n\nfn show(value: impl Display) {}",
    after: "use std::fmt::Display;\n\nfn show(value: impl Display) {}",
  },
  check: "compiles",
  offer(ctx) {
    const { start, end } = ctx.range;
    if (!ctx.nodeAtCursor("Use") && !/\buse\b/.test(ctx.text.slice(start, end))) return undefined;
    const byUse = new Map<ast.Use, ast.UseTree[]>();
    for (const leaf of unusedLeaves(ctx)) {
      const use = leaf.closest("Use");
      if (use && use.start <= end && start <= use.end) addTo(byUse, use, leaf);
    }
    if (byUse.size === 0) return undefined;
    return {
      label: "Remove all unused imports",
      target: ctx.range,
      edit(builder) {
        const emptied = [...byUse].flatMap(([use, leaves]) => {
          const text = use.useTree && pruned(ctx, use.useTree, new Set(leaves));
          if (use.useTree && text !== undefined) builder.replace(use.useTree, text);
          return text === undefined ? use : [];
        });
        deleteUses(
          ctx,
          builder,
          emptied.toSorted((a, b) => a.start - b.start),
        );
      },
    };
  },
});
