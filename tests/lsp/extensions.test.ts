import fs from "node:fs";
import { expect, test } from "vitest";
import * as handlers from "../../src/lsp/handlers";

const manual = fs.readFileSync(new URL("../../lsp-extensions.md", import.meta.url), "utf8");
const documented = [...manual.matchAll(/^#+ .*/gm)].flatMap(
  ([heading]) => heading.match(/(?<=`)[\w-]+\/[\w/]+(?=`)/g) ?? [],
);
const isExtension = (method) => /^(experimental|rust-analyzer|ferrolens)\//.test(method);

test("every registered extension has a heading in lsp-extensions.md", () => {
  const registered = Object.values(handlers)
    .flatMap((handler) => handler.methods ?? [])
    .filter(isExtension);
  expect(registered).toContain("rust-analyzer/reloadWorkspace");
  expect(registered.filter((method) => !documented.includes(method))).toEqual([]);
});
