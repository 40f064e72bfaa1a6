import { expect, test } from "vitest";
import { applyEdits } from "../../src/base/text";
import { type InlayHintOptions, inlayHints } from "../../src/ide/inlay-hints";
import { loadFixture } from "../support/fixture";

// prettier-ignore
const NONE: InlayHintOptions = {
  maxLength: null, renderColons: true, types: false, typesAtLineEnd: false, hideClosureInitialization: false,
  hideClosureParameter: false, hideInferredTypes: false, hideNamedConstructor: false, chains: false,
  closureReturns: "never", moves: false, implicitDrops: false, parameters: false, missingArguments: false,
  genericParameters: { type: false, const: false, lifetime: false }, closingBraceLines: null, lifetimes: "never",
  lifetimesUseParameterNames: false, bindingModes: false, adjustments: "never", adjustmentSide: "prefix",
  hideAdjustmentsOutsideUnsafe: false, hideReborrows: true, discriminants: "never", exclusiveRanges: false, detailed: false,
};

function hintsOf(source: string, options: Partial<InlayHintOptions>) {
  const f = loadFixture(source);
  return { f, hints: inlayHints(f.db, { file: f.file, start: 0, end: f.text().length }, { ...NONE, ...options }) };
}

/** The hints are written into the code, between `«` and `»`. */
function check(options: Partial<InlayHintOptions>, expected: string) {
  const { f, hints } = hintsOf(expected.replace(/«.*?»/g, ""), options);
  const edits = hints.map(({ offset, label }) => ({
    start: offset,
    end: offset,
    text: `«${label.map((part) => part.text).join("")}»`,
  }));
  expect(applyEdits(f.text(), edits).trim()).toBe(expected.trim());
}

test("variables without a written type get one", () => {
  check(
    { types: true },
    `
fn f((a«: u8», _): (u8, u8), b: Option<u8>) {
    let typed: u8 = a;
    let mut sum«: u8» = typed;
    let add«: impl Fn(u8, u8) -> u8» = |x: u8, y«: u8»| x + y;
    add(1, 2u8);
    match &b { Some(n«: &u8») => {} None => {} }
    for i«: i32» in 0..1 {}
    let unknown = nothing();
    let half«: u8» = a
}`,
  );
});

test("a `_` in a type shows what it stands for", () => {
  check(
    { types: true },
    `
struct W<T>(T);
type Pair<T> = (u8, W<T>);
impl<T> W<T> { fn new<U>(t: T, u: U) -> Self { W(t) } fn to<U>(self, u: U) {} }
fn f() {
    let a: &W<_«= bool»> = &W::<_«= bool»>::new::<_«= char»>(true, 'c');
    let b: Pair<_«= char»> = (1, W('c'));
    W(1).to::<Option<_«= u8»>>(Some(1u8));
    let c: u64 = 1u8 as _«= u64»;
}`,
  );
});

test("code in a macro's arguments is hinted once, and the macro's own code never", () => {
  check(
    { types: true, parameters: true },
    `
fn take(count: u8, flag: bool) {}
macro_rules! twice { ($e:expr) => { let own = 1; $e; $e; } }
macro_rules! call { ($e:expr) => { take($e, true) } }
fn f() {
    twice!({ let n«: u8» = 1; take(«count:»n, «flag:»true) });
    call!(1);
}`,
  );
});

test("parameter names are left out where the code says them", () => {
  check(
    { parameters: true, genericParameters: { type: false, const: true, lifetime: false } },
    `
struct S<const LEN: usize>;
impl S<«LEN:»1> { fn resize(&self, width: u8, _height: u8) {} fn set_name(&self, name: u8) {} }
fn f(s: S<«LEN:»1>, new_width: u8) {
    s.resize(new_width, «height:»2);
    S::resize(&s, «width:»1, «height:»2);
    s.set_name(1);
    s.resize(«width:»1, 
}`,
  );
});

test("chains, closure results and closing braces", () => {
  check(
    { chains: true, closureReturns: "always", closingBraceLines: 4 },
    `
struct A; struct B;
impl A { fn b(&self) -> B { B } }
impl B { fn a(&self) -> A { A } }
fn f() {
    A.b()«B» // why
        .a().b()«B»
        .a();
    || { }; ||« -> B» B;
}«fn f»`,
  );
});

test("elided lifetimes follow the elision rules", () => {
  check(
    { lifetimes: "always" },
    `
static NAME: &«'static»str = "";
fn one«<'0>»(a: &«'0»u8, f: fn(&u8)) -> &«'0»u8 { a }
trait T { fn own<«'0, '1,»U>(&«'0»self, b: &«'1»U) -> &«'0»u8; }
fn named<'a>(a: &'a u8) -> &«'a»u8 { a }`,
  );
  check({ lifetimes: "skip_trivial" }, `fn trivial(a: &u8) {}`);
});

test("binding modes, discriminants and open ranges", () => {
  check(
    { bindingModes: true, discriminants: "always", exclusiveRanges: true },
    `
enum E { A«= 0», B = 5, C«= 6» }
fn f(o: &mut Option<u8>) { if let «&mut»Some(«ref mut»n) = o { 0..«<»1; } }`,
  );
});

test("computed discriminants, and what closures capture", () => {
  check(
    { discriminants: "always", closureCaptures: true },
    `
const fn bit(n: u8) -> isize { 1 << n }
enum E { A = bit(3)«= 8», B«= 9», C = -1 }
fn f(a: u8, mut p: (u8, u8)) { «move(&a, &mut p.0)»|| p.0 = a; move«(a)» || a; || 1; }`,
  );
});

