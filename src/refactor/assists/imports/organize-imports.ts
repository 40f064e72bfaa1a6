import { addTo } from "../../../base/collections";
import { indentationAt } from "../../../base/lines";
import type { TextRange } from "../../../base/text";
import { useLeaves } from "../../../names";
import * as ast from "../../../syntax";
import { copied, fragment } from "../../edit";
import { type ImportConfig, compareImports, granularityOf, groupOf, importConfig } from "../../../ide/imports";
import type { AssistContext } from "../context";
import { defineAssist } from "../define";
import { deleteUses, unusedLeaves } from "./remove-unused-imports";
import { type Leaf, headOf, isRebuildable, leafOf, flatText, pruned, treeText, treesOf } from "./use-trees";

/** A `use` with the comments that move along with it. */
interface Entry extends TextRange {
  readonly use: ast.Use;
}

interface Line {
  readonly isExported: boolean;
  readonly path: string;
  readonly text: string;
}

/** The stretches of imports that no other item and no free-standing comment interrupts. */
function runsIn(items: readonly ast.Item[]): Entry[][] {
  const runs: Entry[][] = [];
  for (const use of items) {
    if (use.kind !== "Use" || !use.token(";")) continue;
    const { source } = use;
    const trailing = /^[ \t]*\/\/.*/.exec(source.slice(use.end, ast.lineEnd(source, use.end)))?.[0] ?? "";
    const run = runs.at(-1) ?? [];
    const previousEnd = run.at(-1)?.end ?? 0;
    const start = Math.max(ast.rangeWithDocs(use).start, previousEnd);
    const end = use.end + trailing.length;
    if (run.length > 0 && source.slice(previousEnd, start).trim() === "") run.push({ use, start, end });
    // A comment above the first import is about all of them, or is the file's header.
    else runs.push([{ use, start: Math.min(use.start, ast.outerDocComments(use)[0]?.start ?? Infinity), end }]);
  }
  return runs;
}

function linesOf(
  ctx: AssistContext,
  run: readonly Entry[],
  config: ImportConfig,
  unused: ReadonlySet<ast.UseTree>,
): Line[] {
  const keepsStyle = !config.enforce && config.granularity !== "preserve";
  const granularity = (keepsStyle ? granularityOf(run.map(({ use }) => use)) : undefined) ?? config.granularity;
  const indentation = indentationAt(ctx.text, run[0].start);
  const lines: Line[] = [];
  const merged = new Map<string, { use: ast.Use; leaf: Leaf }[]>();
  for (const entry of run) {
    const { use } = entry;
    const tree = use.useTree;
    if (entry.start !== use.start || entry.end !== use.end || use.attrs.length > 0 || !isRebuildable(tree)) {
      const path = use.useTree ? pruned(ctx, use.useTree, unused) : "";
      if (path === undefined) continue;
      const text = copied(ctx.text, entry, use.useTree && [{ range: use.useTree, with: path }]);
      lines.push({ isExported: use.visibility !== undefined, path, text: text.reindented(indentation, "").text });
      continue;
    }
    for (const node of useLeaves(tree).filter((each) => !unused.has(each))) {
      const leaf = leafOf(ctx, node);
      const { path, rename } = leaf;
      const isApart = granularity === "item" || (node.isGlob && !config.mergeGlobs) || path.length === 1;
      const module = node.path?.text === "self" ? path : path.slice(0, -1);
      const keys = { preserve: use.start, one: "", crate: path[0], module: module.join(), item: "" };
      const key =
        isApart && granularity !== "one" && granularity !== "preserve" ? `=${path.join()}${rename}` : keys[granularity];
      addTo(merged, `${headOf(use)}${key}`, { use, leaf });
    }
  }
  for (const group of merged.values()) {
    const { use } = group[0];
    const trees = treesOf(group.map(({ leaf }) => leaf));
    for (const tree of granularity === "one" ? [{ head: "", list: trees }] : trees) {
      const text = treeText(tree, indentation.length + headOf(use).length, indentation.length, ctx.indentUnit);
      lines.push({ isExported: use.visibility !== undefined, path: flatText(tree), text: `${headOf(use)}${text};` });
    }
  }
  return lines;
}

function arranged(lines: readonly Line[], config: ImportConfig): string {
  const section = ({ isExported, path }: Line): number => (isExported ? 100 : config.group ? groupOf(path) : 0);
  return lines
    .toSorted((a, b) => section(a) - section(b) || compareImports(a.path, b.path))
    .map((line, index, all) => (index > 0 && section(all[index - 1]) !== section(line) ? "\n" : "") + line.text)
    .join("\n");
}

function itemListsIn(items: readonly ast.Item[]): (readonly ast.Item[])[] {
  return [
    items,
    ...items.flatMap((item) => (item.kind === "Module" && item.itemList ? itemListsIn(item.itemList.items) : [])),
  ];
}

export const organizeImports = defineAssist({
  id: "organize_imports",
  kind: "source.organizeImports",
  doc: "Removes the file's unused imports, and merges, sorts and groups the others as the `imports.*` settings say. An import with a comment or an attribute moves as a whole.",
  example: {
    before: `
      use std::io::Read;$0
      use std::rc::Rc;
      use std::fmt::{Display, Debug};

      fn show(value: Rc<impl Debug + Display>) {}`,
    after: "use std::fmt::{Debug, Display};\nuse std::rc::Rc;\n\nfn show(value: Rc<impl Debug + Display>) {}",
  },
  check: "compiles",
  offer(ctx) {
    const root = ctx.root.node;
    const runs = root.kind === "SourceFile" ? itemListsIn(root.items).flatMap(runsIn) : [];
    if (runs.length === 0) return undefined;
    return {
      label: "Organize imports",
      target: root,
      edit(builder) {
        const config = importConfig(ctx.options.settings);
        const unused = unusedLeaves(ctx);
        for (const run of runs) {
          const range = { start: run[0].start, end: run[run.length - 1].end };
          const text = arranged(linesOf(ctx, run, config, unused), config);
          const placed = fragment(text).indented(indentationAt(ctx.text, range.start)).text;
          if (text === "")
            deleteUses(
              ctx,
              builder,
              run.map(({ use }) => use),
            );
          else if (placed !== ctx.text.slice(range.start, range.end)) builder.replace(range, placed);
        }
      },
    };
  },
});
