import { expect, test } from "vitest";
import { constantValue, flowFindings, layoutOf } from "../../src/flow";
import { platformOf } from "../../src/inputs/platform";
import { USIZE, declaredType, displayType, inferBody, refTy } from "../../src/types";
import { loadFixture, rust } from "../support/fixture";
import { itemNamed } from "./support";

function target(arch: string, os: string, bits: number, endian = "little"): string[] {
  return [`target_arch=${arch}`, `target_os=${os}`, `target_pointer_width=${bits}`, `target_endian=${endian}`];
}

const TARGETS = {
  avr: target("avr", "none", 16),
  thumb: target("arm", "none", 32),
  armLinux: target("arm", "linux", 32),
  x86Linux: target("x86", "linux", 32),
  x86Windows: target("x86", "windows", 32),
  wasm: target("wasm32", "unknown", 32),
  powerpc: target("powerpc", "linux", 32, "big"),
  unheardOf: target("abacus", "none", 32),
};

function load(name: keyof typeof TARGETS, source: string) {
  return loadFixture(source, { target: TARGETS[name] });
}

// Each figure is what rustc gives.
test.each([
  ["wasm", "struct T(Option<&'static str>, fn());", "12 4"],
  ["wasm", "struct T(u8, u128);", "32 16"],
  ["thumb", "struct T(u8, u128);", "24 8"],
  ["x86Linux", "struct T(u8, u64, f64);", "20 4"],
  ["x86Linux", "#[repr(u64)] enum T { A(u8), B }", "12 4"],
  ["x86Windows", "struct T(u8, u64, f64);", "24 8"],
  ["avr", "struct T(u8, u32, Option<&'static [u8]>);", "9 1"],
  ["avr", "#[repr(C)] enum T { A, B }", "2 1"],
  ["thumb", "#[repr(C)] enum T { A, B }", "1 1"],
  ["armLinux", "#[repr(C)] enum T { A, B }", "4 4"],
  ["thumb", "#[repr(usize)] enum T { A, B }", "4 4"],
  ["unheardOf", "struct T(usize);", "4 4"],
  ["unheardOf", "struct T(u64);", undefined],
] as const)("on %s, %s has the size and alignment %s", (name, source, expected) => {
  const fixture = load(name, source);
  const { db } = fixture;
  const layout = layoutOf(db, platformOf(db.crate(fixture.crate())), declaredType(db, itemNamed(fixture, "T")));
  expect(layout && `${layout.size} ${layout.align}`).toBe(expected);
});

test("one database lays out a type for each platform, and only once for each", () => {
  const { db } = loadFixture("");
  const size = (cfg: string[]) => layoutOf(db, platformOf({ cfg }), refTy(USIZE))?.size;
  expect([size(TARGETS.thumb), size([]), size(TARGETS.avr)]).toEqual([4, 8, 2]);
  expect(db.recordExecutions(() => size([...TARGETS.thumb, "test"]))).toEqual([]);
});

const ITEMS = rust`
union Bits { whole: u32, float: f32, bytes: [u8; 4] }
enum Wide { Low = -1, High = 300 }
const fn double(n: u8) -> u8 { n * 2 }
const fn last(items: &[u16]) -> u16 { match items { [.., last] => *last, [] => 0 } }
`;

test.each([
  ["thumb", "(usize, isize, u32)", "(usize::MAX, isize::MIN, usize::BITS)", "(4294967295, -2147483648, 32)"],
  ["avr", "(usize, u32)", "(70_000u32 as usize, -1isize as usize as u32)", "(4464, 65535)"],
  ["wasm", "usize", "65_536 * 65_536", "panicked: 65536 * 65536 overflows `usize`"],
  ["avr", "(fn(u8) -> u8, u16, &str)", `(double, last(&[1, 258]), "ok")`, `(double, 258, "ok")`],
  ["avr", "u8", "{ let _a = [0u8; 32_000]; let _b = _a; 0 }", "cannot use more memory than the target can address"],
  ["powerpc", "[u8; 4]", "unsafe { Bits { whole: 0x0102 }.bytes }", "[0, 0, 1, 2]"],
  ["powerpc", "[u8; 4]", "unsafe { Bits { float: 1.0 }.bytes }", "[63, 128, 0, 0]"],
  ["powerpc", "(Wide, i64, u16)", "(Wide::High, Wide::Low as i64, last(&[1, 258]))", "(High, -1, 258)"],
  ["powerpc", "u8", "unsafe { *(&[0x0102u16] as &[u16] as *const [u16] as *const u8) }", "1"],
] as const)("on %s, %s = %s", (name, type, expression, expected) => {
  const fixture = load(name, `${ITEMS}\nconst VALUE: ${type} = ${expression};`);
  const { text, error } = constantValue(fixture.db, { def: itemNamed(fixture, "VALUE"), args: [] });
  expect(text ?? error).toBe(expected);
});

test("lengths in types follow the pointer width", () => {
  const fixture = load(
    "thumb",
    rust`
    type Lengths = ([u8; core::mem::size_of::<&str>()], [u8; 0xFFFF_FFFF << 4 >> 28]);
    fn bytes(length: usize) -> [u8; 4] { length.to_le_bytes() }`,
  );
  const { db } = fixture;
  expect(displayType(db, declaredType(db, itemNamed(fixture, "Lengths")))).toBe("([u8; 8], [u8; 15])");
  expect(inferBody(db, itemNamed(fixture, "bytes")).errors).toEqual([]);
});

test("a match on usize ends where the platform's does", () => {
  const fixture = load("thumb", "fn f(n: usize) { match n { 0..=usize::MAX => {} } }");
  expect(flowFindings(fixture.db, itemNamed(fixture, "f"))).toMatchObject([{ missing: ["usize::MAX.."] }]);
});
