import { deepStrictEqual } from "node:assert";
import { describe, expect, test } from "vitest";
import { Cancelled } from "../../src/base/cancellation";
import type { Crate, CrateId } from "../../src/inputs/crate-graph";
import { openDatabase } from "../../src/semantics";
import type { ProcMacroReply } from "../../src/inputs/host";
import { ensureBlock, frozenCounters, frozenSummary } from "../../src/names/frozen";
import { cacheKey } from "../../src/names/frozen/cache-key";
import { pathOf } from "../../src/names/items";
import { rootModule } from "../../src/names/model/ids";
import type { CrateSummary } from "../../src/names/model/summary";
import { declaredScope, moduleScope } from "../../src/names/scopes";
import { draftSummary, scratchDatabase } from "../../src/names/frozen/summarise";
import { type Fixture, type FixtureOptions, MemoryBlocks, loadFixture } from "../support/fixture";

const project = (at = "") => `
//- ${at}/shapes/lib.rs crate:shapes deps:base library env:HOME=${at}/shapes/data
pub use base::{inner::*, Area as _};
#[macro_use] extern crate base;
pub mod round;
pub mod missing;
#[path = "../beside.rs"] pub mod beside;
#[cfg(feature = "extra")] pub struct Extra;
declare!(Square);
macro_rules! local { () => {} }
impl base::Area for base::inner::Point {}
impl Square { pub fn side(&self) -> [u8; 2] { [0; 2] } }
const _: () = { impl<T> base::Area for &T {} };
//- ${at}/shapes/round.rs
pub enum Round { Circle { radius: f32 }, Dot }
//- ${at}/beside.rs
pub(crate) static ÜBER: &str = "";
//- ${at}/base/lib.rs crate:base library
pub trait Area { fn area(&self) {} }
pub mod inner { pub struct Point; }
#[macro_export] macro_rules! declare { ($name:ident) => { pub struct $name; impl $crate::Area for $name {} } }
`;

function start(source: string, blocks: MemoryBlocks, options: FixtureOptions = {}): Fixture {
  const fixture = loadFixture(source, { std: false, blocks, ...options });
  ensureBlock(fixture.db, fixture.crate("shapes"));
  return fixture;
}

/** Starts once with `before` and again, with the same cache, with `after`. */
function restart(before: string, after = before): Fixture {
  const blocks = new MemoryBlocks();
  start(before, blocks);
  return start(after, blocks);
}

/** Every answer that a summary can give. */
function everything(summary: CrateSummary) {
  return {
    defs: Array.from({ length: summary.defCount }, (_, def) => {
      const place = summary.address(def);
      const scope = ["module", "block"].includes(place.kind) && summary.scope(def);
      return [place, summary.data(def), summary.span(def), summary.text(def), summary.members(def), scope];
    }),
    sources: Array.from({ length: summary.sourceCount }, (_, at) => [
      summary.source(at),
      summary.defsIn(at),
      summary.sourcesIn(at),
    ]),
    impls: summary.unsortedImpls(),
    rest: [summary.crateScope(), summary.langItems(), summary.files()],
  };
}

function expectSameAsLive(db: Db, crate: CrateId): void {
  const live = draftSummary(scratchDatabase(db, crate, db.host), crate);
  // Much faster than `toEqual` on all of core.
  deepStrictEqual(everything(frozenSummary(db, crate)), everything(live));
}

function namesIn(fixture: Fixture, ...modules: string[]): string[] {
  let scope = moduleScope(fixture.db, rootModule(fixture.crate("shapes")));
  for (const name of modules) scope = moduleScope(fixture.db, scope.names.get(name)!.type!.def);
  return [...scope.names.keys()];
}

describe("a warm start", () => {
  test("answers as a cold one, without reading a library file", () => {
    const blocks = new MemoryBlocks();
    const [cold, warm] = [start(project(), blocks), start(project(), blocks)];
    const crate = warm.crate("shapes");
    expect(frozenCounters(cold.db)).toMatchObject({ blocksBuilt: 2, filesParsed: 4 });
    expect(frozenCounters(warm.db)).toMatchObject({ blocksLoaded: 2, filesParsed: 0, recordsDecoded: 0 });
    expect(everything(frozenSummary(warm.db, crate))).toEqual(everything(frozenSummary(cold.db, crate)));
    expect(warm.host.files.reads).toEqual([]);
    expectSameAsLive(warm.db, crate);
  });

  test("decodes only the records that are asked for, each once", () => {
    const warm = restart(project());
    const round = declaredScope(warm.db, rootModule(warm.crate("shapes"))).names.get("round")!.type!.def;
    expect([...moduleScope(warm.db, round).names.keys()]).toEqual(["Round"]);
    moduleScope(warm.db, round);
    expect(frozenCounters(warm.db).recordsDecoded).toBe(2);
  });

  test("uses blocks made in another folder for a graph with other crates", () => {
    const blocks = new MemoryBlocks();
    start(project(), blocks);
    const moved = `//- /other.rs crate:other library${project("/elsewhere")}`;
    const warm = start(moved, blocks);
    expect(frozenCounters(warm.db)).toMatchObject({ blocksLoaded: 2, blocksBuilt: 0 });
    expectSameAsLive(warm.db, warm.crate("shapes"));
    expect(start(moved, blocks).host.files.reads).toEqual([]);
    for (const bytes of blocks.blocks.values()) expect(Buffer.from(bytes).includes("elsewhere")).toBe(false);
  });

  test("compares contents once after a file was only touched", () => {
    const cold = start(project(), new MemoryBlocks());
    const { files } = cold.host;
    const stamp = files.stamp.bind(files);
    files.stamp = (file) => (file === "/shapes/round.rs" ? "touched" : stamp(file));
    files.reads.length = 0;
    for (const db of [cold.freshDb(), cold.freshDb()]) {
      ensureBlock(db, cold.crate("shapes"));
      expect(frozenCounters(db).blocksBuilt).toBe(0);
    }
    expect(files.reads).toEqual(["/shapes/round.rs"]);
  });

  test.each(["core", "alloc", "std"])("gives all of the embedded %s as it was collected", (name) => {
    const fixture = loadFixture("");
    expectSameAsLive(fixture.db, fixture.crate(name));
  });
});

