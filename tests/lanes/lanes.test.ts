import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { Cancelled } from "../../src/base/cancellation";
import { Lanes } from "../../src/lanes/lanes";
import { Summarisers } from "../../src/lanes/threads/summarisers";

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "ferrolens-lanes-"));
const filename = path.join(scratch, "worker.mjs");

beforeAll(() => {
  const entryPoints = [fileURLToPath(new URL("test-worker.ts", import.meta.url))];
  buildSync({ entryPoints, outfile: filename, bundle: true, platform: "node", format: "esm" });
});
afterAll(() => fs.rmSync(scratch, { recursive: true }));

function startLanes(threads = 2) {
  const folder = fs.mkdtempSync(path.join(scratch, "blocks-"));
  const lanes = new Lanes({ filename, workerData: { folder }, heapMegabytes: 64 });
  lanes.configure({ threads, prime: false });
  onTestFinished(() => lanes.dispose());
  const on =
    (lane) =>
    (task, params = [], { texts = {}, signal = undefined } = {}) => {
      const overlays = new Map(Object.entries(texts).map(([file, text]) => [file, { text }]));
      return lanes.run({ lane, overlays, signal }, task, ...params);
    };
  return { lanes, folder, latency: on("latency"), background: on("background") };
}

const newCells = () => new Int32Array(new SharedArrayBuffer(8));
const started = (cells, times = 1) => vi.waitUntil(() => cells[0] >= times, { timeout: 30_000, interval: 5 });

function libraries(...dependencyLists) {
  const crates = dependencyLists.map((dependencies, id) => ({
    id,
    name: `library${id}`,
    readOnly: true,
    frozen: true,
    sourceRoots: [],
    rootFile: `/library${id}/lib.rs`,
    origin: "library",
    dependencies: dependencies.map((crate) => ({ crate, name: `library${crate}` })),
  }));
  return { crates };
}

test("a latency request is answered while the background lane is busy", async () => {
  const { latency, background } = startLanes();
  const cells = newCells();
  const slow = background("spin", [cells]);
  await started(cells);
  expect(await latency("read", ["/a.rs"], { texts: { "/a.rs": "text" } })).toBe("text");
  Atomics.store(cells, 1, 1);
  expect(await slow).toBe("released");
  expect(cells[0]).toBe(1);
});

test("with one thread, a latency request interrupts background work, which then starts again", async () => {
  const { latency, background } = startLanes(1);
  const cells = newCells();
  const slow = background("spin", [cells]);
  await started(cells);
  const thread = await latency("threadId");
  await started(cells, 2);
  Atomics.store(cells, 1, 1);
  expect(await slow).toBe("released");
  expect(await background("threadId")).toBe(thread);
});

test("a cancelled task leaves its worker alive, and a cancelled one in the queue never starts", async () => {
  const { latency } = startLanes();
  const thread = await latency("threadId");
  const [running, queued] = [newCells(), newCells()];
  const controller = new AbortController();
  const tasks = [running, queued].map((cells) => latency("spin", [cells], { signal: controller.signal }));
  await started(running);
  controller.abort();
  await Promise.all(tasks.map((task) => expect(task).rejects.toBeInstanceOf(Cancelled)));
  expect(await latency("threadId")).toBe(thread);
  expect(queued[0]).toBe(0);
});

test("each task sees the documents it was given, and the newest files on disk", async () => {
  const { lanes, latency, folder } = startLanes();
  const file = path.join(folder, "a.rs");
  fs.writeFileSync(file, "disk");
  const states = [{ [file]: "one" }, { [file]: "two" }, {}, { [file]: "one" }, {}];
  const answers = await Promise.all(states.map((texts) => latency("read", [file], { texts })));
  expect(answers).toEqual(["one", "two", "disk", "one", "disk"]);
  fs.writeFileSync(file, "changed");
  lanes.filesChanged([file]);
  expect(await latency("read", [file])).toBe("changed");
});

test("a worker that dies is replaced and given the inputs again", async () => {
  const { latency } = startLanes();
  const options = { texts: { "/a.rs": "unsaved" } };
  expect(await latency("dieOnce", [newCells(), "/a.rs"], options)).toBe("unsaved");
  await expect(latency("die")).rejects.toThrow("the worker died");
  await latency("dieLater", [], options);
  await new Promise((resolve) => setTimeout(resolve, 50));
  expect(await latency("read", ["/a.rs"], options)).toBe("unsaved");
});

test("a task that runs out of memory fails with that reason, and the next one is answered", async () => {
  const { latency } = startLanes();
  await expect(latency("hoard")).rejects.toThrow("out of memory");
  expect(await latency("read", ["/a.rs"], { texts: { "/a.rs": "unsaved" } })).toBe("unsaved");
});

