import { expect, test } from "vitest";
import { expandMacro } from "../../src/ide/expand-macro";
import { loadFixture, rust } from "../support/fixture";

function expanded(text: string) {
  const { db, position } = loadFixture(text);
  return expandMacro(db, position);
}

const TWICE = "macro_rules! twice { ($e:expr) => { $e * 2 } }";

test("nested calls are expanded, and keep their grouping", () => {
  expect(expanded(`${TWICE} const A: u8 = tw$0ice!(1 + twice!(3) / 4);`)).toEqual({
    name: "twice!",
    expansion: "(1 + (3 * 2) / 4) * 2",
  });
});

test("a name among the arguments picks the inner call, and any other token the outer", () => {
  expect(expanded(`${TWICE} const A: u8 = twice!(1 + tw$0ice!(3));`)?.expansion).toBe("3 * 2");
  expect(expanded(`${TWICE} const A: u8 = twice!(1$0);`)?.expansion).toBe("1 * 2");
});

test("statements are spliced in, and `$crate` is spelt as the caller would", () => {
  const result = expanded(rust`
//- /dep.rs crate:dep
#[macro_export] macro_rules! bind { ($n:ident) => { let $n = $crate::make(); } }
//- /main.rs crate:main deps:dep
macro_rules! both { () => { dep::bind!(a); $crate::take(format_args!("{a}")) } }
fn f() { bo$0th!(); }`);
  expect(result?.expansion).toBe('let a = dep::make();\ncrate::take(format_args!("{a}"))');
});

test("a built-in derive shows its methods", () => {
  expect(expanded("#[derive(Clone, Def$0ault)] struct S(u8);")).toEqual({
    name: "Default",
    expansion: `\
impl core::default::Default for S {
    fn default() -> Self {
        Self(core::default::Default::default())
    }
}`,
  });
});

test("a failure shows its reason", () => {
  expect(expanded(`${TWICE} const A: u8 = tw$0ice!(1 2);`)?.expansion).toBe("// no rules expected `2`\n1 * 2");
});

test("an endless macro ends in the call that went too deep", () => {
  expect(expanded("macro_rules! m { () => { m!(); } } m$0!();")?.expansion).toBe("m!();");
});

test("plain code has no expansion", () => expect(expanded("fn f$0() {}")).toBeUndefined());
