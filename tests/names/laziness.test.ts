import { describe, expect, test } from "vitest";
import { Cancelled } from "../../src/base/cancellation";
import { openDatabase } from "../../src/semantics";
import * as names from "../../src/names";
import { Head, completeBlock, crateImpls, frozenCounters, nameOf, rootModule } from "../../src/names";
import { summaryOf } from "../../src/names/registry";
import { checkDiagnostics } from "../checks/support";
import { complete } from "../support/completion";
import { MemoryBlocks, loadFixture } from "../support/fixture";

function load(source, std = false) {
  const fixture = loadFixture(source, { std, blocks: new MemoryBlocks() });
  const { db, graph, host } = fixture;
  return { db, graph, host, crate: (name) => fixture.crate(name) };
}

function lookUp(db, crate, ...path) {
  return path.reduce((at, name) => names.entryIn(names.finishedWorld(db), at, name)?.type?.def, rootModule(crate));
}

describe("an import from another crate", () => {
  const project = (main) => `
//- /main.rs crate:main deps:near,far
${main}
//- /near.rs crate:near library deps:hidden
use hidden::Secret;
pub struct Near;
pub fn both() {}
pub mod renamed { pub use hidden::Secret as Open; }
//- /far.rs crate:far library
pub struct Far;
pub trait Tool {}
//- /hidden.rs crate:hidden library
pub struct Secret;
`;

  test("has that crate summarised only once its name is looked up, also through globs and re-exports", () => {
    const { db, crate } = load(
      project(`
pub use far::Far;
use near::{Near, renamed::Open};
mod inner { use super::*; pub use crate::Far as Distant; }`),
    );
    const built = () => frozenCounters(db).blocksBuilt;
    const find = (name) => nameOf(db, lookUp(db, crate("main"), "inner", name));
    lookUp(db, crate("main"), "inner");
    expect(built()).toBe(0);
    expect([find("Near"), built()]).toEqual(["Near", 1]);
    expect([find("Distant"), built()]).toEqual(["Far", 2]);
    expect([find("Open"), built()]).toEqual(["Secret", 3]);
  });

  test("shares its name with an item of another namespace, and shadows a glob only in its own", () => {
    const { db, crate } = load(
      project(`
mod globbed { pub struct both; pub struct Near; }
use globbed::*;
use near::{both, Near};`),
    );
    const scope = names.moduleScope(db, rootModule(crate("main")));
    const pathsOf = (name) => ["type", "value"].map((ns) => names.pathOf(db, scope.names.get(name)[ns].def).join("::"));
    expect(pathsOf("both")).toEqual(["main::globbed::both", "near::both"]);
    expect(pathsOf("Near")).toEqual(["near::Near", "near::Near"]);
  });

  test("that leads nowhere is a problem, and a gap in every scope that it reaches", () => {
    const { db, crate } = load(project("pub use far::{Gone, Tool as _};\nmod inner { use super::*; }"));
    const root = rootModule(crate("main"));
    expect(names.problemsIn(db, names.defMapOf(db, root)).map(({ path }) => path)).toEqual([["far", "Gone"]]);
    const inner = names.moduleScope(db, lookUp(db, crate("main"), "inner"));
    expect(inner).toMatchObject({ incomplete: true, gaps: ["Gone"] });
    expect(inner.unnamedTraits.map(({ def }) => nameOf(db, def))).toEqual(["Tool"]);
  });

  test("that leads nowhere may be a macro, for those who take the macros of its crate", () => {
    checkDiagnostics(`
//- /main.rs crate:main deps:facade
#[macro_use] extern crate facade;
fn main() { made!(); }
//- /facade.rs crate:facade library deps:generated
pub use generated::made;
//- /generated.rs crate:generated library
include!(concat!(env!("OUT_DIR"), "/macros.rs"));`);
  });
});

