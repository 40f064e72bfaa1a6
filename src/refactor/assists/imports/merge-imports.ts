import { encloses } from "../../../base/text";
import * as ast from "../../../syntax";
import type { EditBuilder } from "../../edit";
import { importConfig } from "../../../ide/imports";
import type { AssistContext } from "../context";
import { defineAssist } from "../define";
import { type Tree, headOf, isRebuildable, leavesOf, pruned, treeTextAt, treesOf } from "./use-trees";

function merged(ctx: AssistContext, trees: readonly ast.UseTree[]): Tree | undefined {
  const owners = trees.map(({ parent }) => parent);
  const heads = new Set(owners.map((owner) => (owner?.kind === "Use" ? headOf(owner) : "")));
  if (trees.length < 2 || heads.size > 1 || !trees.every(isRebuildable)) return undefined;
  const isNested = owners[0]?.kind === "UseTreeList";
  const result = treesOf(trees.flatMap((tree) => leavesOf(ctx, tree, isNested ? owners[0] : undefined)));
  if (result.length === 1) return result[0];
  const takesAll = !isNested && importConfig(ctx.options.settings).granularity === "one";
  return takesAll ? { head: "", list: result } : undefined;
}

function treesBeside(tree: ast.UseTree): (ast.UseTree | undefined)[] {
  const owner = tree.parent?.kind === "Use" ? tree.parent : tree;
  return [owner.nextSibling, owner.previousSibling].map((node) =>
    node?.kind === "Use" ? node.useTree : node?.kind === "UseTree" ? node : undefined,
  );
}

/** The groups of trees that could be meant, the likeliest first. */
function candidates(ctx: AssistContext): ast.UseTree[][] {
  const selected = (ctx.hasSelection ? ctx.root.node.covering(ctx.range).children : []).flatMap((node) => {
    const tree = node.kind === "Use" ? node.useTree : node.kind === "UseTree" ? node : undefined;
    return tree && encloses(ctx.range, tree) ? tree : [];
  });
  if (selected.length > 1) return [selected];
  const start = ctx.nodeAtCursor("UseTree") ?? ctx.nodeAtCursor("Use")?.useTree;
  return (start?.ancestors() ?? []).flatMap((tree) =>
    tree.kind === "UseTree" ? treesBeside(tree).flatMap((other) => (other ? [[tree, other]] : [])) : [],
  );
}

function mergeInto(ctx: AssistContext, builder: EditBuilder, trees: readonly ast.UseTree[], result: Tree): void {
  const [first, ...others] = trees.toSorted((a, b) => a.start - b.start);
  const outer = first.parent?.parent;
  if (outer?.kind !== "UseTree") {
    builder.replaceIndented(first, treeTextAt(ctx, result, first));
    for (const other of others) builder.deleteWithSpace(other.parent ?? other);
  } else if (isRebuildable(outer) && outer.useTreeList?.useTrees.length === trees.length) {
    const [whole] = treesOf(leavesOf(ctx, outer, outer.parent));
    builder.replaceIndented(outer, treeTextAt(ctx, outer.path ? whole : { head: "", list: [result] }, outer));
  } else {
    const remainder = pruned(ctx, outer, new Set(others)) ?? "";
    builder.replaceIndented(first, treeTextAt(ctx, result, first));
    builder.replace({ start: first.end, end: outer.end }, remainder.slice(first.end - outer.start));
  }
}

export const mergeImports = defineAssist({
  id: "merge_imports",
  kind: "refactor.rewrite",
  doc: "Merges an import with a neighbour that starts the same way, or all the selected ones.",
  example: {
    before: `mod pantry { pub struct Flour; pub struct Salt; pub struct Yeast; }
use pantry::{Flour, Yeast};
use pantry::Sa$0lt;`,
    after: "mod pantry { pub struct Flour; pub struct Salt; pub struct Yeast; }\nuse pantry::{Flour, Salt, Yeast};",
  },
  check: "compiles",
  offer(ctx) {
    for (const trees of candidates(ctx)) {
      const last = trees.reduce((a, b) => (a.start > b.start ? a : b)).parent;
      // Documentation would be left behind, to describe whatever follows.
      if (last?.kind === "Use" && ast.outerDocComments(last).length > 0) continue;
      const result = merged(ctx, trees);
      if (result) {
        return { label: "Merge imports", target: trees[0], edit: (builder) => mergeInto(ctx, builder, trees, result) };
      }
    }
    return undefined;
  },
});
