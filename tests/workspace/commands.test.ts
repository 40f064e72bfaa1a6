import { expect, test } from "vitest";
import { cargoTest, ferrolens, manifest, scratch } from "./support";

const { folder, withoutTools } = scratch();
const blocks = () => Number(/^blocks +(\d+) files/m.exec(ferrolens(["cache", "info"]).stdout)[1]);

test("cache prime fills the cache, info counts it, and clean empties it", () => {
  const crates = [{ root_module: "dep/lib.rs", edition: "2021", deps: [], is_workspace_member: false }];
  const root = folder({ "rust-project.json": JSON.stringify({ crates }), "dep/lib.rs": "pub struct S;" });
  expect(blocks()).toBe(0);
  expect(ferrolens(["cache", "prime", root])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("4 libraries"),
  });
  expect(blocks()).toBe(4);
  expect(ferrolens(["cache", "clean"]).stdout).toMatch(/^removed/);
  expect(blocks()).toBe(0);
  expect(ferrolens(["cache", "prime", folder()])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("no Cargo.toml"),
  });
});

cargoTest("doctor lists what it found", () => {
  const { stdout, status } = ferrolens(["doctor", folder({ "Cargo.toml": manifest("app"), "src/lib.rs": "" })]);
  for (const subject of ["rustc", "cargo", "std sources", "project", "cache"])
    expect(stdout).toMatch(new RegExp(`^ok +${subject} `, "m"));
  expect(status).toBe(0);
});

test("doctor gives the command that mends each gap, and fails on a broken project", () => {
  const root = folder({ "Cargo.toml": manifest("app", "oops"), "src/lib.rs": "" });
  const { stdout, status } = ferrolens(["doctor", root], withoutTools());
  expect(stdout).toMatch(/^gap +cargo +not found\n +to mend: install Rust/m);
  expect(stdout).toMatch(/^gap +std sources .*\n +to mend: rustup component add rust-src/m);
  expect(stdout).toContain(`to mend: correct ${root}/Cargo.toml:5`);
  expect(status).toBe(1);
});

test("a mistyped command or option is told apart from findings by its status", () => {
  const statuses = [["chek"], ["check", "--format", "xml"], ["help", "check"]].map((args) => ferrolens(args).status);
  expect(statuses).toEqual([2, 2, 0]);
});

test("a command in a subfolder follows the project's settings, names a bad one, and logs on request", () => {
  const root = folder({
    "rust-project.json": JSON.stringify({ crates: [{ root_module: "src/lib.rs", edition: "2021", deps: [] }] }),
    "rust-analyzer.toml": 'cargo.cfgs = ["chosen"]\nnumThreads = "many"',
    "src/lib.rs": "#[cfg(chosen)] pub fn f() -> u8 { true }",
  });
  // Any program will do as rustc, so that there is a run to log on every machine.
  expect(ferrolens(["--log-level", "debug", "check", `${root}/src`], { RUSTC: process.execPath })).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("E0308"),
    stderr: expect.stringMatching(/"level":"debug"[^]*`numThreads` is ignored/),
  });
});
