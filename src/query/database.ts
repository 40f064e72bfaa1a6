import { Cancelled } from "../base/cancellation";
import { Journal } from "./journal";
import { CONSTANT, type Memo, NO_VALUE, Origin, type QueryKey, type MemoTable, isInput } from "./memo";
import { Runtime } from "./runtime";

export interface Execution {
  readonly query: string;
  readonly key: QueryKey;
}

export interface QueryStatistics {
  readonly query: string;
  readonly executions: number;
  readonly memos: number;
  /** Fewer than `memos` once some are evicted. */
  readonly values: number;
}

/** Holds the inputs, memos and states of one thread's analysis. */
export class Database {
  /** For `query/` alone. */
  readonly runtime: Runtime = new Runtime(this);
  /** For `query/` alone. */
  readonly states: unknown[] = [];
  /** How often `limitGrowth` has had to act. */
  timesLimited = 0;
  private lastCollection = 0;
  private memosAfterCollection = 0;

  /** Grows whenever an input changes, a speculation ends or garbage is collected. */
  get revision(): number {
    return this.runtime.revision;
  }

  /** Throws `Cancelled` if the running work is no longer wanted. Long loops call this; so does every query run. */
  checkCancelled(): void {
    this.runtime.checkCancelled();
  }

  /** Runs `work`, which ends with `Cancelled` once this or an enclosing `isCancelled` says so. */
  withCancellation<T>(isCancelled: () => boolean, work: () => T): T {
    const { runtime } = this;
    const outer = runtime.isCancelled;
    runtime.isCancelled = outer ? () => isCancelled() || outer() : isCancelled;
    try {
      return work();
    } finally {
      runtime.isCancelled = outer;
      if (runtime.interruption instanceof Cancelled) runtime.interruption = undefined;
    }
  }

  /** Runs `work` on this database as part of the work under way in `other`. */
  cancelledWith<T>(other: Database, work: () => T): T {
    return this.withCancellation(() => other.runtime.isCancelled?.() === true, work);
  }

  /** Runs `work` without making the running query depend on what it reads. */
  untracked<T>(work: () => T): T {
    return this.runtime.untracked(work);
  }

  /**
   * Answers `ask` as if the inputs were as `apply` sets them, and then takes the changes back. Memos from
   * before are restored, and what was first computed meanwhile stays for as long as it holds. Calls may nest.
   */
  speculate<T>(apply: () => void, ask: () => T): T {
    const { runtime } = this;
    if (runtime.isRunning) throw new Error("a query cannot speculate");
    const journal = (runtime.journal = new Journal(runtime.journal));
    try {
      apply();
      return ask();
    } finally {
      runtime.journal = journal.outer;
      for (const input of journal.rollBack()) runtime.noteChange(input.durability);
    }
  }

  /**
   * Drops the memos and loaded inputs that nothing has reached since the previous collection, and returns
   * their number. A dropped value comes back as a new object when it is asked for again.
   */
  collectGarbage(): number {
    const { runtime } = this;
    const live = new Set<Memo>();
    for (const table of this.tables()) {
      for (const memo of table.memos.values()) {
        // A fallback records neither the other members of its cycle nor what they read, and is wrong without them.
        const isFallback = memo.origin === Origin.Fallback;
        if (isFallback && memo.durability !== CONSTANT) runtime.noteChange(memo.durability);
        const pinned = memo.origin === Origin.Assigned || (isFallback && memo.durability === CONSTANT);
        if (pinned || memo.verifiedAt > this.lastCollection) live.add(memo);
      }
    }
    for (const memo of live) for (const read of memo.dependencies) live.add(read);
    const dropped = this.dropMemos((memo) => !live.has(memo));
    // In a new revision, the first read of each memo updates `verifiedAt`, which so doubles as the time of last use.
    this.lastCollection = runtime.revision++;
    this.memosAfterCollection = this.memoCount;
    return dropped;
  }

  /**
   * For work that passes over more code than fits in memory, to call between its steps: collects garbage once
   * `allowance` memos have been added since the last time.
   */
  limitGrowth(allowance: number): void {
    const { runtime } = this;
    if (runtime.isRunning || runtime.journal || this.memoCount - this.memosAfterCollection < allowance) return;
    this.collectGarbage();
    this.timesLimited++;
  }

  get memoCount(): number {
    return this.runtime.tables.reduce((sum, table) => sum + (table?.memos.size ?? 0), 0);
  }

  /** Drops everything derived. Inputs and states stay. */
  clearMemos(): void {
    this.dropMemos((memo) => !isInput(memo));
  }

  queryStatistics(): QueryStatistics[] {
    return this.tables().map(({ definition, executions, memos }) => ({
      query: definition.name,
      executions,
      memos: memos.size,
      values: [...memos.values()].filter((memo) => memo.value !== NO_VALUE).length,
    }));
  }

  /** The queries that ran during `work`, in the order in which they started. */
  recordExecutions(work: () => unknown): Execution[] {
    const { runtime } = this;
    const outer = runtime.onExecute;
    const executions: Execution[] = [];
    runtime.onExecute = (memo) => {
      executions.push({ query: memo.table.definition.name, key: memo.key });
      outer?.(memo);
    };
    try {
      work();
    } finally {
      runtime.onExecute = outer;
    }
    return executions;
  }

  private tables(): MemoTable[] {
    return this.runtime.tables.filter((table) => table !== undefined);
  }

  private dropMemos(shouldDrop: (memo: Memo) => boolean): number {
    const { runtime } = this;
    if (runtime.isRunning || runtime.journal) throw new Error("memos cannot be dropped during a query or speculation");
    let dropped = 0;
    for (const table of this.tables()) {
      for (const memo of table.memos.values()) {
        if (!shouldDrop(memo)) continue;
        table.remove(memo);
        dropped++;
      }
    }
    runtime.releaseScratch();
    return dropped;
  }
}
