/** Projects on disk for the tests of loading, each with a cache of its own. */
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { afterEach, beforeEach, test, vi } from "vitest";
import { loadProject } from "../../src/workspace/load-project";
import { readSettings } from "../../src/workspace/settings";
import { Workspace } from "../../src/workspace/workspace";
import { SERVER, SERVER_ENV, TEST_SETTINGS, TestClient, hasCargo, writeProject } from "../support/lsp-client";

export function cargoTest(name, body) {
  test(name, (context) => (hasCargo ? body() : context.skip("cargo is not on PATH")));
}

export const manifest = (name, rest = "") =>
  `[package]\nname = "${name}"\nversion = "0.1.0"\nedition = "2021"\n${rest}`;
export const settingsWith = (raw = {}) => readSettings([TEST_SETTINGS, raw]).settings;
export const rustc = (...args) => spawnSync("rustc", args, { encoding: "utf8" });

export const named = (graph, name, kind = undefined) =>
  graph.crates.find((crate) => crate.name === name && !crate.isSecondary && (!kind || crate.target?.kind === kind));

/** The dependencies outside the standard library, as `name` or `name=crate`. */
export function dependenciesOf(graph, crate) {
  return crate.dependencies
    .map(({ name, crate: id }) => [name, graph.crates[id]])
    .filter(([, other]) => other.origin !== "std")
    .map(([name, other]) => (name === other.name ? name : `${name}=${other.name}`))
    .sort();
}

/** Call at the top of a test file. What the returned functions make is cleared away after each test. */
export function scratch() {
  let cleanUps = [];
  const folder = (files = {}) => {
    const root = writeProject(files);
    cleanUps.push(() => fs.rmSync(root, { recursive: true, force: true, maxRetries: 3 }));
    return root;
  };
  beforeEach(() => {
    vi.stubEnv("XDG_CACHE_HOME", folder());
    vi.stubEnv("CARGO_NET_OFFLINE", "true");
  });
  afterEach(async () => {
    for (const cleanUp of cleanUps.reverse()) await cleanUp();
    cleanUps = [];
    vi.unstubAllEnvs();
  });

  return {
    folder,
    load: (root, raw = {}, options = {}) => loadProject(root, settingsWith(raw), options),
    /** An environment in which no Rust tool can be found. */
    withoutTools: () => ({
      PATH: folder(),
      CARGO_HOME: folder(),
      CARGO: "",
      RUSTC: "",
      RUSTFMT: "",
      RUST_SRC_PATH: "",
    }),
    async client(files, options = {}) {
      const client = await TestClient.start(files, options);
      cleanUps.push(() => client.stop());
      return client;
    },
    /** A started workspace, and all that it has reported. */
    async workspace(folders, raw = {}, options = {}) {
      const seen = { graphs: [], early: [], statuses: [], progress: [], changed: [], faults: [], notices: [] };
      const workspace = new Workspace({
        folders: [folders].flat(),
        settings: settingsWith(raw),
        clientWatches: true,
        events: {
          onGraph: (graph) => seen.graphs.push(graph),
          onEarlyGraph: (graph) => seen.early.push(graph),
          onStatus: (status) => seen.statuses.push(status),
          onProgress: (progress) => seen.progress.push(progress),
          onFilesChanged: (files) => seen.changed.push(...files),
          onManifestFaults: (faults) => (seen.faults = [...faults]),
          onNotice: (message) => seen.notices.push(message),
        },
        ...options,
      });
      cleanUps.push(() => workspace.dispose());
      workspace.start();
      await workspace.whenLoaded();
      return { workspace, seen };
    },
  };
}

export function write(root, file, text) {
  fs.mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
  fs.writeFileSync(path.join(root, file), text);
  return path.join(root, file);
}

export function ferrolens(args, env = {}) {
  const all = {
    ...SERVER_ENV,
    XDG_CACHE_HOME: process.env.XDG_CACHE_HOME,
    RUST_SRC_PATH: TEST_SETTINGS.cargo.sysrootSrc,
    ...env,
  };
  return spawnSync(process.execPath, [SERVER, ...args], { encoding: "utf8", env: all });
}

export const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 25 });

/** The next list pushed for a file that `accept` takes. */
export async function pushed(client, file, accept) {
  const isIt = ({ uri, diagnostics }) => uri === client.uri(file) && accept(diagnostics);
  return (await client.waitFor("textDocument/publishDiagnostics", isIt)).diagnostics;
}

/** What the editor is showing for a file now. */
export function shown(client, file) {
  const isIt = ({ method, params }) => method === "textDocument/publishDiagnostics" && params.uri === client.uri(file);
  return client.received.findLast(isIt)?.params.diagnostics ?? [];
}

export function save(client, file, text = undefined) {
  if (text !== undefined) write(client.root, file, text);
  client.notify("textDocument/didSave", { textDocument: { uri: client.uri(file) } });
}
