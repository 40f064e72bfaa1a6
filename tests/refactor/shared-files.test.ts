// Files that are in several crates: a library's in its test unit, and one module of two targets.
import { describe, expect, test } from "vitest";
import { incomingCalls } from "../../src/ide/navigation/hierarchies";
import { implementations } from "../../src/ide/navigation/implementations";
import { references } from "../../src/ide/references/references";
import { rename } from "../../src/refactor/rename";
import { structuralSearch } from "../../src/refactor/ssr";
import { openDatabase } from "../../src/semantics";
import { attempt, checkAssist, checkRefused, expectChange, textsAfter } from "../support/assists";
import { loadFixture, rust } from "../support/fixture";
import { expectMarked, expectTargets } from "../support/marks";

function checkReferences(source) {
  const fixture = loadFixture(source);
  expectMarked(fixture, references(fixture.db, fixture.position, { includeDeclaration: false }));
}

function renamed(source, name) {
  const fixture = loadFixture(source);
  return [fixture, rename(fixture.db, fixture.position, name)];
}

describe("references", () => {
  test("reach the dependents of the plain unit, the tests, and the code that is only outside them", () => {
    checkReferences(rust`
      //- /lib.rs crate:clock tested
      pub struct Clock { #[cfg(test)] pub frozen: bool, pub ti$0cks: u32 }
      #[cfg(test)] fn fake(clock: Clock) -> u32 { clock./*=*/ticks }
      #[cfg(not(test))] fn real(clock: Clock) -> u32 { clock./*=*/ticks }
      //- /app/main.rs crate:app deps:clock
      fn read(clock: clock::Clock) -> u32 { clock./*=*/ticks }`);
  });

  test("of a proc macro's function are the macro's calls", () => {
    checkReferences(rust`
      //- /lib.rs crate:macros proc-macro tested
      #[proc_macro] pub fn ans$0wer() {}
      //- /app/main.rs crate:app deps:macros
      fn main() { macros::/*=*/answer!(); }`);
  });

  test("keep apart what is written twice, or by two calls of a macro", () => {
    checkReferences(rust`
      //- /lib.rs crate:clock tested
      macro_rules! unit { ($name:ident) => { pub struct $name; impl $name { pub fn scale() {} } } }
      unit!(Second); unit!(Minute);
      fn own() { Second::/*=*/sc$0ale(); Minute::scale(); }
      //- /app/main.rs crate:app deps:clock
      fn main() { clock::Second::/*=*/scale(); clock::Minute::scale(); }`);
  });

  test("reach a crate that mounts the file from afar", () => {
    checkReferences(rust`
      //- /one/lib.rs crate:one
      mod units;
      //- /one/units.rs
      pub fn met$0res() {}
      //- /two/lib.rs crate:two
      #[path = "../one/units.rs"] mod borrowed;
      fn walk() { borrowed::/*=*/metres() }`);
  });
});

describe("code that is on only outside the tests", () => {
  test("is searched, not guessed at", () => {
    checkReferences(rust`
      //- /lib.rs crate:clock tested
      pub struct Clock;
      impl Clock { pub fn st$0art() {} }
      #[cfg(not(test))] fn real() { Clock::/*=*/start() }`);
  });

  test("is a place to search from", () => {
    checkReferences(rust`
      //- /lib.rs crate:clock tested
      #[cfg(test)] pub fn now() {}
      #[cfg(not(test))] pub fn n$0ow() {}
      pub fn stamp() { /*=*/now() }
      //- /app/main.rs crate:app deps:clock
      fn main() { clock::/*=*/now() }`);
  });

  test("has callers, each listed once", () => {
    const { db, position } = loadFixture(rust`
      //- /lib.rs crate:clock tested
      fn ti$0ck() {}
      #[cfg(not(test))] fn real() { tick() }
      fn both() { #[cfg(not(test))] tick(); tick() }`);
    const calls = incomingCalls(db, position, false);
    expect(calls.map(({ item, ranges }) => `${item.name} ${ranges.length}`)).toEqual(["real 1", "both 2"]);
  });
});

