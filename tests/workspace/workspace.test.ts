import fs from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { cargoTest, eventually, manifest, named, scratch, settingsWith, write } from "./support";

const { folder, workspace: start } = scratch();
afterEach(() => void vi.useRealTimers());

const PACKAGE = { "Cargo.toml": manifest("app"), "src/lib.rs": "" };
const ownCrates = ({ graph }) =>
  graph.crates.filter(({ origin, isSecondary }) => origin !== "std" && !isSecondary).map(({ name }) => name);
const under = (prefix, files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${prefix}/${name}`, text]));
const jsonProject = (...crates) =>
  JSON.stringify({ crates: crates.map((crate) => ({ edition: "2021", deps: [], ...crate })) });

cargoTest("a cold start offers std early, and a graph is sent only when it differs", async () => {
  const root = folder(PACKAGE);
  const { workspace, seen } = await start(root);
  expect(seen.early[0].crates).toEqual(seen.graphs[0].crates.filter(({ origin }) => origin === "std"));
  expect(seen.statuses.map(({ quiescent }) => quiescent)).toEqual([false, true]);
  expect(seen.progress.map(({ state }) => state)).toEqual(["begin", "end"]);

  workspace.filesChanged([write(root, "Cargo.toml", manifest("app", "# A comment."))]);
  expect(workspace.loading).toBe(true);
  await workspace.whenLoaded();
  workspace.updateSettings(settingsWith({ inlayHints: { maxLength: 3 } }));
  workspace.filesChanged([write(root, "src/lib.rs", "fn f() {}")]);
  expect(workspace.loading).toBe(false);
  expect(seen.graphs).toHaveLength(1);

  workspace.filesChanged([write(root, "tests/added.rs", "")]);
  await workspace.whenLoaded();
  expect(ownCrates(workspace)).toEqual(["app", "added"]);
  workspace.updateSettings(settingsWith({ cfg: { setTest: false } }));
  await workspace.whenLoaded();
  expect(named(workspace.graph, "app").cfg).not.toContain("test");
});

cargoTest("a broken manifest keeps the last good model, and the fault has its place", async () => {
  const root = folder(PACKAGE);
  const { workspace, seen } = await start(root);
  const change = async (text) => {
    workspace.filesChanged([write(root, "Cargo.toml", text)]);
    await workspace.whenLoaded();
  };
  await change(manifest("app", "[dependencies\n"));
  expect(seen.faults).toMatchObject([{ file: `${root}/Cargo.toml`, line: 4 }]);
  expect(seen.statuses.at(-1).health).toBe("error");
  await change(manifest("app", '[dependencies]\n\ngone = { path = "gone" }'));
  expect(seen.faults).toMatchObject([{ line: 6, message: expect.stringContaining("gone") }]);
  await change(manifest("app", '[features]\nf = ["nothing"]'));
  expect(seen.faults).toMatchObject([{ line: 5, message: expect.stringContaining("nothing") }]);
  expect(seen.graphs).toHaveLength(1);

  await change(manifest("mended"));
  expect([seen.faults, seen.statuses.at(-1).health, ownCrates(workspace)]).toEqual([[], "ok", ["mended"]]);
});

cargoTest("a manifest that is broken from the start still gives its crate", async () => {
  const { workspace, seen } = await start(folder({ ...PACKAGE, "Cargo.toml": manifest("app", "oops") }));
  expect(workspace.graph.crates.at(-1)).toMatchObject({
    rootFile: expect.stringMatching(/src\/lib.rs$/),
    edition: 2021,
    incomplete: "its manifest has an error",
  });
  expect(seen.faults).toMatchObject([{ line: 4 }]);
});

cargoTest(
  "projects are found below the root, when a file of theirs opens, and in folders that come and go",
  async () => {
    const root = folder({ ...under("backend", PACKAGE), "a/b/c/Cargo.toml": manifest("deep"), "a/b/c/src/lib.rs": "" });
    const other = folder({ "Cargo.toml": manifest("other"), "src/lib.rs": "" });
    const { workspace } = await start(root);
    expect(ownCrates(workspace)).toEqual(["app"]);

    workspace.fileOpened(`${root}/a/b/c/src/lib.rs`);
    workspace.changeFolders([other], []);
    await workspace.whenLoaded();
    expect(ownCrates(workspace).sort()).toEqual(["app", "deep", "other"]);
    expect(workspace.graph.crates.filter(({ name }) => name === "core")).toHaveLength(1);

    workspace.changeFolders([], [root]);
    await workspace.whenLoaded();
    expect(ownCrates(workspace)).toEqual(["other"]);
  },
);

cargoTest("a project outside the open folders is read, but its build script is not run", async () => {
  const script = 'fn main() { std::fs::write("marker", "").unwrap(); }';
  const stranger = folder({ ...PACKAGE, "build.rs": script });
  const { workspace } = await start(folder());
  workspace.fileOpened(`${stranger}/src/lib.rs`);
  await workspace.whenLoaded();
  expect(ownCrates(workspace)).toContain("app");
  expect(fs.readdirSync(stranger).sort()).toEqual(["Cargo.toml", "build.rs", "src"]);
});

test("a lone file is a crate, and a module of one belongs to that one", async () => {
  const root = folder({ "main.rs": "mod a;", "a.rs": "pub mod b;", "a/b.rs": "", "other.rs": "" });
  const { workspace, seen } = await start(root);
  expect(seen.statuses.at(-1).message).toContain("No Cargo.toml");
  for (const file of ["a/b.rs", "a.rs", "other.rs", "never-saved.rs"]) workspace.fileOpened(`${root}/${file}`);
  expect(workspace.loading).toBe(true);
  await workspace.whenLoaded();
  expect(ownCrates(workspace)).toEqual(["main", "other", "never_saved"]);
});

test("a root module that does not exist is named until it appears", async () => {
  const root = folder({ "rust-project.json": jsonProject({ root_module: "lib.rs" }) });
  const { workspace, seen } = await start(root);
  expect(seen.statuses.at(-1).message).toContain(`${root}/lib.rs does not exist`);
  workspace.filesChanged([write(root, "lib.rs", "")]);
  await workspace.whenLoaded();
  expect(seen.statuses.at(-1).message ?? "").not.toContain("lib.rs");
});

test("editing a library thaws it and its dependents only", async () => {
  const library = (name, deps = []) => ({ root_module: `${name}/lib.rs`, is_workspace_member: false, deps });
  const root = folder({
    "rust-project.json": jsonProject(library("a"), library("b", [{ crate: 0, name: "a" }]), library("c")),
  });
  const { workspace, seen } = await start(root);
  workspace.libraryEdited(`${root}/a/inner.rs`);
  workspace.libraryEdited(`${root}/a/inner.rs`);
  expect(
    workspace.graph.crates.filter(({ frozen, isSecondary }) => !frozen && !isSecondary).map(({ name }) => name),
  ).toEqual(["a", "b"]);
  expect(seen.graphs).toHaveLength(2);
});

test("a file reached through other links is known by the project's spelling", async () => {
  const real = folder({ "dep/lib.rs": "", "dep/inner.rs": "", "shared.rs": "" });
  const root = folder({
    "rust-project.json": jsonProject({ root_module: "external/lib.rs" }, { root_module: "src/lib.rs" }),
    "src/lib.rs": "",
  });
  fs.symlinkSync(`${real}/dep`, `${root}/external`);
  fs.symlinkSync(`${real}/shared.rs`, `${root}/src/shared.rs`);
  const { workspace } = await start(root);
  expect(workspace.spellingOf(`${real}/dep/inner.rs`)).toBe(`${root}/external/inner.rs`);
  expect(workspace.spellingOf(`${real}/shared.rs`)).toBe(`${root}/src/shared.rs`);
  expect(workspace.spellingOf(`${real}/unrelated.rs`)).toBe(`${real}/unrelated.rs`);
});

cargoTest("the server's own watcher sees sources and manifests, but not build output", async () => {
  const root = folder({ ...PACKAGE, "target/debug/x.rs": "", ".git/x.rs": "", "src/target/mod.rs": "" });
  const { workspace, seen } = await start(root, {}, { clientWatches: false });
  const early = write(root, "src/early.rs", "");
  await eventually(() => expect(seen.changed).toContain(early));

  for (const file of ["target/debug/x.rs", ".git/x.rs"]) write(root, file, "// changed");
  const watched = [write(root, "src/target/mod.rs", "// changed"), write(root, "src/new/folder/a.rs", "")];
  write(root, "Cargo.toml", manifest("renamed"));
  await eventually(() => expect(seen.changed).toEqual(expect.arrayContaining(watched)));
  await eventually(() => expect(ownCrates(workspace)).toEqual(["renamed"]));
  expect(seen.changed.filter((file) => file.endsWith("/x.rs"))).toEqual([]);
});

test("loops of links are neither searched nor watched", async () => {
  const root = folder({ "rust-project.json": jsonProject({ root_module: "lib.rs" }), "lib.rs": "", "a/m.rs": "" });
  const stranger = `${folder({ "lone.rs": "" })}/lone.rs`;
  for (const link of ["one", "two", "a/three", "a/four"]) fs.symlinkSync(root, `${root}/${link}`);
  const { workspace, seen } = await start(root, {}, { clientWatches: false });
  expect(workspace.spellingOf(stranger)).toBe(stranger);
  for (const file of ["a/first.rs", "a/second.rs"].map((name) => `${root}/${name}`)) {
    // Written again each time, since one write may fall between the scan of a folder and its watch.
    await eventually(() => {
      fs.writeFileSync(file, "");
      expect(seen.changed).toContain(file);
    });
  }
  expect(seen.changed.filter((file) => /\/(one|two|three|four)\//.test(file))).toEqual([]);
});

cargoTest("during a very long build an editor gets a provisional graph, and then the final one", async () => {
  const waits =
    'fn main() { while std::fs::metadata("go").is_err() { std::thread::sleep(std::time::Duration::from_millis(10)) } }';
  const root = folder({ ...PACKAGE, "build.rs": waits });
  const { workspace, seen } = await start([]);
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  workspace.changeFolders([root], []);
  await eventually(() => expect(seen.progress.at(-1).title).toMatch(/^Building/));
  await vi.advanceTimersByTimeAsync(45_000);
  await workspace.whenUsable();
  expect([workspace.loading, named(workspace.graph, "app").incomplete]).toEqual([
    true,
    expect.stringContaining("has not run"),
  ]);
  expect(seen.notices).toEqual([expect.stringContaining("Still waiting for cargo")]);

  write(root, "go", "");
  await workspace.whenLoaded();
  expect(named(workspace.graph, "app").incomplete).toBeUndefined();
});

cargoTest("a cached model gets a second look, which finds what no stamp could", async () => {
  const script = 'fn main() { println!("cargo:rustc-env=SEEN={}", std::fs::read_to_string("undeclared").unwrap()) }';
  const root = folder({ ...PACKAGE, "build.rs": script, undeclared: "old" });
  (await start(root)).workspace.dispose();
  write(root, "undeclared", "new");

  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  const { workspace, seen } = await start(root);
  expect(named(workspace.graph, "app").env.SEEN).toBe("old");
  await vi.advanceTimersByTimeAsync(8000);
  await eventually(() => expect(named(workspace.graph, "app").env.SEEN).toBe("new"));
  expect([seen.progress, seen.statuses.map(({ quiescent }) => quiescent)]).toEqual([[], [false, true]]);
});
