/** Finds imports of what is private. Those that do not resolve are known from name resolution. */
import { oncePer } from "../../base/once";
import type { Db } from "../../inputs/db";
import * as names from "../../names";
import type { DefId, Entry, SourceId, UseEntry } from "../../names";
import type { SyntaxNode, Use } from "../../syntax";
import { followQualifier, isPrivateIn } from "../silence/certainty";
import type { Part, Report } from "../report";

export interface PlacedUse {
  readonly source: SourceId;
  readonly module: DefId;
  readonly entry: UseEntry;
}

export interface PlacedImport extends Omit<PlacedUse, "entry"> {
  readonly entry: UseEntry | names.ExternCrateEntry;
}

export const isUse = (placed: PlacedImport): placed is PlacedUse => placed.entry.kind === "use";

/** The `use` and `extern crate` items among some entries, and in their inline modules. */
export function importsAmong(db: Db, source: SourceId, module: DefId, entries: readonly Entry[]): PlacedImport[] {
  return entries.flatMap((entry): PlacedImport[] => {
    if (entry.macroAttrs.length > 0) return [];
    if (entry.kind === "use" || entry.kind === "externCrate") return [{ source, module, entry }];
    if (entry.kind !== "def" || entry.data.kind !== "module" || !entry.data.inline) return [];
    return importsAmong(db, source, names.internDef(db, source, entry.key, module, entry.data), entry.children);
  });
}

const leavesOf = oncePer((use: Use) => names.useLeaves(use.useTree));

/** The name that one import in a `use` binds. */
export function importedName(index: number): Part {
  return (node) => {
    const leaf = node.kind === "Use" ? leavesOf(node)[index] : undefined;
    return leaf?.rename?.name ?? leaf?.path?.segments.at(-1);
  };
}

/** A segment of the whole path of one import in a `use`. */
export function importSegment(index: number, segment: number): Part {
  return (node) => {
    const leaf = node.kind === "Use" ? leavesOf(node)[index] : undefined;
    const trees: readonly SyntaxNode[] = leaf?.ancestors().toReversed() ?? [];
    return trees.flatMap((tree) => (tree.kind === "UseTree" ? (tree.path?.segments ?? []) : []))[segment] ?? leaf;
  };
}

export function checkImports(db: Db, uses: readonly PlacedUse[], reports: Report[]): void {
  for (const { source, module, entry } of uses) {
    entry.imports.forEach(({ path: written, name, typeOnly }, position) => {
      const path = written[0] === "::" ? written.slice(1) : written;
      const { index, container, hidden } = followQualifier(db, module, written, true);
      const namespaces = name === undefined || typeOnly ? (["type"] as const) : names.NAMESPACES;
      const isHidden =
        container !== undefined &&
        index === path.length - 1 &&
        isPrivateIn(db, module, container, path[index], namespaces);
      const segment = hidden ?? (isHidden ? index : undefined);
      if (segment === undefined) return;
      reports.push({
        id: "private-item",
        message: `\`${path[segment]}\` is private`,
        site: { source, key: entry.key },
        part: importSegment(position, segment),
      });
    });
  }
}
