import { expect, onTestFinished, test } from "vitest";
import { program } from "../flow/support";
import { TEST_SETTINGS, TestClient, hasCargo, positionAt } from "../support/lsp-client";

async function start(...options) {
  const client = await TestClient.start(...options);
  onTestFinished(() => client.stop());
  return client;
}

test("the server evaluates constants, and shows graphs and layouts", async () => {
  const client = await start({ "lib.rs": "" });
  const text = "const fn three() -> usize { 3 }\nstruct Row([u16; three()]);";
  const { textDocument } = client.open("lib.rs", text);
  const ask = (method, word) =>
    client.request(method, { textDocument, position: positionAt(text, text.indexOf(word)) });

  expect(await ask("rust-analyzer/interpretFunction", "three")).toBe("3");
  expect(await ask("rust-analyzer/viewMir", "three")).toContain("= 3_usize;");
  const { nodes } = await ask("rust-analyzer/viewRecursiveMemoryLayout", "Row");
  expect(nodes[1]).toMatchObject({ typename: "[u16; 3]", size: 6, alignment: 2, parentIdx: 0 });
  expect(await ask("rust-analyzer/viewRecursiveMemoryLayout", "const")).toBeNull();
  expect((await ask("textDocument/hover", "Row")).contents.value).toContain("size = 6, align = 0x2, no Drop");
});

test("the server shows where a variable is borrowed and moved", async () => {
  const client = await start({ "lib.rs": "" });
  const text = "struct D;\nfn f(d: D) -> D {\n    let r = &d;\n    r;\n    d\n}";
  const { textDocument } = client.open("lib.rs", text);
  const ask = (method, word) =>
    client.request(method, { textDocument, position: positionAt(text, text.indexOf(word)) });
  const range = (from, to) => ({
    start: positionAt(text, text.indexOf(from)),
    end: positionAt(text, text.indexOf(to) + to.length),
  });

  expect(await ask("ferrolens/ownership", "d: D")).toEqual({
    live: [range("d: D", "    d")],
    borrowed: [range("&d", "r;")],
    mutablyBorrowed: [],
    moved: [range("d\n}", "}")],
  });
  expect(await ask("ferrolens/ownership", "struct")).toBeNull();
  expect(await ask("textDocument/documentHighlight", "&d")).toEqual([{ range: range("&d", "r;"), kind: 2 }]);
});

// The embedded standard library has no code to run.
const sysrootSrc = process.env.RUST_SRC_PATH;

test.skipIf(!hasCargo || !sysrootSrc)(
  "tests that use the real standard library pass when interpreted",
  async () => {
    const text = program("runs");
    const manifest = '[package]\nname = "runs"\nversion = "0.1.0"\nedition = "2021"\n';
    const client = await start(
      { "Cargo.toml": manifest, "src/lib.rs": text },
      { settings: { ...TEST_SETTINGS, cargo: { sysrootSrc } } },
    );
    const { textDocument } = client.open("src/lib.rs", text);
    for (const { index, 1: name } of text.matchAll(/(?<=#\[test\] )fn (\w+)/g)) {
      const verdict = await client.request("rust-analyzer/interpretFunction", {
        textDocument,
        position: positionAt(text, index),
      });
      expect(`${name}: ${verdict}`).toBe(`${name}: pass`);
    }
  },
  120_000,
);
