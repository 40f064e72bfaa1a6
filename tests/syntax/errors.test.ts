import { describe, expect, test } from "vitest";
import { isItem, isStmt, parse } from "../../src/syntax";
import { bracketed, withErrors, withoutErrors } from "./support";

const inBody = (statements) => `fn f() {\n    ${statements.replaceAll("\n", "\n    ")}\n}\n`;

/** `‹...›` marks each error, and `⟦...⟧` each node that passes the test. */
function check(marked, isMarked = undefined) {
  const text = withoutErrors(marked).replace(/[⟦⟧]/g, "");
  expect(withErrors(text)).toBe(marked.replace(/[⟦⟧]/g, ""));
  if (isMarked) expect(bracketed(parse(text, "file"), isMarked)).toBe(withoutErrors(marked));
}

describe("a mistake stays in its statement", () => {
  test.each([
    "⟦foo.‹expected a field or method name›⟧\n⟦let a = 1;⟧",
    "⟦foo.‹expected a field or method name›⟧\nif a { b }",
    "⟦let a = 1;⟧\nfoo.‹expected a field or method name›",
    "⟦Foo::‹expected a name›⟧\n⟦let a = 1;⟧",
    "⟦foo.placeholder‹expected `;`›⟧\n⟦bar();⟧",
    "⟦let a = foo.placeholder‹expected `;`›⟧\n⟦#[cfg(a)] let b = 1;⟧",
    "⟦let a =‹expected an expression› ;⟧\n⟦b();⟧",
    "⟦let a =‹expected an expression›⟧\n⟦let b = 1;⟧",
    "⟦let a:‹expected a type› = 1;⟧",
    "⟦let‹expected a pattern› = 1;⟧",
    "⟦let a: Vec<&u8‹expected `>`› = b;⟧",
    "⟦a(b(c(1‹expected `)`›;⟧\n⟦d();⟧",
    "⟦a(1,‹expected `)`›⟧\n⟦b();⟧",
    "⟦a(1‹expected `,`› 2);⟧",
    "⟦a(1)‹unexpected `)`›);⟧\n⟦b();⟧",
    "⟦a(x.‹expected a field or method name›, 2);⟧",
    "⟦let a = 1 ‹unexpected `§`›§;⟧",
    '⟦println!‹unclosed `(`›("{}", a;⟧\n⟦b();⟧',
    "⟦if a‹expected `{`›⟧\n⟦let b = 1;⟧",
    "⟦match a {\n    A => 1‹expected `,`›\n    B => 2,\n}⟧\n⟦b();⟧",
    "⟦match a {\n    A => m! {}‹expected `,`›\n    B => 2,\n}⟧\n⟦b();⟧",
    "⟦match a {\n    A‹expected `=>`›\n}⟧\n⟦b();⟧",
    "⟦let a = S { b:‹expected an expression› , c };⟧",
  ])("%s", (marked) => check(inBody(marked), (node) => isStmt(node) && !isItem(node)));

  test("what was typed so far is kept", () => {
    const [field] = parse(inBody("foo.bar().\nlet a;"), "file").descendantsOfKind("FieldExpr");
    expect([field.receiver.text, field.nameRef]).toEqual(["foo.bar()", undefined]);
  });
});

