/**
 * Runs analysis off the main thread. The latency lane serves what the user is waiting for, the background
 * lane everything slow. Each has one long-lived worker with a database of its own.
 */
import { availableParallelism } from "node:os";
import { Cancelled } from "../base/cancellation";
import type { FilePath } from "../base/text";
import type { Crate, CrateGraph } from "../inputs/crate-graph";
import type { Task, TaskName, TaskParams, TaskResult } from "./job";
import { LaneWorker, type Overlays, type WorkerSetup } from "./threads/lane-worker";
import { Primer } from "./priming/primer";
import { Summarisers, type SummaryProgress } from "./threads/summarisers";

export type Lane = "latency" | "background";

export interface RunOptions {
  readonly lane: Lane;
  readonly overlays: Overlays;
  readonly signal?: AbortSignal;
}

export interface LaneSettings {
  /** Null chooses by the number of cores. With one, the lanes share a worker and the latency lane interrupts. */
  readonly threads: number | null;
  /** Whether to summarise libraries before a request needs them. */
  readonly prime: boolean;
}

type Attempt =
  { readonly kind: "done"; readonly value: unknown } | { readonly kind: "missed"; readonly missing: Crate };

/** A task threw, or killed its worker. */
class TaskFailure extends Error {
  override readonly name = "TaskFailure";
}

/** Each summarising worker has a heap of its own, and more of them would mostly wait for each other. */
const DEFAULT_MAX_THREADS = 4;
const RETIRE_AFTER_MILLISECONDS = 2000;

export class Lanes {
  /** Called with undefined when summarising ends. */
  onSummaryProgress: (progress: SummaryProgress | undefined) => void = () => {};
  private readonly workers: Readonly<Record<Lane, LaneWorker>>;
  private readonly summarisers: Summarisers;
  private readonly primer: Primer;
  private graph: CrateGraph = { crates: [], expandAttributeMacros: false };
  private settings: LaneSettings = { threads: null, prime: true };
  private backgroundOverlays: Overlays = new Map();
  /** Ends when the last task that missed a block has its answer. */
  private readonly retries: Record<Lane, Promise<unknown>> = {
    latency: Promise.resolve(),
    background: Promise.resolve(),
  };
  private readonly retireTimer = setTimeout(() => this.retireBloatedWorkers(), RETIRE_AFTER_MILLISECONDS).unref();

  /** Starts the latency worker at once, so that it is ready by the time the project is. */
  constructor(setup: WorkerSetup) {
    this.workers = {
      latency: new LaneWorker(setup, { name: "latency", niceIncrement: 0, youngMegabytes: 24 }),
      background: new LaneWorker(setup, { name: "background", niceIncrement: 2, youngMegabytes: 24 }),
    };
    this.workers.latency.start();
    this.summarisers = new Summarisers(setup, (progress) => this.onSummaryProgress(progress));
    this.primer = new Primer(this.summarisers, {
      isStarted: () => this.workers.background.isStarted,
      primeBodies: (files, signal) => this.primeBodies(files, signal),
    });
    this.configure(this.settings);
  }

  configure(settings: LaneSettings): void {
    this.settings = settings;
    this.primer.isEnabled = settings.prime && !this.isSingleThreaded;
    // One core is left for the lanes, and for V8's compiler and collector.
    this.summarisers.maxWorkers = Math.max(
      1,
      (settings.threads ?? Math.min(availableParallelism(), DEFAULT_MAX_THREADS)) - 1,
    );
    if (this.isSingleThreaded && this.workers.background.isIdle) this.workers.background.retire();
  }

  setGraph(graph: CrateGraph): void {
    this.graph = graph;
    this.summarisers.setGraph(graph);
    this.primer.setGraph(graph);
  }

  /** Tells that there are no blocks at all, before any graph is known. */
  expectEmptyCache(): void {
    if (this.primer.isEnabled) this.summarisers.warmUp();
  }

  /** Starts on the standard crates while the rest of the project is still being loaded. */
  setEarlyGraph(graph: CrateGraph): void {
    if (this.graph.crates.length > 0) return;
    this.setGraph(graph);
    this.primer.expectLibraries();
  }

  setOpenFiles(files: Overlays): void {
    this.primer.setOpenFiles(files);
  }

