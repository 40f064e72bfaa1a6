/**
 * V8 flags that suit analysis better than the defaults. They hold for the whole process.
 *
 * V8 refuses bytecode that was saved under other flags, Node's own included, so the defaults come back for as
 * long as any worker is starting. A flag therefore has to be safe to change while V8's compiler is running, which
 * `max-inlined-bytecode-size` is not: that ends the process.
 */
import { setFlagsFromString } from "node:v8";

type Flags = Readonly<Record<string, readonly [standard: number | boolean, tuned: number | boolean]>>;

/** By default a heap may grow fourfold between collections, which sets the peak of a cold start. */
const HEAP_FLAGS: Flags = { "heap-growing-percent": [0, 50] };

/**
 * Analysis has thousands of lukewarm functions, and optimising them takes more processor time than running
 * them, while the baseline compiler pays at once. Later versions of V8 have a cheaper middle tier, and other flags.
 */
const OPTIMISER_FLAGS: Flags = {
  "always-sparkplug": [false, true],
  "interrupt-budget": [67584, 300000],
  "max-inlined-bytecode-size-cumulative": [920, 200],
};

const FLAGS = { ...HEAP_FLAGS, ...(process.versions.v8.startsWith("11.3.") && OPTIMISER_FLAGS) };
const startingWorkers = new Set<object>();
let isTuned = false;

export function workerIsStarting(worker: object): void {
  startingWorkers.add(worker);
  setTuned(false);
}

export function workerIsNoLongerStarting(worker: object): void {
  if (startingWorkers.delete(worker)) setTuned(startingWorkers.size === 0);
}

function setTuned(tuned: boolean): void {
  if (tuned === isTuned) return;
  isTuned = tuned;
  for (const [name, values] of Object.entries(FLAGS)) {
    const value = values[Number(tuned)];
    setFlagsFromString(typeof value === "number" ? `--${name}=${value}` : `--${value ? "" : "no-"}${name}`);
  }
}
