/** The syntax of `$(...) separator operator`, which both sides of a rule share. */
import { Kind, isClose, isOpen } from "../tokens/kinds";
import type { TokenRange, Tokens } from "../tokens/tokens";

export interface Repetition {
  readonly body: TokenRange;
  readonly separator: TokenRange | undefined;
  /** `*`, `+` or `?`. */
  readonly operator: Kind;
  /** The index after the operator. */
  readonly end: number;
}

function isOperator(kind: Kind): boolean {
  return kind === Kind.Star || kind === Kind.Plus || kind === Kind.Question;
}

/** Reads the repetition whose `(` is at `open`. Undefined if no operator follows. */
export function readRepetition(tokens: Tokens, open: number): Repetition | undefined {
  const body = tokens.inside(open);
  const first = body.end + 1;
  const kind = tokens.kind(first);
  if (isOpen(kind) || isClose(kind)) return undefined;
  const second = first + tokens.width(first);
  // An operator is never a separator, but a longer token that starts with one, such as `+=`, is.
  if ((second > first + 1 || !isOperator(kind)) && isOperator(tokens.kind(second))) {
    return { body, separator: { start: first, end: second }, operator: tokens.kind(second), end: second + 1 };
  }
  return isOperator(kind) ? { body, separator: undefined, operator: kind, end: first + 1 } : undefined;
}
