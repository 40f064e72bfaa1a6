import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { afterAll, expect, test } from "vitest";
import { SERVER, writeProject } from "../support/lsp-client";

const root = writeProject({
  "good.rs": Buffer.from("\ufefffn a() {}\r\n", "utf16le"),
  "old.rs": "fn a() { let async = 1; }",
  "new/Cargo.toml": '[package]\nname = "new"\nedition = "2021"\n',
  "new/src/lib.rs": 'fn a() {\r\n    let b = "🦀"\r\n    let async = 1;\r\n}',
  "new/target/generated.rs": "}",
});
for (const link of ["again", "self.rs"]) fs.symlinkSync(link === "again" ? "." : link, path.join(root, link));
afterAll(() => fs.rmSync(root, { recursive: true }));
const run = (...args) => spawnSync(process.execPath, [SERVER, "parse", ...args], { cwd: root, encoding: "utf8" });

test("prints the tree", () => {
  expect(run("good.rs").stdout).toMatch(/^SourceFile@0\.\.10\n {2}Fn@0\.\.9\n {4}keyword@0\.\.2 "fn"\n/);
});

test("--check lists the errors of a folder, each file in its edition", () => {
  const file = path.join("new", "src", "lib.rs");
  expect(run("--check", ".")).toMatchObject({
    status: 1,
    stdout: `${file}:2:16: expected \`;\`\n${file}:3:9: \`async\` is a reserved word; write \`r#async\`\n`,
  });
  expect(run("--check", "good.rs", "old.rs")).toMatchObject({ status: 0, stdout: "" });
});

test("a file that is not UTF-8 is named", () => {
  expect(run("--check", "good.rs").stderr).toContain("good.rs is not saved as UTF-8");
});

test("a path that does not exist is named", () => {
  expect(run("--check", "gone.rs")).toMatchObject({ status: 2, stderr: "error: gone.rs does not exist\n" });
});
