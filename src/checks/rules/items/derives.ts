/** Finds the derives that stand on the wrong item, or cannot do their work there. */
import { isKind } from "../../../base/tags";
import type { Db } from "../../../inputs/db";
import * as names from "../../../names";
import type { DefId, ItemData } from "../../../names";
import { type Part, type Report, siteOf } from "../../report";
import { repeats } from "./duplicates";

/** The name at `index` among an item's derives and attribute macros. */
function macroAttrPart(db: Db, { source, key }: { source: names.SourceId; key: string }, index: number): Part {
  return (node) => {
    const { spans, macroAttrSpans } = names.layoutOf(db, source);
    const span = macroAttrSpans.get(key)?.[index];
    const shift = node.start - (spans.get(key)?.start ?? 0);
    return span && { start: span.start + shift, end: span.end + shift };
  };
}

export function isWellFormed(path: names.SimplePath): boolean {
  return path.every((name) => name === "::" || /^[$#\p{ID_Continue}]+$/u.test(name));
}

export function hasMisplacedDerive(entry: names.Entry | undefined): boolean {
  if (entry?.kind !== "def" || isKind(entry.data, "struct", "enum", "union")) return false;
  return entry.macroAttrs.some(({ derive }) => derive);
}

export function checkDerives(db: Db, def: DefId, data: ItemData, reports: Report[]): void {
  const site = siteOf(db, def);
  const entry = names.entryOf(db, site.source, site.key);
  const attrs = entry?.macroAttrs ?? [];
  const report = (index: number, details: Omit<Report, "site">): void =>
    void reports.push({ ...details, site, part: macroAttrPart(db, site, index) });
  const first = attrs.findIndex(({ derive }) => derive);
  if (first < 0 || data.kind === "variant") return;
  const id = "malformed-derive";
  if (hasMisplacedDerive(entry))
    return report(first, { id: "invalid-derive-target", message: "only a struct, enum or union can have a derive" });

  attrs.forEach(({ path, derive }, index) => {
    if (!derive || isWellFormed(path)) return;
    if (/^["'\d]/.test(path[0]))
      report(index, { id, code: "E0777", message: "a derive takes the names of traits, not literals" });
    else report(index, { id, code: id, message: "a derive takes a list of names, as in `#[derive(Clone, Debug)]`" });
  });

  const builtins = attrs.map(({ path, derive }) => {
    const module = names.moduleOf(db, def);
    const macro = derive ? names.resolveMacroByPath(names.finishedWorld(db), module, path, "derive") : undefined;
    const found = macro === undefined || !names.isScopeComplete(db, module) ? undefined : names.itemData(db, macro);
    return (found?.kind === "macro" && found.builtin) || "";
  });
  for (const [, again] of repeats([...builtins.keys()], (at) => builtins[at]))
    report(again, { id: "trait-impl-overlap", message: `\`${builtins[again]}\` is derived twice` });
  builtins.forEach((builtin, index) => {
    if (data.kind === "union" && /^(Debug|Default|Hash|Ord|PartialEq|PartialOrd)$/.test(builtin))
      report(index, { id, code: id, message: `\`${builtin}\` cannot be derived for a union` });
    else if (data.kind === "enum" && builtin === "Default" && !/\bdefault\b/.test(names.textOfItem(db, def)))
      report(index, { id, code: "E0665", message: "to derive `Default`, mark one unit variant `#[default]`" });
  });
}
