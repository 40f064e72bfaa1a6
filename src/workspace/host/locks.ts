/**
 * Locks by key, shared between threads.
 *
 * The table is pairs of (hash of the key, owner). A pair is never given to another key, so finding one needs no lock.
 */
import { threadId } from "node:worker_threads";
import { crc32 } from "node:zlib";

const SLOTS = 1 << 14;
const FREE = 0;
/** A waiting thread wakes this often, in case a wake-up went to a thread that has since died. */
const RECHECK_MS = 1000;

const ownerMark = (thread: number): number => thread + 1;

export class KeyLocks {
  private readonly cells: Int32Array;

  constructor(readonly memory = new SharedArrayBuffer(SLOTS * 2 * Int32Array.BYTES_PER_ELEMENT)) {
    this.cells = new Int32Array(memory);
  }

  exclusively<T>(key: string, work: () => T): T {
    const cell = this.ownerCellOf(key);
    const self = ownerMark(threadId);
    // With a full table, two threads may do the same work, which is harmless.
    if (cell === undefined || Atomics.load(this.cells, cell) === self) return work();
    for (let owner; (owner = Atomics.compareExchange(this.cells, cell, FREE, self)) !== FREE;) {
      Atomics.wait(this.cells, cell, owner, RECHECK_MS);
    }
    try {
      return work();
    } finally {
      this.release(cell);
    }
  }

  /** Frees what a dead thread held. */
  releaseAllOf(thread: number): void {
    for (let cell = 1; cell < this.cells.length; cell += 2) {
      if (Atomics.load(this.cells, cell) === ownerMark(thread)) this.release(cell);
    }
  }

  private release(cell: number): void {
    Atomics.store(this.cells, cell, FREE);
    Atomics.notify(this.cells, cell);
  }

  private ownerCellOf(key: string): number | undefined {
    const hash = crc32(key) | 0 || 1;
    for (let probe = 0; probe < SLOTS; probe++) {
      const cell = ((hash + probe) & (SLOTS - 1)) * 2;
      const found = Atomics.compareExchange(this.cells, cell, FREE, hash);
      if (found === FREE || found === hash) return cell + 1;
    }
    return undefined;
  }
}
