import { expect, test } from "vitest";
import { type HoverOptions, hover } from "../../src/ide/hover";
import { interpretFunction, viewMir } from "../../src/ide/runtime/code-views";
import { memoryLayout } from "../../src/ide/runtime/memory-layout";
import { loadFixture, rust } from "../support/fixture";

function at<T>(ask: (db, position) => T, source: string): T[] {
  const fixture = loadFixture(source);
  return fixture.cursors.map((position) => ask(fixture.db, position));
}

test("a graph shows moves, branches and the ends of scopes", () => {
  const [text] = at(viewMir, "fn $0f(o: Option<String>) { if let Some(s) = o { drop(s) } }");
  for (const line of ["o_0 is Some;", "s_1 = move o_0.0;", "drop(s_1);", "= drop::<String>(move _"])
    expect(text).toContain(line);
  expect(at(viewMir, "struct $0S;")).toEqual(["The cursor is not inside a function, constant or static."]);
});

test("a run gives a value, a test's verdict, or the first thing that it cannot do", () => {
  const source = rust`
//- /main.rs crate:main cfg:test
trait Area { fn area(&self) -> u8; }
impl Area for u8 { fn area(&self) -> u8 { *self * *self } }
extern "C" { fn clock() -> u8; }
fn $0value() -> u8 { let mut n = 2u8; let mut grow = || n += 1; grow(); (&n as &dyn Area).area() }
#[test] fn passes() { $0 assert!(value() == 9); }
#[test] fn $0fails() { 16u8.area(); }
fn $0foreign() -> u8 { unsafe { clock() } }
fn $0needs(n: u8) {}`;
  expect(at(interpretFunction, source)).toEqual([
    "9",
    "pass",
    "fail: panicked: 16 * 16 overflows `u8`\n  in main::area at /main.rs:2:43\n  in main::fails at /main.rs:6:22",
    "cannot call `clock`, which has no Rust code\n  in main::foreign at /main.rs:7:31",
    "cannot run a function that has parameters",
  ]);
});

test("a layout lists the fields of fields, by offset", () => {
  const [layout, generic] = at(memoryLayout, "struct $0Outer { flag: u8, pair: (u16, u32) }\nstruct $0G<T>(T);");
  expect(layout?.nodes.map((node) => Object.values(node).join(" "))).toEqual([
    "Outer Outer 12 0 4 -1 1 2",
    "pair (u16, u32) 8 0 4 0 3 2",
    "flag u8 1 8 1 0 -1 0",
    ".0 u16 2 0 2 1 -1 0",
    ".1 u32 4 4 4 1 -1 0",
  ]);
  expect(generic).toBeUndefined();
});

test("a hover shows values, layouts and captures", () => {
  // prettier-ignore
  const options: HoverOptions = {
    format: "plaintext", docs: false, keywordDocs: false, substitutionLength: "hide", fields: null, variants: null, dropGlue: true,
    memoryLayout: { size: "both", alignment: "hexadecimal", offset: "decimal", padding: "decimal", niches: true },
    actions: { implementations: false, references: false, types: false },
  };
  const texts = at(
    (db, { file, offset }) => hover(db, { file, start: offset, end: offset }, options)?.text.replace(/^main.*\n\n/, ""),
    rust`
const $0AREA: u32 = 6 * 7;
enum E { A = 4, $0B }
struct $0S { wide: u64, $0flag: bool }
fn f(s: S, mut n: u8) { let c = $0|| n += s.wide as u8; }`,
  );
  expect(texts).toEqual([
    "const AREA: u32 = 42 (0x2A)",
    "B = 5",
    "struct S\n\nsize = 16 (0x10), align = 0x8, padding = 7, niches = 254, no Drop",
    "flag: bool\n\nsize = 1, align = 0x1, offset = 8, niches = 254, no Drop",
    "impl FnMut()\n\nsize = 16 (0x10), align = 0x8, padding = 0, niches = 1, no Drop\n\nCaptures:\n* s.wide by immutable borrow\n* n by mutable borrow",
  ]);
});
