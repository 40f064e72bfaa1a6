/** Macros together with name resolution: scopes, editions and the limits on whole chains of calls. */
import { describe, expect, test } from "vitest";
import { collectStatistics } from "../../src/ide/stats";
import { loadFixture, rust } from "../support/fixture";

function survey(fixture: string) {
  const { db } = loadFixture(fixture);
  const crates = db.graph.crates.filter(({ origin }) => origin === "workspace");
  const { itemMacros, bodyMacros, items } = collectStatistics(db, crates, (_phase, work) => work());
  const failures = [...itemMacros.failures, ...bodyMacros.failures].map(({ message }) => message);
  return { items, calls: [itemMacros.calls, bodyMacros.calls], failures };
}

test("calls are counted in every position, and each kind of failure is named", () => {
  const { calls, failures } = survey(rust`
macro_rules! id { ($($t:tt)*) => { $($t)* } }
id! { #[derive(Clone)] struct S(id!(u8)); }
impl S { id! { fn f(id!(a): u8) { id!(let b = id!(a);); absent!(); id!(1 +); } } }
include!("absent.rs");
#[derive(Absent)] struct T;`);
  expect(calls).toEqual([6, 5]);
  expect(failures).toEqual([
    "cannot read the included file",
    "cannot find derive `Absent`",
    "cannot find macro `absent!`",
    expect.stringMatching(/^`id`: its expansion has a syntax error/),
  ]);
});

test("a `macro` finds the macros around its own definition", () => {
  const { failures } = survey(rust`
mod a { macro hidden() {} pub macro shown() { hidden!(); } }
fn f() { a::shown!(); }`);
  expect(failures).toEqual([]);
});

test("an expansion may use the keywords of its macro's edition", () => {
  const { failures } = survey(rust`
//- /new.rs crate:new edition:2021
#[macro_export] macro_rules! later { () => { async { ready().await } } }
//- /old.rs crate:old edition:2015 deps:new
#[macro_export] macro_rules! define { () => { macro_rules! try { () => {} } mod gen {} } }
fn f() { let _ = new::later!(); }
//- /main.rs crate:main edition:2024 deps:old
old::define!();`);
  expect(failures).toEqual([]);
});

describe.each([
  ["among items", (call: string) => `${call};`],
  ["in an impl", (call: string) => `struct S; impl S { ${call}; }`],
  ["as a statement", (call: string) => `fn f() { ${call}; }`],
])("a runaway macro %s stops with one error", (_, place) => {
  test.each([
    ["endless", "m!($($t)*);", /nested more than 128 deep/],
    ["branching", "m!($($t)*); m!($($t)*);", /nested more than 128 deep/],
    ["doubling", "m!($($t)* $($t)*);", /exceeds the limit|expands to more than/],
  ])("%s", (_, body, error) => {
    const { failures } = survey(`macro_rules! m { ($($t:tt)*) => { ${body} } }\n${place("m!(a)")}`);
    expect(failures).toEqual([expect.stringMatching(error)]);
  });

  test("wide", () => {
    const definition = "macro_rules! m { () => {}; (a $($t:tt)*) => { m!($($t)*); m!($($t)*); } }";
    const { failures } = survey(`${definition}\n${place(`m!(${"a ".repeat(40)})`)}`);
    expect(failures).toEqual([expect.stringMatching(/more than \d+ macro calls/)]);
  });
});
