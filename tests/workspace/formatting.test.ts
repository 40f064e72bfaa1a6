import fc from "fast-check";
import { expect, test } from "vitest";
import { applyEdits } from "../../src/base/text";
import { editsBetween } from "../../src/base/text-diff";
import { applyLspEdits } from "../support/lsp-client";
import { cargoTest, manifest, scratch } from "./support";

const { client: start, withoutTools } = scratch();
const format = (client, text, file = "src/lib.rs") =>
  client.request("textDocument/formatting", { ...client.open(file, text), options: {} });

test("the edits between two texts turn one into the other", () => {
  const text = fc.array(fc.constantFrom("a", "bc", " ", "  ", "\n", "😀", "😁", ",")).map((parts) => parts.join(""));
  fc.assert(fc.property(text, text, (before, after) => applyEdits(before, editsBetween(before, after)) === after));
});

cargoTest("rustfmt runs with the crate's edition and configuration, and only what changes is edited", async () => {
  const client = await start({ "Cargo.toml": manifest("app"), "src/lib.rs": "", "rustfmt.toml": "tab_spaces = 2" });
  const text = "async fn f() {\r\n    let gen=1;\r\n}\r\n";
  const edits = await format(client, text);
  expect(applyLspEdits(text, edits)).toBe("async fn f() {\r\n  let gen = 1;\r\n}\r\n");
  expect(edits.map(({ newText }) => newText)).toEqual(["", " ", " "]);
  expect(await format(client, "fn f() {}\n")).toBeNull();
  expect(await format(client, "fn f( {")).toBeNull();
});

cargoTest("a selection is formatted alone, and never gets half of a move", async () => {
  const client = await start({}, { settings: { rustfmt: { rangeFormatting: { enable: true } } } });
  const text = "use z::z;\nuse  a::a;\nfn f(){}\nfn g(){}\n";
  const line = async (line) => {
    const range = { start: { line, character: 0 }, end: { line: line + 1, character: 0 } };
    return applyLspEdits(
      text,
      (await client.request("textDocument/rangeFormatting", { ...client.open("a.rs", text), range })) ?? [],
    );
  };
  expect(await line(2)).toBe(text.replace("f(){}", "f() {}"));
  expect(await line(0)).toBe(text);
});

test("an override command formats, and a missing rustfmt is explained", async () => {
  const overrideCommand = [
    process.execPath,
    "-e",
    'process.stdout.write(require("fs").readFileSync(0, "utf8").replace("a", "b"))',
  ];
  const client = await start({}, { settings: { rustfmt: { overrideCommand } } });
  expect(await format(client, "fn a() {}", "a.rs")).toMatchObject([{ newText: "b" }]);
  await expect(format(await start({}, { env: withoutTools() }), "", "a.rs")).rejects.toThrow(
    "rustup component add rustfmt",
  );
});
