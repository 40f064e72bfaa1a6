/** Where in the user's text a move happens. */
import type { FileRange } from "../../base/text";
import type { Move } from "../../flow";
import type { Db } from "../../inputs/db";
import { type Code, nearestWrittenSpan, writtenSpan } from "../../semantics";

export interface MoveSite {
  readonly range: FileRange;
  /** Whether the text there is the moved place or the pattern that binds it, and not a closure or a macro call. */
  readonly showsPlace: boolean;
}

export function siteOfMove(db: Db, { map }: Code, { at, place }: Move): MoveSite | undefined {
  // In `dbg!(name)` the pattern is the macro's own, so the expression stands in.
  const pattern = "pat" in at ? writtenSpan(db, map.pats[at.pat]) : undefined;
  if (pattern) return { range: pattern, showsPlace: true };
  const { written, path } = place;
  const spelt = written && writtenSpan(db, map.exprs[written.expr]);
  if (spelt) return { range: spelt, showsPlace: written.depth === path.length };
  const range = nearestWrittenSpan(db, "pat" in at ? map.pats[at.pat] : map.exprs[at.expr]);
  return range && { range, showsPlace: false };
}
