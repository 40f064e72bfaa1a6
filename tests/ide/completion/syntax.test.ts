import { describe, expect, test } from "vitest";
import { complete } from "../../support/completion";

describe("keywords", () => {
  test("come with their braces", () => {
    const { item } = complete("fn f() { $0 }");
    expect(item("if").text).toBe("if $1 {\n    $0\n}");
    expect(item("match").text).toBe("match $1 {\n    $0\n}");
    expect(complete("fn f() {\n    let a = $0\n}").item("loop").text).toBe("loop {\n    $0\n};");
    expect(complete("fn f() { $0 }", { snippets: false }).item("if").text).toBe("if");
  });

  test.each([
    ["fn f() { ret$0 }", "return;"],
    ["fn f() -> u8 { ret$0 }", "return $0;"],
    ["fn f() -> u8 { match 1 { _ => ret$0 } }", "return $0"],
    ["fn f() { match 1 { _ => ret$0 } }", "return"],
    ["fn f() -> u8 { let c = || { ret$0; }; 1 }", "return"],
  ])("`return` follows the return type: %s", (source, text) => {
    expect(complete(source).item("return").text).toBe(text);
  });

  test.each([
    ["fn f() { loop { $0 } }", "break", true],
    ["fn f() { loop { || $0; } }", "break", false],
    ["fn f() { if true {} $0 }", "else", true],
    ["fn f() { let a = if true { 1 } el$0 }", "else", true],
    ["fn f() { loop {} $0 }", "else", false],
    ["fn f() { g($0) }", "let", false],
    ["fn f() { if $0 {} }", "let", true],
    ["fn f() { for a $0 }", "in", true],
    ["fn f<T>() wh$0 {}", "where", true],
    ["fn f() { g(|a| $0) }", "where", false],
    ["impl Clone $0 {}", "for", true],
    ["$0", "fn", true],
    ["fn a() {}\nst$0\nfn b() {}", "struct", true],
    ["#[inline]\npub(crate) $0", "fn", true],
    ["pub $0", "pub", false],
    ["mod m { unsafe $0 }", "impl", true],
    ["struct S;\nimpl S { $0 }", "struct", false],
    ["struct S { $0 }", "pub", true],
    ["const A: u8 = $0;", "return", false],
  ])("in `%s`, %s is offered: %s", (source, word, isOffered) => {
    expect(complete(source).ofKind("keyword").includes(word)).toBe(isOffered);
  });
});

test("snippets", () => {
  expect(complete("fn f() { pd$0 }").item("pd").text).toBe('eprintln!("$0 = {:?}", $0);');
  expect(complete("fn f() { $0 }").item("ppd").text).toContain("{:#?}");
  expect(complete("tf$0").accept("tfn")).toBe("#[test]\nfn ${1:feature}() {\n    $0\n}");
  expect(complete("tm$0", { snippets: false }).accept("tmod")).toContain(
    "mod tests {\n    use super::*;\n\n    #[test]\n    fn feature() {",
  );
});

describe("the missing items of a trait impl", () => {
  const TRAIT = `
mod codec {
    pub struct Error;
    pub trait Codec<'a, T> {
        type Output;
        const ID: u8;
        fn name(&self) -> &'a str { "" }
        fn decode<R>(&mut self, input: Vec<T>, reader: R) -> Result<Self::Output, Error> where R: Clone;
    }
}
`;
  const inImpl = (code) => complete(`${TRAIT}impl<'b> codec::Codec<'b, u16> for u8 {\n${code}\n}`);
  const members = (code) => inImpl(code).ofKind("fn", "method", "typeAlias", "const");

  test("required ones first, and none twice", () => {
    expect(members("$0")).toEqual(["type Output =", "const ID =", "fn decode(..)", "fn name(..)"]);
    expect(members("type Output = u8;\nde$0\nconst ID: u8 = 1;")).toEqual(["fn decode(..)", "fn name(..)"]);
    expect(members("fn name$0")).toEqual(["fn decode(..)", "fn name(..)"]);
    expect(members("type $0")).toEqual(["type Output ="]);
  });

  test("signatures are written for the impl", () => {
    expect(inImpl("fn na$0").accept("fn name(..)")).toContain("{\nfn name(&self) -> &'b str {\n    $0\n}\n}");
    expect(inImpl("$0").item("fn decode(..)").text).toBe(
      "fn decode<R>(&mut self, input: Vec<u16>, reader: R) -> Result<Self::Output, codec::Error>\nwhere\n    R: Clone,\n{\n    $0\n}",
    );
    expect(inImpl("const $0").accept("const ID =")).toContain("{\nconst ID: u8 = $0;");
  });
});

