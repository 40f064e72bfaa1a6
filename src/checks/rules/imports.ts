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

/** The `use` items among some entries, and in their inline modules. */
export function usesAmong(db: Db, source: SourceId, module: DefId, entries: readonly Entry[]): PlacedUse[] {
  return entries.flatMap((entry): PlacedUse[] => {
    if (entry.macroAttrs.length > 0) return [];
    if (entry.kind === "use") return [{ source, module, entry }];
    if (entry.kind !== "def" || entry.data.kind !== "module" || !entry.data.inline) return [];
    return usesAmong(db, source, names.internDef(db, source, entry.key, module, entry.data), entry.children);
  });
}

const leavesOf = oncePer((use: Use) => names.useLeaves(use.useTree));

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
