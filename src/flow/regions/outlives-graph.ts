/** The constraints of one body as a graph, with an edge from each region to those that it must outlive. */
import { type Constraint, NONE, type Region } from "../../types/regions";
import type { Cause, CauseKind } from "./finding";

/** How each region was first reached. */
export type Trail = ReadonlyMap<Region, Constraint | undefined>;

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

export class OutlivesGraph {
  private readonly outgoing: (Constraint[] | undefined)[];
  private readonly incoming: (Constraint[] | undefined)[];

  constructor(
    regionCount: number,
    constraints: readonly Constraint[],
    private readonly causes: readonly Cause[],
  ) {
    this.outgoing = new Array<undefined>(regionCount).fill(undefined);
    this.incoming = new Array<undefined>(regionCount).fill(undefined);
    for (const constraint of constraints) this.add(constraint);
  }

  add(constraint: Constraint): void {
    (this.outgoing[constraint.longer] ??= []).push(constraint);
    (this.incoming[constraint.shorter] ??= []).push(constraint);
  }

  edgesFrom(region: Region): readonly Constraint[] {
    return this.outgoing[region] ?? NONE;
  }

  /** What `start` must outlive, nearest first. The search goes on only from the regions that it `passes`. */
  outlivedBy(start: Region, passes: (region: Region) => boolean): Trail {
    return search(start, this.outgoing, "shorter", passes);
  }

  /** What must outlive `start`. */
  outliving(start: Region, passes: (region: Region) => boolean): Trail {
    return search(start, this.incoming, "longer", passes);
  }

  /** The constraints between the start of a trail and `end`, from the longest region to the shortest. */
  pathTo(trail: Trail, end: Region): Constraint[] {
    const path: Constraint[] = [];
    let isForward = true;
    for (let at = end, edge = trail.get(at); edge; edge = trail.get(at)) {
      path.push(edge);
      isForward = edge.shorter === at;
      at = isForward ? edge.longer : edge.shorter;
    }
    return isForward ? path.reverse() : path;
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

function search(
  start: Region,
  edges: readonly (readonly Constraint[] | undefined)[],
  end: "longer" | "shorter",
  passes: (region: Region) => boolean,
): Trail {
  const trail = new Map<Region, Constraint | undefined>([[start, undefined]]);
  for (const region of trail.keys()) {
    if (region !== start && !passes(region)) continue;
    for (const edge of edges[region] ?? NONE) if (!trail.has(edge[end])) trail.set(edge[end], edge);
  }
  return trail;
}
