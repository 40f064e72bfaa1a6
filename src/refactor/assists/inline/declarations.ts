/** Finding an item in order to inline it, and taking it away once nothing needs it. */
import { uniqueBy } from "../../../base/collections";
import { lineStartAt } from "../../../base/lines";
import { type FilePath, type TextRange, encloses } from "../../../base/text";
import { fileText } from "../../../inputs/db";
import {
  type DefId,
  PUBLIC,
  crateOf,
  exportsByDef,
  filesOfCrate,
  kindOf,
  parentOf,
  sourceOf,
  visibilityOf,
} from "../../../names";
import {
  type Located,
  type Semantics,
  classify,
  cratesHolding,
  declarationOf,
  meansAnotherElsewhere,
} from "../../../semantics";
import * as ast from "../../../syntax";
import type { EditBuilder, Substitution } from "../../edit";
import { type Usage, findUsages } from "../../../ide/references/search";

export interface Written<Node extends ast.SyntaxNode> extends Located<Node> {
  readonly file: FilePath;
}

/** Undefined for an item of another kind, or one that a macro made. */
export function writtenItem<K extends "Fn" | "Const" | "TypeAlias">(
  sema: Semantics,
  def: DefId,
  kind: K,
): Written<ast.NodeByKind[K]> | undefined {
  const found = declarationOf(sema, def);
  const source = found && sourceOf(sema.db, found.source);
  if (found?.node.kind !== kind || source?.kind !== "file") return undefined;
  return { source: found.source, node: found.node as ast.NodeByKind[K], file: source.file };
}

/** Inlining a mock would put it into the real build too. */
export function refuseStandIn(sema: Semantics, builder: EditBuilder, name: Located<ast.SyntaxToken>, def: DefId): void {
  if (!meansAnotherElsewhere(sema, name, def)) return;
  builder.refuse(`In another build of the same code, \`${name.node.text}\` means something else.`);
}

/** Whether some file of its crate matches. Resolves nothing. */
export function isMentioned({ db }: Semantics, def: DefId, pattern: RegExp): boolean {
  return [...filesOfCrate(db, crateOf(def)).keys()].some((file) => pattern.test(fileText(db, file) ?? ""));
}

/** Whether code that cannot be analysed may name it: another project's, a macro's body, or what `cfg` turns off. */
function hasUnseenUses(sema: Semantics, def: DefId, name: string): boolean {
  const { db } = sema;
  const parent = parentOf(db, def);
  const isMember = parent !== undefined && kindOf(db, parent) === "impl";
  const isLibrary = !/(^|\/)main\.rs$|\/bin\//.test(db.crate(crateOf(def)).rootFile);
  if (isLibrary && visibilityOf(db, def) === PUBLIC && (isMember || exportsByDef(db, crateOf(def)).has(def)))
    return true;
  const files = cratesHolding(db, def).flatMap((crate) => [...filesOfCrate(db, crate)]);
  return uniqueBy(files, ([file]) => file).some(([file, [source]]) =>
    [...(fileText(db, file) ?? "").matchAll(new RegExp(`\\b${name}\\b`, "g"))].some(({ index }) => {
      const node = sema.root(source).tokenAt(index, "right");
      if (node?.kind === "string") return node.parent.closest("Attr") !== undefined;
      return node?.kind === "ident" && classify(sema, { source, node }).length === 0;
    }),
  );
}

/** The import that a usage is the end of. */
function importAt({ occurrence }: Usage): ast.UseTree | undefined {
  return occurrence.at.node.parent.closest("UseTree");
}

function deleteItem(builder: EditBuilder, item: ast.SyntaxNode): void {
  const { source } = item;
  const range = ast.rangeWithDocs(item);
  const start = lineStartAt(source, range.start);
  const blank = /^[ \t]*\n\s*\n/.exec(source.slice(range.end, range.end + 200))?.[0];
  if (source.slice(start, range.start).trim() !== "") builder.deleteWithSpace(range);
  else if (blank && item.kind === "Fn") builder.delete({ start, end: range.end + blank.length });
  else if (
    source.endsWith("\n\n", start) &&
    /^[ \t]*\n(\s*\}|\s*$|\n)/.test(source.slice(range.end, range.end + 200))
  ) {
    builder.delete({ start: start - 1, end: source.indexOf("\n", range.end) + 1 });
  } else builder.deleteWithSpace(range);
}

function deleteImport(builder: EditBuilder, tree: ast.UseTree): void {
  const { parent } = tree;
  if (parent?.kind === "Use") return deleteItem(builder, parent);
  if (parent?.kind === "UseTreeList" && parent.useTrees.length === 1)
    return deleteImport(builder, parent.parent as ast.UseTree);
  const { nextSibling: next, previousSibling: previous } = tree;
  const range: TextRange = next
    ? { start: tree.start, end: next.start }
    : { start: previous?.end ?? tree.start, end: tree.end };
  builder.delete(range);
}

/** Removes the item and its imports, if no other use is `left`. */
function removeIfUnused(
  sema: Semantics,
  builder: EditBuilder,
  def: DefId,
  item: Written<ast.Fn | ast.TypeAlias>,
  left: readonly Usage[],
): void {
  const imports = left.map((usage) =>
    sourceOf(sema.db, usage.occurrence.at.source).kind === "file" ? importAt(usage) : undefined,
  );
  if (!imports.every((tree) => tree !== undefined) || hasUnseenUses(sema, def, item.node.name?.ident ?? "")) return;
  deleteItem(builder.in(item.file), item.node);
  imports.forEach((tree, at) => deleteImport(builder.in(left[at].file), tree));
}

export function usesOf(sema: Semantics, def: DefId): Usage[] {
  return findUsages(sema, { kind: "def", def }).filter(({ occurrence }) => !occurrence.declares);
}

/**
 * Replaces each use that `inline` can, and removes the item once none is left. A use comes after those inside it, whose
 * edits it takes from `earlier` and carries along. False if there was none to replace.
 */
export function inlineEverywhere(
  sema: Semantics,
  builder: EditBuilder,
  item: Written<ast.Fn | ast.TypeAlias> & { readonly def: DefId },
  usages: readonly Usage[],
  inline: (usage: Usage, earlier: readonly Substitution[]) => Substitution | undefined,
): boolean {
  const edits = new Map<FilePath, Substitution[]>();
  const left: Usage[] = [];
  for (const usage of usages) {
    const earlier = edits.get(usage.file) ?? [];
    const edit = inline(usage, earlier);
    if (edit) refuseStandIn(sema, builder, usage.occurrence.at, item.def);
    if (edit) edits.set(usage.file, [...earlier.filter(({ range }) => !encloses(edit.range, range)), edit]);
    else left.push(usage);
  }
  for (const [file, own] of edits) builder.in(file).substitute(own);
  removeIfUnused(sema, builder, item.def, item, left);
  return edits.size > 0;
}
