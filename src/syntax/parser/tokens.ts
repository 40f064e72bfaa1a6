/** Reads the grammar's tokens. Which one a piece of text is may depend on what the parser can take next. */
import * as T from "../generated/terms";
import type { Edition } from "../keywords";
import { codeAt, digitsEnd, identEnd, Lexer, matchingDelimiterEnd, operatorEnd, skipTrivia } from "../scan";
import type { Position } from "./automaton";
import {
  isConstArgument,
  opensReturnedRecord,
  startsBound,
  startsExpression,
  startsGenericParams,
  startsQualifiedType,
} from "./lookahead";
import { type Word, wordTerm } from "./words";

/** Text that is no token of the grammar. */
export const INVALID = 0;
export const END_OF_TEXT = -1;

const SIMPLE_TERMS = new Int16Array(128);
for (const [char, term] of Object.entries({
  ")": T.closeParen,
  "]": T.closeBracket,
  "}": T.closeBrace,
  "\u0002": T.closeGroup,
  ",": T.comma,
  ";": T.semi,
  "?": T.question,
  "~": T.tilde,
  "@": T.at,
})) {
  SIMPLE_TERMS[char.charCodeAt(0)] = term;
}

const lexer = new Lexer();

/** After a block that can end its statement or match arm, `<<` and `&&` are two tokens that start the next. */
function isInfix(term: number, position: Position): boolean {
  return position.accepts(term) && !position.accepts(T.kwLet) && !position.accepts(T.kwRef);
}

export class TokenReader implements Word {
  previousEnd = 0;
  start = 0;
  end = 0;
  lastFnStart = 0;

  constructor(
    readonly text: string,
    readonly edition: Edition,
    /** Whether a function's body and an impl's list of members are one token each. */
    private readonly isOutline: boolean,
    /** Where the tokens begin: after the shebang, if there is one. */
    readonly origin: number,
  ) {}

  /** The term of the first token after `pos`, whose range is left in `start` and `end`. */
  read(pos: number, position: Position): number {
    const { text } = this;
    this.previousEnd = pos;
    const start = (this.start = skipTrivia(text, pos < this.origin ? this.origin : pos));
    if (start >= text.length) {
      this.end = start;
      return END_OF_TEXT;
    }
    const code = text.charCodeAt(start);
    if (code < 128 && SIMPLE_TERMS[code] !== 0) return this.take(1, SIMPLE_TERMS[code]);
    if ((code >= 65 && code <= 90) || (code >= 97 && code <= 122) || code === 95) {
      this.end = identEnd(text, start + 1);
      const next = codeAt(text, this.end);
      if (this.end - start > 2 || (next !== 34 && next !== 35 && next !== 39)) return wordTerm(this, position);
    }
    return this.readOther(code, position);
  }

  /** Ends a token that is a whole delimited group, or gives -1. */
  protected groupEnd(open: number, _term: number): number {
    return matchingDelimiterEnd(this.text, open);
  }

  /** Ends the list of an impl's members, or gives -1 to have it read token by token. */
  protected membersEnd(open: number): number {
    return matchingDelimiterEnd(this.text, open);
  }

  private take(length: number, term: number): number {
    this.end = this.start + length;
    return term;
  }

  private swallow(open: number, term: number): number {
    this.end = this.groupEnd(open, term);
    return this.end < 0 ? this.take(1, INVALID) : term;
  }

