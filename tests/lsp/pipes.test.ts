import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { PassThrough } from "node:stream";
import { text as readAll } from "node:stream/consumers";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { FrameReader } from "../../src/lsp/connection/transport";
import { SERVER, SERVER_ENV, TEST_SETTINGS, writeProject } from "../support/lsp-client";

const frame = (body) => `Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`;
const message = (fields) => frame(JSON.stringify({ jsonrpc: "2.0", ...fields }));
const request = (id, method, params = undefined) => message({ id, method, params });
const notification = (method, params = undefined) => message({ method, params });
const initialize = (capabilities = {}, processId = null) =>
  request(0, "initialize", { processId, capabilities, initializationOptions: TEST_SETTINGS });
const END = request("end", "shutdown") + notification("exit");

function start() {
  const root = writeProject({ "lib.rs": "" });
  onTestFinished(() => fs.rmSync(root, { recursive: true }));
  const child = spawn(process.execPath, [SERVER], { cwd: root, env: SERVER_ENV, stdio: ["pipe", "pipe", "ignore"] });
  return { child, uri: pathToFileURL(`${root}/lib.rs`).href };
}

/** Sends all the input at once, and ends it. */
async function pipe(input) {
  const { child, uri } = start();
  child.stdin.end(input(uri));
  const [output, [code]] = await Promise.all([readAll(child.stdout), once(child, "exit")]);
  const [beforeFirst, ...bodies] = output.split(/Content-Length: \d+\r\n\r\n/);
  expect(beforeFirst).toBe("");
  const messages = bodies.map((body) => JSON.parse(body));
  const reply = (id) => messages.find((candidate) => candidate.id === id && !candidate.method);
  return { code, messages, reply };
}

const open = (uri, text) => notification("textDocument/didOpen", { textDocument: { uri, version: 1, text } });
const replace = (uri, text) =>
  notification("textDocument/didChange", { textDocument: { uri, version: 2 }, contentChanges: [{ text }] });
const diagnose = (id, uri) => request(id, "textDocument/diagnostic", { textDocument: { uri } });

test("every piped request is answered, against the text at its place in the input", async () => {
  const { code, reply, messages } = await pipe(
    (uri) =>
      initialize({ textDocument: { diagnostic: {} } }) +
      [open(uri, "fn f( {}"), diagnose(1, uri), replace(uri, "fn f() {}"), diagnose(2, uri)].join("") +
      [replace(uri, "\n\nstruct"), diagnose(3, uri), END].join(""),
  );
  expect(messages[0].id).toBe(0);
  expect(reply(1).result.items[0].range.start.line).toBe(0);
  expect(reply(2).result.items).toEqual([]);
  expect(reply(3).result.items[0].range.start.line).toBe(2);
  expect(messages.at(-1)).toEqual({ jsonrpc: "2.0", id: "end", result: null });
  expect(messages.map(({ method }) => method)).not.toContain("textDocument/publishDiagnostics");
  expect(code).toBe(0);
});

test("input that just ends still gets its answers and its pushed diagnostics", async () => {
  const { code, reply, messages } = await pipe((uri) => initialize() + open(uri, "fn f( {}") + diagnose(1, uri));
  const pushed = messages.findLast(({ method }) => method === "textDocument/publishDiagnostics");
  expect(pushed.params.diagnostics).not.toEqual([]);
  expect(pushed.params.diagnostics).toEqual(reply(1).result.items);
  expect(code).toBe(0);
});

test("each bad message gets its error, and the server carries on", async () => {
  const { reply, messages } = await pipe((uri) =>
    [
      diagnose("early", uri),
      open(uri, "ignored before initialize"),
      initialize(),
      request("twice", "initialize", {}),
      frame("{not json"),
      frame("null"),
      message({ id: "no method" }),
      request("unknown", "no/such/method"),
      request("no params", "textDocument/diagnostic"),
      request("bad params", "textDocument/diagnostic", { textDocument: { uri: 7 } }),
      notification("textDocument/didChange", { textDocument: { uri }, contentChanges: [{ range: 1 }] }),
      notification("$/cancelRequest"),
      replace(uri, "not open"),
      diagnose("cancelled", uri),
      notification("$/cancelRequest", { id: "cancelled" }),
      diagnose("good", uri),
      request("end", "shutdown"),
      diagnose("late", uri),
    ].join(""),
  );
  const ids = ["early", "twice", "no method", "unknown", "no params", "bad params", "cancelled", "late"];
  expect(ids.map((id) => reply(id).error.code)).toEqual([
    -32002, -32600, -32600, -32601, -32602, -32602, -32800, -32600,
  ]);
  expect(messages.filter(({ id }) => id === null).map(({ error }) => error.code)).toEqual([-32700, -32600, -32600]);
  expect(reply("good").result.items).toEqual([]);
});

test("`exit` without `shutdown` is a failure", async () => {
  expect((await pipe(() => initialize() + notification("exit"))).code).toBe(1);
});

test("the server ends when the editor's process does, though its input stays open", async () => {
  const editor = spawn(process.execPath, ["-e", "process.stdin.resume()"]);
  const { child } = start();
  child.stdin.write(initialize({}, editor.pid));
  await once(child.stdout, "data");
  editor.stdin.end();
  expect(await once(child, "exit")).toEqual([1, null]);
});

function read(chunks) {
  const input = new PassThrough();
  const seen = [];
  new FrameReader(input, { write: ({ error }) => seen.push(error.message) }).listen(({ method }) => seen.push(method));
  for (const chunk of chunks) input.emit("data", Buffer.from(chunk));
  return seen;
}

test("messages may be split at any byte", () => {
  const bytes = Buffer.from(notification("é🦀") + "content-type: x\r\n" + notification("next"));
  expect(read([...bytes].map((byte) => [byte]))).toEqual(["é🦀", "next"]);
  for (let cut = 0; cut < bytes.length; cut++) {
    expect(read([bytes.subarray(0, cut), bytes.subarray(cut)])).toEqual(["é🦀", "next"]);
  }
});

test.each([
  ["Content-Type: x\r\n\r\n{}", "no Content-Length"],
  ["Content-Length: -5\r\n\r\n{}", "must be a number"],
  ["Content-Length: 99999999999999999999\r\n\r\n{}", "over the limit"],
  ["x".repeat(100_000), "Expected a Content-Length"],
])("after a bad header the next message is found (%#)", (bad, error) => {
  expect(read([bad, notification("next")])).toEqual([expect.stringContaining(error), "next"]);
});
