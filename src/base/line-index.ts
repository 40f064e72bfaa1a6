/** Converts between offsets and lines and columns, in any of the three units that editors count columns in. */

export type ColumnEncoding = "utf-8" | "utf-16" | "utf-32";

/** Both count from zero. */
export interface LinePosition {
  readonly line: number;
  readonly character: number;
}

/** For each character outside ASCII: its end offset, and that same place counted in other units. */
type WideCharacters = Record<ColumnEncoding, number[]>;

export class LineIndex {
  private readonly starts = [0];
  private wide: WideCharacters | undefined;

  constructor(readonly text: string) {
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) this.starts.push(at + 1);
  }

  get lineCount(): number {
    return this.starts.length;
  }

  lineOf(offset: number): number {
    return Math.max(countUpTo(this.starts, offset) - 1, 0);
  }

  lineStart(line: number): number {
    return this.starts[line] ?? this.text.length;
  }

  /** The offset of the line's `\n`, or the end of the text. */
  lineEnd(line: number): number {
    return line + 1 < this.starts.length ? this.starts[line + 1] - 1 : this.text.length;
  }

  position(offset: number, encoding: ColumnEncoding = "utf-16"): LinePosition {
    const clamped = Math.min(Math.max(offset, 0), this.text.length);
    const line = this.lineOf(clamped);
    return { line, character: this.unitsBefore(clamped, encoding) - this.unitsBefore(this.starts[line], encoding) };
  }

  /** A place past the end of its line or of the text means that end, and one inside a character means its start. */
  offset({ line, character }: LinePosition, encoding: ColumnEncoding = "utf-16"): number {
    if (line >= this.starts.length) return this.text.length;
    const units = this.unitsBefore(this.starts[line], encoding) + character;
    const offset = Math.min(this.offsetOfUnit(units, encoding), this.lineEnd(line));
    return offset > 0 && this.text.codePointAt(offset - 1)! > 0xffff ? offset - 1 : offset;
  }

  private unitsBefore(offset: number, encoding: ColumnEncoding): number {
    if (encoding === "utf-16") return offset;
    const wide = this.wideCharacters();
    const last = countUpTo(wide["utf-16"], offset) - 1;
    return last < 0 ? offset : wide[encoding][last] + offset - wide["utf-16"][last];
  }

  private offsetOfUnit(units: number, encoding: ColumnEncoding): number {
    if (encoding === "utf-16") return units;
    const wide = this.wideCharacters();
    const ends = wide["utf-16"];
    const next = countUpTo(wide[encoding], units);
    const offset = next === 0 ? units : ends[next - 1] + units - wide[encoding][next - 1];
    return next < ends.length ? Math.min(offset, ends[next] - 1) : offset;
  }

  private wideCharacters(): WideCharacters {
    if (this.wide) return this.wide;
    const wide: WideCharacters = { "utf-8": [], "utf-16": [], "utf-32": [] };
    let extraBytes = 0;
    let surrogatePairs = 0;
    for (const { 0: character, index } of this.text.matchAll(/[^\0-\x7f]/gu)) {
      const end = index + character.length;
      extraBytes += character.codePointAt(0)! < 0x800 ? 1 : 2;
      surrogatePairs += character.length - 1;
      wide["utf-16"].push(end);
      wide["utf-8"].push(end + extraBytes);
      wide["utf-32"].push(end - surrogatePairs);
    }
    return (this.wide = wide);
  }
}

/** How many of the ascending `values` are at most `limit`. */
function countUpTo(values: readonly number[], limit: number): number {
  let low = 0;
  let high = values.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (values[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
