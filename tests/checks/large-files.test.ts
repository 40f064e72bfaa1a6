// Work is counted in reads of queries, or in what a result holds. `npm run bench:growth` measures time.
import { expect, test } from "vitest";
import { SHAPES } from "../../bench/growth-shapes.js";
import { flowOf } from "../../src/flow";
import { accessesOf } from "../../src/flow/graph/accesses";
import { Timeline, accessesByLocal } from "../../src/flow/graph/timeline";
import { diagnostics } from "../../src/checks";
import { rootModule } from "../../src/names";
import { BOOL } from "../../src/types";
import { withTable } from "../../src/types/solver/environment";
import { InferenceTable } from "../../src/types/solver/table";
import { itemNamed } from "../flow/support";
import { loadFixture } from "../support/fixture";

const lines = (count: number, line: (at: number) => string) =>
  Array.from({ length: count }, (_, at) => line(at)).join("\n");

/** Each diagnostic as its code and the text that it marks. */
function reported(source: string): string[] {
  const fixture = loadFixture(source);
  return diagnostics(fixture.db, fixture.file).map((it) => `${it.code} ${fixture.text().slice(it.start, it.end)}`);
}

function callsDuring(owner: object, method: string, work: () => void): number {
  const original = owner[method];
  let calls = 0;
  owner[method] = function (...args) {
    calls++;
    return original.apply(this, args);
  };
  try {
    work();
  } finally {
    owner[method] = original;
  }
  return calls;
}

function reads(shape: string, size: number): number {
  const { db, file } = loadFixture(SHAPES[shape].write(size));
  return callsDuring(db.runtime, "recordRead", () => diagnostics(db, file));
}

test.each(["from-impls", "generic-impls", "imports", "import-list", "module-imports", "macro-errors"])(
  "four times as many %s take about four times as many reads",
  (shape) => {
    reads(shape, 2); // Summarises std.
    expect(reads(shape, 400) / reads(shape, 100)).toBeLessThan(4.5);
  },
);

test.each(["const-impls", "nested-structs"])("%s are not compared in pairs", (shape) => {
  reads(shape, 2);
  expect(reads(shape, 400) / reads(shape, 100)).toBeLessThan(4.5);
});

test("an obligation that waits is not looked at again for every other binding", () => {
  const { db, file } = loadFixture(SHAPES["open-bounds"].write(500));
  const looks = callsDuring(InferenceTable.prototype, "isReady", () => diagnostics(db, file));
  expect(looks).toBeGreaterThan(500);
  expect(looks).toBeLessThan(5000);
});

test("a chain of variables is shortened once it has been followed, but not inside an attempt", () => {
  const fixture = loadFixture("");
  withTable(fixture.db, { module: rootModule(fixture.crate()) }, (table) => {
    const chain = Array.from({ length: 100 }, () => table.fresh());
    for (let at = 99; at > 0; at--) table.unify(chain[at], chain[at - 1]);
    table.probe(() => (table.unify(chain[0], BOOL), table.shallow(chain[99])));
    expect(table.shallow(chain[99])).toBe(chain[0]);
    expect(new Set(table["values"])).toEqual(new Set([chain[0]]));
  });
});

test("a walk from a move ends at the variable's last access", () => {
  const fixture = loadFixture(SHAPES.moves.write(200));
  const flow = flowOf(fixture.db, itemNamed(fixture, "run"));
  const accesses = accessesByLocal(accessesOf(flow.graphs[0]).flat()).get(1);
  const entered = new Set();
  new Timeline(flow, flow.graphs[0], accesses).walkAfter(0, () => true, entered);
  expect(accesses.map(({ kind }) => kind)).toEqual(["initialise", "move"]);
  expect(entered.size).toBeLessThan(5);
});

test("the exits of a function do not each hold all of its variables", () => {
  const fixture = loadFixture(SHAPES["fallible-lets"].write(300));
  const [graph] = flowOf(fixture.db, itemNamed(fixture, "all")).graphs;
  expect(accessesOf(graph).flat().length).toBeLessThan(300 * 20);
});

