/** The loans of one graph, and the points at which each is in force. */
import { BitSet } from "../../base/bit-set";
import { getOrAdd } from "../../base/collections";
import { visitGroups } from "../../base/cycles";
import { isOneOf } from "../../base/tags";
import { PLACEHOLDER, type Region } from "../../types/regions";
import { type Graph, type Instruction, type LocalId, type Place, contains } from "../graph/model";
import type { BodyTypes } from "./body-types";
import type { Keeper } from "./finding";
import { hiddenRegions } from "./free-regions";
import { Liveness } from "./liveness";
import type { OutlivesGraph } from "./outlives-graph";
import { type Event, Points, firstFrom } from "./points";
import { ownsCaptures } from "./signatures";

export interface Loan {
  readonly borrow: Event;
  readonly region: Region;
  /** Until then a two-phase borrow still lets the place be read. */
  readonly activation: Event | undefined;
}

const EVERYWHERE = "everywhere";
type Value = BitSet | typeof EVERYWHERE;
const NOWHERE = new BitSet();

/** Nothing that is done to a `&` or a raw pointer can disturb what it points to. */
function needsLoan({ path }: Place): boolean {
  return !path.some((step) => step.kind === "deref" && isOneOf(step.pointer, "shared", "raw"));
}

export class Loans {
  readonly points: Points;
  readonly liveness: Liveness;
  /** Every borrow, also those that need no loan. */
  readonly borrows: readonly Loan[];
  readonly loans: readonly Loan[];
  private readonly home: number;
  private readonly hidden = new Set<Region>();
  private readonly values = new Map<Region, Value>();
  private readonly changes = new Map<LocalId, readonly Event[]>();

  constructor(
    readonly types: BodyTypes,
    readonly graph: Graph,
    readonly outlives: OutlivesGraph,
    regionOf: ReadonlyMap<Instruction, Region>,
    borrowed: ReadonlySet<LocalId>,
  ) {
    const { flow } = types;
    this.home = types.homeOf(graph);
    const captures =
      (graph.closure !== undefined && ownsCaptures(types, graph) && flow.captures.get(graph.closure)) || [];
    this.points = new Points(flow, graph, {
      isTracked: (local) => borrowed.has(local) || types.locals[local]?.hasRegions === true,
      owned: captures.flatMap(({ mode, place }) => (mode === "value" ? place : [])),
    });
    this.liveness = new Liveness(types, graph, this.points);
    for (const type of this.home === 0 ? types.hidden.values() : [types.asyncResults.get(graph)])
      if (type) hiddenRegions(type, this.hidden);
    this.borrows = [...this.points.borrows].flatMap(([borrow, activation]) => {
      const { instruction } = borrow;
      const region = instruction && regionOf.get(instruction);
      const isForGuard =
        instruction?.kind === "assign" && instruction.value.kind === "borrow" && instruction.value.forGuard;
      return region === undefined || region < 0 || isForGuard ? [] : { borrow, region, activation };
    });
    this.loans = this.borrows.filter(({ borrow }) => needsLoan(borrow.place));
  }

  /** Whether it lasts for the whole of this graph, as the caller's lifetimes do. */
  private isFree(region: Region): boolean {
    const { table, free } = this.types;
    const home = table.homes[region];
    return (
      home !== PLACEHOLDER &&
      (home < this.home || (home === this.home && (free.has(region) || this.hidden.has(region))))
    );
  }

  private readonly passes = (region: Region): boolean =>
    (!this.isFree(region) || this.hidden.has(region)) &&
    !this.types.free.has(region) &&
    this.types.table.homes[region] !== PLACEHOLDER;

  /** The points at which the region, or one that it must outlive, is live. */
  private valueOf(start: Region): Value {
    const { values, outlives } = this;
    const shorter = (region: Region): Region[] =>
      this.passes(region) ? outlives.edgesFrom(region).map((edge) => edge.shorter) : [];
    const unsolved = (region: Region): Region[] => shorter(region).filter((other) => !values.has(other));
    visitGroups(values.has(start) ? [] : [start], unsolved, (group) => {
      const parts = new Set(
        group.flatMap((region): Value[] => [
          ...(this.isFree(region) ? ([EVERYWHERE] as const) : []),
          ...shorter(region).flatMap((other) => values.get(other) ?? []),
        ]),
      );
      if (!parts.has(EVERYWHERE))
        for (const region of group) for (const set of this.liveness.setsOf(region)) parts.add(set);
      parts.delete(NOWHERE);
      const value = parts.has(EVERYWHERE) ? EVERYWHERE : union([...parts] as BitSet[]);
      for (const region of group) values.set(region, value);
    });
    return values.get(start) ?? NOWHERE;
  }

  /**
   * Visits the runs of points at whose start the loan is in force, both ends included. It ends where its region does,
   * and once its place is given a new value: after `p = q`, a loan of `*p` says nothing about the new `*p`.
   */
  visitScope({ borrow, region }: Loan, visit: (from: number, to: number) => void): void {
    const { points } = this;
    const value = this.valueOf(region);
    const changes = getOrAdd(this.changes, borrow.place.local, () =>
      points.eventsOf(borrow.place.local).filter(({ kind }) => isOneOf(kind, "initialise", "write", "drop")),
    );
    const pending = new Set([borrow.point + 1]);
    for (const from of pending) {
      const { last, next } = points.stretches[from];
      let to = value === EVERYWHERE ? last : value.firstMissing(from, last + 1) - 1;
      for (let at = firstFrom(changes, from); at < changes.length && changes[at].point <= to; at++)
        if (contains(changes[at].place, borrow.place) && needsLoan(borrow.place)) to = changes[at].point;
      if (from <= to) visit(from, to);
      if (to === last) for (const { first } of next) pending.add(first);
    }
  }

  keeperOf({ region }: Loan, point: number): Keeper | undefined {
    const { flow, free, table } = this.types;
    const trail = this.outlives.outlivedBy(region, this.passes);
    const ends = [...trail.keys()].filter((each) => this.isFree(each));
    const end = ends.find((each) => !this.hidden.has(each)) ?? ends.at(0);
    if (end !== undefined) {
      const known = free.get(end);
      const isOwn = table.homes[end] === this.home || known?.kind === "static" || known?.kind === "named";
      const lifetime =
        this.hidden.has(end) && this.home === 0
          ? ({ kind: "hidden" } as const)
          : (isOwn && known) || ({ kind: "outside" } as const);
      return { kind: "lifetime", lifetime, cause: this.outlives.causeOf(trail, end, this.home) };
    }
    for (const each of trail.keys()) {
      const later = this.liveness.laterUse(each, point);
      if (!later) continue;
      const { place, at, point: usedAt } = later.event;
      return { kind: later.kind, at, holder: flow.body.bindings[place.local]?.name, isInNextRound: usedAt < point };
    }
    return undefined;
  }
}

function union(sets: readonly BitSet[]): BitSet {
  if (sets.length <= 1) return sets[0] ?? NOWHERE;
  const all = new BitSet();
  for (const set of sets) all.addAll(set);
  return all;
}
