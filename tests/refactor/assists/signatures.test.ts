import { describe, test } from "vitest";
import { checkAssist, checkNotOffered, checkRefused } from "../../support/assists";

/** In `text`, `«old→new»` marks what changes. */
function changes(id, text) {
  const side = (which) =>
    text.replace(/«([^→]*)→([^»]*)»/g, (_, before, after) => (which === "before" ? before : after));
  checkAssist(id, side("before"), side("after").replace("$0", ""));
}

function assist(id, { rewrites = {}, skips = {}, refuses = {} }) {
  describe(id, () => {
    test.each(Object.entries(rewrites))("%s", (_, text) => changes(id, text));
    test.each(Object.entries(skips))("not %s", (_, text) => checkNotOffered(id, text));
    test.each(Object.entries(refuses))("refuses %s", (_, [text, reason]) => checkRefused(id, text, reason));
  });
}

const GUARD = "struct Guard; impl Drop for Guard { fn drop(&mut self) {} }";

assist("add_explicit_type", {
  rewrites: {
    "fills placeholders": "fn f() { let $0a: «Option<_>→Option<u8>» = Some(1u8); }",
    "a pattern under a reference": "fn f(p: &(u8, u8)) { let ($0a, b)«→: &(u8, u8)» = p; }",
    "a closure's parameter": "fn f(o: Option<&str>) { o.map(|$0s«→: &str»| s); }",
  },
  skips: {
    "for a closure": "fn f() { let $0a = || 1; }",
    "for a nested function item": "fn f() { let $0a = Some(f); }",
    "for `impl Trait`": "fn f(x: impl Copy) { let $0a = x; }",
    "where it would make a lifetime higher-ranked": 'fn f() { let same = |$0s| s; same("a"); }',
  },
});

assist("replace_turbofish_with_explicit_type", {
  rewrites: {
    "through `?`":
      "fn get<T>() -> Option<T> { None } fn f() -> Option<u8> { let n«→: u8» = $0get«::<u8>→»()?; Some(n) }",
  },
  skips: {
    "where the result does not tell the argument": "fn size<T>() -> usize { 0 } fn f() { let n = $0size::<u8>(); }",
  },
});

assist("move_bounds_to_where_clause", {
  rewrites: {
    "a tuple struct": "struct S<'a, 'b«: 'a→», $0T«: Copy→»>(&'a &'b T)«→ where 'b: 'a, T: Copy»;",
    "an existing clause": "fn f<$0T«: Copy→», U>()\nwhere\n    U: Copy,«→\n    T: Copy,»\n{}",
  },
});

assist("replace_named_generic_with_impl", {
  rewrites: {
    "with bounds from the where clause": "fn f«<$0T: Clone>→»(a: &«T→(impl Clone + Send)»)« where T: Send→» {}",
    "a turbofish":
      "fn f<«$0T: Clone, →»U>(a: «T→impl Clone») {} fn g(x: bool) { assert_eq!(f::<«bool, →»u8>(x), ()); }",
  },
  skips: Object.fromEntries(
    [
      "(a: P, b: P::Item)",
      "(a: <P as Iterator>::Item)",
      "(a: impl Into<P>)",
      "(a: impl Fn(P))",
      "(a: fn(P))",
      "(a: P) -> P",
      "(a: P, b: P)",
      "(a: P) where P::Item: Copy",
      "()",
    ]
      .map((rest) => [`in ${rest}`, `fn f<$0P: Iterator>${rest} { loop {} }`])
      .concat([
        ["in a macro in the body", "fn f<$0P: Default>(a: P) { vec![P::default()]; }"],
        ["in a trait", "trait T { fn f<$0P: Copy>(a: P) {} }"],
      ]),
  ),
  refuses: {
    "a turbofish that decides a number's type": ["fn f<$0T: Copy>(a: T) {} fn g() { f::<u8>(1); }", /naming the type/],
  },
});

assist("introduce_named_type_parameter", {
  rewrites: {
    "a turbofish and a taken name":
      "fn f<C«→, C1: Copy + Send»>(a: &«($0impl Copy + Send)→C1») {} fn g() { f::<u8«→, _»>(&1); }",
  },
  skips: {
    "around another": "fn f(a: $0impl Iterator<Item = impl Copy>) {}",
    "in the result": "fn f() -> $0impl Copy {}",
  },
});

assist("introduce_named_lifetime", {
  rewrites: {
    "ties the result to `self`":
      "struct S<'a>(&'a u8); impl<'a> S<'a> { fn f«→<'b>»(&«→'b »self, x: &u8) -> $0&«→'b »u8 { self.0 } }",
    "an impl": "struct S<'a, T>(&'a T); impl<«→'a, »T> S<$0«'_→'a», T> {}",
  },
  skips: { "in `Fn`": "fn f(g: impl Fn($0&u8)) {}" },
});

