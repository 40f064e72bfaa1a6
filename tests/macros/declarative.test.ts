import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compileMacro, expandDeclarative, mapUp, prettyPrint } from "../../src/macros";
import { define, expand, mapDown, normal, originAt, outputTokens, spaced } from "./support";

function check(rules: string, input: string, expected: string, options = {}) {
  const expansion = expand(rules, input, options);
  expect(expansion.error).toBeUndefined();
  expect(spaced(expansion.text)).toBe(normal(expected));
}

describe("a fragment ends where its syntax does", () => {
  const cases: Record<string, string[]> = {
    expr: [
      "a + b * -c",
      "|a, b| a < b",
      "move || -> Vec<u8> { v }",
      "f::<A, B>(x)?.y.0.1.z::<C, D>().await",
      "x as u32 as *const Map<K, V>",
      "if let Some(a) | Ok(a) = b && c { d } else if e { f } else { g }",
      "match S { _ => 1 }.max(2)",
      "Point { x, y }",
      "'outer: for (a, b) in 0.. { break 'outer }",
      "<T as Trait<A, B>>::CONST",
      "&raw const x",
      "&&mut *x",
      "..",
      "a..=b",
      "return",
      "async move { 1 }",
      "#[cfg(x)] vec![1]",
      "a<-1",
    ],
    ty: [
      "Map<K, Vec<Vec<V>>>",
      "&'a mut [u8]",
      "for<'a> unsafe extern \"C\" fn(&'a u8) -> Option<!>",
      "<<T as A>::B as C<D, E>>::F",
      "impl Fn(A, B) -> C",
      "*const dyn ::a::B<C = fn() -> u8>",
      "ty![]",
      "_",
    ],
    pat: ["ref mut a @ Some(1..=2)", "-1..", "&&(a, b)", "S { a, .. }", "a::B::<C, D>::E", "..=5", "[a, b]"],
    path: ["::a::B<C, D>", "Fn(A) -> B"],
    stmt: ["let a: Map<K, V> = 1", "let Some(a) = b else { return }", "a = 1", "fn f() {}", "if a { b }", "m! {}"],
    item: [
      "#[a] pub(crate) struct S<const N: usize = { 1 }>(u8) where u8: A;",
      "const A: S = S { a: 1 };",
      'pub const unsafe extern "C" fn f<A, B>() -> Map<A, { B }> where A: B, {}',
      "use a::{b, c};",
      "static mut A: u8 = { 1 };",
      'unsafe extern "C" {}',
      "extern crate a as b;",
      "impl<T> const A for B<T> {}",
      "macro_rules! m { () => {} }",
      "a::m!(x);",
      "union U { a: u8 }",
    ],
    meta: ["a::b(c, d)", "doc = concat!(a, b)", "unsafe(no_mangle)"],
    literal: ["-1.5e-3f32", "true", 'br#"a"b"#', "'\\''"],
    vis: ["pub(in a::b)", "pub", ""],
    block: ["{ a, b }"],
    lifetime: ["'static"],
    ident: ["r#fn", "struct", "$crate#other"],
    tt: [">>=", "(a, b)", "'a", "..="],
  };
  for (const [specifier, inputs] of Object.entries(cases)) {
    test.each(inputs)(`${specifier}: %s`, (input) => {
      check(`($x:${specifier}, $($rest:tt)*) => { $($rest)* }`, `${input}, rest, more`, "rest, more");
    });
  }

  test("a type can end inside `>>`", () => check("(Vec<$t:ty>) => { $t }", "Vec<Vec<u8>>", "Vec<u8>"));
  test("parentheses after `pub` can be a type", () => check("($v:vis $t:ty) => { $t }", "pub (A, B)", "(A, B)"));
});

describe("choosing a rule", () => {
  const kinds =
    "($l:literal) => { literal }; ($i:ident) => { ident }; ($l:lifetime) => { lifetime }; ($e:expr) => { expr }; ($t:ty) => { ty }; ($($t:tt)*) => { other }";
  test.each([
    ["-1", "literal"],
    ["a", "ident"],
    ["'a", "lifetime"],
    ["a.b", "expr"],
    ["_", "ty"],
    ["impl A", "ty"],
    ["‹ea›", "expr"],
    ["‹e1›", "literal"],
    ["‹ta›", "ty"],
    ["let a", "other"],
  ])("%s is matched as %s", (input, kind) => check(kinds, input, kind));

  test("operators match whole", () => check("(= >) => { two }; (=>) => { one }", "=>", "one"));
  test("a forwarded fragment does not match the token in it", () =>
    check("(1) => { token }; ($l:literal) => { fragment }", "‹l1›", "fragment"));

  test("`pat` takes alternatives from 2021 on", () => {
    const rules = "($p:pat) => { one }; ($p:pat | $q:pat) => { two }";
    check(rules, "A | B", "one");
    check(rules, "A | B", "two", { edition: 2018 });
  });

  test("`expr` takes `_` and const blocks from 2024 on", () => {
    const rules = "($e:expr) => { expr }; (const $b:block) => { block }";
    check(rules, "const { 1 }", "block");
    check(rules, "const { 1 }", "expr", { edition: 2024 });
  });

  test("a repetition gives tokens back to what follows", () => {
    check("($($k:ident: $v:expr),* $(,)?) => { $($v)* }", "a: 1, b: 2,", "1 2");
    check("($(a)* a b) => { ok }", "a a a b", "ok");
  });
});

