import { expect, test } from "vitest";
import { Semantics, beside, inferredType } from "../../src/semantics";
import { displayType } from "../../src/types";
import { loadFixture } from "../support/fixture";

test("a `_` is filled in inside trait objects and function pointers", () => {
  const { db, file } = loadFixture(`
    fn widen(a: u8) -> u16 { 0 }
    fn f(items: Box<dyn Iterator<Item = bool>>) {
      let _: Box<dyn Iterator<Item = _>> = items;
      let _: fn(_) -> _ = widen;
    }`);
  const sema = new Semantics(db);
  const root = sema.file(file);
  const filled = root.node
    .descendantsOfKind("InferType")
    .map((node) => displayType(db, inferredType(sema, beside(root, node))));
  expect(filled).toEqual(["bool", "u8", "u16"]);
});
