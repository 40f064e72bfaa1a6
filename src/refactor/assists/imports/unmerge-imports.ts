import { defineAssist } from "../define";
import { headOf, isRebuildable, leavesOf, pruned, treeTextAt, treesOf } from "./use-trees";

export const unmergeImports = defineAssist({
  id: "unmerge_imports",
  kind: "refactor.rewrite",
  doc: "Takes an import out of its braces and gives it a `use` of its own.",
  example: {
    before: `mod pantry { pub struct Flour; pub struct Salt; pub struct Yeast; }
pub use pantry::{Flour, Sa$0lt, Yeast};`,
    after: `mod pantry { pub struct Flour; pub struct Salt; pub struct Yeast; }
pub use pantry::{Flour, Yeast};
pub use pantry::Salt;`,
  },
  check: "compiles",
  offer(ctx) {
    const tree = ctx.nodeAtCursor("UseTree");
    const use = tree?.closest("Use");
    const whole = use?.useTree;
    if (!use || !whole || tree?.parent?.kind !== "UseTreeList" || !isRebuildable(tree)) return undefined;
    if (tree.parent.useTrees.length < 2 || (whole.isAbsolute && !whole.path)) return undefined;
    return {
      label: "Unmerge imports",
      target: tree,
      edit(builder) {
        builder.replace(whole, pruned(ctx, whole, new Set([tree])));
        const lines = treesOf(leavesOf(ctx, tree)).map((each) => `${headOf(use)}${treeTextAt(ctx, each, whole)};`);
        builder.insertAfter(use, lines.join("\n"));
      },
    };
  },
});
