import { describe, expect, test } from "vitest";
import { completionDocs } from "../../../src/ide/completion";
import { complete } from "../../support/completion";

const offers = (source, ...labels) => expect(complete(source).labels).toEqual(expect.arrayContaining(labels));
const lacks = (source, ...labels) => expect(complete(source).labels.filter((it) => labels.includes(it))).toEqual([]);

const ITEMS = `
mod shapes {
    pub struct Circle { pub radius: u32, hidden: u32 }
    pub enum Kind { Flat, Solid(u8), Mixed { ratio: u8 } }
    impl Kind { pub const FIRST: Kind = Kind::Flat; pub fn parse() -> Kind { Kind::Flat } }
    pub trait Area { type Unit; fn area(&self) -> u32; }
    pub fn draw() {}
    fn secret() {}
    pub const MAX: u32 = 1;
}
use shapes::{Circle, Kind};
`;

describe("names in scope", () => {
  test("locals, generics, items, macros and the prelude", () => {
    const source = `${ITEMS}macro_rules! mine { () => {}; }\nfn f<T>(a: u8) { let b = 1; { let gone = 1; } $0; let later = 2; }`;
    offers(
      source,
      "a",
      "b",
      "T",
      "f(…)",
      "shapes",
      "Circle",
      "mine!(…)",
      "vec![…]",
      "Some(…)",
      "u32",
      "std",
      "crate::",
    );
    lacks(source, "gone", "later", "Clone!(…)");
  });

  test("a macro's own locals stay its own", () => {
    const source = "macro_rules! m { ($e:expr) => {{ let inner = 1; $e }}; }\nfn f(outer: u8) { m!($0); }";
    expect(complete(source).ofKind("local")).toEqual(["outer"]);
  });

  test("the expected type and name come first, then what is nearest", () => {
    const declared = "fn g(count: u32) {}\nfn f(text: &str, count: u32, other: u32, flag: bool)";
    expect(complete(`${declared} { g($0) }`).labels.slice(0, 4)).toEqual(["count", "other", "flag", "text"]);
    expect(complete("fn g(s: &mut u8) {}\nfn f(n: u8) { g($0) }").labels[0]).toBe("&mut n");
    expect(complete(`${ITEMS}fn f() -> Kind { $0 }`).labels.slice(0, 3)).toEqual([
      "Kind::Flat",
      "Kind::Solid(…)",
      "Kind::Mixed {…}",
    ]);
  });

  test("a method offers the members of `self`", () => {
    const source = "struct S { size: u8 }\nimpl S { fn get(&self) -> u8 { si$0 } }";
    expect(complete(source).accept("self.size")).toContain("{ self.size }");
    expect(complete(source, { "completion.autoself.enable": false }).labels).not.toContain("self.size");
  });

  test("a keyword as a name is escaped", () => {
    expect(complete("fn r#type() {}\nfn f() { let x = ty$0; }").item("type()").text).toBe("r#type()$0");
  });

  test("types, where a type stands", () => {
    const source = `${ITEMS}fn f<T>(local: u8) { let x: $0 }`;
    offers(source, "T", "Circle", "u8", "Vec<…>", "shapes");
    lacks(source, "local", "f(…)", "Some", "Some(…)", "if");
    offers(`${ITEMS}struct S { field: Ci$0 }`, "Circle", "Self");
    offers("fn f() -> impl Iterator<$0> {}", "Item = ");
    offers("fn f() -> impl Iterator<It$0 = u8> {}", "Item");
  });

  test("traits, where a bound stands", () => {
    for (const place of ["fn f<T: $0>() {}", "impl $0 for Circle {}"]) {
      offers(ITEMS + place, "Clone", "shapes");
      lacks(ITEMS + place, "Circle", "u8");
    }
  });

  test("nothing in comments, strings, numbers and new names", () => {
    for (const code of ["// a$0", 'const S: &str = "a$0";', "const N: u8 = 1$0;", "fn na$0() {}", "struct Na$0;"]) {
      expect(complete(code).labels).toEqual([]);
    }
    expect(complete("fn f(a:$0) {}", { trigger: ":" }).labels).toEqual([]);
  });
});

