import { describe, expect, test } from "vitest";
import { applyEdits } from "../../src/base/text";
import { importConfig, importPath, importableItems, insertImports } from "../../src/ide/imports";
import { exportsOf, findPath } from "../../src/names";
import { Semantics, beside, scopeAt } from "../../src/semantics";
import { parse } from "../../src/syntax";
import { defaultSettings } from "../../src/workspace/settings";
import { loadFixture } from "../support/fixture";

function insert(source, paths, config = {}) {
  const offset = Math.max(source.indexOf("$0"), 0);
  const text = source.replace("$0", "");
  const at = parse(text, "file").covering({ start: offset, end: offset });
  return applyEdits(text, insertImports(at, [paths].flat(), { ...importConfig(defaultSettings), ...config }));
}

describe("merging", () => {
  test.each([
    ["use a::b;", "a::c", "use a::{b, c};"],
    ["use a::c;", "a::b::X", "use a::{b::X, c};"],
    ["use a::b;", "a::b::C", "use a::b::{self, C};"],
    ["use a::b::C;", "a::b", "use a::b::{self, C};"],
    ["use a::b as x;", "a::b::C", "use a::b::{self as x, C};"],
    ["use a::{B, D};", "a", "use a::{self, B, D};"],
    ["use a::{b::X, D};", "a::b::Y", "use a::{b::{X, Y}, D};"],
    ["use a::{b, MAX};", "a::Type as _", "use a::{b, Type as _, MAX};"],
    ["use a::*;", "a::B", "use a::{B, *};"],
    ["use a::{};", "a::B", "use a::{B};"],
    ["use ::a::b;", "::a::c", "use ::a::{b, c};"],
    ["use a::{self, r#type};", "a::r#type", "use a::{self, r#type};"],
    ["use a::{\n    // about C\n    C,\n};", "a::B", "use a::{\n    B,\n    // about C\n    C,\n};"],
    ["use a::{\n\tB // about B\n};", "a::C", "use a::{\n\tB, // about B\n\tC,\n};"],
    ["pub use a::b;", "a::c", "pub use a::b;\nuse a::c;"],
    ["#[cfg(test)]\nuse a::c;", "a::b", "use a::b;\n#[cfg(test)]\nuse a::c;"],
  ])("%s and %s", (before, path, after) => {
    expect(insert(before, path)).toBe(after);
  });

  test.each([
    [{ granularity: "module" }, "use a::b::X;", "a::c::Y", "use a::b::X;\nuse a::c::Y;"],
    [{ granularity: "module" }, "use a::b::X;", "a::b::Y", "use a::b::{X, Y};"],
    [{ granularity: "item" }, "use a::X;", "a::Y", "use a::X;\nuse a::Y;"],
    [{ granularity: "one" }, "use a::X;", "b::Y", "use {a::X, b::Y};"],
    [{ mergeGlobs: false }, "use a::*;", "a::B", "use a::B;\nuse a::*;"],
    [{}, "use a::X;\nuse a::Z;", "a::Y", "use a::X;\nuse a::Y;\nuse a::Z;"],
    [{}, "use a::b::{X, Y};\nuse a::d::Z;", "a::c::W", "use a::b::{X, Y};\nuse a::c::W;\nuse a::d::Z;"],
    [{ enforce: true }, "use a::X;\nuse a::Z;", "a::Y", "use a::{X, Y};\nuse a::Z;"],
    [{ group: false }, "use a::X;", "std::Y", "use a::X;\nuse std::Y;"],
  ])("with %j: %s and %s", (config, before, path, after) => {
    expect(insert(before, path, config)).toBe(after);
  });
});

