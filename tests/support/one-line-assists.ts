import { expect, test } from "vitest";
import { attempt, textsAfter } from "./assists";

const oneLine = (text) => text.replace(/\s+/g, " ").trim();

/**
 * A test for each `[what it shows, before, after]`, with layout ignored. Without `after` the assist must not be offered.
 * `wrap` makes a fixture of the code.
 */
export function testAssist(id, wrap, cases) {
  for (const [name, before, after] of cases) {
    test(`${id}: ${name}`, () => {
      const { fixture, outcome } = attempt(id, wrap(before), {});
      if (after === undefined) return expect(outcome).toBeUndefined();
      expect(outcome, "it is not offered").toBeDefined();
      expect(outcome.refusal).toBeUndefined();
      const expected = wrap(after).replace(/^\/\/- .*/, "");
      expect(oneLine(textsAfter(fixture, outcome.change).get(fixture.file))).toBe(oneLine(expected));
    });
  }
}
