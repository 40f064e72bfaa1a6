import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { TestClient, hasCargo, positionAt } from "../support/lsp-client";

const LIB = `mod shapes;
use shapes::{Area, Square};
pub fn total(square: Square) -> u32 { square.area() }
`;
const SHAPES = `pub trait Area { fn area(&self) -> u32; }
pub struct Square(u32);
impl Area for Square { fn area(&self) -> u32 { self.0 * self.0 } }
`;

describe.skipIf(!hasCargo)("navigation through the protocol (needs cargo)", () => {
  let client;
  const at = (file, word) => ({
    textDocument: { uri: client.uri(`src/${file}.rs`) },
    position: positionAt(file === "lib" ? LIB : SHAPES, (file === "lib" ? LIB : SHAPES).indexOf(word)),
  });
  const places = (result) =>
    [result].flat().map(({ uri, range }) => `${uri.split("/").at(-1)}:${range.start.line}:${range.start.character}`);

  beforeAll(async () => {
    const manifest = '[package]\nname = "p"\nversion = "0.1.0"\nedition = "2021"\n';
    client = await TestClient.start({ "Cargo.toml": manifest, "src/lib.rs": LIB, "src/shapes.rs": SHAPES });
  });
  afterAll(() => client.stop());

  test.each([
    ["textDocument/definition", "lib", "area()", ["shapes.rs:2:26"]],
    ["textDocument/declaration", "lib", "area()", ["shapes.rs:0:20"]],
    ["textDocument/typeDefinition", "lib", "square.", ["shapes.rs:1:11"]],
    ["textDocument/implementation", "lib", "Area", ["shapes.rs:2:14"]],
    ["textDocument/references", "shapes", "Area", ["shapes.rs:0:10", "lib.rs:1:13", "shapes.rs:2:5"]],
    ["experimental/parentModule", "shapes", "pub", ["lib.rs:0:4"]],
    ["experimental/childModules", "lib", "use", ["lib.rs:0:4"]],
    ["experimental/openCargoToml", "lib", "use", ["Cargo.toml:0:0"]],
  ])("%s", async (method, file, word, expected) => {
    expect(places(await client.request(method, at(file, word)))).toEqual(expected);
  });

  test("textDocument/documentHighlight", async () => {
    const found = await client.request("textDocument/documentHighlight", at("lib", "square:"));
    expect(found.map(({ range, kind }) => [range.start.character, kind])).toEqual([
      [13, undefined],
      [38, 2],
    ]);
  });

  test("workspace/symbol", async () => {
    const found = await client.request("workspace/symbol", { query: "squ" });
    expect(found).toMatchObject([{ name: "Square", kind: 23, containerName: "shapes" }]);
  });

  test("call hierarchy", async () => {
    const [item] = await client.request("textDocument/prepareCallHierarchy", at("lib", "total"));
    const [{ to }] = await client.request("callHierarchy/outgoingCalls", { item });
    expect(to).toMatchObject({ name: "area", detail: "Square" });
    expect(await client.request("callHierarchy/incomingCalls", { item: to })).toMatchObject([{ from: item }]);
  });

  test("type hierarchy", async () => {
    const [item] = await client.request("textDocument/prepareTypeHierarchy", at("lib", "Square"));
    const [trait] = await client.request("typeHierarchy/supertypes", { item });
    expect(trait.name).toBe("Area");
    expect(await client.request("typeHierarchy/subtypes", { item: trait })).toEqual([item]);
  });
});
