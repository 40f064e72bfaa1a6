import { once } from "node:events";
import fs from "node:fs";
import { afterAll, expect } from "vitest";
import { createLocalHost } from "../../src/workspace/host/local-host";
import { HostService } from "../../src/workspace/host/service";
import { BlockingProcMacroServer } from "../../src/workspace/proc-macros/blocking-server";
import { ProcMacroServer } from "../../src/workspace/proc-macros/server";
import { writeProject } from "../support/lsp-client";
import { hostWorker } from "./host-worker";
import { cargoTest, eventually, manifest, named, scratch, write } from "./support";

const { folder, load, workspace: start } = scratch();

const script = (value) => `fn main() {
  let out = std::env::var("OUT_DIR").unwrap();
  std::fs::write(format!("{out}/generated.rs"), "const N: u32 = ${value};").unwrap();
  println!("cargo:rustc-cfg=level=\\"high\\"\\ncargo:rustc-env=FROM_SCRIPT=yes\\ncargo:rerun-if-changed=build.rs");
}`;
const MACROS = `use proc_macro::TokenStream;
#[proc_macro] pub fn echo(input: TokenStream) -> TokenStream { input }
#[proc_macro] pub fn noisy(input: TokenStream) -> TokenStream { print!("\\n{{}}\\nno line end"); std::io::Write::flush(&mut std::io::stdout()).unwrap(); input }
#[proc_macro] pub fn panics(_: TokenStream) -> TokenStream { panic!("no luck") }
#[proc_macro] pub fn exits(_: TokenStream) -> TokenStream { std::process::exit(0) }
#[proc_macro] pub fn hangs(_: TokenStream) -> TokenStream { loop { std::thread::park() } }
#[proc_macro] pub fn pid(_: TokenStream) -> TokenStream { std::process::id().to_string().parse().unwrap() }
#[proc_macro] pub fn reads(name: TokenStream) -> TokenStream { std::fs::read_to_string(name.to_string().trim_matches('"')).unwrap().parse().unwrap() }`;

// Built once, for all the tests of this file.
const root = writeProject({
  "Cargo.toml": manifest("app", '[dependencies]\nmacros = { path = "macros" }\n[workspace]\nmembers = ["broken"]'),
  "build.rs": script(1),
  "src/lib.rs": "this does not compile",
  "macros/Cargo.toml": manifest("macros", "[lib]\nproc-macro = true"),
  "macros/src/lib.rs": MACROS,
  "broken/Cargo.toml": manifest("broken"),
  "broken/build.rs": 'fn main() { panic!("no such library") }',
  "broken/src/lib.rs": "",
});
afterAll(() => fs.rmSync(root, { recursive: true, force: true }));

let library;
async function call(name, text = "x") {
  library ??= named((await load(root)).graph, "macros").procMacros;
  const body = {
    subtree: [0, 0, 0, 0, 1],
    literal: [3, 0, 5, 4294967295],
    punct: [],
    ident: [],
    token_tree: [1],
    text: [text],
  };
  return {
    library,
    name,
    body,
    attributes: null,
    spans: { def_site: 0, call_site: 1, mixed_site: 2 },
    env: {},
    directory: root,
  };
}

