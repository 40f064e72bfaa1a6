/** Projects without Cargo, through the protocol. Stand-in commands print what Bazel's Rust rules print. */
import fs from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { TEST_SETTINGS } from "../support/lsp-client";
import { cargoTest, dependenciesOf, eventually, manifest, named, pushed, rustc, save, scratch, write } from "./support";

const { client: start, folder, load, withoutTools } = scratch();
const sysroot_src = TEST_SETTINGS.cargo.sysrootSrc;
const crate = (root_module, rest = {}) => ({ root_module, edition: "2021", deps: [], ...rest });

async function definition(client, file, text) {
  const [target] = [(await client.request("textDocument/definition", client.open(file, text))) ?? []].flat();
  return target && `${target.uri.replace(client.uri("") + "/", "")}:${target.range.start.line}`;
}

test("every field of rust-project.json reaches the graph", async () => {
  const root = folder({
    "rust-project.json": `\ufeff${JSON.stringify({
      sysroot_src,
      unknown: true,
      cfg_groups: { shared: ['feature="grouped"'] },
      runnables: [{ kind: "testOne", program: "bazel", args: ["test", "{label}"], cwd: "." }],
      crates: [
        crate("app/main.rs", {
          display_name: "my-app",
          edition: "2018",
          deps: [{ crate: 1, name: "alias" }],
          cfg: ["plain", 'key="a b"'],
          cfg_groups: ["shared"],
          env: { OUT_DIR: "out" },
          crate_attrs: ["no_std"],
          source: { include_dirs: ["app", "generated"], exclude_dirs: [] },
          build: { label: "//app", build_file: "app/BUILD", target_kind: "bin" },
        }),
        crate("../external/dep/src/lib.rs", {
          version: "1.2.0",
          repository: null,
          deps: [{ crate: 0, name: "cycle" }],
        }),
        crate(`${sysroot_src}/core/src/lib.rs`, { display_name: "core" }),
      ],
    })}`,
    "app/main.rs": "",
  });
  const { graph, status } = await load(root, { cargo: { sysrootSrc: null, extraEnv: withoutTools() } });
  const app = named(graph, "my_app");
  expect(status.health).toBe("ok");
  expect(app).toMatchObject({ edition: 2018, frozen: false, attributes: ["no_std"], env: { OUT_DIR: `${root}/out` } });
  expect(app.sourceRoots).toEqual(["app", "generated", "out"].map((name) => `${root}/${name}`));
  expect(app.cfg).toEqual(expect.arrayContaining(["plain", "key=a b", "feature=grouped", "test", "rust_analyzer"]));
  expect(app.labelled).toMatchObject({ label: "//app", kind: "bin", commands: [{ kind: "testOne", cwd: root }] });
  expect(dependenciesOf(graph, app)).toEqual(["alias=dep"]);
  expect(named(graph, "dep")).toMatchObject({ origin: "library", frozen: true, version: "1.2.0" });
  expect(graph.crates.filter(({ name }) => name === "core")).toHaveLength(1);
});

test("a project may describe its standard library, or list it among its crates", async () => {
  const core = crate("core/src/lib.rs", { display_name: "core", cfg: ["described"], is_workspace_member: false });
  const listed = { ...core, root_module: `${sysroot_src}/core/src/lib.rs` };
  for (const project of [
    { sysroot_src, sysroot_project: { crates: [core] }, crates: [crate("a.rs")] },
    { crates: [listed, crate("a.rs", { deps: [{ crate: 0, name: "core" }] })] },
  ]) {
    const { graph } = await load(folder(), { linkedProjects: [project] });
    expect(graph.crates).toMatchObject([
      { tag: "core", origin: "std", cfg: expect.arrayContaining(["described"]) },
      { tag: "a", isSecondary: true, dependencies: [{ name: "core", crate: 0 }] },
      { tag: "a_test", cfg: expect.arrayContaining(["test"]) },
    ]);
  }
});

cargoTest("a crate's target chooses its cfgs", async () => {
  const { graph } = await load(folder(), {
    linkedProjects: [{ crates: [crate("a.rs", { target: "wasm32-unknown-unknown" })] }],
  });
  for (const name of ["a", "core"]) expect(named(graph, name).cfg).toContain("target_arch=wasm32");
});

