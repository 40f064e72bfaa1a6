/**
 * Lets work over many items go on when one of them overflows the stack or meets an internal error.
 *
 * The database stays usable, because a query that throws stores nothing, and restores the engine without a call.
 */
import { Cancelled } from "../base/cancellation";
import { LineIndex } from "../base/line-index";
import { log } from "../base/log";
import { TOO_DEEP_MESSAGE, isStackOverflow } from "../base/stack";
import type { FilePath } from "../base/text";
import { type Db, fileText } from "../inputs/db";
import { type DefId, addressOf, fileOf, kindOf, pathOf } from "../names";
import { targetOfItem } from "./declarations";

export interface Subject {
  readonly file: FilePath;
  /** Such as "`shop::total` on line 12". */
  readonly what: string;
}

export interface Skipped extends Subject {
  readonly reason: string;
  /** Of an internal error. */
  readonly stack?: string;
}

export type SkipListener = (skipped: Skipped) => void;

export const logSkipped: SkipListener = ({ file, what, reason, stack }) =>
  log.warn(`${file}: skipped ${what}: ${reason}`, { stack });

export function subjectOfItem(db: Db, def: DefId): Subject {
  const path = `\`${pathOf(db, def).filter(Boolean).join("::")}\``;
  const what = kindOf(db, def) === "impl" ? `an impl in ${path}` : path;
  const target = targetOfItem(db, def);
  if (!target) return { file: fileOf(db, addressOf(db, def).source), what };
  const { line } = new LineIndex(fileText(db, target.file) ?? "").position(target.focus.start);
  return { file: target.file, what: `${what} on line ${line + 1}` };
}

/** The result of `work`, or undefined if it failed. Without a listener the failure is thrown. Not for use in a query. */
export function orSkip<T>(onSkip: SkipListener | undefined, subject: () => Subject, work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!onSkip || error instanceof Cancelled || !(error instanceof Error)) throw error;
    const cause = isStackOverflow(error)
      ? { reason: TOO_DEEP_MESSAGE }
      : { reason: `internal error: ${error.message}`, stack: error.stack };
    onSkip({ ...subject(), ...cause });
    return undefined;
  }
}
