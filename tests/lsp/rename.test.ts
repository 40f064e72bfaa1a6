import { afterAll, beforeAll, expect, test } from "vitest";
import { TestClient, applyLspEdits } from "../support/lsp-client";

const MAIN = "mod shapes;\nfn main() { shapes::area(); }\n";
let client;
let cursor;

beforeAll(async () => {
  client = await TestClient.start({ "main.rs": MAIN, "shapes.rs": "pub fn area() {}\n" });
  cursor = client.open("main.rs", MAIN.replace("area", "$0area"));
});
afterAll(() => client.stop());

test("prepareRename", async () => {
  expect((await client.request("textDocument/prepareRename", cursor)).start).toEqual(cursor.position);
});

test("rename", async () => {
  const { changes } = await client.request("textDocument/rename", { ...cursor, newName: "size" });
  expect(applyLspEdits("pub fn area() {}\n", changes[client.uri("shapes.rs")])).toBe("pub fn size() {}\n");
  await expect(client.request("textDocument/rename", { ...cursor, newName: "1" })).rejects.toThrow(/not a valid name/);
});

test("willRenameFiles", async () => {
  const files = [{ oldUri: client.uri("shapes.rs"), newUri: client.uri("forms.rs") }];
  const { changes } = await client.request("workspace/willRenameFiles", { files });
  expect(applyLspEdits(MAIN, changes[client.uri("main.rs")])).toBe(MAIN.replaceAll("shapes", "forms"));
});
