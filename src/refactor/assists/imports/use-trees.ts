/** Takes a `use` apart into what it imports, and puts such imports together again. */
import { addTo, uniqueBy } from "../../../base/collections";
import { indentationAt, lineStartAt, startsLine } from "../../../base/lines";
import { type TextEdit, applyEdits } from "../../../base/text";
import { fullUsePath, useLeaves } from "../../../names";
import { resolveImportPath } from "../../../semantics";
import * as ast from "../../../syntax";
import { compareImports } from "../../../ide/imports";
import type { AssistContext } from "../context";

export interface Leaf {
  /** As written, without a final `self`. A glob ends in `*`. */
  readonly path: readonly string[];
  /** ` as name`, or empty. */
  readonly rename: string;
  /** `a::{self}` imports only the module, where `a` also imports a macro or function of that name. */
  readonly spelling: "plain" | "self" | "either";
}

export interface Tree {
  readonly head: string;
  /** What stands in braces after the head. */
  readonly list?: readonly Tree[];
}

const LINE_WIDTH = 100;

/** From the start of the `use`, or of the tree in `list`. */
export function writtenPath(tree: ast.UseTree, list?: ast.SyntaxNode): string[] {
  const own = tree.path?.segments.map(({ nameRef }) => nameRef?.text ?? "") ?? [];
  const outer = tree.parent === list ? undefined : tree.parent?.parent;
  const path = [...(outer?.kind === "UseTree" ? writtenPath(outer, list) : []), ...own, ...(tree.isGlob ? ["*"] : [])];
  return tree.isAbsolute ? [`::${path[0] ?? ""}`, ...path.slice(1)] : path;
}

export function leafOf(ctx: AssistContext, tree: ast.UseTree, list?: ast.SyntaxNode): Leaf {
  const written = writtenPath(tree, list);
  const rename = tree.rename ? ` as ${tree.rename.name?.text ?? "_"}` : "";
  const isSelf = written.length > 1 && written.at(-1) === "self";
  const path = isSelf ? written.slice(0, -1) : written;
  if (tree.isGlob || /^(self|super|crate)$/.test(path[path.length - 1])) {
    return { path, rename, spelling: isSelf ? "self" : "plain" };
  }
  const full = fullUsePath(tree);
  const targets = resolveImportPath(ctx.sema, ctx.scopeAt(tree).module, isSelf ? full.slice(0, -1) : full, false);
  return { path, rename, spelling: targets.length === 1 ? "either" : isSelf ? "self" : "plain" };
}

export function leavesOf(ctx: AssistContext, tree: ast.UseTree | undefined, list?: ast.SyntaxNode): Leaf[] {
  return useLeaves(tree).map((leaf) => leafOf(ctx, leaf, list));
}

