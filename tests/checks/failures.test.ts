import { expect, test } from "vitest";
import { Cancelled } from "../../src/base/cancellation";
import { diagnostics } from "../../src/checks";
import { loadFixture } from "../support/fixture";

const SOURCE = "fn first() -> u8 { true }\nfn second() -> u8 { 'x' }\n";

/** Throws from inside the first item's check. */
function failingOnce(error) {
  const { db, file } = loadFixture(SOURCE);
  db.runtime.onExecute = (memo) => {
    if (memo.table.definition.name !== "checkedItem") return;
    db.runtime.onExecute = undefined;
    throw error;
  };
  const skipped = [];
  return { skipped, check: () => diagnostics(db, file, {}, (each) => skipped.push(each)) };
}

test("an internal error costs one item, and is not remembered", () => {
  const { skipped, check } = failingOnce(new TypeError("oops"));
  expect(check().map(({ start }) => SOURCE[start])).toEqual(["'"]);
  expect(skipped).toMatchObject([{ what: "`main::first` on line 1", reason: "internal error: oops" }]);
  expect(check()).toHaveLength(2);
});

test("cancellation is no failure", () => {
  const { skipped, check } = failingOnce(new Cancelled());
  expect(check).toThrow(Cancelled);
  expect(skipped).toEqual([]);
});