assist("remove_unused_param", {
  rewrites: {
    "methods, paths, macros and rules": `
struct S;
impl S { fn m(&self, «$0a: u8, →»b: u8) -> u8 { b } }
macro_rules! call { ($s:expr) => { $s.m(«0, →»1) }; }
fn f() { S.m(«1, →»S.m(«2, →»3)); assert_eq!(S::m(&S, «1, →»2), call!(S)); }`,
    "keeps side effects in order": `
fn n() -> u8 { 0 }
fn g(a: u8, «$0b: u8, →»c: u8) {}
fn f() {
    «g(1, n(), 2)→let _ = n();\n    g(1, 2)»;
    g(n(), «n(), 2→{ let _ = n(); 2 }»);
}`,
    "keeps the type that an argument gave a variable":
      "fn g(«$0a: u8→») {} fn f() { let n = 1; «g(n)→let _: u8 = n; g()»; }",
    "a use as a value": "fn g(«$0a: u8→») {} fn f() { Some(1).map(«g→|_| g()»); }",
  },
  skips: {
    "for one in a format string": 'fn g($0a: u8) { println!("{a}"); }',
    "for one that is used under another cfg": "fn g($0a: u8) { #[cfg(never)] drop(a); }",
    "for a function with a twin under another cfg": "struct S; #[cfg(not(never))] impl S { fn g($0a: u8) {} }",
    "for one with a destructor": `${GUARD} fn g($0a: Guard) {}`,
    "for the source of an elided lifetime": 'fn g($0a: &u8) -> &str { "" }',
    "in a trait's impl": "trait T { fn g(a: u8); } impl T for u8 { fn g($0a: u8) {} }",
  },
});

assist("convert_named_struct_to_tuple_struct", {
  rewrites: {
    "in macros, and only that struct": `
struct $0Span« { from: u32, to: u32 }→(u32, u32);»
struct Other { span: Span, to: u32 }
macro_rules! at { ($n:expr) => { Span« { from: $n, to: 0 }→($n, 0)» }; }
fn main() {
    let all = vec![Other { span: Span« { to: 9, from: 2 }→(2, 9)», to: at!(1).«to→1» }];
    let Other { span: Span« { to, .. }→(_, to)», .. } = &all[0];
    assert_eq!(all[0].span.«from→0», all[0].to);
    matches!(all[0].span, Span« { .. }→(..)»);
}`,
    "numbers where parentheses would not do": `
struct $0S« { a: u8, b: u8 }→(u8, u8);»
type Alias = S;
fn n() -> u8 { 0 }
fn f(a: u8, s: S) { S { «b→1»: n(), «a→0»: n() }; S { «→0: »a, ..s }; let Alias { «→1: »ref b, .. } = s; }`,
    "private fields, `Self` and a where clause": `
mod m {
    pub struct $0S<T>« where T: Copy { pub a: T, b: u8 }→(pub T, u8) where T: Copy;»
    impl S<u8> { fn new(a: u8) -> Self { Self« { a, b: 0 }→(a, 0)» } }
}
fn f(m::S { «→0: »a, .. }: m::S<u8>) {}`,
    "an associated type and `offset_of`": `
struct $0S« { a: u8 }→(u8);»
trait Make { type Made; fn make() -> Self::Made; }
impl Make for S { type Made = S; fn make() -> S { Self::Made { «a→0»: 1 } } }
fn f() { builtin # offset_of(S, «a→0»); }`,
    "a raw name in a macro's rules": `
struct $0S« { r#type: u8 }→(u8);»
macro_rules! kind { ($s:expr) => { $s.«r#type→0» }; }
fn f(s: S) { kind!(s); }`,
    "a variant, with comments": `
enum E {
    $0V« {→(»
        /// First.
        «a: →»u8, // One.
    «}→)»,
}
fn f(E::V« { a }→(a)»: E) {}`,
  },
  skips: {
    "when a macro takes a field's name":
      "struct $0S { a: u8 } macro_rules! get { ($s:expr, $f:ident) => { $s.$f }; } fn f(s: S) { get!(s, a); }",
    "with a field under cfg": "struct $0S { #[cfg(unix)] a: u8 }",
    "when a function has the name": "struct $0S { a: u8 } fn S() {}",
  },
});

