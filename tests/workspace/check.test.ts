import fs from "node:fs";
import { expect, test } from "vitest";
import { applyLspEdits } from "../support/lsp-client";
import { cargoTest, eventually, manifest, pushed, rustc, save, scratch, shown, write } from "./support";

const { client: start, folder } = scratch();
const fromCompiler = (diagnostics) => diagnostics.filter(({ source }) => source === "rustc");
const summary = (diagnostics) =>
  fromCompiler(diagnostics).map(({ code, range: { start } }) => `${start.line}:${start.character} ${code}`);
const CAPABILITIES = { window: { workDoneProgress: true } };
const checkEnded = (client) =>
  client.waitFor("$/progress", ({ token, value }) => token.includes("flycheck") && value.kind === "end");

const diagnostic = (file_name, message, code = "E0001", level = "error") =>
  JSON.stringify({
    message,
    level,
    code: { code },
    children: [],
    spans: [{ file_name, line_start: 1, line_end: 1, column_start: 1, column_end: 3, is_primary: true }],
  });
const jsonProject = (extra = {}) =>
  JSON.stringify({
    crates: [
      {
        root_module: "src/lib.rs",
        edition: "2021",
        deps: [],
        build: { label: "//app", build_file: "BUILD", target_kind: "lib" },
      },
    ],
    ...extra,
  });

cargoTest("cargo's findings arrive after loading, follow edits, and go once mended", async () => {
  const text = 'pub fn f() {\r\n    let _ = "😀"; let unused = 1;\r\n    assert_eq!(1u8, 2u16);\r\n}\r\n';
  const client = await start(
    { "Cargo.toml": manifest("app"), "src/lib.rs": text },
    { settings: { checkOnSave: true }, capabilities: CAPABILITIES },
  );
  client.open("src/lib.rs");
  await client.waitFor("$/progress", ({ value }) => value.title === "cargo check");
  await checkEnded(client);
  const [mismatch, ...others] = fromCompiler(shown(client, "src/lib.rs"));
  expect(others).toEqual([]); // Library and test targets both report it.
  expect(mismatch).toMatchObject({
    code: "E0308",
    severity: 1,
    range: { start: { line: 2 } },
    data: { rendered: expect.stringContaining("mismatched") },
  });
  expect(fs.readdirSync(`${client.root}/target`)).not.toContain("debug");

  const mended = text.replace("2u16", "2u8");
  client.edit("src/lib.rs", mended);
  save(client, "src/lib.rs", mended);
  await checkEnded(client);
  expect(summary(shown(client, "src/lib.rs"))).toEqual(["1:22 unused_variables"]);
  expect(shown(client, "src/lib.rs")).toHaveLength(1);

  client.edit("src/lib.rs", `// One.\r\n${mended.replace("let unused", "let _ = 0; let unused")}`);
  await eventually(() => expect(summary(shown(client, "src/lib.rs"))).toEqual(["2:33 unused_variables"]));
  client.edit("src/lib.rs", mended.replace("unused", "_unused"));
  await eventually(() => expect(summary(shown(client, "src/lib.rs"))).toEqual([]));
});

cargoTest("a finding that we make too shows once, pushed or pulled", async () => {
  const files = { "Cargo.toml": manifest("app"), "src/lib.rs": "pub fn f() {\n    let _a = ;\n}\n" };
  for (const textDocument of [{}, { diagnostic: {} }]) {
    const client = await start(files, { capabilities: { ...CAPABILITIES, textDocument } });
    const document = client.open("src/lib.rs");
    const pull = async () => (await client.request("textDocument/diagnostic", document)).items;
    expect(await pull()).toHaveLength(1);
    client.notify("rust-analyzer/runFlycheck", { textDocument: null });
    await checkEnded(client);
    expect([...shown(client, "src/lib.rs"), ...(await pull())].map(({ source }) => source)).toEqual(["rustc"]);
  }
});

cargoTest("check settings reach cargo, and a failure names the command", async () => {
  const files = {
    "Cargo.toml": manifest("app", '[features]\nextra = []\n[workspace]\nmembers = ["other"]'),
    "src/lib.rs": '#[cfg(feature = "extra")]\nfn dead() {}\nuse std::fmt;\n',
    "other/Cargo.toml": manifest("other"),
    "other/src/lib.rs": "fn dead() {}",
  };
  const check = { workspace: false, features: ["extra"], ignore: ["unused_imports"], targets: [] };
  const client = await start(files, {
    settings: { check, diagnostics: { warningsAsHint: ["dead_code"] } },
    capabilities: CAPABILITIES,
  });
  client.notify("rust-analyzer/runFlycheck", { textDocument: { uri: client.uri("src/lib.rs") } });
  await checkEnded(client);
  expect(shown(client, "src/lib.rs")).toMatchObject([{ code: "dead_code", severity: 4, tags: [1] }]);
  expect(shown(client, "other/src/lib.rs")).toEqual([]);
  client.notify("rust-analyzer/clearFlycheck");
  await pushed(client, "src/lib.rs", (all) => all.length === 0);

  const broken = await start(files, { settings: { checkOnSave: true, check: { command: "no-such-command" } } });
  expect((await broken.waitFor("window/showMessage")).message).toMatch(
    /^`cargo no-such-command` failed: no such command/,
  );
});

