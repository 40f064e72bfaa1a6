import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { attempt, checkAssist, checkNotOffered, checkRefused } from "../../support/assists";
import { SIGNATURES, extracted } from "./programs/lifetimes";

/** An entry is `## id: title` and a program, then `---` and the result, unless the assist must not be offered. */
function programsIn(name) {
  const entries = readFileSync(new URL(`programs/${name}.txt`, import.meta.url), "utf8").split(/^## /m);
  return entries.slice(1).map((entry) => {
    const [, id, title, programs] = /(\w+): (.*)\n([^]*)/.exec(entry);
    return [id, title, ...programs.split(/^---\n/m).map((text) => text.trimEnd())];
  });
}

describe.each(["extract", "inline"])("%s", (name) => {
  test.each(programsIn(name))("%s: %s", (id, _title, before, after = undefined) =>
    after === undefined ? checkNotOffered(id, before) : checkAssist(id, before, after),
  );
});

test("a module's file goes in its parent's folder, and still finds what it includes", () =>
  checkAssist(
    "move_module_to_file",
    `
    //- /lib.rs
    mod outer;
    //- /outer.rs
    pub mod $0inner {
        //! Docs.
        const TEXT: &str = include_str!("text.txt");
    }
    //- /text.txt
    text`,
    `
    //- /outer.rs
    pub mod inner;
    //- /outer/inner.rs
    //! Docs.
    const TEXT: &str = include_str!("../text.txt");`,
  ));

test("a function is inlined in other files, and stays for code that is turned off", () =>
  checkAssist(
    "inline_into_callers",
    `
    //- /main.rs
    mod other;
    const K: u32 = 2;
    fn $0scale(n: u32) -> u32 { n * K }
    #[cfg(off)]
    fn hidden() { scale(1); }
    //- /other.rs
    fn f(m: u32) -> u32 { crate::scale(m) }`,
    `
    //- /main.rs
    mod other;
    const K: u32 = 2;
    fn scale(n: u32) -> u32 { n * K }
    #[cfg(off)]
    fn hidden() { scale(1); }
    //- /other.rs
    fn f(m: u32) -> u32 { m * crate::K }`,
  ));

test("a variant that a macro spells out cannot become a struct", () =>
  checkRefused(
    "extract_struct_from_enum_variant",
    "enum E { $0P(u8, u8) } macro_rules! make { ($v:ident) => { E::$v(1, 2) }; } fn f() -> E { make!(P) }",
    /A macro writes part of a use of `P`/,
  ));

test.each(SIGNATURES)("extract_function: %s", (_title, code, signature) => {
  const header = extracted(code)?.split("fn fun_name")[1].split("{")[0];
  expect(header?.replace(/\s+/g, " ").trim()).toBe(signature);
});

test("extract_function leaves an import that the rest of the block needs", () => {
  const selected = "$0use std::mem::swap; swap(&mut 1, &mut 2);$0";
  checkNotOffered("extract_function", `fn f() { ${selected} swap(&mut 3, &mut 4); }`);
  expect(attempt("extract_function", `fn f() { ${selected} drop(3); }`, {}).outcome).toHaveProperty("change");
});

test("a crate that may be no_std gets its new paths from core", () =>
  checkAssist(
    "inline_local_variable",
    `#![cfg_attr(not(unix), no_std)]\nfn f(n: u8) { let $0wide: u64 = n.into(); drop(wide); }`,
    `#![cfg_attr(not(unix), no_std)]\nfn f(n: u8) { drop(core::convert::identity::<u64>(n.into())); }`,
  ));
