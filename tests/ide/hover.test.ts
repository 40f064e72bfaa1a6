import { describe, expect, test } from "vitest";
import { type HoverOptions, externalDocs, hover } from "../../src/ide/hover";
import { definition } from "../../src/ide/navigation/definition";
import { loadFixture, rust } from "../support/fixture";

// prettier-ignore
const OPTIONS: HoverOptions = {
  format: "markdown", docs: true, keywordDocs: true, substitutionLength: 20, fields: 2, variants: 2,
  actions: { implementations: true, references: false, types: true },
};

/** One hover for each `$0`. */
function hovers(source: string, options: Partial<HoverOptions> = {}) {
  const f = loadFixture(source);
  return f.cursors.map(({ file, offset }) =>
    hover(f.db, { file, start: offset, end: offset }, { ...OPTIONS, ...options }),
  );
}

const plain = (source: string) => hovers(source, { format: "plaintext" }).map((found) => found?.text);
const docs = (source: string) => hovers(source).map((found) => found?.text.split("\n\n---\n\n").at(-1));

describe("declarations", () => {
  test("a method shows its impl, its bounds and what its parameters stand for", () => {
    const [found] = hovers(rust`
mod m {
    pub struct W<T>(pub T);
    impl<T: Copy> W<T> {
        /// Swaps.
        pub(crate) const unsafe fn r#as<'a, U: Clone>(&'a mut self, (a, _): (U, u8), f: impl Fn(&T) -> U) -> &'a [U; 2] {}
    }
}
fn f(mut w: m::W<u8>) { w.r#$0as((true, 1), |_| true); }`);
    expect(found?.text).toBe(
      "```rust\nmain::m::W\n```\n\n```rust\nimpl<T> W<T>\n" +
        "pub(crate) const unsafe fn r#as<'a, U>(&'a mut self, (a, _): (U, u8), f: impl Fn(&T) -> U) -> &'a [U; 2]\n" +
        "where\n    U: Clone,\n    // Bounds from impl:\n    T: Copy,\n```\n\n---\n\n`T` = `u8`, `U` = `bool`\n\n---\n\nSwaps.",
    );
  });

  test("types list their members up to the limit", () => {
    expect(
      plain(`pub struct $0S<T = u8> { pub a: T, b: *const u8, c: u8 }\nenum $0E { A(u8), $0B { x: u8 } = 2, C }`),
    ).toEqual([
      "main\n\npub struct S<T = u8> {\n    pub a: T,\n    b: *const u8,\n    /* … */\n}",
      "main\n\nenum E {\n    A(u8),\n    B { x: u8 } = 2,\n    /* … */\n}",
      "main::E\n\nB { x: u8 } = 2",
    ]);
  });

  test("locals, in a macro's arguments, a format string and half-typed code", () => {
    const found = plain(rust`
macro_rules! id { ($($t:tt)*) => { $($t)* } }
fn f($0p: &u8) {
    let mut n = 1u16;
    id!($0n += 1);
    format_args!("{$0n}");
    $0p.
}`).map((text) => text?.split("\n")[0]);
    expect(found).toEqual(["p: &u8", "let mut n: u16", "let mut n: u16", "p: &u8"]);
  });

  test("a deprecated item says why", () => {
    expect(docs(`#[deprecated(since = "1", note = "use g")] fn $0f() {}`)).toEqual(["Deprecated: use g"]);
  });
});

describe("code without a name", () => {
  test("literals, wildcards, tuple fields and the rest of a pattern", () => {
    const found = plain(rust`
struct S { a: u8, b: bool }
fn f(s: S) { let ($0_, t): (u8, $0_) = (0x1$0F, (true,)); t.$00; let S { a, .$0. } = s; }`);
    expect(found.map((text) => text?.split("\n")[0])).toEqual(["u8", "(bool,)", "u8", "bool", "b: bool"]);
    expect(found[2]).toContain("31 (0x1F|0b11111)");
  });

  test.each([
    ["fn f() { let x: &[u8] = $0&[1, 2]$0; }", "Type:       &[u8; 2]\nCoerced to: &[u8]"],
    ["macro_rules! m { ($e:expr) => { $e } }\nfn f() { m!($01u8 + 2$0 == 3); }", "u8"],
  ])("a selection shows its type", (source, expected) => {
    const f = loadFixture(source);
    expect(hover(f.db, f.range, { ...OPTIONS, format: "plaintext" })?.text.split("\n\n")[0]).toBe(expected);
  });
});