describe("after `::`", () => {
  test("a module's visible items, by what may stand there", () => {
    expect(complete(`${ITEMS}fn f() { shapes::$0 }`).labels.sort()).toEqual([
      "Area",
      "Circle",
      "Kind",
      "MAX",
      "draw()",
    ]);
    expect(complete(`${ITEMS}fn f(a: shapes::$0) {}`).labels.sort()).toEqual(["Area", "Circle", "Kind"]);
    expect(complete(`${ITEMS}fn f<T: shapes::$0>() {}`).labels[0]).toBe("Area");
  });

  test("variants and associated items, also through aliases and `Self`", () => {
    const all = ["Flat", "Solid(…)", "Mixed {…}", "FIRST", "parse()", "from(…)"];
    offers(`${ITEMS}fn f() { Kind::$0 }`, ...all);
    offers(`${ITEMS}type K = Kind;\nfn f() { K::$0\n let a = 1; }`, ...all);
    offers(`${ITEMS}impl Kind { fn f() { Self::$0 } }`, ...all);
    offers(`${ITEMS}fn f() { <Kind>::$0 }`, ...all);
    offers("fn f() -> u8 { <_>::$0 }", "default()");
    offers("fn f() { Vec::<u8>::$0 }", "new()");
    offers("use std::str;\nfn f() { str::$0 }", "len(…)");
  });

  test("the items of traits and bounds", () => {
    expect(complete(`${ITEMS}fn f() { shapes::Area::$0 }`).labels).toEqual(["Unit", "area(…)"]);
    expect(complete(`${ITEMS}fn f<T: shapes::Area>(unit: T::$0) {}`).labels).toEqual(["Unit"]);
    expect(complete(`${ITEMS}type U = <u8 as shapes::Area>::$0;`).labels).toEqual(["Unit"]);
    expect(complete(`${ITEMS}impl shapes::Area for u8 { type Unit = u8; fn g() -> Self::$0 {} }`).labels).toEqual([
      "Unit",
    ]);
  });

  test.each(["", "\nfn f() {}", "\n\n#[derive(Clone)]\nstruct S;", "\nimpl Clone for S {}"])(
    "macros and modules among items, before %j",
    (rest) => {
      const { labels } = complete(`std::$0${rest}`);
      expect(labels).toEqual(expect.arrayContaining(["fmt", "println! {…}"]));
    },
  );

  test("in a generic list that is still open", () => {
    const source = `${ITEMS}fn f<I, T>()\nwhere I: Iterator<Item = T::$0\n    T: shapes::Area,\n{}`;
    expect(complete(source).labels).toEqual(["Unit"]);
  });

  test("imports insert bare names and skip what the list has", () => {
    expect(complete(`${ITEMS}use shapes::$0`).item("draw").text).toBe("draw");
    expect(complete(`${ITEMS}use shapes::{draw, MAX, $0};`).labels.sort()).toEqual(["Area", "Circle", "Kind", "self"]);
    expect(complete(`${ITEMS}use shapes::Kind::$0\nfn f() {}`).labels).toEqual(["Flat", "Solid", "Mixed"]);
    offers(`${ITEMS}use $0`, "std", "shapes", "crate::");
    offers("extern crate $0;", "alloc");
    offers("mod a { pub($0) fn f() {} }", "crate", "super");
    expect(complete("mod a { mod b { pub(in crate::$0) fn f() {} } }\nmod c {}").labels).toEqual(["a"]);
  });
});

describe("patterns and records", () => {
  test("the matched enum's variants come first, with their fields", () => {
    const found = complete(`${ITEMS}fn f(k: &Kind) { match k {\n $0\n} }`);
    expect(found.labels.slice(0, 3)).toEqual(["Kind::Flat", "Kind::Solid(…)", "Kind::Mixed {…}"]);
    expect(found.item("Kind::Mixed {…}").text).toBe("Kind::Mixed { ratio$1 }$0");
    expect(found.item("Circle {…}").text).toBe("Circle { radius$1, .. }$0");
    expect(found.labels).not.toContain("f(…)");
  });

  test.each([
    "match k { Kind::$0 }",
    "match k { Kind::Flat => 1,\n Kind::$0\n Kind::Flat => 2 }",
    "if let Kind::$0",
    "match k { Kind::Flat => {}\n Kind::$0\n }",
  ])("a path in a pattern offers no functions: %s", (code) => {
    expect(complete(`${ITEMS}fn f(k: Kind) { ${code} }`).labels).toEqual(["Flat", "Solid(…)", "Mixed {…}", "FIRST"]);
  });

  test("a new variable's name gets no list of items", () => {
    expect(complete(`${ITEMS}fn f() { let ci$0 = 1; }`).labels).toEqual(["mut", "ref"]);
  });

  test("the fields that a record lacks", () => {
    const declared = "#[derive(Default)] struct S { a: u8, b: u8, c: u8 }\nfn f(s: S, c: u8)";
    expect(complete(`${declared} { S { a: 1, $0 }; }`).labels).toEqual(["c", "b", "..Default::default()"]);
    expect(complete(`${declared} { S { $0: 1, c }; }`).labels).toEqual(["a", "b"]);
    expect(complete(`${declared} { let S { ref b, $0 } = s; }`).labels).toEqual(["a", "c"]);
    expect(complete(`${declared} -> S { $0 }`).item("S {…}").text).toBe("S { a: ${1:()}, b: ${2:()}, c: ${3:()} }$0");
  });

  test("parameters that other functions have", () => {
    offers("fn a(width: u32) {}\nstruct S;\nimpl S { fn b($0) {} }", "&self", "&mut self", "width: u32");
  });
});