describe("a library's draft", () => {
  function withPart(user) {
    const { graph, host, crate } = load(`
//- /user.rs crate:user library deps:base
${user}
//- /base.rs crate:base library
mod big;
pub mod arch { pub use crate::big::*; }
//- /big.rs crate:big library deps:base
pub mod x86 { pub struct Wide; }`);
    const partOf = { crate: crate("base"), module: "big" };
    const changes = { base: { origin: "std", name: "core" }, big: { origin: "std", partOf } };
    const db = openDatabase(
      { ...graph, crates: graph.crates.map((each) => ({ ...each, ...changes[each.name] })) },
      host,
    );
    names.ensureBlock(db, crate("user"));
    return { built: frozenCounters(db).blocksBuilt, found: nameOf(db, lookUp(db, crate("user"), "Wide")) };
  }

  test.each(["*", "Wide"])("does not wait for a part of std that it imports as `%s`", (name) => {
    const user = `use base::arch::x86::${name}; trait Lanes {} impl Lanes for Wide {}`;
    expect(withPart(user)).toEqual({ built: 2, found: "Wide" });
  });

  test("enters the part if another import needs it", () => {
    expect(withPart("use base::arch::x86 as simd; pub use simd::Wide;")).toEqual({ built: 3, found: "Wide" });
  });
});

