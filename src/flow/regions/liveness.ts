/** Where each local, and so each region in its type, may still be needed. */
import { BitSet } from "../../base/bit-set";
import { addTo, getOrAdd } from "../../base/collections";
import type { Region } from "../../types/regions";
import type { Graph, LocalId } from "../graph/model";
import type { BodyTypes } from "./body-types";
import { visitDroppedRegions, visitUsedRegions } from "./destructors";
import { type Event, type Points, firstFrom } from "./points";

const isWhole = ({ place }: Event): boolean => place.path.length === 0;
const gives = (event: Event): boolean => (event.kind === "initialise" || event.kind === "write") && isWhole(event);
const isUse = (event: Event): boolean => event.kind !== "drop" && event.kind !== "activate" && !gives(event);
/** An assignment drops the old value. */
const isDrop = (event: Event): boolean => event.kind === "drop" || (event.kind === "write" && isWhole(event));

export interface LaterUse {
  readonly kind: "use" | "drop";
  readonly event: Event;
}

export class Liveness {
  private readonly holders = new Map<Region, LocalId[]>();
  private readonly used = new Map<LocalId, BitSet>();
  private readonly dropped = new Map<LocalId, { points: BitSet; regions: Set<Region> }>();

  constructor(
    private readonly types: BodyTypes,
    private readonly graph: Graph,
    private readonly points: Points,
  ) {
    for (const local of points.events.keys()) {
      const type = types.flow.locals[local].graph === graph ? types.locals[local] : undefined;
      if (type) visitUsedRegions(types.table, type, (region) => addTo(this.holders, region, local));
    }
  }

  holdersOf(region: Region): readonly LocalId[] {
    return this.holders.get(region) ?? [];
  }

  /** Together, the points at whose start the region is live. */
  setsOf(region: Region): BitSet[] {
    return this.holdersOf(region).flatMap((local) => {
      const { points, regions } = this.droppedLater(local);
      return regions.has(region) ? [this.usedLater(local), points] : this.usedLater(local);
    });
  }

  /** The nearest use or drop that keeps the region live at a point. */
  laterUse(region: Region, point: number): LaterUse | undefined {
    for (const local of this.holdersOf(region)) {
      const { points, regions } = this.droppedLater(local);
      const kind = this.usedLater(local).has(point)
        ? "use"
        : regions.has(region) && points.has(point)
          ? "drop"
          : undefined;
      const event = kind && this.nearest(local, point, kind === "use" ? isUse : isDrop);
      if (kind && event) return { kind, event };
    }
    return undefined;
  }

  private nearest(local: LocalId, start: number, isWanted: (event: Event) => boolean): Event | undefined {
    const events = this.points.eventsOf(local).filter((event) => isWanted(event) || gives(event));
    const pending = new Set([start]);
    for (const from of pending) {
      const { last, next } = this.points.stretches[from];
      const event = events.at(firstFrom(events, from));
      if (event && event.point <= last && isWanted(event)) return event;
      if (!event || event.point > last) for (const { first } of next) pending.add(first);
    }
    return undefined;
  }

  usedLater(local: LocalId): BitSet {
    return getOrAdd(this.used, local, () => {
      const events = this.points.eventsOf(local);
      return this.leadingTo(events.filter(isUse), events.filter(gives));
    });
  }

  /** A drop counts only where the local may hold a value. A move out of a part leaves the rest to be dropped. */
  private droppedLater(local: LocalId): { points: BitSet; regions: Set<Region> } {
    return getOrAdd(this.dropped, local, () => {
      const events = this.points.eventsOf(local);
      const regions = new Set<Region>();
      const filled = events.some(isDrop) ? this.holdingValue(local) : new BitSet();
      const drops = events.filter((event) => isDrop(event) && filled.has(event.point));
      if (drops.length > 0)
        visitDroppedRegions(this.types.table, this.types.local(local), (region) => regions.add(region));
      const points = this.leadingTo(regions.size > 0 ? drops : [], events.filter(gives));
      points.keepOnly(filled);
      return { points, regions };
    });
  }

  /** The points from which one of `targets` is reached without passing one of `stops`. */
  private leadingTo(targets: readonly Event[], stops: readonly Event[]): BitSet {
    const found = new BitSet();
    const pending = targets.map(({ point }) => point);
    for (let point = pending.pop(); point !== undefined; point = pending.pop()) {
      if (found.has(point)) continue;
      const { first, previous } = this.points.stretches[point];
      const stop = stops[firstFrom(stops, point) - 1]?.point ?? -1;
      found.addRange(Math.max(first, stop + 1), point);
      if (stop < first) for (const { last } of previous) pending.push(last);
    }
    return found;
  }

  private holdingValue(local: LocalId): BitSet {
    const events = this.points.eventsOf(local);
    const ends = events.filter((event) => event.kind === "drop" || (event.kind === "move" && isWhole(event)));
    const pending = [
      ...events
        .filter(gives)
        .map(({ point }) => point + 1)
        .reverse(),
      ...(this.graph.params.includes(local) ? [0] : []),
    ];
    const found = new BitSet();
    for (let point = pending.pop(); point !== undefined; point = pending.pop()) {
      if (found.has(point)) continue;
      const { last, next } = this.points.stretches[point];
      const end = ends[firstFrom(ends, point)]?.point ?? Infinity;
      found.addRange(point, Math.min(last, end));
      if (end > last) for (const { first } of next) pending.push(first);
    }
    return found;
  }
}
