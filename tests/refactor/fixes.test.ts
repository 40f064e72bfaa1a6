import { test } from "vitest";
import { checkAssist, checkNotOffered } from "../support/assists";

test.each([
  ["Add reference here", "fn f(_: &mut u8, mut a: u8) { f($0a, 1) }", "fn f(_: &mut u8, mut a: u8) { f(&mut a, 1) }"],
  ["Add reference here", "fn f(_: &u8) { f(1u8 $0+ 2) }", "fn f(_: &u8) { f(&(1u8 + 2)) }"],
  ["Dereference here", "fn f(a: &u8) -> u8 { $0a }", "fn f(a: &u8) -> u8 { *a }"],
  ["Remove the reference", "fn f(a: u8) -> u8 { $0&a }", "fn f(a: u8) -> u8 { a }"],
  ["Add .to_owned() here", 'fn f() -> String { $0"a" }', 'fn f() -> String { "a".to_owned() }'],
  ["Wrap in Ok", "fn f() -> Result<u8, ()> { $01 }", "fn f() -> Result<u8, ()> { Ok(1) }"],
  ["Remove Some wrapper", "fn f() -> u8 { $0Some(1) }", "fn f() -> u8 { 1 }"],
  [
    "Wrap in Some",
    "struct S { a: Option<u8> } fn f(a: u8) -> S { S { $0a } }",
    "struct S { a: Option<u8> } fn f(a: u8) -> S { S { a: Some(a) } }",
  ],
  [
    "Wrap in Some",
    "fn f(a: u8) -> Vec<Option<u8>> { vec![None, $0a] }",
    "fn f(a: u8) -> Vec<Option<u8>> { vec![None, Some(a)] }",
  ],
])("%s in %s", (label, before, after) => checkAssist("adapt_value", before, after, { label }));

test("no wrapper is offered that would not fit", () => {
  checkNotOffered("adapt_value", 'fn f() -> Option<u8> { $0"a" }');
});

test("a block gets its Ok(())", () => {
  checkAssist(
    "give_block_a_value",
    "fn f() -> Res$0ult<(), u8> {\n    drop(1);\n}",
    "fn f() -> Result<(), u8> {\n    drop(1);\n    Ok(())\n}",
  );
});

test("respelling a shorthand keeps its other half", () => {
  const struct = "struct S { width: u8 } ";
  checkAssist(
    "fix_spelling",
    `${struct}fn f(widt: u8) -> S { S { wi$0dt } }`,
    `${struct}fn f(widt: u8) -> S { S { width: widt } }`,
  );
  checkAssist(
    "fix_spelling",
    `${struct}fn f(widt: u8) -> S { S { wi$0dth } }`,
    `${struct}fn f(widt: u8) -> S { S { width: widt } }`,
  );
});

test("an unsafe block takes in what uses the operation as a place", () => {
  checkAssist("add_unsafe", "fn f(p: *mut (u8,)) { ($0*p).0 = 1; }", "fn f(p: *mut (u8,)) { unsafe { (*p).0 = 1 }; }");
});
