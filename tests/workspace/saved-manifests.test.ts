/** Project files as people save them: the result must be that for a clean file, or a message that names the cause. */
import { expect, test } from "vitest";
import { cargoTest, manifest, named, pushed, scratch } from "./support";

const { folder, load, client: start } = scratch();

const SAVED = [
  (text) => `\ufeff${text}`,
  (text) => text.replaceAll("\n", "\r\n"),
  (text) => text.replace("\n", "\r\n"),
  (text) => text.trimEnd(),
];
const FOLDER = "é 100%25";
const MANIFEST = manifest("app", `description = "🦀"\n[lib]\npath = "größe.rs"\n[lints.rust]\nunused = "allow"\n`);
const CRATES = [{ display_name: "app", root_module: "größe.rs", edition: "2021", deps: [] }];

async function expectSameCrate(name, text, expected, options = {}) {
  for (const save of SAVED) {
    const root = `${folder({ [`${FOLDER}/${name}`]: save(text), [`${FOLDER}/größe.rs`]: "" })}/${FOLDER}`;
    const { graph, status } = await load(root, {}, options);
    expect(status.health).not.toBe("error");
    expect(named(graph, "app")).toMatchObject({ rootFile: `${root}/größe.rs`, edition: 2021, ...expected });
  }
}

const FROM_MANIFEST = { env: { CARGO_PKG_DESCRIPTION: "🦀" }, attributes: ["allow(unused)"] };

cargoTest("a manifest that cargo reads", () => expectSameCrate("Cargo.toml", MANIFEST, FROM_MANIFEST));

test("a manifest that the server reads", () =>
  expectSameCrate("Cargo.toml", MANIFEST, FROM_MANIFEST, { untrusted: true }));

test("rust-project.json", () =>
  expectSameCrate("rust-project.json", `${JSON.stringify({ crates: CRATES }, null, 2)}\n`, {}));

cargoTest("a manifest that is not UTF-8 is marked at its first bad line", async () => {
  const text = Buffer.from(manifest("app", 'description = "caf\xe9"\n'), "latin1");
  const client = await start({ "Cargo.toml": text, "src/lib.rs": "" });
  expect(await pushed(client, "Cargo.toml", (all) => all.length > 0)).toMatchObject([
    { range: { start: { line: 4 } }, message: expect.stringContaining("again as UTF-8") },
  ]);
});

test.each([
  ["Cargo.toml", manifest("app", 'description = "\x95\\"\n')],
  ["rust-project.json", '{"crates": [], "note": "\x95\\"}'],
])("a syntax error that Shift JIS causes in %s names the encoding", async (name, bytes) => {
  const { status } = await load(folder({ [name]: Buffer.from(bytes, "latin1") }), {}, { untrusted: true });
  expect(status.message).toContain("not UTF-8");
});

test("a fault's column is in the editor's encoding", async () => {
  const capabilities = { general: { positionEncodings: ["utf-8"] } };
  const client = await start({ "rust-project.json": '\ufeff{"🦀": 1, "crates": 7}' }, { capabilities });
  const [{ range }] = await pushed(client, "rust-project.json", (all) => all.length > 0);
  expect(range.start).toEqual({ line: 0, character: Buffer.byteLength('{"🦀": 1, "crates": ') });
});