  filesChanged(files: readonly FilePath[]): void {
    for (const worker of Object.values(this.workers)) worker.filesChanged(files);
  }

  /** The lanes that have a worker at present. */
  startedLanes(): Lane[] {
    return (["latency", "background"] as const).filter((lane) => this.workers[lane].isStarted);
  }

  /** Rejects with `Cancelled` or `TaskFailure`. */
  async run<Name extends TaskName>(
    options: RunOptions,
    name: Name,
    ...params: TaskParams<Name>
  ): Promise<TaskResult<Name>> {
    const task = { name, params, maySummarise: this.isSingleThreaded };
    const first = await this.serve(options, task);
    if (first.kind === "done") return first.value as TaskResult<Name>;
    // Tasks mostly miss the same blocks. Taking turns spares all but the first from running into each.
    const answer = this.retries[options.lane].then(() => this.retry(options, task, first.missing));
    this.retries[options.lane] = answer.catch(() => {});
    return (await unlessAborted(answer, options.signal)) as TaskResult<Name>;
  }

  /** Only the end of a thread gives all its memory back. One that is busy just forgets its memos. */
  async dropCaches(overlays: Overlays): Promise<void> {
    for (const lane of this.startedLanes()) {
      if (this.workers[lane].isIdle) this.workers[lane].retire();
      else await this.run({ lane, overlays }, "dropCaches");
    }
  }

  dispose(): void {
    this.primer.dispose();
    this.summarisers.dispose();
    for (const worker of Object.values(this.workers)) worker.dispose();
  }

  private get isSingleThreaded(): boolean {
    return this.settings.threads === 1;
  }

  private serve(options: RunOptions, task: Task): Promise<Attempt> {
    if (options.lane === "background") this.backgroundOverlays = options.overlays;
    return this.primer.pausedFor(() => this.attempt(options, task));
  }

  /** With the documents as the lane last saw them, so that its memos stay valid. */
  private async primeBodies(files: readonly FilePath[], signal: AbortSignal): Promise<Crate | undefined> {
    const options = { lane: "background", overlays: this.backgroundOverlays, signal } as const;
    const attempt = await this.attempt(options, { name: "primeBodies", params: [files], maySummarise: false });
    return attempt.kind === "missed" ? attempt.missing : undefined;
  }

  private async attempt({ lane, overlays, signal }: RunOptions, task: Task): Promise<Attempt> {
    const { graph } = this;
    const worker = this.workers[this.isSingleThreaded ? "latency" : lane];
    const result = await worker.run({ graph, overlays, task, urgent: lane === "latency", signal });
    this.retireTimer.refresh();
    if (result.kind === "cancelled") throw new Cancelled();
    if (result.kind === "failed") throw new TaskFailure(result.message, { cause: result.stack });
    return result.kind === "done" ? result : { kind: "missed", missing: graph.crates[result.crate] };
  }

  private async retry(options: RunOptions, task: Task, firstMissing: Crate): Promise<unknown> {
    let awaited: Crate | undefined;
    for (let missing = firstMissing; ;) {
      // A block that is missing even after it was built means that the cache is unusable.
      const maySummarise = missing === awaited || this.isSingleThreaded;
      if (this.graph.crates[missing.id] === missing) {
        const built = this.summarisers.require((awaited = missing).id, "request");
        // Where one block is missing others are too, and the summarisers need not wait to be asked for each.
        this.primer.expectLibraries(options.overlays);
        await unlessAborted(built, options.signal);
      }
      const attempt = await this.serve(options, { ...task, maySummarise });
      if (attempt.kind === "done") return attempt.value;
      ({ missing } = attempt);
    }
  }

  private retireBloatedWorkers(): void {
    for (const worker of Object.values(this.workers)) if (worker.isIdle && worker.isBloated) worker.retire();
  }
}

/** Waits for `work`, but rejects with `Cancelled` as soon as `signal` is aborted. */
export function unlessAborted<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  return new Promise((resolve, reject) => {
    const cancel = (): void => reject(new Cancelled());
    if (signal?.aborted) cancel();
    signal?.addEventListener("abort", cancel);
    void work.then(resolve, reject).finally(() => signal?.removeEventListener("abort", cancel));
  });
}