describe("a draft", () => {
  const library = `
//- /lib.rs crate:base library
pub trait Add {}
pub trait Neg {}
pub trait Show {}
pub struct Meters;
pub type Length = Meters;
use Neg as Negate;
macro_rules! by_ref { ($name:ident, $ty:ty) => { impl $name for &$ty {} } }
macro_rules! add { ($($ty:ty)*) => { $( #[inline] impl Add for $ty { fn add() {} } by_ref!(Add, $ty); )* } }
macro_rules! neg { ($ty:ty) => { impl Negate for $ty {} } }
macro_rules! show { ($ty:ty) => { impl<T> Show for $ty {} } }
macro_rules! unit { ($name:ident) => { pub struct $name; impl Add for $name {} } }
add!(u8 u16);
add!(Length);
neg!((u8, u8));
neg!(Length);
pub auto trait Plain {}
neg!(dyn Plain);
macro_rules! time { () => { Seconds } }
neg!(time!());
show!(T);
unit!(Seconds);
impl Meters { pub fn new() {} pub fn get(&self) {} }
`;
  const ran = (db, query, work) => db.recordExecutions(work).filter((each) => each.query === query).length;

  test("expands a macro that writes only impls when one of those is looked for", () => {
    const { db, crate } = load(library);
    const [add, neg, meters] = ["Add", "Neg", "Meters"].map((name) => lookUp(db, crate("base"), name));
    const impls = crateImpls(db, crate("base"));
    expect(ran(db, "expansion", () => expect(impls.find(neg, names.primitiveId("u16"))).toEqual([]))).toBe(0);
    expect(ran(db, "expansion", () => expect(impls.find(neg, meters)).toHaveLength(1))).toBe(1);
    expect(impls.find(add, Head.reference)).toHaveLength(3);
  });

  test.each([
    ["a library", () => load(library), "base"],
    ["the embedded core", () => load("", true), "core"],
  ])("of %s finds the same impls and members as the complete block", (_, fixture, name) => {
    const { db: draft, graph, host, crate } = fixture();
    completeBlock(draft, crate(name));
    const complete = openDatabase(graph, host);
    expect([draft, complete].map((db) => summaryOf(db, crate(name)).isDraft)).toEqual([true, false]);
    const describeAll = (db, impls) =>
      impls.map((impl) => `${names.textOfItem(db, impl)} ${names.membersOf(db, impl).names}`).sort();
    const sorted = crateImpls(complete, crate(name));
    expect(sorted.traits().length).toBeGreaterThan(2);
    for (const trait of sorted.traits()) {
      for (const [head, impls] of sorted.ofTrait(trait)) {
        const found = crateImpls(draft, crate(name)).find(trait, head);
        expect(describeAll(draft, found)).toEqual(describeAll(complete, impls));
      }
    }
  });

  test("leaves an impl's members to be parsed on demand, which the complete block spares", () => {
    const { db: draft, graph, host, crate } = load(library);
    const parsesForMembers = (db) =>
      ran(db, "layout", () => {
        const [impl] = crateImpls(db, crate("base")).inherent(lookUp(db, crate("base"), "Meters"));
        expect(names.membersOf(db, impl).names).toEqual(["new", "get"]);
      });
    expect(parsesForMembers(draft)).toBe(1);
    completeBlock(draft, crate("base"));
    expect(parsesForMembers(openDatabase(graph, host))).toBe(0);
  });

  test("that is completed leaves the blocks of its dependents valid", () => {
    const { db, graph, host, crate } = load(`${library}//- /user.rs crate:user library deps:base\npub use base::*;`);
    names.ensureBlock(db, crate("user"));
    completeBlock(db, crate("base"));
    const later = openDatabase(graph, host);
    expect(nameOf(later, lookUp(later, crate("user"), "Seconds"))).toBe("Seconds");
    expect(frozenCounters(later)).toMatchObject({ blocksLoaded: 2, blocksBuilt: 0 });
  });

  test("whose completion is cancelled goes on from there, to the same block", () => {
    const [whole, interrupted] = [load(library), load(library)];
    const complete = ({ db, crate }) => completeBlock(db, crate("base"));
    complete(whole);
    names.ensureBlock(interrupted.db, interrupted.crate("base"));
    for (let attempts = 0, isDone = false; !isDone; attempts++) {
      expect(attempts).toBeLessThan(1000);
      let allowed = 8;
      try {
        interrupted.db.withCancellation(
          () => allowed-- <= 0,
          () => complete(interrupted),
        );
        isDone = attempts > 0 || expect.unreachable("it was never cancelled");
      } catch (error) {
        expect(error).toBeInstanceOf(Cancelled);
      }
    }
    const stored = ({ host }) => [...host.blocks.blocks.values()].map((bytes) => Buffer.from(bytes).toString("hex"));
    expect(stored(interrupted)).toEqual(stored(whole));
  });

  test("gives way to cancellation only if no request waits for it", () => {
    const { db, crate } = load(library);
    const cancelled = (task) => db.withCancellation(() => true, task.bind(null, db, crate("base")));
    for (const task of [names.prepareBlock, completeBlock]) expect(() => cancelled(task)).toThrow(Cancelled);
    expect(frozenCounters(db).blocksBuilt).toBe(0);
    cancelled(names.ensureBlock);
    expect(frozenCounters(db).blocksBuilt).toBe(1);
  });

  test("is not completed from files that have changed since", () => {
    const { db, graph, host, crate } = load(library);
    names.ensureBlock(db, crate("base"));
    const read = host.files.read.bind(host.files);
    host.files.read = (file) => read(file)?.replace("fn new", "fn old");
    completeBlock(db, crate("base"));
    expect(summaryOf(openDatabase(graph, host), crate("base")).isDraft).toBe(true);
  });
});

describe.each(["ensureBlock", "completeBlock"])("after %s, an impl is found where it has moved to", (summarise) => {
  function library() {
    const source = `
//- /lib.rs crate:base library
pub struct Meters;
pub fn show(length: Meters) { length.$0; }
impl Meters { pub fn get(&self) {} }`;
    const fixture = loadFixture(source, { blocks: new MemoryBlocks() });
    names[summarise](fixture.freshDb(), fixture.crate());
    return fixture;
  }

  test("while completing in the library's own file", () => {
    expect(complete(library()).labels).toContain("get()");
  });

  test("in a document that was opened with another text", () => {
    const fixture = library();
    const { db, file } = fixture;
    db.setOverlay(file, `// Unsaved.\n${fixture.text()}`);
    const [impl] = crateImpls(db, fixture.crate()).inherent(lookUp(db, fixture.crate(), "Meters"));
    expect(names.textOfItem(db, names.membersOf(db, impl).ids[0])).toBe("pub fn get(&self) {}");
  });
});
