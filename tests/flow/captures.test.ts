import { expect, test } from "vitest";
import { flowOf, placeText } from "../../src/flow";
import { loadFixture } from "../support/fixture";
import { itemNamed } from "./support";

function captures(closure: string, edition = 2021): string {
  const fixture = loadFixture(`//- /main.rs crate:main edition:${edition}
struct Token;
struct Pair { n: u8, token: Token }
struct Guarded { n: u8, token: Token }
impl Drop for Guarded { fn drop(&mut self) {} }
fn f(mut p: Pair, r: &Pair, m: &mut Pair, g: Guarded, mut a: [u8; 2], o: Option<u8>, raw: *mut Pair) { let _c = ${closure}; }`);
  const flow = flowOf(fixture.db, itemNamed(fixture, "f"));
  const outermost = flow.captures.get(flow.graphs[1].closure!)!;
  return outermost.map(({ mode, place }) => `${mode} ${placeText(fixture.db, flow, place)}`).join(", ");
}

test.each([
  ["|| { p.n += 1; drop(p.token) }", "refMut p.n, value p.token"],
  ["|| { p.n += 1; &p; }", "refMut p"],
  ["|| r.n", "ref *r"],
  ["|| m.n = 1", "refMut m.n"],
  ["move || m.n = p.n", "value p.n, value m"],
  ["|| a[0] = 1", "refMut a"],
  ["|| { let _ = p; let Pair { n, .. } = p; }", "ref p.n"],
  ["|| matches!(o, Some(_))", "ref o"],
  ["move || { &g.token; }", "value g"],
  ["|| unsafe { (*raw).n = 1 }", "ref raw"],
  ["|| || p.n = 1", "refMut p.n"],
  ["async { p.n }", "ref p.n"],
])("%s captures %s", (closure, expected) => {
  expect(captures(closure)).toBe(expected);
});

test("before edition 2021 whole variables are captured", () => {
  expect(captures("|| { p.n += 1; m.n = 1; let _ = g; }", 2018)).toBe("refMut p, unique m, ref g");
});
