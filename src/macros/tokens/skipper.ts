/** Finds where an expression, statement or item ends, in the manner of `TypeSkipper`. */
import { Kind, isReserved, isClose, isVisibleOpen, wordSet } from "./kinds";
import type { TokenRange, Tokens } from "./tokens";
import { TypeSkipper } from "./type-skipper";

/** How an expression behaves when it is pasted between other tokens. */
export const enum Shape {
  /** A literal, path, macro call or bracketed expression: nothing around it can split it. */
  Atom,
  NegativeLiteral,
  /** Ends a statement without `;`. */
  BlockLike,
  Compound,
}

const EXPRESSION_KEYWORDS = wordSet(
  "_ become box break const continue do false for if let loop match move return static true unsafe while yield",
);
const BINARY_OPERATORS = wordSet("+ - * / % ^ & | && || << >> == != < > <= >= = += -= *= /= %= ^= &= |= <<= >>=");
const PREFIX_OPERATORS = wordSet("! - * & && | || .. ..= < << :: #");
const CLOSURE_MODIFIERS = wordSet("move async static const gen use");
const BLOCK_MODIFIERS = wordSet("unsafe const async gen move try loop");
const ITEM_MODIFIERS = wordSet("default const async unsafe safe auto gen extern");
const BRACED_ITEMS = wordSet("fn struct enum trait impl mod macro");

export function canBeginExpression(tokens: Tokens, at: number): boolean {
  const kind = tokens.kind(at);
  if (kind === Kind.Ident) {
    const word = tokens.text(at);
    return !isReserved(word) || EXPRESSION_KEYWORDS.has(word);
  }
  if (kind > Kind.Ident || isVisibleOpen(kind)) return true;
  const fragment = tokens.fragmentAt(at);
  if (fragment) return fragment === "expr" || fragment === "literal" || fragment === "path" || fragment === "block";
  return PREFIX_OPERATORS.has(tokens.operator(at));
}

/** Splits at the commas between expressions, which those in `|a, b|` and `::<A, B>` are not. */
export function splitExpressions(tokens: Tokens, { start, end }: TokenRange): TokenRange[] {
  const parts: TokenRange[] = [];
  while (start < end) {
    const skipper = new Skipper(tokens, start);
    skipper.expression();
    let at = skipper.at;
    while (at < end && tokens.kind(at) !== Kind.Comma) at = tokens.after(at);
    if (at > start) parts.push({ start, end: Math.min(at, end) });
    start = at + 1;
  }
  return parts;
}

export class Skipper extends TypeSkipper {
  /** Without `allowStruct`, as in the condition of an `if`, a `{` after a path is not part of the expression. */
  expression(allowStruct = true): Shape {
    if (!this.enter()) return Shape.Compound;
    const { tokens } = this;
    let shape = this.atRange() ? Shape.Compound : this.operand(allowStruct);
    for (; ; shape = Shape.Compound) {
      if (this.atRange()) {
        this.skipTree();
        if (this.atOptionalOperand(allowStruct)) this.operand(allowStruct);
      } else if (this.eatWord("as")) {
        this.type(false);
      } else if (this.kind < Kind.Ident && BINARY_OPERATORS.has(tokens.operator(this.at))) {
        this.skipTree();
        if (!this.atRange()) this.operand(allowStruct);
      } else if (tokens.isPair(this.at, Kind.Less, Kind.Minus)) {
        this.at++;
        this.operand(allowStruct);
      } else {
        break;
      }
    }
    this.leave();
    return shape;
  }

  private atRange(): boolean {
    return this.tokens.isPair(this.at, Kind.Dot, Kind.Dot);
  }

  private atOptionalOperand(allowStruct: boolean): boolean {
    return canBeginExpression(this.tokens, this.at) && (allowStruct || this.kind !== Kind.BraceOpen);
  }

  private operand(allowStruct: boolean): Shape {
    const { tokens } = this;
    const start = this.at;
    for (this.attributes(); ; this.attributes()) {
      if (this.kind === Kind.Amp) {
        this.at++;
        if (tokens.is(this.at, "raw") && (tokens.is(this.at + 1, "const") || tokens.is(this.at + 1, "mut")))
          this.at += 2;
        else this.eatWord("mut");
      } else if (!this.eat(Kind.Minus) && !this.eat(Kind.Bang) && !this.eat(Kind.Star)) {
        break;
      }
    }
    const primaryStart = this.at;
    const shape = this.primary(allowStruct);
    const primaryEnd = this.at;
    this.postfixes();
    if (this.at !== primaryEnd) return Shape.Compound;
    if (start === primaryStart) return shape;
    const isNegated = tokens.kind(start) === Kind.Minus && primaryStart === start + 1;
    return isNegated && tokens.kind(primaryStart) === Kind.Literal ? Shape.NegativeLiteral : Shape.Compound;
  }

