/**
 * Splits text into tokens whose delimiters are paired.
 *
 * Invariant: the result is always balanced. An unclosed delimiter gets a closer of no width, and a closer
 * that matches nothing is dropped.
 */
import { Lexer, docStyle } from "../../syntax/scan";
import { Kind, closerOf, isClose } from "./kinds";
import { FROM_DOC_COMMENT, STRIDE, Tokens } from "./tokens";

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

const scanner = new Lexer();

export function lex(text: string): Tokens {
  used = 0;
  const open: number[] = [];
  let balanced = true;
  let at = 0;
  while (at < text.length) {
    const code = text.charCodeAt(at);
    const start = at;
    if (code === 32 || code === 10) {
      at++;
    } else if (closerOf(code) !== Kind.None) {
      open.push(used / STRIDE);
      push(code, start, (at += code === Kind.OpaqueOpen ? 2 : 1), -1);
    } else if (code !== 0 && isClose(code)) {
      let depth = open.length - 1;
      while (depth >= 0 && closerOf(buffer[open[depth] * STRIDE]) !== code) depth--;
      if (depth < 0 || depth !== open.length - 1) balanced = false;
      at++;
      if (depth < 0) continue;
      while (open.length > depth) pushCloser(open.pop()!, start, open.length === depth ? at : start);
    } else {
      at = code < 32 ? at + 1 : lexOther(text, start, code);
    }
  }
  if (open.length > 0) balanced = false;
  while (open.length > 0) pushCloser(open.pop()!, text.length, text.length);
  const tokens = new Tokens(text, buffer.slice(0, used), balanced);
  if (buffer.length > INITIAL_CAPACITY * 4) buffer = new Int32Array(INITIAL_CAPACITY);
  return tokens;
}

function lexOther(text: string, start: number, code: number): number {
  const end = scanner.read(text, start);
  switch (scanner.kind) {
    case "whitespace":
      // The scanner's whitespace would run on over the marks of opaque groups.
      return start + 1;
    case "comment": {
      const style = docStyle(text, start);
      if (style) pushDocComment(start, end, style === "inner");
      return end;
    }
    case "ident":
      // In a definition, an untagged `$crate` is a substitution like any other.
      if (code === Kind.Dollar && end - start === "$crate".length) break;
      push(Kind.Ident, start, end, -1);
      return end;
    case "punct":
      break;
    case "unknown":
      return end;
    default:
      push(scanner.kind === "lifetime" ? Kind.Lifetime : Kind.Literal, start, end, -1);
      return end;
  }
  push(code, start, start + 1, -1);
  return start + 1;
}
