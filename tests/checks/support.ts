import { expect } from "vitest";
import { diagnostics } from "../../src/checks";
import { loadFixture } from "../support/fixture";

/** Every diagnostic in the fixture's files must be marked with `//^^^ code`, and every mark must have one. */
export function checkDiagnostics(source, { options = {}, ...fixtureOptions } = {}) {
  const fixture = loadFixture(source, fixtureOptions);
  const shown = (file, { start, end }, code) => `${file}:${start} \`${fixture.textAt({ file, start, end })}\` ${code}`;
  const found = fixture.files.flatMap((file) => diagnostics(fixture.db, file, options).map((it) => ({ file, ...it })));
  expect(found.map((it) => shown(it.file, it, it.code)).sort(), found.map(({ message }) => message).join("\n")).toEqual(
    fixture.annotations.map((mark) => shown(mark.file, mark, mark.text)).sort(),
  );
  return found;
}
