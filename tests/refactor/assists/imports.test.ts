import { describe, test } from "vitest";
import { checkAssist, checkNotOffered } from "../../support/assists";

const TRAIT = "mod m { pub trait Area { const N: u8 = 1; fn area(&self, by: u8) {} } impl Area for u8 {} }";

describe("auto_import", () => {
  test("picks the candidate in which the rest of the path is found", () => {
    const modules = "mod a { pub enum Kind { X } }\nmod b { pub enum Kind { Y } }";
    const before = `${modules}\nfn f() { Ki$0nd::Y; }`;
    checkAssist("auto_import", before, `use crate::b::Kind;\n\n${modules}\nfn f() { Kind::Y; }`);
    checkNotOffered("auto_import", before, { label: "Import `crate::a::Kind`" });
  });

  test("counts only members that are visible, of any instance of the type", () => {
    const modules = `mod a { pub struct Map; impl Map { fn new() {} } }
mod b { pub struct Map<K>(K); impl Map<u8> { pub fn new() {} } }`;
    const before = `${modules}\nfn f() { Map$0::new(); }`;
    checkAssist("auto_import", before, `use crate::b::Map;\n\n${modules}\nfn f() { Map::new(); }`);
  });

  test("imports the trait of a method, also inside a macro", () => {
    checkAssist(
      "auto_import",
      `${TRAIT}\nfn f() { vec![1u8.ar$0ea(2)]; }`,
      `use crate::m::Area as _;\n\n${TRAIT}\nfn f() { vec![1u8.area(2)]; }`,
      { label: "Import `crate::m::Area as _`" },
    );
  });

  test("applies to the whole range of a diagnostic", () => {
    checkAssist(
      "auto_import",
      "use std::cell;\nfn f() { $0Rc::new$0(7); }",
      "use std::{cell, rc::Rc};\nfn f() { Rc::new(7); }",
    );
  });

  test("leaves out what is private, resolved or of the wrong kind", () => {
    checkNotOffered("auto_import", "mod a { struct S; }\nfn f(s: S$0) {}");
    checkNotOffered("auto_import", "mod a { pub struct S; }\nstruct S;\nfn f(s: S$0) {}");
    checkNotOffered("auto_import", "mod a { pub struct S; }\nfn f<T: S$0>() {}");
  });
});

test("qualify_path names the trait of a method or an associated item", () => {
  checkAssist(
    "qualify_path",
    `${TRAIT}\nfn f(x: u8) { x.ar$0ea(2); }`,
    `${TRAIT}\nfn f(x: u8) { m::Area::area(&x, 2); }`,
  );
  checkAssist("qualify_path", `${TRAIT}\nfn f() { u8::N$0; }`, `${TRAIT}\nfn f() { <u8 as m::Area>::N; }`);
});

test("qualify_method_call keeps clear of a two-phase borrow", () => {
  checkNotOffered("qualify_method_call", "fn f(mut v: Vec<usize>) { v.pu$0sh(v.len()); }");
  checkAssist(
    "qualify_method_call",
    "fn f(v: &mut Vec<u8>) { v.pu$0sh(1); }",
    "fn f(v: &mut Vec<u8>) { Vec::push(v, 1); }",
  );
});

describe("replace_qualified_name_with_use", () => {
  const id = "replace_qualified_name_with_use";

  test("goes through the import that the path starts from", () => {
    checkAssist(
      id,
      "use core::cell;\nfn f(a: &cell::Ce$0ll<u8>, b: cell::Cell<bool>) {}",
      "use core::cell::{self, Cell};\nfn f(a: &Cell<u8>, b: Cell<bool>) {}",
    );
  });

  test("gives the import the `cfg` of the code", () => {
    checkAssist(
      id,
      "use std::fmt;\n#[cfg(all())]\nfn f(a: std::rc::R$0c<u8>) {}\nfn g(a: std::rc::Rc<u8>) {}",
      "use std::fmt;\n#[cfg(all())]\nuse std::rc::Rc;\n#[cfg(all())]\nfn f(a: Rc<u8>) {}\nfn g(a: std::rc::Rc<u8>) {}",
    );
  });

  test("leaves a statement alone that is turned off", () => {
    checkNotOffered(id, "fn f() { #[cfg(any())] std::rc::R$0c::new(1); }");
  });

  test("does not shadow the prelude or make a call ambiguous", () => {
    checkNotOffered(id, "fn f() -> std::fmt::Res$0ult { Ok(()) }");
    checkNotOffered(
      id,
      `use std::fmt;
struct S(u8);
fn f(a: impl fmt::Dis$0play) {}
impl fmt::Debug for S { fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result { self.0.fmt(f) } }`,
    );
  });
});

