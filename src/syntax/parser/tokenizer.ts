/** The tokenizers that lezer calls. A parse runs to its end before the next starts, so they keep their input here. */
import { ContextTracker, ExternalTokenizer } from "@lezer/lr";
import { trailingTrivia } from "../generated/terms";
import type { Position } from "./lezer-internals";
import { END_OF_TEXT, INVALID, type TokenReader } from "./tokens";

/** A token that ends at `end` and starts where the one before it ended. */
export interface RepairedToken {
  readonly term: number;
  readonly end: number;
}

export const tokenSource: { reader?: TokenReader; position?: Position; repaired?: readonly RepairedToken[] } = {};

export const tokenizer = new ExternalTokenizer((input, stack) => {
  const reader = tokenSource.reader!;
  const term = reader.read(input.pos, tokenSource.position!.follow(stack));
  if (term !== INVALID && reader.end > input.pos)
    input.acceptTokenTo(term === END_OF_TEXT ? trailingTrivia : term, reader.end);
});

/** Replays repaired tokens. Inserted ones are empty, so the place in the list is a count of shifts and not an offset. */
export const replayingTokenizer = new ExternalTokenizer(
  (input, stack) => {
    const token = tokenSource.repaired!.at(stack.context as number);
    if (token) input.acceptTokenTo(token.term, token.end);
  },
  { contextual: true },
);

export const shiftCounter = new ContextTracker<number>({ start: 0, shift: (count) => count + 1, strict: false });