describe("documentation", () => {
  test("examples lose their hidden lines, and only Rust ones do", () => {
    const comment = ["```no_run", "# use a;", "#[test]", "## shown", "```", "```sh", "# kept", "```"];
    expect(docs(`${comment.map((line) => `/// ${line}\n`).join("")}fn $0f() {}`)).toEqual([
      "```rust\n#[test]\n# shown\n```\n```sh\n# kept\n```",
    ]);
  });

  test("comes from attributes, macros, included files, module files and the trait", () => {
    const source = rust`
//- /main.rs
macro_rules! make { ($n:ident, $d:expr) => { #[doc = concat!("Made ", $d)] fn $n() {} } }
make!(made, "here");
/// One
#[cfg_attr(unix, doc = "two")]
#[cfg_attr(windows, doc = "never")]
#[doc = include_str!("three.md")]
fn $0mixed() { $0made() }
/// Outer
mod $0m;
trait T { /** Inherited */ fn t(); }
struct S { /** Field */ $0a: u8 }
impl T for S { fn $0t() {} }
//- /m.rs
//! Inner
//- /three.md
three`;
    expect(docs(source)).toEqual(["One\ntwo\nthree", "Made here", "Outer\nInner", "Field", "Inherited"]);
  });

  test("primitives and keywords are documented by the standard library", () => {
    const f = loadFixture("fn f(a: $0u8) { $0loop {} }", { std: false });
    const std = {
      ...f.graph.crates[0],
      id: 1,
      name: "std",
      tag: "std",
      origin: "std",
      rootFile: "/std/lib.rs",
      sourceRoots: ["/std"],
    };
    (f.graph.crates as unknown[]).push(std);
    f.write(std.rootFile, "/// A byte.\nmod prim_u8 {}\n/// Forever.\nmod loop_keyword {}");
    const texts = f.cursors.map(
      ({ file, offset }) =>
        hover(f.freshDb(), { file, start: offset, end: offset }, { ...OPTIONS, format: "plaintext" })?.text,
    );
    expect(texts).toEqual(["u8\n\nA byte.", "loop\n\nForever."]);
  });

  const LINKED = rust`
pub struct S { pub x: u8 }
pub fn s() {}
impl S {
    /// [\`Self::x\`], [go](fn@s), [S], [s], [named][n], a[i], [\`Gone\`], \`[S]\`, [web](https://example.org).
    ///
    /// [n]: S::m
    pub fn $0m() {}
}`.replaceAll("\\`", "`");

  test("links lead to rustdoc's pages", () => {
    const site = "https://docs.rs/main/latest/main";
    expect(docs(LINKED)).toEqual([
      `[\`Self::x\`](${site}/struct.S.html#structfield.x), [go](${site}/fn.s.html), [S](${site}/struct.S.html), [s](${site}/fn.s.html), ` +
        `[named](${site}/struct.S.html#method.m), a[i], \`Gone\`, \`[S]\`, [web](https://example.org).`,
    ]);
  });

  test("plain text has no markup", () => {
    expect(plain(LINKED)).toEqual(["main::S\n\npub fn m()\n\nSelf::x, go, S, s, named, a[i], Gone, [S], web."]);
  });

  test("a link in a comment can be followed and hovered", () => {
    const source = "//! [m::$0g()]\nmod m { pub fn g() {} }\nstruct S { /** [Self::$0b] */ a: u8, b: u8 }";
    const f = loadFixture(source);
    const targets = f.cursors.map((cursor) => definition(f.db, cursor)?.targets[0]);
    expect(targets.map((target) => target && f.textAt({ file: target.file, ...target.range }))).toEqual([
      "pub fn g() {}",
      "b: u8",
    ]);
    expect(plain(source)[0]).toBe("main::m\n\npub fn g()");
  });
});

test("actions lead to implementations and to the types mentioned", () => {
  const [onTrait, onLocal] = hovers(
    "trait $0T {} struct A; impl T for A {} impl T for u8 {} fn f($0a: (A, &dyn T)) {}",
  );
  expect(onTrait?.actions.implementations?.targets).toHaveLength(2);
  expect(onLocal?.actions.types.map(({ path }) => path.join("::"))).toEqual(["main::A", "main::T"]);
});

test("external docs use the public path, in the crate that defines the item", () => {
  const f = loadFixture(rust`
//- /main.rs crate:main deps:dep
use dep::{$0api, $0shout};
fn f(e: $0dep::E, n: $0u8) { <u8 as api::T>::$0t(); if let dep::E::$0V { $0x: _ } = e {} $0n; }
//- /dep/lib.rs crate:dep version:1.2.0
mod private { pub enum E { V { x: u8 } } #[macro_export] macro_rules! shout { () => {} } }
pub use private::E;
pub mod api { pub trait T { fn t(); } }`);
  const pages = f.cursors.map((cursor) => externalDocs(f.db, cursor));
  expect(pages[0]?.site).toBe("https://docs.rs/dep/1.2.0/");
  expect(pages.map((page) => page?.path)).toEqual([
    "dep/api/index.html",
    "dep/macro.shout.html",
    "dep/index.html",
    "std/primitive.u8.html",
    "dep/api/trait.T.html#tymethod.t",
    "dep/enum.E.html#variant.V",
    "dep/enum.E.html#variant.V.field.x",
    undefined,
  ]);
});

