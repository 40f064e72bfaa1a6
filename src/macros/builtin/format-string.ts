/** Parses the template of `format_args!` and its relatives. */
import type { TextRange } from "../../base/text";
import { identEnd, isIdentStart } from "../../syntax/scan";
import { parseLiteral } from "../literals";

/** An argument that a placeholder uses. `next` is the one after the last taken so; its range is empty or a `*`. */
export type FormatArgument = TextRange & ({ kind: "name"; name: string } | { kind: "index" | "next"; index: number });

/** One `{...}`. Offsets count from the start of the literal's token, quotes and escapes included. */
export interface FormatPlaceholder extends TextRange {
  readonly value: FormatArgument;
  /** What follows the `:`; empty without one. */
  readonly spec: TextRange;
  /** Present where these come from arguments, as in `{:w$.*}`. */
  readonly width?: FormatArgument;
  readonly precision?: FormatArgument;
  /** The end of the spec, which chooses the trait: empty, `?`, `x`, `x?` and so on. */
  readonly style: string;
}

export interface FormatString {
  readonly placeholders: readonly FormatPlaceholder[];
  /** The first mistake. The placeholders around it are still listed. */
  readonly error?: TextRange & { readonly message: string };
}

const FLAGS = /(?:(?:\\u\{\w*\}|\\x\w\w|\\.|[^])?[<^>])?[+-]?#?(?:0(?!\$))?/uy;
const DIGITS = /\d*/y;
const STYLE = /[a-zA-Z]*\??/y;
const SPACES = /(?:\s|\\\n|\\[ntr])*/y;

/** `literal` is a whole string token. Undefined if it is any other token. */
export function parseFormatString(literal: string): FormatString | undefined {
  const parts = parseLiteral(literal);
  if (parts?.kind !== "string") return undefined;
  const parser = new FormatParser(literal.slice(0, parts.bodyStart + parts.body.length), parts.bodyStart);
  parser.run(parts.hashes === undefined);
  return { placeholders: parser.placeholders, error: parser.error };
}

class FormatParser {
  readonly placeholders: FormatPlaceholder[] = [];
  error: FormatString["error"];
  private nextIndex = 0;

  constructor(
    private readonly text: string,
    private at: number,
  ) {}

  run(hasEscapes: boolean): void {
    const { text } = this;
    while (this.at < text.length) {
      const char = text[this.at++];
      if (char === "\\" && hasEscapes) {
        this.at = text.startsWith("u{", this.at) ? Math.max(this.at, text.indexOf("}", this.at)) + 1 : this.at + 1;
      } else if ((char === "{" || char === "}") && text[this.at] === char) {
        this.at++;
      } else if (char === "{") {
        this.placeholder();
      } else if (char === "}") {
        this.error ??= { start: this.at - 1, end: this.at, message: "unmatched `}` in format string" };
      }
    }
  }

  private take(pattern: RegExp): string {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0] ?? "";
    this.at += found.length;
    return found;
  }

  private eat(char: string): boolean {
    if (this.text[this.at] !== char) return false;
    this.at++;
    return true;
  }

  private placeholder(): void {
    const start = this.at - 1;
    this.take(SPACES);
    const explicit = this.argument();
    this.take(SPACES);
    const hasSpec = this.eat(":");
    const specStart = this.at;
    let width, precision;
    let style = "";
    if (hasSpec) {
      this.take(FLAGS);
      width = this.count();
      if (this.eat(".")) precision = this.eat("*") ? this.next(this.at - 1, this.at) : this.count();
      style = this.take(STYLE);
    }
    const spec = { start: specStart, end: this.at };
    this.take(SPACES);
    if (!this.eat("}")) this.error ??= { start, end: this.at, message: "expected `}` in format string" };
    // `.*` takes its argument before the value does.
    const value = explicit ?? this.next(start + 1, start + 1);
    this.placeholders.push({ start, end: this.at, value, spec, width, precision, style });
  }

  private next(start: number, end: number): FormatArgument {
    return { kind: "next", index: this.nextIndex++, start, end };
  }

  private argument(): FormatArgument | undefined {
    const start = this.at;
    if (isIdentStart(this.text, start)) {
      this.at = identEnd(this.text, start);
      return { kind: "name", name: this.text.slice(start, this.at), start, end: this.at };
    }
    const digits = this.take(DIGITS);
    return digits ? { kind: "index", index: Number(digits), start, end: this.at } : undefined;
  }

  /** Passes a width or precision, and returns it if it names an argument. */
  private count(): FormatArgument | undefined {
    const argument = this.argument();
    if (argument && this.eat("$")) return argument;
    if (argument?.kind === "name") this.at = argument.start;
    return undefined;
  }
}
