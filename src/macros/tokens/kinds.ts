import { isKeyword } from "../../syntax/keywords";

/** Token kinds. A punctuation mark or delimiter is one character, and its kind is that character's code. */
export const enum Kind {
  /** Past either end of the text. */
  None = 0,
  /** Invisible parentheses, which keep the grouping of a captured fragment. */
  GroupOpen = 1,
  GroupClose = 2,
  /** Followed by a letter of `FRAGMENT_LETTERS`. Keeps a forwarded fragment opaque; the parser skips it. */
  OpaqueOpen = 3,
  OpaqueClose = 4,
  Bang = 33,
  Hash = 35,
  Dollar = 36,
  Percent = 37,
  Amp = 38,
  ParenOpen = 40,
  ParenClose = 41,
  Star = 42,
  Plus = 43,
  Comma = 44,
  Minus = 45,
  Dot = 46,
  Slash = 47,
  Colon = 58,
  Semicolon = 59,
  Less = 60,
  Equals = 61,
  Greater = 62,
  Question = 63,
  At = 64,
  BracketOpen = 91,
  BracketClose = 93,
  Caret = 94,
  BraceOpen = 123,
  Pipe = 124,
  BraceClose = 125,
  /** Also keywords, `_`, raw identifiers and `$crate#tag`. */
  Ident = 128,
  Lifetime = 129,
  Literal = 130,
}

export const FRAGMENT_LETTERS = {
  expr: "e",
  literal: "l",
  ty: "t",
  path: "P",
  pat: "p",
  stmt: "s",
  item: "i",
  meta: "m",
  vis: "v",
  block: "b",
} as const;

/** The fragments that stay one opaque token tree when they are passed to another macro. */
export type OpaqueFragment = keyof typeof FRAGMENT_LETTERS;

/** The delimiter that closes `kind`, or `Kind.None` if it opens nothing. */
export function closerOf(kind: Kind): Kind {
  switch (kind) {
    case Kind.ParenOpen:
    case Kind.GroupOpen:
    case Kind.OpaqueOpen:
      return kind + 1;
    case Kind.BracketOpen:
    case Kind.BraceOpen:
      return kind + 2;
    default:
      return Kind.None;
  }
}

export function isOpen(kind: Kind): boolean {
  return closerOf(kind) !== Kind.None;
}

export function isVisibleOpen(kind: Kind): boolean {
  return kind === Kind.ParenOpen || kind === Kind.BraceOpen || kind === Kind.BracketOpen;
}

/** True also at the end of the text, which closes everything. */
export function isClose(kind: Kind): boolean {
  return (
    kind === Kind.ParenClose ||
    kind === Kind.BraceClose ||
    kind === Kind.BracketClose ||
    kind === Kind.GroupClose ||
    kind === Kind.OpaqueClose ||
    kind === Kind.None
  );
}

export function isPunctuation(kind: Kind): boolean {
  return kind > Kind.OpaqueClose && kind < Kind.Ident && !isOpen(kind) && !isClose(kind);
}

/** Whether `word` is an identifier in no edition, and cannot start a path as `self` or `crate` can. */
export function isReserved(word: string): boolean {
  return word === "_" || (isKeyword(word, 2015) && !PATH_KEYWORDS.has(word));
}

const PATH_KEYWORDS: ReadonlySet<string> = new Set(["crate", "self", "Self", "super"]);

/** The set of the words in a list separated by single spaces. */
export function wordSet(list: string): ReadonlySet<string> {
  return new Set(list.split(" "));
}
