/** Guards speed by counting the work that a request does. */
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Cancelled } from "../../src/base/cancellation";
import { definition } from "../../src/ide/navigation/definition";
import { primeBodies } from "../../src/ide/priming";
import { references } from "../../src/ide/references/references";
import { crateOf, ensureBlock, frozenCounters, itemTreeOf, nameOf, sourceOf } from "../../src/names";
import { sourcesOfFile } from "../../src/semantics";
import { MemoryBlocks, loadFixture } from "../support/fixture";

const keysOf = (db, query, work) => db.recordExecutions(work).flatMap((run) => (run.query === query ? run.key : []));

test("a jump reads only the crates, impls and derives on its way", () => {
  const fixture = loadFixture(`
//- /main.rs crate:main deps:used,unused
mod elsewhere { use unused::Thing; impl unused::Tool for super::Other { fn work(&self, _: Thing) {} } }
#[derive(Clone)] struct Mine;
#[derive(Clone, Copy)] struct Other;
impl Mine { fn own(&self) {} }
fn main() { used::id(Mine.clone()).own$0(); }
//- /used.rs crate:used
pub fn id<T>(value: T) -> T { value }
//- /unused.rs crate:unused
pub struct Thing; pub trait Tool {}`);
  const { db, position } = fixture;
  const runs = db.recordExecutions(() => expect(definition(db, position).targets).toHaveLength(1));
  const keys = (query) => runs.flatMap((run) => (run.query === query ? run.key : []));
  const own = (query) => keys(query).filter((id) => crateOf(id) === fixture.crate("main"));
  expect(keys("defMap").map((root) => nameOf(db, root))).toEqual(["main", "used"]);
  expect(own("expansion").map((id) => sourceOf(db, id).key)).toEqual(["/Struct Mine"]);
  expect(own("collectMembers")).toHaveLength(1);
});

test("a library's impl for another's type has that one summarised only when its trait is asked about", () => {
  const fixture = loadFixture(
    `
//- /main.rs crate:main deps:near
fn main(far: near::Far) { near::Tool::work(&far).own$0(); }
//- /near.rs crate:near library deps:far
pub use far::Far;
pub struct Near; impl Near { pub fn own(&self) {} }
pub trait Tool { type Out; fn work(&self) -> Self::Out; }
impl Tool for Far { type Out = Near; fn work(&self) -> Near { Near } }
//- /far.rs crate:far library
pub struct Far;`,
    { std: false, blocks: new MemoryBlocks() },
  );
  const { db } = fixture;
  ensureBlock(db, fixture.crate("near"));
  expect(frozenCounters(db).blocksBuilt).toBe(1);
  expect(definition(db, fixture.position).targets).toHaveLength(1);
});

test("adding a method resolves no names again", () => {
  const fixture = loadFixture("fn main() { S.a$0(); } struct S; impl S { fn a(&self) {} }");
  const { db, position } = fixture;
  definition(db, position);
  fixture.replace("fn a", "fn b() {} fn a");
  expect(keysOf(db, "defMap", () => expect(definition(db, position).targets).toHaveLength(1))).toEqual([]);
});

test("a restart takes the items of an unchanged file from the store, and parses a changed one", () => {
  const tour = readFileSync(new URL("../syntax/tour.rs", import.meta.url), "utf8");
  const fixture = loadFixture("//- /main.rs\nmod tour;\n//- /tour.rs\n");
  const stored = new Map();
  fixture.host.itemTrees = {
    loadJson: (key) => stored.has(key) && JSON.parse(stored.get(key)),
    storeJson: (key, value) => stored.set(key, JSON.stringify(value)),
  };
  const restart = (text) => {
    fixture.write("/tour.rs", text);
    const db = fixture.freshDb();
    let tree;
    const parsed = keysOf(db, "parsedFile", () => (tree = itemTreeOf(db, sourcesOfFile(db, "/tour.rs")[0])));
    return { tree, isParsed: parsed.some((key) => key.endsWith("/tour.rs")) };
  };
  const items = tour.replace(/^#!.*$/gm, "");
  expect(restart(items).tree.roots.length).toBeGreaterThan(20);
  const plain = "pub struct Plain<const N: usize = 3>([u8; 0x10]);\n".repeat(50);
  const [first, second] = [restart(plain), restart(plain)];
  expect([first.isParsed, second.isParsed, restart(`${plain}fn more() {}`).isParsed]).toEqual([true, false, true]);
  expect(second.tree).toEqual(first.tree);
  const again = restart(items).tree;
  stored.clear();
  expect(again).toEqual(restart(items).tree);
});

const SEARCHED = `
//- /main.rs
struct S; impl S { fn go$0(&self) {} }
fn near() { S.go(); }
fn far() { S.go(); }
fn silent() {
    // S.go();
}`;
const search = ({ db, position }) => expect(references(db, position, { includeDeclaration: false })).toHaveLength(2);

test("a search infers only the bodies whose code has the name", () => {
  const fixture = loadFixture(SEARCHED);
  const lowered = keysOf(fixture.db, "bodyWithMap", () => search(fixture));
  expect(lowered.map((def) => nameOf(fixture.db, def))).toEqual(["near", "far"]);
});

test("priming goes on where it was cancelled, and leaves a search nothing to infer", () => {
  const fixture = loadFixture(SEARCHED);
  const { db, file } = fixture;
  const inferred = () => db.queryStatistics().find(({ query }) => query === "inferBody")?.values ?? 0;
  const prime = () => primeBodies(db, [file]);
  expect(() => db.withCancellation(() => inferred() === 2, prime)).toThrow(Cancelled);
  expect(keysOf(db, "inferBody", prime)).toHaveLength(2);
  expect(keysOf(db, "inferBody", () => search(fixture))).toEqual([]);
});

test("only the bodies that may hold an impl for an outer type are lowered to find it", () => {
  const fixture = loadFixture(`
struct Gauge;
fn host() { impl Gauge { fn level() {} } }
fn guard() { struct Undo; impl Drop for Undo { fn drop(&mut self) {} } }
fn typed(each: impl Fn()) { let all: Vec<impl Copy>; }
fn main() { Gauge::level$0(); }`);
  const { db, position } = fixture;
  const jump = () => expect(definition(db, position).targets).toHaveLength(1);
  expect(keysOf(db, "blocksOfBody", jump).map((def) => nameOf(db, def))).toEqual(["host"]);
  fixture.replace("let all", "let any");
  const runs = db.recordExecutions(jump).map(({ query }) => query);
  expect(runs.filter((query) => ["defMap", "impls", "blocksOfBody"].includes(query))).toEqual([]);
});
