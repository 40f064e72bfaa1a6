/** Finds where code is spelt in a file, be that plain code, a macro's arguments or a macro's rules. */
import type { FileRange } from "../../../../base/text";
import {
  type Located,
  type Semantics,
  beside,
  rangeOf,
  spelledRange,
  writtenRange,
  writtenSpan,
} from "../../../../semantics";
import type * as ast from "../../../../syntax";

export function spelledToken(
  sema: Semantics,
  near: Located<ast.SyntaxElement>,
  token: ast.SyntaxToken | undefined,
): FileRange | undefined {
  return token && spelledRange(sema.db, rangeOf(beside(near, token)));
}

/** Undefined for a node that is put together from a macro's rules at one end and its arguments at the other. */
export function spelledNode({ db }: Semantics, located: Located): FileRange | undefined {
  const written = writtenSpan(db, rangeOf(located));
  if (written) return written;
  const [first, last] = [located.node.firstToken, located.node.lastToken].map((token) => {
    const range = token && rangeOf(beside(located, token));
    return range && !writtenRange(db, range) ? spelledRange(db, range) : undefined;
  });
  return first && first.file === last?.file && first.start < last.end ? { ...first, end: last.end } : undefined;
}

/** From its opening to its closing delimiter. */
export interface WrittenList extends FileRange {
  readonly source: string;
  /** What stands between the commas, without the trivia around it. */
  readonly entries: readonly FileRange[];
  /** The end of the token before the list. */
  readonly lead: number;
  readonly hasComments: boolean;
}

const PUNCTUATION = new Set(["(", ")", "{", "}", "<", ">", "|", ","]);

/** Goes by the list's own punctuation, so an entry may be a `$name`. Undefined where a macro generates the entries. */
export function writtenList(sema: Semantics, list: Located): WrittenList | undefined {
  const marks = list.node.elements.flatMap((element) =>
    element.isToken && PUNCTUATION.has(element.text) ? [spelledToken(sema, list, element)] : [],
  );
  const file = marks[0]?.file;
  const root = file === undefined ? undefined : sema.file(file)?.node;
  if (file === undefined || !root || marks.length < 2 || !marks.every((mark): mark is FileRange => mark?.file === file))
    return undefined;
  const entries: FileRange[] = [];
  for (const [index, mark] of marks.slice(1).entries()) {
    if (mark.start < marks[index].end) return undefined;
    const first = root.tokenAt(marks[index].start, "right")?.nextNonTrivia;
    const last = root.tokenAt(mark.start, "right")?.previousNonTrivia;
    if (!first || !last || first.start > last.start) continue;
    entries.push({ file, start: first.start, end: last.end });
  }
  const { source } = root;
  if (
    entries.some(
      ({ start, end }) =>
        /^\$\s*\(|\)\s*\S?[*+?]$/.test(source.slice(start, end)) && source.slice(start, end).includes("$("),
    )
  )
    return undefined;
  const [{ start }, { end }] = [marks[0], marks[marks.length - 1]];
  const gaps = [...entries, { start: end }].map((entry, index) =>
    source.slice(entries[index - 1]?.end ?? start, entry.start),
  );
  const lead = root.tokenAt(start, "right")?.previousNonTrivia?.end ?? start;
  return { file, start, end, source, entries, lead, hasComments: gaps.some((gap) => gap.includes("/")) };
}

/** What to delete to take an entry, and one comma, out of its list. */
export function withItsComma({ source, entries, start, end, file }: WrittenList, index: number): FileRange {
  const entry = entries[index];
  if (entries.length === 1) return { file, start: start + 1, end: end - 1 };
  const comma = /^\s*,[ \t]*(\n[ \t]*)?/.exec(source.slice(entry.end, end))?.[0];
  if (index + 1 < entries.length) return { ...entry, end: comma ? entry.end + comma.length : entries[index + 1].start };
  const gap = source.slice(entries[index - 1].end, entry.start);
  if (!gap.includes("/")) return { ...entry, start: entries[index - 1].end };
  // A comment on the entry before stays.
  return {
    file,
    start: entry.start - (/[ \t]*$/.exec(gap)?.[0].length ?? 0),
    end: entry.end + (comma?.split("\n")[0].length ?? 0),
  };
}
