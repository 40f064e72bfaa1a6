/** The constraints of one body, and which of them to blame for an error. */
import { type Constraint, ConstraintGraph, type Region, type Trail } from "../../types/regions";
import type { Cause, CauseKind } from "./finding";

export type { Trail };

/** The lower, the more it tells the user. */
const INTEREST: Readonly<Record<CauseKind, number>> = {
  return: 0,
  annotation: 1,
  argument: 1,
  assignment: 1,
  cast: 1,
  capture: 2,
  bound: 3,
  step: 4,
};

export class OutlivesGraph extends ConstraintGraph {
  constructor(
    regionCount: number,
    constraints: readonly Constraint[],
    private readonly causes: readonly Cause[],
  ) {
    super(regionCount, constraints);
  }

  /** The one to blame, as seen from a graph: of those that tell the most, the last. */
  blamed(path: readonly Constraint[], home: number): Constraint {
    const interest = (constraint: Constraint): number => INTEREST[this.seenFrom(home, constraint).kind];
    return path.reduce((best, each) => (interest(each) <= interest(best) ? each : best));
  }

  causeOf(trail: Trail, end: Region, home: number): Cause {
    return this.seenFrom(home, this.blamed(this.pathTo(trail, end), home));
  }

  /** What a closure returns does not leave the function around it. */
  private seenFrom(home: number, constraint: Constraint): Cause {
    const cause = this.causes[constraint.cause];
    return cause.kind === "return" && cause.home !== home ? { ...cause, kind: "assignment" } : cause;
  }
}
