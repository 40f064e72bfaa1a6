import { distance } from "fastest-levenshtein";

/** The candidate that `name` is most likely a misspelling of. */
export function similarName(name: string, candidates: Iterable<string>): string | undefined {
  const lower = name.toLowerCase();
  let best: string | undefined;
  // One edit for every three letters, so that short names suggest nothing but another case.
  let limit = Math.floor(name.length / 3) + 1;
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) >= limit) continue;
    const other = candidate.toLowerCase();
    let edits = distance(lower, other);
    // Two letters that are swapped are one slip.
    if (edits === 2 && [...lower].sort().join() === [...other].sort().join()) edits = 1;
    if (edits < limit) [best, limit] = [candidate, edits];
  }
  return best;
}
