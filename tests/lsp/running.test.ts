import { spawnSync } from "node:child_process";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { TestClient, hasCargo, positionAt } from "../support/lsp-client";

const LIB = `pub struct Pair<A, B>(pub A, pub B);
impl<A, B> Pair<A, B> {
    /// \`\`\`
    /// assert_eq!(my_p::Pair::<u8, u8>::size(), 2);
    /// \`\`\`
    pub fn size() -> u8 { 2 }
}
#[cfg(test)]
mod tests {
    #[test]
    fn sized() { super::Pair::<u8, u8>::size(); }
}
`;
const COMMANDS = ["runSingle", "showReferences"].map((name) => `rust-analyzer.${name}`);

describe.skipIf(!hasCargo)("running and looking inside (needs cargo)", () => {
  let client;
  let textDocument;
  const at = (word) => ({ textDocument, position: positionAt(LIB, LIB.indexOf(word)) });

  beforeAll(async () => {
    const manifest = '[package]\nname = "my-p"\nversion = "0.1.0"\nedition = "2021"\n';
    const capabilities = { experimental: { hoverActions: true, commands: { commands: COMMANDS } } };
    client = await TestClient.start({ "Cargo.toml": manifest, "src/lib.rs": LIB }, { capabilities });
    ({ textDocument } = client.open("src/lib.rs"));
  });
  afterAll(() => client.stop());

  test("each runnable runs exactly its test", async () => {
    const found = await client.request("experimental/runnables", { textDocument });
    expect(found.map(({ label }) => label)).toEqual([
      "test-mod ",
      "doctest Pair<A,B>::size",
      "test-mod tests",
      "test tests::sized",
      "cargo check -p my-p --all-targets",
      "cargo test -p my-p --all-targets",
    ]);
    for (const { args } of [found[1], found[3]]) {
      const run = spawnSync("cargo", [...args.cargoArgs, "--offline", "--", ...args.executableArgs], {
        cwd: args.cwd,
        encoding: "utf8",
      });
      expect(run.stdout).toContain("1 passed");
    }
  });

  test("relatedTests", async () => {
    expect(await client.request("rust-analyzer/relatedTests", at("size() ->"))).toMatchObject([
      { runnable: { label: "test tests::sized" } },
    ]);
  });

  test("lenses, only with the commands that the client has", async () => {
    const lenses = await client.request("textDocument/codeLens", { textDocument });
    const resolved = await Promise.all(lenses.map((lens) => client.request("codeLens/resolve", lens)));
    expect(resolved.map(({ command }) => command.title.replace(/^\W+/, ""))).toEqual([
      "Run Tests",
      "Run Doctest",
      "Run Tests",
      "Run Test",
      "1 implementation",
    ]);
  });

  test("a test's hover offers to run it", async () => {
    const { actions } = await client.request("textDocument/hover", at("sized"));
    expect(actions[0].commands).toMatchObject([
      { command: "rust-analyzer.runSingle", arguments: [{ label: "test tests::sized" }] },
    ]);
  });

  test.each([
    ["analyzerStatus", () => ({ textDocument }), "Crate my_p 0.1.0"],
    ["viewItemTree", () => ({ textDocument }), "mod tests {"],
    ["viewHir", () => at("2 }"), "u8"],
    ["viewFileText", () => textDocument, LIB],
    ["viewCrateGraph", () => ({ full: true }), 'label="core"'],
    ["memoryUsage", () => ({}), "defMap"],
  ])("%s", async (method, params, part) => {
    expect(await client.request(`rust-analyzer/${method}`, params())).toContain(part);
  });

  test("fetchDependencyList", async () => {
    const { crates } = await client.request("rust-analyzer/fetchDependencyList", {});
    expect(crates.map(({ name }) => name)).toEqual(["core", "alloc", "std"]);
  });

  test("dropCaches forgets the analysis but not the open text", async () => {
    client.edit("src/lib.rs", "struct Edited;");
    await client.request("ferrolens/dropCaches");
    expect(await client.request("rust-analyzer/memoryUsage")).not.toContain("defMap");
    expect(await client.request("rust-analyzer/viewItemTree", { textDocument })).toBe("struct Edited;");
  });
});