  private postfixes(): void {
    for (;;) {
      if (this.eat(Kind.Dot)) {
        if (this.atName()) this.path("expression");
        else if (!this.literal()) this.expected("a field or method name");
      } else if (!this.eat(Kind.Question) && !this.eat(Kind.ParenOpen) && !this.eat(Kind.BracketOpen)) {
        return;
      }
    }
  }

  private primary(allowStruct: boolean): Shape {
    const { tokens } = this;
    if (this.eat(Kind.Literal) || this.eat(Kind.ParenOpen) || this.eat(Kind.BracketOpen)) return Shape.Atom;
    if (this.blockLike()) return Shape.BlockLike;
    if (this.closure(allowStruct)) return Shape.Compound;
    const fragment = tokens.fragmentAt(this.at);
    if (fragment === "expr" || fragment === "literal") {
      const shape = this.kind === Kind.GroupOpen ? Shape.Atom : new Skipper(tokens, this.at + 1).expression();
      this.skipTree();
      return shape;
    }
    if (tokens.is(this.at, "builtin") && tokens.kind(this.at + 1) === Kind.Hash) {
      this.at += tokens.kind(this.at + 2) === Kind.Ident ? 3 : 2;
      this.eat(Kind.ParenOpen);
      return Shape.Atom;
    }
    if (this.atPath()) {
      this.path("expression");
      return !this.macroArguments() && allowStruct && this.eat(Kind.BraceOpen) ? Shape.Compound : Shape.Atom;
    }
    const word = tokens.word(this.at);
    if (!EXPRESSION_KEYWORDS.has(word)) {
      this.expected("an expression");
      return Shape.Compound;
    }
    this.at++;
    if (word === "true" || word === "false" || word === "_") return Shape.Atom;
    if (word === "let") {
      this.pattern();
      if (!this.eat(Kind.Equals)) this.expected("`=`");
    }
    if (word === "break" || word === "continue") this.eat(Kind.Lifetime);
    if (word !== "continue" && this.atOptionalOperand(allowStruct)) this.expression(allowStruct);
    return Shape.Compound;
  }

  block(): boolean {
    if (this.kind !== Kind.BraceOpen && this.tokens.fragmentAt(this.at) !== "block") return false;
    this.skipTree();
    return true;
  }

  private requiredBlock(): void {
    if (!this.block()) this.expected("`{`");
  }

  private blockLike(): boolean {
    const { tokens } = this;
    const start = this.at;
    if (this.kind === Kind.Lifetime && tokens.isAlone(this.at + 1, Kind.Colon)) this.at += 2;
    const word = tokens.word(this.at);
    if (word === "if") {
      while (this.eatWord("if")) {
        this.expression(false);
        this.requiredBlock();
        if (!this.eatWord("else")) return true;
      }
    } else if (word === "while" || word === "match") {
      this.at++;
      this.expression(false);
    } else if (word === "for" && tokens.kind(this.at + 1) !== Kind.Less) {
      this.at++;
      this.pattern();
      if (!this.eatWord("in")) this.expected("`in`");
      this.expression(false);
    } else {
      if (BLOCK_MODIFIERS.has(word)) this.at += tokens.is(this.at + 1, "move") ? 2 : 1;
      if (this.block()) return true;
      this.at = start;
      return false;
    }
    this.requiredBlock();
    return true;
  }

  private closure(allowStruct: boolean): boolean {
    const start = this.at;
    if (this.eatWord("for")) this.angles();
    while (CLOSURE_MODIFIERS.has(this.tokens.word(this.at))) this.at++;
    if (this.kind !== Kind.Pipe) {
      this.at = start;
      return false;
    }
    this.at++;
    while (this.tokens.kind(this.at) !== Kind.Pipe) {
      if (isClose(this.kind)) {
        this.expected("`|`");
        return true;
      }
      this.skipTree();
    }
    this.at++;
    if (this.returnType()) this.requiredBlock();
    else this.expression(allowStruct);
    return true;
  }

