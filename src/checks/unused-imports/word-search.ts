/** Finds words in some stretches of source, for as many searches as a file has imports. */
import { addTo } from "../../base/collections";
import type { Db } from "../../inputs/db";
import { type SourceId, type SourceRange, sourceText } from "../../names";
import { mayBeUnnormalised, normalised, spellingsIn } from "../../syntax";

export interface Occurrence {
  readonly source: SourceId;
  readonly offset: number;
  readonly word: string;
}

const WORD = /[\p{XID_Start}_]\p{XID_Continue}*/gu;
const MAX_ALTERNATIVES = 40;
/** A scan is much quicker than indexing, and most stop early. */
const SCANS_BEFORE_INDEXING = 64;

/** Gives the offsets at which one of the words stands alone in a text. */
export function wordFinder(words: ReadonlySet<string>): (text: string) => Generator<[offset: number, word: string]> {
  const pattern = words.size > MAX_ALTERNATIVES ? WORD : new RegExp(`(?<!\\w)(?:${[...words].join("|")})(?!\\w)`, "g");
  const isSpeltOtherwise = (text: string): boolean =>
    pattern !== WORD && mayBeUnnormalised(text) && [...words].some((word) => spellingsIn(text, word).length > 1);
  return function* (text) {
    if (words.size === 0) return;
    for (const { 0: spelling, index } of text.matchAll(isSpeltOtherwise(text) ? WORD : pattern)) {
      const word = normalised(spelling);
      if (words.has(word)) yield [index, word];
    }
  };
}

export class WordSearch {
  private scans = 0;
  private index: Map<string, Occurrence[]> | undefined = undefined;

  constructor(
    private readonly db: Db,
    private readonly ranges: readonly SourceRange[],
  ) {}

  static inWhole(db: Db, sources: readonly SourceId[]): WordSearch {
    return new WordSearch(
      db,
      sources.map((source) => ({ source, start: 0, end: Infinity })),
    );
  }

  some(words: ReadonlySet<string>, test: (occurrence: Occurrence) => boolean): boolean {
    if (this.ranges.length === 0) return false;
    if (++this.scans > SCANS_BEFORE_INDEXING) {
      const index = (this.index ??= this.indexAll());
      return [...words].some((word) => index.get(word)?.some(test));
    }
    const find = wordFinder(words);
    for (const range of this.ranges) {
      for (const [at, word] of find(this.textOf(range)))
        if (test({ source: range.source, offset: range.start + at, word })) return true;
    }
    return false;
  }

  private textOf({ source, start, end }: SourceRange): string {
    return sourceText(this.db, source).slice(start, end);
  }

  private indexAll(): Map<string, Occurrence[]> {
    const index = new Map<string, Occurrence[]>();
    for (const range of this.ranges) {
      for (const { 0: spelling, index: at } of this.textOf(range).matchAll(WORD)) {
        const word = normalised(spelling);
        addTo(index, word, { source: range.source, offset: range.start + at, word });
      }
    }
    return index;
  }
}
