/**
 * Verifies and computes memos.
 *
 * Cycles: a query that needs one already on the stack abandons every query between the two. Those with
 * `onCycle` take its value, and the others start again. Each was stopped at its first read that could not be
 * answered, so the same queries form the cycle whichever of them was entered first.
 *
 * Invariant: a memo is written only after its computation has returned, so an exception leaves no trace.
 */
import { Cancelled } from "../base/cancellation";
import type { Journal } from "./journal";
import { CONSTANT, Durability, Memo, NO_DEPENDENCIES, NO_VALUE, Origin, MemoTable, isInput } from "./memo";

export class CycleError extends Error {
  override readonly name = "CycleError";

  constructor(members: readonly Memo[], problem: string) {
    const path = [...members, members[0]].map((memo) => `${memo.table.definition.name}(${memo.key})`);
    super(`query cycle ${problem}: ${path.join(" -> ")}`);
  }
}

/** Thrown from where a cycle closes to where it began. Not an `Error`, which would capture a stack trace. */
class Cycle {
  constructor(
    readonly members: readonly Memo[],
    readonly durability: number,
  ) {}
}

/** Read by a query that caught another's exception. What the other read is lost, so this always counts as changed. */
const FAILURE = new Memo(
  new MemoTable({ name: "failure", compute: undefined, equals: undefined, onCycle: undefined, lru: undefined }),
  0,
);
FAILURE.origin = Origin.Assigned;

/** Frame ids stay small integers, which V8 stores unboxed. */
const LAST_FRAME_ID = 2 ** 30 - 1;
const UNTRACKED = 0;

export class Runtime {
  revision = 1;
  /** By durability: the last revision in which an input at least that durable changed. */
  readonly lastChange = [0, 0, 0];
  readonly tables: (MemoTable | undefined)[] = [];
  journal: Journal | undefined = undefined;
  isCancelled: (() => boolean) | undefined = undefined;
  onExecute: ((memo: Memo) => void) | undefined = undefined;
  /** The exception under way. Kept here so that a query which swallows it still stores nothing. */
  interruption: Cycle | Cancelled | undefined = undefined;

  private readonly stack: Memo[] = [];
  /** For each memo on the stack, where its reads begin; -1 while it is only being verified. */
  private readonly firstReads: number[] = [];
  private depth = 0;
  /** The reads of all running queries, the innermost last. */
  private readonly reads: Memo[] = [];
  private readCount = 0;
  private frame = UNTRACKED;
  private lastFrame = UNTRACKED;
  private recovering: Cycle | undefined = undefined;

  constructor(private readonly db: unknown) {}

  get isRunning(): boolean {
    return this.depth > 0;
  }

  recordRead(memo: Memo): void {
    const frame = this.frame;
    if (memo.readBy !== frame && memo.durability !== CONSTANT && frame !== UNTRACKED) {
      memo.readBy = frame;
      this.reads[this.readCount++] = memo;
    }
  }

  untracked<T>(work: () => T): T {
    const frame = this.frame;
    this.frame = UNTRACKED;
    try {
      return work();
    } finally {
      this.frame = frame;
    }
  }

  checkCancelled(): void {
    if (this.isCancelled?.() === true) throw (this.interruption = new Cancelled());
  }

  /** Starts a revision in which something of this durability is different. */
  noteChange(durability: number): void {
    this.lastChange.fill(++this.revision, 0, durability + 1);
  }

  /** Whether nothing as durable as the memo has changed since it was verified. */
  isUntouched(memo: Memo): boolean {
    return memo.verifiedAt > 0 && this.lastChange[memo.durability] <= memo.verifiedAt;
  }

  /** Brings a derived memo up to date. An evicted value is computed again only if it is needed or has changed. */
  update(memo: Memo, needsValue: boolean): void {
    const untouched = this.isUntouched(memo);
    if (untouched && !(needsValue && memo.value === NO_VALUE)) {
      memo.verifiedAt = this.revision;
      return;
    }
    if (this.interruption !== undefined) throw this.interruption;
    if (memo.depth >= 0) this.closeCycle(memo);

    const { depth, frame, readCount } = this;
    let failed = true;
    this.stack[depth] = memo;
    this.firstReads[depth] = -1;
    this.depth = depth + 1;
    memo.depth = depth;
    try {
      for (;;) {
        try {
          const valid = untouched || (memo.origin === Origin.Computed && this.verify(memo));
          if (valid && !(needsValue && memo.value === NO_VALUE)) break;
          this.execute(memo, valid);
          break;
        } catch (error) {
          const cycle = this.interruption as Cycle | Cancelled | undefined;
          if (!(cycle instanceof Cycle) || cycle.members[0] !== memo) throw error;
          this.interruption = undefined;
          this.readCount = readCount;
          this.recover(cycle);
          if (memo.table.definition.onCycle !== undefined) break;
          this.readCount = readCount;
          this.firstReads[depth] = -1;
        }
      }
      failed = false;
    } finally {
      // No calls here: the stack may just have overflowed.
      memo.depth = -1;
      this.depth = depth;
      this.frame = frame;
      this.readCount = readCount;
      if (failed) {
        if (depth === 0) this.interruption = undefined;
        else if (frame !== UNTRACKED) this.reads[this.readCount++] = FAILURE;
      }
    }
  }

