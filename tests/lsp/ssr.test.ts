import { afterAll, beforeAll, expect, test } from "vitest";
import { TestClient, applyLspEdits } from "../support/lsp-client";

const TEXT = "fn foo(a: i32, b: i32) {}\nfn main() { foo(1 + 2, 3); }\n";
const query = "foo($a, $b) ==>> ($a).foo($b)";
let client;

beforeAll(async () => {
  client = await TestClient.start({ "main.rs": TEXT });
  client.open("main.rs");
});
afterAll(() => client.stop());

test("ssr needs only a query", async () => {
  const { changes } = await client.request("experimental/ssr", { query, parseOnly: false });
  expect(applyLspEdits(TEXT, changes[client.uri("main.rs")])).toContain("{ (1 + 2).foo(3); }");
});

test("parseOnly changes nothing, and reports a bad query", async () => {
  expect(await client.request("experimental/ssr", { query, parseOnly: true })).toEqual({ changes: {} });
  await expect(client.request("experimental/ssr", { query: "a ==>> $b", parseOnly: true })).rejects.toMatchObject({
    code: -32602,
  });
});

test("structuralSearch", async () => {
  const found = await client.request("ferrolens/structuralSearch", {
    query: "$a + $b",
    files: [client.uri("main.rs")],
  });
  expect(found.map(({ range }) => range.start)).toEqual([{ line: 1, character: 16 }]);
});
