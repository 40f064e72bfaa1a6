import type { CrateId } from "../../inputs/crate-graph";
import type { Db } from "../../inputs/db";
import { defineState } from "../../query";
import type { CrateSummary } from "../model/summary";
import { scratchDatabase, summarise } from "../summarise";

/** Scratch databases share the summaries of the database that made them. */
const shared = defineState((_db: Db) => ({ summaries: new Map<CrateId, CrateSummary>() }));

export function frozenSummary(db: Db, crate: CrateId): CrateSummary {
  const { summaries } = shared(db);
  let summary = summaries.get(crate);
  if (!summary) {
    const scratch = scratchDatabase(db, crate, db.host);
    shared(scratch).summaries = summaries;
    summaries.set(crate, (summary = summarise(scratch, crate)));
  }
  return summary;
}