describe("repetitions", () => {
  test("nest, and repeat outer variables", () =>
    check(
      "($p:ident; $($a:ident [$($b:tt)*])*) => { $($($p $a $b),*);* }",
      "p; x [1 2] y [] z [3]",
      "p x 1, p x 2; ; p z 3",
    ));
  test("take any separator", () => {
    check("($($a:ident)::+) => { $($a)&&+ }", "a::b", "a && b");
    check("($($a:ident)+=+) => { $($a)-* }", "a += b", "a - b");
    check("($($a:ident)and*) => { $($a)else* }", "a and b", "a else b");
  });
  test("can touch the next operator", () => check("($($a:ident)*) => { <$($a)*>::f = $($a)*; }", "a", "<a>::f = a;"));
  test("end at their first operator", () => check("($($a:ident)* ? $b:tt) => { $($a)* + $b }", "a b ? c", "a b + c"));
  test("`+` needs one round", () => check("($($a:ident)+) => { some }; () => { none }", "", "none"));
  test("must agree in length", () => {
    expect(expand("($($a:ident)*; $($b:ident)*) => { $($a $b)* }", "a b; c").error).toBe(
      "`$a` repeats 2 times, but `$b` repeats 1 times",
    );
  });
  test("metavariable expressions", () => {
    check("($($a:ident)*) => { $(${ignore($a)} ${index()} ${len()}),* ; ${count($a)} }", "a b", "0 2, 1 2; 2");
    check("($([$($a:tt)*])*) => { ${count($a)} ${count($a, 1)} $(${count($a)})* }", "[a b] [c]", "3 2 2 1");
    check('($a:ident) => { ${concat(get_, $a, "_mut")} $$ }', "r#type", "get_type_mut $");
  });
});

describe("pasting", () => {
  test.each([
    ["($e:expr) => { $e * 3 }", "1 + 2", "«1 + 2» * 3"],
    ["($e:expr) => { $e() }", "a.b", "«a.b»()"],
    ["($e:expr) => { if $e {} }", "S { a }", "if «S { a }» {}"],
    ["($e:expr) => { f($e, $e) }", "1 + 2", "f(1 + 2, 1 + 2)"],
    ["($e:expr) => { $e.0 }", "a::B", "a::B.0"],
    ["($e:expr) => { $e.abs() }", "-1", "«-1».abs()"],
    ["($a:expr, $b:expr) => { $a..=$b }", "-2, -1", "-2 ..= -1"],
    ["($e:expr) => { $e next(); }", "if a { b }", "if a { b } next();"],
    ["($e:expr) => { { $e - 1 } }", "{ 2 }", "{ «{ 2 }» - 1 }"],
    ["($e:expr) => { A<$e> }", "1 + 2", "A<{1 + 2}>"],
    ["($e:expr) => { $e * 3 }", "«1 + 2»", "«1 + 2» * 3"],
    ["($t:ty) => { &$t }", "dyn A + B", "&«dyn A + B»"],
    ["($t:ty) => { &$t }", "Box<dyn A + B>", "&Box<dyn A + B>"],
    ["($t:ty) => { $t::new() }", "Vec<u8>", "<Vec<u8> >::new()"],
    ["($p:path) => { $p { a } }", "m::S<u8>", "m::S::<u8> { a }"],
    ["($p:path) => { impl $p for S {} }", "From<u8>", "impl From<u8> for S {}"],
    ["($p:pat) => { a @ $p }", "A | B", "a @ «A | B»"],
    ["($($s:stmt);*) => { { $($s)* } }", "let a = 1; fn f() {}; a", "{ let a = 1; fn f() {} a }"],
    ["($a:tt $b:tt) => { x.$a.$b }", "0 1", "x. 0 . 1"],
    ["($a:tt $b:tt) => { $a$b }", "- >", "- >"],
    ["($v:vis $t:ty) => { m!($v $t) }", "&u8", "m!(‹v› ‹t&u8›)"],
    ["($e:expr, $f:expr) => { m!($e, $f) }", "a, 1 + 2", "m!(‹ea›, «1 + 2»)"],
    ["() => { $crate::f() }", "", "$crate#me::f()"],
    ["($d:tt) => { macro_rules! m { ($d a:tt) => { $b } } }", "$", "macro_rules! m { ($a:tt) => { $b } }"],
  ])("%s with %s", (rules, input, expected) => check(rules, input, expected));

  test("local_inner_macros qualifies the calls in the body", () =>
    check("($m:ident) => { a!(); b::c!(); $m!(); if !(x) {} }", "m", "$crate#me::a!(); b::c!(); m!(); if !(x) {}", {
      localInnerMacros: true,
    }));

  test("a `macro` can have one rule without an arrow", () => {
    const macro = compileMacro("($a:expr) { [$a] }", {
      style: "macro",
      edition: 2024,
      crateTag: "",
      localInnerMacros: false,
    });
    expect(expandDeclarative(macro, "[1]").text).toBe("[1]");
  });
});

