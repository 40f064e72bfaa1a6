import fs from "node:fs";
import { expect, test, vi } from "vitest";
import { cargoTest, dependenciesOf, manifest, named, scratch, write } from "./support";

const { folder, load, withoutTools } = scratch();

const CHECKSUM = '{"files":{},"package":"0000000000000000000000000000000000000000000000000000000000000000"}';
const vendored = (name, rest = "", path = name) => ({
  [`vendor/${path}/Cargo.toml`]: manifest(name, rest),
  [`vendor/${path}/src/lib.rs`]: "",
  [`vendor/${path}/.cargo-checksum.json`]: CHECKSUM,
});

const WORKSPACE = {
  "Cargo.toml": `[workspace]\nmembers = ["crates/*"]\nexclude = ["outside"]\nresolver = "2"
    [workspace.package]\nversion = "1.2.3-beta.1"\nedition = "2018"
    [workspace.dependencies]\nleaf = { version = "0.1", default-features = false, features = ["a"] }
    [patch.crates-io]\npatched = { path = "outside" }`,
  ".cargo/config.toml": `[source.crates-io]\nreplace-with = "v"\n[source.v]\ndirectory = "vendor"
    [build]\nrustflags = ["--cfg", "from_flags"]\n[env]\nFROM_CONFIG = { value = "data", relative = true }`,
  "crates/app/Cargo.toml": `[package]\nname = "my-app"\nversion.workspace = true\nedition.workspace = true
    [dependencies]\nrenamed = { package = "util", path = "../util" }\nleaf = { workspace = true, features = ["b"] }
    extra = { version = "0.1", optional = true }\nuses-patched = "0.1"
    [target.'cfg(all(unix, windows))'.dependencies]\nnever = "0.1"
    [features]\ndefault = ["on"]\non = ["extra?/x"]\nmore = ["dep:extra"]
    [[example]]\nname = "demo"\nrequired-features = ["more"]`,
  "crates/app/src/lib.rs": "",
  "crates/app/src/main.rs": "fn main() {}",
  "crates/app/src/bin/tool/main.rs": "fn main() {}",
  "crates/app/tests/it.rs": "",
  "crates/app/benches/speed.rs": "",
  "crates/app/examples/demo.rs": "fn main() {}",
  "crates/util/Cargo.toml": manifest("util", '[dev-dependencies]\nmy-app = { path = "../app" }'),
  "crates/util/src/lib.rs": "",
  "crates/util/tests/with_app.rs": "",
  "outside/Cargo.toml": manifest("patched"),
  "outside/src/lib.rs": "",
  ...vendored("leaf", '[features]\ndefault = ["c"]\na = []\nb = []\nc = []'),
  ...vendored("extra", "[features]\nx = []", "extra-0.1.0"),
  ...vendored("never"),
  ...vendored("uses-patched", '[dependencies]\npatched = "0.1"'),
};

const featuresOf = (crate) => crate.cfg.filter((atom) => atom.startsWith("feature=")).map((atom) => atom.slice(8));

function checkWorkspace(root, { graph }) {
  const [app, util] = [named(graph, "my_app", "lib"), named(graph, "util")];
  const targets = graph.crates.filter(({ target, isSecondary }) => target?.package === "my-app" && !isSecondary);
  expect(targets.map(({ name, target }) => `${target.kind} ${name}`).sort()).toEqual([
    "bench speed",
    "bin my_app",
    "bin tool",
    "example demo",
    "lib my_app",
    "test it",
  ]);
  expect(targets[0]).toBe(app);
  expect(named(graph, "demo").target.requiredFeatures).toEqual(["more"]);
  expect(dependenciesOf(graph, named(graph, "it"))).toContain("my_app");
  expect(dependenciesOf(graph, app).filter((name) => name !== "extra")).toEqual([
    "leaf",
    "renamed=util",
    "uses_patched",
  ]);

  expect(app).toMatchObject({ edition: 2018, origin: "workspace", frozen: false, version: "1.2.3-beta.1" });
  expect(app.env).toMatchObject({
    CARGO_PKG_VERSION_PRE: "beta.1",
    CARGO_MANIFEST_DIR: `${root}/crates/app`,
    FROM_CONFIG: `${root}/data`,
  });
  expect(app.cfg).toEqual(expect.arrayContaining(["test", "debug_assertions", "from_flags", "feature=on"]));
  expect(featuresOf(named(graph, "leaf"))).toEqual(["a", "b"]);
  expect(named(graph, "leaf")).toMatchObject({ frozen: true, origin: "library", tag: "leaf_0_1_0" });
  expect(named(graph, "leaf").cfg).not.toContain("test");
  expect(named(graph, "uses_patched")).toMatchObject({ readOnly: true, frozen: false });
  expect(named(graph, "std").cfg).not.toContain("from_flags");

  // Only the test unit has the dev-dependency, and that depends on the plain unit in turn.
  expect(dependenciesOf(graph, util)).toEqual(["my_app"]);
  const plain = graph.crates[app.dependencies.find(({ name }) => name === "renamed").crate];
  expect(plain).toMatchObject({ rootFile: util.rootFile, isSecondary: true });
  expect([dependenciesOf(graph, plain), plain.cfg.includes("test"), util.incomplete]).toEqual([[], false, undefined]);
  expect(dependenciesOf(graph, named(graph, "with_app"))).toEqual(["my_app", "util"]);
  for (const crate of graph.crates)
    for (const dependency of crate.dependencies) expect(dependency.crate).toBeLessThan(crate.id);
  expect(new Set(graph.crates.map(({ tag }) => tag)).size).toBe(graph.crates.length);
}