  private readOther(code: number, position: Position): number {
    const { text, start } = this;
    switch (code) {
      case 40: // (
        if (position.accepts(T.TokenTree)) return this.swallow(start, T.TokenTree);
        return this.take(1, position.accepts(T.openSugar) ? T.openSugar : T.openParen);
      case 91: // [
        return position.accepts(T.TokenTree) ? this.swallow(start, T.TokenTree) : this.take(1, T.openBracket);
      case 123: // {
        if (position.accepts(T.braceTree)) return this.swallow(start, T.braceTree);
        if (this.isOutline && position.accepts(T.LazyBody)) return this.swallow(start, T.LazyBody);
        if (this.isOutline && position.accepts(T.LazyMembers) && (this.end = this.membersEnd(start)) >= 0) {
          return T.LazyMembers;
        }
        return this.take(
          1,
          position.accepts(T.openBody) && !opensReturnedRecord(text, start) ? T.openBody : T.openBrace,
        );
      case 1:
        return this.take(
          1,
          position.accepts(T.openConstGroup) && isConstArgument(text, start + 1) ? T.openConstGroup : T.openGroup,
        );
      case 35: {
        // #
        let open = skipTrivia(text, start + 1);
        if (codeAt(text, open) === 33) open = skipTrivia(text, open + 1);
        return codeAt(text, open) === 91 ? this.swallow(open, T.Attr) : this.take(1, INVALID);
      }
      case 33:
      case 37:
      case 38:
      case 42:
      case 43:
      case 45:
      case 46:
      case 47:
      case 58:
      case 60:
      case 61:
      case 62:
      case 94:
      case 124:
        this.end = operatorEnd(text, start);
        return this.operatorTerm(code, this.end - start, position);
    }
    this.end = lexer.read(text, start);
    switch (lexer.kind) {
      case "ident":
        return code === 36 ? T.pathKeyword : wordTerm(this, position);
      case "lifetime":
        return T.lifetime;
      case "int":
      case "float":
        return position.accepts(T.tupleIndex) ? this.take(digitsEnd(text, start) - start, T.tupleIndex) : T.literal;
      case "punct":
      case "unknown":
        return INVALID;
      default:
        return T.literal;
    }
  }

  private operatorTerm(code: number, length: number, position: Position): number {
    const { text, start, end } = this;
    const endsInEquals = length > 1 && text.charCodeAt(end - 1) === 61;
    switch (code) {
      case 58: // :
        return length === 1 ? T.colon : this.pathSeparatorTerm(position);
      case 46: // .
        if (length === 1) return T.dot;
        if (length === 3) return endsInEquals ? T.dotDotEquals : T.ellipsis;
        return this.hasUpperBound(position) ? T.dotDot : T.dotDotBare;
      case 61: // =
        return length === 1 ? T.equals : endsInEquals ? T.compareOp : T.fatArrow;
      case 60: // <
        if (endsInEquals) return length === 2 ? T.compareOp : T.assignOp;
        if (position.accepts(T.openAngle) && this.opensGenerics(length, position)) return this.take(1, T.openAngle);
        return length === 2 && isInfix(T.shiftOp, position) ? T.shiftOp : this.take(1, T.less);
      case 62: // >
        if (position.accepts(T.closeAngle)) return this.take(1, T.closeAngle);
        return length === 3 ? T.assignOp : length === 2 && !endsInEquals ? T.shiftOp : T.compareOp;
      case 33: // !
        return length === 2 ? T.compareOp : this.isNeverType(position) ? T.never : T.bang;
    }
    if (endsInEquals) return T.assignOp;
    switch (code) {
      case 38:
        return length === 2 && isInfix(T.andAnd, position) ? T.andAnd : this.take(1, T.amp);
      case 124:
        return length === 2 && position.accepts(T.orOr) ? T.orOr : this.take(1, T.pipe);
      case 45:
        return length === 2 ? T.arrow : T.minus;
      case 43:
        return position.accepts(T.plusTrailing) && !startsBound(text, skipTrivia(text, start + 1))
          ? T.plusTrailing
          : T.plus;
      case 42:
        return T.star;
      default:
        return code === 94 ? T.caret : T.productOp;
    }
  }

  private pathSeparatorTerm(position: Position): number {
    const next = codeAt(this.text, skipTrivia(this.text, this.end));
    if (next === 60 || (next === 40 && position.after(T.turbofishSep)?.accepts(T.openSugar))) return T.turbofishSep;
    return (next === 123 || next === 42) && position.accepts(T.useSep) ? T.useSep : T.pathSep;
  }

  private hasUpperBound(position: Position): boolean {
    const next = skipTrivia(this.text, this.end);
    if (codeAt(this.text, next) === 123) return !position.after(T.dotDotBare)?.accepts(T.openBody);
    return startsExpression(this.text, next);
  }

  private opensGenerics(length: number, position: Position): boolean {
    const next = skipTrivia(this.text, this.end);
    // `x as usize << 2` shifts, and after `impl` a type could start here as well.
    if (length === 2) return !position.accepts(T.shiftOp) || startsQualifiedType(this.text, next);
    return !position.accepts(T.kwDyn) || startsGenericParams(this.text, next);
  }

  /** Tells `impl !Send for T` from `impl ! {}`. */
  private isNeverType(position: Position): boolean {
    if (!position.accepts(T.never)) return false;
    const next = skipTrivia(this.text, this.end);
    return !position.accepts(T.bang) || !startsBound(this.text, next) || this.text.startsWith("for ", next);
  }
}
