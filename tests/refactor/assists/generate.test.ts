import { describe, test } from "vitest";
import { checkAssist, checkNotOffered } from "../../support/assists";

const TODO = "{\n    ${0:todo!()}\n}";

/** The assist only adds `added` at the end. */
const checkAppends = (id, before, added, options = {}) =>
  checkAssist(id, before, `${before.replaceAll("$0", "")}\n\n${added}`, options);

describe("impls", () => {
  test("a derive is extended", () => {
    checkAssist(
      "generate_derive",
      "#[derive(PartialEq, Eq)]\nenum Coin { Heads$0, Tails }",
      "#[derive(PartialEq, Eq, $0)]\nenum Coin { Heads, Tails }",
    );
  });

  test("the header has the type's cfg, lifetimes, constants and where clause", () => {
    checkAppends(
      "generate_impl",
      "#[cfg(all())]\nstruct S$0<'a, T, const N: usize = 1>(&'a [T; N]) where T: Copy;",
      "#[cfg(all())]\nimpl<'a, T, const N: usize> S<'a, T, N>\nwhere\n    T: Copy,\n{\n    $0\n}",
    );
  });

  test("methods join an impl that holds for every argument", () => {
    checkAssist(
      "generate_getter",
      "struct S<T> { $0a: Vec<T>, b: u8$0 }\nimpl S<u8> {}\nimpl<T> S<T> {\n    fn c() {}\n}",
      `struct S<T> { a: Vec<T>, b: u8 }
impl S<u8> {}
impl<T> S<T> {
    fn c() {}

    fn a(&self) -> &[T] {
        &self.a
    }

    fn $0b(&self) -> u8 {
        self.b
    }
}`,
    );
  });

  test("what exists is not offered again", () => {
    checkNotOffered("generate_new", "struct S$0;\nmod m { impl super::S { fn new() {} } }");
    checkNotOffered("generate_default_from_enum_variant", "#[derive(Default)]\nenum E<T> { #[default] A, B$0, C(T) }");
    checkNotOffered(
      "generate_from_impl_for_enum",
      "enum E<T> { A$0(T), B(u8) }\nimpl<T> From<u8> for E<T> { fn from(v: u8) -> Self { Self::B(v) } }",
    );
  });
});

describe("replace_derive_with_manual_impl", () => {
  const id = "replace_derive_with_manual_impl";

  test("clones a reference, not what it points to", () => {
    checkAssist(
      id,
      "#[derive(Clone$0)]\nstruct S<'a> { a: &'a String }",
      "struct S<'a> { a: &'a String }\n\nimpl<'a> Clone for S<'a> {\n    fn clone(&self) -> Self {\n        Self { a: Clone::clone(&self.a) }\n    }\n}",
    );
  });

  test("takes away `#[default]`", () => {
    checkAssist(
      id,
      "#[derive(Clone, Default$0)]\nenum E { A, #[default] B }",
      "#[derive(Clone)]\nenum E { A, B }\n\nimpl Default for E {\n    fn default() -> Self {\n        Self::B\n    }\n}",
    );
  });

  test("keeps a `PartialEq` that a pattern needs", () => {
    checkNotOffered(
      id,
      "#[derive(PartialEq$0)]\nstruct S(u8);\nconst ZERO: S = S(0);\nfn f(s: S) { if let ZERO = s {} }",
    );
  });
});

describe("trait members", () => {
  test("paths are requalified and clashing parameters renamed", () => {
    const trait = "mod m { pub struct P; pub trait T { type A<'x> where Self: 'x; fn f<H>(h: H, p: P); } }\n";
    checkAssist(
      "add_impl_missing_members",
      `${trait}impl<H> m::T$0 for Vec<H> {}`,
      `${trait}impl<H> m::T for Vec<H> {
    type A<'x> = \${0:()} where Self: 'x;

    fn f<H2>(h: H2, p: m::P) {
        todo!()
    }
}`,
    );
  });

  test("a provided method is left out if `Self` cannot meet its bounds", () => {
    checkNotOffered("add_impl_default_members", "trait T { fn f() where Self: Copy {} }\nimpl T$0 for String {}");
  });

  test("a provided body is copied only if it holds in the impl", () => {
    const trait = "mod m { pub fn a() {} fn b() {} pub trait T { fn f() { a() } fn g() { b() } } }\n";
    checkAssist(
      "add_impl_default_members",
      `${trait}impl m::T$0 for u8 {}`,
      `${trait}impl m::T for u8 {\n    $0fn f() { m::a() }\n\n    fn g() {\n        todo!()\n    }\n}`,
    );
  });
});

