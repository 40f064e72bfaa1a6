/** Declares queries, inputs and states. Each gets a fixed slot in every database, so finding it is an array read. */
import type { Database } from "./database";
import { type Definition, Durability, type Memo, NO_VALUE, Origin, type QueryKey, MemoTable } from "./memo";
import type { Runtime } from "./runtime";

export interface QueryOptions<Db, Key, Value> {
  /** Must be pure: all that it learns comes from its key, other queries and inputs. */
  readonly compute: (db: Db, key: Key) => Value;
  /** When a new value equals the old one, the old one stays and its readers are spared. The default is `===`. */
  readonly equals?: (a: NoInfer<Value>, b: NoInfer<Value>) => boolean;
  /**
   * The answer for a key that is part of a cycle. It replaces the whole computation, which is abandoned by
   * an exception. It must not ask for a member of the cycle.
   */
  readonly onCycle?: (db: NoInfer<Db>, key: NoInfer<Key>) => NoInfer<Value>;
  /** Keeps at most this many values. An evicted one is computed again on demand, which does not disturb its readers. */
  readonly lru?: number;
  /** Picks the keys for which `compute` is simply called, with no memo and no cycle detection. */
  readonly transparent?: (db: NoInfer<Db>, key: NoInfer<Key>) => boolean;
}

export type Query<Db, Key, Value> = (db: Db, key: Key) => Value;

export interface InputOptions<Db, Key, Value> {
  /** Called on the first read, on `refresh`, and again after an unused value has been collected. */
  readonly load: (db: Db, key: Key) => Value;
  /** Asked once per key. The default is `Workspace`. */
  readonly durability?: (db: Db, key: Key) => Durability;
}

export interface Input<Db, Key, Value> extends Query<Db, Key, Value> {
  set(db: Db, key: Key, value: Value): void;
  /** Loads the value again, if it was ever read. An equal value starts no new revision. */
  refresh(db: Db, key: Key): void;
}

let tableCount = 0;
let stateCount = 0;

function addTable(runtime: Runtime, slot: number, definition: Definition): MemoTable {
  // Filling the gap keeps the array free of holes, which are slower to read.
  while (runtime.tables.length < tableCount) runtime.tables.push(undefined);
  return (runtime.tables[slot] = new MemoTable(definition));
}

export function defineQuery<Db extends Database, Key extends QueryKey, Value>(
  name: string,
  options: QueryOptions<Db, Key, Value>,
): Query<Db, Key, Value> {
  const { compute, equals, onCycle, lru, transparent } = options;
  if (lru !== undefined && !(lru >= 1)) throw new Error(`the lru limit of ${name} must be at least 1`);
  const definition = { name, compute, equals, onCycle, lru } as Definition;
  const slot = tableCount++;
  return (db, key) => {
    if (transparent !== undefined && transparent(db, key)) return compute(db, key);
    const { runtime } = db;
    const table = runtime.tables[slot] ?? addTable(runtime, slot, definition);
    const memo = table.memos.get(key) ?? table.add(key);
    if (memo.verifiedAt !== runtime.revision || memo.value === NO_VALUE) runtime.update(memo, true);
    if (lru !== undefined) memo.usedAt = ++table.clock;
    runtime.recordRead(memo);
    return memo.value as Value;
  };
}

export function defineInput<Db extends Database, Key extends QueryKey, Value>(
  name: string,
  { load, durability }: InputOptions<Db, Key, Value>,
): Input<Db, Key, Value> {
  const definition: Definition = { name, compute: undefined, equals: undefined, onCycle: undefined, lru: undefined };
  const slot = tableCount++;
  const tableOf = ({ runtime }: Db): MemoTable => runtime.tables[slot] ?? addTable(runtime, slot, definition);

  function loadValue(db: Db, key: Key): Value {
    tableOf(db).executions++;
    return db.untracked(() => load(db, key));
  }

  function create(db: Db, key: Key, value: Value, origin: Origin): Memo {
    const level = durability?.(db, key) ?? Durability.Workspace;
    const memo = tableOf(db).add(key);
    memo.value = value;
    memo.durability = level;
    memo.origin = origin;
    return memo;
  }

  function change({ runtime }: Db, memo: Memo, value: Value, origin: Origin): void {
    if (runtime.isRunning) throw new Error(`the input ${name} cannot change while a query runs`);
    runtime.journal?.save(memo);
    memo.origin = origin;
    if (memo.value === value) return;
    runtime.noteChange(memo.durability);
    memo.value = value;
    memo.changedAt = runtime.revision;
  }

  const memoOf = (db: Db, key: Key): Memo =>
    tableOf(db).memos.get(key) ?? create(db, key, loadValue(db, key), Origin.Loaded);

  function read(db: Db, key: Key): Value {
    const memo = memoOf(db, key);
    memo.verifiedAt = db.runtime.revision;
    db.runtime.recordRead(memo);
    return memo.value as Value;
  }

  return Object.assign(read, {
    set(db: Db, key: Key, value: Value): void {
      // A speculation needs a value to go back to.
      const memo = db.runtime.journal ? memoOf(db, key) : tableOf(db).memos.get(key);
      change(db, memo ?? create(db, key, value, Origin.Assigned), value, Origin.Assigned);
    },
    refresh(db: Db, key: Key): void {
      const memo = tableOf(db).memos.get(key);
      if (memo) change(db, memo, loadValue(db, key), Origin.Loaded);
    },
  });
}

/** Storage that lives as long as its database and that the engine does not track: interners, caches of frozen data. */
export function defineState<Db extends Database, State>(create: (db: Db) => State): (db: Db) => State {
  const slot = stateCount++;
  function initialize(db: Db): State {
    while (db.states.length < stateCount) db.states.push(undefined);
    return (db.states[slot] = db.untracked(() => create(db)));
  }
  return (db) => (db.states[slot] as State | undefined) ?? initialize(db);
}
