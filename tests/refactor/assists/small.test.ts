import { test } from "vitest";
import { checkAssist, checkRefused } from "../../support/assists";
import { testAssist } from "../../support/one-line-assists";

const body = (code) => `
struct Pair { a: u32, b: u32 }
struct Owned { text: String, len: usize }
fn next(n: &mut u32) -> u32 { *n }
fn f(mut n: u32, s: String, t: (u8, u8)) {
${code}
}`;
const items = (code) => code;

// prettier-ignore
{
testAssist("flip_comma", items, [
  ["an attribute", "#[derive(Clone$0, core::fmt::Debug)] struct S;", "#[derive(core::fmt::Debug, Clone)] struct S;"],
  ["docs", "enum E {\n/// a\nA$0,\nB }", "enum E { B, /// a\nA }"],
  ["self", "trait T { fn f(self$0, n: u8); }"],
  ["a trailing comma", "enum E { A$0, }"],
]);
testAssist("flip_binexpr", body, [
  ["precedence", "let k = n - 1 $0+ 2;", "let k = 2 + (n - 1);"],
  ["a chain", "let k = n + 1 $0+ 2;", "let k = n + 2 + 1;"],
  ["a cast before <", "let k = 1 $0> n as u8;", "let k = (n as u8) < 1;"],
  ["types that only go one way", 'let k = s $0+ "a";'],
  ["an assignment", "n $0+= 1;"],
]);
testAssist("remove_dbg", body, [
  ["a statement that only looks", "$0dbg!(&s, t.0); n = 1;", "n = 1;"],
  ["a statement with an effect", "$0dbg!(next(&mut n));", "next(&mut n);"],
  ["nested, and several", "let k = $0dbg!(2 * dbg!(n + 1), 1,);", "let k = (2 * (n + 1), 1);"],
  ["inside a macro", 'println!("{}", std::$0dbg!(n));', 'println!("{}", n);'],
  ["a selection", "$0dbg!(); let k = dbg!(n);$0", "let k = n;"],
]);
testAssist("make_raw_string", body, [
  ["hashes", 'let k = $0b"\\"#\\\\";', 'let k = br##""#\\"##;'],
  ["a carriage return", 'let k = $0"\\r";'],
  ["a high byte", 'let k = $0b"\\xff";'],
]);
testAssist("remove_hash", body, [["one that is needed", 'let k = $0r#"""#;']]);
testAssist("convert_integer_literal", body, [
  ["a tuple's field", "let k = t.$00;"],
  ["a float", "let k = $01f32;"],
]);
testAssist("reorder_fields", body, [
  ["a pattern", "let $0Pair { b, a: ref k } = Pair { a: 1, b: 2 };", "let Pair { a: ref k, b } = Pair { a: 1, b: 2 };"],
  ["comments", "$0Pair {\n// second\nb: 2, // two\na: 1,\n};", "Pair { a: 1, // second\nb: 2, // two\n};"],
  ["effects", "$0Pair { b: next(&mut n), a: n };"],
  ["a move", "$0Owned { len: s.len(), text: s };"],
]);
testAssist("change_visibility", items, [
  ["after attributes", "#[inline]\n/// Docs\nconst $0fn f() {}", "#[inline]\n/// Docs\npub(crate) const fn f() {}"],
  ["an item of a trait's impl", "trait T { fn f(); } impl T for u8 { $0fn f() {} }"],
  ["a variant's field", "enum E { A { $0n: u8 } }"],
  ["an exported item", "mod m { $0pub struct S; } pub use m::S;"],
]);
testAssist("fix_visibility", items, [
  ["a field", "mod m { pub struct S { n: u8 } } fn f(s: m::S) { s.$0n; }", "mod m { pub struct S { pub(crate) n: u8 } } fn f(s: m::S) { s.n; }"],
  ["a method", "mod m { pub struct S; impl S { pub(self) fn g(&self) {} } } fn f() { m::S.$0g(); }",
    "mod m { pub struct S; impl S { pub(crate) fn g(&self) {} } } fn f() { m::S.g(); }"],
  ["a module in an import", "mod m { mod k { pub struct S; } } use m::$0k::S;", "mod m { pub(crate) mod k { pub struct S; } } use m::k::S;"],
  ["an item that is visible", "mod m { pub fn g() {} } fn f() { m::$0g(); }"],
]);
testAssist("remove_mut", items, [
  ["an unused one", "fn f($0mut n: u8) {}", "fn f(n: u8) {}"],
  ["a needed one", "fn f(n: &$0mut u8) { *n = 1; }"],
  ["a trait's signature", "trait T { fn f(&mut self); } impl T for u8 { fn f(&$0mut self) {} }"],
]);
testAssist("toggle_ignore", items, [["back", '#[test] $0#[ignore = "slow"] fn f() {}', "#[test] fn f() {}"]]);
}

const crates = (library, user) => `
//- /a.rs crate:a
${library}
//- /b.rs crate:b deps:a
${user}`;

test("what another crate uses stays pub", () => {
  checkRefused("change_visibility", crates("$0pub fn g() {}", "fn f() { a::g(); }"), /another crate/);
});

test("what another crate needs becomes pub", () => {
  checkAssist(
    "fix_visibility",
    crates("fn g() {}", "fn f() { a::$0g(); }"),
    crates("pub fn g() {}", "fn f() { a::g(); }"),
  );
});