describe("add_missing_match_arms", () => {
  const id = "add_missing_match_arms";

  test("spells out a tuple, and takes the place of an empty `_`", () => {
    checkAssist(
      id,
      "fn f(a: bool, b: Option<u8>) {\n    match $0(a, b) {\n        (true, _) => {}\n        _ => {}\n    }\n}",
      "fn f(a: bool, b: Option<u8>) {\n    match (a, b) {\n        (true, _) => {}\n        (false, None) => ${0:todo!()},\n        (false, Some(_)) => todo!(),\n    }\n}",
    );
  });

  test("works inside a macro's arguments", () => {
    checkAssist(
      id,
      "fn f(a: bool) { vec![match a$0 { true => 1 }]; }",
      "fn f(a: bool) { vec![match a { true => 1, false => ${0:todo!()} }]; }",
    );
  });

  test("is not offered when every case is there", () => {
    checkNotOffered(id, "fn f(a: bool) { match a$0 { true => {} false => {} } }");
  });
});

test("fill_missing_fields fills a pattern, and follows the setting in a value", () => {
  const type = "struct S { a: u8, b: u8 }\n";
  checkAssist("fill_missing_fields", `${type}fn f(S$0 { a }: S) {}`, `${type}fn f(S { a, b }: S) {}`);
  checkAssist(
    "fill_missing_fields",
    `${type}fn f() {\n    S$0 {\n        a: 1 // one\n    };\n}`,
    `${type}fn f() {\n    S {\n        a: 1, // one\n        b: \${0:Default::default()},\n    };\n}`,
    { settings: { "assist.expressionFillDefault": "default" } },
  );
});

describe("generate_function", () => {
  const id = "generate_function";

  test("declares the generics that it needs, with their bounds", () => {
    checkAppends(
      id,
      "fn f<T: Into<U>, U, V>(item: T, v: V) { g$0(item); }",
      `fn g<T, U>(item: T)\nwhere\n    T: Into<U>,\n${TODO}`,
    );
  });

  test("names a lifetime where elision cannot", () => {
    checkAppends(id, "fn f(a: &str) -> &str { g$0(a, a) }", `fn g<'a>(a: &'a str, a1: &'a str) -> &'a str ${TODO}`);
    checkAppends(id, "fn f(a: &str) -> &str { g$0() }", `fn g() -> &'static str ${TODO}`);
  });

  test("looks through `.await` and `?`", () => {
    checkAppends(
      id,
      "async fn f() -> Result<u8, bool> { g$0().await?; Ok(1) }",
      `async fn g() -> Result<(), bool> ${TODO}`,
    );
  });

  test("leaves a placeholder for what the call does not tell", () => {
    checkAppends(id, "fn f() { let (a, b) = g$0(); }", `fn g() -> \${1:((), ())} ${TODO}`);
    checkAppends(id, "fn f() { if let Some(a) = g$0() {} }", `fn g() -> \${1:Option<()>} ${TODO}`);
  });

  test("takes an associated type as a parameter where the call could not infer its owner", () => {
    checkAppends(id, "fn f<I: Iterator>(item: I::Item) { g$0(&item); }", `fn g<T>(item: &T) ${TODO}`);
  });

  test("does not reach a type through another module's private import", () => {
    checkAppends(
      id,
      "mod rc { use std::rc::Rc; }\nfn f(a: std::rc::Rc<u8>) { g$0(a); }",
      `fn g(a: std::rc::Rc<u8>) ${TODO}`,
    );
  });

  test("gives a trait's `Self` a name", () => {
    checkAppends(
      id,
      "trait A { fn f(self) where Self: Sized { g$0(self); } }",
      `fn g<This>(this: This)\nwhere\n    This: A,\n${TODO}`,
    );
  });

  test("goes into the file of a module, visibly", () => {
    checkAssist(
      id,
      "//- /lib.rs\nmod m;\nstruct S;\nfn f() { m::g$0(S); }\n//- /m.rs\nfn other() {}",
      `//- /m.rs\nfn other() {}\n\npub(crate) fn g(s: crate::S) ${TODO}`,
    );
  });

  test("writes a method in terms of the type's own parameters", () => {
    checkAssist(
      id,
      "struct S<T>(T);\nfn f<U>(s: &S<U>, u: U) { s.put$0(u); }",
      "struct S<T>(T);\n\nimpl<T> S<T> {\n    fn put(&self, u: T) {\n        ${0:todo!()}\n    }\n}\nfn f<U>(s: &S<U>, u: U) { s.put(u); }",
    );
    checkNotOffered(id, "fn f(s: String) { s.nothing$0(); }");
  });
});
