/** Reading and writing the text of literal tokens. */

export type LiteralKind = "integer" | "float" | "char" | "byte" | "string" | "byte-string" | "c-string";

export interface Literal {
  readonly kind: LiteralKind;
  /** Without prefix, quotes and suffix. Escapes stay as written. */
  readonly body: string;
  /** Where `body` starts in the token. */
  readonly bodyStart: number;
  readonly suffix: string;
  /** Present on a raw string: the number of `#` on each side. */
  readonly hashes?: number;
}

const QUOTED_START = /^([bc]?)(?:r(#*))?(["'])/;
const NUMBER = /^(?:0x[\da-fA-F_]*|0[ob][\d_]*|\d[\d_]*(\.[\d_]*)?([eE][+-]?_*\d[\d_]*)?)/;

/** Undefined for text that is no literal. A missing closing quote is tolerated. */
export function parseLiteral(text: string): Literal | undefined {
  const quoted = QUOTED_START.exec(text);
  if (!quoted) {
    const number = NUMBER.exec(text);
    if (!number) return undefined;
    const suffix = text.slice(number[0].length);
    const kind = number[1] || number[2] || /^f\d+$/.test(suffix) ? "float" : "integer";
    return { kind, body: number[0], bodyStart: 0, suffix };
  }
  const [{ length: bodyStart }, prefix, hashes, quote] = quoted as unknown as [string, string, string?, string?];
  const terminator = quote + (hashes ?? "");
  const found = text.lastIndexOf(terminator);
  const bodyEnd = found < bodyStart ? text.length : found;
  const stringKind = prefix === "b" ? "byte-string" : prefix === "c" ? "c-string" : "string";
  return {
    kind: quote === '"' ? stringKind : prefix === "b" ? "byte" : "char",
    body: text.slice(bodyStart, bodyEnd),
    bodyStart,
    suffix: text.slice(bodyEnd + terminator.length),
    hashes: hashes?.length,
  };
}

const ESCAPE = /\\(?:x([\da-fA-F]{2})|u\{([\da-fA-F_]+)\}|\n\s*|([nrt0\\'"]))/g;
const NAMED_ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t", "0": "\0" };

/** Resolves the escapes in the body of a literal. Malformed ones stay as written. */
function unescape(body: string): string {
  if (!body.includes("\\")) return body;
  return body.replace(ESCAPE, (escape, byte?: string, unicode?: string, named?: string) => {
    if (named) return NAMED_ESCAPES[named] ?? named;
    const digits = byte ?? unicode?.replaceAll("_", "");
    if (digits === undefined) return "";
    const code = parseInt(digits, 16);
    return code <= 0x10ffff ? String.fromCodePoint(code) : escape;
  });
}

/** The characters that a quoted literal stands for. Each byte of a byte string becomes one character. */
export function literalValue(literal: Literal): string {
  return literal.hashes === undefined ? unescape(literal.body) : literal.body;
}

/** The value of a plain or raw string literal; undefined for anything else. */
export function stringValue(text: string): string | undefined {
  const literal = parseLiteral(text);
  return literal?.kind === "string" ? literalValue(literal) : undefined;
}

/** The value of an integer literal, whatever its base and suffix; undefined for anything else. */
export function integerValue(text: string): bigint | undefined {
  const literal = parseLiteral(text);
  const digits = literal?.kind === "integer" ? literal.body.replaceAll("_", "") : "";
  return /^(0x[\da-fA-F]+|0o[0-7]+|0b[01]+|\d+)$/.test(digits) ? BigInt(digits) : undefined;
}

const ESCAPED: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t", '"': '\\"', "\\": "\\\\" };

/** The string literal whose value is `value`. */
export function quoteString(value: string): string {
  const escape = (char: string): string => ESCAPED[char] ?? `\\x${char.charCodeAt(0).toString(16).padStart(2, "0")}`;
  return `"${value.replace(/["\\\x00-\x1f]/g, escape)}"`;
}
