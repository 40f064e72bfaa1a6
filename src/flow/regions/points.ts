/** Numbers the steps of a graph in the order of evaluation, and lists what each does to each local. */
import { addTo, getOrAdd } from "../../base/collections";
import { oncePer } from "../../base/once";
import type { BodyNode } from "../../types";
import { type AccessKind, reachableBlocks, visitInstruction } from "../graph/accesses";
import {
  type BlockId,
  type Flow,
  type Graph,
  type Instruction,
  type LocalId,
  type Place,
  type Point,
  wholeLocal,
} from "../graph/model";

export interface Event {
  /** An `activate` is where a two-phase borrow starts to be mutable. */
  readonly kind: AccessKind | "activate";
  readonly place: Place;
  readonly point: number;
  readonly at: BodyNode;
  readonly instruction?: Instruction;
}

/** The points of one block. The last is its jump, where nothing happens. */
export interface Stretch {
  readonly first: number;
  last: number;
  readonly next: Stretch[];
  readonly previous: Stretch[];
}

export interface PointOptions {
  /** Whether the end of a local's scope gets a point. */
  readonly isTracked: (local: LocalId) => boolean;
  /** What a closure owns, and so drops when it returns. */
  readonly owned: readonly Place[];
}

/**
 * A `let` counts as a use of its variable, so in `let r = { let a = 1; &a };` that is still live when `a` ends. These
 * are the uses, by graph and then by block and index.
 */
const letsOf = oncePer(({ body, letEnds }: Flow) => {
  const found = new Map<Graph, Map<string, Pick<Event, "place" | "at">[]>>();
  for (const statement of body.exprs.flatMap((expr) => (expr.kind === "block" ? expr.statements : []))) {
    if (statement.kind !== "let" || statement.value === undefined) continue;
    const [pat, end] = [body.pats[statement.pat], letEnds.get(statement.pat)];
    if (pat.kind !== "binding" || !end) continue;
    const use = { place: wholeLocal(pat.binding), at: { pat: statement.pat } };
    addTo(
      getOrAdd(found, end.graph, () => new Map()),
      `${end.block} ${end.index}`,
      use,
    );
  }
  return found;
});

export class Points {
  /** By point. */
  readonly stretches: Stretch[] = [];
  readonly nodes: (BodyNode | undefined)[] = [];
  /** In the order of their points. */
  readonly events = new Map<LocalId, Event[]>();
  /** Each borrow, and for a two-phase one its activation. */
  readonly borrows = new Map<Event, Event | undefined>();
  private readonly ofBlocks = new Map<BlockId, { stretch: Stretch; starts: number[] }>();
  /** The two-phase borrows that a temporary holds and nothing has used yet. */
  private readonly reserved = new Map<LocalId, Event>();

  constructor(
    private readonly flow: Flow,
    graph: Graph,
    { isTracked, owned }: PointOptions,
  ) {
    const ids = [...reachableBlocks(graph)].sort((a, b) => graph.blocks[a].rank - graph.blocks[b].rank);
    const lets = letsOf(flow).get(graph) ?? new Map<string, never[]>();
    for (const id of ids) {
      const { instructions, returns } = graph.blocks[id];
      const stretch: Stretch = { first: this.nodes.length, last: 0, next: [], previous: [] };
      const starts: number[] = [];
      const drop = (place: Place, at: BodyNode): void =>
        this.note({ kind: "drop", place, point: this.add(stretch, at), at });
      const readLets = (): void => {
        for (const { place, at } of lets.get(`${id} ${starts.length}`) ?? [])
          this.note({ kind: "mention", place, point: this.add(stretch, at), at });
        starts.push(this.nodes.length);
      };
      for (const instruction of instructions) {
        readLets();
        if (instruction.kind !== "drop") this.addInstruction(stretch, instruction);
        else for (const local of instruction.locals()) if (isTracked(local)) drop(wholeLocal(local), instruction.at);
      }
      readLets();
      if (returns && graph.closure !== undefined) for (const place of owned) drop(place, { expr: graph.closure });
      stretch.last = this.add(stretch, undefined);
      this.ofBlocks.set(id, { stretch, starts });
    }
    for (const [id, { stretch }] of this.ofBlocks) {
      for (const target of graph.blocks[id].targets) {
        const next = this.ofBlocks.get(target)?.stretch as Stretch;
        stretch.next.push(next);
        next.previous.push(stretch);
      }
    }
  }

  /** Undefined where control never gets. */
  numberOf({ block, index }: Point): number | undefined {
    return this.ofBlocks.get(block)?.starts[index];
  }

  eventsOf(local: LocalId): readonly Event[] {
    return this.events.get(local) ?? [];
  }

  private add(stretch: Stretch, at: BodyNode | undefined): number {
    this.nodes.push(at);
    return this.stretches.push(stretch) - 1;
  }

  private note(event: Event): void {
    addTo(this.events, event.place.local, event);
  }

  private addInstruction(stretch: Stretch, instruction: Instruction): void {
    const { at } = instruction;
    const point = this.add(stretch, at);
    visitInstruction(instruction, (kind, place) => {
      const event = { kind, place, point, at, instruction };
      const reservation = this.reserved.get(place.local);
      if (reservation) this.activate(reservation, event);
      this.note(event);
      if (kind === "borrow" || kind === "borrowMut") this.borrows.set(event, undefined);
    });
    if (instruction.kind !== "assign") return;
    const { place, value } = instruction;
    const isTemporary =
      place.local >= this.flow.body.bindings.length && this.flow.locals[place.local].graph?.result !== place.local;
    if (value.kind === "borrow" && value.mutable && value.twoPhase && isTemporary)
      this.reserved.set(
        place.local,
        this.eventsOf(value.place.local).findLast(({ kind }) => kind === "borrowMut") as Event,
      );
  }

  private activate(reservation: Event, use: Event): void {
    this.reserved.delete(use.place.local);
    // A temporary that two branches fill, as in `f(if c { a } else { b })`, is no reservation.
    if (use.kind === "initialise") return;
    const activation = { ...reservation, kind: "activate", point: use.point } as const;
    this.borrows.set(reservation, activation);
    this.note(activation);
  }
}

/** The position of the first event at or after `point`. */
export function firstFrom(events: readonly { readonly point: number }[], point: number): number {
  let [low, high] = [0, events.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (events[middle].point < point) low = middle + 1;
    else high = middle;
  }
  return low;
}
