/** Decides what is worked out before any request needs it: the blocks of libraries, and the bodies of the open crates. */
import type { FilePath } from "../../base/text";
import type { Crate, CrateGraph } from "../../inputs/crate-graph";
import { librariesBelow, librariesUsedBy } from "./forecast";
import { IdleWork } from "./idle-work";
import type { Overlays } from "../threads/lane-worker";
import type { Summarisers } from "../threads/summarisers";

const BETWEEN_REQUESTS_MILLISECONDS = 10;
/** Summarising what no request has missed would slow a restart, and typing. */
const USER_PAUSE_MILLISECONDS = 5000;
/** Priming goes on to the next body when one misses a block. */
const MISSES_BEFORE_WAITING = 20;

export interface BackgroundLane {
  isStarted(): boolean;
  /** Resolves to the library whose missing block stopped it, if one did. */
  primeBodies(files: readonly FilePath[], signal: AbortSignal): Promise<Crate | undefined>;
}

export class Primer {
  isEnabled = true;
  private crates: CrateGraph["crates"] = [];
  private openFiles: Overlays = new Map();
  private readonly idleWork = [
    new IdleWork(BETWEEN_REQUESTS_MILLISECONDS, (signal) => this.primeBodies(signal)),
    new IdleWork(USER_PAUSE_MILLISECONDS, () => this.primeLibraries()),
  ];

  constructor(
    private readonly summarisers: Summarisers,
    private readonly background: BackgroundLane,
  ) {}

  setGraph({ crates }: CrateGraph): void {
    this.crates = crates;
    for (const work of this.idleWork) work.request();
  }

  setOpenFiles(files: Overlays): void {
    this.openFiles = files;
    for (const work of this.idleWork) work.request();
  }

  /** Starts at once on the standard crates, and on the libraries that the documents name. */
  expectLibraries(documents = this.openFiles): void {
    if (this.isEnabled) this.summarisers.expect(librariesUsedBy(this.crates, documents));
  }

  async pausedFor<T>(request: () => Promise<T>): Promise<T> {
    for (const work of this.idleWork) work.suspend();
    try {
      return await request();
    } finally {
      for (const work of this.idleWork) work.resume();
    }
  }

  dispose(): void {
    for (const work of this.idleWork) work.dispose();
  }

  /** Not worth starting the background lane for. */
  private async primeBodies(signal: AbortSignal): Promise<boolean> {
    if (!this.isEnabled || !this.background.isStarted()) return false;
    const awaited = new Set<Crate>();
    for (let misses = 1; ; misses++) {
      const missing = await this.background.primeBodies([...this.openFiles.keys()], signal);
      // A block that is missing even after it was built means that the cache is unusable.
      if (!missing || awaited.has(missing)) return true;
      signal.throwIfAborted(); // A new graph aborts it.
      const built = this.summarisers.require(missing.id, "priming");
      if (misses % MISSES_BEFORE_WAITING > 0) continue;
      await built;
      awaited.add(missing);
    }
  }

  private async primeLibraries(): Promise<boolean> {
    if (!this.isEnabled) return true;
    const { crates, openFiles } = this;
    const below = [...openFiles.keys()].flatMap((file) => librariesBelow(crates, file));
    this.summarisers.prepare(librariesUsedBy(crates, openFiles), below);
    return true;
  }
}
