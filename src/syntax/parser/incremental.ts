/** Reparses a file's outline with lezer's tree fragments. */
import { type Tree, TreeFragment } from "@lezer/common";
import { isItem, type SourceFile } from "../generated/ast";
import { parser } from "../generated/parser";
import type { Edition } from "../keywords";
import { untyped } from "../node";
import { shebangEnd, skipTrivia } from "../scan";
import { type NodeBuffer, Position } from "./automaton";
import { buildTree } from "./build";
import { parseAnyhow, tables } from "./run";
import { tokenSource } from "./tokenizer";
import { TokenReader } from "./tokens";

const strictParser = parser.configure({ top: "SourceFile", strict: true });

/** Only files that have been reparsed keep lezer's tree, and only while they need no repair. */
const lezerTrees = new WeakMap<SourceFile, Tree>();

/** How much of two texts is the same from one end. Comparing slices is far quicker than a loop over characters. */
function sharedLength(
  limit: number,
  piece: (text: string, near: number, far: number) => string,
  a: string,
  b: string,
): number {
  let length = 0;
  for (let step = 4096; step >= 1; step /= 8) {
    while (length + step <= limit && piece(a, length, length + step) === piece(b, length, length + step))
      length += step;
  }
  return length;
}

/** The tokenizer looks ahead without telling lezer, but never past an item's end: so only whole items are reused. */
function reusableFragments(previous: SourceFile, text: string): readonly TreeFragment[] {
  const tree = lezerTrees.get(previous);
  if (!tree) return [];
  const old = previous.source;
  const shorter = Math.min(old.length, text.length);
  const prefix = sharedLength(shorter, (text, near, far) => text.slice(near, far), old, text);
  const suffix = sharedLength(
    shorter - prefix,
    (text, near, far) => text.slice(text.length - far, text.length - near),
    old,
    text,
  );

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

function parseWithFragments(text: string, edition: Edition, fragments: readonly TreeFragment[]): Tree | undefined {
  tokenSource.current = {
    reader: new TokenReader(text, edition, true, shebangEnd(text)),
    position: new Position(tables, 0),
  };
  try {
    const parse = strictParser.startParse(text, fragments);
    for (;;) {
      const tree = parse.advance();
      if (tree) return tree;
      // Lezer would cut off a long left-recursive list, such as a table of a thousand constants.
      Object.assign(parse, { bigReductionCount: 0 });
    }
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  } finally {
    tokenSource.current = undefined;
  }
}

/** Undefined if lezer cut the tree short, as it does where the nesting is very deep. */
function toBuffer(tree: Tree, text: string): NodeBuffer | undefined {
  const origin = shebangEnd(text);
  const buffer: number[] = [];
  /** For each node being visited, its start and where its descendants begin in the buffer. */
  const open: number[] = [];
  let lastFrom = -1;
  let lastStart = 0;
  let isWhole = true;
  tree.iterate({
    enter({ from }) {
      // To lezer a token includes the trivia before it.
      if (from !== lastFrom) lastStart = skipTrivia(text, Math.max((lastFrom = from), origin));
      open.push(lastStart, buffer.length);
    },
    leave({ type, to }) {
      const size = buffer.length + 4 - open.pop()!;
      const start = open.pop()!;
      if (type.isError) isWhole = false;
      if (open.length > 0) buffer.push(type.id, start, to, size);
    },
  });
  return isWhole ? new Int32Array(buffer) : undefined;
}

/** Parses a new version of a file, reusing what is unchanged in `previous`. The result equals a fresh parse. */
export function reparse(previous: SourceFile, text: string): SourceFile {
  if (text === previous.source) return previous;
  const { edition } = untyped(previous).context;
  const tree = parseWithFragments(text, edition, reusableFragments(previous, text));
  const buffer = tree && toBuffer(tree, text);
  const raw = buffer ? { buffer, problems: [] } : parseAnyhow(text, "SourceFile", edition);
  const file = buildTree("SourceFile", text, edition, raw).typed as SourceFile;
  if (buffer) lezerTrees.set(file, tree);
  return file;
}
