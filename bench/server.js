/** Runs a language server for the benchmarks, and watches its memory. */
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-jsonrpc/node";

export const FERROLENS = [process.execPath, fileURLToPath(new URL("../bin/ferrolens.js", import.meta.url))];

/** rust-analyzer answers with these while it is busy, and expects to be asked again. */
const TRY_AGAIN = new Set([-32801, -32802]);
const OPTIONS = { checkOnSave: false, cargo: { allTargets: false } };
const CAPABILITIES = { textDocument: { diagnostic: {} }, experimental: { serverStatusNotification: true } };

export const pause = (milliseconds) => new Promise((resume) => setTimeout(resume, milliseconds));
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export function spread(list, count) {
  const step = Math.max(list.length / count, 1);
  return Array.from({ length: Math.min(count, list.length) }, (_, index) => list[Math.floor(index * step)]);
}

export async function timeOf(work) {
  const before = performance.now();
  await work();
  return performance.now() - before;
}

export class BenchServer {
  #quiescent = false;
  #isStopping = false;
  #version = 0;
  #open = new Set();

  constructor([program, ...args], root, cacheFolder) {
    this.spawnedAt = performance.now();
    const env = { ...process.env, XDG_CACHE_HOME: cacheFolder };
    this.process = spawn(program, args, { cwd: root, env, stdio: ["pipe", "pipe", "ignore"] });
    this.process.on("exit", (status, signal) => {
      if (!this.#isStopping) throw new Error(`${program} ended by itself (${signal ?? `status ${status}`})`);
    });
    this.connection = createMessageConnection(this.process.stdout, this.process.stdin);
    this.connection.onNotification("experimental/serverStatus", ({ quiescent }) => (this.#quiescent = quiescent));
    this.connection.onRequest(() => null);
    this.connection.listen();
    const rootUri = pathToFileURL(root).href;
    this.ready = this.connection
      .sendRequest("initialize", {
        processId: process.pid,
        rootUri,
        capabilities: CAPABILITIES,
        initializationOptions: OPTIONS,
      })
      .then(() => this.connection.sendNotification("initialized", {}));
  }

  async loaded() {
    await this.ready;
    // The status may turn quiescent for a moment between two phases of loading.
    for (let checks = 0; checks < 5; checks = this.#quiescent ? checks + 1 : 0) await pause(100);
  }

  async ask(method, file, params = {}) {
    await this.ready;
    const uri = pathToFileURL(file).href;
    if (!this.#open.has(uri)) {
      const textDocument = { uri, languageId: "rust", version: 0, text: readFileSync(file, "utf8") };
      void this.connection.sendNotification("textDocument/didOpen", { textDocument });
      this.#open.add(uri);
    }
    for (;;) {
      try {
        return await this.connection.sendRequest(`textDocument/${method}`, { textDocument: { uri }, ...params });
      } catch (error) {
        if (!TRY_AGAIN.has(error.code)) throw error;
        await pause(5);
      }
    }
  }

  /** The file must have been asked about before. */
  replace(file, { line, character }, length, text) {
    const range = { start: { line, character }, end: { line, character: character + length } };
    const textDocument = { uri: pathToFileURL(file).href, version: ++this.#version };
    void this.connection.sendNotification("textDocument/didChange", {
      textDocument,
      contentChanges: [{ range, text }],
    });
  }

  /** Resident megabytes of the server and what it has started, compilers aside. */
  megabytes() {
    const rows = execFileSync("ps", ["-A", "-o", "pid=,ppid=,rss=,comm="], { encoding: "utf8" })
      .trim()
      .split("\n")
      .map((row) => row.trim().split(/\s+/))
      .filter(([, , , command]) => !/(^|\/)(cargo|rustc)$/.test(command));
    const withChildren = ([pid, , kilobytes]) =>
      rows.filter(([, parent]) => parent === pid).reduce((sum, row) => sum + withChildren(row), Number(kilobytes));
    const own = rows.find(([pid]) => Number(pid) === this.process.pid);
    return own ? withChildren(own) / 1024 : 0;
  }

  /** Waits out what the server does in the background: until its size has held for eight seconds, or for a minute. */
  async restingMegabytes() {
    const recent = [];
    for (let seconds = 0; seconds < 60; seconds++) {
      await pause(1000);
      recent.push(this.megabytes());
      const window = recent.slice(-8);
      if (window.length === 8 && Math.max(...window) < 1.02 * Math.min(...window)) break;
    }
    return recent.at(-1);
  }

  async stop() {
    this.#isStopping = true;
    await this.connection.sendRequest("shutdown");
    void this.connection.sendNotification("exit");
    await once(this.process, "exit");
    this.connection.dispose();
  }
}