describe("doc comments", () => {
  test("match as attributes", () => {
    check("($(#[$m:meta])* $i:ident) => { $(#[$m])* $i }", '/// a "b"\n#[c] x', '#[doc = " a \\"b\\""] #[c] x');
    check("(#![doc = $d:literal]) => { $d }", "/*! a */", '" a "');
  });
  test("stay comments when copied whole", () => {
    expect(expand("($i:item) => { $i }", "/// a\nstruct S;").text).toBe("/// a\nstruct S;");
    expect(expand("($v:vis ,) => { /// $v\n $v struct S; }", "pub,").text).toBe("/// $v\npub struct S;");
  });
});

describe("half-typed calls", () => {
  test.each([
    ["($a:expr, $b:expr) => { $a == $b }", "foo., 1", "«foo.» == 1", "expected a field or method name"],
    ["($a:expr) => { f($a) }", "a::", "f(«a::»)", "expected an identifier"],
    ["() => {}; ($a:expr, $b:expr) => { $a == $b }", "x", "x == loop {}", "unexpected end of macro invocation"],
    ["($($a:expr),*) => { [$($a),*] }", "x, y z", "[x, y]", "no rules expected `z`"],
    ["($a:expr) => { $a }", "f([x", "f([x])", "unbalanced delimiters"],
  ])("%s with %s", (rules, input, expected, error) => {
    const expansion = expand(rules, input);
    expect([spaced(expansion.text), expansion.error]).toEqual([normal(expected), error]);
  });

  test("no input makes expansion or printing throw or hang", () => {
    const pieces =
      "a 1 'a ( ) [ ] { } < > , ; : :: . .. | & ! # = => $ $x * + if let fn const for \x01 \x02 \x03t \x04 ///\n \"";
    const soup = fc.array(fc.constantFrom(...pieces.split(" ")), { maxLength: 12 }).map((list) => list.join(" "));
    const specifier = fc.constantFrom(..."expr ty pat stmt item meta path vis tt block literal".split(" "));
    fc.assert(
      fc.property(specifier, soup, soup, soup, (kind, matcher, body, input) => {
        for (const rules of [`($($x:${kind})+) => { $($x)* }`, `($x:${kind} ${matcher}) => { ${body} }`]) {
          expect(prettyPrint(expand(rules, input).text, String)).toBeTypeOf("string");
        }
      }),
      { numRuns: 2000 },
    );
  });
});

describe("invalid definitions", () => {
  test.each([
    ["($a) => {}", "missing fragment specifier after `$a`"],
    ["($a:thing) => {}", "invalid fragment specifier `thing`"],
    ["($($a:tt)) => {}", "expected `*`, `+` or `?` after a repetition"],
    ["($($v:vis)*) => {}", "repetition matches empty token tree"],
    ["", "a macro needs at least one rule"],
  ])("%s", (rules, error) => expect(define(rules).error).toBe(error));
});

describe("limits", () => {
  test("a macro that doubles its input is stopped", () => {
    const macro = define("($($t:tt)*) => { ($($t)* $($t)*) }");
    let expansion = expandDeclarative(macro, "(a)");
    while (!expansion.error) expansion = expandDeclarative(macro, expansion.text);
    expect(expansion).toMatchObject({ text: "", error: "macro expansion exceeds the limit of 524288 tokens" });
  });
  test("nested repetitions do not backtrack exponentially", () => {
    expect(expand("($($(a)+)+ b) => {}", "a ".repeat(200)).error).toBe("unexpected end of macro invocation");
  });
});

describe("origins", () => {
  const rules = "($e:expr) => { let tmp = $e; tmp += $crate::f($e) }";
  const [definition, input] = [`{ ${rules} }`, "(one + two)"];
  const expansion = expandDeclarative(define(rules), input);

  test("every token leads back to its own spelling", () => {
    const spelt = outputTokens(expansion).map(({ origin }) =>
      origin!.from === "input"
        ? input.slice(origin!.start, origin!.end)
        : `‘${definition.slice(origin!.start, origin!.end)}`,
    );
    expect(spelt.join(" ")).toBe("‘let ‘tmp ‘= one + two ‘; ‘tmp ‘+= ‘$crate ‘:: ‘f ‘( one + two ‘)");
  });
  test("a position inside a token maps up and down", () => {
    const copies = mapDown(expansion, "input", input.indexOf("wo"));
    expect(copies.map(({ start, end }) => expansion.text.slice(start, end))).toEqual(["two", "two"]);
    expect(originAt(expansion, copies[1].start + 2)).toEqual({ from: "input", start: 7, end: 10 });
    expect(mapUp(expansion, { start: copies[1].start + 1, end: copies[1].end })).toMatchObject({ start: 8, end: 10 });
  });
});
