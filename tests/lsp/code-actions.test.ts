import { expect, test } from "vitest";
import { TestClient, applyLspEdits } from "../support/lsp-client";

const LAZY = { textDocument: { codeAction: { dataSupport: true, resolveSupport: { properties: ["edit"] } } } };
const TITLE = "Remove `mut` keyword";

async function withActions(source, capabilities, use) {
  const client = await TestClient.start({ "a.rs": source }, { capabilities });
  const { textDocument, position } = client.open("a.rs", source);
  const list = async (only = undefined) => {
    const params = { textDocument, range: { start: position, end: position }, context: { diagnostics: [], only } };
    return (await client.request("textDocument/codeAction", params)).filter(({ title }) => title === TITLE);
  };
  try {
    await use(client, list, (edit) => applyLspEdits(source.replace("$0", ""), edit.changes[textDocument.uri]));
  } finally {
    await client.stop();
  }
}

test("an action is resolved when it is picked, and filtered by its kind", () =>
  withActions("fn f(_: &mut$0 u8) {}", LAZY, async (client, list, apply) => {
    const [action] = await list(["refactor"]);
    expect(action.edit).toBeUndefined();
    expect(apply((await client.request("codeAction/resolve", action)).edit)).toBe("fn f(_: &u8) {}");
    expect(await list(["quickfix"])).toEqual([]);
    client.edit("a.rs", "fn g() {}");
    await expect(client.request("codeAction/resolve", action)).rejects.toThrow(/has changed/);
  }));

test("a refusal gives its reason", () =>
  withActions("fn f(_: &mut$0 u8) {} const P: fn(&mut u8) = f;", LAZY, async (client, list) => {
    await expect(client.request("codeAction/resolve", (await list())[0])).rejects.toThrow(/mismatched types/);
  }));

test("a client that cannot resolve gets the edit at once", () =>
  withActions("fn f(_: &mut$0 u8) {}", {}, async (_client, list, apply) => {
    expect(apply((await list())[0].edit)).toBe("fn f(_: &u8) {}");
  }));

test("snippets and groups go only to clients that declare them", async () => {
  const source = "mod a { pub struct Twin; } mod b { pub struct Twin; }\nstruct S(Tw$0in);";
  const actionsFor = async (experimental) => {
    const capabilities = { experimental, workspace: { workspaceEdit: { documentChanges: true } } };
    const client = await TestClient.start({ "a.rs": source }, { capabilities });
    const { textDocument, position } = client.open("a.rs", source);
    const at = (start) =>
      client.request("textDocument/codeAction", {
        textDocument,
        range: { start, end: start },
        context: { diagnostics: [] },
      });
    const imports = (await at(position)).filter(({ title }) => title.startsWith("Import"));
    const derive = (await at({ line: 1, character: 7 })).find(({ title }) => title.includes("derive"));
    await client.stop();
    return { groups: imports.map(({ group }) => group), edit: derive.edit.documentChanges[0].edits[0] };
  };
  const rich = await actionsFor({ snippetTextEdit: true, codeActionGroup: true });
  expect(rich.groups).toEqual([expect.any(String), rich.groups[0]]);
  expect(rich.edit).toMatchObject({ newText: "#[derive($0)]\n", insertTextFormat: 2 });
  expect(await actionsFor({})).toEqual({
    groups: [undefined, undefined],
    edit: { range: rich.edit.range, newText: "#[derive()]\n" },
  });
});