test("a new save ends the running check and its children", async () => {
  const script = `const child = require("child_process").spawn(process.execPath, ["-e", "setInterval(() => {}, 1000)"]);
    require("fs").appendFileSync("children", child.pid + "\\n");`;
  const overrideCommand = [process.execPath, "slow.js", "$saved_file"];
  const client = await start(
    { "rust-project.json": jsonProject(), "src/lib.rs": "", "slow.js": script },
    { settings: { checkOnSave: true, check: { overrideCommand } } },
  );
  const children = () => fs.readFileSync(`${client.root}/children`, "utf8").match(/\d+/g).map(Number);
  for (const count of [1, 2]) {
    save(client, "src/lib.rs");
    await eventually(() => expect(children()).toHaveLength(count));
  }
  await eventually(() => expect(children().map(isRunning)).toEqual([false, true]));
  client.notify("rust-analyzer/cancelFlycheck");
  await eventually(() => expect(children().map(isRunning)).toEqual([false, false]));
});

/** An orphan that nothing has reaped still takes signals. */
function isRunning(pid) {
  try {
    process.kill(pid, 0);
    return process.platform !== "linux" || !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

cargoTest("the flycheck runnable gets its label and file, and rustc's bare JSON is read from stderr", async () => {
  const args = [
    "--error-format=json",
    "--emit=metadata",
    "--crate-type=lib",
    "--out-dir=out",
    '--cfg=label="{label}"',
    "{saved_file}",
  ];
  const runnables = [{ kind: "flycheck", program: "rustc", args, cwd: "." }];
  const text = '#[cfg(label = "//app")]\npub const N: u8 = "";';
  const client = await start(
    { "rust-project.json": jsonProject({ runnables }), "src/lib.rs": text },
    { settings: { checkOnSave: true } },
  );
  save(client, "src/lib.rs");
  expect(summary(await pushed(client, "src/lib.rs", (all) => all.length > 0))).toEqual(["1:18 E0308"]);
  save(client, "src/lib.rs", text.replace('""', "1"));
  await pushed(client, "src/lib.rs", (all) => all.length === 0);
});

test("an override command may print concatenated output with other lines between, under another prefix", async () => {
  const output = [
    "INFO: Build started",
    diagnostic("/sandbox/src/lib.rs", "first"),
    "{ not json",
    '{"artifact":"a"}',
    diagnostic("src/lib.rs", "second", "clippy::style", "warning"),
  ];
  const overrideCommand = [process.execPath, "-p", 'require("fs").readFileSync("all.rustc-output", "utf8")'];
  const files = {
    "rust-project.json": jsonProject(),
    "src/lib.rs": "fn f() {}",
    "all.rustc-output": output.join("\r\n"),
  };
  const client = await start(files, {
    settings: { checkOnSave: true, check: { overrideCommand }, diagnostics: { remapPrefix: { "/sandbox/": "" } } },
  });
  expect(await pushed(client, "src/lib.rs", (all) => all.length === 2)).toMatchObject([
    { message: "first", source: "rustc" },
    { message: "second", source: "clippy", code: "style", severity: 2 },
  ]);
});

cargoTest("output files are shown whenever a build rewrites them, with no save", async () => {
  const settings = { check: { outputFiles: ["bazel-bin/**/*.rustc-output"] } };
  const client = await start(
    { "rust-project.json": jsonProject(), "src/lib.rs": 'pub const N: u8 = "";' },
    { settings },
  );
  await client.loaded();
  const output = folder();
  fs.symlinkSync(output, `${client.root}/bazel-bin`);
  const { stderr } = rustc(
    "--error-format=json",
    "--emit=metadata",
    "--crate-type=lib",
    `--out-dir=${output}`,
    `${client.root}/src/lib.rs`,
  );
  write(output, "app/libapp.rustc-output", stderr);
  expect(summary(await pushed(client, "src/lib.rs", (all) => all.length > 0))).toEqual(["0:18 E0308"]);
  write(output, "app/libapp.rustc-output", "");
  await pushed(client, "src/lib.rs", (all) => all.length === 0);
});

cargoTest("a finding in a library's macro shows at the call, and a suggestion still applies after edits", async () => {
  const text = "pub struct S;\npub fn f() {\n    assert_eq!(S, S);\n    let _: u32 = &1;\n}\n";
  const client = await start({ "Cargo.toml": manifest("app"), "src/lib.rs": text }, { capabilities: CAPABILITIES });
  const { textDocument } = client.open("src/lib.rs");
  client.notify("rust-analyzer/runFlycheck", { textDocument });
  await checkEnded(client);
  expect(summary(shown(client, "src/lib.rs"))).toContain("2:4 E0369");

  const moved = `// é\n${text}`;
  client.edit("src/lib.rs", moved);
  const range = { start: { line: 4, character: 18 }, end: { line: 4, character: 18 } };
  const actions = await client.request("textDocument/codeAction", {
    textDocument,
    range,
    context: { diagnostics: [] },
  });
  const fix = actions.find(({ title }) => title.includes("consider removing the borrow"));
  expect(applyLspEdits(moved, fix.edit.changes[textDocument.uri])).toBe(moved.replace("&1", "1"));
});

test.skipIf(process.platform === "win32")("a file's name reaches the check command as it is", async () => {
  const name = "a b; $(echo c) $& {label}.rs";
  const overrideCommand = [process.execPath, "-e", "fs.writeFileSync('seen', process.argv[1])", "{saved_file}"];
  const project = JSON.stringify({ crates: [{ root_module: name, edition: "2021", deps: [] }] });
  const settings = { checkOnSave: true, check: { overrideCommand } };
  const client = await start({ "rust-project.json": project, [name]: "" }, { settings });
  save(client, name);
  await eventually(() => expect(fs.readFileSync(`${client.root}/seen`, "utf8")).toBe(`${client.root}/${name}`));
});
