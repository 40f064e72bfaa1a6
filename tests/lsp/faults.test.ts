import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect, test } from "vitest";
import { MAX_NESTING, MAX_SOURCE_LENGTH } from "../../src/syntax";
import { TEST_SETTINGS, TestClient } from "../support/lsp-client";

const PROJECT = JSON.stringify({
  sysroot_src: TEST_SETTINGS.cargo.sysrootSrc,
  crates: [{ root_module: "lib.rs", edition: "2021", deps: [] }],
});

async function withServer(files, use, options = {}) {
  const client = await TestClient.start(
    { "rust-project.json": PROJECT, ...files },
    { capabilities: { textDocument: { diagnostic: {} } }, ...options },
  );
  const messages = async (file) =>
    (await client.request("textDocument/diagnostic", { textDocument: { uri: client.uri(file) } })).items.map(
      ({ message }) => message,
    );
  try {
    await use(client, messages);
  } finally {
    expect(await client.stop()).toBe(0);
  }
}

const nested = (depth, open, inside, close) => open.repeat(depth) + inside + close.repeat(depth);

test.each([
  ["brackets", `pub fn f() { ${nested(MAX_NESTING, "(", "1", ")")}; }`, /nest more than 1000 deep/],
  ["unclosed brackets", `pub fn f() { ${"(".repeat(100_000)} }`, /nest more than 1000 deep/],
  ["generic arguments", `pub fn f(_: ${nested(MAX_NESTING + 1, "Option<", "u8", ">")}) {}`, /nest more than 1000 deep/],
  ["length", `pub fn f() {}${" ".repeat(MAX_SOURCE_LENGTH)}`, /longer than 32 MiB/],
])("a file past the limit on %s says so, and causes no errors elsewhere", (_, text, message) =>
  withServer({ "lib.rs": "mod big; pub fn g() { big::f() }", "big.rs": text }, async (_client, messages) => {
    expect(await messages("big.rs")).toEqual([expect.stringMatching(message)]);
    expect(await messages("lib.rs")).toEqual([]);
  }),
);

test("nesting just below the limit is analysed, and brackets in strings do not count", () => {
  const text = `pub fn f() -> u8 { "${"(".repeat(5000)}"; ${nested(MAX_NESTING - 1, "{", "true", "}")} }`;
  return withServer({ "lib.rs": text }, async (_client, messages) => {
    expect(await messages("lib.rs")).toEqual([expect.stringContaining("`bool`")]);
  });
});

test("a source that is not UTF-8 is named, and still analysed", () =>
  withServer({ "lib.rs": Buffer.from("// caf\xe9\npub fn f() { gone() }", "latin1") }, async (client, messages) => {
    client.open("lib.rs");
    expect((await client.waitFor("window/showMessage", ({ message }) => message.includes("lib.rs"))).message).toContain(
      "not saved as UTF-8",
    );
    expect(await messages("lib.rs")).toEqual([expect.stringContaining("gone")]);
  }));

test("the cache may be corrupted and deleted while the server runs", async () => {
  const cache = fs.mkdtempSync(path.join(os.tmpdir(), "ferrolens-cache-"));
  const files = () =>
    fs
      .readdirSync(cache, { recursive: true })
      .map((file) => path.join(cache, file))
      .filter((file) => fs.statSync(file).isFile());
  await withServer(
    { "lib.rs": "pub fn f() -> u8 { Some(1u8) }" },
    async (client, messages) => {
      const expected = await messages("lib.rs");
      expect(expected).toEqual([expect.stringContaining("Option<u8>")]);
      for (const damage of [
        () => files().forEach((file) => fs.truncateSync(file, 40)),
        () => fs.rmSync(cache, { recursive: true }),
      ]) {
        damage();
        await client.request("ferrolens/dropCaches");
        expect(await messages("lib.rs")).toEqual(expected);
      }
    },
    { env: { XDG_CACHE_HOME: cache } },
  );
  fs.rmSync(cache, { recursive: true, force: true });
});

test("a branch switch changes thousands of files, beside a loop of links", () => {
  const names = Array.from({ length: 2000 }, (_, index) => `m${index}`);
  const modules = (type) => Object.fromEntries(names.map((name) => [`${name}.rs`, `pub const V: ${type} = 1;`]));
  const lib = `${names.map((name) => `mod ${name};`).join("\n")}\npub fn f() -> u8 { m1999::V }`;
  return withServer({ "lib.rs": lib, ...modules("u8") }, async (client, messages) => {
    fs.symlinkSync(client.root, path.join(client.root, "loop"), "dir");
    expect(await messages("lib.rs")).toEqual([]);
    for (const [file, text] of Object.entries(modules("u16"))) fs.writeFileSync(path.join(client.root, file), text);
    client.notify("workspace/didChangeWatchedFiles", {
      changes: names.map((name) => ({ uri: client.uri(`${name}.rs`), type: 2 })),
    });
    expect(await messages("lib.rs")).toEqual([expect.stringContaining("`u16`")]);
  });
});