cargoTest("build scripts give cfgs, variables and OUT_DIR, and a failing one costs only its package", async () => {
  const { graph, status } = await load(root, { procMacro: { ignored: { macros: ["noisy"] } } });
  const app = named(graph, "app");
  expect(app.cfg).toContain("level=high");
  expect(app.env).toMatchObject({ FROM_SCRIPT: "yes", OUT_DIR: expect.stringContaining(`${root}/target/ferrolens/`) });
  expect(app.sourceRoots).toEqual([root, app.env.OUT_DIR]);
  expect([app.incomplete, named(graph, "broken").incomplete]).toEqual([
    undefined,
    "its build script has not run, or has failed",
  ]);
  expect(named(graph, "macros")).toMatchObject({
    isProcMacro: true,
    procMacros: expect.anything(),
    ignoredProcMacros: ["noisy"],
  });
  expect(status).toMatchObject({
    health: "warning",
    message: expect.stringMatching(/`broken v0.1.0[^]*no such library/),
  });
  expect(fs.existsSync(`${root}/target/debug`)).toBe(false);
  expect(named((await load(root, { procMacro: { enable: false } })).graph, "macros").procMacros).toBeUndefined();
});

for (const [route, create] of [
  ["the main thread's", (program, limit) => new ProcMacroServer(program, { expansionMs: limit, idleMs: 60_000 })],
  ["the blocking", (program, limit) => new BlockingProcMacroServer(program, limit)],
] as const) {
  cargoTest(`${route} server outlives macros that print, panic, exit or hang`, async () => {
    const { server: program } = (await call("echo")).library;
    const server = create(program, 60_000);
    const large = "é".repeat(400_000);
    expect(await server.expand(await call("noisy", large))).toMatchObject({ tree: { text: [large] } });
    expect(await server.expand(await call("panics"))).toEqual({ error: "no luck", transient: false });
    expect(await server.expand(await call("exits"))).toMatchObject({ transient: true });
    expect(await server.expand(await call("echo"))).toMatchObject({ tree: { text: ["x"] } });
    server.stop();

    const impatient = create(program, 300);
    expect(await impatient.expand(await call("hangs"))).toEqual({
      error: "the macro did not finish within 0.3 s",
      transient: true,
    });
    await eventually(async () => expect(await impatient.expand(await call("echo"))).toHaveProperty("tree"));
    impatient.stop();
    expect(await create(`${root}/missing`, 60_000).expand(await call("echo"))).toMatchObject({
      error: expect.stringContaining("could not start"),
    });
  });
}

cargoTest("workers share one process", async () => {
  const service = new HostService({ expansionMs: 60_000, idleMs: 60_000 });
  const requests = [await call("pid", "a"), await call("pid", "b")];
  const replies = await Promise.all(
    requests.map((request) =>
      once(
        hostWorker(service, (host, it) => host.expandProcMacro(it), request),
        "message",
      ),
    ),
  );
  const [first, second] = replies.map(([reply]) => Number(reply.tree.text[0]));
  expect(second).toBe(first);
  service.dispose();
});

cargoTest("an idle process stops, and the next call starts another", async () => {
  const request = await call("pid");
  const server = new ProcMacroServer(request.library.server, { expansionMs: 60_000, idleMs: 10 });
  const first = Number((await server.expand(request)).tree.text[0]);
  await eventually(() => expect(() => process.kill(first, 0)).toThrow());
  expect(Number((await server.expand(request)).tree.text[0])).not.toBe(first);
  server.stop();
});

cargoTest("replies are kept across restarts, until the library or a file that the input names changes", async () => {
  const expand = (request) => {
    const host = createLocalHost();
    const reply = host.expandProcMacro(request);
    host.dispose();
    return "tree" in reply ? reply.tree.text[0] : reply.error;
  };
  const request = await call("pid");
  const first = expand(request);
  expect(expand(request)).toBe(first);
  expect(expand({ ...request, library: { ...request.library, stamp: "rebuilt" } })).not.toBe(first);

  for (const word of ["before", "afterwards"]) {
    write(root, "input.txt", word);
    expect(expand(await call("reads", "input.txt"))).toBe(word);
  }
});

cargoTest("saving a build script runs it again without holding up requests", async () => {
  const own = folder({ "Cargo.toml": manifest("app"), "build.rs": script(1), "src/lib.rs": "" });
  const { workspace, seen } = await start(own);
  const generated = `${named(workspace.graph, "app").env.OUT_DIR}/generated.rs`;
  workspace.fileSaved(write(own, "build.rs", script(22)));
  expect([workspace.loading, seen.statuses.at(-1).quiescent]).toEqual([false, false]);
  await eventually(() => expect(seen.changed).toEqual([generated]));
  expect(fs.readFileSync(generated, "utf8")).toContain("22");
  expect(seen.statuses.at(-1).quiescent).toBe(true);
});
