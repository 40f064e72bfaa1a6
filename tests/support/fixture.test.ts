import { expect, test } from "vitest";
import { loadFixture, rust } from "./fixture";

test("cursors and annotations point into the text without markers", () => {
  const fixture = loadFixture(rust`
    fn main() { let $0name$0 = "\n"; }
                  //^^^^ first
     //^^^^ second
     //| and more
  `);
  expect(fixture.text()).toMatch(/^fn main\(\) \{ let name = "\\n"; \}\n/);
  expect(fixture.textAt(fixture.range)).toBe("name");
  expect(fixture.annotations.map((note) => [fixture.textAt(note), note.text])).toEqual([
    ["name", "first"],
    ["main", "second\nand more"],
  ]);
});

test("headers make crates, each after its dependencies", () => {
  const fixture = loadFixture(`
//- /main.rs crate:app deps:log=logging edition:2018 cfg:test,feature=x env:KEY=a=b
//- /log/lib.rs crate:log library
//- /log/macros.rs
`);
  expect(fixture.graph.crates.map((crate) => crate.name)).toEqual(["core", "alloc", "std", "log", "app"]);
  const app = fixture.db.crate(fixture.crate());
  expect(app).toMatchObject({ name: "app", edition: 2018, env: { KEY: "a=b" }, frozen: false });
  expect(app.cfg).toContain("feature=x");
  expect(app.dependencies.at(-1)).toEqual({ name: "logging", crate: fixture.crate("log"), inPrelude: true });
  expect(fixture.host.files.list("/log").map((entry) => entry.name)).toEqual(["lib.rs", "macros.rs"]);
  expect(fixture.text(fixture.db.crate(fixture.crate("core")).rootFile)).toContain("#![no_core]");
});

test("a mistake in a fixture is named", () => {
  expect(() => loadFixture("//- /a.rs dep:b")).toThrow("unknown fixture setting `dep`");
  expect(() => loadFixture("//- /a.rs crate:a deps:b")).toThrow("no crate b");
  expect(() => loadFixture("x\n//  ^ far")).toThrow("points at nothing");
});