describe("a library that is built for both the host and the target", () => {
  function loadTwice(source) {
    const fixture = loadFixture(source);
    const [library, script] = ["bits", "script"].map((name) => fixture.graph.crates[fixture.crate(name)]);
    const copy = { ...library, id: script.id, tag: "bits_host", cfg: [...library.cfg, "host"], isSecondary: true };
    const dependencies = [...script.dependencies, { name: "bits", crate: copy.id, inPrelude: true }];
    const crates = [...fixture.graph.crates.slice(0, -1), copy, { ...script, id: script.id + 1, dependencies }];
    return [fixture, openDatabase({ ...fixture.graph, crates }, fixture.host)];
  }

  test("has references on both sides", () => {
    const [fixture, db] = loadTwice(rust`
      //- /bits/lib.rs crate:bits library
      pub struct Word; impl Word { #[cfg(host)] pub fn dump() {} pub fn zero() {} }
      //- /board/lib.rs crate:board deps:bits
      fn run() { bits::Word::/*=*/ze$0ro() }
      //- /script/build.rs crate:script
      fn main() { bits::Word::dump(); bits::Word::/*=*/zero() }`);
    expectMarked(fixture, references(db, fixture.position, { includeDeclaration: false }));
  });

  test("has impls on both sides, and its own once", () => {
    const [fixture, db] = loadTwice(rust`
      //- /bits/lib.rs crate:bits library
      pub trait Pack {} impl Pack for /*=*/u8 {}
      //- /board/lib.rs crate:board deps:bits
      struct Pin; impl bits::Pa$0ck for /*=*/Pin {}
      //- /script/build.rs crate:script
      struct Plan; impl bits::Pack for /*=*/Plan {}`);
    expectTargets(fixture, implementations(db, fixture.position).targets);
  });
});

test("each impl is listed once, whichever unit has it", () => {
  const fixture = loadFixture(rust`
    //- /lib.rs crate:clock tested
    pub trait Ti$0ck {}
    impl Tick for /*=*/u8 {}
    #[cfg(test)] impl Tick for /*=*/u16 {}
    //- /app/main.rs crate:app deps:clock
    struct Timer;
    impl clock::Tick for /*=*/Timer {}`);
  expectTargets(fixture, implementations(fixture.db, fixture.position).targets);
});

test("a structural search from a library finds its items in the dependents", () => {
  const fixture = loadFixture(rust`
    //- /lib.rs crate:clock tested
    pub fn wait(_: u8) { $0/*=*/wait(1) }
    //- /app/main.rs crate:app deps:clock
    fn main() { /*=*/clock::wait(2) }`);
  expectMarked(fixture, structuralSearch(fixture.db, { query: "wait($a)", position: fixture.position }).matches);
});

