import { expect, test } from "vitest";
import {
  bindingUses,
  effectsOf,
  flowOf,
  hasSideEffects,
  isLiveAfter,
  isPlace,
  ownershipOf,
  useOf,
} from "../../src/flow";
import { type BindingId, type ExprId, bodyOf } from "../../src/names";
import { loadFixture } from "../support/fixture";
import { itemNamed, written } from "./support";

function analyse(code: string) {
  const fixture = loadFixture(`struct P { n: u8, s: String }
fn f(mut p: P, r: &mut P, mut n: u8, mut v: Vec<u8>, c: bool) -> Option<u8> { ${code}; None }`);
  const { db } = fixture;
  const def = itemNamed(fixture, "f");
  const body = bodyOf(db, def);
  const textOf = (expr: number) => written(fixture, def, { expr: expr as ExprId }).text;
  const expr = (text: string) => body.exprs.findIndex((_, id) => textOf(id) === text) as ExprId;
  const binding = (name: string) => body.bindings.findIndex((each) => each.name === name) as BindingId;
  const names = (bindings: Iterable<BindingId>) => [...bindings].map((each) => body.bindings[each].name);
  return { db, def, expr, binding, names, textOf };
}

test("each use of a variable says what it does", () => {
  const { db, def, binding } = analyse(`p.n; p.n += 1; p.s.len(); p.s.clear(); let _ = p; println!("{}", p.n); p = p`);
  const kinds = bindingUses(db, def, binding("p")).map((use) => use.kind);
  expect(kinds).toEqual(["copy", "update", "borrow", "borrowMut", "none", "borrow", "write", "move"]);
});

test("a use tells a pointer from its target, and names the closure that captures", () => {
  const { db, def, binding } = analyse("r.n = 1; move || n");
  expect(bindingUses(db, def, binding("r"))).toMatchObject([{ kind: "write", throughPointer: true, partial: true }]);
  expect(bindingUses(db, def, binding("n"))).toMatchObject([{ kind: "copy", capture: { mode: "value" } }]);
});

test("the context of an expression decides how it is used", () => {
  const { db, def, expr } = analyse("drop(&mut *r); v[0] = 1; String::new().len(); drop(n + 1)");
  const facts = ["*r", "v[0]", "v", "String::new()", "n + 1"].map((text) => [
    isPlace(db, def, expr(text)),
    useOf(db, def, expr(text)).kind,
  ]);
  expect(facts).toEqual([
    [true, "borrowMut"],
    [true, "write"],
    [true, "borrowMut"],
    [false, "borrow"],
    [false, "copy"],
  ]);
});

test.each([
  ["n = 1; drop(n)", "n = 1", true],
  ["n = 1; n = 2; drop(n)", "n = 1", false],
  ["loop { drop(n); n = 1 }", "n = 1", true],
  ["loop { { n = 1; if c { break } } n = 2; } drop(n)", "{ n = 1; if c { break } }", true],
  ["n = 1; || n", "n = 1", true],
  ["if c { n = 1; return None; } drop(n)", "n = 1", false],
])("in `%s`, n is live after `%s`: %s", (code, region, expected) => {
  const { db, def, expr, binding } = analyse(code);
  expect(isLiveAfter(db, def, binding("n"), [expr(region)])).toBe(expected);
});

test.each([
  ["Some(n + 1)", false],
  ["{ let mut m = n; m += 1; m }", false],
  ["|| v.len()", false],
  ["v.len()", true],
  ["r.n = 1", true],
  ["Some(n)?", true],
])("`%s` has side effects: %s", (code, expected) => {
  const { db, def, expr } = analyse(code);
  expect(hasSideEffects(effectsOf(db, def, [expr(code)]))).toBe(expected);
});

test("effects list the variables used and the jumps that leave", () => {
  const region = "{ let m = n; v.push(m); drop(p.s); loop { break } || return; if c { continue } }";
  const { db, def, expr, names, textOf } = analyse(`loop ${region}`);
  const { uses, changes, moves, declares, exits } = effectsOf(db, def, [expr(region)]);
  expect([uses, changes, moves, declares].map(names)).toEqual([["n", "v", "p", "c"], ["v"], ["p"], ["m"]]);
  expect(exits.map(textOf)).toEqual(["continue"]);
});

test("a variable is unset, held or moved out at each point of its scope", () => {
  const { db, def, expr, binding } = analyse(
    "10; { let s; 11; if c { s = p.s; 12; } else { s = String::new(); } if c { drop(s); 13; } 14; } 15",
  );
  const ownership = ownershipOf(db, def, binding("s"))!;
  const states = ["10", "11", "12", "13", "14", "15"].map((mark) => {
    const state = ownership.stateAt(flowOf(db, def).ends[expr(mark)]!);
    return state && [state.mayBeUnset, state.mayHold, state.moves.length];
  });
  expect(states).toEqual([
    undefined,
    [true, false, 0],
    [false, true, 0],
    [false, false, 1],
    [false, true, 1],
    undefined,
  ]);
});

test("an assignment drops the old value only if there is one", () => {
  const { db, def, binding, textOf } = analyse("v = Vec::new(); drop(v); v = Default::default(); drop(v)");
  const { drops } = ownershipOf(db, def, binding("v"))!;
  expect(drops.map(({ cause, at }) => [cause, "expr" in at && textOf(at.expr)])).toEqual([
    ["assignment", "v = Vec::new()"],
  ]);
});
