/** Parses what a user has open or on disk, which may be anything. */
import type { SourceFile } from "./generated/ast";
import type { Edition } from "./keywords";
import { limitPassedBy, refusals } from "./limits";
import { parse } from "./parse";
import { reparse } from "./parser/incremental";

/** A macro call that cannot be expanded, so that nobody takes the file's names to be missing. */
const STAND_IN = "unread!{}";

/** Below this a fresh outline is quicker than lezer's runtime with fragments. Bodies are reused either way. */
const MIN_INCREMENTAL_LENGTH = 256 * 1024;

/** A file past a limit gets a stand-in tree, whose one syntax error says so. `previous` has the same edition. */
export function parseFile(text: string, edition: Edition, previous?: SourceFile): SourceFile {
  if (previous?.source === text) return previous;
  const refusal = limitPassedBy(text);
  if (refusal === undefined) {
    return previous && text.length >= MIN_INCREMENTAL_LENGTH ? reparse(previous, text) : parse(text, "file", edition);
  }
  const root = parse(STAND_IN, "file", edition);
  refusals.set(root, refusal);
  return root;
}
