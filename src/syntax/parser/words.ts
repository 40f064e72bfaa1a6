/** Picks the grammar's token for a word: a name, a keyword, or one of a keyword's variants. */
import * as T from "../generated/terms";
import { type Edition, isKeyword } from "../keywords";
import { codeAt, isIdentStart, skipTrivia } from "../scan";
import type { Position } from "./automaton";
import { startsBound, startsExpression, startsVisibilityScope, wordAt } from "./lookahead";

/** A word being read. `previousEnd` is the end of the token before it. */
export interface Word {
  readonly text: string;
  readonly edition: Edition;
  readonly previousEnd: number;
  readonly start: number;
  end: number;
  lastFnStart: number;
}

/** `next` is the offset of the token after the word. */
type Chooser = (word: Word, next: number, position: Position) => number;

const followedBy =
  (words: readonly string[], term: number, otherwise: number): Chooser =>
  ({ text }, next) =>
    words.includes(wordAt(text, next)) ? term : otherwise;

const jump =
  (withOperand: number, bare: number): Chooser =>
  ({ text }, next) =>
    startsExpression(text, next) ? withOperand : bare;

const builtinName =
  (term: number): Chooser =>
  (_word, _next, position) =>
    position.accepts(term) ? term : T.ident;

function isNameAt({ text, edition }: Word, pos: number): boolean {
  return isIdentStart(text, pos) && !isKeyword(wordAt(text, pos), edition);
}

function blockModifier(since: Edition): Chooser {
  // Elsewhere it passes as a name, because an expansion mixes the tokens of several editions.
  return ({ text, edition }, next, position) =>
    edition >= since && (text[next] === "{" || wordAt(text, next) === "move") && position.accepts(T.kwBlockModifier)
      ? T.kwBlockModifier
      : T.ident;
}

/** Lets a reserved word that starts a token of two words swallow the second. */
function joined(word: Word, end: number, term: number): number {
  word.end = end;
  return term;
}

const AFTER_CONST = ["fn", "unsafe", "async", "extern", "trait", "impl", "auto", "safe"];
const AFTER_DEFAULT = ["fn", "impl", "type", "const", "unsafe", "async", "extern"];

