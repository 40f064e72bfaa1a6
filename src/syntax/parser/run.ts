/** Parses a text to a buffer of nodes: strictly first, which is the fast path, and from repaired tokens if it is broken. */
import { parser } from "../generated/parser";
import { Attr, Error as Skipped } from "../generated/terms";
import type { Edition } from "../keywords";
import type { SyntaxProblem } from "../node-types";
import { shebangEnd } from "../scan";
import { Automaton, type NodeBuffer, Position, Tables } from "./automaton";
import { repair } from "./repair";
import { END_OF_TEXT, INVALID, TokenReader } from "./tokens";
import { TolerantReader } from "./unbalanced";

export type TopRule = "SourceFile" | "MacroStmts" | "ExprRoot" | "TypeRoot" | "PatRoot" | "BodyRoot" | "MembersRoot";

/** The buffer is overwritten by the next parse. */
export interface RawParse {
  readonly buffer: NodeBuffer;
  readonly problems: readonly SyntaxProblem[];
}

const NO_PROBLEMS: readonly SyntaxProblem[] = [];
export const tables = new Tables(parser);
const automaton = new Automaton(tables);

function originOf(text: string, top: TopRule): number {
  return top === "SourceFile" ? shebangEnd(text) : 0;
}

export function parseStrictly(text: string, top: TopRule, edition: Edition, isOutline = true): RawParse | undefined {
  const reader = new TokenReader(text, edition, isOutline, originOf(text, top));
  const { position } = automaton;
  automaton.reset(tables.startState(top), reader.origin);
  for (let term = reader.read(0, position); term !== END_OF_TEXT; term = reader.read(reader.end, position)) {
    if (term === Attr) automaton.skip(term, reader.start, reader.end);
    else if (term === INVALID || !automaton.shift(term, reader.start, reader.end)) return undefined;
  }
  return position.accepts(tables.eof) ? { buffer: automaton.finish(), problems: NO_PROBLEMS } : undefined;
}

export function parseWithRepairs(text: string, top: TopRule, edition: Edition): RawParse {
  const reader = new TolerantReader(text, edition, true, originOf(text, top));
  const state = tables.startState(top);
  const isBody = top === "BodyRoot" || top === "MembersRoot";
  const { tokens, problems } = repair(reader, new Position(tables, state), tables.eof, isBody);
  automaton.reset(state, reader.origin);
  for (const { term, start, end } of tokens) {
    if (term === Attr || term === Skipped) automaton.skip(term, start, end);
    else automaton.shift(term, start, end);
  }
  return { buffer: automaton.finish(), problems };
}

export function parseAnyhow(text: string, top: TopRule, edition: Edition): RawParse {
  return parseStrictly(text, top, edition) ?? parseWithRepairs(text, top, edition);
}
