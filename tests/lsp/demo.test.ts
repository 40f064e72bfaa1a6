import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { SERVER_ENV } from "../support/lsp-client";

function runExample(name) {
  const script = fileURLToPath(new URL(`../../examples/${name}`, import.meta.url));
  const env = { PATH: "", HOME: SERVER_ENV.XDG_CACHE_HOME, XDG_CACHE_HOME: SERVER_ENV.XDG_CACHE_HOME };
  return promisify(execFile)(process.execPath, [script], { env });
}

test("the custom client joins lines and replaces a call", async () => {
  const { stdout } = await runExample("join-and-replace.js");
  expect(stdout).toContain("fn main() { let mut shelf");
  expect(stdout).toContain("kilograms(2 * 10)");
});

test("the demo gives its answers on a machine that has only Node", async () => {
  const { stdout } = await runExample("demo.js");
  expect(stdout).toMatch(/units.src.lib\.rs:8 {2}pub fn kilograms/);
  expect(stdout).toContain("Goods that are stored together.");
  expect(stdout).toMatch(/kilograms +fn\(u32\) -> Grams/);
  expect(stdout.match(/and \d+ more methods/g)).toHaveLength(3);
  expect(stdout).toContain("did you mean `total`?");
  expect(stdout).toContain("src/main.rs:7  expected `;`");
  expect(stdout).toContain("self.goods.push((name, weight));");
});