test.each([
  [{ crates: [crate("a.rs"), { root_module: "b.rs", deps: [] }] }, "`crates[1].edition` is missing"],
  [
    { crates: [crate("a.rs", { edition: 2021 })] },
    '`crates[0].edition` should be one of "2015", "2018", "2021", "2024", not 2021',
  ],
  [
    { crates: [crate("a.rs", { deps: [{ crate: 4, name: "x" }] })] },
    "`crates[0].deps[0].crate` is 4, but crates are numbered 0 to 0",
  ],
  [{ crates: [crate("a.rs", { cfg: "unix" })] }, '`crates[0].cfg` should be a list, not "unix"'],
  ['{ "crates": [ }', "not valid JSON"],
])("an error names the file and the field: %#", async (project, expected) => {
  const root = folder({ "rust-project.json": typeof project === "string" ? project : JSON.stringify(project) });
  expect((await load(root)).status).toMatchObject({
    health: "error",
    message: expect.stringContaining(`${root}/rust-project.json:1: ${expected}`),
  });
});

test("with no tools on PATH, aliases, generated sources and std resolve, and a change reloads", async () => {
  const output = folder({ "generated.rs": "\npub fn generated() {}" });
  const project = (name) =>
    JSON.stringify(
      {
        sysroot_src,
        crates: [
          crate("app/lib.rs", { deps: [{ crate: 1, name }], env: { OUT_DIR: output } }),
          crate("vendor/dep/lib.rs", { is_workspace_member: false }),
        ],
      },
      null,
      1,
    );
  const files = { "rust-project.json": project("alias"), "app/lib.rs": "", "vendor/dep/lib.rs": "pub fn helper() {}" };
  const client = await start(files, { env: withoutTools() });
  const at = (code) =>
    definition(client, "app/lib.rs", `include!(concat!(env!("OUT_DIR"), "/generated.rs"));\nfn f() { ${code} }`);
  expect(await at("alias::$0helper()")).toBe("vendor/dep/lib.rs:0");
  expect(await at("$0generated()")).toBe(`${pathToFileURL(output)}/generated.rs:1`);
  expect(await at("$0Some(1);")).toContain("embedded-std/core");

  write(client.root, "rust-project.json", project("alias").replace('"2021"', '"1999"'));
  expect(await pushed(client, "rust-project.json", (all) => all.length > 0)).toMatchObject([
    { range: { start: { line: 5 } } },
  ]);
  expect(await at("alias::$0helper()")).toBe("vendor/dep/lib.rs:0");
  write(client.root, "rust-project.json", project("renamed"));
  await pushed(client, "rust-project.json", (all) => all.length === 0);
  expect(await at("renamed::$0helper()")).toBe("vendor/dep/lib.rs:0");
});

test("crate_attrs apply to the crate's root", async () => {
  const client = await start({
    "rust-project.json": JSON.stringify({
      crates: [crate("a/lib.rs", { crate_attrs: ["no_std"] }), crate("b/lib.rs")],
    }),
  });
  expect(await definition(client, "b/lib.rs", "type T = $0String;")).toContain("embedded-std/alloc");
  expect(await definition(client, "a/lib.rs", "type T = $0String;")).toBeUndefined();
});

const DISCOVER = `const fs = require("fs"), path = require("path");
  const argument = JSON.parse(process.argv[2]);
  fs.appendFileSync("calls", process.argv[2] + "\\n");
  const buildfile = argument.buildfile ?? path.join(path.dirname(argument.path), "BUILD");
  console.log(JSON.stringify({ kind: "progress", message: "Analyzing targets" }));
  const found = fs.existsSync(buildfile) && { kind: "finished", buildfile, project: JSON.parse(fs.readFileSync(buildfile, "utf8")) };
  console.log(JSON.stringify(found || { kind: "error", error: "no owning target" }));`;
