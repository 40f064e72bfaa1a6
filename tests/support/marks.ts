// Compares the places that a feature gives with those that a fixture marks by putting `MARK` before them.
import { expect } from "vitest";
import { definition } from "../../src/ide/navigation/definition";
import { loadFixture } from "./fixture";

const MARK = "/*=*/";

const describePlace = (fixture, file, start) => `${file}:${start} ${fixture.text(file).slice(start).split("\n")[0]}`;

export function expectMarked(fixture, places) {
  const marked = fixture.files.flatMap((file) =>
    [...fixture.text(file).matchAll(/\/\*=\*\//g)].map(({ index }) =>
      describePlace(fixture, file, index + MARK.length),
    ),
  );
  expect(places.map(({ file, start }) => describePlace(fixture, file, start)).sort()).toEqual(marked.sort());
}

export function expectTargets(fixture, targets) {
  expectMarked(
    fixture,
    (targets ?? []).map(({ file, focus }) => ({ file, start: focus.start })),
  );
}

/** The name at `$0` leads to exactly the marked places. */
export function checkDefinition(source, options = undefined) {
  const fixture = loadFixture(source, options);
  expectTargets(fixture, definition(fixture.db, fixture.position)?.targets);
}
