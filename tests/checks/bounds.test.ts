import { expect, test } from "vitest";
import { diagnostics } from "../../src/checks";
import { loadFixture, rust } from "../support/fixture";
import { checkDiagnostics } from "./support";

const FUTURES = rust`
//- /lib.rs
fn spawn(_: impl Send) {}
async fn tick() {}
async fn work() { let count = 1u8; tick().await; drop(count); }
fn start() { spawn(work()); }`;

const relatedIn = (fixture) =>
  diagnostics(fixture.db, "/lib.rs").flatMap(({ related }) => related.map((it) => [fixture.textAt(it), it.message]));

test("a future's error follows an edit to the function that it awaits, and points at the value and the await", () => {
  const fixture = loadFixture(FUTURES);
  expect(relatedIn(fixture)).toEqual([]);
  fixture.replace("1u8", "0 as *const u8");
  expect(relatedIn(fixture)).toEqual([
    ["count", "this is `*const u8`"],
    ["await", "it is still held at this `.await`"],
    ["Send", "`spawn` needs `Send` of its argument"],
  ]);
});

test("an edit that leaves a future's contents alone does not check its users again", () => {
  const fixture = loadFixture(FUTURES);
  diagnostics(fixture.db, "/lib.rs");
  fixture.replace("1u8", "1u8 + 2");
  const ran = fixture.db.recordExecutions(() => diagnostics(fixture.db, "/lib.rs")).map(({ query }) => query);
  expect(ran.filter((query) => /^(checkedItem|inferBody)$/.test(query)).sort()).toEqual(["checkedItem", "inferBody"]);
});

test("a test's result must be an exit status", () => {
  checkDiagnostics(rust`
//- /lib.rs cfg:test
#[test] fn counts() -> u8 { 1 }
                     //^^ E0277`);
});

test("a number that an unknown function might have decided proves nothing by its fallback", () => {
  checkDiagnostics(rust`
trait Show {}
impl Show for u8 {}
impl Show for u16 {}
fn show(_: impl Show) {}
fn alone() { show(1); }
                //^ E0277
fn beside_unknown() { let n = 1; lost(n); show(n); }
                               //^^^^ E0425`);
});

test("an impl whose trait does not resolve is the only error", () => {
  checkDiagnostics(rust`
mod traits { pub trait Show {} pub fn show(_: impl Show) {} }
struct Key;
impl Show for Key {}
   //^^^^ E0405
fn f() { traits::show(Key); }`);
});

test("a bound is not reported of a type whose derive did not run, but is of other types", () => {
  const fixture = loadFixture(rust`
//- /lib.rs crate:app deps:help
mod model { #[derive(help::Extra)] pub struct Derived; }
struct Plain;
fn copy(_: impl Copy) {}
fn f() { copy(model::Derived); copy(Plain); }
//- /help.rs crate:help proc-macro
#[proc_macro_derive(Extra)] pub fn extra() {}`);
  fixture.db.crate(fixture.crate("help")).procMacros = undefined;
  expect(diagnostics(fixture.db, "/lib.rs").map((it) => fixture.textAt({ file: "/lib.rs", ...it }))).toEqual(["Plain"]);
});

test("the conditions of std's own attribute choose the message", () => {
  const [{ message }] = checkDiagnostics(rust`
#[rustc_on_unimplemented(
    on(all(Self = "{integral}", not(Unit = "bool")), message = "a bare number is no length in {Unit}"),
    on(any(Self = "bool", Self = "char"), message = "wrong"),
    message = "{Self} is no length"
)]
trait Length<Unit> {}
fn measure(_: impl Length<char>) {}
fn f() { measure(1u8); }
               //^^^ E0277`);
  expect(message).toBe("a bare number is no length in char");
});

test("a huge type is shortened", () => {
  const nested = `${"Option<".repeat(40)}Key${">".repeat(40)}`;
  const fixture = loadFixture(`struct Key; fn copy(_: impl Copy) {} fn f(deep: ${nested}) { copy(deep); }`);
  const [{ message, related }] = diagnostics(fixture.db, fixture.file);
  expect(message).toMatch(/^`Key` does not implement `Copy`\nneeded for `Option<.{1,120}…>*: Copy`$/);
  expect(related.length).toBeLessThan(10);
});

test("a block that a macro wrote ends its temporaries as the macro's edition does", () => {
  checkDiagnostics(rust`
//- /lib.rs crate:main edition:2021 deps:new
struct Lock(*const u8);
impl Lock { fn read(&self) -> u8 { 0 } }
fn lock() -> Lock { loop {} }
async fn store(_: u8) {}
fn spawn(_: impl Send) {}
fn by_macro() { spawn(async { store(new::value!(lock().read())).await }); }
fn by_hand() { spawn(async { store({ lock().read() }).await }); }
                   //^^^^^ future-not-send
//- /new.rs crate:new edition:2024
#[macro_export] macro_rules! value { ($value:expr) => { { $value } }; }`);
});
