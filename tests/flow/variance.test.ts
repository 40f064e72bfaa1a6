import { expect, test } from "vitest";
import { borrowCheck } from "../../src/flow";
import { loadFixture } from "../support/fixture";
import { itemNamed } from "./support";

test("a type of std keeps its borrow even where its fields come from a crate without sources", () => {
  const findings = (origin) => {
    const fixture = loadFixture(`
//- /main.rs crate:main deps:tables
fn f(mut key: u8) { let entry = tables::entry(&key); key = 1; entry; }
//- /tables.rs crate:tables
pub struct Entry<'a>(absent::Entry<'a>);
pub fn entry(key: &u8) -> Entry<'_> { loop {} }`);
    Object.assign(fixture.db.crate(fixture.crate("tables")), { origin });
    return borrowCheck(fixture.db, itemNamed(fixture, "f")).findings;
  };
  expect(findings("std")).toMatchObject([{ kind: "conflict", action: "write" }]);
  expect(findings("workspace")).toEqual([]);
});