describe("rename", () => {
  test("covers both targets that have a module", () => {
    const before = rust`
      //- /lib.rs crate:both
      mod un$0its; fn one() { units::metres() }
      //- /main.rs crate:tool
      mod units; fn main() { units::metres() }
      //- /units.rs
      pub fn metres() {}`;
    const after = rust`
      //- /lib.rs
      mod si; fn one() { si::metres() }
      //- /main.rs
      mod si; fn main() { si::metres() }
      //- /si.rs
      pub fn metres() {}`;
    expectChange(...renamed(before, "si"), after);
  });

  test.each(["units", "borrowed"])("of a module updates the path of `mod %s` in another crate", (name) => {
    const before = rust`
      //- /src/lib.rs crate:one
      mod un$0its;
      //- /src/units.rs
      pub fn metres() {}
      //- /build.rs crate:script
      #[path = "src/units.rs"] mod ${name}; fn main() { ${name}::metres() }`;
    const now = name === "units" ? "si" : name;
    const after = rust`
      //- /src/si.rs
      pub fn metres() {}
      //- /build.rs
      #[path = "src/si.rs"] mod ${now}; fn main() { ${now}::metres() }`;
    expectChange(...renamed(before, "si"), after);
  });

  test("of a mock module moves the file of the real one", () => {
    const before = rust`
      //- /lib.rs crate:clock tested
      #[cfg(test)] #[path = "mock.rs"] mod sys;
      #[cfg(not(test))] mod sys;
      pub fn run() { s$0ys::open() }
      //- /mock.rs
      pub fn open() {}
      //- /sys.rs
      pub fn open() { crate::run() }`;
    const after = rust`
      //- /lib.rs
      #[cfg(test)] #[path = "mock.rs"] mod os;
      #[cfg(not(test))] mod os;
      pub fn run() { os::open() }
      //- /os.rs
      pub fn open() { crate::run() }`;
    expectChange(...renamed(before, "os"), after);
  });

  test("covers a mock together with what it stands in for", () => {
    const program = (name, cursor) => rust`
      //- /lib.rs crate:clock tested
      #[cfg(test)] pub fn ${name}${cursor}() -> u8 { 0 }
      #[cfg(not(test))] pub fn ${name}() -> u8 { 1 }
      pub fn stamp() -> u8 { ${name}() }
      //- /app/main.rs crate:app deps:clock
      fn main() { clock::${name}(); }`;
    expectChange(...renamed(program("now", "$0"), "time"), program("time", ""));
  });

  test("covers a variable in a statement that is only outside the tests", () => {
    const program = (name, cursor) => rust`
      //- /lib.rs crate:clock tested
      pub fn wait(${name}${cursor}: u8) { #[cfg(not(test))] drop(${name}); }`;
    expectChange(...renamed(program("pause", "$0"), "delay"), program("delay", ""));
  });

  test("is refused where the word means a library's item outside the tests", () => {
    const source = rust`
      //- /lib.rs crate:store tested
      #[cfg(test)] struct Stri$0ng;
      fn keep(_: String) {}`;
    expect(renamed(source, "Text")[1].refusal).toMatch(/another build.*library `alloc`/);
  });
});

test("an edit that would break only the plain unit is refused", () => {
  const source = rust`
    //- /lib.rs crate:clock tested
    #[cfg(test)] const STEP: u8 = 1;
    #[cfg(not(test))] const STEP: u16 = 1;
    pub fn next() -> bool { let st$0ep = STEP; step == STEP }`;
  checkRefused("add_explicit_type", source, /mismatched types/);
});

test("a type alias is inlined in the dependents too", () => {
  checkAssist(
    "inline_type_alias_uses",
    rust`
      //- /lib.rs crate:clock tested
      pub struct Tick;
      pub type Ti$0cks = [Tick; 2];
      pub fn own(_: Ticks) {}
      //- /app/main.rs crate:app deps:clock
      fn run(_: clock::Ticks) {}`,
    rust`
      //- /app/main.rs
      fn run(_: [clock::Tick; 2]) {}`,
  );
});

test.each([
  ["inline_call", "fn now() -> u8 { 0 }", "pub fn stamp() -> u8 { n$0ow() }"],
  ["inline_into_callers", "fn n$0ow() -> u8 { 0 }", "pub fn stamp() -> u8 { now() }"],
  ["inline_const_as_literal", "const STEP: u8 = 0;", "pub fn step() -> u8 { ST$0EP }"],
  ["inline_type_alias", "type Tick = [u8; 0];", "pub fn wait(_: Ti$0ck) {}"],
])("%s does not put a mock into the real build", (id, mock, user) => {
  const source = rust`
    //- /lib.rs crate:clock tested
    #[cfg(test)] ${mock}
    #[cfg(not(test))] ${mock.replace("$0", "").replace("0", "1")}
    ${user}`;
  checkRefused(id, source, /another build/);
});

test("an inlined function stays while a macro of another crate with its file may call it", () => {
  const { fixture, outcome } = attempt(
    "inline_into_callers",
    rust`
      //- /main.rs crate:one
      mod common; fn main() { let _ = common::level(); }
      //- /two.rs crate:two
      mod common; macro_rules! later { () => { common::level() } }
      //- /common.rs
      pub fn le$0vel() -> bool { true }`,
    {},
  );
  const texts = textsAfter(fixture, outcome.change);
  expect(texts.get("/main.rs")).toContain("let _ = true;");
  expect(texts.get("/common.rs")).toContain("fn level");
});
