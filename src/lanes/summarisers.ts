/**
 * Builds the blocks of frozen crates, dependencies first, on workers that end when the work does.
 * Summarising makes far more garbage than anything else, and only ending a thread returns all of its memory.
 */
import { log } from "../base/log";
import type { CrateGraph, CrateId } from "../inputs/crate-graph";
import { LaneWorker, type Overlays, type WorkerProfile, type WorkerSetup } from "./lane-worker";

const PROFILE: WorkerProfile = { name: "summarising", niceIncrement: 1, youngMegabytes: 48 };
const NO_OVERLAYS: Overlays = new Map();
/** One request often misses several blocks in turn. */
const LINGER_MILLISECONDS = 400;

export interface SummaryProgress {
  readonly crate: string;
  readonly finished: number;
  readonly total: number;
}

/** The state of the work on one graph. */
interface Plan {
  readonly graph: CrateGraph;
  /** Not yet started; true if a request waits for it. */
  readonly wanted: Map<CrateId, boolean>;
  readonly started: Set<CrateId>;
  /** Includes those that failed. */
  readonly finished: Set<CrateId>;
  readonly waiters: { readonly crate: CrateId; readonly resume: () => void }[];
}

export class Summarisers {
  maxWorkers = 1;
  private readonly workers: LaneWorker[] = [];
  private readonly busy = new Set<LaneWorker>();
  private plan: Plan | undefined;
  /** Until a block proves to be missing, this is only a check, not worth a second thread or a progress bar. */
  private blocksAreMissing = false;
  private lingerTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly setup: WorkerSetup,
    private readonly onProgress: (progress: SummaryProgress | undefined) => void,
  ) {}

  /** Work on the graph before stops after the crates in hand, whose blocks the new graph probably shares. */
  setGraph(graph: CrateGraph | undefined): void {
    for (const { resume } of this.plan?.waiters ?? []) resume();
    this.plan = graph && { graph, wanted: new Map(), started: new Set(), finished: new Set(), waiters: [] };
  }

  /** Queues the frozen crates among `crates` and all that they depend on. */
  prepare(crates: readonly CrateId[]): void {
    if (!this.plan) return;
    want(this.plan, crates, false);
    this.dispatch();
  }

  /** Resolves once the crate is summarised or has failed, or the graph is replaced. */
  require(crate: CrateId): Promise<void> {
    const { plan } = this;
    if (!plan || plan.finished.has(crate)) return Promise.resolve();
    this.blocksAreMissing = true;
    want(plan, [crate], true);
    this.dispatch();
    return new Promise((resume) => plan.waiters.push({ crate, resume }));
  }

  dispose(): void {
    this.setGraph(undefined);
    for (const worker of this.workers) worker.dispose();
  }

  private dispatch(): void {
    clearTimeout(this.lingerTimer);
    const { plan } = this;
    while (plan && this.busy.size < (this.blocksAreMissing ? this.maxWorkers : 1)) {
      const crate = nextCrate(plan);
      if (crate === undefined) break;
      void this.summarise(plan, crate);
    }
    if (this.busy.size === 0) this.lingerTimer = setTimeout(() => this.rest(), LINGER_MILLISECONDS).unref();
  }

  private async summarise(plan: Plan, crate: CrateId): Promise<void> {
    let worker = this.workers.find((candidate) => !this.busy.has(candidate));
    if (!worker) this.workers.push((worker = new LaneWorker(this.setup, PROFILE)));
    this.busy.add(worker);
    plan.wanted.delete(crate);
    plan.started.add(crate);
    const { name } = plan.graph.crates[crate];
    if (this.blocksAreMissing) {
      this.onProgress({ crate: name, finished: plan.finished.size, total: plan.started.size + plan.wanted.size });
    }

    const task = { name: "ensureBlock", params: [crate], maySummarise: true } as const;
    const startedAt = performance.now();
    const result = await worker.run({ graph: plan.graph, overlays: NO_OVERLAYS, task, urgent: false });
    log.debug(`the block of ${name} took ${Math.round(performance.now() - startedAt)} ms`);
    if (result.kind === "failed") log.error(`could not summarise ${name}: ${result.message}`, { stack: result.stack });

    this.blocksAreMissing ||= worker.hasSummarised;
    this.busy.delete(worker);
    plan.finished.add(crate);
    for (const waiter of plan.waiters) if (waiter.crate === crate) waiter.resume();
    this.dispatch();
  }

  private rest(): void {
    for (const worker of this.workers) worker.retire();
    if (this.blocksAreMissing) this.onProgress(undefined);
    this.blocksAreMissing = false;
  }
}

function want(plan: Plan, roots: readonly CrateId[], awaited: boolean): void {
  const reached = new Set(roots);
  for (const id of reached) {
    if (plan.graph.crates[id].frozen && !plan.started.has(id))
      plan.wanted.set(id, awaited || plan.wanted.get(id) === true);
    for (const needed of prerequisites(plan.graph, id)) reached.add(needed);
  }
}

/** Every crate may name these, and hardly any does. One that does has them built when it gets there. */
const RARELY_NAMED = new Set(["test", "proc_macro"]);

/** A compiled proc-macro crate exports nothing but macros, so what it was built with is of no interest. */
function prerequisites({ crates }: CrateGraph, id: CrateId): CrateId[] {
  const { frozen, isProcMacro, dependencies } = crates[id];
  return dependencies
    .map(({ crate }) => crate)
    .filter((crate) =>
      crates[crate].origin === "std" ? !RARELY_NAMED.has(crates[crate].name) : !(frozen && isProcMacro),
    );
}

/** Among the crates whose dependencies are done: those awaited first, then std, then in the graph's order. */
function nextCrate({ graph, wanted, finished }: Plan): CrateId | undefined {
  const rank = (id: CrateId): number => (wanted.get(id) ? 0 : graph.crates[id].origin === "std" ? 1 : 2);
  return [...wanted.keys()]
    .filter((id) => prerequisites(graph, id).every((crate) => finished.has(crate) || !graph.crates[crate].frozen))
    .sort((a, b) => rank(a) - rank(b) || a - b)[0];
}
