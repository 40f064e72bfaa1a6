/** Holds what a body needs of the lifetimes that its caller chooses against what its signature promises. */
import { PLACEHOLDER, type Region, type RegionTy, STATIC, regionSignature } from "../../types/regions";
import type { BodyTypes } from "./body-types";
import type { BorrowFinding, FreeLifetime } from "./finding";
import type { OutlivesGraph, Trail } from "./outlives-graph";

/** The regions that the value behind an `impl Trait` mentions. */
export function hiddenRegions(hidden: RegionTy, found = new Set<Region>()): Set<Region> {
  for (const region of hidden.regions) if (region > STATIC) found.add(region);
  if (hidden.hasRegions) for (const part of hidden.args) hiddenRegions(part, found);
  return found;
}

export class FreeRegions {
  readonly findings: BorrowFinding[] = [];

  constructor(
    private readonly types: BodyTypes,
    private readonly graph: OutlivesGraph,
  ) {}

  private readonly isVariable = (region: Region): boolean =>
    !this.types.free.has(region) && this.types.table.homes[region] !== PLACEHOLDER;

  private lifetime(region: Region, home: number): FreeLifetime {
    const { free, table } = this.types;
    const known = free.get(region);
    return known && (table.homes[region] === home || known.kind === "static" || known.kind === "named")
      ? known
      : { kind: "outside" };
  }

  private report(longer: Region, shorter: Region, trail: Trail, home: number): void {
    const { table } = this.types;
    if (!table.knownIn[home].isComplete) return table.doubt("assumptions");
    const { kind: cause, at } = this.graph.causeOf(trail, shorter, home);
    this.findings.push({
      kind: "tooShort",
      at,
      longer: this.lifetime(longer, home),
      shorter: this.lifetime(shorter, home),
      cause,
    });
  }

  /** Inner closures go first, since each leaves to the code around it what it cannot prove itself. */
  check(): BorrowFinding[] {
    const { free, table } = this.types;
    const innermostFirst = [...free.keys()]
      .filter((region) => region !== STATIC)
      .sort((a, b) => table.homes[b] - table.homes[a]);
    for (const region of innermostFirst) {
      if (table.homes[region] > 0) this.checkOfClosure(region, table.homes[region]);
      else this.checkOfItem(region);
    }
    this.checkTypeTests();
    this.checkHiddenTypes();
    this.checkPlaceholders();
    return this.findings;
  }

  private isOfItem(region: Region): boolean {
    return region <= this.types.table.lifetimeCount;
  }

  private checkOfItem(region: Region): void {
    const trail = this.graph.outlivedBy(region, this.isVariable);
    const unmet = [...trail.keys()].find(
      (other) => this.isOfItem(other) && !this.types.table.knownIn[0].holds(region, other),
    );
    if (unmet !== undefined) this.report(region, unmet, trail, 0);
  }

  private checkOfClosure(region: Region, home: number): void {
    const { graph } = this;
    const { table, free } = this.types;
    const known = table.knownIn[home];
    const isOutside = (other: Region): boolean => table.homes[other] < home && table.homes[other] !== PLACEHOLDER;
    const passes = (other: Region): boolean => this.isVariable(other) && !isOutside(other);
    const passOn = (longer: Region, shorter: Region, trail: Trail, end: Region): void =>
      graph.add({ longer, shorter, cause: graph.blamed(graph.pathTo(trail, end), home).cause });

    const shorter = graph.outlivedBy(region, passes);
    for (const other of shorter.keys()) {
      const isFree = isOutside(other) || (free.has(other) && table.homes[other] === home);
      if (!isFree || known.holds(region, other)) continue;
      const below = [...known.outlivedBy(region)].find(isOutside);
      if (below !== undefined && isOutside(other)) passOn(below, other, shorter, other);
      else if (below !== undefined) table.doubt("closureBound");
      else {
        this.report(region, other, shorter, home);
        break;
      }
    }

    // To outlive every lifetime that a caller could choose, a capture must outlive one that is known to, or `'static`.
    const longer = graph.outliving(region, passes);
    const above = [...known.subjects].filter(
      (other) => isOutside(other) && other !== STATIC && known.holds(other, region),
    );
    for (const other of longer.keys()) {
      if (!isOutside(other) || known.holds(other, region)) continue;
      if (above.length > 1 || !known.isComplete) table.doubt("closureBound");
      else passOn(other, above[0] ?? STATIC, longer, other);
    }
  }

  private checkTypeTests(): void {
    const { table, free, causes } = this.types;
    const reported = new Set<string>();
    for (const region of free.keys()) {
      const home = table.homes[region];
      const known = table.knownIn[home];
      for (const test of this.graph.unmetTests(table.typeTests, region, known, this.isVariable)) {
        const { at } = causes[test.cause];
        if (home > 0 || !known.isComplete) table.doubt(home > 0 ? "closureBound" : "assumptions");
        else if (reported.size < reported.add(JSON.stringify([at, test.subject.ty])).size)
          this.findings.push({ kind: "typeTooShort", at, type: test.subject.ty, shorter: this.lifetime(region, 0) });
      }
    }
  }

  /** Each region of a hidden type has to be one that the opaque type captures, or `'static`. */
  private checkHiddenTypes(): void {
    const { db, table, hidden, causes } = this.types;
    const known = table.knownIn[0];
    if (hidden.size === 0 || this.findings.length > 0) return;
    const lifetimes = Array.from({ length: table.lifetimeCount }, (_, at) => at + 1);
    const below = lifetimes.map((lifetime) => this.graph.outlivedBy(lifetime, this.isVariable));
    const above = lifetimes.map((lifetime) => this.graph.outliving(lifetime, this.isVariable));
    for (const [index, type] of hidden) {
      const choices = [STATIC, ...regionSignature(db, table.owner).captured[index].filter((each) => each > STATIC)];
      for (const region of hiddenRegions(type)) {
        const [longer, shorter] = [below, above].map((trails) => lifetimes.filter((_, at) => trails[at].has(region)));
        const fits = (choice: Region): boolean =>
          longer.every((each) => known.holds(each, choice)) && shorter.every((each) => known.holds(choice, each));
        const culprit = choices.some(fits) ? undefined : longer.find((each) => !choices.includes(each));
        if (culprit === undefined) continue;
        if (!known.isComplete) return table.doubt("assumptions");
        const { at } = culprit === region ? causes[0] : this.graph.causeOf(below[culprit - 1], region, 0);
        this.findings.push({ kind: "uncaptured", at, lifetime: this.lifetime(culprit, 0) });
        return;
      }
    }
  }

  /** What must hold for every lifetime cannot be tied to one that was there before. Such a fault is not reported. */
  private checkPlaceholders(): void {
    const { table } = this.types;
    for (let region = table.lifetimeCount + 1; region < table.homes.length && !table.doubts.has("binder"); region++) {
      if (table.homes[region] !== PLACEHOLDER) continue;
      const isLater = (other: Region): boolean => other > region && this.isVariable(other);
      const tied = [...this.graph.outlivedBy(region, isLater).keys(), ...this.graph.outliving(region, isLater).keys()];
      if (tied.some((other) => other !== region && !isLater(other))) table.doubt("binder");
    }
  }
}
