/** A lexed text. Tokens are addressed by index; reading past either end gives `Kind.None`. */
import { mayBeUnnormalised, normalised } from "../../syntax/spelling";
import { quoteString } from "../literals";
import { FRAGMENT_LETTERS, Kind, type OpaqueFragment, isClose } from "./kinds";

/** Each token is four numbers: kind and flags, start, end, and the index of the matching delimiter. */
export const STRIDE = 4;
export const FROM_DOC_COMMENT = 256;

/** The tokens from `start` up to, but without, `end`. */
export interface TokenRange {
  readonly start: number;
  readonly end: number;
}

const FRAGMENT_OF_LETTER = new Map(
  Object.entries(FRAGMENT_LETTERS).map(([fragment, letter]) => [letter as string, fragment as OpaqueFragment]),
);

const RAW_STRING = /^r(#*)"([^]*)"\1$/;

export class Tokens {
  readonly count: number;
  private readonly mayBeUnnormalised: boolean;

  constructor(
    readonly source: string,
    private readonly data: Int32Array,
    /** False if the lexer had to add or drop delimiters, so that the text differs from the tokens. */
    readonly balanced: boolean,
  ) {
    this.count = data.length / STRIDE;
    this.mayBeUnnormalised = mayBeUnnormalised(source);
  }

  kind(index: number): Kind {
    return index >= 0 && index < this.count ? this.data[index * STRIDE] & 255 : Kind.None;
  }

  start(index: number): number {
    return index < this.count ? this.data[index * STRIDE + 1] : this.source.length;
  }

  end(index: number): number {
    return index < this.count ? this.data[index * STRIDE + 2] : this.source.length;
  }

  /** The other delimiter of the pair. */
  partner(index: number): number {
    return this.data[index * STRIDE + 3];
  }

  isFromDocComment(index: number): boolean {
    return index < this.count && this.data[index * STRIDE] >= FROM_DOC_COMMENT;
  }

  text(index: number): string {
    if (index < 0 || index >= this.count) return "";
    const kind = this.kind(index);
    if (kind < Kind.Ident && kind !== Kind.OpaqueOpen) return String.fromCharCode(kind);
    const text = this.source.slice(this.start(index), this.end(index));
    if (!this.isFromDocComment(index)) return text;
    return kind === Kind.Ident ? "doc" : quoteString(text.slice(3, text[1] === "*" ? -2 : undefined));
  }

  /** The text of an identifier or keyword in NFC, and "" for any other token. */
  word(index: number): string {
    return this.kind(index) === Kind.Ident ? normalised(this.text(index)) : "";
  }

  /** Whether the identifier, lifetime or literal at `index` is spelt `text`. Allocates nothing. */
  is(index: number, text: string): boolean {
    if (this.kind(index) < Kind.Ident) return false;
    // The compiler makes a raw string of a doc comment, and a rule may ask for that: `#[doc = r" Note:"]`.
    if (this.isFromDocComment(index))
      return this.text(index) === text.replace(RAW_STRING, (_all, _hashes, inner) => quoteString(inner));
    const start = this.start(index);
    return this.end(index) - start === text.length && this.source.startsWith(text, start);
  }

  /** Like `is`, for an identifier or lifetime in any spelling. `name` is in NFC. */
  isName(index: number, name: string): boolean {
    return this.is(index, name) || (this.mayBeUnnormalised && normalised(this.text(index)) === name);
  }

  /** Whether the two marks stand at `index` with nothing between them. */
  isPair(index: number, first: Kind, second: Kind): boolean {
    return this.kind(index) === first && this.joined(index) === second;
  }

  isPathSeparator(index: number): boolean {
    return this.isPair(index, Kind.Colon, Kind.Colon);
  }

  /** Whether `kind` stands at `index`, and not as the start of a longer operator. */
  isAlone(index: number, kind: Kind): boolean {
    return this.kind(index) === kind && this.width(index) === 1;
  }

  /** The kind of the next token if it touches this one. */
  joined(index: number): Kind {
    return this.end(index) === this.start(index + 1) ? this.kind(index + 1) : Kind.None;
  }

  hasSpaceBefore(index: number): boolean {
    return index > 0 && this.end(index - 1) !== this.start(index);
  }

  /** How many tokens make up the operator that starts here, such as three for `>>=`. One for any other token. */
  width(index: number): number {
    const kind = this.kind(index);
    if (kind >= Kind.Ident) return 1;
    const next = this.joined(index);
    switch (kind) {
      case Kind.Colon:
        return next === kind ? 2 : 1;
      case Kind.Dot:
        if (next !== kind) return 1;
        return this.joined(index + 1) === Kind.Dot || this.joined(index + 1) === Kind.Equals ? 3 : 2;
      case Kind.Less:
      case Kind.Greater:
        if (next === kind) return this.joined(index + 1) === Kind.Equals ? 3 : 2;
        return next === Kind.Equals || (kind === Kind.Less && next === Kind.Minus) ? 2 : 1;
      case Kind.Amp:
      case Kind.Pipe:
        return next === kind || next === Kind.Equals ? 2 : 1;
      case Kind.Equals:
      case Kind.Minus:
        return next === Kind.Equals || next === Kind.Greater ? 2 : 1;
      case Kind.Bang:
      case Kind.Percent:
      case Kind.Star:
      case Kind.Plus:
      case Kind.Slash:
      case Kind.Caret:
        return next === Kind.Equals ? 2 : 1;
      default:
        return 1;
    }
  }

  /** The whole operator that starts here, or else the token's text. */
  operator(index: number): string {
    const width = this.width(index);
    return width === 1 ? this.text(index) : this.source.slice(this.start(index), this.end(index + width - 1));
  }

  /** The index after the token tree that starts here: a group, an operator or one token. */
  after(index: number): number {
    const partner = index < this.count ? this.partner(index) : -1;
    return partner > index ? partner + 1 : index + this.width(index);
  }

  /** The index of the delimiter that closes the group in which `index` lies. */
  endOfGroup(index: number): number {
    while (!isClose(this.kind(index))) index = this.after(index);
    return index;
  }

  /** What the group that opens here holds. */
  inside(open: number): TokenRange {
    return { start: open + 1, end: open < this.count ? Math.max(open + 1, this.partner(open)) : open + 1 };
  }

  /** What kind of fragment the invisible group that opens here holds, if one does. */
  fragmentAt(index: number): OpaqueFragment | undefined {
    const kind = this.kind(index);
    if (kind === Kind.GroupOpen) return "expr";
    return kind === Kind.OpaqueOpen ? FRAGMENT_OF_LETTER.get(this.source[this.start(index) + 1]) : undefined;
  }

  /** The range without the invisible groups that enclose all of it. */
  unwrap(range: TokenRange): TokenRange {
    let { start, end } = range;
    while (start < end && this.kind(start) <= Kind.OpaqueOpen && this.partner(start) === end - 1) {
      start++;
      end--;
    }
    return start === range.start ? range : { start, end };
  }

  /** Splits at the commas outside any group. A trailing comma adds nothing. */
  splitAtCommas({ start, end }: TokenRange): TokenRange[] {
    const parts: TokenRange[] = [];
    for (let at = start; at < end; at = this.after(at)) {
      if (this.kind(at) !== Kind.Comma) continue;
      parts.push({ start, end: at });
      start = at + 1;
    }
    if (start < end) parts.push({ start, end });
    return parts;
  }

  /** The source text from the first token of the range to its last. */
  slice({ start, end }: TokenRange): string {
    return start < end ? this.source.slice(this.start(start), this.end(end - 1)) : "";
  }
}
