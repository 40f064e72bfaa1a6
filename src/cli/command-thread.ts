/** Runs a command in a thread of its own, since only a new thread can be given a large stack. */
import { Worker, parentPort, workerData } from "node:worker_threads";
import { PACKAGE_ROOT } from "../base/installation";
import { STACK_MEGABYTES } from "../base/stack";

const STREAMS = ["stdout", "stderr"] as const;
type StreamName = (typeof STREAMS)[number];

interface Start {
  readonly argv: readonly string[];
  readonly terminals: readonly StreamName[];
}

interface Output {
  readonly stream: StreamName;
  readonly text: string;
}

/** On the main thread. Gives the command's exit status. */
export function runInThread(argv: readonly string[]): Promise<number> {
  const start: Start = { argv, terminals: STREAMS.filter((name) => process[name].isTTY) };
  const worker = new Worker(`${PACKAGE_ROOT}/bin/command-worker.js`, {
    workerData: start,
    resourceLimits: { stackSizeMb: STACK_MEGABYTES },
  });
  worker.on("message", ({ stream, text }: Output) => process[stream].write(text));
  return new Promise((resolve, reject) => worker.once("error", reject).once("exit", resolve));
}

/**
 * On the command's thread. Gives the arguments. A worker's own streams hold their text back until it is idle,
 * which analysis never is, and they lose the order between the two.
 */
export function enterThread(): readonly string[] {
  const { argv, terminals } = workerData as Start;
  for (const stream of STREAMS) {
    process[stream].isTTY = terminals.includes(stream);
    process[stream].write = (text: string): boolean => {
      parentPort?.postMessage({ stream, text } satisfies Output);
      return true;
    };
  }
  return argv;
}
