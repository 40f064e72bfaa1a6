import { expect, test } from "vitest";
import { defaultSettings, readSettings, readSettingsFiles, SETTING_DEFINITIONS } from "../../src/workspace/settings";
import { ferrolens, scratch } from "./support";

const { folder } = scratch();
const read = (...sources) => readSettings(sources);

test("every default passes its own validator", () => {
  const failing = SETTING_DEFINITIONS.filter(([, setting]) => !setting.schema().safeParse(setting.default).success);
  expect(failing.map(([key]) => key)).toEqual([]);
});

test("names may be nested, dotted or under a section, and later sources win", () => {
  const { settings, problems } = read(
    { cargo: { features: ["a"], target: "wasm32-wasip1" }, "check.command": "clippy", unknown: 1 },
    { ferrolens: { cargo: { features: "all" } }, "rust-analyzer": { cargo: { features: ["b"] }, numThreads: 3 } },
  );
  expect(problems).toEqual([]);
  expect(settings).toEqual({
    ...defaultSettings,
    "cargo.features": "all",
    "cargo.target": "wasm32-wasip1",
    "check.command": "clippy",
    numThreads: 3,
  });
});

test("a bad value costs only its key, and the message names it", () => {
  const { settings, problems } = read(
    { inlayHints: { maxLength: 40 } },
    { inlayHints: { maxLength: -1, renderColons: false } },
  );
  expect(settings).toMatchObject({ "inlayHints.maxLength": 40, "inlayHints.renderColons": false });
  expect(problems).toEqual(["Setting `inlayHints.maxLength` is ignored: expected a whole number, or null, found -1."]);
});

test.each([
  [{ checkOnSave: { enable: false, command: "clippy" } }, { checkOnSave: false, "check.command": "clippy" }],
  [{ checkOnSave: { allFeatures: true } }, { checkOnSave: true, "check.features": "all" }],
  [{ cargo: { allFeatures: true, features: [] } }, { "cargo.features": "all" }],
  [{ cargo: { loadOutDirsFromCheck: false } }, { "cargo.buildScripts.enable": false }],
  [{ files: { excludeDirs: ["x"], watcher: "notify" } }, { "files.exclude": ["x"], "files.watcher": "server" }],
  [
    { inlayHints: { typeHints: false, lifetimeElisionHints: { enable: true } } },
    { "inlayHints.typeHints.enable": false, "inlayHints.lifetimeElisionHints.enable": "always" },
  ],
  [
    { lens: { references: { adt: { enable: true } } } },
    { "lens.references.adt.enable": true, "lens.references.trait.enable": false },
  ],
  [
    { cargo: { extraEnv: [], extraArgs: {} }, checkOnSave: null },
    { "cargo.extraEnv": {}, "cargo.extraArgs": [], checkOnSave: true },
  ],
])("%j is understood", (raw, expected) => {
  expect(read(raw)).toEqual({ settings: expect.objectContaining(expected), problems: [] });
});

test("rust-analyzer.toml is read with a byte-order mark and CRLF, and a broken one is named", async () => {
  const good = folder({ "rust-analyzer.toml": '\ufeff[check]\r\ncommand = "clippy"\r\n' });
  const bad = folder({ "rust-analyzer.toml": "\n[check\n" });
  const { sources, problems } = await readSettingsFiles([good, bad]);
  expect(readSettings(sources).settings["check.command"]).toBe("clippy");
  expect(problems).toEqual([expect.stringContaining(`${bad}/rust-analyzer.toml:2`)]);
});

test("--print-config-schema describes every key", () => {
  const { properties } = JSON.parse(ferrolens(["--print-config-schema"]).stdout);
  expect(Object.keys(properties).sort()).toEqual(Object.keys(defaultSettings).sort());
  expect(properties["files.watcher"]).toMatchObject({ default: "client", enum: ["client", "server"] });
});
