/** Lays an expansion out as readable Rust. Works on tokens, so that broken or partial code prints too. */
import { Kind, isClose, isOpen, isReserved, wordSet } from "./tokens/kinds";
import { lex } from "./tokens/lexer";
import { Shape, Skipper } from "./tokens/skipper";
import type { TokenRange, Tokens } from "./tokens/tokens";

const INDENT = "    ";
const MAX_INLINE_RECORD = 60;
const PREFIX_OPERATORS = wordSet("! - * & && ? $ # .. ..= ::");
const NO_SPACE_BEFORE = wordSet(", ; . : ) ]");
const CONTINUES_AFTER_BRACE = wordSet(", ; . ? else as => = == != && || + /");
/** Keywords that end an operand or name, so that what follows hugs them. */
const OPERAND_KEYWORDS = wordSet("true false _ fn pub");
const TAKES_GENERICS = wordSet("impl for use ::");
const DECLARES_NAME = wordSet("fn struct enum union trait type");

/** `crateNameOfTag` spells each `$crate`. */
export function prettyPrint(expansionText: string, crateNameOfTag: (tag: string) => string): string {
  const tokens = lex(expansionText);
  const printer = new Printer(tokens, crateNameOfTag);
  printer.sequence({ start: 0, end: tokens.count }, true);
  return printer.text.trimEnd();
}

class Printer {
  text = "";
  private depth = 0;
  private pending: "" | " " | "\n" = "";
  private previous = "";
  /** Whether the last token ended an operand, so that `-`, `&` or `*` would be binary and `(` a call. */
  private afterOperand = false;

  constructor(
    private readonly tokens: Tokens,
    private readonly crateNameOfTag: (tag: string) => string,
  ) {}

  private put(piece: string, hugsLeft: boolean, hugsRight: boolean, endsOperand: boolean): void {
    if (this.pending === "\n") this.text += "\n" + INDENT.repeat(this.depth);
    else if (!hugsLeft) this.text += this.pending;
    this.text += piece;
    this.pending = hugsRight ? "" : " ";
    this.previous = piece;
    this.afterOperand = endsOperand;
  }

  private newLine(): void {
    if (this.text !== "") this.pending = "\n";
    this.afterOperand = false;
  }

  /** With `isBlock`, each statement, item, field or arm gets its own line. */
  sequence({ start, end }: TokenRange, isBlock: boolean): void {
    const { tokens } = this;
    let angles = 0;
    let inClosureHead = false;
    for (let at = start; at < end;) {
      const kind = tokens.kind(at);
      const text = tokens.operator(at);
      let next = tokens.after(at);
      if (kind === Kind.Hash && tokens.isFromDocComment(at)) {
        this.put(tokens.slice({ start: at, end: at + 1 }), false, false, false);
        this.newLine();
        next = tokens.after(tokens.kind(at + 1) === Kind.Bang ? at + 2 : at + 1);
      } else if (isOpen(kind)) {
        this.group(at, isBlock);
      } else if (kind >= Kind.Ident) {
        const isOperand = kind !== Kind.Lifetime && (!isReserved(text) || OPERAND_KEYWORDS.has(text));
        const spelt = text.startsWith("$crate#") ? this.crateNameOfTag(text.slice("$crate#".length)) : text;
        if (text === "where" && isBlock) this.newLine();
        this.put(spelt, false, false, isOperand && text !== "dyn");
      } else if (kind === Kind.Less && this.opensGenerics(at, angles)) {
        angles++;
        next = at + 1;
        this.put("<", this.afterOperand || TAKES_GENERICS.has(this.previous), true, false);
      } else if (kind === Kind.Greater && angles > 0) {
        angles--;
        next = at + 1;
        this.put(">", true, false, true);
      } else if (text === "|" && (inClosureHead || !this.afterOperand)) {
        this.put(text, inClosureHead, !inClosureHead, false);
        inClosureHead = !inClosureHead;
      } else {
        this.operator(at, text);
        if (isBlock && (text === ";" || (text === "," && angles === 0 && !inClosureHead))) this.newLine();
      }
      at = next;
    }
  }

  private operator(at: number, text: string): void {
    const { afterOperand, tokens } = this;
    if (text === "::" || text === ".") {
      this.put(text, afterOperand, true, false);
    } else if (text === ".." || text === "..=") {
      this.put(text, afterOperand, !isClose(tokens.kind(tokens.after(at))), false);
    } else if (afterOperand && (text === "?" || text === "!")) {
      this.put(text, true, false, true);
    } else if (text === "#" && this.previous === "builtin") {
      this.put(text, false, false, false);
    } else {
      const isPrefix = text === "$" || text === "#" || (!afterOperand && PREFIX_OPERATORS.has(text));
      this.put(text, NO_SPACE_BEFORE.has(text), isPrefix, false);
    }
  }

  /** Tells `Vec<u8>` from `a < b`: the brackets must close, and types are capitalised. */
  private opensGenerics(at: number, angles: number): boolean {
    const { tokens, previous } = this;
    if (angles > 0 || !this.afterOperand || DECLARES_NAME.has(tokens.word(at - 2))) return true;
    if (!/^_*\p{Lu}/u.test(previous) || tokens.operator(at).endsWith("=")) return false;
    const skipper = new Skipper(tokens, at);
    skipper.angles();
    return skipper.problem === undefined;
  }

  private group(open: number, inBlock: boolean): void {
    const { tokens } = this;
    const kind = tokens.kind(open);
    const inside = tokens.inside(open);
    if (kind === Kind.OpaqueOpen) return this.sequence(inside, inBlock);
    if (kind === Kind.GroupOpen && this.standsAlone(open)) return this.sequence(inside, false);
    if (kind === Kind.BraceOpen) {
      const isRecord = /^\p{Lu}/u.test(this.previous) && (!inBlock || tokens.kind(inside.end + 1) === Kind.Equals);
      const isPadded = isRecord && tokens.slice(inside).length <= MAX_INLINE_RECORD && inside.start < inside.end;
      const isSpread = inside.start < inside.end && !isPadded && this.previous !== "::";
      this.put("{", false, !isPadded, false);
      this.depth++;
      if (isSpread) this.newLine();
      this.sequence(inside, isSpread);
      this.depth--;
      if (isSpread) this.newLine();
      this.put("}", !isPadded, false, true);
      if (inBlock && !CONTINUES_AFTER_BRACE.has(tokens.operator(inside.end + 1))) this.newLine();
      return;
    }
    const isAttribute = kind === Kind.BracketOpen && [1, 2].some((back) => tokens.kind(open - back) === Kind.Hash);
    const isSquare = kind === Kind.BracketOpen;
    this.put(isSquare ? "[" : "(", this.afterOperand && kind !== Kind.GroupOpen, true, false);
    this.sequence(inside, false);
    this.put(isSquare ? "]" : ")", true, false, !isAttribute);
    if (isAttribute && inBlock) this.newLine();
  }

  /** Whether an invisible group reads the same without parentheses. */
  private standsAlone(open: number): boolean {
    const { tokens } = this;
    const close = tokens.partner(open);
    const skipper = new Skipper(tokens, open + 1);
    if (skipper.expression() === Shape.Atom && skipper.at === close) return true;
    const after = tokens.kind(close + 1);
    const isEnded = after === Kind.Comma || after === Kind.Semicolon || isClose(after);
    return isEnded && ["", "(", "[", "{", ",", ";", "=", "=>", ":"].includes(this.previous);
  }
}