cargoTest("cargo's description becomes the crate graph", async () => {
  const root = folder(WORKSPACE);
  const loaded = await load(`${root}/crates/app/src`);
  expect(loaded.status).toEqual({
    health: "ok",
    quiescent: true,
    message: "Only the syntax of example demo (needs more) is checked: required features are off.",
  });
  checkWorkspace(root, loaded);

  const { graph } = await load(root, {
    cargo: { features: ["my-app/more"], cfgs: ["!debug_assertions", "k=v"] },
    cfg: { setTest: false },
  });
  expect(featuresOf(named(graph, "extra"))).toEqual(["x"]);
  expect(named(graph, "util").cfg.filter((atom) => ["test", "debug_assertions", "k=v"].includes(atom))).toEqual([
    "k=v",
  ]);
});

cargoTest("under a cross target, what runs during the build is compiled for the host", async () => {
  const host = '[target.\'cfg(not(target_os = "none"))\'.dependencies]\nhosted = { path = "../hosted" }';
  const root = folder({
    ".cargo/config.toml": '[build]\ntarget = "thumbv7em-none-eabihf"',
    "Cargo.toml": manifest(
      "firmware",
      `[lib]\ntest = false\n[dependencies]\nboth = { path = "both" }\nmacros = { path = "macros" }
      [build-dependencies]\nboth = { path = "both" }`,
    ),
    "build.rs": "fn main() {}",
    "src/lib.rs": "#![no_std]",
    "both/Cargo.toml": manifest("both", host),
    "both/src/lib.rs": "#![no_std]",
    "hosted/Cargo.toml": manifest("hosted"),
    "hosted/src/lib.rs": "",
    "macros/Cargo.toml": manifest("macros", "[lib]\nproc-macro = true"),
    "macros/src/lib.rs": "",
  });
  const { graph } = await load(root, { cargo: { buildScripts: { enable: false } }, procMacro: { enable: false } });
  const below = (crate, name) => graph.crates[crate.dependencies.find((each) => each.name === name).crate];
  const [firmware, script] = [named(graph, "firmware"), named(graph, "build_script_build")];
  const isForTarget = ({ cfg }) => cfg.includes("target_os=none");
  const forTarget = [firmware, below(firmware, "both"), below(firmware, "core")];
  const forHost = [script, below(script, "both"), below(script, "std"), below(firmware, "macros")];
  expect([forTarget.every(isForTarget), forHost.some(isForTarget)]).toEqual([true, false]);
  expect([firmware, script].map((crate) => dependenciesOf(graph, below(crate, "both")))).toEqual([[], ["hosted"]]);
  expect(firmware.cfg).not.toContain("test");
  expect(firmware.incomplete).toBe("`cargo.buildScripts.enable` is off");
});

test("without cargo, the manifests give the same graph", async () => {
  const root = folder(WORKSPACE);
  const extraEnv = withoutTools();
  const loaded = await load(`${root}/crates/app`, { cargo: { extraEnv } });
  expect(loaded.status.message).toContain("cargo was not found");
  checkWorkspace(root, loaded);
  expect(named(loaded.graph, "extra")).toBeUndefined();
  const { graph } = await load(root, { cargo: { extraEnv, features: ["my-app/more"] } });
  expect(featuresOf(named(graph, "extra"))).toEqual(["x"]);
});

