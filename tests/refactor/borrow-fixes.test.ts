import { expect, test, vi } from "vitest";
import { listAssists } from "../../src/refactor/assists";
import { defaultSettings } from "../../src/workspace/settings";
import { checkAssist } from "../support/assists";
import { testFixes } from "../support/fixes";
import { loadFixture } from "../support/fixture";
import { MENDED, NOT_OFFERED } from "./borrow-fix-programs";

testFixes(MENDED, NOT_OFFERED);

function listing(program) {
  const { db, range } = loadFixture(program);
  const speculation = vi.spyOn(db, "speculateText");
  const actions = listAssists(db, range, { settings: defaultSettings, fileOperations: true });
  return { labels: actions.map(({ label }) => label), trials: speculation.mock.calls.length };
}

test("nothing is tried unless the cursor is on the error", () => {
  expect(listing("fn f(a: String) -> [String; 2] { let $0b = 1; [a, a] }").trials).toBe(0);
  expect(listing("fn f(a: String) -> [String; 2] { let b = 1; [a, $0a] }").trials).toBeGreaterThan(0);
});

test("a selection with many errors is not tried without end", () => {
  const trialsFor = (count) => {
    const functions = Array.from({ length: count }, (_, n) => `fn f${n}(a: String) -> [String; 2] { [a, a] }`);
    return listing(`$0${functions.join("\n")}$0`).trials;
  };
  expect(trialsFor(40)).toBe(trialsFor(20));
});

test("the result is offered only the parameters that it borrows from", () => {
  const { labels } = listing("fn f(a: &u8, b: &u8) -> $0&u8 { b }");
  expect(labels.filter((label) => /result/.test(label))).toEqual([
    "Borrow the result from `b`",
    "Borrow the result from `a` and `b`",
  ]);
});

test("an error elsewhere in the function does not stand in the way", () => {
  checkAssist(
    "clone_moved_value",
    "fn f(a: String, b: String) -> [String; 4] { [a, $0a, b, b] }",
    "fn f(a: String, b: String) -> [String; 4] { [a.clone(), a, b, b] }",
  );
});

test("a closure's clone is indented with it", () => {
  checkAssist(
    "clone_moved_value",
    `fn f(a: String) -> String {
    let g = move || {
        a.len()
    };
    $0a
}`,
    `fn f(a: String) -> String {
    let g = {
        let a = a.clone();
        move || {
            a.len()
        }
    };
    a
}`,
  );
});