describe("a mistake stays in its item", () => {
  test.each([
    "⟦impl A {\n    ⟦fn a() {\n        if b {‹expected `}`›\n    }⟧\n    ⟦fn c() {}⟧\n}⟧\n⟦struct D;⟧",
    "⟦fn a() {\n    b();‹expected `}`›\n⟧\n⟦fn c() {}⟧",
    "⟦fn a() {\n    b();\n    ‹unexpected `}`›}\n    c();\n}⟧\n⟦fn d() {}⟧",
    "⟦impl A {\n    ⟦fn a() {}⟧‹expected `}`›⟧\n\n⟦struct B;⟧",
    "⟦struct A {\n    b: u8,‹expected `}`›⟧\n\n⟦fn c() {}⟧",
    "⟦struct A { b: u8‹expected `,`› c:‹expected a type› }⟧",
    "⟦impl A {\n    ‹unexpected `ne`›ne\n    ⟦fn b() {}⟧\n}⟧",
    "⟦fn a‹expected `(`›⟧\n⟦fn b() {}⟧",
    "⟦fn a(b: u8‹expected `)`› {}⟧\n⟦fn c() {}⟧",
    "⟦fn a()‹expected `{`›\n    b();\n}⟧\n⟦fn c() {}⟧",
    "⟦use a::‹expected a name›⟧\n⟦use b;⟧",
    "⟦struct A‹expected `;`›⟧\n⟦struct B;⟧",
    "⟦#‹unclosed `[`›[derive(A)\nstruct B;⟧",
    '⟦fn a() {\n    b(‹unterminated string: expected `"`›"c);\n}⟧\n⟦fn d() {}⟧',
  ])("%s", (marked) => check(marked, isItem));
});

describe("validation", () => {
  test.each([
    "‹comparisons cannot be chained; use `&&`, parentheses, or `::<` for generic arguments›a < b < c;",
    "a‹`...` is not an operator; use `..` or `..=`›...b;",
    "a || ‹`let` can only be a statement, or a condition of `if`, `while` or a guard›let b = c;",
    "let A = ‹a value that ends in `}` needs parentheses before `else`›B {} else { return };",
    "let a: &‹`+` is ambiguous here; put the type in parentheses›dyn A + B;",
    "let ‹`try` is a reserved word; write `r#try`›try = 1;",
    "‹empty character literal›''; ‹a character literal holds one character; a string needs double quotes›'ab';",
    '"a‹unknown escape `\\q`›\\q ‹this is not a Unicode character›\\u{d800}";',
    'b"‹a byte literal holds only ASCII; use `\\x` escapes›é"; c"‹a C string cannot hold a null character›\\0";',
    "‹invalid suffix `u7` for a number›1u7; ‹a binary number has only the digits 0 and 1›0b12; ‹this number has no digits›0x;",
    "‹only numbers can have a suffix›'a'b; #[cfg(a)] { 1px; 2e5e6; 0b1f32; 'a'b; r#\"a\"#b; match a { -1px => {} } }",
    "f(#[cfg(a)] 1px, ‹invalid suffix `px` for a number›2px); S { #[cfg(a)] b: 1px }; match a { #[cfg(b)] _ => 1px }",
    '#[cfg(a)] { ‹expected a digit in the exponent›1em; ‹`_` cannot be a suffix›"a"_; "‹unknown escape `\\q`›\\q"b; }',
    "#[cfg(a)] { ‹only a decimal number can have an exponent›0b1e3; let ‹invalid suffix `px` for a number›1px = b; }",
    "m!(a ‹unclosed `[`›[ b);",
    "a(); ‹an inner attribute must come first in its file or block›#![b]",
    "a(); ‹expected an item, statement or expression after this attribute›#[b]",
  ])("%s", (marked) => check(inBody(marked)));

  test.each([
    "unsafe ‹`const` must come before `unsafe`›const fn f() {}",
    "‹`async` is not allowed on this kind of item›async struct S;",
    "fn ‹expected a body for this function›f(); #[rustc_intrinsic] fn g();",
    "#[styled] fn f() { 1px; } mod m { #![cfg(a)] fn g(); } fn h() { #![cfg(a)] 1px; }",
    "#![no_std] #[cold] fn f() { ‹invalid suffix `px` for a number›1px; }",
    "const ‹expected `:` and a type›A = 1;",
    "fn f(‹expected `name: Type`›u8) {}",
    "impl A { fn f(a: u8, ‹`self` must be the first parameter›self) {} }",
    "impl A { struct ‹an `impl` or a trait holds only functions, constants and types›B; }",
    "impl A for B { ‹the items of a trait share its visibility and cannot have their own›pub fn f() {} }",
    "‹only a trait's `impl` can be negative›impl !A {}",
    "struct A {}‹expected an item, found `;`›;",
    "struct A; ‹unterminated comment: expected `*/`›/* a /* b */",
  ])("%s", (marked) => check(marked));
});
