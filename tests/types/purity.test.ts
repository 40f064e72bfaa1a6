import { setImmediate } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { expect, test } from "vitest";
import { nameOf } from "../../src/names";
import { displayType, inferBody } from "../../src/types";
import { internedTypeCount } from "../../src/types/model/ty";
import { loadFixture, rust } from "../support/fixture";
import { bodiesOf } from "./check";

const RULES = rust`
  struct Zero; struct Next<N>(N); struct Left<T>(T); struct Right<T>(T);
  trait Peel { type Core; }
  impl Peel for Zero { type Core = u8; }
  impl<N: Peel> Peel for Next<N> { type Core = N::Core; }
  // Each level doubles the number of different goals.
  trait Fork<N> { type Tip; }
  impl<T> Fork<Zero> for T { type Tip = i8; }
  impl<T, N> Fork<Next<N>> for T where Left<T>: Fork<N>, Right<T>: Fork<N> {
    type Tip = <Right<T> as Fork<N>>::Tip;
  }
  // Each level doubles the number of paths to the same few goals.
  trait Rung { type Top; } trait Rail {}
  impl Rung for Zero { type Top = bool; } impl Rail for Zero {}
  impl<N: Rung + Rail> Rung for Next<N> { type Top = bool; } impl<N: Rung + Rail> Rail for Next<N> {}
  // A cycle at the bottom of a long proof.
  trait Ping { type Echo; } trait Pong {}
  impl Ping for Zero where Zero: Pong { type Echo = char; } impl Pong for Zero where Zero: Ping {}
  impl<N: Ping> Ping for Next<N> { type Echo = char; }
`;

const number = (depth) => `${"Next<".repeat(depth)}Zero${">".repeat(depth)}`;
const peel = (depth) => `<${number(depth)} as Peel>::Core`;
const fork = (depth) => `<() as Fork<${number(depth)}>>::Tip`;
const ladder = (depth) => `<${number(depth)} as Rung>::Top`;
const cycle = (depth) => `<${number(depth)} as Ping>::Echo`;

/** What each of the types normalises to, when one database is asked in the given order. */
function answers(types, order = types.map((_, at) => at)) {
  const fixture = loadFixture(RULES + types.map((type, at) => `fn f${at}(value: ${type}) {}`).join("\n"));
  const { db } = fixture;
  const bodies = new Map(bodiesOf(fixture).map((def) => [nameOf(db, def), def]));
  const shown = [];
  for (const at of order) shown[at] = displayType(db, inferBody(db, bodies.get(`f${at}`)).bindingTypes[0]);
  return shown;
}

test("a goal that overflows does not spoil the shallower goals inside it", () => {
  expect(answers([peel(140), peel(20), peel(105)])).toEqual(["{unknown}", "u8", "u8"]);
  expect(answers([fork(14), fork(5)])).toEqual(["{unknown}", "i8"]);
});

test("goals that are known already do not let a deeper one through", () => {
  expect(answers([peel(100), peel(140)])).toEqual(["u8", "{unknown}"]);
});

test("a goal that is met on many paths counts once", () => {
  expect(answers([ladder(60)])).toEqual(["bool"]);
});

test("the same questions get the same answers in any order", () => {
  const depth = fc.oneof(fc.nat(150), fc.integer({ min: 124, max: 132 }));
  const question = fc.oneof(depth.map(peel), depth.map(ladder), depth.map(cycle), fc.nat(13).map(fork));
  const questionsInOrder = fc.array(question, { minLength: 2, maxLength: 5 }).chain((types) => {
    const indexes = types.map((_, at) => at);
    return fc.tuple(fc.constant(types), fc.shuffledSubarray(indexes, { minLength: types.length }));
  });
  const property = fc.property(questionsInOrder, ([types, order]) => {
    expect(answers(types, order)).toEqual(types.map((type) => answers([type])[0]));
  });
  fc.assert(property, { numRuns: Number(process.env.PROPERTY_RUNS ?? 25) });
});

test("a dropped database takes its types with it, and leaves those of the others", async () => {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  const kept = loadFixture("struct Kept; fn f(value: &[Kept]) {}");
  const [keptType] = inferBody(kept.db, bodiesOf(kept)[0]).bindingTypes;

  const before = internedTypeCount();
  answers([fork(11)]);
  const added = internedTypeCount() - before;
  expect(added).toBeGreaterThan(4000);
  for (let round = 0; round < 50 && internedTypeCount() > before + 20; round++) {
    await setImmediate();
    collect();
  }
  expect(internedTypeCount()).toBeLessThanOrEqual(before + 20);

  expect(answers([fork(11)])).toEqual(["i8"]);
  expect(displayType(kept.db, keptType)).toBe("&[Kept]");
});
