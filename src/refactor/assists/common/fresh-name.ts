/** Names for new code that clash with nothing. */

/** Every word and lifetime in the text, comments and strings included. */
export function wordsIn(text: string): Set<string> {
  return new Set(text.match(/'?[\p{ID_Start}_]\p{ID_Continue}*(?!\p{ID_Continue}|')/gu));
}

/** `base`, or failing that `base1`, `base2` and so on. */
export function freshName(base: string, isTaken: (name: string) => boolean): string {
  let name = base;
  for (let number = 1; isTaken(name); number++) name = `${base}${number}`;
  return name;
}

/** The first of `'a`, `'b` and so on that is free. */
export function freshLifetime(isTaken: (name: string) => boolean): string {
  return (
    [..."abcdefghijklmnopqrstuvwxyz"].map((letter) => `'${letter}`).find((name) => !isTaken(name)) ??
    freshName("'a", isTaken)
  );
}
