/** Builds an expansion's text together with its origin table. Pieces never merge into other tokens. */
import { isDigit } from "../syntax/scan";
import { type Expansion, ROW, synthesised } from "./expansion";
import { MAX_EXPANSION_LENGTH, MAX_EXPANSION_TOKENS } from "./limits";
import { Kind, isPunctuation } from "./tokens/kinds";
import type { TokenRange, Tokens } from "./tokens/tokens";

/** Indices into `ORIGIN_SOURCES`. */
export const enum From {
  Input,
  Attribute,
  Definition,
}

/** Whether the character can be at the edge of a name or a literal. */
function isWordLike(code: number): boolean {
  const lower = code | 32;
  return (lower >= 97 && lower <= 122) || code === 95 || code > 127 || isDigit(code) || code === 34 || code === 39;
}

function wouldMerge(left: number, right: number): boolean {
  if (isWordLike(left)) return isWordLike(right) || right === Kind.Hash || (right === Kind.Dot && isDigit(left));
  if (isWordLike(right)) return left === Kind.Hash || left === Kind.Dollar || (left === Kind.Dot && isDigit(right));
  return left !== 32 && isPunctuation(left) && isPunctuation(right) && right !== Kind.Comma && right !== Kind.Semicolon;
}

export class Output {
  private text = "";
  private readonly rows: number[] = [];
  private tokenCount = 0;
  /** The last character written. Reading it from `text` would flatten the string each time. */
  private last = 32;
  private statementIsOpen = false;

  /** Once true, writers should stop: `finish` then reports the limit. */
  get isOverLimit(): boolean {
    return this.tokenCount > MAX_EXPANSION_TOKENS || this.text.length > MAX_EXPANSION_LENGTH;
  }

  space(): this {
    if (this.last !== 32) this.text += " ";
    this.last = 32;
    return this;
  }

  /** Lets the next piece join the last, as the halves of `->` do. */
  glue(): this {
    this.last = 32;
    return this;
  }

  /** Ends a statement with `;`, unless what follows is a `;` or the end of the block. */
  endStatement(): void {
    this.statementIsOpen = true;
  }

  /** Writes tokens that have no origin. */
  write(piece: string): this {
    if (piece === "") return this;
    const first = piece.charCodeAt(0);
    if (this.statementIsOpen && first !== Kind.Semicolon && first !== Kind.BraceClose) this.text += "; ";
    else if (wouldMerge(this.last, first)) this.text += " ";
    this.statementIsOpen = false;
    this.text += piece;
    this.tokenCount++;
    this.last = piece.charCodeAt(piece.length - 1);
    return this;
  }

  /** Writes a piece that stands for the given range of a source text. */
  writeFrom(piece: string, from: From, start: number, end: number): this {
    this.write(piece);
    const length = this.text.length;
    if (piece !== "") this.rows.push(length - piece.length, length, from, start, end);
    return this;
  }

  copyToken(tokens: Tokens, index: number, from: From): this {
    const text = tokens.text(index);
    this.writeFrom(text, from, tokens.start(index), tokens.end(index));
    return tokens.kind(index) === Kind.OpaqueOpen ? this.glue() : this;
  }

  /** Copies tokens as one slice of their text, with the spaces and comments between them. */
  copy(tokens: Tokens, { start, end }: TokenRange, from: From = From.Input): this {
    if (start >= end) return this;
    const endsInDoc = tokens.isFromDocComment(end - 1);
    const splitsDoc =
      (tokens.isFromDocComment(start) && tokens.kind(start) !== Kind.Hash) ||
      (endsInDoc && tokens.kind(end - 1) !== Kind.BracketClose);
    if (splitsDoc || !tokens.balanced) return this.copyOneByOne(tokens, start, end, from);
    const [first, last] = [tokens.start(start), tokens.end(end - 1)];
    this.writeFrom(tokens.source.slice(first, last), from, first, last);
    this.tokenCount += end - start - 1;
    if (endsInDoc) {
      this.text += "\n";
      this.last = 32;
    }
    return this;
  }

  private copyOneByOne(tokens: Tokens, start: number, end: number, from: From): this {
    for (let index = start; index < end; index++) {
      if (index > start && tokens.hasSpaceBefore(index) && !tokens.isFromDocComment(index)) this.space();
      else if (index > start && !tokens.hasSpaceBefore(index)) this.glue();
      this.copyToken(tokens, index, from);
    }
    return this;
  }

  finish(error?: string): Expansion {
    if (this.isOverLimit) {
      const limit =
        this.tokenCount > MAX_EXPANSION_TOKENS
          ? `${MAX_EXPANSION_TOKENS} tokens`
          : `${MAX_EXPANSION_LENGTH} characters`;
      return synthesised("", `macro expansion exceeds the limit of ${limit}`);
    }
    if (this.rows.length < ROW) return synthesised(this.text, error);
    return { text: this.text, origins: new Int32Array(this.rows), error };
  }
}
