import { expect, test } from "vitest";
import { constantValue, discriminantsOf, layoutOf } from "../../src/flow";
import { platformOf } from "../../src/inputs/platform";
import { declaredType, displayType } from "../../src/types";
import { loadFixture, rust } from "../support/fixture";
import { itemNamed } from "./support";

const ITEMS = rust`
struct Point { x: i8, y: i8 }
enum Shape { Dot, Line(u8), Named { name: &'static str } }
#[repr(u8)] enum Level { Low = 1 << 7, High }
union Bits { whole: u32, bytes: [u8; 4] }
trait Sides { const SIDES: u8; const ANGLES: u8 = Self::SIDES; }
impl Sides for Point { const SIDES: u8 = 4; }
static LIMIT: u8 = 9;
const fn twice<T: Sides, const N: u8>() -> u8 { T::ANGLES * N }
const fn gcd(mut a: u32, mut b: u32) -> u32 { while b != 0 { (a, b) = (b, a % b); } a }
const fn sum(items: &[u8]) -> u8 { match items { [] => 0, [first, rest @ ..] => *first + sum(rest) } }
const fn weight(shape: Shape) -> u8 { match shape { Shape::Line(n @ (1..=3 | 9)) if n != 2 => n, Shape::Dot => 0, _ => 99 } }
const fn forever() -> u8 { forever() }
`;

function evaluate(type: string, expression: string): string | undefined {
  const fixture = loadFixture(`${ITEMS}\nconst VALUE: ${type} = ${expression};`);
  const { text, error } = constantValue(fixture.db, { def: itemNamed(fixture, "VALUE"), args: [] });
  return text ?? error;
}

test.each([
  ["u32", "gcd(84, 36)", "12"],
  ["u8", "sum(&[1, 2, 3])", "6"],
  ["[u8; 3]", "[weight(Shape::Line(9)), weight(Shape::Line(2)), weight(Shape::Dot)]", "[9, 99, 0]"],
  ["u8", "twice::<Point, 2>() + LIMIT", "17"],
  ["Point", "Point { y: -128, ..Point { x: !0, y: 0 } }", "Point { x: -1, y: -128 }"],
  ["Option<Shape>", `Some(Shape::Named { name: "é\\n" })`, `Some(Named { name: "é\\n" })`],
  ["(u8, char, f32, i8)", "(Level::High as u8, 97 as char, 0.1 + 1.0, 300.5f64 as i8)", "(129, 'a', 1.1, 127)"],
  ["[u8; 4]", "unsafe { Bits { whole: 0x0102 }.bytes }", "[2, 1, 0, 0]"],
  ["u128", "'found: { let mut n = 1; loop { n *= 3; if n > 1 << 70 { break 'found n } } }", String(3n ** 45n)],
  ["usize", "core::mem::size_of::<Option<Shape>>()", "24"],
  ["u64", "0x20_0000_2000_0001u64 as f32 as u64", String(0x20000040000000n)],
  ["u8", "LIMIT * 30", "panicked: 9 * 30 overflows `u8`"],
  ["u8", "[1, 2][gcd(2, 4) as usize]", "panicked: index 2 is out of bounds for a length of 2"],
  ["u8", "VALUE", "cannot evaluate `VALUE`, which depends on itself"],
  ["u8", "loop {}", "cannot finish within 500000 steps"],
  ["u8", "forever()", "cannot nest calls more than 200 deep"],
  ["u8", "true", "cannot run code that has an error"],
])("%s = %s", (type, expression, expected) => {
  expect(evaluate(type, expression)).toBe(expected);
});

test("a static may refer to itself", () => {
  const fixture = loadFixture("struct Ring(&'static Ring); static RING: Ring = Ring(&RING);");
  expect(constantValue(fixture.db, { def: itemNamed(fixture, "RING"), args: [] }).text).toMatch(/^Ring\(&Ring\(.*…/);
});

test("inference gets array lengths and const arguments from evaluation", () => {
  const fixture = loadFixture(`${ITEMS}
struct Flag<const ON: bool>;
type Both = ([u8; gcd(12, 8) as usize], Flag<{ Point::SIDES > 3 }>);`);
  expect(displayType(fixture.db, declaredType(fixture.db, itemNamed(fixture, "Both")))).toBe("([u8; 4], Flag<true>)");
  expect(discriminantsOf(fixture.db, itemNamed(fixture, "Level"))).toEqual([128n, 129n]);
});

test("a constant is evaluated again only when something that it uses changes", () => {
  const fixture = loadFixture(`fn other() { 1; }\n${ITEMS}\nconst VALUE: u32 = gcd(84, 36);`);
  const value = () => constantValue(fixture.db, { def: itemNamed(fixture, "VALUE"), args: [] }).text;
  const evaluations = () =>
    fixture.db.recordExecutions(value).filter(({ query }) => query === "evaluateConstant").length;
  expect(evaluations()).toBe(1);
  fixture.replace("{ 1; }", "{ let moved_down = 2;\n\n }");
  expect(evaluations()).toBe(0);
  fixture.replace("; } a }", "; } a + 1 }");
  expect([evaluations(), value()]).toEqual([1, "13"]);
});

// Each figure is what rustc gives on a 64-bit target.
test.each([
  ["struct T { a: u8, b: u32, c: u16 }", "8 4 [6,0,4]"],
  ["#[repr(C)] struct T { a: u8, b: u32, c: u8 }", "12 4 [0,4,8]"],
  ["#[repr(C, packed(2))] struct T { a: u8, b: u64 }", "10 2 [0,2]"],
  ["#[repr(align(32))] struct T(u8);", "32 32 [0]"],
  ["struct T(Option<Option<bool>>, Option<&'static str>, Option<u32>);", "32 8 [24,8,0]"],
  ["struct T(Option<core::cell::Cell<bool>>);", "2 1 [0]"],
  ["enum T { A(bool, [u8; 3]), B(u8), C }", "4 1 [0,1] [1] []"],
  ["enum T { A(u8, u16), B(u32) }", "8 4 [1,2] [4]"],
  ["#[repr(C)] enum T { A(u8), B(u64) }", "16 8 [8] [8]"],
  ["enum T { A = -1, B = 200 }", "2 2 [] []"],
  ["enum Never {} enum T { A(u32), B(Never) }", "4 4 [0] [0]"],
  ["struct T<X>(&'static X, Box<T<X>>);", "16 8 [0,8]"],
  ["struct T<X>(X);", undefined],
  ["struct T(u8, T);", undefined],
])("%s is laid out as %s", (source, expected) => {
  const fixture = loadFixture(source);
  const layout = layoutOf(
    fixture.db,
    platformOf(fixture.db.crate(fixture.crate())),
    declaredType(fixture.db, itemNamed(fixture, "T")),
  );
  const offsets = layout?.variants.map(({ fields }) => `[${fields.map(({ offset }) => offset).join()}]`);
  expect(layout && `${layout.size} ${layout.align} ${offsets?.join(" ")}`).toBe(expected);
});