export function hasComments(node: ast.SyntaxNode): boolean {
  return /\/[/*]/.test(node.text);
}

/** Whether it can be written anew from its leaves without losing anything. */
export function isRebuildable(tree: ast.UseTree | undefined): tree is ast.UseTree {
  if (!tree || hasComments(tree) || /(^|[{,]\s*)::\s*[{*]/.test(tree.text)) return false;
  return !tree.descendants().some(({ kind }) => kind === "Error" || kind === "Missing");
}

/** The fewest trees that import the leaves, in rustfmt's order. */
export function treesOf(leaves: readonly Leaf[]): Tree[] {
  const byFirst = new Map<string, Leaf[]>();
  for (const leaf of uniqueBy(leaves, (each) => JSON.stringify(each))) addTo(byFirst, leaf.path[0], leaf);
  const trees = [...byFirst].flatMap(([first, group]): Tree[] => {
    const deeper = group.flatMap((leaf) => (leaf.path.length > 1 ? { ...leaf, path: leaf.path.slice(1) } : []));
    const ends = group.filter(({ path }) => path.length === 1);
    const selves = ends.filter(({ spelling }) => spelling === "self" || (spelling === "either" && deeper.length > 0));
    const alone = ends.flatMap((leaf) => (selves.includes(leaf) ? [] : { head: first + leaf.rename }));
    const list = [...selves.map(({ rename }): Tree => ({ head: `self${rename}` })), ...treesOf(deeper)];
    if (list.length === 0) return alone;
    const isChain = list.length === 1 && !/^self\b/.test(list[0].head);
    return [...alone, isChain ? { ...list[0], head: `${first}::${list[0].head}` } : { head: `${first}::`, list }];
  });
  return trees.sort((a, b) => compareImports(flatText(a), flatText(b)));
}

export function flatText({ head, list }: Tree): string {
  return list ? `${head}{${list.map(flatText).join(", ")}}` : head;
}

/** Unindented, and broken into lines if it is too long to start at `column` on a line that is `depth` deep. */
export function treeText(tree: Tree, column: number, depth: number, unit: string): string {
  const { head, list } = tree;
  if (!list || column + flatText(tree).length < LINE_WIDTH) return flatText(tree);
  const inner = depth + unit.length;
  const fills = list.every((child) => !child.list);
  const lines: string[] = [];
  for (const child of list) {
    const text = `${treeText(child, inner, inner, unit)},`;
    const joined = `${lines.at(-1)} ${text}`;
    if (fills && lines.length > 0 && inner + joined.length <= LINE_WIDTH) lines[lines.length - 1] = joined;
    else lines.push(text);
  }
  return `${head}{${`\n${lines.join("\n")}`.replaceAll("\n", `\n${unit}`)}\n}`;
}

/** For a tree that takes the place of `old`. */
export function treeTextAt(ctx: AssistContext, tree: Tree, old: ast.SyntaxElement): string {
  const column = old.start - lineStartAt(ctx.text, old.start);
  return treeText(tree, column, indentationAt(ctx.text, old.start).length, ctx.indentUnit);
}

/** The attributes and visibility of a `use`, and its keyword; unindented. */
export function headOf(use: ast.Use): string {
  return `${use.attrs.map(({ text }) => `${text}\n`).join("")}${use.visibility ? `${use.visibility.text} ` : ""}use `;
}

/** Removes an element of a list with its comma. */
function withoutElement(element: ast.SyntaxNode): TextEdit {
  const { source, start } = element;
  const next = ast.skipTrivia(source, element.end);
  const afterComma = source[next] === "," ? next + 1 : element.end;
  const rest = /^[ \t]*(\/\/.*)?\n?/.exec(source.slice(afterComma, afterComma + 1000))?.[0] ?? "";
  if (!rest.endsWith("\n")) return { start, end: afterComma + rest.length, text: "" };
  if (startsLine(source, start)) return { start: lineStartAt(source, start), end: afterComma + rest.length, text: "" };
  return { start: source[start - 1] === " " ? start - 1 : start, end: afterComma, text: "" };
}

/** The tree's text without some trees inside it, keeping its layout; undefined if nothing is left. */
export function pruned(ctx: AssistContext, tree: ast.UseTree, gone: ReadonlySet<ast.UseTree>): string | undefined {
  const list = tree.useTreeList;
  if (gone.has(tree)) return undefined;
  if (!list || ![...gone].some((each) => each.ancestors().includes(tree))) return tree.text;
  const texts = list.useTrees.map((child) => pruned(ctx, child, gone));
  const kept = list.useTrees.filter((_, index) => texts[index] !== undefined);
  if (kept.length === 0) return undefined;
  if (kept.length === 1 && tree.path && !hasComments(tree)) {
    const text = texts[list.useTrees.indexOf(kept[0])] ?? "";
    if (!/^self\b/.test(text)) return `${tree.path.text}::${text.replaceAll(`\n${ctx.indentUnit}`, "\n")}`;
    const { spelling, rename } = leafOf(ctx, kept[0]);
    if (spelling === "either") return tree.path.text + rename;
  }
  let removedTo = 0;
  const edits = list.useTrees.map((child, index): TextEdit => {
    const text = texts[index];
    const edit = text === undefined ? withoutElement(child) : { start: child.start, end: child.end, text };
    const start = Math.max(edit.start, removedTo);
    removedTo = edit.end;
    return { start: start - tree.start, end: edit.end - tree.start, text: edit.text };
  });
  return applyEdits(tree.text, edits)
    .replace(/, *\}$/, "}")
    .replace(/[ \t]+\n/g, "\n")
    .replace(/\n\n/g, (blank) => (tree.text.includes(blank) ? blank : "\n"));
}