describe("attributes", () => {
  test("those that suit the item", () => {
    const onStruct = complete("#[$0]\nstruct S;");
    expect(onStruct.item("derive(…)").text).toBe("derive($0)");
    expect(onStruct.labels).not.toContain("inline");
    expect(complete("#[in$0]\nfn f() {}").labels).toContain("inline");
    expect(complete("#[cfg_attr(test, $0)]\nfn f() {}").labels).toContain("inline");
    expect(complete("#![$0]").labels).toContain("no_std");
  });

  test("derives that are not there yet", () => {
    const { labels } = complete("#[derive(Debug, $0)]\nstruct S;");
    expect(labels).toEqual(expect.arrayContaining(["Clone", "Clone, Copy", "Default"]));
    expect(labels).not.toContain("Debug");
    expect(labels).not.toContain("println");
  });

  test("a dependency's derives, by import or by path", () => {
    const macros = "\n//- /m.rs crate:marks proc-macro\n#[proc_macro_derive(Marked)]\npub fn marked() {}";
    const inApp = (code) => complete(`//- /main.rs crate:app deps:marks\n${code}\nstruct S;${macros}`);
    expect(inApp("#[derive(Mar$0)]").accept("Marked")).toBe("use marks::Marked;\n\n#[derive(Marked)]\nstruct S;");
    expect(inApp("#[derive(marks::$0)]").labels).toEqual(["Marked"]);
  });

  test.each([
    ["#[allow(dead$0)]", "dead_code"],
    ["#[allow(clippy::$0)]", "too_many_arguments"],
    ["#[repr($0)]", "transparent"],
    ["#[cfg(not($0))]", "unix"],
    ['#[cfg(feature = "$0")]', "fast"],
  ])("arguments: %s", (attribute, label) => {
    expect(complete(`//- /main.rs crate:app cfg:feature=fast\n${attribute}\nstruct S;`).labels).toContain(label);
  });
});

test("`mod` offers the files that are not declared yet", () => {
  const files = ["known", "fresh", "folder/mod", "known/inner", "not-a-name"]
    .map((name) => `\n//- /src/${name}.rs\n`)
    .join("");
  expect(complete(`//- /src/main.rs crate:app\nmod known;\nmod $0${files}`).labels.sort()).toEqual([
    "folder;",
    "fresh;",
  ]);
  expect(complete(`//- /src/main.rs crate:app\nmod known { mod i$0; }${files}`).labels).toEqual(["inner"]);
});

test("lifetimes and labels", () => {
  expect(complete("impl<'a> S<'a> { fn f<'b>(x: &'$0 u8) {} }").labels).toEqual(["'b", "'a", "'static"]);
  expect(complete("fn f<'a>() { fn g(x: &'s$0 u8) {} }").accept("'static")).toContain("&'static u8");
  expect(complete("fn f<'a>() { fn g(x: &'$0 u8) {} }").labels).toEqual(["'static"]);
  expect(complete("fn f(x: for<'b> fn(&'$0 u8)) {}").labels).toEqual(["'b", "'static"]);
  expect(complete("fn f<F>() where for<'b> F: Fn(&'$0 u8) {}").labels).toEqual(["'b", "'static"]);
  expect(complete("fn f() { 'outer: loop { 'block: { break '$0 } } }").labels).toEqual(["'block", "'outer"]);
  expect(complete("fn f() { 'outer: loop { 'block: { continue '$0; } } }").labels).toEqual(["'outer"]);
});

test("format strings capture locals and constants", () => {
  const inBody = (code) => complete(`const MAX: u8 = 1;\nfn f(width: u8) { ${code} }`).labels;
  expect(inBody('println!("{$0}");')).toEqual(["width", "MAX"]);
  expect(inBody('format!("a {wi$0");')).toEqual(["width", "MAX"]);
  expect(inBody('println!("{{$0");')).toEqual([]);
  expect(inBody('println!("{}", "{$0");')).toEqual([]);
  expect(inBody('let s = "{$0";')).toEqual([]);
});
