import type { CrateId } from "../../inputs/crate-graph";

/** The crates that are due for one kind of work, in order. None is queued twice. */
export class Backlog {
  /** Queued, under way or finished. */
  readonly known = new Set<CrateId>();
  /** Includes those that failed. */
  readonly finished = new Set<CrateId>();
  private readonly queue: CrateId[] = [];

  add(crates: Iterable<CrateId>): void {
    for (const crate of crates) {
      if (!this.known.has(crate)) this.queue.push(crate);
      this.known.add(crate);
    }
  }

  /** Moves crates to the front, in the order that they have. */
  prefer(isUrgent: (crate: CrateId) => boolean): void {
    this.queue.sort((a, b) => Number(isUrgent(b)) - Number(isUrgent(a)));
  }

  next(): CrateId | undefined {
    return this.queue.shift();
  }
}