  /** Stops before the `;` of a `let` or an expression. Returns whether another statement needs one in between. */
  statement(): boolean {
    const { tokens } = this;
    if (this.eat(Kind.Semicolon)) return false;
    this.attributes();
    if (tokens.fragmentAt(this.at) === "stmt") {
      const needsSemicolon = new Skipper(tokens, this.at + 1).statement();
      this.skipTree();
      return needsSemicolon;
    }
    if (tokens.is(this.at, "super") && tokens.is(this.at + 1, "let")) this.at++;
    if (this.eatWord("let")) {
      this.pattern();
      if (this.eat(Kind.Colon)) this.type();
      if (this.kind === Kind.Equals) {
        this.at++;
        this.expression();
      }
      if (this.eatWord("else")) this.requiredBlock();
      return true;
    }
    if (this.definition()) return false;
    const start = this.at;
    if (this.blockLike() && !tokens.isAlone(this.at, Kind.Dot) && this.kind !== Kind.Question) return false;
    this.at = start;
    if (this.atPath()) {
      this.path("expression");
      if (this.macroArguments() && tokens.kind(this.at - 1) === Kind.BraceClose) return false;
      this.at = start;
    }
    return this.expression() !== Shape.BlockLike;
  }

  item(): void {
    this.attributes();
    if (this.definition()) return;
    if (!this.atPath()) return this.expected("an item");
    this.path("expression");
    if (!this.macroArguments()) return this.expected("an item");
    if (this.tokens.kind(this.at - 1) !== Kind.BraceClose && !this.eat(Kind.Semicolon)) this.expected("`;`");
  }

  /** Any item but a macro call. Passes nothing if none starts here. */
  private definition(): boolean {
    const { tokens } = this;
    const start = this.at;
    if (tokens.fragmentAt(start) === "item") {
      this.skipTree();
      return true;
    }
    this.visibility();
    const modifiersStart = this.at;
    let modifier = "";
    while (ITEM_MODIFIERS.has(tokens.word(this.at))) {
      modifier = tokens.word(this.at++);
      if (modifier === "extern") this.literal();
    }
    const word = tokens.word(this.at);
    const isNamed = tokens.kind(this.at + 1) === Kind.Ident;
    if (
      BRACED_ITEMS.has(word) ||
      (word === "union" && isNamed && !tokens.is(this.at + 1, "as")) ||
      (word === "macro_rules" && tokens.kind(this.at + 1) === Kind.Bang) ||
      (modifier === "extern" && word === "")
    ) {
      this.untilBodyOrSemicolon();
    } else if (
      word === "use" ||
      word === "type" ||
      (word === "static" && isNamed && !tokens.is(this.at + 1, "move")) ||
      (modifier === "extern" && word === "crate") ||
      (modifier === "const" && word !== "" && word !== "move") ||
      (modifiersStart < this.at && tokens.is(modifiersStart, "const") && tokens.isAlone(this.at, Kind.Colon))
    ) {
      while (!this.eat(Kind.Semicolon)) {
        if (isClose(this.kind)) return this.unterminated();
        this.skipTree();
      }
    } else {
      this.at = start;
    }
    return this.at !== start;
  }

  private unterminated(): true {
    this.expected("`;`");
    return true;
  }

  private untilBodyOrSemicolon(): void {
    while (!this.block() && !this.eat(Kind.Semicolon)) {
      if (isClose(this.kind)) return this.expected("`;` or `{`");
      if (this.kind === Kind.Less) this.angles();
      else this.skipTree();
    }
  }

  /** Passes a field, variant or generic parameter, and stops before the comma or at `end`. */
  listElement(end: number): void {
    const start = this.at;
    this.until(Kind.Comma, end);
    // In a discriminant or a default value, `<` is no bracket.
    const asType = this.at;
    this.at = start;
    this.until(Kind.Equals, asType);
    if (this.at < asType && this.tokens.kind(end) !== Kind.Greater) {
      this.at++;
      this.expression();
      while (this.at < end && this.kind !== Kind.Comma) this.skipTree();
    } else {
      this.at = asType;
    }
    if (this.at < end && this.kind !== Kind.Comma) this.at = end;
  }

  /** The contents of an attribute. */
  meta(): void {
    if (this.tokens.fragmentAt(this.at) === "meta") return this.skipTree();
    if (!this.eatWord("unsafe")) this.path("expression");
    if (isVisibleOpen(this.kind)) this.skipTree();
    else if (this.eat(Kind.Equals)) this.expression();
  }
}
