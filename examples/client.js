/** The least that a program needs to talk to the server. It depends only on Node: copy it, and adjust `SERVER`. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const SERVER = fileURLToPath(new URL("../bin/ferrolens.js", import.meta.url));

export async function connect(root, initializationOptions = {}) {
  const server = spawn(process.execPath, [SERVER], { stdio: ["pipe", "pipe", "inherit"] });
  const pending = new Map();
  let nextId = 1;
  let unread = Buffer.alloc(0);

  function send(message) {
    const body = JSON.stringify({ jsonrpc: "2.0", ...message });
    server.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  }

  function receive({ id, method, params, result, error }) {
    if (method === "window/showMessage") console.error(`(${params.message})`);
    else if (!method && error) pending.get(id)?.reject(new Error(error.message));
    else if (!method) pending.get(id)?.resolve(result);
  }

  server.on("close", (code) => {
    for (const { reject } of pending.values()) reject(new Error(`the server ended with status ${code}`));
  });
  server.stdout.on("data", (chunk) => {
    unread = Buffer.concat([unread, chunk]);
    for (let header; (header = /^Content-Length: (\d+)\r\n\r\n/.exec(unread.toString("latin1", 0, 64)));) {
      const end = header[0].length + Number(header[1]);
      if (unread.length < end) return;
      receive(JSON.parse(unread.toString("utf8", header[0].length, end)));
      unread = unread.subarray(end);
    }
  });

  const client = {
    notify: (method, params) => send({ method, params }),
    request: (method, params) =>
      new Promise((resolve, reject) => {
        pending.set(nextId, { resolve, reject });
        send({ id: nextId++, method, params });
      }),
    open(file) {
      const uri = pathToFileURL(join(root, file)).href;
      const text = readFileSync(join(root, file), "utf8");
      client.notify("textDocument/didOpen", { textDocument: { uri, languageId: "rust", version: 1, text } });
      return { uri, text };
    },
    async close() {
      await client.request("shutdown");
      client.notify("exit");
      await once(server, "exit");
    },
  };
  const capabilities = { textDocument: { diagnostic: {} } };
  const rootUri = pathToFileURL(root).href;
  await client.request("initialize", { processId: process.pid, rootUri, capabilities, initializationOptions });
  client.notify("initialized", {});
  return client;
}

/** Where `snippet` first starts in `text`, moved on by `skip` characters. */
export function positionOf(text, snippet, skip = 0) {
  const lines = text.slice(0, text.indexOf(snippet) + skip).split("\n");
  return { line: lines.length - 1, character: lines.at(-1).length };
}

export function applyEdits(text, edits) {
  const lines = text.split("\n");
  const offset = ({ line, character }) => lines.slice(0, line).reduce((sum, { length }) => sum + length + 1, character);
  return edits
    .map(({ range, newText }) => ({ start: offset(range.start), end: offset(range.end), newText }))
    .sort((a, b) => a.start - b.start)
    .reduceRight((result, { start, end, newText }) => result.slice(0, start) + newText + result.slice(end), text);
}
