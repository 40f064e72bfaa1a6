/** Constraints as a graph, with an edge from each region to those that it must outlive. */
import type { KnownOutlives } from "./assumptions";
import { NONE, type Region } from "./model";
import type { Constraint, TypeTest } from "./table";

/** How each region was first reached. */
export type Trail = ReadonlyMap<Region, Constraint | undefined>;

export class ConstraintGraph {
  private readonly outgoing: (Constraint[] | undefined)[];
  private readonly incoming: (Constraint[] | undefined)[];

  constructor(regionCount: number, constraints: readonly Constraint[]) {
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

  /** The tests that need their type to outlive `region`, which is no variable, though none of its bounds is known to. */
  unmetTests(
    tests: readonly TypeTest[],
    region: Region,
    known: KnownOutlives,
    isVariable: (region: Region) => boolean,
  ): TypeTest[] {
    const trail = tests.length > 0 ? this.outliving(region, isVariable) : undefined;
    return tests.filter(
      (test) =>
        (test.region === region || (trail?.has(test.region) && isVariable(test.region))) &&
        !test.bounds.some((bound) => isVariable(bound) || known.holds(bound, region)),
    );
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
