/** Trees for the requests that need only one file's syntax, which the main thread answers itself. */
import type { FilePath } from "../../base/text";
import type { Edition } from "../../inputs/crate-graph";
import { isInside } from "../../inputs/db";
import { likelyCratesOf } from "../../lanes/priming/forecast";
import { type SourceFile, parseFile } from "../../syntax";
import type { Context } from "../context";
import { perServer } from "../define";
import type { TextFile } from "./text-file";

/** People work in few files at a time, and parsing another takes milliseconds. */
const KEPT_TREES = 4;

const treesOf = perServer(() => new Map<FilePath, { edition: Edition; tree: SourceFile }>());

/** Does not wait for the project: until that is loaded, the newest edition is assumed. */
export function syntaxTree(ctx: Context, file: TextFile): SourceFile {
  const trees = treesOf(ctx.server);
  const edition = likelyEdition(ctx, file.path);
  const text = file.isRust ? file.text : "";
  const previous = trees.get(file.path);
  const tree = parseFile(text, edition, previous?.edition === edition ? previous.tree : undefined);
  trees.delete(file.path);
  trees.set(file.path, { edition, tree });
  if (trees.size > KEPT_TREES) trees.delete(trees.keys().next().value!);
  return tree;
}

export function likelyEdition(ctx: Context, file: FilePath): Edition {
  const crates = ctx.server.workspace.graph?.crates ?? [];
  const [nearest] = likelyCratesOf(crates, file);
  const crate = crates[nearest] ?? crates.find(({ sourceRoots }) => sourceRoots.some((root) => isInside(file, root)));
  return crate?.edition ?? 2024;
}
