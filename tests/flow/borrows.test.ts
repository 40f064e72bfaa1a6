import { expect, test } from "vitest";
import { attemptedBorrowCheck, borrowCheck } from "../../src/flow";
import { loadFixture } from "../support/fixture";
import { bodiesOf, commentedLines, itemNamed, program, written } from "./support";

test("the findings are on the lines where rustc reports them", () => {
  const fixture = loadFixture(program("borrows"));
  const lines = bodiesOf(fixture).flatMap((def) =>
    borrowCheck(fixture.db, def).findings.map(({ at }) => written(fixture, def, at).line),
  );
  expect(lines.sort()).toEqual(commentedLines(program("borrows")));
});

test("a body with a type error is checked only as an attempt", () => {
  const fixture = loadFixture("fn f(mut a: u8) -> u8 { let _: u8 = true; let r = &a; a = 2; *r }");
  const def = itemNamed(fixture, "f");
  expect(borrowCheck(fixture.db, def)).toEqual({ findings: [], doubts: ["uncertain"] });
  expect(attemptedBorrowCheck(fixture.db, def).findings).toMatchObject([{ kind: "conflict", action: "write" }]);
});
