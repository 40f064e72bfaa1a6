import { defineAssist } from "../define";
import { isRebuildable, leavesOf, flatText, treeTextAt, treesOf } from "./use-trees";

export const normalizeImport = defineAssist({
  id: "normalize_import",
  kind: "refactor.rewrite",
  doc: "Sorts an import, merges what it repeats and drops needless braces.",
  example: {
    before: "mod pantry { pub struct Flour; pub struct Salt; pub struct Yeast; }\nuse pantry::{Yeast, Salt$0, Flour};",
    after: "mod pantry { pub struct Flour; pub struct Salt; pub struct Yeast; }\nuse pantry::{Flour, Salt, Yeast};",
  },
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
