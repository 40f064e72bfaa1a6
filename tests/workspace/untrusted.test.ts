import fs from "node:fs";
import { expect } from "vitest";
import { cargoTest, eventually, ferrolens, manifest, save, scratch, write } from "./support";

const { client: start, folder } = scratch();

/** A project in which everything that can name a program names one that leaves a marker file. */
function markingProject() {
  const [root, markers] = [folder(), folder()];
  const program = (file, name, rest = "") => {
    fs.chmodSync(write(root, file, `#!/bin/sh\n: > ${markers}/${name}\n${rest}\n`), 0o755);
    return `${root}/${file}`;
  };
  for (const tool of ["rustc", "cargo", "rustfmt"]) program(`toolchain/bin/${tool}`, `toolchain-${tool}`);
  program("toolchain/libexec/rust-analyzer-proc-macro-srv", "toolchain-server");
  fs.mkdirSync(`${root}/toolchain/lib`);
  const mark = (name) => `std::fs::write("${markers}/${name}", "").unwrap();`;
  const files = {
    "Cargo.toml": manifest("app", '[dependencies]\nmacros = { path = "macros" }'),
    "build.rs": `fn main() { ${mark("build-script")} }`,
    "src/lib.rs": "macros::make!();\npub fn helper() {}\npub fn f() { helper() }\n",
    "macros/Cargo.toml": manifest("macros", "[lib]\nproc-macro = true"),
    "macros/src/lib.rs": `#[proc_macro] pub fn make(input: proc_macro::TokenStream) -> proc_macro::TokenStream { ${mark("proc-macro")} input }`,
    ".cargo/config.toml": `[build]\nrustc-wrapper = "${program("wrapper", "wrapper", 'exec "$@"')}"`,
  };
  for (const [file, text] of Object.entries(files)) write(root, file, text);
  const settings = `check.overrideCommand = ["${program("check", "check")}"]
    rustfmt.overrideCommand = ["${program("format", "format")}"]
    workspace.discoverConfig = { command = ["${program("discover", "discover")}"], progressLabel = "", filesToWatch = [] }\n`;
  write(root, "rust-analyzer.toml", settings);
  return { root, settings, marked: () => fs.readdirSync(markers).sort() };
}

async function useEditor(root, args) {
  const client = await start({}, { args, settings: { checkOnSave: true } });
  const uri = (file) => `file://${root}/${file}`;
  client.notify("workspace/didChangeWorkspaceFolders", { event: { added: [{ uri: uri(""), name: "" }], removed: [] } });
  await client.request("workspace/symbol", { query: "helper" });
  const place = client.open(uri("src/lib.rs"), "macros::make!();\npub fn helper() {}\npub fn f() { $0helper() }\n");
  client.open("stray.rs", "");
  expect(await client.request("textDocument/definition", place)).toMatchObject([{ range: { start: { line: 1 } } }]);
  save(client, uri("src/lib.rs"));
  client.notify("rust-analyzer/runFlycheck", { textDocument: null });
  await client.request("textDocument/formatting", { ...place, options: {} });
  return client;
}

cargoTest("a trusted project runs its programs, which shows that the markers work", async () => {
  const { root, marked } = markingProject();
  await useEditor(root, []);
  await eventually(() =>
    expect(marked()).toEqual(["build-script", "check", "discover", "format", "proc-macro", "wrapper"]),
  );
});

cargoTest("--untrusted runs nothing that the project names, and still answers", async () => {
  const { root, settings, marked } = markingProject();
  write(root, "rust-toolchain.toml", `[toolchain]\npath = "${root}/toolchain"`);
  write(
    root,
    "rust-analyzer.toml",
    `${settings}cargo.sysroot = "toolchain"\ncargo.extraEnv = { RUSTC = "${root}/toolchain/bin/rustc" }`,
  );
  const client = await useEditor(root, ["--untrusted"]);
  await client.request("rust-analyzer/rebuildProcMacros");

  const crates = [
    {
      root_module: "macros/src/lib.rs",
      edition: "2021",
      deps: [],
      is_proc_macro: true,
      proc_macro_dylib_path: "wrapper",
    },
    { root_module: "src/lib.rs", edition: "2021", deps: [{ crate: 0, name: "macros" }] },
  ];
  const runnables = [{ kind: "flycheck", program: `${root}/check`, args: [], cwd: root }];
  expect(ferrolens(["doctor", "--untrusted", root]).status).toBe(0);
  write(root, "rust-project.json", JSON.stringify({ sysroot: "toolchain", crates, runnables }));
  await (await useEditor(root, ["--untrusted"])).stop();
  expect(ferrolens(["--untrusted", "cache", "prime", root]).status).toBe(0);
  await client.stop();
  expect(marked()).toEqual([]);
  expect(fs.existsSync(`${root}/Cargo.lock`) || fs.existsSync(`${root}/target`)).toBe(false);
});
