/**
 * Hand-written scanning of Rust's lexical forms, shared by the parser, the tree's tokens and the macro lexer.
 *
 * Each function takes the offset where its form starts and returns the offset just past it. A form that is not
 * terminated ends with the text.
 */

export type LiteralKind = "int" | "float" | "string" | "byteString" | "cString" | "char" | "byte" | "bool";

/** Keywords are `ident`s here, as are `_`, `true` and `$crate#tag`. Delimiters are `punct`s. */
export type LexemeKind =
  Exclude<LiteralKind, "bool"> | "whitespace" | "comment" | "ident" | "lifetime" | "punct" | "unknown";

const IDENT_START = 1;
const IDENT_PART = 2;
const SPACE = 4;
const PUNCT = 8;
const ASCII = new Uint8Array(128).map((_, code) => {
  const char = String.fromCharCode(code);
  if (/[A-Za-z_]/.test(char)) return IDENT_START | IDENT_PART;
  if (/\d/.test(char)) return IDENT_PART;
  if (/[ \t-\r\u0004]/.test(char)) return SPACE;
  return /[!#-&(-/:-@[\]^{-~\u0001\u0002]/.test(char) ? PUNCT : 0;
});
const UNICODE_START = /\p{XID_Start}/uy;
const UNICODE_PARTS = /\p{XID_Continue}*/uy;

/** The code unit at `pos`, or 0 past the end. Reading past the end directly would make the engine drop its fast code. */
export function codeAt(text: string, pos: number): number {
  return pos < text.length ? text.charCodeAt(pos) : 0;
}

export function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

export function isIdentStart(text: string, pos: number): boolean {
  const code = codeAt(text, pos);
  if (code < 128) return (ASCII[code] & IDENT_START) !== 0;
  UNICODE_START.lastIndex = pos;
  return UNICODE_START.test(text);
}

/** The end of the run of identifier characters at `pos`. It knows nothing of `r#`. */
export function identEnd(text: string, pos: number): number {
  for (; pos < text.length; pos++) {
    const code = text.charCodeAt(pos);
    if (code >= 128) {
      UNICODE_PARTS.lastIndex = pos;
      UNICODE_PARTS.test(text);
      return UNICODE_PARTS.lastIndex;
    }
    if ((ASCII[code] & IDENT_PART) === 0) break;
  }
  return pos;
}

function isUnicodeSpace(code: number): boolean {
  return code === 0x85 || code === 0x200e || code === 0x200f || code === 0x2028 || code === 0x2029 || code === 0xfeff;
}

/** Skips whitespace, which includes the fragment markers. */
export function whitespaceEnd(text: string, pos: number): number {
  while (pos < text.length) {
    const code = text.charCodeAt(pos);
    if (code < 128 ? ASCII[code] === SPACE : isUnicodeSpace(code)) pos++;
    else if (code === 3) pos = Math.min(pos + 2, text.length);
    else break;
  }
  return pos;
}

/** The offset of the next line break, or of the end of the text. */
export function lineEnd(text: string, pos: number): number {
  const end = text.indexOf("\n", pos);
  return end < 0 ? text.length : end;
}

/** The end of the nesting block comment at `pos`, or -1 if it is never closed. */
export function closedBlockCommentEnd(text: string, pos: number): number {
  let depth = 0;
  while (pos + 1 < text.length) {
    const code = text.charCodeAt(pos++);
    if (code === 47 && text.charCodeAt(pos) === 42) {
      depth++;
      pos++;
    } else if (code === 42 && text.charCodeAt(pos) === 47) {
      pos++;
      if (--depth === 0) return pos;
    }
  }
  return -1;
}

function orTextEnd(text: string, end: number): number {
  return end < 0 ? text.length : end;
}

/** The end of the comment at `pos`, or `pos` if none starts there. A line comment stops before its line break. */
export function commentEnd(text: string, pos: number): number {
  if (codeAt(text, pos) !== 47) return pos;
  const second = codeAt(text, pos + 1);
  if (second === 47) return lineEnd(text, pos + 2);
  return second === 42 ? orTextEnd(text, closedBlockCommentEnd(text, pos)) : pos;
}

/** Skips whitespace and comments, doc comments included. */
export function skipTrivia(text: string, pos: number): number {
  for (;;) {
    pos = whitespaceEnd(text, pos);
    const end = commentEnd(text, pos);
    if (end === pos) return pos;
    pos = end;
  }
}

/** Whether the comment at `pos` documents what follows it (outer), what contains it (inner), or nothing. */
export function docStyle(text: string, pos: number): "outer" | "inner" | undefined {
  const second = codeAt(text, pos + 1);
  const third = codeAt(text, pos + 2);
  if (third === 33) return "inner";
  const fourth = codeAt(text, pos + 3);
  return third === second && fourth !== second && fourth !== 47 ? "outer" : undefined;
}

const FRONTMATTER = /\s*^(-{3,})[^\n]*\n(?:[^\n]*\n)*?\1[ \t]*$/my;

/** The end of a `#!` line and of a Cargo script's `---` frontmatter at the start of the text, or 0. */
export function shebangEnd(text: string): number {
  const start = codeAt(text, 0) === 0xfeff ? 1 : 0;
  const hasShebang = text.startsWith("#!", start) && codeAt(text, skipTrivia(text, start + 2)) !== 91;
  const end = hasShebang ? lineEnd(text, start) : 0;
  FRONTMATTER.lastIndex = end;
  return FRONTMATTER.test(text) ? FRONTMATTER.lastIndex : end;
}

/** From the opening `"` to just past the closing one, or -1 if there is none. */
export function closedStringEnd(text: string, pos: number): number {
  for (pos++; pos < text.length; pos++) {
    const code = text.charCodeAt(pos);
    if (code === 34) return pos + 1;
    if (code === 92) pos++;
  }
  return -1;
}

/** From the opening `"`; any suffix is left. */
function stringEnd(text: string, pos: number): number {
  return orTextEnd(text, closedStringEnd(text, pos));
}

/** From the first `#` or `"` after the `r`. Gives `pos` if no raw string starts there, as in `r#type`. */
export function rawStringEnd(text: string, pos: number): number {
  let quote = pos;
  while (codeAt(text, quote) === 35) quote++;
  if (codeAt(text, quote) !== 34) return pos;
  const close = text.indexOf('"' + text.slice(pos, quote), quote + 1);
  return close < 0 ? text.length : close + 1 + quote - pos;
}

/** From the opening `'`. Gives `pos` if this is no closed character literal, as for a lifetime. */
function charEnd(text: string, pos: number): number {
  const first = codeAt(text, pos + 1);
  if (first === 92) {
    for (let end = pos + 3; end < text.length && text.charCodeAt(end) !== 10; end++) {
      if (text.charCodeAt(end) === 39) return end + 1;
    }
    return pos;
  }
  if (codeAt(text, pos + 2) === 39 && first !== 10) return pos + 3;
  if (first === 39) return pos + 2;
  // Covers surrogate pairs, and `'ab'`, which validation then words as one mistake.
  const end = first >= 0xd800 && first < 0xdc00 ? pos + 3 : identEnd(text, pos + 1);
  return codeAt(text, end) === 39 ? end + 1 : pos;
}

/** From the `'` of `'a` or `'r#a`. */
function lifetimeEnd(text: string, pos: number): number {
  const isRaw = codeAt(text, pos + 1) === 114 && codeAt(text, pos + 2) === 35 && isIdentStart(text, pos + 3);
  return identEnd(text, pos + (isRaw ? 3 : 1));
}

export function digitsEnd(text: string, pos: number): number {
  while (isDigit(codeAt(text, pos)) || codeAt(text, pos) === 95) pos++;
  return pos;
}

/** An integer or float with its suffix. `1..2`, `1.max(2)` and `1._x` stop before the dot. */
function numberEnd(text: string, pos: number): number {
  const second = codeAt(text, pos + 1);
  if (text.charCodeAt(pos) === 48 && (second === 120 || second === 111 || second === 98)) return identEnd(text, pos);
  pos = digitsEnd(text, pos);
  if (codeAt(text, pos) === 46 && codeAt(text, pos + 1) !== 46 && !isIdentStart(text, pos + 1)) {
    if (!isDigit(codeAt(text, ++pos))) return pos;
    pos = digitsEnd(text, pos);
  }
  if ((codeAt(text, pos) | 32) === 101) {
    const sign = codeAt(text, pos + 1);
    if ((sign === 43 || sign === 45) && digitsEnd(text, pos + 2) > pos + 2) pos += 2;
  }
  return identEnd(text, pos);
}

function isFloatLiteral(number: string): boolean {
  return /^[\d_]+(\.|[eE][-+\d_]|f(16|32|64|128)$)/.test(number);
}

/** The end of the longest operator at `pos`, such as `>>=`. */
export function operatorEnd(text: string, pos: number): number {
  const first = text.charCodeAt(pos);
  const second = codeAt(text, pos + 1);
  switch (first) {
    case 46: {
      const third = codeAt(text, pos + 2);
      return pos + (second !== 46 ? 1 : third === 46 || third === 61 ? 3 : 2); // . .. ... ..=
    }
    case 58:
      return pos + (second === 58 ? 2 : 1); // : ::
    case 60:
    case 62:
      if (second === first) return pos + (codeAt(text, pos + 2) === 61 ? 3 : 2); // << >> <<= >>=
      return pos + (second === 61 ? 2 : 1);
    case 38:
    case 124:
      return pos + (second === first || second === 61 ? 2 : 1); // && || &= |=
    case 45:
    case 61:
      return pos + (second === 62 || second === 61 ? 2 : 1); // -> => -= ==
    case 33:
    case 37:
    case 42:
    case 43:
    case 47:
    case 94:
      return pos + (second === 61 ? 2 : 1); // != %= *= += /= ^=
    default:
      return pos + 1;
  }
}

/** The end of `$crate` or `$crate#tag`, or `pos` if neither starts there. */
function dollarCrateEnd(text: string, pos: number): number {
  if (!text.startsWith("$crate", pos) || identEnd(text, pos + 1) !== pos + 6) return pos;
  const tagEnd = codeAt(text, pos + 6) === 35 ? identEnd(text, pos + 7) : 0;
  return tagEnd > pos + 7 ? tagEnd : pos + 6;
}

/** Reads one lexeme at a time into its own fields, so that lexing allocates nothing. */
export class Lexer {
  kind: LexemeKind = "unknown";
  end = 0;

  /** Reads the lexeme at `pos`, which must be inside the text, and returns its end. */
  read(text: string, pos: number): number {
    const code = text.charCodeAt(pos);
    if (isIdentStart(text, pos)) return this.readWord(text, pos, code);
    if (isDigit(code)) {
      const end = numberEnd(text, pos);
      return this.found(end > pos + 1 && isFloatLiteral(text.slice(pos, end)) ? "float" : "int", end);
    }
    if (code === 34) return this.found("string", suffixEnd(text, stringEnd(text, pos)));
    if (code === 39) {
      const end = charEnd(text, pos);
      return end > pos ? this.found("char", suffixEnd(text, end)) : this.found("lifetime", lifetimeEnd(text, pos));
    }
    if (code === 47 || code === 36) {
      const end = code === 47 ? commentEnd(text, pos) : dollarCrateEnd(text, pos);
      if (end > pos) return this.found(code === 47 ? "comment" : "ident", end);
    }
    if (code < 128 && ASCII[code] === PUNCT) return this.found("punct", operatorEnd(text, pos));
    const end = whitespaceEnd(text, pos);
    if (end > pos) return this.found("whitespace", end);
    return this.found("unknown", pos + ((text.codePointAt(pos) ?? 0) > 0xffff ? 2 : 1));
  }

  private readWord(text: string, pos: number, first: number): number {
    const end = identEnd(text, pos);
    const next = codeAt(text, end);
    if (end - pos > 2 || (next !== 34 && next !== 35 && next !== 39)) return this.found("ident", end);
    const prefix = text.slice(pos, end);
    const kind = first === 98 ? "byteString" : first === 99 ? "cString" : "string";
    if (prefix === "r" || prefix === "br" || prefix === "cr") {
      const rawEnd = rawStringEnd(text, end);
      if (rawEnd > end) return this.found(kind, suffixEnd(text, rawEnd));
      if (prefix === "r" && next === 35 && isIdentStart(text, end + 1))
        return this.found("ident", identEnd(text, end + 1));
    } else if (next === 34 && (prefix === "b" || prefix === "c")) {
      return this.found(kind, suffixEnd(text, stringEnd(text, end)));
    } else if (next === 39 && prefix === "b" && charEnd(text, end) > end) {
      return this.found("byte", suffixEnd(text, charEnd(text, end)));
    }
    return this.found("ident", end);
  }

  private found(kind: LexemeKind, end: number): number {
    this.kind = kind;
    return (this.end = end);
  }
}

function suffixEnd(text: string, pos: number): number {
  return isIdentStart(text, pos) ? identEnd(text, pos) : pos;
}

/** If a comment, string or character literal starts at `pos`, its end; otherwise `pos + 1`. */
export function opaqueEnd(text: string, pos: number): number {
  switch (text.charCodeAt(pos)) {
    case 47:
      return Math.max(commentEnd(text, pos), pos + 1);
    case 39:
      return Math.max(charEnd(text, pos), pos + 1);
    case 34: {
      let hashes = pos;
      while (hashes > 0 && text.charCodeAt(hashes - 1) === 35) hashes--;
      return endsRawPrefix(text, hashes) ? rawStringEnd(text, hashes) : stringEnd(text, pos);
    }
    default:
      return pos + 1;
  }
}

function endsRawPrefix(text: string, end: number): boolean {
  if (end === 0 || text.charCodeAt(end - 1) !== 114) return false;
  let start = end - 1;
  if (start > 0 && (text.charCodeAt(start - 1) === 98 || text.charCodeAt(start - 1) === 99)) start--;
  // The letter of a fragment marker is not part of a word.
  return start === 0 || identEnd(text, start - 1) < end || (start > 1 && text.charCodeAt(start - 2) === 3);
}

/** The closing delimiter for the code of `(`, `[`, `{` or an invisible group's U+0001; 0 for anything else. */
export function closerOf(code: number): number {
  return code === 40 || code === 1 ? code + 1 : code === 91 || code === 123 ? code + 2 : 0;
}

export function isCloser(code: number): boolean {
  return code === 41 || code === 93 || code === 125 || code === 2;
}

/** Just past the delimiter that closes the one at `pos`, or -1. Only delimiters of the same sort are counted. */
export function matchingDelimiterEnd(text: string, pos: number): number {
  const open = text.charCodeAt(pos);
  const close = closerOf(open);
  let depth = 0;
  while (pos < text.length) {
    const code = text.charCodeAt(pos);
    if (code === open) depth++;
    else if (code === close) {
      if (--depth === 0) return pos + 1;
    } else if (code === 34 || code === 39 || code === 47) {
      pos = opaqueEnd(text, pos);
      continue;
    }
    pos++;
  }
  return -1;
}
