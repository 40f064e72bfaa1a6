/** Drives the built server over standard input and output, as an editor does. Run `npm run build` first. */
import { spawn, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-jsonrpc/node";

export const SERVER = fileURLToPath(new URL("../../bin/ferrolens.js", import.meta.url));
const CURSOR = "$0";

/** Tests share a cache, and use the embedded standard library so that they are quick and alike everywhere. */
export const SERVER_ENV = {
  ...process.env,
  XDG_CACHE_HOME: path.join(os.tmpdir(), "ferrolens-test-cache"),
  CARGO_NET_OFFLINE: "true",
};
export const TEST_SETTINGS = {
  checkOnSave: false,
  cargo: { sysrootSrc: fileURLToPath(new URL("../../embedded-std", import.meta.url)) },
};

export const hasCargo = spawnSync("cargo", ["--version"]).status === 0;

export function writeProject(files, prefix = "ferrolens-") {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), prefix)));
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), typeof text === "string" ? text.replace(CURSOR, "") : text);
  }
  return root;
}

/** The UTF-16 position of an offset. */
export function positionAt(text, offset) {
  const lines = text.slice(0, offset).split("\n");
  return { line: lines.length - 1, character: lines.at(-1).length };
}

/** Applies the protocol's edits, with UTF-16 positions, to a text. */
export function applyLspEdits(text, edits) {
  const lines = text.split("\n");
  const offset = ({ line, character }) => lines.slice(0, line).reduce((sum, { length }) => sum + length + 1, character);
  return edits
    .map((edit) => ({ start: offset(edit.range.start), end: offset(edit.range.end), text: edit.newText }))
    .sort((a, b) => a.start - b.start)
    .reduceRight((result, edit) => result.slice(0, edit.start) + edit.text + result.slice(edit.end), text);
}

export class TestClient {
  /** Every notification and request from the server so far, as `{ method, params }`. */
  received = [];
  /** What `workspace/configuration` is answered from, by section. */
  configuration = {};
  stderr = "";
  initializeResult;
  #waiters = [];
  #versions = new Map();

  /**
   * Writes `files` to a new folder and starts a server there. Without a `Cargo.toml` or `rust-project.json`,
   * each opened file is a crate of its own, and cargo is not needed.
   */
  static async start(files = {}, { capabilities = {}, settings = {}, args = [], env = {}, prefix = undefined } = {}) {
    const client = new TestClient(writeProject(files, prefix), args, env);
    client.initializeResult = await client.request("initialize", {
      processId: process.pid,
      rootUri: client.uri(""),
      capabilities: { ...capabilities, experimental: { serverStatusNotification: true, ...capabilities.experimental } },
      initializationOptions: { ...TEST_SETTINGS, ...settings, cargo: { ...TEST_SETTINGS.cargo, ...settings.cargo } },
    });
    client.notify("initialized", {});
    return client;
  }

  constructor(root, args = [], env = {}) {
    this.root = root;
    this.child = spawn(process.execPath, [SERVER, ...args], { cwd: root, env: { ...SERVER_ENV, ...env } });
    this.exited = new Promise((resolve) => this.child.once("exit", resolve));
    this.child.stderr.on("data", (chunk) => (this.stderr += chunk));
    this.connection = createMessageConnection(this.child.stdout, this.child.stdin);
    this.connection.onNotification((method, params) => this.#record(method, params));
    this.connection.onUnhandledProgress((params) => this.#record("$/progress", params));
    this.connection.onRequest((method, params) => {
      this.#record(method, params);
      return method === "workspace/configuration"
        ? params.items.map(({ section }) => this.configuration[section] ?? null)
        : null;
    });
    this.connection.onClose(() => this.connection.dispose());
    this.connection.listen();
  }

  #record(method, params) {
    this.received.push({ method, params });
    this.#waiters = this.#waiters.filter((isSatisfied) => !isSatisfied());
  }

  uri(file) {
    return /^\w+:/.test(file) ? file : pathToFileURL(path.join(this.root, file)).href;
  }

  /** Rejects with the server's error, which has a `code`. A `CancellationToken` may follow the parameters. */
  request(method, ...params) {
    return this.connection.sendRequest(method, ...params);
  }

  notify(method, ...params) {
    void this.connection.sendNotification(method, ...params);
  }

  /** Opens a file, and returns `{ textDocument, position }` for the place marked `$0` in `text`. */
  open(file, text = fs.readFileSync(path.join(this.root, file), "utf8")) {
    const uri = this.uri(file);
    this.#versions.set(uri, 1);
    const textDocument = { uri, languageId: "rust", version: 1, text: text.replace(CURSOR, "") };
    this.notify("textDocument/didOpen", { textDocument });
    return { textDocument: { uri }, position: positionAt(text, Math.max(text.indexOf(CURSOR), 0)) };
  }

  /** Replaces `range`, or else the whole text. */
  edit(file, text, range = undefined) {
    const uri = this.uri(file);
    this.#versions.set(uri, (this.#versions.get(uri) ?? 0) + 1);
    const textDocument = { uri, version: this.#versions.get(uri) };
    this.notify("textDocument/didChange", { textDocument, contentChanges: [{ range, text }] });
  }

  /** The parameters of the first such message, past or future, that no earlier call has returned. */
  waitFor(method, test = (_params) => true) {
    return new Promise((resolve) => {
      const isSatisfied = () => {
        const message = this.received.find((seen) => !seen.taken && seen.method === method && test(seen.params));
        if (message) resolve(Object.assign(message, { taken: true }).params);
        return message !== undefined;
      };
      if (!isSatisfied()) this.#waiters.push(isSatisfied);
    });
  }

  loaded() {
    return this.waitFor("experimental/serverStatus", (status) => status.quiescent);
  }

  /** Shuts the server down, removes the project and returns the exit code. */
  async stop() {
    if (this.child.exitCode === null && this.child.signalCode === null) {
      await this.request("shutdown");
      this.notify("exit");
    }
    const code = await this.exited;
    fs.rmSync(this.root, { recursive: true, force: true });
    return code;
  }
}
