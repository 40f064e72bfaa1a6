/** Analyses whole crates, phase by phase, for figures on how complete the analysis is. */
import type { Crate } from "../../inputs/crate-graph";
import { Db } from "../../inputs/db";
import { databaseOwning } from "../../names";
import type { SkipListener } from "../../semantics";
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
}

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
  };
  for (const origin of new Set(crates.map((crate) => crate.origin))) {
    const live = origin === "workspace" ? db : databaseOwning(db, origin);
    for (const crate of crates.filter((each) => each.origin === origin)) {
      const survey = new CrateSurvey(live, crate.id, onSkip);
      measure("items", () => survey.resolveItems());
      measure("bodies", () => survey.lowerBodies());
      measure("checking expansions", () => survey.checkExpansions());
      measure("inference", () =>
        surveyInference(
          live,
          survey.bodies.filter((def) => !survey.skipped.has(def)),
          total.inference,
          onSkip,
        ),
      );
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
