/**
 * Splits text into tokens whose delimiters are paired.
 *
 * Invariant: the result is always balanced. An unclosed delimiter gets a closer of no width, and a closer
 * that matches nothing is dropped.
 */
import { Kind, closerOf, isClose, isDigit, isUnicodeSpace, isWordCharacter } from "./kinds";
import { FROM_DOC_COMMENT, STRIDE, Tokens } from "./tokens";

const QUOTE = 34;
const APOSTROPHE = 39;
const BACKSLASH = 92;
const INITIAL_CAPACITY = 1 << 16;

// Lexing never re-enters, so one buffer serves every call.
let buffer = new Int32Array(INITIAL_CAPACITY);
let used = 0;

function push(kind: number, start: number, end: number, partner: number): void {
  if (used === buffer.length) {
    const larger = new Int32Array(used * 2);
    larger.set(buffer);
    buffer = larger;
  }
  buffer[used] = kind;
  buffer[used + 1] = start;
  buffer[used + 2] = end;
  buffer[used + 3] = partner;
  used += STRIDE;
}

function pushCloser(opener: number, start: number, end: number): void {
  buffer[opener * STRIDE + 3] = used / STRIDE;
  push(closerOf(buffer[opener * STRIDE]), start, end, opener);
}

/** Macros see a doc comment as `#[doc = ".."]`. Each of those tokens has the range of the whole comment. */
function pushDocComment(start: number, end: number, inner: boolean): void {
  push(Kind.Hash | FROM_DOC_COMMENT, start, end, -1);
  if (inner) push(Kind.Bang | FROM_DOC_COMMENT, start, end, -1);
  const open = used / STRIDE;
  push(Kind.BracketOpen | FROM_DOC_COMMENT, start, end, open + 4);
  push(Kind.Ident | FROM_DOC_COMMENT, start, end, -1);
  push(Kind.Equals | FROM_DOC_COMMENT, start, end, -1);
  push(Kind.Literal | FROM_DOC_COMMENT, start, end, -1);
  push(Kind.BracketClose | FROM_DOC_COMMENT, start, end, open);
}

export function lex(text: string): Tokens {
  used = 0;
  const open: number[] = [];
  let balanced = true;
  let at = 0;
  while (at < text.length) {
    const code = text.charCodeAt(at);
    const start = at;
    if ((code <= 32 && (code > Kind.OpaqueClose || code === 0)) || (code > 127 && isUnicodeSpace(code))) {
      at++;
    } else if (isDigit(code)) {
      push(Kind.Literal, start, (at = endOfNumber(text, at)), -1);
    } else if (isWordCharacter(code)) {
      at = lexWord(text, at);
    } else if (code === QUOTE) {
      push(Kind.Literal, start, (at = endOfWord(text, endOfQuoted(text, at + 1, QUOTE))), -1);
    } else if (code === APOSTROPHE) {
      at = lexApostrophe(text, at);
    } else if (code === Kind.Slash && (text[at + 1] === "/" || text[at + 1] === "*")) {
      at = lexComment(text, at);
    } else if (code === Kind.Dollar && text.startsWith("crate#", at + 1)) {
      push(Kind.Ident, start, (at = endOfWord(text, at + "$crate#".length)), -1);
    } else if (closerOf(code) !== Kind.None) {
      open.push(used / STRIDE);
      push(code, start, (at += code === Kind.OpaqueOpen ? 2 : 1), -1);
    } else if (isClose(code)) {
      let depth = open.length - 1;
      while (depth >= 0 && closerOf(buffer[open[depth] * STRIDE]) !== code) depth--;
      if (depth < 0 || depth !== open.length - 1) balanced = false;
      at++;
      if (depth < 0) continue;
      while (open.length > depth) pushCloser(open.pop()!, start, open.length === depth ? at : start);
    } else {
      push(code, start, ++at, -1);
    }
  }
  if (open.length > 0) balanced = false;
  while (open.length > 0) pushCloser(open.pop()!, text.length, text.length);
  const tokens = new Tokens(text, buffer.slice(0, used), balanced);
  if (buffer.length > INITIAL_CAPACITY * 4) buffer = new Int32Array(INITIAL_CAPACITY);
  return tokens;
}

export function endOfWord(text: string, at: number): number {
  while (at < text.length && isWordCharacter(text.charCodeAt(at))) at++;
  return at;
}

function lexWord(text: string, start: number): number {
  let end = endOfWord(text, start + 1);
  let kind = Kind.Ident;
  const next = end - start <= 2 && end < text.length ? text.charCodeAt(end) : 0;
  if (next === QUOTE || next === Kind.Hash || next === APOSTROPHE) {
    const prefix = text.slice(start, end);
    if (prefix === "r" || prefix === "br" || prefix === "cr") {
      let quote = end;
      while (text[quote] === "#") quote++;
      if (text[quote] === '"') {
        const terminator = '"' + text.slice(end, quote);
        const found = text.indexOf(terminator, quote + 1);
        end = found < 0 ? text.length : endOfWord(text, found + terminator.length);
        kind = Kind.Literal;
      } else if (prefix === "r" && quote === end + 1 && isWordCharacter(text.charCodeAt(quote))) {
        end = endOfWord(text, quote);
      }
    } else if ((prefix === "b" && next !== Kind.Hash) || (prefix === "c" && next === QUOTE)) {
      end = endOfWord(text, endOfQuoted(text, end + 1, next));
      kind = Kind.Literal;
    }
  }
  push(kind, start, end, -1);
  return end;
}

function endOfQuoted(text: string, at: number, quote: number): number {
  while (at < text.length) {
    const code = text.charCodeAt(at);
    if (code === quote) return at + 1;
    if (code === 10 && quote === APOSTROPHE) return at;
    at += code === BACKSLASH ? 2 : 1;
  }
  return text.length;
}

function lexApostrophe(text: string, start: number): number {
  const name = text.startsWith("r#", start + 1) ? start + 3 : start + 1;
  const wordEnd = endOfWord(text, name);
  const isLifetime = wordEnd > name && text[wordEnd] !== "'";
  const isCharacter = !isLifetime && (wordEnd > name || text[start + 1] === "\\" || text[start + 2] === "'");
  const end = isCharacter ? endOfQuoted(text, start + 1, APOSTROPHE) : wordEnd;
  push(isCharacter ? Kind.Literal : Kind.Lifetime, start, end, -1);
  return end;
}

const NUMBER = /0[xob]\w*|[\d_]+(?:\.(?![.a-zA-Z_\u0080-\uffff])(?:\d[\d_]*)?)?(?:[eE][+-]?_*\d[\d_]*)?\w*/y;

function endOfNumber(text: string, at: number): number {
  NUMBER.lastIndex = at;
  NUMBER.test(text);
  return NUMBER.lastIndex;
}

function lexComment(text: string, start: number): number {
  const [style, marker, following] = [text[start + 1], text[start + 2], text[start + 3]];
  let end = start + 2;
  if (style === "/") {
    end = text.indexOf("\n", end);
    if (end < 0) end = text.length;
  } else {
    for (let depth = 1; depth > 0 && end < text.length;) {
      const step = text.startsWith("*/", end) ? -1 : text.startsWith("/*", end) ? 1 : 0;
      depth += step;
      end += step === 0 ? 1 : 2;
    }
  }
  if (marker === "!") pushDocComment(start, end, true);
  else if (marker === style && following !== style && following !== "/") pushDocComment(start, end, false);
  return end;
}