  /** Forgets the memos that the work arrays still point to. */
  releaseScratch(): void {
    this.stack.length = this.reads.length = 0;
  }

  private verify(memo: Memo): boolean {
    const { dependencies, verifiedAt } = memo;
    let durability: number = CONSTANT;
    this.frame = UNTRACKED;
    for (let index = 0; index < dependencies.length; index++) {
      const read = dependencies[index];
      if (read.verifiedAt !== this.revision && !isInput(read)) this.update(read, false);
      if (read.changedAt > verifiedAt || read === FAILURE) return false;
      if (read.durability < durability) durability = read.durability;
    }
    memo.durability = durability;
    memo.verifiedAt = this.revision;
    return true;
  }

  private execute(memo: Memo, onlyEvicted: boolean): void {
    const { table } = memo;
    const { compute, equals } = table.definition;
    this.checkCancelled();
    table.executions++;
    this.onExecute?.(memo);
    const firstRead = (this.firstReads[memo.depth] = this.readCount);
    this.frame = this.newFrame();
    const value = compute!(this.db, memo.key);
    if (this.interruption !== undefined) throw this.interruption;

    const old = memo.value;
    const same = old !== NO_VALUE && (old === value || (equals !== undefined && equals(old, value)));
    const durability = this.durabilityOfReads(firstRead);
    const dependencies = this.distinctReads(firstRead);
    this.journal?.save(memo);
    if (!same) memo.value = value;
    if (!same && !onlyEvicted) memo.changedAt = this.revision;
    memo.verifiedAt = this.revision;
    memo.durability = durability;
    memo.dependencies = dependencies;
    memo.origin = Origin.Computed;
    table.retain(memo);
  }

  private newFrame(): number {
    if (this.lastFrame === LAST_FRAME_ID) {
      for (const table of this.tables) table?.memos.forEach((memo) => (memo.readBy = UNTRACKED));
      this.lastFrame = UNTRACKED;
    }
    return ++this.lastFrame;
  }

  private durabilityOfReads(first: number): number {
    let durability: number = CONSTANT;
    for (let index = first; index < this.readCount; index++) {
      if (this.reads[index].durability < durability) durability = this.reads[index].durability;
    }
    return durability;
  }

  /** An inner query that reads the same memo overwrites `readBy`, so a few repeats get this far. */
  private distinctReads(first: number): readonly Memo[] {
    const { reads, readCount } = this;
    if (first === readCount) return NO_DEPENDENCIES;
    const pass = this.newFrame();
    let end = first;
    for (let index = first; index < readCount; index++) {
      const read = reads[index];
      if (read.readBy !== pass || read === FAILURE) reads[end++] = read;
      read.readBy = pass;
    }
    return reads.slice(first, end);
  }

  private closeCycle(head: Memo): never {
    const members = this.stack.slice(head.depth, this.depth);
    if (members.some((memo) => this.recovering?.members.includes(memo))) {
      throw new CycleError(members, "entered again by its own `onCycle`");
    }
    if (members.every((memo) => memo.table.definition.onCycle === undefined)) {
      throw new CycleError(members, "without `onCycle`");
    }
    const readsKnown = members.every((memo) => this.firstReads[memo.depth] >= 0);
    const durability = readsKnown ? this.durabilityOfReads(this.firstReads[head.depth]) : Durability.Workspace;
    throw (this.interruption = new Cycle(members, durability));
  }

  private recover(cycle: Cycle): void {
    const members = cycle.members.filter((memo) => memo.table.definition.onCycle !== undefined);
    const { recovering, readCount } = this;
    this.recovering = cycle;
    this.frame = this.newFrame();
    let values: unknown[];
    try {
      values = members.map((memo) => memo.table.definition.onCycle!(this.db, memo.key));
    } finally {
      this.recovering = recovering;
    }
    const fixed = this.readCount === readCount;
    const durability = Math.min(cycle.durability, this.durabilityOfReads(readCount));
    members.forEach((memo, index) => {
      const [old, value] = [memo.value, values[index]];
      const same =
        old !== NO_VALUE &&
        (old === value ||
          // An `onCycle` that reads nothing means the same each time, even if it allocates.
          (fixed && memo.origin === Origin.Fallback && memo.dependencies.length === 0) ||
          memo.table.definition.equals?.(old, value) === true);
      this.journal?.save(memo);
      if (!same) {
        memo.value = value;
        memo.changedAt = this.revision;
      }
      memo.verifiedAt = this.revision;
      memo.durability = durability;
      memo.dependencies = this.reads.slice(readCount, this.readCount);
      memo.origin = Origin.Fallback;
      memo.table.retain(memo);
    });
  }
}