const WORDS: Record<string, number | Chooser> = {
  _: T.underscore,
  as: T.kwAs,
  become: T.kwBecome,
  box: T.kwBox,
  continue: T.kwContinue,
  crate: T.pathKeyword,
  else: T.kwElse,
  enum: T.kwEnum,
  false: T.literal,
  if: T.kwIf,
  impl: T.kwImpl,
  in: T.kwIn,
  loop: T.kwLoop,
  macro: T.kwMacro,
  match: T.kwMatch,
  mod: T.kwMod,
  move: T.kwMove,
  ref: T.kwRef,
  self: T.kwSelf,
  Self: T.pathKeyword,
  static: T.kwStatic,
  struct: T.kwStruct,
  trait: T.kwTrait,
  true: T.literal,
  type: T.kwType,
  unsafe: T.kwUnsafe,
  use: T.kwUse,
  where: T.kwWhere,
  while: T.kwWhile,

  auto: followedBy(["trait"], T.kwQualifier, T.ident),
  default: followedBy(AFTER_DEFAULT, T.kwQualifier, T.ident),
  final: followedBy(AFTER_DEFAULT, T.kwQualifier, T.ident),
  safe: followedBy(["fn", "static"], T.kwQualifier, T.ident),
  extern: followedBy(["crate"], T.kwExternCrate, T.kwExtern),
  super: followedBy(["let"], T.kwSuperLet, T.pathKeyword),
  return: jump(T.kwReturn, T.kwReturnBare),
  yield: jump(T.kwYield, T.kwYieldBare),
  try: blockModifier(2018),
  gen: blockModifier(2024),
  offset_of: builtinName(T.fieldBuiltin),
  field_of: builtinName(T.fieldBuiltin),
  type_ascribe: builtinName(T.ascribeBuiltin),

  async({ text, edition }, next, position) {
    if (["fn", "move", "unsafe", "extern", "gen"].includes(wordAt(text, next))) return T.kwAsync;
    const mayBeKeyword = text[next] === "{" || text[next] === "|" || isIdentStart(text, next);
    return edition > 2015 && mayBeKeyword && position.accepts(T.kwAsync) ? T.kwAsync : T.ident;
  },
  await: ({ text, edition }, next, position) =>
    (edition > 2015 || text[next] === ".") && position.accepts(T.kwAwait) ? T.kwAwait : T.ident,
  break({ text }, next, position) {
    const hasLabel =
      text[next] === "'" && text[next + 1 + wordAt(text, next + 1).length] !== "'" && isIdentStart(text, next + 1);
    const operand = hasLabel ? skipTrivia(text, next + 1 + wordAt(text, next + 1).length) : next;
    // In `while break {}` the block is the loop's body. After `return` it would be the operand.
    if (text[operand] === "{" && position.after(T.kwBreakBare)?.accepts(T.openBody)) return T.kwBreakBare;
    return text[operand] === ":" || startsExpression(text, operand) ? T.kwBreak : T.kwBreakBare;
  },
  builtin: (word, next) =>
    word.text[next] === "#" && isIdentStart(word.text, skipTrivia(word.text, next + 1))
      ? joined(word, next + 1, T.kwBuiltin)
      : T.ident,
  const({ text }, next, position) {
    const following = wordAt(text, next);
    const isQualifier = AFTER_CONST.includes(following) && text[skipTrivia(text, next + following.length)] !== ":";
    return isQualifier && position.accepts(T.kwConstQualifier) ? T.kwConstQualifier : T.kwConst;
  },
  do(word, next) {
    if (wordAt(word.text, next) !== "yeet") return T.ident;
    return joined(
      word,
      next + 4,
      startsExpression(word.text, skipTrivia(word.text, next + 4)) ? T.kwYeet : T.kwYeetBare,
    );
  },
  dyn({ text, edition }, next, position) {
    if (!position.accepts(T.kwDyn)) return T.ident;
    if (edition > 2015) return T.kwDyn;
    return startsBound(text, next) && text[next] !== ":" && text[next] !== "!" ? T.kwDyn : T.ident;
  },
  fn(word, next) {
    if (word.text[next] !== "(") word.lastFnStart = word.start;
    return T.kwFn;
  },
  for: ({ text }, next, position) => (text[next] === "<" && position.accepts(T.kwForBinder) ? T.kwForBinder : T.kwFor),
  let({ text, previousEnd }, _next, position) {
    if (position.accepts(T.kwLet)) return T.kwLet;
    // Anywhere else a `let` more likely starts the statement after an unfinished one.
    const before = text.slice(Math.max(0, previousEnd - 5), previousEnd);
    return /(^|if|while|&&|\|\||[(\u0001])$/.test(before) ? T.kwLetCondition : T.kwLet;
  },
  macro_rules: ({ text }, next) =>
    text[next] === "!" && isIdentStart(text, skipTrivia(text, next + 1)) ? T.kwMacroRules : T.ident,
  mut: (_word, _next, position) => (position.accepts(T.kwRefMut) ? T.kwRefMut : T.kwMut),
  pub: ({ text }, next) => (startsVisibilityScope(text, next) ? T.kwPubRestricted : T.kwPub),
  raw: followedBy(["const", "mut"], T.kwRaw, T.ident),
  union: (word, next) => (isNameAt(word, next) ? T.kwUnion : T.ident),
};

// Words are bucketed by their first two letters and length, so that looking one up creates no string.
const bucketOf = (first: number, second: number, length: number): number =>
  (first * 31 + second * 7 + length * 131) & 1023;
const BUCKETS = Array.from({ length: 1024 }, (): [string, number | Chooser][] | undefined => undefined);
for (const [spelling, meaning] of Object.entries(WORDS)) {
  (BUCKETS[bucketOf(spelling.charCodeAt(0), codeAt(spelling, 1), spelling.length)] ??= []).push([spelling, meaning]);
}

export function wordTerm(word: Word, position: Position): number {
  const { text, start, end } = word;
  const length = end - start;
  const bucket = BUCKETS[bucketOf(text.charCodeAt(start), length > 1 ? text.charCodeAt(start + 1) : 0, length)];
  if (!bucket) return T.ident;
  for (const entry of bucket) {
    if (entry[0].length !== length || !text.startsWith(entry[0], start)) continue;
    const meaning = entry[1];
    return typeof meaning === "number" ? meaning : meaning(word, skipTrivia(text, end), position);
  }
  return T.ident;
}
