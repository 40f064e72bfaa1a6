import { describe, expect, test } from "vitest";
import { diagnostics } from "../../src/checks";
import { listAssists, resolveAssist } from "../../src/refactor/assists";
import { defaultSettings } from "../../src/workspace/settings";
import { checkAssist, textsAfter } from "../support/assists";
import { loadFixture } from "../support/fixture";
import { MENDED, NOT_OFFERED, after, before } from "./trait-fix-programs";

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

describe.each(Object.entries(MENDED))("%s", (id, programs) => {
  test.each(programs)("%s in %s", (label, program) => {
    const { fixture, range, actions, error } = offersOnError(id, before(program));
    expect(
      actions.map((action) => action.label),
      error.message,
    ).toContain(label);
    const outcome = resolveAssist(fixture.db, range, options, { id, label });
    expect(outcome.refusal).toBeUndefined();
    const text = textsAfter(fixture, outcome.change).get(fixture.file);
    const filled = text.replace(/\$\{\d:([^}]*)\}/g, (_, selected) => (selected === "_" ? "u8" : selected));
    expect(oneLine(filled)).toBe(oneLine(after(program)));
    expect(errorsIn(loadFixture(filled)).map(({ message }) => message)).toEqual([]);
  });
});

describe.each(Object.entries(NOT_OFFERED))("%s is not offered", (id, programs) => {
  test.each(programs)("where %s", (_, program) => expect(offersOnError(id, program).actions).toEqual([]));
});

const SHOW_SEAT = '//- /lib.rs\nmod hall;\nfn f(a: hall::Seat) { println!("{:?}", $0a); }\n';

test("a derive goes into the type's file", () => {
  checkAssist(
    "derive_missing_trait",
    `${SHOW_SEAT}//- /hall.rs\n/// In a row.\n#[repr(C)]\npub struct Seat(u8);`,
    "//- /hall.rs\n/// In a row.\n#[derive(Debug)]\n#[repr(C)]\npub struct Seat(u8);",
  );
});

test("an impl goes into the type's file, with paths that hold there", () => {
  checkAssist(
    "implement_missing_trait",
    `${SHOW_SEAT}//- /hall.rs\nuse std::fmt;\n\npub struct Seat(u8);`,
    `//- /hall.rs
use std::fmt;

pub struct Seat(u8);

impl fmt::Debug for Seat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        \${0:todo!()}
    }
}`,
  );
});

test("a new where clause takes lines of its own", () => {
  checkAssist(
    "add_missing_bound",
    "fn g(_: impl Copy) {}\nfn f<I: Iterator>(a: I::Item) {\n    g($0a)\n}",
    "fn g(_: impl Copy) {}\nfn f<I: Iterator>(a: I::Item)\nwhere\n    I::Item: Copy,\n{\n    g(a)\n}",
  );
});
