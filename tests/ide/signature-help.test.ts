import { expect, test } from "vitest";
import { signatureHelp } from "../../src/ide/signature-help";
import { loadFixture } from "../support/fixture";

const ITEMS = `
/// Adds [P].
fn add<T: Copy>(a: T, b: u8) -> T { a }
struct P<T> { x: T, y: bool }
impl<T> P<T> { fn set(&mut self, x: T, y: bool) {} }
enum E { V(u8, bool, char) }
trait Tr<'a, A, const N: usize> { type Out; }
macro_rules! id { ($e:expr) => { add($e, 0) } }
`;

/** The signature, with the active parameter between `«` and `»`. */
function helpIn(code: string) {
  const f = loadFixture(`${ITEMS}fn f(mut p: P<u16>, e: E) {\n    ${code}\n}\nfn after() {}`);
  const help = signatureHelp(f.db, f.position, undefined);
  const range = help?.params[help.active];
  return range
    ? `${help.text.slice(0, range.start)}«${help.text.slice(range.start, range.end)}»${help.text.slice(range.end)}`
    : help?.text;
}

test.each([
  ["add($0);", "fn add<T: Copy>(«a: T», b: u8) -> T"],
  ["add(true, $0);", "fn add<T: Copy>(a: bool, «b: u8») -> bool"],
  ["add(true, 1, $0);", "fn add<T: Copy>(a: bool, b: u8) -> bool"],
  ["p.set(1, add(true, 1)$0);", "fn set(&mut self, x: u16, «y: bool»)"],
  ["P::set($0&mut p);", "fn set(«&mut self», x: u16, y: bool)"],
  ["E::V(1, $0);", "enum E::V(u8, «bool», char)"],
  ["let c = |n: u8| n; c($0);", "impl Fn(«n: u8») -> u8"],
  ["let c: fn(u8) = |_| {}; c($0);", "fn(«u8»)"],
  ["p.set(($01));", "fn set(&mut self, «x: u16», y: bool)"],
  ["add$0();", undefined],
  ["add(1, 2)$0;", undefined],
  ["add(|| {\n $0\n });", undefined],
  // Generic arguments.
  ["add::<$0>(1, 2);", "fn add<«T: Copy»>"],
  ["let t: &dyn Tr<u8, $0>;", "trait Tr<'a, A, «const N: usize», Out = …>"],
  ["let t: &dyn Tr<Out = $0u8>;", "trait Tr<'a, A, const N: usize, «Out = …»>"],
  // Records, tuples and patterns.
  ["P { x: 1u8, $0 };", "struct P { x: u8, «y: bool» }"],
  ["let P { y$0, .. } = p;", "struct P { x: u16, «y: bool» }"],
  ["let t: (u8, bool) = (1, $0);", "(u8, «bool»)"],
  ["let t: (u8, bool) = ($0);", "(«u8», bool)"],
  ["let t: (u8, bool) = (1$0);", "(«u8», bool)"],
  ["let (a, $0) = (1u8, true);", "(u8, «bool»)"],
  ["let E::V(.., $0c) = e;", "enum E::V(u8, bool, «char»)"],
  // Macros: their own calls are not the user's.
  ["id!(p.set(1, $0));", "fn set(&mut self, x: u16, «y: bool»)"],
  ["id!($01);", undefined],
  ["p.set(1, id!(tr$0ue));", "fn set(&mut self, x: u16, «y: bool»)"],
  // Half-typed.
  ["p.set($0", "fn set(&mut self, «x: u16», y: bool)"],
  ["p.set(1, $0", "fn set(&mut self, x: u16, «y: bool»)"],
  ["p.set(1, $0\n    let z = 1;", "fn set(&mut self, x: u16, «y: bool»)"],
  ["let q: P<$0", "struct P<«T»>"],
  ["add::<$0", "fn add<«T: Copy»>"],
  ["match e { E::V(a, $0) }", "enum E::V(u8, «bool», char)"],
  ["id!(p.set(1, $0)", "fn set(&mut self, x: u16, «y: bool»)"],
  ['format_args!("{}", p.set($0', "fn set(&mut self, «x: u16», y: bool)"],
])("%s", (code, expected) => {
  expect(helpIn(code)).toBe(expected);
});

test("documentation comes in the format asked for", () => {
  const f = loadFixture(`${ITEMS}fn f() { add($0) }`);
  expect(signatureHelp(f.db, f.position, "plaintext")?.docs).toBe("Adds P.");
  expect(signatureHelp(f.db, f.position, "markdown")?.docs).toMatch(/^Adds \[P\]\(https:.*struct\.P\.html\)\.$/);
});