test("adjustments, on either side and only in unsafe code if asked", () => {
  const items = "struct S; impl S { fn m(&self) {} }\n";
  check({ adjustments: "always" }, `${items}fn f(s: S) { «(&»s«)».m(); }`);
  check({ adjustments: "always", adjustmentSide: "postfix" }, `${items}fn f(s: S) { s«.&».m(); }`);
  check(
    { adjustments: "always", hideAdjustmentsOutsideUnsafe: true },
    `${items}fn f(s: S) { s.m(); unsafe { «(&»s«)».m(); } }`,
  );
});

test("a detailed hint links to its type and can be written into the code", () => {
  const { f, hints } = hintsOf("mod m { pub struct S; }\nfn f() { let s = m::S; }", { types: true, detailed: true });
  const { target } = hints[0].label[1];
  expect(f.textAt({ file: target!.file, ...target!.range })).toBe("pub struct S;");
  expect(applyEdits(f.text(), hints[0].edits!)).toContain("let s: m::S = m::S;");
});

test("an inferred type shows a `'_` for each lifetime that it takes", () => {
  check(
    { types: true },
    `
struct Pair<'a, 'b, T>(&'a T, &'b T);
trait Source<'a> {}
fn f<'a>(source: &'a dyn Source<'a>) {
    let pair«: Pair<'_, '_, u8>» = Pair(&1u8, &2);
    let same«: &dyn Source<'_>» = source;
}`,
  );
});

const OWNED = `struct D; impl Drop for D { fn drop(&mut self) {} }
struct Two { a: D, b: D, n: u8 }
fn take<T>(_: T) {}
`;

test.each([
  ["come newest first", "fn f(a: D, n: u8, r: &D) { let b = D; { let c = D; }«drop(c)» }«drop(b)»«drop(a)»"],
  ["skip what has moved", "fn f(a: D, b: D, c: bool) -> D { if c { take(b); } a }«drop(b)»"],
  ["skip what has moved on each path", "fn f(a: D, c: bool) { if c { take(a) } else { take((a,)) } }"],
  ["return with a new value", "fn f(mut a: D) { take(a); a = D; }«drop(a)»"],
  [
    "wait for a first value",
    "fn f(c: bool) { let (a, b): (D, D); if c { return; } a = D; if c { «drop(a)»return; } }«drop(a)»",
  ],
  [
    "come before a jump",
    `fn f(a: D, c: bool) -> Option<u8> {
    loop { let b = D; if c { «drop(b)»break; } if c { «drop(b)»continue; } take(b); }
    let n = Some(1)«drop(a)»?;
    if c { take(a); return None; }
    «drop(a)»return Some(n);
}`,
  ],
  [
    "follow the code that a pattern binds for",
    `fn f(make: fn() -> Option<D>, all: Vec<D>, c: bool) {
    match make() { Some(a) if c => take(a), Some(b) => take(1)«drop(b)», None => {} }
    if let Some(d) = make() {}«drop(d)» else {}
    while let Some(e) = make() {}«drop(e)»
    for g in all {}«drop(g)»
    let h = |i: D| 1«drop(i)»;
}`,
  ],
  ["count the fields that are left", "fn f(x: Two, y: Two) { take(x.a); take(y.a); take(y.b); }«drop(x)»"],
  ["know an enum that each arm empties", "fn f(r: Result<D, D>) { match r { Ok(a) => take(a), Err(b) => take(b) } }"],
  ["count a generic value unless it is `Copy`", "fn f<T, C: Copy>(t: T, c: C) {}«drop(t)»"],
  ["pass to a closure with its captures", "fn f(a: D) { let run = move || { &a; }; }«drop(run)»"],
  ["are in async code too", "async fn f(a: D) { async { let b = D; }«drop(b)».await; }«drop(a)»"],
  [
    "stand at the call of a macro that returns, and leave its variables out",
    "macro_rules! quit { () => {{ let own = D; return }} }\nfn f(a: D) { «drop(a)»quit!(); }",
  ],
  ["are left out of a body with an error", "fn f(a: D) { missing(); }"],
])("implicit drops %s", (_, code) => check({ implicitDrops: true }, OWNED + code));

test.each([
  [
    "of variables and fields, but not copies",
    "fn f(a: D, x: Two) { let b = «move»a; take(«move»x.a); take(x.n); &b; }",
  ],
  ["into patterns", "fn f(o: Option<D>, t: (D, u8)) { if let Some(«move»a) = o {} let («move»b, n) = t; }"],
  ["but not reborrows", "fn g(_: &mut D) {}\nfn f(r: &mut D) { g(r); let other = «move»r; }"],
  ["into closures", "fn f(a: D, b: D, c: D, n: u8) { «move(a)»|| take(a); move«(b, c)» || { &b; &c; n }; }"],
  ["out of a record's base", "fn f(x: Two) { Two { a: D, ..«move(x.b)»x }; }"],
  [
    "in a macro's arguments",
    "macro_rules! bind { ($e:expr) => { match $e { own => take(own) } } }\nfn f(a: D) { bind!(«move»a); }",
  ],
  ["but not in a body with an error", "fn f(a: D) { take(a); missing(); }"],
])("moves are hinted %s", (_, code) => check({ moves: true }, OWNED + code));

test("a closure's list of captures stands for its moves", () => {
  check({ moves: true, closureCaptures: true }, `${OWNED}fn f(a: D, n: u8) { «move(a, &n)»|| take((a, n)); }`);
});
