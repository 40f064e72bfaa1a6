/**
 * Fills the gaps in a half-typed item, since most attribute macros give up on input that does not parse.
 *
 * The gaps are guessed from neighbouring tokens. They are filled only if the parser agrees that the item is broken,
 * so valid code always reaches the macro as written.
 */
import { parse, syntaxErrors } from "../../syntax";
import { Kind, isClose, isOpen, isReserved, wordSet } from "../tokens/kinds";
import { Skipper } from "../tokens/skipper";
import type { Tokens } from "../tokens/tokens";

/** What to insert before the token at each index: names, `;` and `{}`. */
export type Repairs = ReadonlyMap<number, readonly string[]>;

const FILLER = "__missing";
const NEEDS_OPERAND = wordSet("= + - * / % ^ & && || == != <= += -= *= /= |= &= => -> :");
const STARTS_STATEMENT = wordSet("let while loop match return break continue");
const STARTS_HEADER = wordSet("if while match for");
/** Words that look like an operand to this guesswork, but carry on into the next line. */
const CONTEXTUAL_KEYWORDS = wordSet("async dyn default auto union safe raw");

export function findRepairs(tokens: Tokens): Repairs | undefined {
  const repairs = new Map<number, string[]>();
  const insert = (at: number, ...pieces: string[]): void => void (repairs.has(at) || repairs.set(at, pieces));
  const enclosing: Kind[] = [];
  for (let at = 0; at < tokens.count;) {
    const kind = tokens.kind(at);
    const isOpaque = isOpen(kind) && isMacroOrAttribute(tokens, at);
    const next = isOpaque ? tokens.after(at) : at + tokens.width(at);
    if (isOpen(kind) && !isOpaque) enclosing.push(kind);
    else if (isClose(kind)) enclosing.pop();

    const inBlock = enclosing.at(-1) === Kind.BraceOpen;
    if (lacksSuccessor(tokens, at, next)) {
      insert(next, FILLER, ...(inBlock && startsStatement(tokens, next) ? [";"] : []));
    } else if (inBlock && endsOperand(tokens, next - 1) && startsLine(tokens, next) && startsStatement(tokens, next)) {
      insert(next, ";");
    }
    const blockAt = STARTS_HEADER.has(tokens.word(at)) ? missingBlock(tokens, at) : -1;
    if (blockAt >= 0) repairs.set(blockAt, [...(lacksEnd(tokens, blockAt) ? [FILLER] : []), "{}"]);
    at = next;
  }
  return repairs.size > 0 && syntaxErrors(parse(tokens.source, "items"), 2015).length > 0 ? repairs : undefined;
}

function isMacroOrAttribute(tokens: Tokens, open: number): boolean {
  const before = tokens.kind(open - 1);
  if (before === Kind.Hash || (before === Kind.Bang && tokens.kind(open - 2) === Kind.Hash)) return true;
  return (before === Kind.Bang && isName(tokens, open - 2)) || tokens.is(open - 3, "macro_rules");
}

function isName(tokens: Tokens, at: number): boolean {
  return tokens.kind(at) === Kind.Ident && !isReserved(tokens.text(at));
}

/** Whether the operator at `at` needs something other than the token at `next`. */
function lacksSuccessor(tokens: Tokens, at: number, next: number): boolean {
  const kind = tokens.kind(next);
  const operator = tokens.kind(at) < Kind.Ident ? tokens.operator(at) : "";
  if (operator === ".") return !isName(tokens, next) && kind !== Kind.Literal;
  if (operator === "::") {
    return !isName(tokens, next) && kind !== Kind.Less && kind !== Kind.BraceOpen && kind !== Kind.Star;
  }
  if (!NEEDS_OPERAND.has(operator) || (operator === "*" && tokens.kind(at - 1) === Kind.Colon)) return false;
  if (operator === "=" && tokens.is(next, "let")) return true;
  return isClose(kind) || kind === Kind.Semicolon || kind === Kind.Comma || (operator === ":" && kind === Kind.Equals);
}

function endsOperand(tokens: Tokens, at: number): boolean {
  const kind = tokens.kind(at);
  if (kind === Kind.BracketClose) return ![1, 2].some((back) => tokens.kind(tokens.partner(at) - back) === Kind.Hash);
  if (kind === Kind.ParenClose) return !tokens.is(tokens.partner(at) - 1, "pub");
  if (kind === Kind.Ident)
    return (isName(tokens, at) && !CONTEXTUAL_KEYWORDS.has(tokens.text(at))) || isBool(tokens, at);
  return kind === Kind.Literal || kind === Kind.Question;
}

function isBool(tokens: Tokens, at: number): boolean {
  return tokens.is(at, "true") || tokens.is(at, "false");
}

function startsLine(tokens: Tokens, at: number): boolean {
  return tokens.source.lastIndexOf("\n", tokens.start(at)) >= tokens.end(at - 1);
}

function startsStatement(tokens: Tokens, at: number): boolean {
  const word = tokens.word(at);
  if (word === "if" || word === "for") return !isGuard(tokens, at) && tokens.kind(at + 1) !== Kind.Less;
  return STARTS_STATEMENT.has(word) || isName(tokens, at) || isBool(tokens, at) || tokens.kind(at) === Kind.Literal;
}

function conditionEnd(tokens: Tokens, keyword: number): number {
  const skipper = new Skipper(tokens, keyword + 1);
  if (tokens.is(keyword, "for")) {
    skipper.pattern();
    if (!tokens.is(skipper.at++, "in")) return -1;
  }
  skipper.expression(false);
  return skipper.at;
}

function isGuard(tokens: Tokens, at: number): boolean {
  if (!tokens.is(at, "if")) return false;
  // A guard, unlike a condition, may hold a struct literal.
  const skipper = new Skipper(tokens, at + 1);
  skipper.expression();
  return tokens.operator(skipper.at) === "=>";
}

/** Where the block of the `if`, `while`, `match` or `for` at `keyword` should be, if it is not there; otherwise -1. */
function missingBlock(tokens: Tokens, keyword: number): number {
  const end = conditionEnd(tokens, keyword);
  const hasBlock = tokens.kind(end) === Kind.BraceOpen || tokens.fragmentAt(end) === "block";
  return end < 0 || hasBlock || isGuard(tokens, keyword) ? -1 : end;
}

function lacksEnd(tokens: Tokens, end: number): boolean {
  return !endsOperand(tokens, end - 1) && tokens.kind(end - 1) !== Kind.BraceClose;
}
