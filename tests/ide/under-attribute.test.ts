import { expect, test } from "vitest";
import { hover } from "../../src/ide/hover";
import { semanticTokens } from "../../src/ide/semantic-tokens";
import { TOKEN_TYPES } from "../../src/ide/semantic-tokens/legend";
import { signatureHelp } from "../../src/ide/signature-help";
import { inlayHints } from "../../src/ide/inlay-hints";
import { loadFixture, rust } from "../support/fixture";

const f = loadFixture(
  rust`
//- /main.rs crate:main deps:macros
/// Scales.
#[macros::keep]
fn scale(factor: u8) -> u8 { let twice = $0scale($02); twice }
//- /macros/lib.rs crate:macros proc-macro
#[proc_macro_attribute]
pub fn keep() {}`,
  { procMacros: { keep: ({ body }) => ({ tree: body }) } },
);
const whole = { file: f.file, start: 0, end: f.text().length };

test("hover under an attribute macro", () => {
  const { offset } = f.position;
  const found = hover(f.db, { file: f.file, start: offset, end: offset }, {
    format: "plaintext",
    docs: true,
    actions: {},
  } as never);
  expect(found?.text).toBe("main\n\nfn scale(factor: u8) -> u8\n\nScales.");
});

test("signature help under an attribute macro", () => {
  expect(signatureHelp(f.db, f.cursors[1], undefined)?.text).toBe("fn scale(factor: u8) -> u8");
});

test("inlay hints under an attribute macro", () => {
  const options = { types: true, parameters: true, adjustments: "never", lifetimes: "never", closingBraceLines: null };
  const hints = inlayHints(f.db, whole, options as never);
  expect(hints.map(({ label }) => label[0].text)).toEqual(["u8", "factor"]);
});

test("semantic tokens under an attribute macro", () => {
  const numbers = semanticTokens(f.db, whole, { nonStandard: true } as never);
  const types = [...numbers].filter((_, index) => index % 4 === 2).map((type) => TOKEN_TYPES[type]);
  expect(types.join(" ")).toContain(
    "decorator attributeBracket keyword function parameter builtinType builtinType keyword variable function number variable",
  );
});
