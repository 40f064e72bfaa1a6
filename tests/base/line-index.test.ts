import fc from "fast-check";
import { expect, test } from "vitest";
import { LineIndex } from "../../src/base/line-index";

const WIDTHS = {
  "utf-8": (text) => Buffer.byteLength(text),
  "utf-16": (text) => text.length,
  "utf-32": (text) => [...text].length,
} as const;

test.each(Object.entries(WIDTHS))("%s positions match a direct count and convert back", (encoding, width) => {
  const characters = fc.array(fc.constantFrom("a", "\n", "é", "€", "🦀"), { maxLength: 20 });
  fc.assert(
    fc.property(characters, characters, (head, tail) => {
      const before = head.join("");
      const index = new LineIndex(before + tail.join(""));
      const lines = before.split("\n");
      const position = { line: lines.length - 1, character: width(lines.at(-1)) };
      expect(index.position(before.length, encoding)).toEqual(position);
      expect(index.offset(position, encoding)).toBe(before.length);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("places outside the text or inside a character are pulled back", () => {
  const index = new LineIndex("a🦀€\nb");
  expect(index.offset({ line: 0, character: 99 })).toBe(4);
  expect(index.offset({ line: 7, character: 0 })).toBe(6);
  expect(index.offset({ line: 0, character: 2 })).toBe(1);
  const offsets = [2, 3, 4, 5, 6, 7, 8].map((character) => index.offset({ line: 0, character }, "utf-8"));
  expect(offsets).toEqual([1, 1, 1, 3, 3, 3, 4]);
});
