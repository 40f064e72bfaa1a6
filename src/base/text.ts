/**
 * Ranges and edits. Offsets count UTF-16 units of a text whose line ends are `\n` and that has no
 * byte-order mark; the protocol layer converts from and to what the user has.
 */

export interface TextRange {
  readonly start: number;
  readonly end: number;
}

export interface TextEdit extends TextRange {
  readonly text: string;
}

/** An absolute, normalised path with forward slashes. */
export type FilePath = string;

export interface FilePosition {
  readonly file: FilePath;
  readonly offset: number;
}

export interface FileRange extends TextRange {
  readonly file: FilePath;
}

/** True also at either end, where a cursor still touches the range. */
export function touches(range: TextRange, offset: number): boolean {
  return range.start <= offset && offset <= range.end;
}

/** Whether it overlaps or touches one of the others. */
export function meetsAny(range: TextRange, others: readonly TextRange[]): boolean {
  return others.some((other) => range.start <= other.end && other.start <= range.end);
}

export function encloses(outer: TextRange, inner: TextRange): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** Applies edits that do not overlap and that all refer to the original text. */
export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  let result = "";
  let copied = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += text.slice(copied, edit.start) + edit.text;
    copied = edit.end;
  }
  return result + text.slice(copied);
}
