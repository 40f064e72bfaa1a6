/** Words what the borrow checker found. It has a memo of its own, so that the cheaper checks need not wait for it. */
import { type BorrowFinding, borrowCheck } from "../../../flow";
import type { Db } from "../../../inputs/db";
import { type DefId, crateOf } from "../../../names";
import { defineQuery } from "../../../query";
import { type Report, namePart, siteOf } from "../../report";
import { hasRealStd } from "../../silence/certainty";
import { areSignaturesCertain } from "../../silence/declarations";
import { usesUnexpandedItem } from "../bodies";
import { describeLifetimeFault } from "./lifetimes";
import { describeConflict, describeDangling, describeGuard } from "./loans";
import { Wording } from "./wording";

function describe(words: Wording, finding: BorrowFinding): Report {
  switch (finding.kind) {
    case "conflict":
      return describeConflict(words, finding);
    case "changeInGuard":
      return describeGuard(words, finding);
    case "dangling":
      return describeDangling(words, finding);
    default:
      return describeLifetimeFault(words, finding);
  }
}

const NONE: readonly never[] = [];

/** For a body in which no other check found a name, a type or a bound to be wrong. */
export const borrowReports = defineQuery("borrowReports", {
  compute(db: Db, owner: DefId): readonly Report[] {
    // The stand-in library has neither the real fields nor the real destructors.
    if (!hasRealStd(db, crateOf(owner))) return NONE;
    const { findings, doubts } = borrowCheck(db, owner);
    const isTrusted = findings.length > 0 && areSignaturesCertain(db, owner) && !usesUnexpandedItem(db, owner);
    const reports: Report[] = (isTrusted ? findings : NONE).map((borrow) => ({
      ...describe(new Wording(db, owner), borrow),
      borrow,
    }));
    if (doubts.includes("tooLarge") || doubts.includes("unfinished")) {
      const message = "this function is too large for all its borrows to be checked while you type";
      reports.push({ id: "borrow-check-skipped", message, site: siteOf(db, owner), part: namePart });
    }
    return reports.length === 0 ? NONE : reports;
  },
});
