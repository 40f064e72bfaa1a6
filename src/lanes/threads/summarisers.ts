/**
 * Builds the blocks of frozen crates, on workers that end when the work does. Summarising makes far more garbage than
 * anything else, and only ending a thread returns all of its memory.
 *
 * Drafts that requests need are built at once; a worker builds those of dependencies as it runs into them. All else
 * waits for a quiet moment, and gives way to them.
 */
import { log } from "../../base/log";
import type { CrateGraph, CrateId } from "../../inputs/crate-graph";
import { Backlog } from "./backlog";
import { LaneWorker, type Overlays, type WorkerProfile, type WorkerSetup } from "./lane-worker";

const PROFILE: WorkerProfile = { name: "summarising", niceIncrement: 0, youngMegabytes: 48 };
const NO_OVERLAYS: Overlays = new Map();
/** One request often misses several blocks in turn. */
const QUIET_MILLISECONDS = 700;

export interface SummaryProgress {
  readonly crate: string;
  readonly finished: number;
  readonly total: number;
}

interface Waiter {
  readonly crate: CrateId;
  readonly asker: "request" | "priming";
  readonly resume: () => void;
}

/** The state of the work on one graph. */
class Plan {
  readonly needed = new Backlog();
  readonly toComplete = new Backlog();
  readonly toDraft = new Backlog();
  readonly waiters: Waiter[] = [];

  constructor(readonly graph: CrateGraph) {}

  progress(): { finished: number; total: number } {
    const backlogs = [this.needed, this.toComplete, this.toDraft];
    const count = (which: "finished" | "known"): number => backlogs.reduce((sum, each) => sum + each[which].size, 0);
    return { finished: count("finished"), total: count("known") };
  }
}

export class Summarisers {
  maxWorkers = 1;
  private readonly workers: LaneWorker[] = [];
  /** A worker may be in both, with its other work interrupted. */
  private readonly onNeeded = new Set<LaneWorker>();
  private readonly onOther = new Set<LaneWorker>();
  private plan: Plan | undefined;
  /** Until a block proves to be missing, this is only a check, not worth a second thread or a progress bar. */
  private blocksAreMissing = false;
  private quietTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly setup: WorkerSetup,
    private readonly onProgress: (progress: SummaryProgress | undefined) => void,
  ) {}

  /** Work on the graph before stops after the crates in hand, whose blocks the new graph probably shares. */
  setGraph(graph: CrateGraph | undefined): void {
    for (const { resume } of this.plan?.waiters ?? []) resume();
    this.plan = graph && new Plan(graph);
  }

  /** Gets a worker ready for work that is sure to come. */
  warmUp(): void {
    if (this.workers.length === 0) this.workers.push(new LaneWorker(this.setup, PROFILE));
    this.workers[0].start();
    this.awaitQuiet();
  }

  /** Starts at once on drafts that a request will probably need, and completes them afterwards. */
  expect(crates: readonly CrateId[]): void {
    this.plan?.needed.add(crates);
    this.plan?.toComplete.add(crates);
    this.dispatch();
  }

  prepare(complete: readonly CrateId[], drafted: readonly CrateId[]): void {
    this.plan?.toComplete.add(complete);
    this.plan?.toDraft.add(drafted);
    this.dispatch();
  }

  /** Resolves once the crate has a block or has failed, or the graph is replaced. */
  require(crate: CrateId, asker: Waiter["asker"]): Promise<void> {
    const { plan } = this;
    if (!plan || plan.needed.finished.has(crate)) return Promise.resolve();
    const built = new Promise<void>((resume) => plan.waiters.push({ crate, asker, resume }));
    this.blocksAreMissing = true;
    plan.needed.add([crate]);
    plan.needed.prefer((id) => plan.waiters.some((waiter) => waiter.crate === id));
    plan.needed.prefer((id) => plan.waiters.some((waiter) => waiter.crate === id && waiter.asker === "request"));
    this.dispatch();
    return built;
  }

  dispose(): void {
    this.setGraph(undefined);
    clearTimeout(this.quietTimer);
    for (const worker of this.workers) worker.dispose();
  }

  private awaitQuiet(): void {
    clearTimeout(this.quietTimer);
    this.quietTimer = setTimeout(() => {
      this.quietTimer = undefined;
      this.dispatch();
    }, QUIET_MILLISECONDS).unref();
  }

  private dispatch(): void {
    const { plan } = this;
    if (plan) this.fill(plan, plan.needed, this.onNeeded);
    if (this.quietTimer || this.onNeeded.size > 0) return;
    if (plan) for (const backlog of [plan.toComplete, plan.toDraft]) this.fill(plan, backlog, this.onOther);
    if (this.onOther.size > 0) return;
    for (const worker of this.workers) worker.retire();
    if (this.blocksAreMissing) this.onProgress(undefined);
    this.blocksAreMissing = false;
  }

  private fill(plan: Plan, backlog: Backlog, busy: Set<LaneWorker>): void {
    while (busy.size < (this.blocksAreMissing ? this.maxWorkers : 1)) {
      const crate = backlog.next();
      if (crate === undefined) return;
      // The first workers have the warmest code.
      let worker = this.workers.find((candidate) => !busy.has(candidate));
      if (!worker) this.workers.push((worker = new LaneWorker(this.setup, PROFILE)));
      busy.add(worker);
      void this.summarise(plan, backlog, crate, worker).then(() => {
        busy.delete(worker);
        this.dispatch();
      });
    }
  }

  private async summarise(plan: Plan, backlog: Backlog, crate: CrateId, worker: LaneWorker): Promise<void> {
    const { name } = plan.graph.crates[crate];
    if (this.blocksAreMissing) this.onProgress({ crate: name, ...plan.progress() });
    const urgent = backlog === plan.needed;
    const completes = backlog === plan.toComplete;
    const taskName = urgent ? "ensureBlock" : completes ? "completeBlock" : "prepareBlock";
    const task = { name: taskName, params: [crate], maySummarise: true, isLeisurely: !urgent } as const;
    const startedAt = performance.now();
    const result = await worker.run({ graph: plan.graph, overlays: NO_OVERLAYS, task, urgent });
    log.debug(`${completes ? "completing" : "drafting"} ${name} took ${Math.round(performance.now() - startedAt)} ms`);
    if (result.kind === "failed") log.error(`could not summarise ${name}: ${result.message}`, { stack: result.stack });

    this.blocksAreMissing ||= worker.hasSummarised;
    backlog.finished.add(crate);
    if (!urgent) return;
    for (const waiter of plan.waiters) if (waiter.crate === crate) waiter.resume();
    this.awaitQuiet();
  }
}
