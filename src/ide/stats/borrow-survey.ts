/** Borrow-checks every body of a crate, and notes the errors and the bodies where a constraint was dropped. */
import { type BorrowDoubt, borrowCheck } from "../../flow";
import type { Db } from "../../inputs/db";
import { type DefId, bodyOf, itemData } from "../../names";
import { type SkipListener, orSkip, subjectOfItem } from "../../semantics";
import type { MacroFailure as Failure } from "./crate-survey";
import { failureAt } from "./inference-survey";

export interface BorrowTally {
  bodies: number;
  /** One for each body that was not checked in full. */
  readonly inexact: Failure[];
  readonly errors: Failure[];
}

const DOUBTS: Readonly<Record<BorrowDoubt, string>> = {
  uncertain: "it has an error or an unknown type",
  tooLarge: "it is too large",
  unfinished: "it has too many borrows or errors",
  limit: "a type or a proof is too large",
  lifetime: "a lifetime is unknown",
  type: "two types differ in more than their lifetimes",
  binder: "a higher-ranked bound may not hold",
  impl: "no one impl or where clause proves a bound",
  asyncClosure: "it has an async closure",
  closureBound: "a closure needs a bound that cannot be passed on",
  assumptions: "its signature may imply more bounds",
};

export function surveyBorrows(db: Db, bodies: readonly DefId[], tally: BorrowTally, onSkip?: SkipListener): void {
  for (const def of bodies) {
    const data = itemData(db, def);
    if (!("hasBody" in data) || !data.hasBody) continue;
    tally.bodies++;
    const { findings, doubts } = orSkip(
      onSkip,
      () => subjectOfItem(db, def),
      () => borrowCheck(db, def),
    ) ?? { findings: [], doubts: ["uncertain"] };
    for (const { at, kind } of findings) tally.errors.push(failureAt(db, def, at, `borrow error: ${kind}`));
    if (doubts.length === 0) continue;
    const message = `not borrow-checked in full: ${doubts.map((doubt) => DOUBTS[doubt]).join("; ")}`;
    tally.inexact.push(failureAt(db, def, { expr: bodyOf(db, def).root }, message));
  }
}
