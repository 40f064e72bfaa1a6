import { expect, test } from "vitest";
import { diagnostics } from "../../src/checks";
import { DIAGNOSTICS } from "../../src/checks/catalogue";
import { loadFixture } from "../support/fixture";
import { FAULTY, VALID, fixtureText } from "./programs";

function findingsIn(program) {
  const fixture = loadFixture(fixtureText(program));
  return fixture.files.flatMap((file) =>
    diagnostics(fixture.db, file, { styleLints: true }).map((it) => ({ ...it, text: fixture.textAt({ file, ...it }) })),
  );
}

test.each(FAULTY)("%s gives %s: %s", (id, code, marked, message) => {
  const found = findingsIn(marked);
  expect(found.map((it) => [it.id, it.code, it.text])).toEqual([[id, code, /«([^]*)»/.exec(marked)[1]]]);
  if (typeof message === "string") expect(found[0].message).toBe(message);
});

test.each(VALID)("nothing is said of %s", (program) => {
  const objections = findingsIn(program).filter(({ id }) => id !== "inactive-code");
  expect(objections.map(({ text, message }) => `${text}: ${message}`)).toEqual([]);
});

test("every code in the catalogue has a program", () => {
  const listed = Object.entries(DIAGNOSTICS).flatMap(([id, { codes, example }]) =>
    (codes.length > 0 || !example ? codes : [id]).map((code) => `${id} ${code}`),
  );
  expect(new Set(FAULTY.map(([id, code]) => `${id} ${code}`))).toEqual(new Set(listed));
});
