/** Finds the small edits that turn one text into another, and carries ranges across them. */
import { diffArrays } from "diff";
import type { TextEdit, TextRange } from "./text";

const LINES = /[^\n]*\n|[^\n]+/g;
const WORDS = /[\p{L}\p{N}_]+|\s+|[^]/gu;
/** The search costs the square of the number of differences. Past this many, a stretch is replaced whole. */
const MAX_DIFFERENCES = 3000;

/** In order and not overlapping. Changed lines are compared word by word, so that cursors and marks stay put. */
export function editsBetween(before: string, after: string): TextEdit[] {
  if (before === after) return [];
  const whole = { start: 0, end: before.length, text: after };
  return refine(before, whole, LINES)
    .flatMap((hunk) => refine(before, hunk, WORDS))
    .map((edit) => (edit.text.trim() === "" ? withoutCommonSpace(before, edit) : edit));
}

function refine(source: string, edit: TextEdit, pieces: RegExp): TextEdit[] {
  const [old, fresh] = [source.slice(edit.start, edit.end), edit.text].map((text) => [...(text.match(pieces) ?? [])]);
  const changes = old.length > 0 && fresh.length > 0 && diffArrays(old, fresh, { maxEditLength: MAX_DIFFERENCES });
  if (!changes) return [edit];
  const edits: TextEdit[] = [];
  let at = edit.start;
  for (const { value, added, removed } of changes) {
    const text = value.join("");
    const end = added ? at : at + text.length;
    if (added || removed) {
      const previous = edits.at(-1)?.end === at ? edits.pop() : undefined;
      edits.push({ start: previous?.start ?? at, end, text: (previous?.text ?? "") + (added ? text : "") });
    }
    at = end;
  }
  return edits;
}

function withoutCommonSpace(source: string, { start, end, text }: TextEdit): TextEdit {
  let common = 0;
  while (start + common < end && source[start + common] === text[common]) common++;
  return { start: start + common, end, text: text.slice(common) };
}

/** Where a range lies after `edits`, which are in order. Undefined if one of them changes text inside it. */
export function rangeAfterEdits({ start, end }: TextRange, edits: readonly TextEdit[]): TextRange | undefined {
  let shift = 0;
  for (const edit of edits) {
    if (edit.end <= start) shift += edit.text.length - (edit.end - edit.start);
    else if (edit.start < end) return undefined;
    else break;
  }
  return { start: start + shift, end: end + shift };
}
