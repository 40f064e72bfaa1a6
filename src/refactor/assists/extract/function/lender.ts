/** What a value in the new function can borrow from. */

/** Get one from `lenderOf`, which interns them so that `===`, sets and maps compare them. */
export interface InputLender {
  /** The position among the new function's inputs. */
  readonly input: number;
  /** For `words: &'a Vec<&'b str>`: `own` is the storage of `words` itself, `outer` is `'a` and `inner` is `'b`. */
  readonly part: "own" | "outer" | "inner";
}

/** `local` ends with the function. */
export type Lender = InputLender | "local";

const interned: Record<InputLender["part"], InputLender[]> = { own: [], outer: [], inner: [] };

export function lenderOf(input: number, part: InputLender["part"]): InputLender {
  return (interned[part][input] ??= { input, part });
}

/** Of each input, the part that ends first. What a reference points to outlives it anyway. */
export function shortest(lenders: readonly Lender[]): InputLender[] {
  const all = new Set(lenders);
  const firstToEnd = (input: number): InputLender | undefined =>
    [lenderOf(input, "own"), lenderOf(input, "outer"), lenderOf(input, "inner")].find((lender) => all.has(lender));
  return [...all].filter((lender) => lender !== "local").filter((lender) => lender === firstToEnd(lender.input));
}
