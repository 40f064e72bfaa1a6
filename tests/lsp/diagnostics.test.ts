import { expect, test } from "vitest";
import { TestClient, applyLspEdits, hasCargo } from "../support/lsp-client";

const PULLS = { textDocument: { diagnostic: {} } };
const SOURCE = "pub fn bump(count: u8) {\n    count += 1;\n}\npub fn idle(spare: u8) {}\n";

test("a diagnostic is pulled with its code and related place, and its fix names it", async () => {
  const settings = { diagnostics: { warningsAsHint: ["unused_variables"] } };
  const client = await TestClient.start({ "a.rs": SOURCE }, { capabilities: PULLS, settings });
  try {
    const { textDocument } = client.open("a.rs");
    const { items } = await client.request("textDocument/diagnostic", { textDocument });
    expect(items).toMatchObject([
      {
        code: "E0384",
        severity: 1,
        relatedInformation: [{ location: { range: { start: { line: 0, character: 12 } } } }],
      },
      { code: "unused_variables", severity: 4, tags: [1] },
    ]);
    const context = { diagnostics: items, only: ["quickfix"] };
    const actions = await client.request("textDocument/codeAction", { textDocument, range: items[0].range, context });
    const fix = actions.find(({ title }) => title === "Change it to be mutable");
    expect(fix).toMatchObject({ isPreferred: true, diagnostics: [items[0]] });
    expect(applyLspEdits(SOURCE, fix.edit.changes[textDocument.uri])).toContain("bump(mut count: u8)");
  } finally {
    await client.stop();
  }
});

test.skipIf(!hasCargo)("a finding that the compiler makes too shows once", async () => {
  const source = `
pub struct Point { pub x: u8 }
pub fn a() -> u8 { true }
pub fn b() -> Point { Point {} }
pub fn c(n: u8) { c(n, n) }
pub fn d(n: bool) { match n { true => {} } }
pub fn e(spare: u8) {}
pub trait Named { fn name(); }
impl Named for Point {}
`;
  const files = { "Cargo.toml": '[package]\nname = "a"\nedition = "2021"\n', "src/lib.rs": source };
  const client = await TestClient.start(files, { capabilities: PULLS });
  try {
    const { textDocument } = client.open("src/lib.rs");
    const pull = async () => (await client.request("textDocument/diagnostic", { textDocument })).items;
    const codes = ["E0004", "E0046", "E0061", "E0063", "E0308", "unused_variables"];
    await client.loaded();
    expect((await pull()).map(({ code }) => code).sort()).toEqual(codes);
    client.notify("rust-analyzer/runFlycheck", { textDocument: null });
    await client.waitFor("textDocument/publishDiagnostics", ({ diagnostics }) =>
      codes.every((code) => diagnostics.some((it) => it.code === code)),
    );
    expect(await pull()).toEqual([]);
  } finally {
    await client.stop();
  }
});

test("a body that overflows the stack leaves the file's other diagnostics", async () => {
  const source = `pub fn flip(b: bool) -> bool { ${"!".repeat(400_000)}b }\npub fn after() -> u8 { true }\n`;
  const client = await TestClient.start({ "a.rs": source }, { capabilities: PULLS });
  try {
    const { textDocument } = client.open("a.rs");
    const { items } = await client.request("textDocument/diagnostic", { textDocument });
    expect(items).toMatchObject([{ code: "E0308", range: { start: { line: 1 } } }]);
    await expect.poll(() => client.stderr).toContain("a.rs: skipped `a::flip` on line 1");
  } finally {
    await client.stop();
  }
});
