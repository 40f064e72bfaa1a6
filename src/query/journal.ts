/**
 * Takes a speculation back.
 *
 * Undoing everything would throw away work that the next speculation needs again, such as signatures first
 * asked for while completing. So a memo gets its old record back only if that record may still be valid.
 * The others keep their new value, and those that read something now withdrawn must be computed again.
 */
import { type Memo, Origin, isInput } from "./memo";

type MemoRecord = Pick<Memo, "value" | "verifiedAt" | "changedAt" | "durability" | "dependencies" | "origin">;

export class Journal {
  /** In order of completion, so a memo comes after those it read. */
  private readonly records = new Map<Memo, MemoRecord>();

  constructor(readonly outer: Journal | undefined) {}

  /** Call before overwriting `memo`. */
  save(memo: Memo): void {
    if (!this.records.has(memo)) {
      const { value, verifiedAt, changedAt, durability, dependencies, origin } = memo;
      this.records.set(memo, { value, verifiedAt, changedAt, durability, dependencies, origin });
    }
    this.outer?.save(memo);
  }

  /** Returns the inputs whose values went back. */
  rollBack(): Memo[] {
    const withdrawn = new Set<Memo>();
    const kept: Memo[] = [];
    for (const [memo, record] of this.records) {
      // The members of a cycle are only right together, so none of them goes back.
      if (isInput(memo) || (memo.origin !== Origin.Fallback && mayBeValid(record))) {
        if (memo.changedAt !== record.changedAt) withdrawn.add(memo);
        Object.assign(memo, record);
        memo.table.retain(memo);
      } else kept.push(memo);
    }
    for (const memo of kept) {
      if (memo.origin === Origin.Computed && memo.dependencies.some((read) => withdrawn.has(read))) {
        memo.origin = Origin.Outdated;
      }
    }
    return [...withdrawn].filter(isInput);
  }
}

function mayBeValid(record: MemoRecord): boolean {
  return record.origin === Origin.Computed && record.dependencies.every((read) => read.changedAt <= record.verifiedAt);
}
