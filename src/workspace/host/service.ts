/** The main thread's side of the workers' hosts: it owns the proc-macro processes and the table of locks. */
import type { Worker } from "node:worker_threads";
import type { FilePath } from "../../base/text";
import { cacheFolder } from "../paths";
import { ProcMacroServer, type ServerLimits } from "../proc-macros/server";
import { answerWorkers } from "./bridge";
import { KeyLocks } from "./locks";
import type { HostConfig } from "./worker-host";

let services = 0;

/** Create it before any worker, so that it sees each one die. */
export class HostService {
  readonly config: HostConfig;
  private readonly locks = new KeyLocks();
  /** One for each toolchain, however many projects use it. */
  private readonly servers = new Map<FilePath, ProcMacroServer>();
  private readonly stopAnswering: () => void;

  constructor(limits?: ServerLimits) {
    this.config = { channel: `proc-macros/${services++}`, locks: this.locks.memory, cacheFolder: cacheFolder() };
    this.stopAnswering = answerWorkers(this.config.channel, (request) => {
      const program = request.library.server;
      if (!this.servers.has(program)) this.servers.set(program, new ProcMacroServer(program, limits));
      return this.servers.get(program)!.expand(request);
    });
    process.on("worker", this.watchWorker);
  }

  dispose(): void {
    process.off("worker", this.watchWorker);
    this.stopAnswering();
    for (const server of this.servers.values()) server.stop();
  }

  private readonly watchWorker = (worker: Worker): void => {
    const thread = worker.threadId; // It reads -1 after the exit.
    worker.once("exit", () => this.locks.releaseAllOf(thread));
  };
}
