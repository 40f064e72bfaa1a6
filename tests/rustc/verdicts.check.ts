/** Holds the programs of `tests/checks/programs` against the compiler: `$RUSTC`, or the one on the `PATH`. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { DIAGNOSTICS } from "../../src/checks/catalogue";
import { FAULTY, VALID, fixtureText } from "../checks/programs";
import { SIGNATURES, extracted } from "../refactor/assists/programs/lifetimes";
import { MENDED as BORROWS_MENDED } from "../refactor/borrow-fix-programs";
import { MENDED, after, before } from "../refactor/trait-fix-programs";

const folder = mkdtempSync(join(tmpdir(), "ferrolens-verdicts-"));
afterAll(() => rmSync(folder, { recursive: true }));

/** Lints that the server does not have. */
const ALLOWED = ["dead_code", "path_statements", "unconditional_recursion"];

const isOneFile = (program) => fixtureText(program).lastIndexOf("//- /") === 0;

function compilerMessages(program) {
  const input = fixtureText(program);
  const edition = /edition:(\d+)/.exec(input)?.[1] ?? "2021";
  const type = /^.* bin$/m.test(input) ? "bin" : "lib";
  const args = ["-", `--edition=${edition}`, `--crate-type=${type}`, "--emit=metadata", "--error-format=json"];
  const allowed = ALLOWED.map((lint) => `-A${lint}`);
  const { error, stderr } = spawnSync(process.env.RUSTC ?? "rustc", [...args, ...allowed], { input, cwd: folder });
  if (error) throw error;
  const lines = stderr.toString().split("\n");
  return lines.flatMap((line) => (line.startsWith("{") ? JSON.parse(line) : [])).filter((it) => it.spans.length > 0);
}

const isTheCompilers = ([id, , program]) => DIAGNOSTICS[id].severity !== "hint" && isOneFile(program);

test.each(FAULTY.filter(isTheCompilers))("%s is %s for the compiler: %s", (id, code, program) => {
  const codes = compilerMessages(program)
    .filter(({ level }) => level === "error" || DIAGNOSTICS[id].lint)
    // A lint may carry an error's code, and be named only in a note.
    .map((message) => (message.rendered.includes(`warn(${code})`) ? code : (message.code?.code ?? id)));
  expect(codes).toContain(code);
});

test.each(VALID.filter(isOneFile))("the compiler accepts %s", (program) => {
  const ourCodes = Object.values(DIAGNOSTICS).flatMap(({ codes }) => codes);
  const objections = compilerMessages(program).filter((it) => it.level === "error" || ourCodes.includes(it.code?.code));
  expect(objections.map(({ rendered }) => rendered)).toEqual([]);
});

test.each(Object.values({ ...MENDED, ...BORROWS_MENDED }).flat())("the quick fix %s mends %s", (_, program) => {
  const errorsIn = (text) => compilerMessages(text).flatMap((it) => (it.level === "error" ? it.rendered : []));
  expect(errorsIn(before(program))).not.toEqual([]);
  expect(errorsIn(after(program))).toEqual([]);
});

test.each(SIGNATURES.filter(([, , signature]) => signature))("an extracted function compiles: %s", (_, code) => {
  const errors = compilerMessages(extracted(code)).filter(({ level }) => level === "error");
  expect(errors.map(({ rendered }) => rendered)).toEqual([]);
});
