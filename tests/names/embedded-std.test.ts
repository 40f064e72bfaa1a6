import { expect, test } from "vitest";
import { expansionOf } from "../../src/names/expansion/run";
import { itemData } from "../../src/names/items";
import { langItem, stdItem } from "../../src/names/items/lang-items";
import { rootModule } from "../../src/names/model/ids";
import { nameOf, sourceOf } from "../../src/names/registry";
import { defMapOf } from "../../src/names/scopes";
import { scratchDatabase } from "../../src/names/frozen/summarise";
import { parse, syntaxErrors } from "../../src/syntax";
import { EMBEDDED_STD, loadFixture } from "../support/fixture";

const fixture = loadFixture("");

test.each(["core", "alloc", "std"])("%s parses, resolves and expands without a problem", (name) => {
  const crate = fixture.crate(name);
  const db = scratchDatabase(fixture.db, crate, fixture.host);
  const { problems, expansions, files } = defMapOf(db, rootModule(crate));
  expect(problems).toEqual([]);
  expect(
    expansions.flatMap((id) => (sourceOf(db, id).kind === "expansion" && expansionOf(db, id).error) || []),
  ).toEqual([]);
  const shipped = [...fixture.host.files.texts.keys()].filter((file) => file.startsWith(`${EMBEDDED_STD}/${name}/`));
  expect([...files.keys()].sort()).toEqual(shipped.sort());
  for (const file of shipped) expect(syntaxErrors(parse(fixture.text(file), "file")), file).toEqual([]);
});

test("lang items and the prelude lead where they do in the real library", () => {
  const { db } = fixture;
  const crate = fixture.crate();
  const names = ["sized", "deref_target", "Some", "owned_box", "termination"];
  expect(names.map((name) => nameOf(db, langItem(db, crate, name)!))).toEqual([
    "Sized",
    "Target",
    "Some",
    "Box",
    "Termination",
  ]);
  const inPrelude = (name: string) => itemData(db, stdItem(db, crate, ["std", "prelude", "rust_2021", name])!);
  expect(inPrelude("vec").kind).toBe("macro");
  expect(inPrelude("panic")).toMatchObject({ kind: "macro", builtin: "std_panic" });
});
