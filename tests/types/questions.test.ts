import { expect, test } from "vitest";
import { nameOf, parentOf, rootModule, scopeOf } from "../../src/names";
import * as types from "../../src/types";
import { loadFixture, rust } from "../support/fixture";
import { checkDefinition } from "../support/marks";
import { bodiesOf, functionNamed } from "./check";

/** The parameter types of the fixture's function `f`, and its scope. */
function paramsOf(source) {
  const fixture = loadFixture(source);
  const def = functionNamed(fixture, "f");
  return {
    fixture,
    db: fixture.db,
    scope: scopeOf(fixture.db, def),
    params: types.signatureOf(fixture.db, def).params,
  };
}

test("typing in one body infers only that body again", () => {
  const fixture = loadFixture(rust`
    struct S;
    impl S { fn get(&self) -> u8 { 1 } }
    fn edited() -> impl Iterator<Item = u8> { let x = S.get(); Some(x).into_iter() }
    fn caller() { for x in edited() { x + S.get(); } }`);
  const bodies = bodiesOf(fixture);
  const inferAll = () => bodies.forEach((def) => types.inferBody(fixture.db, def));
  inferAll();
  fixture.replace("let x = S.get();", "let y = S.get(); let x = y;");
  const executions = fixture.db.recordExecutions(inferAll);
  const inferred = executions.filter(({ query }) => query === "inferBody");
  expect(inferred.map(({ key }) => nameOf(fixture.db, key))).toEqual(["edited"]);
  expect(executions.filter(({ query }) => query === "goalProof" || query === "signatureOf")).toEqual([]);
});

test("a new impl changes the answers that depended on its absence", () => {
  const fixture = loadFixture(rust`
    struct S; trait T { fn m(&self) {} }
    fn f() { S.m(); }`);
  const errors = () => types.inferBody(fixture.db, functionNamed(fixture, "f")).errors.map(({ kind }) => kind);
  expect(errors()).toEqual(["unresolvedMethod"]);
  fixture.replace("fn f", "impl T for S {} fn f");
  expect(errors()).toEqual([]);
});

test("types are displayed as they are written, without default arguments", () => {
  const written = [
    "HashMap<u8, Vec<(char,)>>",
    "&(dyn Iterator<Item = u8> + Send)",
    "Box<dyn FnMut(u8, char) -> bool>",
    'unsafe extern "C" fn(*const u8, ...) -> !',
    "&mut impl Into<[u8; 2]>",
  ];
  const { db, params } = paramsOf(`use std::collections::HashMap; fn f(${written.map((it) => `_: ${it}`)}) {}`);
  expect(params.map((ty) => types.displayType(db, ty))).toEqual(written);
  expect(types.displayType(db, params[0], { maxLength: 15 })).toBe("HashMap<u8, Vec<…>>");
});

test("source text has the paths that its place needs", () => {
  const { fixture, db, params } = paramsOf(rust`
    mod a { pub struct S; pub fn f(_: Option<S>, _: Vec<Missing>) {} }`);
  const root = rootModule(fixture.crate());
  expect(params.map((ty) => types.typeAsSource(db, ty, root))).toEqual(["Option<a::S>", undefined]);
});

test("members are listed through dereferences, and only where their impl applies", () => {
  const { db, scope, params } = paramsOf(rust`
    struct W<T> { inner: T }
    impl W<u8> { fn bytes(&self) {} fn new() {} }
    impl W<char> { fn chars(&self) {} }
    fn f(_: &Box<W<u8>>, _: W<u8>) {}`);
  const own = (items) => items.map(({ name }) => name).filter((name) => ["bytes", "chars", "new"].includes(name));
  expect(own(types.methodsOn(db, scope, params[0]))).toEqual(["bytes"]);
  expect(own(types.associatedItemsOn(db, scope, params[1]))).toEqual(["bytes", "new"]);
  expect(types.fieldsOn(db, scope, params[0]).at(-1)).toMatchObject({ name: "inner", type: types.U8, derefs: 2 });
});

test("a trait's method leads to the impl that is chosen, unless a bound supplies it", () => {
  const { fixture, db, scope } = paramsOf(rust`
    trait T { fn m(&self); }
    impl T for u8 { fn m(&self) {} }
    impl<X: T> T for Vec<X> { fn m(&self) {} }
    fn f(list: Vec<u8>, generic: impl T) { list[0].m(); list.m(); generic.m(); }`);
  const calls = [...types.inferBody(db, functionNamed(fixture, "f")).callees.values()];
  const owners = calls
    .filter(({ def }) => nameOf(db, def) === "m")
    .map((call) => types.declaredType(db, parentOf(db, types.resolveImplItem(db, scope, call).def)));
  expect(owners.map((ty) => types.displayType(db, ty))).toEqual(["u8", "Vec<X>", "Self"]);
});

test("coercion to a trait object needs the impl", () => {
  const { db, scope, params } = paramsOf("trait T {} impl T for u8 {} fn f(_: &dyn T, _: &u8, _: &char) {}");
  expect(params.map((from) => types.couldCoerce(db, scope, from, params[0]))).toEqual([true, true, false]);
});

test("bounds that do not hold are found on request", () => {
  const fixture = loadFixture(rust`
    fn copy(_: impl Copy) {}
    fn f() -> impl Iterator<Item = u8> { copy(1u8); copy(String::new()); "".chars() }`);
  const unmet = types.unmetBounds(fixture.db, functionNamed(fixture, "f"));
  expect(unmet.map(({ failure }) => types.displayType(fixture.db, failure.root))).toEqual([
    "<Chars as Iterator>::Item = u8",
    "String: Copy",
  ]);
});

test("a method of a returned impl Trait leads to the hidden type's impl", () => {
  checkDefinition(rust`
    trait T { fn m(&self) {} }
    impl T for u8 { fn /*=*/m(&self) {} }
    fn make() -> impl T { 1u8 }
    fn f() { make().m$0(); }`);
});