describe("no stale answer", () => {
  const edited = (before: string, after: string) => restart(project(), project().replace(before, after));

  test("after an edit", () => {
    const fixture = edited("enum Round", "enum Curve");
    expect(namesIn(fixture, "round")).toEqual(["Curve"]);
    expect(frozenCounters(fixture.db)).toMatchObject({ blocksLoaded: 1, blocksBuilt: 1 });
  });

  test("after an edit outside the crate's folder", () => {
    expect(namesIn(edited("ÜBER", "UNTER"), "beside")).toEqual(["UNTER"]);
  });

  test("after a file appears or goes", () => {
    const withFile = `${project()}//- /shapes/missing/mod.rs\npub fn found() {}`;
    expect(namesIn(restart(project(), withFile), "missing")).toEqual(["found"]);
    expect(namesIn(restart(withFile, project()), "missing")).toEqual([]);
  });

  test("with other features", () => {
    expect(namesIn(restart(project()))).not.toContain("Extra");
    expect(namesIn(edited("crate:shapes", "crate:shapes cfg:feature=extra"))).toContain("Extra");
  });

  test("after a dependency's ids have moved", () => {
    const fixture = edited("pub struct Point;", "pub struct Line; pub struct Point;");
    const point = moduleScope(fixture.db, rootModule(fixture.crate("shapes"))).names.get("Point")!.type!.def;
    expect(pathOf(fixture.db, point)).toEqual(["base", "inner", "Point"]);
    expect(namesIn(fixture)).toContain("Line");
  });

  test("but an edit that leaves a dependency's summary as it was spares its dependents", () => {
    const fixture = restart(project(), `${project()}// A comment at the end.`);
    expect(frozenCounters(fixture.db)).toMatchObject({ blocksLoaded: 1, blocksBuilt: 1 });
  });

  test.each<Partial<Crate>>([
    { version: "2.0.0" },
    { edition: 2015 },
    { cfg: ["windows"] },
    { env: { INCLUDED: "/outside/file.rs" } },
    { incomplete: true },
    { rootFile: "/base/other.rs" },
    { isProcMacro: true },
  ])("when a dependency has %j", (change) => {
    const { db, graph, host } = loadFixture(project(), { std: false });
    const crates = graph.crates.map((crate) => (crate.name === "base" ? { ...crate, ...change } : crate));
    const shapes = crates.find((crate) => crate.name === "shapes")!.id;
    expect(cacheKey(openDatabase({ ...graph, crates }, host), shapes)).not.toBe(cacheKey(db, shapes));
  });

  test.each<[string, (own: Uint8Array, other: Uint8Array) => Uint8Array]>([
    ["empty", () => new Uint8Array()],
    ["cut short", (own) => own.subarray(0, -1)],
    ["garbled", (own) => own.map((byte, index) => (index === 8 ? 0 : byte))],
    ["another crate's", (_, other) => other],
  ])("from a block that is %s", (_, damage) => {
    const blocks = new MemoryBlocks();
    const cold = start(project(), blocks);
    const [own, other] = ["shapes", "base"].map((name) => cacheKey(cold.db, cold.crate(name)));
    blocks.store(own, damage(blocks.load(own)!, blocks.load(other)!));
    const warm = start(project(), blocks);
    expect(frozenCounters(warm.db).blocksBuilt).toBe(1);
    expect(namesIn(warm)).toEqual(namesIn(cold));
  });
});

describe("building", () => {
  test.each([
    [true, 1],
    [false, 0],
  ])("after a proc macro failed (transient: %s), the next start builds %i blocks", (transient, built) => {
    const source = `
//- /shapes/lib.rs crate:shapes deps:maker library
maker::make!();
//- /maker/lib.rs crate:maker library proc-macro
#[proc_macro] pub fn make(input: TokenStream) -> TokenStream { input }
`;
    const blocks = new MemoryBlocks();
    const procMacros = { make: (): ProcMacroReply => ({ error: "it failed", transient }) };
    start(source, blocks, { procMacros });
    expect(frozenCounters(start(source, blocks, { procMacros }).db).blocksBuilt).toBe(built);
  });

  test("the host may hand it to another thread, and the database then finds the block", () => {
    const blocks = new MemoryBlocks();
    const waiting = loadFixture(project(), { std: false, blocks });
    Object.assign(waiting.host, {
      beforeSummarising() {
        throw new Cancelled();
      },
    });
    expect(() => namesIn(waiting)).toThrow(Cancelled);
    start(project(), blocks);
    expect(namesIn(waiting)).toContain("Square");
  });
});
