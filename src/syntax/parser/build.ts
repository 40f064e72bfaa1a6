/** Makes nodes out of lezer's output, and fills in the ones that the outline left unparsed. */
import { LRUCache } from "lru-cache";
import { detached } from "../../base/strings";
import { isExpr, isGenericParam, isStmt, type SyntaxKind } from "../generated/ast";
import { parser } from "../generated/parser";
import { LazyBody, LazyMembers } from "../generated/terms";
import type { Edition } from "../keywords";
import { KIND_IDS, NO_NODES, type TreeContext, TreeNode } from "../node";
import type { SyntaxProblem } from "../node-types";
import { closerOf, matchingDelimiterEnd, opaqueEnd, skipTrivia } from "../scan";
import type { NodeBuffer } from "./automaton";
import { parseAnyhow, type RawParse } from "./run";

const { Attr: ATTR, TokenTree: TOKEN_TREE, BlockExpr: BLOCK, AssocItemList: MEMBERS } = KIND_IDS;
const KIND_OF_TERM = Int16Array.from(parser.nodeSet.types, ({ name }, term) =>
  term === LazyBody ? BLOCK : term === LazyMembers ? MEMBERS : (KIND_IDS[name as SyntaxKind] ?? KIND_IDS.Error),
);

const OTHER_ATTR_OWNERS: ReadonlySet<SyntaxKind> = new Set<SyntaxKind>([
  "RecordField",
  "TupleField",
  "Variant",
  "Param",
  "SelfParam",
  "MatchArm",
  "RecordExprField",
  "RecordPatField",
  "RestPat",
  "WherePred",
]);

/** In units of text. Holds the bodies of a few large files. */
const BODY_CACHE_SIZE = 1_000_000;
const bodies = new LRUCache<string, RawParse & { readonly edition: Edition; readonly kindId: number }>({
  maxSize: BODY_CACHE_SIZE,
  sizeCalculation: (_parse, text) => text.length + 64,
});

function isOuterAttr(node: TreeNode): boolean {
  return node.kindId === ATTR && node.source[skipTrivia(node.source, node.start + 1)] !== "!";
}

function canOwnAttrs(node: TreeNode): boolean {
  const { typed } = node;
  return (
    !node.isUnparsed && (isStmt(typed) || isExpr(typed) || isGenericParam(typed) || OTHER_ATTR_OWNERS.has(node.kind))
  );
}

/** Moves each run of outer attributes into the node that follows it. */
function attachAttrs(children: readonly TreeNode[]): TreeNode[] {
  const kept: TreeNode[] = [];
  for (const child of children) {
    if (kept.length > 0 && kept[kept.length - 1].kindId === ATTR && canOwnAttrs(child)) {
      let first = kept.length;
      while (
        first > 0 &&
        isOuterAttr(kept[first - 1]) &&
        skipTrivia(child.source, kept[first - 1].end) === child.start
      ) {
        child.start = kept[--first].start;
        kept[first].up = child;
      }
      child.knownChildren = kept.splice(first).concat(child.nodes);
    }
    kept.push(child);
  }
  return kept;
}

/** The grammar reads a block-like expression as a statement even where it ends the block. */
function unwrapTail(children: TreeNode[]): void {
  const last = children.at(-1);
  if (last?.kind === "ExprStmt" && last.nodes.length === 1 && last.nodes[0].end === last.end) {
    children[children.length - 1] = last.nodes[0];
  }
}

class SharedContext implements TreeContext {
  readonly problems: SyntaxProblem[] = [];

  constructor(
    readonly text: string,
    readonly edition: Edition,
  ) {}

  expand(node: TreeNode): readonly TreeNode[] {
    if (node.kindId === BLOCK || node.kindId === MEMBERS) return this.parseBody(node);
    return this.nestedTrees(node.kindId === ATTR ? this.text.indexOf("[", node.start) + 1 : node.start + 1, node.end);
  }

  private nestedTrees(pos: number, end: number): TreeNode[] {
    const { text } = this;
    const trees: TreeNode[] = [];
    while (pos < end) {
      const treeEnd = closerOf(text.charCodeAt(pos)) === 0 ? -1 : matchingDelimiterEnd(text, pos);
      if (treeEnd < 0 || treeEnd > end) pos = opaqueEnd(text, pos);
      else trees.push(new TreeNode(TOKEN_TREE, pos, (pos = treeEnd), this, undefined));
    }
    return trees;
  }

  private parseBody(body: TreeNode): readonly TreeNode[] {
    const { edition } = this;
    const { text, kindId } = body;
    let parse = bodies.get(text);
    if (parse?.edition !== edition || parse.kindId !== kindId) {
      const { buffer, problems } = parseAnyhow(text, kindId === BLOCK ? "BodyRoot" : "MembersRoot", edition);
      parse = { buffer: buffer.slice(), problems, edition, kindId };
      bodies.set(detached(text), parse);
    }
    this.report(parse.problems, body.start);
    return this.build(parse.buffer, body.start).flatMap((node) => (node.kindId === kindId ? node.nodes : node));
  }

  report(problems: readonly SyntaxProblem[], base: number): void {
    for (const { start, end, message } of problems)
      this.problems.push({ start: base + start, end: base + end, message });
  }

  /** The top-level nodes of the buffer, whose offsets count from `base`. */
  build(buffer: NodeBuffer, base: number): TreeNode[] {
    const nodes: TreeNode[] = [];
    const indexes: number[] = [];
    let count = 0;
    for (let index = 0; index < buffer.length; index += 4) {
      const term = buffer[index];
      const kindId = KIND_OF_TERM[term];
      const before = index - buffer[index + 3];
      let first = count;
      let hasAttr = false;
      while (first > 0 && indexes[first - 1] > before) if (nodes[--first].kindId === ATTR) hasAttr = true;

      let children: readonly TreeNode[] | undefined;
      if (first < count) {
        const found = first + 1 === count ? [nodes[first]] : nodes.slice(first, count);
        if (kindId === BLOCK) unwrapTail(found);
        children = hasAttr ? attachAttrs(found) : found;
      } else if (term !== LazyBody && term !== LazyMembers && kindId !== ATTR && kindId !== TOKEN_TREE) {
        children = NO_NODES;
      }
      nodes[first] = new TreeNode(kindId, buffer[index + 1] + base, buffer[index + 2] + base, this, children);
      indexes[first] = index;
      count = first + 1;
    }
    return nodes.slice(0, count);
  }
}

export function buildTree(kind: SyntaxKind, text: string, edition: Edition, { buffer, problems }: RawParse): TreeNode {
  const context = new SharedContext(text, edition);
  context.report(problems, 0);
  const children = context.build(buffer, 0);
  if (kind === "MacroStmts") unwrapTail(children);
  return new TreeNode(KIND_IDS[kind], 0, text.length, context, text.includes("#") ? attachAttrs(children) : children);
}