describe("placing a new line", () => {
  test.each([
    ["", "a::B", "use a::B;\n"],
    ["use std::X;\n\nuse crate::Y;", "a::B", "use std::X;\n\nuse a::B;\n\nuse crate::Y;"],
    ["use std::X; // why\nfn f() {}", "crate::Y", "use std::X; // why\n\nuse crate::Y;\nfn f() {}"],
    ["//! Docs\n#![no_std]\n\n/// F\nfn f() {}", "a::B", "//! Docs\n#![no_std]\n\nuse a::B;\n\n/// F\nfn f() {}"],
    ["//! Docs\nfn f() {}", "a::B", "//! Docs\nuse a::B;\n\nfn f() {}"],
    ["extern crate a;\n\nfn f() {}", "a::B", "extern crate a;\n\nuse a::B;\n\nfn f() {}"],
    ["use a::A;\nmod m {\n\tfn f() { $0 }\n}", "a::B", "use a::A;\nmod m {\n\tuse a::B;\n\n\tfn f() {  }\n}"],
    [
      "mod m {\n    fn f() { $0 }\n}",
      ["a::C", "std::X", "a::B"],
      "mod m {\n    use std::X;\n\n    use a::{B, C};\n\n    fn f() {  }\n}",
    ],
  ])("%j and %s", (before, paths, after) => {
    expect(insert(before, paths)).toBe(after);
  });
});

describe("paths", () => {
  const fixture = loadFixture(`
//- /main.rs crate:app deps:lib
mod outer {
    pub struct Sibling;
    pub mod here {
        use lib::shapes;
        use lib::Deep as Renamed;
        pub mod child { pub struct Below; }
        fn f() { $0 }
    }
}
mod closed { mod inner { pub struct Locked; pub struct Passed; } pub use self::inner::Passed; }
//- /lib.rs crate:lib library
#[doc(hidden)] pub mod hidden { pub use crate::shapes::more; pub struct Internal; }
pub mod shapes { pub struct Circle; pub enum Kind { Flat } pub mod more { pub struct Oval; } }
pub mod prelude { pub use crate::shapes::Circle; }
mod private { pub struct Deep; }
pub use private::Deep;
pub fn r#match() {}`);
  const { db } = fixture;
  const sema = new Semantics(db);
  const root = sema.file(fixture.file);
  const { module } = scopeAt(sema, beside(root, root.node.covering(fixture.range)));
  const named = (name) => importableItems(db, module, name)[0].def;

  test.each([
    ["Circle", {}, "lib::shapes::Circle"],
    ["Circle", { preferPrelude: true }, "lib::prelude::Circle"],
    ["Circle", { prefixExternPrelude: true }, "::lib::shapes::Circle"],
    ["Oval", {}, "lib::shapes::more::Oval"],
    ["Deep", {}, "lib::Deep"],
    ["match", {}, "lib::r#match"],
    ["Debug", {}, "std::fmt::Debug"],
    ["Debug", { preferNoStd: true }, "core::fmt::Debug"],
    ["Below", {}, "crate::outer::here::child::Below"],
    ["Below", { prefix: "self" }, "self::child::Below"],
    ["Below", { prefix: "plain" }, "child::Below"],
    ["Sibling", { prefix: "plain" }, "super::Sibling"],
    ["Passed", {}, "crate::closed::Passed"],
    ["Locked", {}, undefined],
  ])("importing %s with %j", (name, config, path) => {
    expect(importPath(db, named(name), module, { ...importConfig(defaultSettings), ...config })).toBe(path);
  });

  test("in code, a path starts from what is in scope", () => {
    expect(findPath(db, named("Deep"), module)).toBe("Renamed");
    expect(findPath(db, named("Below"), module)).toBe("child::Below");
    expect(findPath(db, named("Circle"), module)).toBe("shapes::Circle");
  });

  test("what only a hidden module exports is marked, and not offered", () => {
    expect(exportsOf(db, fixture.crate("lib")).find(({ name }) => name === "Internal")).toMatchObject({
      modules: ["hidden"],
      obscure: true,
    });
    expect(importableItems(db, module, "Internal")).toEqual([]);
  });
});
