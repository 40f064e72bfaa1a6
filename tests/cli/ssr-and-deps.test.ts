import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { afterAll, expect, test } from "vitest";
import { SERVER, SERVER_ENV, TEST_SETTINGS, writeProject } from "../support/lsp-client";

const LIBRARIES = ["plain", "by_macro", "in_test", "on_windows", "idle"];
const crate = (name, deps = []) => ({
  display_name: name,
  root_module: `${name}/lib.rs`,
  edition: "2021",
  deps,
  is_workspace_member: name === "app",
});
const OLD = "\ufefffn a() {}\r\nfn b() -> u8 {\r\n    1 + 1\r\n}\r\n";
const root = writeProject({
  "rust-project.json": JSON.stringify({
    sysroot_src: TEST_SETTINGS.cargo.sysrootSrc,
    crates: [
      ...LIBRARIES.map((name) => crate(name)),
      crate(
        "app",
        LIBRARIES.map((name, index) => ({ crate: index, name })),
      ),
    ],
  }),
  ...Object.fromEntries(LIBRARIES.map((name) => [`${name}/lib.rs`, "pub fn f() {}"])),
  "app/sums.rs": OLD,
  "app/lib.rs": `mod sums;
    use forgotten::Thing;
    macro_rules! call { ($name:ident) => { $name::f() } }
    fn main() { let idle = plain::f(); call!(by_macro); #[cfg(windows)] on_windows::f(); }
    #[test] fn check() { in_test::f() }`,
});
afterAll(() => fs.rmSync(root, { recursive: true }));
const run = (...args) =>
  spawnSync(process.execPath, [SERVER, ...args], { cwd: root, env: SERVER_ENV, encoding: "utf8" });

test("deps tells how each dependency is used", () => {
  expect(JSON.parse(run("deps", "--json").stdout)).toEqual([
    {
      crate: "app",
      used: ["by_macro", "plain"],
      testOnly: ["in_test"],
      otherCfg: ["on_windows"],
      unused: ["idle"],
      undeclared: ["forgotten"],
    },
  ]);
});

test("ssr lists, prints a diff, and writes with the file's own line ends", () => {
  const query = "$a + $a ==>> 2 *\n$a";
  const file = path.join(root, "app/sums.rs");
  expect(run("ssr", "$a + $a").stdout).toBe("app/sums.rs:3:5: 1 + 1\n");
  expect(run("ssr", query).stdout).toContain("+++ b/app/sums.rs\n@@ -1,4 +1,5 @@");
  expect(fs.readFileSync(file, "utf8")).toBe(OLD);
  expect(run("ssr", query, "app", "--write").status).toBe(0);
  expect(fs.readFileSync(file, "utf8")).toBe(OLD.replace("1 + 1", "2 *\r\n    1"));
  expect(run("ssr", query).status).toBe(1);
});

test("ssr names the fault in a query", () => {
  expect(run("ssr", "a ==>> $b")).toMatchObject({ status: 2, stderr: expect.stringContaining("not in the pattern") });
});
