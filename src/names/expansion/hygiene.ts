/** Follows a position out of a body or expansion, to the text that it was copied from. */
import type { TextRange } from "../../base/text";
import type { Edition } from "../../inputs/crate-graph";
import type { Db } from "../../inputs/db";
import { mapUp } from "../../macros";
import { expansionOf } from "./run";
import { itemData } from "../items";
import { type DefId, type SourceId, crateOf } from "../model/ids";
import { addressOf, sourceOf } from "../registry";
import { layoutOf, spanOf, spanOfItem } from "../sources";

export interface SourceRange extends TextRange {
  readonly source: SourceId;
}

export type Step =
  /** The same characters, in the parent. */
  | ({ readonly kind: "copied" } & SourceRange)
  /** From the macro's own definition, of which `start` and `end` count from the start. */
  | ({ readonly kind: "defined"; readonly macro: DefId } & TextRange)
  | { readonly kind: "madeUp" };

const MADE_UP: Step = { kind: "madeUp" };

/** `range` is within one token, or in a body. */
export function stepUp(db: Db, { source: id, start, end }: SourceRange): Step {
  const source = sourceOf(db, id);
  const { parent } = source;
  if (source.kind === "file" || parent === undefined) return MADE_UP;
  const shifted = (range: TextRange, by: number | undefined): Step =>
    by === undefined ? MADE_UP : { kind: "copied", source: parent, start: range.start + by, end: range.end + by };
  if (source.kind === "body") return shifted({ start, end }, spanOfItem(db, source.container)?.start);
  const origin = mapUp(expansionOf(db, id), { start, end });
  if (!origin) return MADE_UP;
  if (origin.from === "definition")
    return { kind: "defined", macro: source.macro, start: origin.start, end: origin.end };
  return shifted(origin, inputStart(db, id, origin.from));
}

/** Where in the parent an expansion's input, or its attribute's arguments, start. */
export function inputStart(db: Db, expansion: SourceId, which: "input" | "attribute"): number | undefined {
  const source = sourceOf(db, expansion);
  if (source.kind !== "expansion" || source.parent === undefined) return undefined;
  const layout = layoutOf(db, source.parent);
  if (which === "attribute") return layout.macroAttrSpans.get(source.key)?.[source.attribute]?.args?.start;
  return source.attribute < 0 ? layout.spans.get(source.key)?.focusStart : layout.documentedStarts.get(source.key);
}

/** The place in a declarative macro's source that a range of its definition has. */
export function definitionRangeIn(db: Db, macro: DefId, range: TextRange): SourceRange | undefined {
  const data = itemData(db, macro);
  if (data.kind !== "macro" || data.definition === "") return undefined;
  const { source } = addressOf(db, macro);
  const end = spanOfItem(db, macro)?.end;
  const shift = end === undefined ? undefined : end - data.definition.length;
  return shift === undefined ? undefined : { source, start: range.start + shift, end: range.end + shift };
}

/** The expansion whose macro wrote a token. Locals and labels are only the same if this is. */
export interface Hygiene {
  readonly expansion: SourceId;
  readonly macro: DefId;
  /** Within the macro's definition. */
  readonly offset: number;
}

/** Undefined for a token that the user wrote. */
export function hygieneOf(db: Db, id: SourceId, offset: number): Hygiene | undefined {
  for (let at: SourceRange = { source: id, start: offset, end: offset + 1 }; ;) {
    const source = sourceOf(db, at.source);
    if (source.depth === 0 || source.parent === undefined) return undefined;
    const step = stepUp(db, at);
    if (step.kind === "defined") return { expansion: at.source, macro: step.macro, offset: step.start };
    if (step.kind === "copied") {
      at = step;
    } else {
      // What a proc macro makes up, and what is included, counts as written at the call.
      const start = spanOf(db, source.parent, source.key)?.focusStart;
      if (start === undefined) return undefined;
      at = { source: source.parent, start, end: start + 1 };
    }
  }
}

/** The edition of the macro that wrote a token; undefined if the user did. */
export function macroEditionAt(db: Db, id: SourceId, offset: number): Edition | undefined {
  const writer = hygieneOf(db, id, offset);
  return writer && db.crate(crateOf(writer.macro)).edition;
}
