import { expect, test } from "vitest";
import { borrowConflicts } from "../../src/flow";
import { loadFixture } from "../support/fixture";
import { bodiesOf, commentedLines, program, written } from "./support";

test("the conflicts are on the lines where rustc reports them", () => {
  const fixture = loadFixture(program("borrows"));
  const lines = bodiesOf(fixture).flatMap((def) =>
    borrowConflicts(fixture.db, def).map(
      ({ kind, at, borrowedAt }) => written(fixture, def, kind === "dropped" ? borrowedAt : at).line,
    ),
  );
  expect(lines.sort()).toEqual(commentedLines(program("borrows")));
});
