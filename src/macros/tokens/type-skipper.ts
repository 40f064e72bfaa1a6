/**
 * Finds where a type, path or pattern ends, on tokens alone.
 *
 * Groups are paired by the lexer and never entered. Half-typed code is passed over as far as it goes, and the
 * first gap is noted in `problem`.
 */
import { MAX_SYNTAX_NESTING } from "../limits";
import { Kind, isReserved, isClose, isVisibleOpen } from "./kinds";
import type { Tokens } from "./tokens";

export class TypeSkipper {
  problem: string | undefined;
  private nesting = 0;

  constructor(
    readonly tokens: Tokens,
    public at: number,
  ) {}

  protected get kind(): Kind {
    return this.tokens.kind(this.at);
  }

  protected expected(what: string): void {
    this.problem ??= `expected ${what}`;
  }

  protected skipTree(): void {
    this.at = this.tokens.after(this.at);
  }

  protected eat(kind: Kind): boolean {
    if (!this.tokens.isAlone(this.at, kind)) return false;
    this.skipTree();
    return true;
  }

  protected eatPair(first: Kind, second: Kind): boolean {
    if (!this.tokens.isPair(this.at, first, second)) return false;
    this.at += 2;
    return true;
  }

  protected eatWord(word: string): boolean {
    if (!this.tokens.is(this.at, word)) return false;
    this.at++;
    return true;
  }

  /** Call `leave` afterwards if this returns true. */
  protected enter(): boolean {
    if (this.nesting < MAX_SYNTAX_NESTING) return ++this.nesting > 0;
    this.expected("less deeply nested code");
    return false;
  }

  protected leave(): void {
    this.nesting--;
  }

  protected atName(): boolean {
    return this.kind === Kind.Ident && !isReserved(this.tokens.text(this.at));
  }

  protected atPath(): boolean {
    const fragment = this.tokens.fragmentAt(this.at);
    if (fragment) return fragment === "path" || fragment === "ty";
    return this.atName() || this.atAngle() || this.tokens.isPathSeparator(this.at);
  }

  private atAngle(): boolean {
    return this.kind === Kind.Less && !this.tokens.operator(this.at).endsWith("=");
  }

  /** Passes one attribute and returns the index of its `[`, or -1 if none starts here. */
  private attribute(): number {
    if (this.kind !== Kind.Hash) return -1;
    const open = this.tokens.kind(this.at + 1) === Kind.Bang ? this.at + 2 : this.at + 1;
    if (this.tokens.kind(open) !== Kind.BracketOpen) return -1;
    this.at = this.tokens.after(open);
    return open;
  }

  attributes(): void {
    while (this.attribute() >= 0);
  }

  /** Passes attributes and returns the index of the `[` of each. */
  attributeBrackets(): number[] {
    const brackets: number[] = [];
    for (let open = this.attribute(); open >= 0; open = this.attribute()) brackets.push(open);
    return brackets;
  }

  /** Passes types and bounds up to `stop` or `;` outside any brackets, or else up to `end`. */
  until(stop: Kind, end: number): void {
    while (this.at < end && this.kind !== stop && this.kind !== Kind.Semicolon && !isClose(this.kind)) {
      if (this.kind === Kind.Less) this.angles();
      else this.skipTree();
    }
    this.at = Math.min(this.at, end);
  }

  visibility(): void {
    const { tokens } = this;
    if (tokens.fragmentAt(this.at) === "vis") return this.skipTree();
    if (!this.eatWord("pub") || this.kind !== Kind.ParenOpen) return;
    // In `struct S(pub (A, B));` the parentheses are the field's type.
    const first = tokens.word(this.at + 1);
    const isSingle = tokens.partner(this.at) === this.at + 2;
    if (first === "in" || (isSingle && (first === "crate" || first === "self" || first === "super"))) this.skipTree();
  }

  /** Passes `<...>`. Expressions in there are braced, so every bare `<` and `>` is a bracket, bar that of `->`. */
  angles(): void {
    let depth = 0;
    do {
      const { kind } = this;
      if (isClose(kind) || kind === Kind.Semicolon) return this.expected("`>`");
      if (kind === Kind.Less) depth++;
      else if (kind === Kind.Greater) depth--;
      if (kind === Kind.Less || kind === Kind.Greater || kind === Kind.Equals) this.at++;
      else this.skipTree();
    } while (depth > 0);
  }

  /** In a type, arguments need no `::` before them, and may be those of `Fn(A) -> B`. */
  path(style: "type" | "expression"): void {
    if (this.kind === Kind.Less) this.angles();
    else if (this.tokens.fragmentAt(this.at)) this.skipTree();
    else if (!this.tokens.isPathSeparator(this.at)) this.segment(style);
    while (this.eatPair(Kind.Colon, Kind.Colon)) {
      if (this.kind === Kind.Less) this.angles();
      else this.segment(style);
    }
  }

  private segment(style: "type" | "expression"): void {
    if (!this.atName()) return this.expected("an identifier");
    this.at++;
    if (style === "expression") return;
    if (this.atAngle()) this.angles();
    else if (this.eat(Kind.ParenOpen)) this.returnType();
  }