test("a long chain of waiting obligations is worked off to its end", () => {
  const chain = lines(300, (i) => `let v${i + 1} = step(v${i});`);
  const source = `
trait Step { type Next; }
impl Step for u8 { type Next = u8; }
fn step<T: Step>(_: T) -> T::Next { loop {} }
fn any<T>() -> T { loop {} }
fn f() { let v0 = any();\n${chain}\nlet _: u8 = v0; let _: bool = v300; }`;
  expect(reported(source)).toEqual(["E0308 v300"]);
});

test("the right one of many impls is found, also through a variable or a blanket impl", () => {
  const source = `
struct Reg<T>(T); struct Any; trait Take<T> { type Out; fn take(&self, _: T) -> Self::Out { loop {} } }
${lines(50, (i) => `struct S${i}; impl Reg<S${i}> { fn read(&self) -> S${i} { S${i} } } impl Take<Reg<S${i}>> for Any { type Out = S${i}; }`)}
impl<T> Take<(T,)> for Any { type Out = T; }
impl Take<[S3; 1]> for Any { type Out = u8; }
fn any<T>() -> T { loop {} }
fn f() {
    let _: S7 = Reg(S7).read(); let _: S7 = Reg(S8).read();
    let _: S7 = Any.take(Reg(S7)); let _: S7 = Any.take(Reg(S9));
    let _: S7 = Any.take((S1,));
    let _: S7 = Any.take([any()]);
}`;
  expect(reported(source).map((it) => it.replace("E0308 ", ""))).toEqual([
    "Reg(S8).read()",
    "Any.take(Reg(S9))",
    "Any.take((S1,))",
    "Any.take([any()])",
  ]);
});

test("the one gap in a long match is found", () => {
  const variants = `enum E { ${lines(3000, (i) => `V${i},`)} }
fn f(e: E) { match e { ${lines(3000, (i) => (i === 1234 ? "" : `E::V${i} => {}`))} } }`;
  const ranges = `fn f(n: u16) { match n { 4000.. | 1..=2 => {} ${lines(2000, (i) => (i === 700 ? "" : `${2 * i}..=${2 * i + 1} => {}`))} } }`;
  const fixtures = [variants, ranges].map((source) => loadFixture(source));
  expect(fixtures.flatMap(({ db, file }) => diagnostics(db, file).map(({ message }) => message))).toEqual([
    "missing match arms: `E::V1234` not covered",
    "missing match arms: `1400..=1401` not covered",
  ]);
});

test("among many imports, those that text or a macro uses are told from the rest", () => {
  const source = `mod all { ${lines(200, (i) => `pub struct S${i};`)} }
macro_rules! make { ($name:ident) => { let _ = $name; }; }
${lines(200, (i) => `use all::S${i};`)}
fn f() { ${lines(200, (i) => (i === 3 || i === 150 ? "" : i % 2 ? `make!(S${i});` : `let _ = S${i};`))} }`;
  expect(reported(source)).toEqual(["unused_imports all::S3", "unused_imports all::S150"]);
});

test("only the first errors of a file get a suggestion", () => {
  const { db, file } = loadFixture(`fn count() {}\n${lines(60, (i) => `fn f${i}() { cont(); }`)}`);
  const suggests = diagnostics(db, file).map(({ message }) => message.endsWith("did you mean `count`?"));
  expect(suggests).toEqual([...Array(50).fill(true), ...Array(10).fill(false)]);
});

test("a type that many fields lack is marked once in each", () => {
  expect(reported(`struct Wide { ${lines(300, (i) => `f${i}: Gone,`)} }`)).toEqual(Array(300).fill("E0425 Gone"));
});

test("a body with too many steps is not borrow-checked, and a hint says so", () => {
  const body = (count: number): string =>
    `fn long(x: Option<u8>) -> Option<&'static u8> {\n${lines(count, (at) => `let _v${at} = x?;`)}\nSome(&_v0) }`;
  expect(reported(body(100))).toEqual(["E0515 Some(&_v0)"]);
  expect(reported(body(800))).toEqual(["borrow-check-skipped long"]);
});

test("past a hundred borrow errors in a body, a hint stands for the rest", () => {
  const found = reported(SHAPES["dangling-borrows"].write(150).replace("$0", ""));
  expect(found).toEqual(["borrow-check-skipped run", ...new Array(100).fill("E0597 &v")]);
});
