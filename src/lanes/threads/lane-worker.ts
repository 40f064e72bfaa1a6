/**
 * The main thread's handle on one worker: its queue, and a record of the inputs it has.
 *
 * Invariant: piscina holds at most one job of a worker at a time, and that job is never aborted, since
 * aborting kills the thread. Work stops when it sees its cancellation flag.
 */
import { Piscina } from "piscina";
import { CancellationFlag } from "../../base/cancellation";
import { log } from "../../base/log";
import { STACK_MEGABYTES } from "../../base/stack";
import type { FilePath } from "../../base/text";
import type { CrateGraph } from "../../inputs/crate-graph";
import type { InputChanges, Job, JobReply, Outcome, Task } from "../job";
import { workerIsNoLongerStarting, workerIsStarting } from "./v8-tuning";

/** The open documents at one moment. Never changed once it is handed over. */
export type Overlays = ReadonlyMap<FilePath, { readonly text: string }>;

export interface WorkerSetup {
  /** The module whose export piscina calls with each `Job`. */
  readonly filename: string;
  readonly workerData: unknown;
  readonly heapMegabytes?: number;
}

export interface WorkerProfile {
  readonly name: string;
  readonly niceIncrement: number;
  /** A large young generation is faster while allocating heavily, and costs its size in resident memory. */
  readonly youngMegabytes: number;
}

export interface Order {
  readonly graph: CrateGraph;
  readonly overlays: Overlays;
  readonly task: Task;
  /** An urgent order interrupts one that is not, which starts again afterwards with its memos kept. */
  readonly urgent: boolean;
  readonly signal?: AbortSignal;
}

export type Result = Exclude<Outcome, { kind: "needsInputs" }>;

interface Ticket {
  readonly order: Order;
  readonly settle: (result: Result) => void;
  deaths: number;
}

const HEAP_MEGABYTES = 4096;
const CANCELLED: Result = { kind: "cancelled" };

export class LaneWorker {
  private pool: Piscina | undefined;
  private readonly queue: Ticket[] = [];
  private running: { readonly ticket: Ticket; readonly flag: CancellationFlag } | undefined;
  private known: { readonly graph: CrateGraph; readonly overlays: Overlays } | undefined;
  private readonly changedOnDisk = new Set<FilePath>();
  private isDisposed = false;
  hasSummarised = false;
  /** Whether this thread has a heap that only ending it gives back. */
  isBloated = false;

  constructor(
    private readonly setup: WorkerSetup,
    private readonly profile: WorkerProfile,
  ) {}

  get isStarted(): boolean {
    return this.pool !== undefined;
  }

  get isIdle(): boolean {
    return !this.running;
  }

  start(): Piscina {
    if (this.pool) return this.pool;
    workerIsStarting(this);
    const { filename, workerData, heapMegabytes = HEAP_MEGABYTES } = this.setup;
    const pool = (this.pool = new Piscina({
      filename,
      workerData,
      minThreads: 1,
      maxThreads: 1,
      idleTimeout: Infinity,
      recordTiming: false,
      atomics: "disabled", // An idle worker needs its event loop to collect garbage.
      niceIncrement: this.profile.niceIncrement,
      resourceLimits: {
        stackSizeMb: STACK_MEGABYTES,
        maxOldGenerationSizeMb: heapMegabytes,
        maxYoungGenerationSizeMb: this.profile.youngMegabytes,
      },
    }));
    pool.on("message", () => workerIsNoLongerStarting(this));
    pool.on("error", (error: Error) => {
      log.error(`the ${this.profile.name} worker died while idle: ${error.message}`);
      // Piscina would restart it at once, and for ever if it dies on starting.
      if (this.isIdle) this.retire();
    });
    return pool;
  }

  run(order: Order): Promise<Result> {
    if (this.isDisposed || order.signal?.aborted) return Promise.resolve(CANCELLED);
    return new Promise((resolve) => {
      const cancel = (): void => {
        if (this.running?.ticket === ticket) this.running.flag.cancel();
        ticket.settle(CANCELLED);
      };
      const settle = (result: Result): void => {
        order.signal?.removeEventListener("abort", cancel);
        resolve(result);
      };
      const ticket: Ticket = { order, settle, deaths: 0 };
      order.signal?.addEventListener("abort", cancel);
      this.queue.push(ticket);
      if (!this.running) void this.drain();
      else if (order.urgent && !this.running.ticket.order.urgent) this.running.flag.cancel();
    });
  }

  filesChanged(files: readonly FilePath[]): void {
    if (this.known) for (const file of files) this.changedOnDisk.add(file);
  }

  /** Ends the thread. The next order starts a new one. */
  retire(): void {
    workerIsNoLongerStarting(this);
    void this.pool?.destroy();
    this.pool = this.known = undefined;
    this.hasSummarised = this.isBloated = false;
  }

  dispose(): void {
    this.isDisposed = true;
    for (const ticket of this.queue.splice(0)) ticket.settle(CANCELLED);
    this.running?.ticket.settle(CANCELLED);
    this.running = undefined;
    this.retire();
  }

  private async drain(): Promise<void> {
    while (this.queue.length > 0) {
      const firstUrgent = this.queue.findIndex(({ order }) => order.urgent);
      const [ticket] = this.queue.splice(Math.max(firstUrgent, 0), 1);
      if (ticket.order.signal?.aborted) continue;
      const running = (this.running = { ticket, flag: new CancellationFlag() });
      const outcome = await this.send(ticket, running.flag);
      if (this.running !== running) return; // Disposed meanwhile.
      const interrupted = outcome.kind === "cancelled" && running.flag.isCancelled();
      if (outcome.kind === "needsInputs" || interrupted) this.queue.unshift(ticket);
      else ticket.settle(outcome);
    }
    this.running = undefined;
  }

  private async send(ticket: Ticket, flag: CancellationFlag): Promise<Outcome> {
    const { task } = ticket.order;
    const job: Job = { changes: this.changesFor(ticket.order), task, cancellation: flag.buffer };
    try {
      const { outcome, summarised, swept, logs }: JobReply = await this.start().run(job);
      for (const [level, message, details] of logs) log[level](message, details);
      this.hasSummarised ||= summarised;
      this.isBloated ||= summarised || swept;
      if (outcome.kind === "needsInputs") this.known = undefined;
      return outcome;
    } catch (error) {
      const reason = (error as Error).message;
      if (this.running) log.error(`the ${this.profile.name} worker died during ${task.name}: ${reason}`);
      this.retire();
      // A second death shows that the task is the cause.
      return ++ticket.deaths < 2 ? { kind: "needsInputs" } : { kind: "failed", message: `the worker died: ${reason}` };
    }
  }

  /** Compares snapshots rather than replaying edits, so a worker can as easily go back to an earlier text. */
  private changesFor({ graph, overlays: wanted }: Order): InputChanges {
    const had = this.known?.graph === graph ? this.known.overlays : undefined;
    const overlays: [FilePath, string | undefined][] = [];
    if (had !== wanted) {
      for (const [file, { text }] of wanted) if (had?.get(file)?.text !== text) overlays.push([file, text]);
      for (const file of had?.keys() ?? []) if (!wanted.has(file)) overlays.push([file, undefined]);
    }
    const changedOnDisk = had ? [...this.changedOnDisk] : [];
    this.changedOnDisk.clear();
    this.known = { graph, overlays: wanted };
    return { graph: had ? undefined : graph, overlays, changedOnDisk };
  }
}