  protected returnType(): boolean {
    if (!this.eatPair(Kind.Minus, Kind.Greater)) return false;
    this.type(false);
    return true;
  }

  protected macroArguments(): boolean {
    if (this.kind !== Kind.Bang || !isVisibleOpen(this.tokens.kind(this.at + 1))) return false;
    this.at = this.tokens.after(this.at + 1);
    return true;
  }

  type(allowPlus = true): void {
    if (!this.enter()) return;
    if (this.typeWithoutPlus() && allowPlus) {
      while (this.eat(Kind.Plus)) this.bound();
    }
    this.leave();
  }

  /** Returns whether more bounds may follow. */
  private typeWithoutPlus(): boolean {
    const { tokens } = this;
    switch (this.kind) {
      case Kind.BracketOpen:
      case Kind.Bang:
      case Kind.GroupOpen:
        this.at = this.kind === Kind.Bang ? this.at + 1 : tokens.after(this.at);
        return false;
      case Kind.Amp:
      case Kind.Star:
        this.at++;
        this.eat(Kind.Lifetime);
        if (!this.eatWord("mut")) this.eatWord("const");
        this.type(false);
        return false;
      case Kind.ParenOpen:
      case Kind.Lifetime:
      case Kind.Question:
        this.bound();
        return true;
    }
    if (this.eatWord("_")) return false;
    if (this.eatWord("for")) this.angles();
    const word = tokens.word(this.at);
    if (word === "fn" || word === "unsafe" || word === "extern") {
      this.functionPointer();
      return false;
    }
    // Before 2018, `dyn` is a keyword only where a bound follows.
    const isDyn = word === "dyn" && !(tokens.isPathSeparator(this.at + 1) && !tokens.hasSpaceBefore(this.at + 1));
    if (word === "impl" || isDyn) {
      this.at++;
      this.bound();
    } else if (this.atPath()) {
      this.path("type");
      this.macroArguments();
    } else {
      this.expected("a type");
    }
    return true;
  }

  private functionPointer(): void {
    this.eatWord("unsafe");
    if (this.eatWord("extern") && this.kind !== Kind.Ident && !isClose(this.kind)) this.skipTree();
    if (!this.eatWord("fn") || !this.eat(Kind.ParenOpen)) return this.expected("`fn(`");
    this.returnType();
  }

  /** Passes nothing if no bound follows, since a list of bounds may end in `+`. */
  private bound(): void {
    if (this.eat(Kind.Lifetime) || this.eat(Kind.ParenOpen)) return;
    if (this.eatWord("use")) return this.angles();
    if (this.eatWord("for")) this.angles();
    if (this.kind === Kind.BracketOpen && this.tokens.is(this.at + 1, "const")) this.skipTree();
    this.eatWord("const");
    this.eatWord("async");
    this.eat(Kind.Question);
    if (this.atPath()) this.path("type");
  }

  /** A literal, perhaps negated. */
  literal(): boolean {
    const { tokens } = this;
    const at = this.kind === Kind.Minus ? this.at + 1 : this.at;
    const fragment = tokens.fragmentAt(at);
    if (fragment === "literal" || fragment === "expr") {
      const inner = new TypeSkipper(tokens, at + 1);
      if (!inner.literal() || inner.at !== tokens.partner(at)) return false;
    } else if (tokens.kind(at) !== Kind.Literal && !tokens.is(at, "true") && !tokens.is(at, "false")) {
      return false;
    }
    this.at = tokens.after(at);
    return true;
  }

  pattern(allowAlternatives = true): void {
    if (allowAlternatives) this.eat(Kind.Pipe);
    do this.singlePattern();
    while (allowAlternatives && this.eat(Kind.Pipe));
  }

  private singlePattern(): void {
    for (;;) {
      if (this.kind === Kind.Amp) this.at++;
      else if (this.kind === Kind.Ident && this.tokens.kind(this.at + 1) === Kind.At) this.at += 2;
      else if (!this.eatWord("mut") && !this.eatWord("ref") && !this.eatWord("box")) break;
    }
    if (this.eatWord("_") || this.eat(Kind.ParenOpen) || this.eat(Kind.BracketOpen) || this.eat(Kind.Bang)) return;
    const startsWithPath = this.atPath();
    const hasStart = this.rangeBound();
    if (this.tokens.isPair(this.at, Kind.Dot, Kind.Dot)) {
      this.skipTree();
      this.rangeBound();
    } else if (!hasStart) {
      this.expected("a pattern");
    } else if (startsWithPath && !this.macroArguments() && !this.eat(Kind.ParenOpen)) {
      this.eat(Kind.BraceOpen);
    }
  }

  private rangeBound(): boolean {
    if (this.literal()) return true;
    if (this.atPath()) this.path("expression");
    else if (this.tokens.fragmentAt(this.at)) this.skipTree();
    else return this.eatWord("const") && this.eat(Kind.BraceOpen);
    return true;
  }
}
