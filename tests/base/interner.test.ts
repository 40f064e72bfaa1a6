import { expect, test } from "vitest";
import { Interner } from "../../src/base/interner";

test("equal values share a handle, which gives back the first of them", () => {
  const interner = new Interner<number[]>((list) => list.join());
  const first = [1, 2];
  expect([first, [3], [1, 2]].map((list) => interner.intern(list))).toEqual([0, 1, 0]);
  expect(interner.lookup(0)).toBe(first);
  expect(interner.size).toBe(2);
});
