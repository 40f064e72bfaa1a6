import fs from "node:fs";
import { Worker } from "node:worker_threads";
import { expect, test } from "vitest";
import { DiskStore } from "../../src/workspace/cache/store";
import { trimCache } from "../../src/workspace/cache/upkeep";
import { decodeSource, diskFiles } from "../../src/workspace/host/files";
import { HostService } from "../../src/workspace/host/service";
import { createWorkerHost } from "../../src/workspace/host/worker-host";
import { hostWorker } from "./host-worker";
import { scratch } from "./support";

const { folder } = scratch();
const BLOCK = Uint8Array.from({ length: 1000 }, (_, index) => index);
const filesIn = (root) => fs.readdirSync(`${root}/blocks`).map((name) => `${root}/blocks/${name}`);
const message = (worker: Worker) =>
  new Promise((resolve, reject) => worker.once("message", resolve).once("error", reject));

test("a block comes back aligned, and only to the build and key that stored it", () => {
  const root = folder();
  new DiskStore("blocks", root, "one").store("key", BLOCK);
  const loaded = new DiskStore("blocks", root, "one").load("key");
  expect([loaded, loaded.byteOffset]).toEqual([BLOCK, 0]);
  expect(new DiskStore("blocks", root, "two").load("key")).toBeUndefined();

  const [original] = filesIn(root);
  const store = new DiskStore("blocks", root, "one");
  store.store("other", new Uint8Array(1));
  fs.copyFileSync(
    original,
    filesIn(root).find((file) => file !== original),
  );
  expect(store.load("other")).toBeUndefined();
});

test.each([
  ["truncated", (bytes) => bytes.subarray(0, -1)],
  ["empty", () => ""],
  ["corrupt", (bytes) => bytes.fill(7, 500, 501)],
])("a %s block is noticed and can be replaced", (_name, damage) => {
  const root = folder();
  const store = new DiskStore("blocks", root);
  store.store("key", BLOCK);
  const [file] = filesIn(root);
  fs.writeFileSync(file, damage(fs.readFileSync(file)));
  expect(store.load("key")).toBeUndefined();
  store.store("key", BLOCK);
  expect(store.load("key")).toEqual(BLOCK);
});

test("a cache that cannot be written only misses", () => {
  const store = new DiskStore("blocks", `${folder({ file: "" })}/file`);
  store.store("key", BLOCK);
  expect(store.load("key")).toBeUndefined();
});

test("past the limit, the least recently used blocks go", async () => {
  const root = folder();
  const store = new DiskStore("blocks", root);
  const keys = ["a", "b", "c", "d"];
  for (const key of keys) {
    store.store(key, BLOCK);
    for (const file of filesIn(root)) fs.utimesSync(file, new Date(), new Date(fs.statSync(file).mtimeMs - 60_000));
  }
  await trimCache(5000, root);
  expect(filesIn(root)).toHaveLength(4);
  await trimCache(3000, root);
  expect(keys.filter((key) => store.load(key))).toEqual(["c", "d"]);
});

test("writers of one key never let a reader see a mixture", async () => {
  const service = new HostService();
  const race = (host, fill) => {
    let intact = 0;
    for (let round = 0; round < 100; round++) {
      host.blocks.store("key", new Uint8Array(50_000).fill(fill));
      const block = host.blocks.load("key");
      if (block?.every((byte) => byte === block[0])) intact++;
    }
    return intact;
  };
  expect(await Promise.all([1, 2].map((fill) => message(hostWorker(service, race, fill))))).toEqual([100, 100]);
  service.dispose();
});

test("one thread at a time works on a key, and a dead one lets go", async () => {
  const service = new HostService();
  const steps = new Int32Array(new SharedArrayBuffer(8));
  const hold = (host, cells) =>
    host.blocks.exclusively("key", () => {
      Atomics.store(cells, 0, 1);
      Atomics.wait(cells, 1, 0);
    });
  const holder = hostWorker(service, hold, steps);
  await expect.poll(() => Atomics.load(steps, 0), { timeout: 30_000 }).toBe(1);
  const { blocks } = createWorkerHost(service.config);
  expect(blocks.exclusively("another", () => blocks.exclusively("another", () => "nested"))).toBe("nested");

  const wait = (host, cells) => {
    Atomics.store(cells, 0, 2);
    return host.blocks.exclusively("key", () => Atomics.load(cells, 0));
  };
  const entered = message(hostWorker(service, wait, steps));
  await expect.poll(() => Atomics.load(steps, 0), { timeout: 30_000 }).toBe(2);
  Atomics.store(steps, 0, 3);
  await holder.terminate();
  expect(await entered).toBe(3);
  service.dispose();
});

test.each([
  ["a byte-order mark and CRLF", Buffer.from("\ufeffa\r\né\r\n")],
  ["UTF-16LE", Buffer.from("\ufeffa\r\né\n", "utf16le")],
  ["UTF-16BE", Buffer.from("\ufeffa\né\n", "utf16le").swap16()],
])("a source file with %s reads as plain text", (_name, bytes) => {
  expect(decodeSource(bytes)).toBe("a\né\n");
});

test("invalid UTF-8 costs one character, and a folder is no file", () => {
  const root = folder({ "a.rs": Buffer.from("// \xe9\nfn f() {}", "latin1") });
  expect(diskFiles.read(`${root}/a.rs`)).toBe("// \ufffd\nfn f() {}");
  expect([diskFiles.read(root), diskFiles.read(`${root}/a.rs/b.rs`)]).toEqual([undefined, undefined]);
});