describe("auto-import", () => {
  const LIBRARY = `
//- /lib.rs crate:lib
pub mod maps { pub struct TreeMap; struct TreePrivate; #[doc(hidden)] pub struct TreeHidden; }
pub trait Shout { fn shout(&self) {} fn loudest() {} }
impl Shout for u8 {}`;
  const inApp = (code, settings = {}) => complete(`//- /main.rs crate:app deps:lib\n${code}${LIBRARY}`, settings);

  test("an item is matched loosely and imported", () => {
    const found = inApp("fn f() { trmap$0 }");
    expect(found.item("TreeMap").note).toBe("(use lib::maps::TreeMap)");
    expect(found.accept("TreeMap")).toBe("use lib::maps::TreeMap;\n\nfn f() { TreeMap }");
    expect(found.incomplete).toBe(true);
  });

  test("only what can be imported, and is not in scope", () => {
    const imported = (code, settings = {}) =>
      inApp(code, settings)
        .items.filter((it) => it.edits && it.label.startsWith("Tree"))
        .map((it) => it.label);
    expect(imported("mod m { pub struct TreeNode; struct TreeOwn; }\nfn f(a: Tree$0) {}")).toEqual([
      "TreeMap",
      "TreeNode",
    ]);
    expect(imported("use lib::maps::TreeMap;\nfn f(a: Tree$0) {}")).toEqual([]);
    expect(imported("fn f(a: Tree$0) {}", { "completion.autoimport.enable": false })).toEqual([]);
    expect(imported("fn f(a: Tree$0) {}", { "completion.autoimport.exclude": ["lib::maps::TreeMap"] })).toEqual([]);
  });

  test("a method brings its trait", () => {
    expect(inApp("fn f() { 1u8.sho$0; }").accept("shout()")).toBe("use lib::Shout;\n\nfn f() { 1u8.shout()$0; }");
    expect(inApp("fn f() { u8::lou$0; }").item("loudest()").note).toBe("(use lib::Shout)");
    expect(inApp("struct Shout;\nfn f() { 1u8.sho$0; }").accept("shout()")).toContain("use lib::Shout as _;");
    expect(inApp("fn f() { true.sho$0; }").labels).not.toContain("shout()");
  });

  test("into the module of the cursor, also from a macro's arguments", () => {
    expect(inApp("mod m {\n    fn f() { assert!(TreeM$0); }\n}").accept("TreeMap")).toBe(
      "mod m {\n    use lib::maps::TreeMap;\n\n    fn f() { assert!(TreeMap); }\n}",
    );
  });
});

test("docs are found again from the item's key, after more typing", () => {
  const { fixture, config, item } = complete("/// Says hello.\nfn greet() {}\nfn f() { $0 }");
  const key = item("greet()");
  fixture.replace("{  }", "{ greet() }");
  expect(completionDocs(fixture.db, fixture.position, config, key, "markdown")).toBe("Says hello.");
});

test.each(["fn f<L: Layer>() -> Vec<<L::$0\n{}", "fn f<L>() where L: Layer,\n    <L::$0\n    L: Clone,\n{}"])(
  "a qualified path that has only been opened: %s",
  (code) => expect(complete(`trait Layer { type Service; }\n${code}`).labels).toEqual(["Service"]),
);

test("in an impl's code, its trait's types follow `Self::` but not the name of the type", () => {
  const after = (type) =>
    complete(
      `trait Parse { type Fault; fn f(); } struct S; impl Parse for S { type Fault = u8; fn f() { ${type}::$0 } }`,
    );
  expect(after("Self").labels).toContain("Fault");
  expect(after("S").labels).not.toContain("Fault");
});