const discoverConfig = {
  command: [process.execPath, "discover.js", "{arg}"],
  progressLabel: "bazel",
  filesToWatch: ["BUILD"],
};
const callsOf = (client) =>
  fs
    .readFileSync(`${client.root}/calls`, "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

test("discovery adds a workspace for an unknown file, and replaces it when its build file changes", async () => {
  const build = (cfg) => JSON.stringify({ crates: [crate("lib.rs", { cfg })] });
  const files = {
    "discover.js": DISCOVER,
    "a/BUILD": build([]),
    "a/lib.rs": "",
    "b/BUILD": build(["chosen"]),
    "b/lib.rs": "",
  };
  const client = await start(files, {
    settings: { workspace: { discoverConfig } },
    capabilities: { window: { workDoneProgress: true } },
  });
  const text = "#[cfg(not(chosen))] fn f() {}\n#[cfg(chosen)] fn f() {}\nfn g() { $0f() }";
  expect(await definition(client, "a/lib.rs", text)).toBe("a/lib.rs:0");
  expect(await definition(client, "b/lib.rs", text)).toBe("b/lib.rs:1");
  expect(await definition(client, "a/lib.rs", text)).toBe("a/lib.rs:0");
  expect(callsOf(client)).toEqual([{ path: `${client.root}/a/lib.rs` }, { path: `${client.root}/b/lib.rs` }]);
  await client.waitFor("$/progress", ({ value }) => value.title === "bazel");
  await client.waitFor("$/progress", ({ value }) => value.message === "Analyzing targets");

  write(client.root, "a/BUILD", build(["chosen"]));
  await eventually(async () => expect(await definition(client, "a/lib.rs", text)).toBe("a/lib.rs:1"));
  expect(callsOf(client).at(-1)).toEqual({ buildfile: `${client.root}/a/BUILD` });

  expect(await definition(client, "stray.rs", text)).toBe("stray.rs:0");
  await client.waitFor("experimental/serverStatus", ({ message }) => message?.includes("no owning target"));
});

cargoTest("a workspace that is discovered later gets its proc macros, which see its variables", async () => {
  const macros = folder({
    "lib.rs": `extern crate proc_macro;
      #[proc_macro] pub fn make(_: proc_macro::TokenStream) -> proc_macro::TokenStream {
        format!("fn {}() {{}}", std::env::var("NAME").unwrap()).parse().unwrap()
      }`,
  });
  const dylib = `${macros}/libmacros.so`;
  expect(rustc("--crate-type=proc-macro", "--edition=2021", "-o", dylib, `${macros}/lib.rs`).stderr).toBe("");
  const build = (NAME) =>
    JSON.stringify({
      sysroot: rustc("--print", "sysroot").stdout.trim(),
      sysroot_src,
      crates: [
        crate("lib.rs", { deps: [{ crate: 1, name: "macros" }], env: { NAME } }),
        crate(`${macros}/lib.rs`, { is_proc_macro: true, proc_macro_dylib_path: dylib }),
      ],
    });
  const files = { "discover.js": DISCOVER, "a/BUILD": build("first"), "b/BUILD": build("second") };
  const client = await start(files, { settings: { workspace: { discoverConfig } }, env: withoutTools() });
  expect(await definition(client, "a/lib.rs", "macros::make!();\nfn f() { $0first() }")).toBe("a/lib.rs:0");
  expect(await definition(client, "b/lib.rs", "macros::make!();\nfn f() { $0second() }")).toBe("b/lib.rs:0");
});

test("a lone file, saved or not, works with std", async () => {
  const client = await start({ "main.rs": "mod util;\npub struct Top;", "util.rs": "" });
  expect(await definition(client, "util.rs", "use crate::$0Top;")).toBe("main.rs:1");
  expect(await definition(client, "untitled:Untitled-1", "type T = $0Vec<u8>;")).toContain("embedded-std/alloc");
});

cargoTest("folders come and go at run time, and a file may belong to several crates or lie behind a link", async () => {
  const other = folder({
    "server/Cargo.toml": manifest("server"),
    "server/src/lib.rs": "mod shared;\npub struct InLibrary;\nmod linked;",
    "server/src/main.rs": "mod shared;\nfn main() {}",
    "server/src/shared.rs": "pub fn helper() {}",
    "elsewhere/linked.rs": "",
  });
  fs.symlinkSync(`${other}/elsewhere/linked.rs`, `${other}/server/src/linked.rs`);
  const uri = (file = "") => pathToFileURL(`${other}/${file}`).href;
  const client = await start();
  const change = (added, removed) =>
    client.notify("workspace/didChangeWorkspaceFolders", { event: { added, removed } });
  const symbols = async () => (await client.request("workspace/symbol", { query: "InLibrary" })).length;
  change([{ uri: uri(), name: "other" }], []);
  expect(await symbols()).toBe(1);
  expect(await definition(client, uri("server/src/main.rs"), "mod shared;\nfn main() { shared::$0helper() }")).toBe(
    `${uri("server/src/shared.rs")}:0`,
  );
  expect(await definition(client, uri("elsewhere/linked.rs"), "use crate::$0InLibrary;")).toBe(
    `${uri("server/src/lib.rs")}:1`,
  );
  change([], [{ uri: uri(), name: "other" }]);
  expect(await symbols()).toBe(0);
});

cargoTest("a broken manifest is marked in the editor, and answers go on", async () => {
  const client = await start({ "Cargo.toml": manifest("app"), "src/lib.rs": "" });
  await client.loaded();
  save(client, "Cargo.toml", manifest("app", "[dependencies]\nserde = "));
  expect(await pushed(client, "Cargo.toml", (all) => all.length > 0)).toMatchObject([
    { range: { start: { line: 5 } } },
  ]);
  expect(await definition(client, "src/lib.rs", "async fn a() {}\nfn f() { $0a(); }")).toBe("src/lib.rs:0");
});
