/** Random programs of queries, driven through random histories, must answer as a new engine does. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { Cancelled } from "../../src/base/cancellation";
import { CycleError, Database, Durability, defineInput, defineQuery } from "../../src/query";
import type { Memo } from "../../src/query/memo";

const INPUTS = 4;
const NODES = 8;
const input = fc.nat(INPUTS - 1);
const node = fc.nat(NODES - 1);
const value = fc.nat(2);

/** What a step reads depends on the steps before it, so edits change the shape of the graph. */
const read = fc.oneof(fc.record({ input }), fc.record({ node }), fc.record({ constant: value }));
const programs = fc.array(
  fc.record({
    kind: fc.constantFrom("recovering", "recovering", "evicting", "evicting", "plain"),
    steps: fc.array(fc.tuple(read, read), { maxLength: 3 }),
  }),
  { minLength: NODES, maxLength: NODES },
);
type Program = typeof programs extends fc.Arbitrary<infer T> ? T : never;

class World extends Database {
  constructor(
    readonly program: Program,
    public disk: number[],
  ) {
    super();
  }
}

const cell = defineInput("cell", {
  load: (db: World, key: number) => db.disk[key],
  durability: (_, key) => (key < INPUTS / 2 ? Durability.Workspace : Durability.Library),
});

function compute(db: World, key: number): number {
  let total = key;
  for (const choices of db.program[key].steps) {
    const step = choices[total % 2];
    total += "input" in step ? cell(db, step.input) : "node" in step ? evaluate(db, step.node) : step.constant;
  }
  return total % 4;
}

const queries = {
  recovering: defineQuery("recovering", { compute, onCycle: (_, key) => 10 + key }),
  evicting: defineQuery("evicting", { compute, onCycle: (db, key) => 20 + cell(db, key % INPUTS), lru: 1 }),
  plain: defineQuery("plain", { compute }),
};
const evaluate = (db: World, key: number): number => queries[db.program[key].kind](db, key);

function answer(db: World, key: number): number | "cycle" {
  try {
    return evaluate(db, key);
  } catch (error) {
    if (error instanceof CycleError) return "cycle";
    throw error;
  }
}

type Action =
  | { ask: number }
  | { set: number; to: number }
  | { save: number; to: number }
  | { cancel: number; after: number }
  | { speculate: [number, number][]; during: Action[] }
  | "collect"
  | "clear";

const ask = fc.record({ ask: node });
const set = fc.record({ set: input, to: value });
const cancel = fc.record({ cancel: node, after: fc.nat(4) });
const speculation = (inner: fc.Arbitrary<Action>) =>
  fc.record({
    speculate: fc.array(fc.tuple(input, value), { maxLength: 2 }),
    during: fc.array(inner, { maxLength: 5 }),
  });
const actions = fc.array<Action>(
  fc.oneof(
    { weight: 10, arbitrary: ask },
    { weight: 2, arbitrary: set },
    { weight: 3, arbitrary: fc.record({ save: input, to: value }) },
    { weight: 2, arbitrary: cancel },
    { weight: 4, arbitrary: speculation(fc.oneof(ask, ask, ask, set, cancel, speculation(ask))) },
    { weight: 2, arbitrary: fc.constantFrom("collect", "collect", "collect", "clear") },
  ),
  { maxLength: 40, size: "max" },
);

/** `values` is the model: what the inputs ought to be. */
function perform(db: World, values: number[], action: Action): void {
  if (action === "collect") db.collectGarbage();
  else if (action === "clear") db.clearMemos();
  else if ("ask" in action) {
    const [actual, fresh] = [answer(db, action.ask), answer(new World(db.program, values), action.ask)];
    if (actual !== fresh) expect(actual).toBe(fresh);
  } else if ("set" in action) cell.set(db, action.set, (values[action.set] = action.to));
  else if ("save" in action) {
    db.disk[action.save] = values[action.save] = action.to;
    cell.refresh(db, action.save);
  } else if ("cancel" in action) {
    let polls = 0;
    try {
      db.withCancellation(
        () => polls++ >= action.after,
        () => perform(db, values, { ask: action.cancel }),
      );
    } catch (error) {
      if (!(error instanceof Cancelled)) throw error;
    }
  } else {
    const imagined = [...values];
    db.speculate(
      () => action.speculate.forEach(([key, to]) => perform(db, imagined, { set: key, to })),
      () => action.during.forEach((inner) => perform(db, imagined, inner)),
    );
  }
}

const numRuns = Number(process.env.PROPERTY_RUNS ?? 1000);

test("answers equal a fresh engine's, and changed-at never moves backwards", () => {
  fc.assert(
    fc.property(programs, actions, (program, history) => {
      const values = new Array<number>(INPUTS).fill(0);
      const db = new World(program, [...values]);
      const changedAt = new Map<Memo, number>();
      for (const action of [...history, ...program.map((_, key) => ({ ask: key }))]) {
        perform(db, values, action);
        for (const memo of db.runtime.tables.flatMap((table) => [...(table?.memos.values() ?? [])])) {
          if (memo.changedAt < (changedAt.get(memo) ?? 0)) throw new Error(`changed-at of ${memo.key} moved back`);
          changedAt.set(memo, memo.changedAt);
        }
      }
    }),
    { numRuns },
  );
});

test("cycles give the same answers whichever query is entered first", () => {
  const keys = [...Array(NODES).keys()];
  fc.assert(
    fc.property(programs, fc.shuffledSubarray(keys, { minLength: NODES }), (program, order) => {
      const [inOrder, shuffled] = [new World(program, [0, 1, 2, 0]), new World(program, [0, 1, 2, 0])];
      for (const key of order) answer(shuffled, key);
      expect(keys.map((key) => answer(shuffled, key))).toEqual(keys.map((key) => answer(inOrder, key)));
    }),
    { numRuns },
  );
});
