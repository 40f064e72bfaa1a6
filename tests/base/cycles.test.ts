import { expect, test } from "vitest";
import { cyclesFrom } from "../../src/base/cycles";

test("each cycle is found once, without the nodes that only lead to it", () => {
  const edges = { a: "b", b: "ce", c: "db", d: "c", e: "ef", f: "" };
  const cycles = cyclesFrom(Object.keys(edges), (node) => [...edges[node]]);
  expect(cycles.map((cycle) => cycle.sort().join("")).sort()).toEqual(["bcd", "e"]);
});

test("a long cycle does not overflow the stack", () => {
  expect(cyclesFrom([0], (node) => [(node + 1) % 100_000]).map(({ length }) => length)).toEqual([100_000]);
});
