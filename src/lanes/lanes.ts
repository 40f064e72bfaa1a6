/**
 * Runs analysis off the main thread. The latency lane serves what the user is waiting for, the background
 * lane everything slow. Each has one long-lived worker with a database of its own.
 */
import { availableParallelism } from "node:os";
import { posix } from "node:path";
import { Cancelled } from "../base/cancellation";
import type { FilePath } from "../base/text";
import type { Crate, CrateGraph, CrateId } from "../inputs/crate-graph";
import { isInside } from "../inputs/db";
import type { TaskName, TaskParams, TaskResult } from "./job";
import { LaneWorker, type Overlays, type WorkerSetup } from "./lane-worker";
import { Summarisers, type SummaryProgress } from "./summarisers";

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

/** A task threw, or killed its worker. */
export class TaskFailure extends Error {
  override readonly name = "TaskFailure";
}

/** Each summarising worker has a heap of its own, and dependency graphs are rarely wider than this. */
const DEFAULT_MAX_THREADS = 4;
/** On a warm start every block exists, and checking that must not slow the first answers. */
const PRIMING_DELAY_MILLISECONDS = 1000;
const RETIRE_AFTER_MILLISECONDS = 2000;

export class Lanes {
  /** Called with undefined when summarising ends. */
  onSummaryProgress: (progress: SummaryProgress | undefined) => void = () => {};
  private readonly workers: Readonly<Record<Lane, LaneWorker>>;
  private readonly summarisers: Summarisers;
  private graph: CrateGraph = { crates: [], expandAttributeMacros: false };
  private settings: LaneSettings = { threads: null, prime: true };
  private openFiles: readonly FilePath[] = [];
  private primingTimer: NodeJS.Timeout | undefined;
  private readonly retireTimer = setTimeout(() => this.retireBloatedWorkers(), RETIRE_AFTER_MILLISECONDS).unref();

  /** Starts the latency worker at once, so that it is ready by the time the project is. */
  constructor(setup: WorkerSetup) {
    this.workers = {
      latency: new LaneWorker(setup, { name: "latency", niceIncrement: 0, youngMegabytes: 24 }),
      background: new LaneWorker(setup, { name: "background", niceIncrement: 2, youngMegabytes: 24 }),
    };
    this.workers.latency.start();
    this.summarisers = new Summarisers(setup, (progress) => this.onSummaryProgress(progress));
    this.configure(this.settings);
  }

  configure(settings: LaneSettings): void {
    this.settings = settings;
    this.summarisers.maxWorkers = settings.threads ?? Math.min(availableParallelism(), DEFAULT_MAX_THREADS);
    if (this.isSingleThreaded && this.workers.background.isIdle) this.workers.background.retire();
  }

  setGraph(graph: CrateGraph): void {
    this.graph = graph;
    this.summarisers.setGraph(graph);
    this.primeSoon();
  }

  /** Starts on the standard crates while the rest of the project is still being loaded. */
  setEarlyGraph(graph: CrateGraph): void {
    if (this.graph.crates.length > 0) return;
    this.setGraph(graph);
    this.prime();
  }

  setOpenFiles(files: readonly FilePath[]): void {
    this.openFiles = files;
    this.primeSoon();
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
    { lane, overlays, signal }: RunOptions,
    name: Name,
    ...params: TaskParams<Name>
  ): Promise<TaskResult<Name>> {
    let maySummarise = this.isSingleThreaded;
    let awaited: Crate | undefined;
    for (;;) {
      const { graph } = this;
      const worker = this.workers[this.isSingleThreaded ? "latency" : lane];
      const task = { name, params, maySummarise };
      const result = await worker.run({ graph, overlays, task, urgent: lane === "latency", signal });
      this.retireTimer.refresh();
      if (result.kind === "done") return result.value as TaskResult<Name>;
      if (result.kind === "cancelled") throw new Cancelled();
      if (result.kind === "failed") throw new TaskFailure(result.message, { cause: result.stack });
      if (graph !== this.graph) continue;
      // A block that is missing even after it was built means that the cache is unusable.
      maySummarise = graph.crates[result.crate] === awaited;
      awaited = graph.crates[result.crate];
      const built = this.summarisers.require(result.crate);
      this.prime();
      await unlessAborted(built, signal);
    }
  }

  /** Only the end of a thread gives all its memory back. One that is busy just forgets its memos. */
  async dropCaches(overlays: Overlays): Promise<void> {
    for (const lane of this.startedLanes()) {
      if (this.workers[lane].isIdle) this.workers[lane].retire();
      else await this.run({ lane, overlays }, "dropCaches");
    }
  }

  dispose(): void {
    clearTimeout(this.primingTimer);
    this.summarisers.dispose();
    for (const worker of Object.values(this.workers)) worker.dispose();
  }

  private get isSingleThreaded(): boolean {
    return this.settings.threads === 1;
  }

  private primeSoon(): void {
    clearTimeout(this.primingTimer);
    this.primingTimer = setTimeout(() => this.prime(), PRIMING_DELAY_MILLISECONDS).unref();
  }

  private prime(): void {
    if (!this.settings.prime || this.isSingleThreaded) return;
    const { crates } = this.graph;
    const std = crates.filter((crate) => crate.origin === "std" && crate.name === "std").map((crate) => crate.id);
    this.summarisers.prepare([...std, ...this.openFiles.flatMap((file) => likelyCratesOf(crates, file))]);
  }

  private retireBloatedWorkers(): void {
    for (const worker of Object.values(this.workers)) if (worker.isIdle && worker.hasSummarised) worker.retire();
  }
}

/** A guess from paths alone: the crates whose root file is in the nearest folder above `file`. */
export function likelyCratesOf(crates: readonly Crate[], file: FilePath): CrateId[] {
  const depth = ({ rootFile }: Crate): number => {
    const folder = posix.dirname(rootFile);
    return rootFile === file ? Infinity : isInside(file, folder) ? folder.length : 0;
  };
  const depths = crates.map(depth);
  const deepest = depths.reduce((a, b) => Math.max(a, b), 1);
  return crates.filter((_, index) => depths[index] === deepest).map((crate) => crate.id);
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
