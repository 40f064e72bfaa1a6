/** Analyses whole crates, phase by phase, for figures on how complete the analysis is. */
import type { Crate } from "../../inputs/crate-graph";
import { Db } from "../../inputs/db";
import { databaseOwning } from "../../names";
import type { SkipListener } from "../../semantics";
import { type BorrowTally, surveyBorrows } from "./borrow-survey";
import { CrateSurvey, type MacroFailure, type MacroTally } from "./crate-survey";
import { type InferenceTally, newInferenceTally, surveyInference } from "./inference-survey";

export type { MacroFailure };

export interface Statistics {
  crates: number;
  items: number;
  bodies: number;
  readonly itemMacros: MacroTally;
  readonly bodyMacros: MacroTally;
  readonly inference: InferenceTally;
  readonly borrows: BorrowTally;
}

const BODIES_PER_BATCH = 1000;

/** Runs one crate's share of a phase, so that the caller can time it. */
export type Measure = (phase: string, work: () => void) => void;

/** Libraries are analysed from their sources, since their blocks hold no bodies. */
export function collectStatistics(
  db: Db,
  crates: readonly Crate[],
  measure: Measure,
  onSkip?: SkipListener,
): Statistics {
  const total: Statistics = {
    crates: crates.length,
    items: 0,
    bodies: 0,
    itemMacros: { calls: 0, failures: [] },
    bodyMacros: { calls: 0, failures: [] },
    inference: newInferenceTally(),
    borrows: { bodies: 0, inexact: [], errors: [] },
  };
  for (const origin of new Set(crates.map((crate) => crate.origin))) {
    const live = origin === "workspace" ? db : databaseOwning(db, origin);
    for (const crate of crates.filter((each) => each.origin === origin)) {
      const survey = new CrateSurvey(live, crate.id, onSkip);
      measure("items", () => survey.resolveItems());
      measure("bodies", () => survey.lowerBodies());
      measure("checking expansions", () => survey.checkExpansions());
      const bodies = survey.bodies.filter((def) => !survey.skipped.has(def));
      // In batches, so that the second phase still finds the types that the first inferred.
      for (let from = 0; from < Math.max(1, bodies.length); from += BODIES_PER_BATCH) {
        const batch = bodies.slice(from, from + BODIES_PER_BATCH);
        measure("inference", () => surveyInference(live, batch, total.inference, onSkip));
        measure("borrow checking", () => surveyBorrows(live, batch, total.borrows, onSkip));
      }
      total.items += survey.items;
      total.bodies += survey.bodies.length;
      addTally(total.itemMacros, survey.itemMacros);
      addTally(total.bodyMacros, survey.bodyMacros);
    }
  }
  return total;
}

function addTally(total: MacroTally, part: MacroTally): void {
  total.calls += part.calls;
  for (const failure of part.failures) total.failures.push(failure);
}
