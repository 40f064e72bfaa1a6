/**
 * Builds the blocks of frozen crates, on workers that end when the work does. Summarising makes far more garbage than
 * anything else, and only ending a thread returns all of its memory.
 *
 * Drafts are built at once, since requests wait for them; a worker builds those of dependencies as it runs into them.
 * Blocks are completed in a quiet moment, at the lowest priority.
 */
import { log } from "../base/log";
import type { CrateGraph, CrateId } from "../inputs/crate-graph";
import { Crew } from "./crew";
import type { WorkerProfile, WorkerSetup } from "./lane-worker";

const DRAFTING: WorkerProfile = { name: "drafting", niceIncrement: 1, youngMegabytes: 48 };
const COMPLETING: WorkerProfile = { name: "completing", niceIncrement: 19, youngMegabytes: 24 };
/** One request often misses several blocks in turn, and on a warm start checking blocks must not slow the answers. */
const QUIET_MILLISECONDS = 1000;

export interface SummaryProgress {
  readonly crate: string;
  readonly finished: number;
  readonly total: number;
}

export class Summarisers {
  maxWorkers = 1;
  private readonly drafters: Crew;
  private readonly completers: Crew;
  private graph: CrateGraph | undefined;
  private waiters: { readonly crate: CrateId; readonly resume: () => void }[] = [];
  /** Until a block proves to be missing, this is only a check, not worth a second thread or a progress bar. */
  private blocksAreMissing = false;
  private quietTimer: NodeJS.Timeout | undefined;

  constructor(
    setup: WorkerSetup,
    private readonly onProgress: (progress: SummaryProgress | undefined) => void,
  ) {
    this.drafters = new Crew(setup, DRAFTING, "ensureBlock");
    this.completers = new Crew(setup, COMPLETING, "completeBlock");
  }

  /** Work on the graph before stops after the crates in hand, whose blocks the new graph probably shares. */
  setGraph(graph: CrateGraph | undefined): void {
    for (const { resume } of this.waiters.splice(0)) resume();
    this.graph = graph;
    this.drafters.forget();
    this.completers.forget();
  }

  /** Starts at once on drafts that a request will probably need. */
  expect(crates: readonly CrateId[]): void {
    for (const crate of crates) this.drafters.add(crate);
    this.dispatch();
  }

  /** Has the blocks completed once things are quiet. */
  prepare(crates: readonly CrateId[]): void {
    for (const crate of crates) this.completers.add(crate);
    if (this.completers.busyCount === 0) this.awaitQuiet();
  }

  /** Resolves once the crate has a block or has failed, or the graph is replaced. */
  require(crate: CrateId): Promise<void> {
    if (!this.graph || this.drafters.finished.has(crate)) return Promise.resolve();
    const built = new Promise<void>((resume) => this.waiters.push({ crate, resume }));
    this.blocksAreMissing = true;
    this.drafters.add(crate);
    this.drafters.prefer((id) => this.waiters.some((waiter) => waiter.crate === id));
    this.dispatch();
    return built;
  }

  dispose(): void {
    this.setGraph(undefined);
    clearTimeout(this.quietTimer);
    this.drafters.dispose();
    this.completers.dispose();
  }

  private awaitQuiet(): void {
    clearTimeout(this.quietTimer);
    this.quietTimer = setTimeout(() => {
      this.quietTimer = undefined;
      this.dispatch();
    }, QUIET_MILLISECONDS).unref();
  }

  private dispatch(): void {
    const { graph, drafters, completers } = this;
    const hasRoom = (crew: Crew): boolean =>
      crew.hasWork && crew.busyCount < (this.blocksAreMissing ? this.maxWorkers : 1);
    while (graph && hasRoom(drafters)) void this.perform(graph, drafters);
    if (this.quietTimer || drafters.busyCount > 0) return;
    drafters.retire();
    while (graph && hasRoom(completers)) void this.perform(graph, completers);
    if (completers.busyCount > 0) return;
    completers.retire();
    if (this.blocksAreMissing) this.onProgress(undefined);
    this.blocksAreMissing = false;
  }

  private async perform(graph: CrateGraph, crew: Crew): Promise<void> {
    const startedAt = performance.now();
    const { crate, outcome } = crew.startNext(graph);
    const { name } = graph.crates[crate];
    if (this.blocksAreMissing) this.onProgress({ crate: name, ...this.progress() });
    const { result, hasSummarised } = await outcome;
    log.debug(`${crew.profile.name} ${name} took ${Math.round(performance.now() - startedAt)} ms`);
    if (result.kind === "failed") log.error(`could not summarise ${name}: ${result.message}`, { stack: result.stack });
    this.blocksAreMissing ||= hasSummarised;
    if (crew === this.drafters) {
      if (graph === this.graph) this.drafted(crate);
      this.awaitQuiet();
    }
    this.dispatch();
  }

  private drafted(crate: CrateId): void {
    for (const waiter of this.waiters) if (waiter.crate === crate) waiter.resume();
    this.waiters = this.waiters.filter((waiter) => waiter.crate !== crate);
    this.completers.add(crate);
    // The next start will need the same ones, and the server may not live to finish the rest.
    this.completers.prefer((id) => this.drafters.finished.has(id));
  }

  /** Every crate that is drafted is completed too, so each counts twice. */
  private progress(): { finished: number; total: number } {
    const { drafters, completers } = this;
    const total = drafters.known.size + new Set([...drafters.known, ...completers.known]).size;
    return { finished: drafters.finished.size + completers.finished.size, total };
  }
}
