/** A `macro_rules!` is in scope only below its definition. */
import type { Db } from "../../inputs/db";
import { defineQuery } from "../../query";
import { anonymousText } from "../items";
import type { DefId, SourceId } from "../model/ids";
import { addressOf, moduleAt, sourceOf } from "../registry";
import { spanOf } from "../sources";

/** An array length has no place of its own, and counts as written at its item. */
function keyOfNamedItem(db: Db, def: DefId): string | undefined {
  if (def === moduleAt(db, def)) return undefined;
  const { key, parent } = addressOf(db, def);
  return parent !== undefined && anonymousText(db, def) !== undefined ? keyOfNamedItem(db, parent) : key;
}

/** For each source around a place, innermost first, the key of the item, call or `mod` in it that holds the place. */
function keysAround(db: Db, source: SourceId, key: string): Map<SourceId, string> {
  const keys = new Map([[source, key]]);
  for (let at = sourceOf(db, source); at.parent !== undefined; at = sourceOf(db, at.parent)) {
    keys.set(at.parent, (at.kind === "body" && keyOfNamedItem(db, at.container)) || at.key);
  }
  return keys;
}

/** A query, because positions change with every edit and their order hardly ever does. */
const followsCall = defineQuery("macroFollowsCall", {
  compute(db: Db, question: string): boolean {
    const [macro, callSource, callKey] = JSON.parse(question) as [DefId, SourceId, string];
    const definition = addressOf(db, macro);
    const aroundDefinition = keysAround(db, definition.source, definition.key);
    for (const [source, key] of keysAround(db, callSource, callKey)) {
      const defining = aroundDefinition.get(source);
      if (defining === undefined) continue;
      return (spanOf(db, source, defining)?.start ?? 0) > (spanOf(db, source, key)?.start ?? Infinity);
    }
    return false;
  },
});

/**
 * Which of the `textual` macros, nearest first, a call means. Undefined if it means `byPath`: above its own
 * `macro_rules! vec`, a module still calls the `vec!` of std.
 */
export function textualMacroAt(
  db: Db,
  call: { readonly source: SourceId; readonly key: string },
  textual: readonly DefId[],
  byPath: DefId | undefined,
): DefId | undefined {
  const hasRival = byPath !== undefined && !textual.includes(byPath);
  if (textual.length <= 1 && !hasRival) return textual[0];
  const inScope = textual.find((macro) => !followsCall(db, JSON.stringify([macro, call.source, call.key])));
  return inScope ?? (hasRival ? undefined : textual[0]);
}
