/** Runs lezer: strictly first, which is the fast path, and on repaired tokens if the text is broken. */
import type { Tree, TreeFragment } from "@lezer/common";
import type { LRParser } from "@lezer/lr";
import { parser as baseParser } from "../generated/parser";
import type { Edition } from "../keywords";
import type { SyntaxProblem } from "../node-types";
import { shebangEnd } from "../scan";
import { type NodeBuffer, parseToBuffer, parseToTree, Position, Tables } from "./lezer-internals";
import { repair } from "./repair";
import { replayingTokenizer, shiftCounter, tokenizer, tokenSource } from "./tokenizer";
import { TokenReader } from "./tokens";
import { TolerantReader } from "./unbalanced";

export type TopRule = "SourceFile" | "MacroStmts" | "ExprRoot" | "TypeRoot" | "PatRoot" | "BodyRoot";

export interface RawParse {
  readonly buffer: NodeBuffer;
  readonly problems: readonly SyntaxProblem[];
}

export const TERM_NAMES = baseParser.nodeSet.types.map((type) => type.name);

const NO_PROBLEMS: readonly SyntaxProblem[] = [];
const tables = new Tables(baseParser);
const strictParsers: Partial<Record<TopRule, LRParser>> = {};
const replayingParsers: Partial<Record<TopRule, LRParser>> = {};
tokenSource.position = new Position(tables);

function originOf(text: string, top: TopRule): number {
  return top === "SourceFile" ? shebangEnd(text) : 0;
}

function strictly<T>(
  text: string,
  top: TopRule,
  edition: Edition,
  isOutline: boolean,
  run: (parser: LRParser) => T,
): T | undefined {
  tokenSource.reader = new TokenReader(text, edition, isOutline, originOf(text, top));
  // Lezer reports failure by throwing, and recording a stack trace would cost more than a small parse.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    return run((strictParsers[top] ??= tables.speedUp(baseParser.configure({ top, strict: true }))));
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
    tokenSource.reader = undefined;
  }
}

export function parseStrictly(text: string, top: TopRule, edition: Edition, isOutline = true): RawParse | undefined {
  const buffer = strictly(text, top, edition, isOutline, (parser) => parseToBuffer(parser, text));
  return buffer && { buffer, problems: NO_PROBLEMS };
}

export function parseWithFragments(
  text: string,
  edition: Edition,
  fragments: readonly TreeFragment[],
): Tree | undefined {
  return strictly(text, "SourceFile", edition, true, (parser) => parseToTree(parser, text, fragments));
}

export function parseWithRepairs(text: string, top: TopRule, edition: Edition): RawParse {
  const parser = (replayingParsers[top] ??= tables.speedUp(
    baseParser.configure({
      top,
      tokenizers: [{ from: tokenizer, to: replayingTokenizer }],
      contextTracker: shiftCounter,
    }),
  ));
  const reader = new TolerantReader(text, edition, true, originOf(text, top));
  const { tokens, problems } = repair(reader, Position.atStart(tables, parser), tables.eof, top === "BodyRoot");
  tokenSource.repaired = tokens;
  const buffer = parseToBuffer(parser, text);
  tokenSource.repaired = undefined;
  return { buffer, problems };
}

export function parseAnyhow(text: string, top: TopRule, edition: Edition): RawParse {
  return parseStrictly(text, top, edition) ?? parseWithRepairs(text, top, edition);
}
