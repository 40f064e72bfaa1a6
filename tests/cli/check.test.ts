import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { afterAll, describe, expect, test } from "vitest";
import { SERVER, SERVER_ENV, TEST_SETTINGS, hasCargo, writeProject } from "../support/lsp-client";

const manifest = (name, rest = "") => `[package]\nname = "${name}"\nversion = "0.1.0"\nedition = "2021"\n${rest}`;
const settings = `cargo.sysrootSrc = ${JSON.stringify(TEST_SETTINGS.cargo.sysrootSrc)}\n`;
const root = writeProject({
  "bad/Cargo.toml": manifest("bad"),
  "bad/rust-analyzer.toml": settings,
  "bad/src/lib.rs": "pub fn f() -> u8 {\r\n\t/* 🦀 */ true\r\n}\r\n",
  "bad/tests/it.rs": "#[test] fn g() { forgotten::init(); unknown(); }\nfn h() { bad::f(1, 2); }",
  "warned/Cargo.toml": manifest("warned", "[lints]\nworkspace = true\n[workspace.lints.rust]\nunused-mut = 'allow'\n"),
  "warned/rust-analyzer.toml": settings,
  "warned/src/lib.rs": "pub fn f(mut a: u8) {}",
  "scripted/Cargo.toml": manifest("scripted"),
  "scripted/rust-analyzer.toml": settings,
  "scripted/build.rs": "fn main() {}",
  "scripted/src/lib.rs": "pub fn f() { generated() }",
  "long/Cargo.toml": manifest("long"),
  "long/rust-analyzer.toml": settings,
  "long/src/lib.rs":
    `pub fn sum(n: u8) -> bool { ${"n + ".repeat(3000)}n }\n` +
    `pub fn pick(n: u8) -> u8 { ${"if n == 0 { 1 } else ".repeat(3000)}{ n } }\n`,
  "deep/Cargo.toml": manifest("deep"),
  "deep/rust-analyzer.toml": settings,
  "deep/src/lib.rs": `pub fn flip(b: bool) -> bool { ${"!".repeat(400_000)}b }\npub fn after() -> u8 { true }\n`,
  "broken/Cargo.toml": "[package",
});
afterAll(() => fs.rmSync(root, { recursive: true }));
const ferrolens = (...args) =>
  spawnSync(process.execPath, [SERVER, ...args], { cwd: root, encoding: "utf8", env: SERVER_ENV });
const run = (...args) => ferrolens("check", ...args);

describe.skipIf(!hasCargo)("ferrolens check", () => {
  test("shows each error with its line, tests included, and exits with 1", () => {
    const { status, stdout, stderr } = run("bad");
    expect(stdout).toContain(
      "error[E0308]: mismatched types: expected `u8`, found `bool`\n --> bad/src/lib.rs:2:10\n  |\n" +
        "2 |     /* 🦀 */ true\n  |             ^^^^\n",
    );
    expect(stdout.match(/^error\[\w+/gm)).toEqual(["error[E0308", "error[E0433", "error[E0425", "error[E0061"]);
    expect([status, stderr]).toEqual([1, expect.stringContaining("files: 2, errors: 4, warnings: 0")]);
  });

  test("follows Cargo's lint levels, and a warning fails only on request", () => {
    const json = run("warned", "--format", "json");
    expect([json.status, JSON.parse(json.stdout)]).toMatchObject([
      0,
      { code: "unused_variables", line: 1, column: 14 },
    ]);
    expect(run("warned", "--format", "github", "--deny-warnings")).toMatchObject({
      status: 1,
      stdout:
        "::warning file=warned/src/lib.rs,line=1,col=14,endLine=1,endColumn=15,title=unused_variables::unused variable `a`\n",
    });
  });

  test("names the crates that it cannot judge", () => {
    expect(run("scripted", "--untrusted")).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/Only the syntax of lib scripted is checked: .* untrusted/),
    });
  });

  test("long chains are analysed", () => {
    const { stdout, stderr } = run("long", "--format", "json");
    expect(JSON.parse(stdout)).toMatchObject({ code: "E0308", line: 1 });
    expect(stderr).not.toContain("skipped");
  });

  test("a body that overflows the stack is named, and costs only itself", () => {
    const stderr = expect.stringContaining(
      "deep/src/lib.rs: skipped `deep::flip` on line 1: the code nests too deeply",
    );
    expect(run("deep")).toMatchObject({ status: 1, stdout: expect.stringContaining("deep/src/lib.rs:2:24"), stderr });
    expect(ferrolens("stats", "deep")).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("type mismatches: 1,"),
      stderr,
    });
  });

  test("output that nobody reads leaves the status as it is", async () => {
    const child = spawn(process.execPath, [SERVER, "check", "warned"], { cwd: root, env: SERVER_ENV });
    child.stdout.destroy();
    expect(await once(child, "exit")).toEqual([0, null]);
  });

  test("a project that does not load is no success", () => {
    expect(run("broken")).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining("Cargo.toml") });
  });
});