describe("lifetimes", () => {
  const ITEMS = `struct User<'a>(&'a str);
type Both<'x, T> = (User<'x>, &'static T);
trait Source<'a> { type Item; }
`;

  test.each([
    ["&'b User<'a>", "&'b User<'a>"],
    ["&mut User", "&mut User<'_>"],
    ["Self", "User<'a>"],
    ["Option<[&'a [User<'static>]; 2]>", "Option<[&'a [User<'static>]; 2]>"],
    ["Both<'b, User<'a>>", "(User<'b>, &'static User<'a>)"],
    ["Both<u8>", "(User<'_>, &'static u8)"],
    ["for<'c> fn(&'c u8) -> User<'c>", "for<'c> fn(&'c u8) -> User<'c>"],
    ["&'b (dyn Source<'a, Item = &'b u8> + 'a)", "&'b (dyn Source<'a, Item = &'b u8> + 'a)"],
    ["impl for<'c> Fn(&'c u8) -> User<'a> + 'b", "impl for<'c> Fn(&'c u8) -> User<'a> + 'b"],
  ])("a parameter of type %s shows them", (written, shown) => {
    expect(plain(`${ITEMS}impl<'a> User<'a> { fn f<'b>(p: ${written}) { &$0p; } }`)).toEqual([`p: ${shown}`]);
  });

  test("are as written in `self`, a `let` and a pattern, and otherwise `'_`", () => {
    const found = plain(`${ITEMS}impl<'a> User<'a> { fn f<'b>(&'b $0self, (.., $0last): (u8, &'a u8)) {
    type Local = &'static str;
    let $0typed: (User<'a>, Local, _) = (User(""), "", User(""));
    let $0inferred = User("");
    |$0name: &'a str| ();
} }`);
    expect(found).toEqual([
      "self: &'b User<'a>",
      "last: &'a u8",
      "let typed: (User<'a>, &'static str, User<'_>)\n\nBorrows from the caller, for 'a",
      "let inferred: User<'_>",
      "name: &'a str\n\nBorrows from the caller, for 'a",
    ]);
  });

  test("an empty list is left out, and an alias of itself does no harm", () => {
    const found = plain(`${ITEMS}type Loop = Loop;\nstruct S { $0user: User<> }\nfn f($0p: User<>, $0q: Loop) {}`);
    expect(found).toEqual(["main::S\n\nuser: User", "p: User<'_>", "q: {unknown}"]);
  });
});

describe("moves", () => {
  /** The body starts on line 2. */
  const notes = (body: string) =>
    plain(`struct D; fn take<T>(_: T) {} fn f(c: bool) {\n${body}\n}`).map((text) =>
      text?.split("\n\n").slice(1).join("; "),
    );

  test("a variable says where it moves, and afterwards where it moved", () => {
    expect(notes(`let $0d = D;\n&$0d;\ntake($0d);\n&$0d; format_args!("{$0d:p}");`)).toEqual([
      ...Array(3).fill("Moves on line 4"),
      ...Array(2).fill("Moved on line 4"),
    ]);
  });

  test("a move on some paths only may happen", () => {
    expect(notes("let $0d = if c { D } else { D };\nif c { take(d); }\n&$0d;")).toEqual([
      "May move on line 3",
      "May have moved on line 3",
    ]);
    expect(notes("let $0d = D;\nif c { take(d); }\nelse { take(d); }\n&$0d;")).toEqual([
      "Moves on lines 3 and 4",
      "Moved on lines 3 and 4",
    ]);
  });

  test("an earlier round of a loop counts, unless it had a variable of its own", () => {
    expect(notes("let d = D;\nloop { take($0d);\nlet e = D; take($0e); }")).toEqual([
      "May have moved on line 3",
      "Moves on line 4",
    ]);
  });

  test("a new value has a story of its own", () => {
    expect(notes("let mut d = D;\ntake(d);\nd = D;\n&$0d;\n$0d = D;\ntake(d);")).toEqual(["", "Moves on line 7"]);
  });

  test("fields and closures are named", () => {
    expect(notes("let $0t = (D, D);\ntake(t.0);\nlet run = || take($0t.1);")).toEqual([
      "t.0 moves on line 3; t.1 moves into the closure on line 4",
      "t.0 moved on line 3",
    ]);
  });

  test("a guard that fails takes nothing from a binding", () => {
    expect(notes("match Some(D) { Some($0d) if c => take(d), _ => {} }")).toEqual(["Moves on line 2"]);
  });

  test("a long list is cut short, and past the limit nothing is said", () => {
    const arms = (count: number) => `let $0d = D; match 0 {\n${"0 => take(d),\n".repeat(count)}_ => {} }`;
    expect(notes(arms(500))).toEqual(["May move on lines 3, 4, 5, 6, 7, …"]);
    expect(notes(arms(501))).toEqual([""]);
  });

  test("nothing is said of a copy, or in a body with an error", () => {
    expect(notes("let $0n = 1; take(n);")).toEqual([""]);
    expect(notes("let $0d = D; take(d); missing();")).toEqual([""]);
  });
});