assist("convert_tuple_struct_to_named_struct", {
  rewrites: {
    "patterns, heads and values": `
#[derive(PartialEq)]
struct $0S«(u8, pub u8);→ { field1: u8, pub field2: u8 }»
fn f(s: S, t: (u8, S)) {
    let S«(.., b)→ { field2: b, .. }» = s;
    if s == «S(t.0, t.1.0)→(S { field1: t.0, field2: t.1.field1 })» {}
    let make = «S→|field1, field2| S { field1, field2 }»;
}`,
    "a field that is called, and `Self` in shared rules": `
struct $0S«(fn());→ { field1: fn() }»
macro_rules! same { ($t:ty) => { impl $t { fn same(self) -> Self { self } } }; }
struct T; same!(S); same!(T);
fn f(s: S) { «s.0→(s.field1)»(); }`,
    "indexes that lex as a float in a macro": `
struct $0S«((u8, u8));→ { field1: (u8, u8) }»
fn f(s: S, t: (S,)) { assert_eq!(s.«0→field1».1, t.0.«0→field1».0); vec![S«((0, 0))→ { field1: (0, 0) }»]; }`,
  },
  refuses: {
    "parentheses that a macro shares": [
      "struct $0S(u8); macro_rules! m { ($t:ident) => { $t(0) } } fn f() { m!(S); }",
      /macro/,
    ],
  },
});

assist("destructure_tuple_binding", {
  rewrites: {
    "changes, macros and the whole":
      "fn f(_0: u8) -> (u8, u8) { let «mut $0t→(mut _01, _1)» = (1, _0); «t.0→_01» += 1; assert_eq!(«t.1→_1», 2); «t→(_01, _1)» }",
    "through a reference": "fn f(«$0t→(_0, _1)»: &mut (u8, Vec<u8>)) { «t.0→*_0» = 1; «t.1→_1».push(«t.0→*_0»); }",
  },
  skips: {
    "where the order of drops would change": `${GUARD} fn f() { let $0t = (Guard, Guard); }`,
    "when a format string shows the whole": 'fn f($0t: (u8, u8)) { println!("{t:?}"); }',
  },
});

assist("destructure_struct_binding", {
  rewrites: {
    "private fields and taken names":
      "mod m { pub struct S { pub a: u8, b: u8 } } fn f(«$0s→m::S { a: a1, .. }»: &m::S, a: u8) -> bool { «&s.a→a1» == &a }",
  },
  skips: { "when a method is called": "struct S { a: u8 } impl S { fn m(&self) {} } fn f($0s: S) { s.m(); }" },
});

assist("wrap_return_type_in_option", {
  rewrites: {
    "every exit but a closure's": `
fn f(n: u8) -> $0«u8→Option<u8>» {
    let g = || { return 1; };
    if n == 0 { return «g()→Some(g())»; }
    assert!(if n == 9 { return «9→Some(9)» } else { true });
    match n { 1 => loop { break «2→Some(2)» }, 2 => panic!(), _ => «f(n - 1)→Some(f(n - 1).unwrap())» }
}`,
    "an async function": "async fn f() -> $0«u8→Option<u8>» { «1→Some(1)» } async fn g() { f().await«→.unwrap()»; }",
  },
  skips: { "when a macro's rules return": "macro_rules! out { () => { return 0 } } fn f() -> $0u8 { out!(); 1 }" },
});

assist("wrap_return_type_in_result", {
  rewrites: {
    "with the local alias": "type Result<T> = core::result::Result<T, u8>; fn f() -> $0«u8→Result<u8>» { «1→Ok(1)» }",
  },
});

assist("unwrap_result_return_type", {
  rewrites: {
    "a unit":
      "fn f(c: bool)« -> $0Result<(), u8>→» { if c { return« Ok(())→»; }« Ok(())→» } fn g() { f(true)«.unwrap()→»; «f(true)→Ok::<_, u8>(f(true))».is_ok(); }",
  },
  skips: { "when it can fail": "fn f(c: bool) -> $0Result<u8, u8> { if c { Ok(1) } else { Err(1) } }" },
});

assist("convert_closure_to_fn", {
  rewrites: {
    "an argument":
      "fn f(o: Option<u8>) {\n    «→fn fun_name(n: u8) -> u8 {\n        n + 1\n    }\n    »o.map(«|$0n| n + 1→fun_name»);\n}",
    captures: `
fn f(names: Vec<u8>, step: usize) {
    «let count = $0||→fn count(names: &Vec<u8>, step: usize) -> usize» { names.len() + step }«;→»
    assert_eq!(count(«→&names, step»), 1);
}`,
  },
  skips: {
    "when a capture is shadowed at a call": "fn f(a: u8) { let g = $0|| a; let a = 2u8; g(); }",
    "when a copy is changed before the call": "fn f(mut a: u8) { let g = move $0|| a; a += 1; g(); }",
    "when it captures and is passed on": "fn f(a: u8) { let g = $0|b: u8| a + b; Some(1).map(g); }",
    "with the function's generics": "fn f<T>(a: T) { let g = $0|b| b; g(a); }",
  },
});