describe("merging and unmerging", () => {
  const BOTH = "mod a { pub mod b { pub struct C; } pub fn b() {} }\n";
  const FARM = "mod farm { pub mod barn { pub struct Cow; pub struct Goat; } pub mod pond {} pub mod yard {} }\n";
  const rewrites = (id, before, after) => checkAssist(id, FARM + before, FARM + after);

  test("a module becomes `self` unless the name is also a value", () => {
    rewrites("merge_imports", "use farm::barn$0;\nuse farm::barn::Cow;", "use farm::barn::{self, Cow};");
    checkAssist("merge_imports", `${BOTH}use a::b$0;\nuse a::b::C;`, `${BOTH}use a::{b, b::C};`);
    checkAssist("unmerge_imports", `${BOTH}use a::b::{self$0, C};`, `${BOTH}use a::b::C;\nuse a::b::{self};`);
  });

  test("merges inside a list, and a selection", () => {
    rewrites("merge_imports", "use farm::{barn$0::Cow, barn::Goat, pond};", "use farm::{barn::{Cow, Goat}, pond};");
    rewrites("merge_imports", "use farm::{barn$0::Cow, barn::Goat};", "use farm::barn::{Cow, Goat};");
    rewrites("merge_imports", "$0use farm::yard;\nuse farm::pond;\nuse farm::barn;$0", "use farm::{barn, pond, yard};");
  });

  test("normalizing merges a repeated prefix and drops needless braces", () => {
    rewrites(
      "normalize_import",
      "use farm::{barn::{Goat}, yard$0, barn::Cow};",
      "use farm::{barn::{Cow, Goat}, yard};",
    );
  });

  test("respects visibility and attributes", () => {
    checkNotOffered("merge_imports", `${FARM}pub use farm::barn$0;\nuse farm::pond;`);
    checkNotOffered("merge_imports", `${FARM}use farm::barn$0;\n#[cfg(test)]\nuse farm::pond;`);
    rewrites(
      "unmerge_imports",
      "#[cfg(all())]\npub use farm::{\n    barn, // red\n    pond$0,\n    yard,\n};",
      "#[cfg(all())]\npub use farm::{\n    barn, // red\n    yard,\n};\n#[cfg(all())]\npub use farm::pond;",
    );
  });
});

test("expand_glob_import keeps a trait that only supplies a method", () => {
  checkAssist(
    "expand_glob_import",
    `${TRAIT}\nuse m::*$0;\nfn f() { 1u8.area(2) }`,
    `${TRAIT}\nuse m::Area;\nfn f() { 1u8.area(2) }`,
  );
});

test("remove_unused_imports takes emptied items with their gap", () => {
  checkAssist(
    "remove_unused_imports",
    "$0use std::io;\nuse std::rc::Rc;\n\nuse std::fmt::{self, Debug};$0\n\nfn f(e: fmt::Error) {}",
    "use std::fmt;\n\nfn f(e: fmt::Error) {}",
  );
});

test("an import that links a crate is never removed", () => {
  checkNotOffered("remove_unused_imports", "use core$0 as _;");
  checkAssist("remove_unused_imports", "use {core$0 as _, std::rc::Rc, std as _};", "use {core as _, std as _};");
  checkAssist("organize_imports", "use std as _;$0\nuse std::rc::Rc;\nuse core as _;", "use core as _;\nuse std as _;");
});

test("organize_imports groups, and moves comments with their import", () => {
  const rest = "\n\nmod m { pub struct A; pub struct B; }\nfn f(a: A, b: Rc<B>, e: fmt::Error, d: impl Debug) {}";
  checkAssist(
    "organize_imports",
    `// Header\nuse crate::m::{B};$0\n// Counted.\nuse std::rc::Rc;\nuse std::{fmt::Debug, io, fmt};\nuse crate::m::A;${rest}`,
    `// Header\nuse std::fmt::{self, Debug};\n// Counted.\nuse std::rc::Rc;\n\nuse crate::m::{A, B};${rest}`,
  );
});
