/** The result of a macro call, and the way from its tokens to the texts they came from and back. */
import type { TextRange } from "../base/text";

export interface Expansion {
  readonly text: string;
  readonly origins: OriginTable;
  /** With an error, `text` is still the best that could be made of the call. */
  readonly error?: string;
  /** The text has the right type but maybe not the compiler's value, like the `0u32` of `line!()`. */
  readonly isGuess?: true;
}

/**
 * Five numbers for each stretch of copied output, in order: its start and end, the index of its source in
 * `ORIGIN_SOURCES`, and its start and end there. Where the two lengths are equal the stretch maps character by
 * character; otherwise it stands for the source range as a whole.
 */
export type OriginTable = Int32Array;
export const ROW = 5;

export const ORIGIN_SOURCES = ["input", "attribute", "definition"] as const;
export type OriginSource = (typeof ORIGIN_SOURCES)[number];

/** Offsets count from the start of the input, attribute or definition text. */
export interface Origin extends TextRange {
  readonly from: OriginSource;
}

const NO_ORIGINS: OriginTable = new Int32Array(0);

/** An expansion that copies nothing. */
export function synthesised(text: string, error?: string): Expansion {
  return { text, origins: NO_ORIGINS, error };
}

/** The row that covers `offset`, or -1. */
function rowAt(table: OriginTable, offset: number): number {
  let [low, high] = [0, table.length / ROW];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (table[middle * ROW + 1] <= offset) low = middle + 1;
    else high = middle;
  }
  return low * ROW < table.length && table[low * ROW] <= offset ? low * ROW : -1;
}

function isVerbatim(table: OriginTable, row: number): boolean {
  return table[row + 1] - table[row] === table[row + 4] - table[row + 3];
}

/**
 * Where a range of the output came from, one level up, judged by its start and cut off where that copy ends.
 * It also maps part of a token, such as a name inside a format string.
 */
export function mapUp({ origins: table }: Expansion, range: TextRange): Origin | undefined {
  const row = rowAt(table, range.start);
  if (row < 0) return undefined;
  const from = ORIGIN_SOURCES[table[row + 2]];
  if (!isVerbatim(table, row)) return { from, start: table[row + 3], end: table[row + 4] };
  const shift = table[row + 3] - table[row];
  return { from, start: range.start + shift, end: Math.min(range.end, table[row + 1]) + shift };
}

/**
 * Every place in the output that is a copy of `range`, which lies within one token. It keeps a position inside a
 * token. A token that was respelt is returned whole.
 */
export function mapRangeDown({ origins: table }: Expansion, from: OriginSource, range: TextRange): TextRange[] {
  const source = ORIGIN_SOURCES.indexOf(from);
  const copies: TextRange[] = [];
  for (let row = 0; row < table.length; row += ROW) {
    if (table[row + 2] !== source || range.start < table[row + 3] || range.start >= table[row + 4]) continue;
    const shift = table[row] - table[row + 3];
    copies.push(
      isVerbatim(table, row)
        ? { start: range.start + shift, end: Math.min(range.end + shift, table[row + 1]) }
        : { start: table[row], end: table[row + 1] },
    );
  }
  return copies;
}
