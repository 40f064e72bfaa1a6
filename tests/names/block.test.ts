import fc from "fast-check";
import { expect, test } from "vitest";
import { BlockWriter, openBlock } from "../../src/names/frozen/block";

function roundTrip(records: readonly unknown[]): unknown[] {
  const writer = new BlockWriter();
  writer.addSection("test", records.length, (index) => records[index]);
  const { bytes } = writer.finish({ key: "key", crates: [], reads: { location: "", files: [] }, consulted: [] });
  const block = openBlock(Uint8Array.from(bytes))!;
  // Backwards, since no record may rely on an earlier one having been read.
  return records.map((_, index) => block.record("test", records.length - 1 - index)).reverse();
}

const text = fc.oneof(fc.string({ unit: "binary" }), fc.constantFrom("__proto__", "0", "17", ""));
const number = fc.oneof(
  fc.integer(),
  fc.maxSafeInteger(),
  fc.double().filter((value) => !Object.is(value, -0)),
);
const { data } = fc.letrec((tie) => ({
  data: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(text, number, fc.constantFrom(undefined, null, true, false)),
    fc.array(tie("data"), { maxLength: 4 }),
    fc.dictionary(fc.constantFrom("kind", "name", "type"), tie("data"), { noNullPrototype: true }),
    fc.array(fc.tuple(fc.oneof(text, number), tie("data")), { maxLength: 4 }).map((entries) => new Map(entries)),
  ),
}));

test("plain data comes back from a block as it went in", () => {
  fc.assert(fc.property(fc.array(data), (records) => void expect(roundTrip(records)).toStrictEqual(records)));
});

test("data that would not come back is refused", () => {
  expect(() => roundTrip([new Set([1])])).toThrow("a block cannot hold [object Set]");
  expect(() => roundTrip([{ value: 1n }])).toThrow("a block cannot hold a bigint");
});