test("without cargo, the lock file chooses among downloads, and what is missing is named", async () => {
  const extraEnv = withoutTools();
  for (const version of ["1.0.0", "1.4.0"]) {
    write(
      extraEnv.CARGO_HOME,
      `registry/src/index/dep-${version}/Cargo.toml`,
      manifest("dep").replace("0.1.0", version),
    );
    write(extraEnv.CARGO_HOME, `registry/src/index/dep-${version}/src/lib.rs`, "");
  }
  write(extraEnv.CARGO_HOME, "git/checkouts/repo-1/abc1234/inner/Cargo.toml", manifest("from-git"));
  write(extraEnv.CARGO_HOME, "git/checkouts/repo-1/abc1234/inner/src/lib.rs", "");
  const root = folder({
    "Cargo.toml": manifest("app", '[dependencies]\ndep = "1"\nabsent = "2"\nfrom-git = { git = "file:///repo" }'),
    "Cargo.lock":
      '[[package]]\nname = "dep"\nversion = "1.0.0"\n[[package]]\nname = "from-git"\nversion = "0.1.0"\nsource = "git+file:///repo#abc1234ff"',
    "src/lib.rs": "",
  });
  const { graph, status } = await load(root, { cargo: { extraEnv } });
  expect(named(graph, "dep").version).toBe("1.0.0");
  expect(named(graph, "from_git").frozen).toBe(true);
  expect(named(graph, "app").incomplete).toBe("dependencies were not loaded (absent)");
  expect(status.message).toMatch(/not on this machine: absent\. Run `cargo fetch`/);
});

cargoTest("offline, a dependency that was never downloaded costs only itself", async () => {
  vi.stubEnv("CARGO_HOME", folder());
  const root = folder({
    "Cargo.toml": manifest("app", '[dependencies]\nabsent = "2"\nlocal = { path = "local" }'),
    "src/lib.rs": "",
    "local/Cargo.toml": manifest("local"),
    "local/src/lib.rs": "",
  });
  const { graph, status } = await load(root);
  expect(dependenciesOf(graph, named(graph, "app"))).toEqual(["local"]);
  expect(status).toMatchObject({ health: "warning", message: expect.stringContaining("absent") });
});

cargoTest("a second start runs no tool, until something that shapes the project changes", async () => {
  const root = folder({ "Cargo.toml": manifest("app"), "src/lib.rs": "" });
  const steps = async (raw = {}) => {
    const titles = [];
    const { graph } = await load(root, raw, { onProgress: ({ title }) => titles.push(title) });
    return { graph, ranCargo: titles.includes("Fetching") };
  };
  const cold = await steps();
  expect(cold.ranCargo).toBe(true);
  write(root, "src/lib.rs", "fn edited() {}");
  expect(await steps()).toEqual({ graph: cold.graph, ranCargo: false });

  for (const [file, text] of [
    ["tests/new.rs", ""],
    ["Cargo.toml", manifest("app", "[features]\nf = []")],
    [".cargo/config.toml", ""],
  ]) {
    write(root, file, text);
    expect((await steps()).ranCargo, file).toBe(true);
    expect((await steps()).ranCargo, file).toBe(false);
  }
  expect(named((await steps({ cargo: { features: "all" } })).graph, "app").cfg).toContain("feature=f");
});

cargoTest("paths stay as the user gave them", async () => {
  const link = `${folder()}/link`;
  fs.symlinkSync(folder({ "Cargo.toml": manifest("app"), "src/lib.rs": "" }), link);
  expect(named((await load(link)).graph, "app").rootFile).toBe(`${link}/src/lib.rs`);
});

test("the standard library's own repository gets no second copy of its crates", async () => {
  const root = folder({
    "Cargo.toml": '[workspace]\nmembers = ["std", "coretests"]',
    "core/Cargo.toml": manifest("core"),
    "core/src/lib.rs": "",
    "core/src/marker.rs": "",
    "alloc/Cargo.toml": manifest("alloc", '[dependencies]\ncore = { path = "../core" }'),
    "alloc/src/lib.rs": "",
    "std/Cargo.toml": manifest("std", '[dependencies]\nalloc = { path = "../alloc" }'),
    "std/src/lib.rs": "",
    "coretests/Cargo.toml": manifest("coretests"),
    "coretests/src/lib.rs": "",
  });
  const { graph } = await load(root, { cargo: { extraEnv: withoutTools() } });
  expect(graph.crates.filter(({ isSecondary }) => !isSecondary).map(({ rootFile }) => rootFile)).toEqual(
    ["core", "alloc", "std", "coretests"].map((name) => `${root}/${name}/src/lib.rs`),
  );
});
