import { defineAssist } from "../define";
import { isRebuildable, leavesOf, flatText, treeTextAt, treesOf } from "./use-trees";

export const normalizeImport = defineAssist({
  id: "normalize_import",
  kind: "refactor.rewrite",
  doc: "Sorts an import, merges what it repeats and drops needless braces.",
  example: { before: "use$0 std::{io, {fmt::Formatter}};", after: "use std::{fmt::Formatter, io};" },
  check: "compiles",
  offer(ctx) {
    const old = ctx.nodeAtCursor("Use")?.useTree;
    const trees = isRebuildable(old) ? treesOf(leavesOf(ctx, old)) : [];
    if (!old || trees.length === 0) return undefined;
    const tree = trees.length === 1 ? trees[0] : { head: "", list: trees };
    const withoutLayout = (text: string): string => text.replace(/\s+|,(?=\s*\})/g, "");
    if (withoutLayout(flatText(tree)) === withoutLayout(old.text)) return undefined;
    return {
      label: "Normalize import",
      target: old,
      edit: (builder) => builder.replaceIndented(old, treeTextAt(ctx, tree, old)),
    };
  },
});
