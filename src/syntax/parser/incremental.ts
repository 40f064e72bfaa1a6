/** Reparses a file's outline with lezer's tree fragments. */
import { type Tree, TreeFragment } from "@lezer/common";
import { isItem, type SourceFile } from "../generated/ast";
import { untyped } from "../node";
import { buildTree } from "./build";
import { treeToBuffer } from "./lezer-internals";
import { parseWithFragments, parseWithRepairs } from "./run";

/** Only files that have been reparsed keep lezer's tree, and only while they need no repair. */
const lezerTrees = new WeakMap<SourceFile, Tree>();

/** The tokenizer looks ahead without telling lezer, but never past an item's end: so only whole items are reused. */
function reusableFragments(previous: SourceFile, text: string): readonly TreeFragment[] {
  const tree = lezerTrees.get(previous);
  if (!tree) return [];
  const old = previous.source;
  const shorter = Math.min(old.length, text.length);
  let prefix = 0;
  while (prefix < shorter && old.charCodeAt(prefix) === text.charCodeAt(prefix)) prefix++;
  let suffix = 0;
  while (
    suffix < shorter - prefix &&
    old.charCodeAt(old.length - 1 - suffix) === text.charCodeAt(text.length - 1 - suffix)
  )
    suffix++;

  let from = 0;
  let to = old.length;
  previous.walk((node) => {
    if (isItem(node) && node.end <= prefix) from = Math.max(from, node.end);
    if (isItem(node) && node.end > old.length - suffix) to = Math.min(to, node.end);
    return !node.isUnparsed && node.kind !== "Fn" && node.start <= prefix && node.end >= old.length - suffix;
  });
  const change = { fromA: from, toA: to, fromB: from, toB: to + text.length - old.length };
  return TreeFragment.applyChanges(TreeFragment.addTree(tree), [change]);
}

/** Parses a new version of a file, reusing what is unchanged in `previous`. The result equals a fresh parse. */
export function reparse(previous: SourceFile, text: string): SourceFile {
  if (text === previous.source) return previous;
  const { edition } = untyped(previous).context;
  const tree = parseWithFragments(text, edition, reusableFragments(previous, text));
  const raw = tree ? { buffer: treeToBuffer(tree), problems: [] } : parseWithRepairs(text, "SourceFile", edition);
  const file = buildTree("SourceFile", text, edition, raw).typed as SourceFile;
  if (tree) lezerTrees.set(file, tree);
  return file;
}
