import { expect, test } from "vitest";
import { semanticTokens } from "../../src/ide/semantic-tokens";
import { type SemanticTokenOptions, TOKEN_MODIFIERS, TOKEN_TYPES } from "../../src/ide/semantic-tokens/legend";
import { loadFixture, rust } from "../support/fixture";

// prettier-ignore
const OPTIONS: SemanticTokenOptions = {
  comments: true, strings: true, injectDocs: true, nonStandard: true, operators: true, specificOperators: false,
  punctuation: false, specificPunctuation: false, separateMacroBang: false, localColours: false,
};

/** Each token as `text type.modifier`; with two `$0`, those between them. */
function tokensOf(source: string, options: Partial<SemanticTokenOptions> = {}) {
  const f = loadFixture(source);
  const range = f.cursors.length > 0 ? f.range : { file: f.file, start: 0, end: f.text().length };
  const numbers = semanticTokens(f.db, range, { ...OPTIONS, ...options });
  return Array.from({ length: numbers.length / 4 }, (_, index) => {
    const [start, end, type, bits] = numbers.subarray(4 * index);
    return `${f.text().slice(start, end)} ${[TOKEN_TYPES[type], ...TOKEN_MODIFIERS.filter((_, bit) => bits & (1 << bit))].join(".")}`;
  });
}

function check(source: string, expected: string[], options: Partial<SemanticTokenOptions> = {}) {
  const tokens = tokensOf(source, options);
  expect(tokens).toEqual(expect.arrayContaining(expected));
}

test("names are styled by what they mean", () => {
  check(
    rust`
#[derive(Clone)] pub struct S<T> { pub a: T }
impl<T> S<T> { unsafe fn eat(self) {} }
static mut COUNT: u8 = 0;
fn f<'a>(s: S<u8>, r: &'a mut u8, c: impl Fn()) { 'l: loop { unsafe { s.eat(); COUNT; } Some(gone); } }`,
    [
      "Clone derive.defaultLibrary.attribute.library",
      "S struct.declaration.public",
      "T typeParameter",
      "eat method.declaration.associated.consuming.unsafe",
      "eat method.consuming.unsafe",
      "COUNT static.mutable.unsafe",
      "r parameter.declaration.mutable.reference",
      "c parameter.declaration.callable",
      "'a lifetime",
      "'l label.declaration",
      "loop keyword.controlFlow",
      "Some enumMember.defaultLibrary.library",
      "gone unresolvedReference",
    ],
  );
});

test("a macro's arguments take their meaning from the expansion", () => {
  check(
    rust`
macro_rules! define { ($n:ident, $e:expr) => { fn $n() { $e; } } }
define!(g, { let width = 1; format_args!("{width:?}\n") });`,
    [
      "g function.declaration.macro",
      "let keyword.macro",
      "width variable.declaration.macro",
      "{ formatSpecifier",
      "width variable",
      ":?} formatSpecifier",
      "\\n escapeSequence",
    ],
  );
});

test("code that cfg turns off, or that is half-typed, has no false unresolved names", () => {
  const tokens = tokensOf(
    "#[cfg(windows)] use gone::Gone;\n#[cfg(windows)] fn off(a: Gone) { gone(); }\nfn f(v: u8) { #[cfg(windows)] gone::<Gone>(); v. }",
  );
  expect(tokens).toEqual(expect.arrayContaining(["off function.declaration", "v parameter"]));
  expect(tokens.filter((token) => token.includes("unresolved"))).toEqual([]);
});

test("doc comments have links and example code", () => {
  check("/// See [S].\n/// ```\n/// let n = 1;\n/// ```\nstruct S;", [
    "[S] struct.documentation.injected.intraDocLink",
    "let keyword.injected",
    "1 number.injected",
  ]);
});

test("settings choose how much is told apart", () => {
  const source = "const N: bool = 1 + 2 < 3; // c";
  check(source, ["+ arithmetic", "< comparison", "; semicolon"], {
    specificOperators: true,
    punctuation: true,
    specificPunctuation: true,
  });
  expect(tokensOf(source, { nonStandard: false, operators: false, comments: false }).slice(0, 4)).toEqual([
    "const keyword",
    "N variable.declaration",
    "bool type",
    "1 number",
  ]);
});

test("a range gets only its own tokens", () => {
  expect(tokensOf("fn a() {}\n$0fn b() {}$0\n\nfn c() {}")).toEqual(["fn keyword", "b function.declaration"]);
});

test("a local keeps its colour through other edits, and one that shadows it has another", () => {
  const colours = (body: string) =>
    tokensOf(`fn f() { ${body} }`, { localColours: true })
      .filter((token) => token.startsWith("x "))
      .map((token) => /color\d/.exec(token)?.[0]);
  const [declared, used, shadowing] = colours("let x = 1; x; let x = 2;");
  expect(declared).toMatch(/color/);
  expect(used).toBe(declared);
  expect(shadowing).not.toBe(declared);
  expect(colours("let other = 0; let x = 1;")).toEqual([declared]);
});

test("a file that turns itself off has no unresolved names", () => {
  expect(tokensOf("#![cfg(windows)]\nuse gone::Gone;").slice(-2)).toEqual(["use keyword", ":: operator"]);
});