test("an exception or a stack overflow fails one task only", async () => {
  const { latency } = startLanes();
  const options = { texts: { "/a.rs": "unsaved" } };
  const thread = await latency("threadId", [], options);
  await expect(latency("fail", [], options)).rejects.toThrow("a bug");
  await expect(latency("overflow", [], options)).rejects.toThrow("nests too deeply");
  expect(await latency("read", ["/a.rs"], options)).toBe("unsaved");
  expect(await latency("threadId")).toBe(thread);
});

test("only the missing block is drafted, on another thread", async () => {
  const { lanes, latency, folder } = startLanes();
  lanes.setGraph(libraries([], [0], [0], [1, 2], [0]));
  await latency("ensureBlock", [3]);
  expect(fs.readdirSync(folder)).toEqual(["3"]);
  const block = fs.readFileSync(path.join(folder, "3"), "utf8");
  expect(parseInt(block.replace("draft by ", ""))).toBeGreaterThan(await latency("threadId"));
});

test("priming completes the libraries that an open file names, and drafts its crate's other dependencies", async () => {
  const { lanes, latency, folder } = startLanes();
  lanes.configure({ threads: 2, prime: true });
  const graph = libraries([], [0], [0], [1, 2]);
  Object.assign(graph.crates[3], { readOnly: false, frozen: false, rootFile: "/main.rs" });
  lanes.setGraph(graph);
  lanes.setOpenFiles(new Map([["/main.rs", { text: "use library1::Thing;" }]]));
  await latency("ensureBlock", [1]);
  await vi.waitUntil(() => fs.readdirSync(folder).length === 3, { timeout: 30_000 });
  const isComplete = (name) => fs.readFileSync(path.join(folder, name), "utf8").endsWith("completed");
  expect(["0", "1", "2"].map(isComplete)).toEqual([false, true, false]);
});

test("priming bodies gives way to a request, and is taken up again", async () => {
  const { lanes, latency, background, folder } = startLanes();
  lanes.configure({ threads: 2, prime: true });
  lanes.setOpenFiles(new Map([["/main.rs", { text: "" }]]));
  const starts = () => (fs.existsSync(`${folder}/primed`) ? fs.statSync(`${folder}/primed`).size : 0);
  for (const [before, lane] of [background, background, latency].entries()) {
    await lane("threadId");
    await vi.waitUntil(() => starts() > before, { timeout: 30_000 });
  }
  expect(starts()).toBe(3);
});

test("a block that a request waits for is drafted before those that priming waits for", async () => {
  const folder = fs.mkdtempSync(path.join(scratch, "blocks-"));
  const summarisers = new Summarisers({ filename, workerData: { folder } }, () => {});
  onTestFinished(() => summarisers.dispose());
  summarisers.setGraph(libraries([], [], [], []));
  const built = [];
  const askers = ["priming", "priming", "priming", "request"];
  await Promise.all(askers.map((asker, crate) => summarisers.require(crate, asker).then(() => built.push(crate))));
  expect(built).toEqual([0, 3, 1, 2]);
});

test("a task that waits for a block when the lanes are disposed is cancelled, and starts no thread", async () => {
  const { lanes, latency } = startLanes();
  lanes.setGraph(libraries([]));
  lanes.onSummaryProgress = () => queueMicrotask(() => lanes.dispose());
  await expect(latency("ensureBlock", [0])).rejects.toBeInstanceOf(Cancelled);
  expect(lanes.startedLanes()).toEqual([]);
});

test("of several tasks that miss the same blocks, only the first runs into each", async () => {
  const { lanes, latency } = startLanes();
  lanes.setGraph(libraries([], [], [], []));
  const counters = [newCells(), newCells(), newCells()];
  await Promise.all(counters.map((cells) => latency("ensureBlocks", [cells, [0, 1, 2, 3]])));
  expect(counters[0][0]).toBe(5);
  for (const cells of counters.slice(1)) expect(cells[0]).toBeLessThanOrEqual(2);
});

test("when blocks cannot be stored, the lane builds its own, and is later replaced", async () => {
  const { lanes, latency, folder } = startLanes();
  fs.rmdirSync(folder);
  lanes.setGraph(libraries([]));
  await latency("ensureBlock", [0]);
  await vi.waitUntil(() => lanes.startedLanes().length === 0, { timeout: 30_000 });
  expect(await latency("read", ["/a.rs"], { texts: { "/a.rs": "text" } })).toBe("text");
});
