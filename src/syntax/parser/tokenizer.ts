/** The grammar's tokenizer, as lezer's own runtime calls it when it reparses a file. */
import { ExternalTokenizer } from "@lezer/lr";
import { trailingTrivia } from "../generated/terms";
import type { Position } from "./automaton";
import { END_OF_TEXT, INVALID, type TokenReader } from "./tokens";

/** Set for the length of a parse, which always runs to its end before the next starts. */
export const tokenSource: { current?: { readonly reader: TokenReader; readonly position: Position } } = {};

export const tokenizer = new ExternalTokenizer((input, lezerStack) => {
  const { reader, position } = tokenSource.current!;
  const { state, stack } = lezerStack as unknown as Position;
  position.state = state;
  position.stack = stack;
  position.height = stack.length;
  const term = reader.read(input.pos, position);
  if (term === INVALID || reader.end === input.pos) return;
  input.acceptTokenTo(term === END_OF_TEXT ? trailingTrivia : term, reader.end);
});
