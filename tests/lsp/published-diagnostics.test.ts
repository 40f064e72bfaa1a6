import { expect, test } from "vitest";
import { notAlsoIn } from "../../src/lsp/diagnostics/published-diagnostics";

const URI = "file:///a.rs";
const span = (line, from, to) => ({ start: { line, character: from }, end: { line, character: to } });
const error = (code, range, related = []) => ({
  code,
  range,
  severity: 1,
  message: "",
  relatedInformation: related.map((range) => ({ location: { uri: URI, range }, message: "" })),
});
const shown = (theirs, ours) => notAlsoIn([theirs], [ours], URI).length === 1;

test("a borrow error that the compiler blames on another step of the same chain shows once", () => {
  const ours = error("E0515", span(3, 4, 9), [span(2, 12, 14)]);
  expect(shown(error("E0597", span(2, 12, 14)), ours)).toBe(false);
  expect(shown(error("E0597", span(7, 12, 14)), ours)).toBe(true);
});

test("a lifetime error gives way to the compiler's error without a code, but not to its warning", () => {
  const ours = error("lifetime-too-short", span(3, 6, 9));
  expect(shown(error(undefined, span(3, 4, 12)), ours)).toBe(false);
  expect(shown({ ...error(undefined, span(3, 4, 12)), severity: 2 }, ours)).toBe(true);
});
