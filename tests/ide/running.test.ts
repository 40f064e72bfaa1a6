import { expect, test } from "vitest";
import { viewHir, viewItemTree } from "../../src/ide/inspect/views";
import { relatedTests, runnables } from "../../src/ide/running/runnables";
import { loadFixture } from "../support/fixture";

const labels = (found) => found.map(({ kind, path }) => `${kind} ${path}`);

test("binaries, tests, benches and the modules that hold tests", () => {
  const { db, file } = loadFixture(`
    //- /main.rs cfg:test
    fn main() {}
    macro_rules! case { ($name:ident) => { #[test] fn $name() {} } }
    mod outer { mod r#in { #[test] fn plain() {} case!(made); } fn main() {} }
    mod no_tests { #[bench] fn quick() {} }`);
  expect(labels(runnables(db, file))).toEqual([
    "testModule ",
    "bin main",
    "testModule outer",
    "testModule outer::r#in",
    "test outer::r#in::plain",
    "test outer::r#in::made",
    "bench no_tests::quick",
  ]);
});

test("a library has nothing to run", () => {
  const { db } = loadFixture(
    `//- /main.rs crate:main deps:lib\n//- /lib/lib.rs crate:lib library cfg:test\n#[test] fn t() {}`,
  );
  expect(runnables(db, "/lib/lib.rs")).toEqual([]);
});

test("related tests are those that use the function", () => {
  const { db, position } = loadFixture(
    `//- /main.rs cfg:test\nfn f() { $0 } fn g() { f() } #[test] fn uses() { f(); f() } #[test] fn other() {}`,
  );
  expect(labels(relatedTests(db, position))).toEqual(["test uses"]);
});

test("the item tree has cfg applied and macros left as they are", () => {
  const { db, file } = loadFixture(
    `use a::{b as c}; #[cfg(windows)] fn off() {} mod m { #[derive(Clone)] pub struct S(u8); x!(1); }`,
  );
  expect(viewItemTree(db, file)).toBe(
    "use a::b as c;\nmod m {\n    #[derive(Clone)]\n    pub struct S { 0: u8 };\n    x!(…);\n}",
  );
});

test("the lowered body shows types", () => {
  const { db, position } = loadFixture(`fn f$0(a: u8) -> u8 { (a) + 1 }`);
  expect(viewHir(db, position)).toContain("local binding=0: u8");
});
