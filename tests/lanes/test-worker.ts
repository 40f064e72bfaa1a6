/** A worker with the real job runner, and tasks that misbehave on request. */
import fs from "node:fs";
import { threadId, workerData } from "node:worker_threads";
import { fileText } from "../../src/inputs/db";
import { JobRunner } from "../../src/lanes/worker/job-runner";

const blockFile = (crate) => `${workerData.folder}/${crate}`;

function ensureBlock(db, crate) {
  if (fs.existsSync(blockFile(crate))) return;
  db.host.beforeSummarising(crate);
  if (fs.existsSync(workerData.folder)) fs.writeFileSync(blockFile(crate), `draft by ${threadId}`);
}

function completeBlock(_db, crate) {
  if (fs.existsSync(workerData.folder)) fs.appendFileSync(blockFile(crate), ", completed");
}

const tasks = {
  ensureBlock,
  prepareBlock: ensureBlock,
  completeBlock,
  /** Never ends by itself. */
  primeBodies(db) {
    fs.appendFileSync(`${workerData.folder}/primed`, ".");
    for (;;) db.checkCancelled();
  },
  /** Counts its starts in cell 0. */
  ensureBlocks(db, cells, crates) {
    Atomics.add(cells, 0, 1);
    for (const crate of crates) ensureBlock(db, crate);
  },
  threadId: () => threadId,
  read: (db, file) => fileText(db, file),
  /** Counts its starts in cell 0, and runs until cell 1 is set. */
  spin(db, cells) {
    Atomics.add(cells, 0, 1);
    while (Atomics.wait(cells, 1, 0, 2) === "timed-out") db.checkCancelled();
    return "released";
  },
  dieOnce: (db, cells, file) => (Atomics.add(cells, 0, 1) === 0 ? process.exit(1) : fileText(db, file)),
  die: () => process.exit(1),
  dieLater: () => void setImmediate(() => process.exit(1)),
  hoard() {
    for (let chain = {}; ;) chain = { chain, numbers: new Array(1000).fill(0) };
  },
  overflow: (db) => 1 + tasks.overflow(db),
  fail() {
    throw new Error("a bug");
  },
};

const read = (file) => (fs.existsSync(file) ? fs.readFileSync(file, "utf8") : undefined);
const runner = new JobRunner({ files: { read } }, tasks);
export default (job) => runner.run(job);
