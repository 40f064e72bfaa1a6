import { describe, expect, test } from "vitest";
import { complete } from "../../support/completion";
import { loadFixture } from "../../support/fixture";

const POINT = `
struct Point { x: u32, y: u32 }
impl Point {
    fn new() -> Point { Point { x: 0, y: 0 } }
    fn shift(&mut self, by: u32, _scale: f32) {}
    fn norm(&self) -> u32 { 0 }
}
macro_rules! twice { ($e:expr) => { ($e, $e) }; }
macro_rules! pair { ($a:expr, $b:expr) => { ($a, $b) }; }
fn take(a: u32, b: u32) -> u32 { a }
`;
const inBody = (code, settings = {}) => complete(`${POINT}fn main(p: Point) {\n    ${code}\n}`, settings);

describe("after a dot", () => {
  test("fields come first, then inherent methods, then those of traits", () => {
    const { labels, item } = inBody("p.$0");
    expect(labels.slice(0, 4)).toEqual(["x", "y", "norm()", "shift(…)"]);
    expect(labels).not.toContain("new()");
    expect(item("shift(…)").detail).toBe("fn(&mut self, u32, f32)");
    expect(item("into()").note).toBe("(as Into)");
  });

  test.each([
    "p.$0\n    let q = 1;",
    "let q = p.$0\n    take(1, 2);",
    "take(take(1, p.$0\n    let q = 1;",
    "let q = [take(p.$0\n    q;",
    "take(p.$0\n        1,\n    ), 2);",
    "if p.$0 {}",
    "if p.$0",
    "match p.$0",
    "match 1 { 0 => p.$0\n 1 => 2, }",
    "match 1 {\n        0 if p.$0\n        1 => 2,\n    }",
    "Point { x: p.$0\n y: 1 };",
    "let f = || p.$0",
    "p.n$0",
    "p.$0x;",
    "p.in$0",
    "(&&p).$0",
    "Box::new(p).$0",
    "twice!(p.$0);",
    "twice!(twice!(p.$0\n    let q = 1;",
    "pair!(p.$0);",
    "unknown![1, pair!(p.$0)];",
    'println!("{}", p.$0);',
    'let s = (r#"(["#, \'(\', "[" /* ( */); take(p.$0',
  ])("in half-typed code: %s", (code) => {
    expect(inBody(code).ofKind("field")).toEqual(["x", "y"]);
  });

  test("under an attribute macro", () => {
    const source = `
//- /main.rs crate:app deps:marks
struct Point { x: u32 }
#[marks::same]
fn main(p: Point) { p.$0 }
//- /marks.rs crate:marks proc-macro
#[proc_macro_attribute]
pub fn same() {}`;
    const fixture = loadFixture(source, { procMacros: { same: ({ body }) => ({ tree: body }) } });
    expect(complete(fixture).ofKind("field")).toEqual(["x"]);
  });

  test("tuple fields", () => {
    expect(inBody("(1, true).$0").ofKind("field")).toEqual(["0", "1"]);
  });

  const LIBRARY = `
//- /main.rs crate:app deps:lib
fn main(v: lib::Value) { v.$0 }
//- /lib.rs crate:lib
pub struct Value { pub open: u8, closed: u8, #[doc(hidden)] pub internal: u8 }
impl Value {
    pub fn shown(&self) {}
    fn private(&self) {}
    #[doc(hidden)] pub fn hidden(&self) {}
    #[deprecated] pub fn old(&self) {}
    #[doc(alias = "size")] pub fn length(&self) {}
}
impl Drop for Value { fn drop(&mut self) {} }`;
  const own = ({ items }) =>
    items.filter((it) => it.kind !== "snippet" && !it.note?.startsWith("(as")).map((it) => it.label);

  test("private and hidden members are left out, and deprecated ones come last", () => {
    const found = complete(LIBRARY);
    expect(own(found)).toEqual(["open", "shown()", "length()", "old()"]);
    expect(found.labels).not.toContain("drop()");
    expect(found.item("length()").filter).toContain("size");
  });

  test("settings widen and narrow the list", () => {
    expect(own(complete(LIBRARY, { "completion.hideDeprecated": true }))).not.toContain("old()");
    expect(own(complete(LIBRARY, { "completion.privateEditable.enable": true }))).toContain("closed");
    expect(complete(LIBRARY, { "completion.excludeTraits": ["core::convert::Into"] }).labels).not.toContain("into()");
    expect(complete(LIBRARY, { "completion.limit": 2 })).toMatchObject({
      labels: ["open", "shown()"],
      incomplete: true,
    });
  });

  test("a future offers `await` and what lies behind it", () => {
    const source = `${POINT}async fn get() -> Point { loop {} }\nasync fn main() { get().$0 }`;
    expect(complete(source).labels).toEqual(expect.arrayContaining(["await", "await.x", "await.norm()"]));
    expect(complete(source, { "completion.autoAwait.enable": false }).labels).not.toContain("await.x");
  });

  test("a collection offers iterator methods", () => {
    const source = "fn main(v: Vec<u8>) { v.$0 }";
    expect(complete(source).accept("iter().next()")).toContain("v.iter().next()");
    expect(complete("fn main(v: std::rc::Rc<Vec<u8>>) { v.$0 }").labels).toContain("iter().next()");
    expect(complete(source, { "completion.autoIter.enable": false }).labels).not.toContain("iter().next()");
  });

  test("a range's second dot opens no list", () => {
    expect(inBody("0..$0", { trigger: "." }).labels).toEqual([]);
  });
});

