/** Workers that run one task on each of a queue of crates, once per crate and graph. */
import type { CrateGraph, CrateId } from "../inputs/crate-graph";
import { LaneWorker, type Overlays, type Result, type WorkerProfile, type WorkerSetup } from "./lane-worker";

const NO_OVERLAYS: Overlays = new Map();

export interface Assignment {
  readonly crate: CrateId;
  readonly outcome: Promise<{ readonly result: Result; readonly hasSummarised: boolean }>;
}

export class Crew {
  /** Queued, under way or finished. */
  known = new Set<CrateId>();
  /** Includes those that failed. */
  finished = new Set<CrateId>();
  private queue: CrateId[] = [];
  private readonly workers: LaneWorker[] = [];
  private readonly busy = new Set<LaneWorker>();

  constructor(
    private readonly setup: WorkerSetup,
    readonly profile: WorkerProfile,
    private readonly task: "ensureBlock" | "completeBlock",
  ) {}

  get hasWork(): boolean {
    return this.queue.length > 0;
  }

  get busyCount(): number {
    return this.busy.size;
  }

  add(crate: CrateId): void {
    if (!this.known.has(crate)) this.queue.push(crate);
    this.known.add(crate);
  }

  /** Moves crates to the front of the queue, in the order that they have. */
  prefer(isUrgent: (crate: CrateId) => boolean): void {
    this.queue.sort((a, b) => Number(isUrgent(b)) - Number(isUrgent(a)));
  }

  /** For a new graph, in which the ids mean other crates. */
  forget(): void {
    this.known = new Set();
    this.finished = new Set();
    this.queue = [];
  }

  startNext(graph: CrateGraph): Assignment {
    const [crate] = this.queue.splice(0, 1);
    return { crate, outcome: this.run(graph, crate) };
  }

  retire(): void {
    for (const worker of this.workers) worker.retire();
  }

  dispose(): void {
    for (const worker of this.workers) worker.dispose();
  }

  private async run(graph: CrateGraph, crate: CrateId): Assignment["outcome"] {
    const { finished } = this;
    // The first workers have the warmest code.
    let worker = this.workers.find((candidate) => !this.busy.has(candidate));
    if (!worker) this.workers.push((worker = new LaneWorker(this.setup, this.profile)));
    this.busy.add(worker);
    const task = { name: this.task, params: [crate], maySummarise: true };
    const result = await worker.run({ graph, overlays: NO_OVERLAYS, task, urgent: false });
    this.busy.delete(worker);
    finished.add(crate);
    return { result, hasSummarised: worker.hasSummarised };
  }
}
