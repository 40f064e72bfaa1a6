import { describe, expect, test } from "vitest";
import type { FlatTree } from "../../src/inputs/host";
import { type ProcMacroCall, expandProcMacro } from "../../src/macros";
import { parse, syntaxErrors } from "../../src/syntax";
import { normal, originAt, spaced, withMarks } from "./support";

const cfg = new Set(["unix"]);

/** Runs a macro that returns its input, and also gives what that macro saw. */
function identity(call: Partial<ProcMacroCall> & { input: string }) {
  const request = { kind: "attribute" as const, omit: [], cfg, ...call, input: withMarks(call.input) };
  let body!: FlatTree;
  const expansion = expandProcMacro((tree) => ({ tree: (body = tree) }), request);
  const respanned = (entries: number[], stride: number, spans = 1) =>
    entries.map((value, index) => (index % stride < spans ? 1 : value));
  const anonymous = {
    ...body,
    subtree: respanned(body.subtree, 5, 2),
    ident: respanned(body.ident, 3),
    punct: respanned(body.punct, 3),
  };
  return { expansion, body, seen: expandProcMacro(() => ({ tree: anonymous }), request).text };
}

test("every kind of token survives the round trip", () => {
  const input = `r#fn 'a 1u8 1.5e3 'c' b'\\n' "s"x br##"r"## c"c" -> - > >>= $crate#dep::f «1 + 2» ‹tu8› { [()] }`;
  expect(spaced(identity({ kind: "function", input: `(${input})` }).expansion.text)).toBe(normal(input));
});

test("the request does not depend on whitespace", () => {
  expect(identity({ input: "fn  f() {\n  1 // one\n}" }).body).toEqual(identity({ input: "fn f(){1}" }).body);
});

test("spans become origins", () => {
  const call = { kind: "attribute" as const, input: "fn f() {}", attribute: "(arg)", omit: [], cfg };
  const expansion = expandProcMacro((body, attributes, spans) => {
    const ident = [body.ident[3], 0, 0, attributes!.ident[0], 1, 0, spans.mixed_site, 2, 0, spans.call_site, 3, 0];
    return {
      tree: {
        subtree: [1, 1, 0, 0, 4],
        literal: [],
        punct: [],
        ident,
        token_tree: [3, 7, 11, 15],
        text: ["f_impl", "b", "c", "d"],
      },
    };
  }, call);
  expect(expansion.text).toBe("f_impl b c d");
  expect([2, 7, 9, 11].map((offset) => originAt(expansion, offset))).toEqual([
    { from: "input", start: 3, end: 4 },
    { from: "attribute", start: 1, end: 4 },
    { from: "definition", start: 0, end: 0 },
    undefined,
  ]);
});

test("the invoking attribute is left out, also from a cfg_attr", () => {
  const input = "#[one] /// Doc\n#[cfg_attr(unix, two, three)] fn f() {}";
  const omit = ["#[one]", "two"].map((text) => ({
    start: input.indexOf(text),
    end: input.indexOf(text) + text.length,
  }));
  expect(spaced(identity({ input, omit }).seen)).toBe(normal('#[doc = " Doc"] #[three] fn f() {}'));
});

test("a derive sees only what is enabled", () => {
  const input =
    "enum E<T, #[cfg(no)] U> { #[cfg(no)] A = 1 << 2, B { #[cfg(no)] a: Map<u8, u8>, #[cfg_attr(unix, skip)] b: T }, #[cfg(no)] C }";
  expect(spaced(identity({ kind: "derive", input }).seen)).toBe(normal("enum E<T,> { B { #[skip] b: T }, }"));
});

test("a failure keeps its cause", () => {
  const call = { kind: "function" as const, input: "()", omit: [], cfg };
  expect(expandProcMacro(() => ({ error: "timed out", transient: true }), call)).toMatchObject({
    text: "",
    error: "timed out",
  });
});

describe("half-typed input is repaired for the macro, and only for it", () => {
  test.each([
    "a.",
    "a.\n let b = 1;",
    "f(a., b::);",
    "let a = ;",
    "let a: = 1 + ;",
    "let a = b\n let c = d;",
    "a.b\n c();\n match a { A\n if b => 1 }",
    "if a.b",
    "for a in b.\n let c = 1;",
  ])("%j", (body) => {
    const input = `async fn main() {\n ${body}\n}`;
    const { expansion, seen } = identity({ input });
    expect(syntaxErrors(parse(seen, "items"))).toEqual([]);
    expect(spaced(expansion.text)).toBe(normal(input));
  });

  test("valid code that looks broken is left alone", () => {
    const input = "fn f() { impl A\n for B where B: {} fn g<T: A +>() where T:, {} }";
    expect(spaced(identity({ input }).seen)).toBe(normal(input));
  });
});