describe("calls", () => {
  test("arguments become tab stops, and a call that returns nothing ends its statement", () => {
    expect(inBody("p.$0").item("shift(…)")).toMatchObject({ text: "shift(${1:by}, ${2:scale});$0", opensCall: true });
    expect(inBody("p.$0;").item("shift(…)").text).toBe("shift(${1:by}, ${2:scale})$0");
    expect(inBody("p.$0").item("norm()").text).toBe("norm()$0");
    expect(inBody("match 1 { _ => p.$0\n}").item("shift(…)").text).toBe("shift(${1:by}, ${2:scale}),$0");
  });

  test("the settings choose the form", () => {
    const settings = { "completion.callable.snippets": "add_parentheses", "completion.addSemicolonToUnit": false };
    expect(inBody("p.$0", settings).item("shift(…)").text).toBe("shift($0)");
    expect(inBody("p.$0", { "completion.callable.snippets": "none" }).item("shift").text).toBe("shift");
    const full = inBody("p.$0", { "completion.fullFunctionSignatures.enable": true });
    expect(full.item("shift(…)").detail).toBe("fn shift(&mut self, by: u32, _scale: f32)");
  });

  test("no parentheses where they are written, unwanted, or beyond the client", () => {
    expect(inBody("p.sh$0(1, 2.0);").item("shift").text).toBe("shift");
    expect(inBody("let f: fn(u32, u32) -> u32 = ta$0;").item("take").text).toBe("take");
    expect(inBody("p.$0", { snippets: false }).item("shift")).toMatchObject({ text: "shift", isSnippet: false });
  });
});

describe("postfix templates", () => {
  const accept = (code, trigger, settings = {}) =>
    complete(`fn f(ok: bool, some: Option<u8>, result: Result<u8, ()>) {\n${code}\n}`, settings)
      .accept(trigger)
      .split("\n")
      .slice(1, -1)
      .join("\n");

  test.each([
    ["ok.$0", "if", "if ok {\n    $0\n}"],
    ["ok.wh$0", "while", "while ok {\n    $0\n}"],
    ["ok.if$0", "if", "if ok {\n    $0\n}"],
    ["some.$0", "if", "if let Some(${1:_}) = some {\n    $0\n}"],
    ["result.$0", "while", "while let Ok(${1:_}) = result {\n    $0\n}"],
    ["some.$0", "match", "match some {\n    Some(${1:_}) => {$2},\n    None => {$0},\n}"],
    ["1.$0", "match", "match 1 {\n    ${1:_} => {$0},\n}"],
    ["ok.$0", "ref", "&ok"],
    ["ok.$0", "refm", "&mut ok"],
    ["ok.$0", "not", "!ok"],
    ["&ok.$0", "dbg", "dbg!(&ok)"],
    ["ok.$0", "let", "let $0 = ok;"],
    ["ok.$0", "box", "Box::new(ok)"],
    ["ok.$0", "ok", "Ok(ok)"],
    ['"$".$0', "some", 'Some("\\$")'],
    ["ok.$0", "call", "${1}(ok)"],
    ["assert!(ok.$0);", "not", "assert!(!ok);"],
  ])("%s and %s", (code, trigger, expected) => {
    expect(accept(code, trigger)).toBe(expected);
  });

  test("only where they fit", () => {
    expect(inBody("take(p.$0, 1);").ofKind("snippet")).not.toContain("let");
    expect(inBody("p.$0").ofKind("snippet")).not.toContain("if");
    expect(inBody("p.$0", { "completion.postfix.enable": false }).ofKind("snippet")).toEqual([]);
  });

  test("as plain text", () => {
    expect(accept("ok.$0", "if", { snippets: false })).toBe("if ok {\n    \n}");
  });

  test("a custom one imports what it requires", () => {
    const custom = {
      Rc: { postfix: "rc", body: "Rc::new(${receiver})", requires: "std::rc::Rc" },
      Gone: { postfix: "gone", body: "x", requires: "no::Such" },
    };
    const found = complete("fn f() { 1.$0 }", { "completion.snippets.custom": custom });
    expect(found.accept("rc")).toBe("use std::rc::Rc;\n\nfn f() { Rc::new(1) }");
    expect(found.labels).not.toContain("gone");
  });
});

test("completing after an edit infers one body and resolves no module again", () => {
  const fixture = loadFixture(`${POINT}fn main(p: Point) {\n    take(p.$0\n    let later = 1;\n}\nfn other() {}`);
  complete(fixture);
  fixture.replace("later", "changed");
  const ran = fixture.db
    .recordExecutions(() => expect(complete(fixture).labels).toContain("x"))
    .map(({ query }) => query);
  expect(ran.filter((query) => /^infer/.test(query))).toHaveLength(1);
  expect(ran).not.toContain("defMap");
});
