import { test } from "vitest";
import { checkAssist, checkNotOffered } from "../support/assists";

const program = (declared, written) => `trait Lock<K> { ${declared} }\nimpl Lock<char> for u8 { ${written} }`;

test.each([
  ["fn turn(&self, key: K) -> bool;", "fn turn($0k: char) {}", "fn turn(&self, k: char) -> bool {}"],
  ["fn turn(key: K, by: u8);", "fn turn$0(mut by: u8) {}", "fn turn(key: char, mut by: u8) {}"],
  ["fn turn(self, _: u8);", "#[inline] fn turn(mut self, n: $0i8) {}", "#[inline] fn turn(mut self, n: u8) {}"],
  ["fn turn();", "$0unsafe fn turn() {}", "fn turn() {}"],
  ["fn turn<A>(a: &A);", "fn turn<T: $0Copy>(t: &T) {}", "fn turn<T>(t: &T) {}"],
  ["fn turn<A: Copy>(a: A);", "fn $0turn(a: u8) {}", "fn turn<A>(a: A)\nwhere\n    A: Copy,\n{}"],
  ["const KEY: K;", "const KEY: $0u8 = 1;", "const KEY: char = 1;"],
])("%s mends %s", (declared, before, after) => {
  checkAssist("match_trait_signature", program(declared, before), program(declared, after));
});

test.each([
  ["fn turn(by: u8);", "fn turn(/* degrees */ by: $0i8) {}"],
  ["fn turn(by: u8) -> impl Future;", "async fn turn(by: $0i8) {}"],
])("%s leaves %s alone", (declared, written) => {
  checkNotOffered("match_trait_signature", program(declared, written));
});
