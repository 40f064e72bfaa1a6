/** The text that a borrow, or a state of a variable, extends over. */
import type { FilePath, TextRange } from "../../base/text";
import type { Extent, Passage } from "../../flow";
import type { Db } from "../../inputs/db";
import { crateOf } from "../../names";
import { type Code, type Semantics, nearestWrittenSpan, writtenSpan } from "../../semantics";
import type { BodyNode } from "../../types";

/** In expressions. A library's body has had no diagnostics, so all that its borrows depend on is still to be read. */
const MAX_QUICK_BODY = { workspace: 10_000, library: 500 };

/** Whether a request that the user waits for may work out the body's regions. */
export function isQuickToCheck(db: Db, { owner, body }: Code): boolean {
  return body.exprs.length <= MAX_QUICK_BODY[db.crate(crateOf(owner)).readOnly ? "library" : "workspace"];
}

/** Code that a macro wrote stands at the macro's call. What an attribute wrote stands nowhere. */
export function rangeOfNode(sema: Semantics, { map }: Code, file: FilePath, at: BodyNode): TextRange | undefined {
  const origin = "pat" in at ? map.pats[at.pat] : map.exprs[at.expr];
  if (origin.start === origin.end) return undefined;
  const written = writtenSpan(sema.db, origin);
  const range = written ?? nearestWrittenSpan(sema.db, origin);
  if (range?.file !== file) return undefined;
  return written || /[)\]};]/.test(sema.file(file)?.node.source[range.end - 1] ?? "") ? range : undefined;
}

/** Twice the offset, and one more for a start: where one node ends and the next starts, the end comes first. */
type Slot = number;
const startSlot = ({ start }: TextRange): Slot => 2 * start + 1;
const endSlot = ({ end }: TextRange): Slot => 2 * end;

/** Sorted, and joined where only white space lies between. */
function merged(ranges: readonly TextRange[], text: string): TextRange[] {
  const result: TextRange[] = [];
  for (const { start, end } of ranges.toSorted((a, b) => a.start - b.start)) {
    const last = result.at(-1);
    if (!last || text.slice(last.end, start).trim() !== "") result.push({ start, end });
    else result[result.length - 1] = { start: last.start, end: Math.max(last.end, end) };
  }
  return result;
}

/** Tests slots, which must come in rising order. */
function coverage(ranges: readonly TextRange[]): (slot: Slot) => boolean {
  const ahead = ranges.toSorted((a, b) => b.start - a.start);
  let reach = -1;
  return (slot) => {
    for (let next = ahead.at(-1); next && startSlot(next) <= slot; ahead.pop(), next = ahead.at(-1))
      reach = Math.max(reach, endSlot(next));
    return slot <= reach;
  };
}

/** Each run of marks that hold is a range, from the first start among them. */
function runsOf(extent: Extent, locate: (at: BodyNode) => TextRange | undefined): TextRange[] {
  const passage = ([first, last]: Passage): TextRange[] => {
    const [from, to] = [locate(first), locate(last)];
    return from ? [{ start: from.start, end: Math.max(from.end, to?.end ?? 0) }] : [];
  };
  const [causes, cures] = [extent.causes.flatMap(passage), extent.cures.flatMap(passage)];
  // Many nodes of a macro's code share one call. It starts as the first of them does, and counts if any of them does.
  const slots = new Map<Slot, boolean>();
  for (const { at, side, holds } of extent.marks) {
    const range = locate(at);
    if (!range) continue;
    if (side === "start") slots.set(startSlot(range), slots.get(startSlot(range)) ?? holds);
    else slots.set(endSlot(range), holds || slots.get(endSlot(range)) === true);
  }
  for (const range of causes) slots.set(startSlot(range), true).set(endSlot(range), true);

  const [isCause, isCure] = [coverage(causes), coverage(cures)];
  const runs: { start: number; end: number }[] = [];
  let run: (typeof runs)[number] | undefined;
  for (const [slot, holds] of [...slots].sort(([a], [b]) => a - b)) {
    const [offset, isStart] = [slot >> 1, slot % 2 === 1];
    if (!isCause(slot) && (!holds || isCure(slot))) run = undefined;
    else if (run && !isStart) run.end = offset;
    else if (!run && isStart) runs.push((run = { start: offset, end: offset }));
  }
  return runs.filter(({ start, end }) => start < end);
}

/** A statement is no node, so its `let` and its `;` have no marks. */
function withStatementEnds({ start, end }: TextRange, text: string): TextRange {
  const keyword = /\blet $/.test(text.slice(Math.max(0, start - " let ".length), start)) ? "let ".length : 0;
  return { start: start - keyword, end: text[end] === ";" ? end + 1 : end };
}

/** In order, and apart from each other. */
export function rangesOfExtent(sema: Semantics, code: Code, file: FilePath, extents: readonly Extent[]): TextRange[] {
  const text = sema.file(file)?.node.source ?? "";
  const runs = extents.flatMap((extent) => runsOf(extent, (at) => rangeOfNode(sema, code, file, at)));
  return merged(
    runs.map((run) => withStatementEnds(run, text)),
    text,
  );
}
