import { expect, test } from "vitest";
import { TestClient, applyLspEdits, hasCargo } from "../support/lsp-client";

const PULLS = { textDocument: { diagnostic: {} } };
const SOURCE = "pub fn bump(count: u8) {\n    count += 1;\n    bump(count);\n}\npub fn idle(spare: u8) {}\n";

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

test("a use of something deprecated is tagged", async () => {
  const source = "#[deprecated]\npub fn old() {}\npub fn new() { old() }\n";
  const client = await TestClient.start({ "a.rs": source }, { capabilities: PULLS });
  try {
    const { textDocument } = client.open("a.rs");
    const { items } = await client.request("textDocument/diagnostic", { textDocument });
    expect(items).toMatchObject([{ code: "deprecated", severity: 2, tags: [2] }]);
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

const BOUNDS = `
pub trait Show {}
impl<T: Show> Show for Option<T> {}
pub struct Key;
pub fn show<T: Show>(_: T) {}
pub fn f() { show(Some(Key)) }
`;

test("a bound that fails names its chain, which is given whole on request", async () => {
  const client = await TestClient.start({ "a.rs": BOUNDS }, { capabilities: PULLS });
  try {
    const { textDocument } = client.open("a.rs");
    const { items } = await client.request("textDocument/diagnostic", { textDocument });
    const placed = ({ location: { range }, message }) => [range.start.line, range.start.character, message];
    expect(items.flatMap(({ relatedInformation }) => relatedInformation.map(placed))).toEqual([
      [2, 14, "`Option<Key>: Show` needs `Key: Show`"],
      [4, 15, "`show` needs `T: Show`"],
    ]);
    const ask = (line) =>
      client.request("rust-analyzer/getFailedObligations", { textDocument, position: { line, character: 8 } });
    expect((await ask(5)).split("\n")).toEqual([
      "line 6: `Option<Key>: Show`, which `show` needs",
      "  needs `Key: Show` for an impl",
      "  but `Key` does not implement `Show`",
    ]);
    expect(await ask(4)).toBe("No bound is known to fail here.");
  } finally {
    await client.stop();
  }
});

test.skipIf(!hasCargo)("an edit to a signature brings an error to another open file", async () => {
  const files = {
    "Cargo.toml": '[package]\nname = "a"\nedition = "2021"\n',
    "src/lib.rs": "pub mod user;\npub fn keep<T>(_: T) {}\n",
    "src/user.rs": "pub struct Key;\npub fn f() { crate::keep(Key) }\n",
  };
  const client = await TestClient.start(files, { settings: { checkOnSave: false } });
  try {
    const [lib, user] = [client.open("src/lib.rs"), client.open("src/user.rs")];
    await client.loaded();
    client.notify("textDocument/didChange", {
      textDocument: { uri: lib.textDocument.uri, version: 2 },
      contentChanges: [{ text: files["src/lib.rs"].replace("<T>", "<T: Copy>") }],
    });
    const { diagnostics } = await client.waitFor(
      "textDocument/publishDiagnostics",
      (it) => it.uri === user.textDocument.uri && it.diagnostics.length > 0,
    );
    expect(diagnostics).toMatchObject([{ code: "E0277", range: { start: { line: 1, character: 25 } } }]);
  } finally {
    await client.stop();
  }
});

test.skipIf(!hasCargo)("a failed bound shows once, though the compiler marks another part of the call", async () => {
  const source = `${BOUNDS}
pub struct Tray<T>(T);
impl<T> Tray<T> { pub fn lift(&self) where T: Show {} }
pub fn g(tray: Tray<Key>) { tray.lift() }
pub fn h() { let _slot = None; }
pub fn spawn(_: impl Send) {}
pub fn i(place: *const u8) { spawn(async move { drop(place) }); }
pub fn j(a: Key, b: Key) -> bool { a == b }
`;
  const files = { "Cargo.toml": '[package]\nname = "a"\nedition = "2021"\n', "src/lib.rs": source };
  const client = await TestClient.start(files, { capabilities: PULLS });
  try {
    const { textDocument } = client.open("src/lib.rs");
    const pull = async () => (await client.request("textDocument/diagnostic", { textDocument })).items;
    await client.loaded();
    expect((await pull()).map(({ code }) => code)).toEqual(["E0277", "E0277", "E0282", "future-not-send", "E0369"]);
    client.notify("rust-analyzer/runFlycheck", { textDocument: null });
    await client.waitFor("textDocument/publishDiagnostics", ({ diagnostics }) => diagnostics.length >= 5);
    expect(await pull()).toEqual([]);
  } finally {
    await client.stop();
  }
});
