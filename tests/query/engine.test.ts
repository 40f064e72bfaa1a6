import { describe, expect, test } from "vitest";
import { CancellationFlag, Cancelled } from "../../src/base/cancellation";
import { sameElements } from "../../src/base/equality";
import { Database, Durability, type Query, defineInput, defineQuery, defineState } from "../../src/query";

class Notes extends Database {
  readonly disk: Record<string, string> = { a: "one two", b: "three", lib: "four five" };
}

const text = defineInput("text", {
  load: (db: Notes, name: string) => db.disk[name],
  durability: (_, name) => (name === "lib" ? Durability.Library : Durability.Workspace),
});
const words = defineQuery("words", {
  compute: (db: Notes, name: string) => text(db, name).trim().split(/\s+/),
  equals: sameElements,
});
const count = defineQuery("count", { compute: (db: Notes, name: string) => words(db, name).length });
const doubled = defineQuery("doubled", { compute: (db: Notes, name: string) => 2 * count(db, name) });

const ran = (db: Database, work: () => unknown) => db.recordExecutions(work).map(({ query, key }) => `${query} ${key}`);
const statistics = (db: Database, name: string) => db.queryStatistics().find(({ query }) => query === name);

describe("edits", () => {
  test("an equal result keeps its identity and spares its readers", () => {
    const db = new Notes();
    const before = words(db, "a");
    doubled(db, "a");
    text.set(db, "a", " one  two ");
    expect(ran(db, () => doubled(db, "a"))).toEqual(["words a"]);
    expect(words(db, "a")).toBe(before);
  });

  test("refresh starts a revision only for a value that was read and differs", () => {
    const db = new Notes();
    count(db, "a");
    const { revision } = db;
    db.disk.b = "changed";
    text.refresh(db, "a");
    text.refresh(db, "b");
    expect(db.revision).toBe(revision);
    db.disk.a = "x y z";
    text.refresh(db, "a");
    expect(count(db, "a")).toBe(3);
  });

  test("a library memo is verified without visiting what it read", () => {
    const db = new Notes();
    doubled(db, "lib");
    doubled(db, "a");
    text.set(db, "a", "edited");
    doubled(db, "lib");
    const visited = db.runtime.tables.filter((table) => table?.memos.get("lib")?.verifiedAt === db.revision);
    expect(visited.map((table) => table!.definition.name)).toEqual(["doubled"]);
    text.set(db, "lib", "one");
    expect(doubled(db, "lib")).toBe(2);
  });

  test("repeated, constant and untracked reads add no dependency", () => {
    const constant = defineQuery("constant", { compute: (_: Notes, key: number) => key });
    const reader = defineQuery("reader", {
      compute: (db: Notes, key: number) =>
        [text(db, "a"), count(db, "a"), text(db, "a"), constant(db, key), db.untracked(() => count(db, "b"))].join(),
    });
    const db = new Notes();
    reader(db, 0);
    const memo = db.runtime.tables.find((table) => table?.definition.name === "reader")!.memos.get(0)!;
    expect(memo.dependencies.map((read) => read.table.definition.name)).toEqual(["text", "count"]);
  });

  test("a query may not change an input", () => {
    const writer = defineQuery("writer", { compute: (db: Notes, name: string) => text.set(db, name, "") });
    expect(() => writer(new Notes(), "a")).toThrow("cannot change while a query runs");
  });
});

describe("memory", () => {
  test("an evicted value comes back without disturbing its readers", () => {
    const tree = defineQuery("tree", { compute: (db: Notes, name: string) => [text(db, name)], lru: 2 });
    const size = defineQuery("size", { compute: (db: Notes, name: string) => tree(db, name)[0].length });
    const db = new Notes();
    for (const name of ["a", "b"]) size(db, name);
    tree(db, "a");
    size(db, "lib");
    expect(statistics(db, "tree")).toMatchObject({ memos: 3, values: 2 });
    text(db, "other");
    text.set(db, "other", "");
    expect(ran(db, () => [tree(db, "a"), size(db, "b")])).toEqual([]);
    expect(ran(db, () => tree(db, "b"))).toEqual(["tree b"]);
    text.set(db, "other", "again");
    expect(ran(db, () => size(db, "b"))).toEqual([]);
  });

  test("collection keeps what was reached since the last one, and what that read", () => {
    const db = new Notes();
    doubled(db, "a");
    doubled(db, "lib");
    expect(db.collectGarbage()).toBe(0);
    doubled(db, "lib");
    expect(db.collectGarbage()).toBe(4);
    expect(ran(db, () => words(db, "lib"))).toEqual([]);
    expect(ran(db, () => words(db, "a"))).toEqual(["words a"]);
  });

  test("limiting growth keeps the memos of a long pass in bounds, and what each step reads", () => {
    const step = defineQuery("step", { compute: (db: Notes, index: number) => index + count(db, "a") });
    const db = new Notes();
    for (let index = 0; index < 1000; index++) {
      expect(step(db, index)).toBe(index + 2);
      db.limitGrowth(50);
      expect(db.memoCount).toBeLessThan(110);
    }
    expect(statistics(db, "count")?.executions).toBe(1);
  });

  test("a transparent key has no memo, yet its reads count", () => {
    const length = defineQuery("length", {
      compute: (db: Notes, name: string) => text(db, name).length,
      transparent: (_, name) => name === "a",
    });
    const total = defineQuery("total", { compute: (db: Notes, _: number) => length(db, "a") + length(db, "b") });
    const db = new Notes();
    expect(total(db, 0)).toBe(12);
    text.set(db, "a", "");
    expect(total(db, 0)).toBe(5);
    expect(statistics(db, "length")?.memos).toBe(1);
  });

  test("each database has its own state, which outlives its memos", () => {
    const list = defineState((_: Notes): number[] => []);
    const db = new Notes();
    list(db).push(1);
    db.clearMemos();
    expect([list(db), list(new Notes())]).toEqual([[1], []]);
  });
});

