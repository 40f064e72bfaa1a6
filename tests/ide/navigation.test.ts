import { describe, expect, test } from "vitest";
import { declaration } from "../../src/ide/navigation/declaration";
import { incomingCalls, outgoingCalls, subtypes, supertypes } from "../../src/ide/navigation/hierarchies";
import { implementations } from "../../src/ide/navigation/implementations";
import { childModules, parentModule } from "../../src/ide/navigation/modules";
import { typeDefinition } from "../../src/ide/navigation/type-definition";
import { workspaceSymbols } from "../../src/ide/navigation/workspace-symbols";
import { loadFixture } from "../support/fixture";
import { checkDefinition, expectTargets } from "../support/marks";

function check(feature, cases) {
  test.each(Object.entries(cases))("%s", (_, source) => {
    const fixture = loadFixture(source);
    const found = feature(fixture.db, fixture.position);
    expectTargets(fixture, Array.isArray(found) ? found.map((each) => each.item ?? each) : found?.targets);
  });
}

describe("definition", () => {
  test.each(
    Object.entries({
      "the impl that is chosen": `trait T { fn m(&self); } impl T for u8 { fn /*=*/m(&self) {} } fn f() { 1u8.m$0() }`,
      "the trait's method on a parameter": `trait T { fn /*=*/m(&self); } fn f(t: impl T) { t.m$0() }`,
      "from an impl's item to the trait's": `trait T { type /*=*/A; } impl T for u8 { type A$0 = (); }`,
      "an associated type of <Self>": `trait T { type /*=*/A; fn m(); } impl T for u8 { type A = (); fn m() { let _: <Self>::A$0; } }`,
      "a derived method": `#[derive(Debug, /*=*/Clone)] struct S; fn f() { S.clone$0(); }`,
      "an operator": `struct S; impl std::ops::Neg for S { type Output = S; fn /*=*/neg(self) -> S { S } } fn f() { $0-S; }`,
      "`into` leads to `from`": `struct S; impl From<u8> for S { fn /*=*/from(_: u8) -> S { S } } fn f() -> S { 1u8.into$0() }`,
      "an associated type binding": `trait T { type /*=*/A; } trait U: T {} fn f(_: impl U<A$0 = u8>) {}`,
      "both meanings of a shorthand": `struct S { /*=*/a: u8 } fn f(/*=*/a: u8) { S { a$0 }; }`,
      "a variant through Self": `enum E { /*=*/A } impl E { fn f() -> E { Self::A$0 } }`,
    }),
  )("%s", (_, source) => checkDefinition(source));
});

describe("declaration", () =>
  check(declaration, {
    "of a method is the trait's": `trait T { fn /*=*/m(&self); } impl T for u8 { fn m(&self) {} } fn f() { 1u8.m$0() }`,
    "of a module is its mod": `//- /main.rs\nmod /*=*/a; use a$0::*;\n//- /a.rs\n`,
  }));

describe("type definition", () =>
  check(typeDefinition, {
    "every type inside": `struct /*=*/A<T>(T); struct /*=*/B; fn f(x: &A<B>) { x$0; }`,
    "of a field's declaration": `struct /*=*/A; struct B { a$0: A }`,
  }));

describe("implementations", () =>
  check(implementations, {
    "of a trait": `trait T$0 {} impl T for /*=*/u8 {} impl<X> T for /*=*/&X {}`,
    "of a type": `struct S$0; impl /*=*/S {} #[allow(unused)] impl Clone for /*=*/S {}`,
    "of a method": `trait T { fn m$0() {} } impl T for u8 { fn /*=*/m() {} } impl T for u16 {}`,
  }));

describe("parent module", () =>
  check(parentModule, {
    "of a file": `//- /main.rs\nmod /*=*/a;\n//- /a.rs\n$0`,
    "of an inline module": `mod a { mod /*=*/b { fn f() { $0 } } }`,
  }));

describe("child modules", () =>
  check(childModules, { "only direct ones": `$0use a::c; mod /*=*/a { pub mod c {} } mod /*=*/b {}` }));

describe("hierarchies", () => {
  check(incomingCalls, { callers: `fn g$0() {} fn /*=*/a() { g(); g() } fn /*=*/b() { || g(); } fn c() {}` });
  check(outgoingCalls, { callees: `struct S; impl S { fn /*=*/m(&self) {} } fn /*=*/g() {} fn a$0() { g(); S.m() }` });
  check(supertypes, { "direct supertraits": `trait A {} trait /*=*/B: A {} trait C$0: B {}` });
  check(subtypes, { "subtraits and implementors": `trait A$0 {} trait /*=*/B: A {} struct /*=*/S; impl A for S {}` });
});

describe("workspace symbols", () => {
  const { db } = loadFixture(`
    //- /main.rs crate:main deps:lib
    struct ParseError; impl ParseError { fn parse_all() {} } fn lonely() {}
    //- /lib/lib.rs crate:lib library
    pub struct ParseZone;`);
  const names = (query) =>
    workspaceSymbols(db, query, { allKinds: false, dependencies: false, limit: 50 }).map(({ name }) => name);

  test("match fuzzily, types first", () => expect(names("prs")).toEqual(["ParseError"]));
  test("fall back on other kinds", () => expect(names("lonely")).toEqual(["lonely"]));
  test("# adds all kinds", () => expect(names("parse#").sort()).toEqual(["ParseError", "parse_all"]));
  test("* adds dependencies", () => expect(names("ParseZ*")).toEqual(["ParseZone"]));
});
