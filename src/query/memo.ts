/** What the engine remembers: one memo per key, in one table per query or input. */

export type QueryKey = number | string;

/** How rarely an input changes. A memo is as durable as the least durable thing it read. */
export enum Durability {
  Workspace,
  Library,
}

/** The durability of a memo that read nothing. It never changes, so nobody records reading it. */
export const CONSTANT = Durability.Library + 1;

/** Stands for a value that was evicted or never computed, since `undefined` is a fine answer. */
export const NO_VALUE: unknown = Symbol("no value");

export const NO_DEPENDENCIES: readonly Memo[] = [];

export enum Origin {
  /** `dependencies` says all that the value rests on. */
  Computed,
  /** The value is only good for comparing with the next one. */
  Outdated,
  /** The value of `onCycle`. It is never verified by its dependencies: the cycle is run into again. */
  Fallback,
  /** An input that `load` can give again. */
  Loaded,
  /** An input that was set, and so must never be dropped. */
  Assigned,
}

/** A query or input with its types erased. */
export interface Definition {
  readonly name: string;
  /** Absent for an input. */
  readonly compute: ((db: unknown, key: QueryKey) => unknown) | undefined;
  readonly equals: ((a: unknown, b: unknown) => boolean) | undefined;
  readonly onCycle: ((db: unknown, key: QueryKey) => unknown) | undefined;
  readonly lru: number | undefined;
}

export class Memo {
  value: unknown = NO_VALUE;
  /** The last revision in which the value was known to be right. */
  verifiedAt = 0;
  /** The revision in which the value last became different. */
  changedAt = 0;
  durability: number = Durability.Workspace;
  /** In the order of reading, so that verifying never runs a query that computing would not. */
  dependencies = NO_DEPENDENCIES;
  origin = Origin.Outdated;
  /** The frame that last recorded reading this memo. Spares each frame a set of its reads. */
  readBy = 0;
  /** Its place on the stack while it is being verified or computed, else -1. */
  depth = -1;
  /** The table's clock at the last read, for tables with a limit. */
  usedAt = 0;

  constructor(
    readonly table: MemoTable,
    readonly key: QueryKey,
  ) {}
}

export class MemoTable {
  readonly memos = new Map<QueryKey, Memo>();
  /** The memos whose values count against the `lru` limit. */
  readonly evictable = new Set<Memo>();
  clock = 0;
  executions = 0;

  constructor(readonly definition: Definition) {}

  add(key: QueryKey): Memo {
    const memo = new Memo(this, key);
    this.memos.set(key, memo);
    return memo;
  }

  remove(memo: Memo): void {
    this.memos.delete(memo.key);
    this.evictable.delete(memo);
  }

  /** Counts a newly stored value against the limit, and evicts others to make room. */
  retain(memo: Memo): void {
    const limit = this.definition.lru;
    if (limit === undefined) return;
    // Computed on its own, a member of a cycle would not meet the cycle again.
    if (memo.origin === Origin.Fallback || memo.value === NO_VALUE) {
      this.evictable.delete(memo);
      return;
    }
    memo.usedAt = ++this.clock;
    if (this.evictable.add(memo).size <= limit) return;
    // Evicting a batch spreads the cost of sorting.
    const oldestFirst = [...this.evictable].sort((a, b) => a.usedAt - b.usedAt);
    for (const victim of oldestFirst.slice(0, 1 + (limit >> 3))) {
      victim.value = NO_VALUE;
      this.evictable.delete(victim);
    }
  }
}

export function isInput(memo: Memo): boolean {
  return memo.origin >= Origin.Loaded;
}
