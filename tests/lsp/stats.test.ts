import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { afterAll, expect, test } from "vitest";
import { SERVER, SERVER_ENV, TEST_SETTINGS, writeProject } from "../support/lsp-client";

const root = writeProject({
  "rust-project.json": JSON.stringify({
    sysroot_src: TEST_SETTINGS.cargo.sysrootSrc,
    crates: [{ display_name: "app", root_module: "lib.rs", edition: "2021", cfg: ["test"], deps: [] }],
  }),
  "lib.rs":
    "#[derive(Clone)] struct S;\nfn f() {\n    stringify!(a);\n    absent!();\n}\n#[cfg(test)] fn g() -> u8 { true }\n",
});
afterAll(() => fs.rmSync(root, { recursive: true }));

const stats = (...args: string[]) =>
  spawnSync(process.execPath, [SERVER, "stats", ...args], { cwd: root, env: SERVER_ENV, encoding: "utf8" });

test("stats counts macro calls, lists the failures and times each phase", () => {
  const { stdout } = stats("--failures");
  expect(stdout).toContain("lib.rs:4:5: cannot find macro `absent!`\n");
  expect(stdout).toContain("macro calls among items: 1, failed: 0\nmacro calls in bodies: 2, failed: 1\n");
  expect(stdout).toMatch(/^bodies +\d+ ms +\d+ ms +\d+ MB$/m);
});

test("stats counts unknown types and mismatches, in tests on request", () => {
  const { stdout } = stats("--failures", "--with-tests");
  expect(stdout).toContain("lib.rs:6:29: mismatch: expected `u8`, found `bool`\n");
  expect(stdout).toMatch(
    /of unknown type: [1-9].*\ntype mismatches: 1, other type errors: 0\nborrow-checked with nothing dropped: 0 of 2 bodies \(0.00%\), borrow errors: 0\nslowest bodies:\n.* ms {2}app::/,
  );
  expect(stats().stdout).toContain("type mismatches: 0");
});

test("stats names a crate that it cannot find", () => {
  expect(stats("--only", "other")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("no crate named `other`"),
  });
});
