/** Adds a path to an existing `use`, by insertions alone, so that its comments and layout stay. */
import { hasLineBreak, indentationAt, lineStartAt, startsLine } from "../../base/lines";
import type { TextEdit } from "../../base/text";
import * as ast from "../../syntax";
import type { Granularity, ImportConfig } from "./config";

/** As written. A leading `::` belongs to the first. */
function segmentsOf(path: string): string[] {
  return path.split(/(?<=.)::/);
}

function ownSegments(tree: ast.UseTree): string[] {
  return (
    tree.path?.segments.map(
      (segment, index) => (index === 0 && tree.isAbsolute ? "::" : "") + segment.text.replace(/^::/, ""),
    ) ?? []
  );
}

function rank(segment: string): number {
  const keyword = ["self", "super", "crate"].indexOf(segment);
  if (keyword >= 0) return keyword;
  if (segment.startsWith("{")) return 7;
  if (segment === "*") return 6;
  return /^[^A-Z]/.test(segment) ? 3 : /[a-z]/.test(segment) ? 4 : 5;
}

/** rustfmt's order for two use trees: `self`, then snake case, camel case and capitals, then globs and lists. */
export function compareImports(a: string, b: string): number {
  const [left, right] = [a, b].map((text) => segmentsOf(text.replace(/\br#|\s+as\s+\w+$/g, "")));
  for (let index = 0; index < Math.min(left.length, right.length); index++) {
    const [x, y] = [left[index], right[index]];
    if (x !== y) return rank(x) - rank(y) || (x < y ? -1 : 1);
  }
  return left.length - right.length;
}

/** How the imports of one scope are merged, if they tell. */
export function granularityOf(uses: readonly ast.Use[]): Granularity | undefined {
  const trees = uses.flatMap((use) => (use.visibility || use.attrs.length > 0 ? [] : (use.useTree ?? [])));
  const lists = trees.flatMap((tree) => tree.useTreeList ?? []);
  if (trees.length === 1 && !trees[0].path && lists.length === 1) return "one";
  const isNested = (tree: ast.UseTree): boolean => tree.useTreeList !== undefined || ownSegments(tree).length > 1;
  if (lists.some((list) => list.useTrees.some(isNested))) return "crate";
  const repeats = (keys: readonly string[]): boolean => new Set(keys).size < keys.length;
  const parents = trees.flatMap((tree) => (tree.isGlob ? [] : ownSegments(tree).slice(0, -1).join() || []));
  if (lists.length === 0 && repeats(parents)) return "item";
  return repeats(trees.flatMap((tree) => ownSegments(tree).slice(0, 1))) ? "module" : undefined;
}

const insertion = (at: number, text: string): TextEdit => ({ start: at, end: at, text });

function insertIntoList(list: ast.UseTreeList, text: string): TextEdit[] {
  const { source, useTrees } = list;
  const last = useTrees.at(-1);
  if (!last) return [insertion(list.start + 1, text)];
  const next = useTrees.find((tree) => compareImports(text, tree.text) < 0);
  const isOnePerLine = useTrees.every((tree) => startsLine(source, tree.start));
  if (next && !isOnePerLine) return [insertion(next.start, `${text}, `)];
  if (next)
    return [
      insertion(lineStartAt(source, ast.rangeWithDocs(next).start), `${indentationAt(source, next.start)}${text},\n`),
    ];
  if (!isOnePerLine || !hasLineBreak(source, last.end, list.end)) return [insertion(last.end, `, ${text}`)];
  const line = insertion(ast.lineEnd(source, last.end), `\n${indentationAt(source, last.start)}${text},`);
  if (source[ast.skipTrivia(source, last.end)] === ",") return [line];
  return line.start === last.end ? [insertion(last.end, `,${line.text}`)] : [insertion(last.end, ","), line];
}

/** Puts what follows the first `shared` segments of a tree into braces, together with `text`. */
function fork(tree: ast.UseTree, shared: number, text: string): TextEdit[] {
  const segments = tree.path?.segments ?? [];
  const start = shared === 0 ? tree.start : (segments[shared]?.start ?? tree.token("*")?.start);
  if (start === undefined) {
    const pathEnd = tree.path?.end ?? tree.end;
    if (pathEnd === tree.end) return [insertion(pathEnd, `::{self, ${text}}`)];
    return [insertion(pathEnd, "::{self"), insertion(tree.end, `, ${text}}`)];
  }
  const comesFirst = compareImports(text, tree.source.slice(start, tree.end)) < 0;
  return [insertion(start, comesFirst ? `{${text}, ` : "{"), insertion(tree.end, comesFirst ? "}" : `, ${text}}`)];
}

function sharedCount(tree: ast.UseTree, segments: readonly string[]): number {
  const own = ownSegments(tree);
  const differing = own.findIndex((segment, index) => segment !== segments[index]);
  return differing < 0 ? own.length : differing;
}

/** Undefined if the path does not belong in this tree. Its last segment may end in ` as name`. */
export function mergeIntoTree(
  tree: ast.UseTree,
  path: string,
  granularity: Granularity,
  config: ImportConfig,
): TextEdit[] | undefined {
  const [, plain, rename = ""] = /^(.*?)( as \S+)?$/.exec(path) ?? [];
  const segments = segmentsOf(plain);
  const ownCount = ownSegments(tree).length;
  const shared = sharedCount(tree, segments);
  const rest = (segments.slice(shared).join("::") || "self") + rename;
  const list = tree.useTreeList;
  if (granularity === "item" || (tree.isGlob && !config.mergeGlobs) || (shared === 0 && granularity !== "one"))
    return undefined;
  if (granularity === "module") {
    const moduleCount = list || tree.isGlob ? ownCount : ownCount - 1;
    if (shared < moduleCount || moduleCount !== segments.length - 1) return undefined;
  }
  if (!list || shared < ownCount) return fork(tree, shared, rest);
  for (const child of granularity === "module" ? [] : list.useTrees) {
    const edits = mergeIntoTree(child, rest, "crate", config);
    if (edits) return edits;
  }
  return insertIntoList(list, rest);
}

/** How many segments the path shares with the tree, to choose among several. */
export function affinity(tree: ast.UseTree, path: string): number {
  return sharedCount(tree, segmentsOf(path));
}
