import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { TestClient } from "../support/lsp-client";

const SHAPES = `mod shapes {
    /// A *round* shape.
    pub struct Circle { pub radius: u8 }
    impl Circle { pub fn grow(&self, by: u8) -> u8 { by } }
}
`;
const range = (line, start, end) => ({ start: { line, character: start }, end: { line, character: end } });

function session(capabilities) {
  let client;
  beforeAll(async () => {
    client = await TestClient.start({ "demo.rs": SHAPES }, { capabilities });
  });
  afterAll(() => client.stop());
  return {
    resolve: (item) => client.request("completionItem/resolve", item),
    async find(text, filterText) {
      const at = client.open("demo.rs", text);
      const { items } = await client.request("textDocument/completion", at);
      return items.find((item) => item.filterText === filterText);
    },
  };
}

describe("a client with every ability", () => {
  const completionItem = {
    snippetSupport: true,
    labelDetailsSupport: true,
    insertReplaceSupport: true,
    documentationFormat: ["markdown"],
    resolveSupport: { properties: ["documentation", "additionalTextEdits"] },
  };
  const { find, resolve } = session({
    textDocument: { completion: { completionItem } },
    experimental: { commands: { commands: ["rust-analyzer.triggerParameterHints"] } },
  });

  test("a method is a snippet that opens signature help", async () => {
    expect(await find(`${SHAPES}fn f(é: shapes::Circle) { é.gr$0x }`, "grow")).toMatchObject({
      label: "grow(…)",
      kind: 2,
      labelDetails: { description: "fn(&self, u8) -> u8" },
      insertTextFormat: 2,
      textEdit: { newText: "grow(${1:by})$0", insert: range(5, 28, 30), replace: range(5, 28, 31) },
      command: { command: "rust-analyzer.triggerParameterHints" },
    });
  });

  test("docs and the import arrive on resolve, and the import only once", async () => {
    const item = await find(`${SHAPES}fn f(c: Circ$0) {}`, "Circle");
    expect([item.documentation, item.additionalTextEdits]).toEqual([undefined, undefined]);
    const resolved = await resolve(await resolve(item));
    expect(resolved.documentation).toEqual({ kind: "markdown", value: "A *round* shape." });
    expect(resolved.additionalTextEdits).toEqual([
      { range: range(0, 0, 0), newText: "use crate::shapes::Circle;\n\n" },
    ]);
  });

  test("an item with foreign data comes back as it is", async () => {
    expect(await resolve({ label: "x", data: 7 })).toEqual({ label: "x", data: 7 });
  });
});

describe("a client with none", () => {
  const { find } = session({});

  test("gets plain text and the import at once, with the file's line ends", async () => {
    const item = await find(`${SHAPES}fn f() { Circ$0 }`.replaceAll("\n", "\r\n"), "Circle");
    expect(item).toMatchObject({
      label: "Circle (use crate::shapes::Circle)",
      textEdit: { newText: "Circle", range: range(5, 9, 13) },
      additionalTextEdits: [{ newText: "use crate::shapes::Circle;\r\n\r\n" }],
    });
    expect(item.insertTextFormat).toBeUndefined();
  });
});
