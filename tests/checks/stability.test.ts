import { expect, test } from "vitest";
import { buildGraph } from "../../src/workspace/project/graph";
import { rust } from "../support/fixture";
import { settingsWith } from "../workspace/support";
import { checkDiagnostics as check } from "./support";

const UNSTABLE_USE = "fn run(task: impl Fn()) { task.call(()) }";

test("nothing is unstable on nightly, or in a crate that turns a feature on", () => {
  check(`//- /main.rs crate:main nightly\n${UNSTABLE_USE}`);
  check(`#![feature(fn_traits)]\n${UNSTABLE_USE}`);
});

test("with a feature, a trait's method may be const, but a plain function is not", () => {
  check(rust`
#![feature(const_trait_impl)]
fn seats() -> u8 { 4 }
const SAME: bool = "a" == "b";
const SEATS: u8 = seats();
                //^^^^^^^ E0015`);
});

test("a library's module deprecates what is in it from the top of its file", () => {
  check(rust`
//- /main.rs crate:main deps:locks
fn f() { locks::pick(); locks::open() }
              //^^^^ deprecated
//- /locks/lib.rs crate:locks library
mod old;
pub use old::pick;
pub fn open() {}
//- /locks/old.rs
#![deprecated]
pub fn pick() {}`);
});

test("a name that an unseen constant may have does not hide the arms after it", () => {
  check(rust`
//- /main.rs crate:main deps:codes
use codes::*;
fn f(n: u8) -> u8 { match n { busy => busy, _ => 0 } }
//- /codes.rs crate:codes library incomplete
pub struct Code;`);
});

test.each([
  ["rustc 1.90.0 (1159e78c4 2025-09-14)", {}, true],
  ["rustc 1.90.0-beta.2 (e3f0ed6da 2025-08-09)", {}, true],
  ["rustc 1.90.0-nightly (a84ab0ce6 2025-07-06)", {}, false],
  ["rustc 1.90.0-dev", {}, false],
  ["rustc 1.90.0 (1159e78c4 2025-09-14)", { RUSTC_BOOTSTRAP: "1" }, false],
])("the crate graph knows the channel of %s with %o", (version, env, isStable) => {
  const crate = { name: "a", rootFile: "/a.rs", origin: "workspace", cfg: [], env: {}, dependencies: [] };
  const settings = settingsWith({ "cargo.extraEnv": { RUSTC_BOOTSTRAP: null, ...env } });
  const { crates } = buildGraph([{ crates: [crate], toolchain: { version, minor: 90 } }], settings);
  expect(crates[0].compiler).toEqual({ minor: 90, isStable });
});
