/** The hash tables behind interning. Several share one array of nodes, so that an id alone finds its type. */
import type { RawTy } from "./ty";

const INITIAL_BUCKETS = 1024;

export class Slots {
  readonly nodes: RawTy[] = [];
  private readonly vacant: number[] = [];

  get used(): number {
    return this.nodes.length - this.vacant.length;
  }

  fill(node: RawTy): number {
    const slot = this.vacant.pop() ?? this.nodes.length;
    this.nodes[slot] = node;
    return slot;
  }

  vacate(slot: number): void {
    this.nodes[slot] = this.nodes[0]; // A hole would slow every read of the array.
    this.vacant.push(slot);
  }
}

export class TypeTable {
  /** One more than the slot of the first node in each chain. */
  buckets = new Int32Array(INITIAL_BUCKETS);
  private size = 0;

  constructor(readonly slots: Slots) {}

  add(node: RawTy): number {
    if (++this.size > this.buckets.length) {
      const filled = this.filledSlots();
      this.buckets = new Int32Array(this.buckets.length * 4);
      for (const slot of filled) this.link(slot);
    }
    const slot = this.slots.fill(node);
    this.link(slot);
    return slot;
  }

  /** Gives its slots to the other tables. It must not be used again. */
  release(): void {
    for (const slot of this.filledSlots()) this.slots.vacate(slot);
  }

  /** Empties a table that has its slots to itself. */
  reset(): void {
    if (this.size === 0) return;
    this.size = this.slots.nodes.length = 0;
    if (this.buckets.length === INITIAL_BUCKETS) this.buckets.fill(0);
    else this.buckets = new Int32Array(INITIAL_BUCKETS);
  }

  private filledSlots(): number[] {
    const filled: number[] = [];
    for (const first of this.buckets) {
      for (let link = first; link !== 0; link = this.slots.nodes[link - 1].next) filled.push(link - 1);
    }
    return filled;
  }

  private link(slot: number): void {
    const node = this.slots.nodes[slot];
    const bucket = node.hash & (this.buckets.length - 1);
    node.next = this.buckets[bucket];
    this.buckets[bucket] = slot + 1;
  }
}