describe("speculation", () => {
  const imagine = <T>(db: Notes, value: string, ask: () => T) => db.speculate(() => text.set(db, "a", value), ask);

  test("restores the memos from before", () => {
    const db = new Notes();
    doubled(db, "a");
    expect(imagine(db, "x y z", () => doubled(db, "a"))).toBe(6);
    expect(ran(db, () => expect(doubled(db, "a")).toBe(4))).toEqual([]);
  });

  test("keeps for the next one what was only ever computed while speculating", () => {
    const db = new Notes();
    imagine(db, "one two?", () => doubled(db, "a"));
    text.set(db, "a", "one twofold");
    expect(ran(db, () => imagine(db, "one twofold?", () => doubled(db, "a")))).toEqual(["words a", "count a"]);
  });

  test("is taken back after an exception", () => {
    const db = new Notes();
    expect(() => imagine(db, "", () => JSON.parse(words(db, "a")[0]))).toThrow(SyntaxError);
    expect(words(db, "a")).toEqual(["one", "two"]);
  });
});

describe("exceptions", () => {
  test("a cycle without recovery names its members", () => {
    const ring: Query<Notes, number, number> = defineQuery("ring", { compute: (db, key) => ring(db, (key + 1) % 2) });
    expect(() => ring(new Notes(), 0)).toThrow("query cycle without `onCycle`: ring(0) -> ring(1) -> ring(0)");
  });

  test("a recovery that asks for its own cycle is an error, not an endless loop", () => {
    const ring: Query<Notes, number, number> = defineQuery("ring", {
      compute: (db, key) => ring(db, (key + 1) % 2),
      onCycle: (db) => ring(db, 1),
    });
    expect(() => ring(new Notes(), 0)).toThrow("entered again by its own `onCycle`");
  });

  test("a cycle that persists through an edit spares its readers", () => {
    const ring: Query<Notes, string, string[]> = defineQuery("ring", {
      compute: (db, name) => [text(db, name), ...ring(db, name)],
      onCycle: () => [],
    });
    const reader = defineQuery("reader", { compute: (db: Notes, name: string) => ring(db, name).length });
    const db = new Notes();
    reader(db, "a");
    text.set(db, "a", "edited");
    expect(ran(db, () => reader(db, "a"))).toEqual(["ring a"]);
  });

  test("a query that swallows its cancellation stores nothing", () => {
    const flag = new CancellationFlag();
    const careless = defineQuery("careless", {
      compute(db: Notes, name: string) {
        new CancellationFlag(flag.buffer).cancel();
        try {
          return count(db, name);
        } catch {
          return -1;
        }
      },
    });
    const db = new Notes();
    expect(() => db.withCancellation(flag.isCancelled, () => careless(db, "a"))).toThrow(Cancelled);
    expect(careless(db, "a")).toBe(2);
  });

  test("a query that caught another's error tries again after an edit", () => {
    const parsed = defineQuery("parsed", { compute: (db: Notes, name: string) => JSON.parse(text(db, name)) });
    const lenient = defineQuery("lenient", {
      compute(db: Notes, name: string) {
        try {
          return parsed(db, name);
        } catch {
          return "broken";
        }
      },
    });
    const db = new Notes();
    expect(lenient(db, "a")).toBe("broken");
    text.set(db, "a", "7");
    expect(lenient(db, "a")).toBe(7);
  });

  test("the engine works on after a stack overflow", () => {
    const depth: Query<Notes, number, number> = defineQuery("depth", {
      compute: (db, key) => (key === 0 ? count(db, "a") : depth(db, key - 1) + 1),
    });
    const db = new Notes();
    expect(() => depth(db, 30_000)).toThrow(RangeError);
    for (let key = 0; key < 30_000; key += 100) depth(db, key);
    expect(depth(db, 30_000)).toBe(30_002);
  });
});

describe("a cycle that depends on an input", () => {
  /** `outer` reads `inner`, which reads itself or `outer`, as the library says. */
  const step: Query<Notes, string, string> = defineQuery("step", {
    compute: (db, name) => `after ${step(db, name === "outer" ? "inner" : text(db, "lib"))}`,
    onCycle: () => "cycle",
  });

  function start(): Notes {
    const db = new Notes();
    db.disk.lib = "inner";
    expect(step(db, "outer")).toBe("after cycle");
    db.disk.lib = "outer";
    return db;
  }

  test("is looked for again after that input was collected", () => {
    const db = start();
    db.collectGarbage();
    step(db, "outer");
    db.collectGarbage();
    text.refresh(db, "lib");
    expect(step(db, "outer")).toBe("cycle");
  });

  test("stays whole when it was found while speculating", () => {
    const db = start();
    text.refresh(db, "lib");
    db.speculate(
      () => {},
      () => step(db, "inner"),
    );
    expect(step(db, "outer")).toBe("cycle");
  });
});
