/** Applies quick fixes to programs in the notation of `tests/refactor/trait-fix-programs.ts`. */
import { describe, expect, test } from "vitest";
import { diagnostics } from "../../src/checks";
import { listAssists, resolveAssist } from "../../src/refactor/assists";
import { defaultSettings } from "../../src/workspace/settings";
import { after, before } from "../refactor/trait-fix-programs";
import { textsAfter } from "./assists";
import { loadFixture } from "./fixture";

const options = { settings: defaultSettings, fileOperations: true };
const oneLine = (text) => text.replace(/\s+/g, " ").trim();
const errorsIn = ({ db, file }) => diagnostics(db, file, {}).filter(({ severity }) => severity === "error");

function offersOnError(id, program) {
  const fixture = loadFixture(program);
  const error = errorsIn(fixture).at(-1);
  expect(error, "the program has no error").toBeDefined();
  const range = { file: fixture.file, start: error.start, end: error.end };
  const actions = listAssists(fixture.db, range, options, ["quickfix"]).filter((action) => action.id === id);
  return { fixture, range, actions, error };
}

export function testFixes(mended, notOffered) {
  describe.each(Object.entries(mended))("%s", (id, programs) => {
    test.each(programs)("%s in %s", (label, program) => {
      const { fixture, range, actions, error } = offersOnError(id, before(program));
      expect(
        actions.map((action) => action.label),
        error.message,
      ).toContain(label);
      const outcome = resolveAssist(fixture.db, range, options, { id, label });
      expect(outcome.refusal).toBeUndefined();
      const text = textsAfter(fixture, outcome.change).get(fixture.file);
      const filled = text
        .replace(/\$\{\d:([^}]*)\}/g, (_, selected) => (selected === "_" ? "u8" : selected))
        .replace("$0", "");
      const header = /^\/\/- .*\n/.exec(program)?.[0] ?? "";
      expect(oneLine(header + filled)).toBe(oneLine(after(program)));
      expect(errorsIn(loadFixture(header + filled)).map(({ message }) => message)).toEqual([]);
    });
  });

  describe.each(Object.entries(notOffered))("%s is not offered", (id, programs) => {
    test.each(programs)("where %s", (_, program) => expect(offersOnError(id, program).actions).toEqual([]));
  });
}
