/** Writes imports into the module around a node. Needs only syntax. */
import { indentationAt, startsLine } from "../../base/lines";
import { type TextEdit, applyEdits } from "../../base/text";
import { editsBetween } from "../../base/text-diff";
import { fullUsePath, useLeaves } from "../../names";
import * as ast from "../../syntax";
import type { ImportConfig } from "./config";
import { affinity, compareImports, granularityOf, mergeIntoTree } from "./merge";

type ImportScope = ast.SourceFile | ast.ItemList | ast.MacroItems;

function scopeAround(node: ast.SyntaxNode): ImportScope | undefined {
  return node.closest("SourceFile", "ItemList", "MacroItems");
}

/** std, other crates, `crate`, `self` and `super` stand apart, in this order. */
export function groupOf(path: string): number {
  const first = /\w+|\{/.exec(path)?.[0] ?? "";
  return /^(std|core|alloc)$/.test(first) ? 0 : 2 + ["crate", "self", "super", "{"].indexOf(first);
}

function isImportedBy(use: ast.Use, path: string): boolean {
  return useLeaves(use.useTree).some((leaf) => {
    const written = fullUsePath(leaf)
      .join("::")
      .replace(/^::::/, "::")
      .replace(/::self$/, "");
    return written + (leaf.isGlob ? "::*" : leaf.rename ? ` ${leaf.rename.text}` : "") === path.replaceAll("r#", "");
  });
}

/** Above the item and the comments that belong to it. */
function lineBefore(item: ast.SyntaxNode, line: string, gap: string): TextEdit {
  const { source } = item;
  const { start } = ast.rangeWithDocs(item);
  const separator = startsLine(source, start) ? `${gap}\n${indentationAt(source, start)}` : " ";
  return { start, end: start, text: line + separator };
}

/** Below the item and a comment on its line. */
function lineAfter(item: ast.SyntaxNode, line: string, gap: string): TextEdit {
  const { source } = item;
  const lineEnd = ast.lineEnd(source, item.end);
  if (!/^\s*(\/\/.*)?$/.test(source.slice(item.end, lineEnd)))
    return { start: item.end, end: item.end, text: ` ${line}` };
  return { start: lineEnd, end: lineEnd, text: `${gap}\n${indentationAt(source, item.start)}${line}` };
}

function firstImport(scope: ImportScope, line: string): TextEdit {
  const { items, source } = scope;
  const firstOther = items.findIndex((item) => item.kind !== "ExternCrate");
  const lastCrate = items[(firstOther < 0 ? items.length : firstOther) - 1];
  if (lastCrate) return lineAfter(lastCrate, line, "\n");
  const header = [
    ...scope.innerAttrs,
    ...ast.innerDocComments(scope.kind === "ItemList" ? (scope.parent ?? scope) : scope),
  ];
  const headerEnd = Math.max(scope.kind === "ItemList" ? scope.start + 1 : 0, ...header.map(({ end }) => end));
  // Text that is being typed may stand before the first item, and the import must not land behind it.
  const first = scope.children.find((child) => child.kind !== "Attr");
  if (first) return lineBefore(first, line, "\n");
  if (headerEnd === 0) return { start: 0, end: 0, text: `${line}\n` };
  const indentation = scope.kind === "ItemList" ? `${indentationAt(source, scope.start)}    ` : "";
  return { start: headerEnd, end: headerEnd, text: `\n${indentation}${line}\n` };
}

function newLine(scope: ImportScope, uses: readonly ast.Use[], path: string, config: ImportConfig): TextEdit {
  const line = `use ${path};`;
  const textOf = (use: ast.Use): string => use.useTree?.text ?? "";
  // Re-exports usually stand apart, so they only guide where there is nothing else.
  const plain = uses.filter((use) => !use.visibility);
  const guides = plain.length > 0 ? plain : uses;
  if (guides.length === 0) return firstImport(scope, line);
  const group = config.group ? guides.filter((use) => groupOf(textOf(use)) === groupOf(path)) : guides;
  if (group.length > 0) {
    const next = group.find((use) => compareImports(path, textOf(use)) < 0);
    return next ? lineBefore(next, line, "") : lineAfter(group[group.length - 1], line, "");
  }
  const later = guides.find((use) => groupOf(textOf(use)) > groupOf(path));
  return later ? lineBefore(later, line, "\n") : lineAfter(guides[guides.length - 1], line, "\n");
}

function insertImport(scope: ImportScope, path: string, config: ImportConfig): TextEdit[] {
  const uses = scope.items.filter((item) => item.kind === "Use");
  if (uses.some((use) => use.attrs.length === 0 && isImportedBy(use, path))) return [];
  const wanted = config.granularity === "preserve" ? undefined : config.granularity;
  const granularity = (config.enforce ? wanted : undefined) ?? granularityOf(uses) ?? wanted ?? "item";
  const trees = uses
    .flatMap((use) => (use.visibility || use.attrs.length > 0 || !use.token(";") ? [] : (use.useTree ?? [])))
    .sort((a, b) => affinity(b, path) - affinity(a, path));
  for (const tree of trees) {
    const edits = mergeIntoTree(tree, path, granularity, config);
    if (edits) return edits;
  }
  return [newLine(scope, uses, granularity === "one" ? `{${path}}` : path, config)];
}

/**
 * The edits that import `paths` into the module around `at`, which is a node of a file. A path may end in
 * ` as name`. One that is imported already is left out.
 */
export function insertImports(at: ast.SyntaxNode, paths: readonly string[], config: ImportConfig): TextEdit[] {
  let scope = scopeAround(at);
  if (!scope || paths.length === 0) return [];
  if (paths.length === 1) return insertImport(scope, paths[0], config);
  // Each import changes where the next one belongs. The scope's start stays, since all edits lie behind it.
  const inside = scope.kind === "ItemList" ? { start: scope.start, end: scope.start + 1 } : undefined;
  let text = at.source;
  for (const path of paths) {
    if (!scope) break;
    text = applyEdits(text, insertImport(scope, path, config));
    const root = ast.parse(text, "file");
    scope = inside ? scopeAround(root.covering(inside)) : root;
  }
  return editsBetween(at.source, text);
}
