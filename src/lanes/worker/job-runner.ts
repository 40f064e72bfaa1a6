/** A worker's side of a lane: keeps its database in step with the main thread, and runs tasks on it. */
import { constants, getPriority, setPriority } from "node:os";
import { CancellationFlag, Cancelled } from "../../base/cancellation";
import { setLogSink } from "../../base/log";
import { TOO_DEEP_MESSAGE, isStackOverflow } from "../../base/stack";
import type { CrateId } from "../../inputs/crate-graph";
import type { Db } from "../../inputs/db";
import type { Host } from "../../inputs/host";
import { openDatabase } from "../../semantics";
import { IdleTidier } from "../idle-tidier";
import type { InputChanges, Job, JobReply, Outcome, Task } from "../job";

export type TaskTable = Readonly<Record<string, (db: Db, ...params: never[]) => unknown>>;

/** A collection drops whatever was not used since the last one, so they must not come too close together. */
const REVISIONS_PER_COLLECTION = 200;

/** Elsewhere than on Linux it would be that of the whole process. */
function lowerThreadPriority(): void {
  const { PRIORITY_BELOW_NORMAL: lower } = constants.priority;
  try {
    if (process.platform === "linux" && getPriority() < lower) setPriority(lower);
  } catch {
    // A sandbox may forbid it, which costs only speed.
  }
}

export class JobRunner {
  private readonly host: Host;
  private db: Db | undefined;
  private logs: JobReply["logs"][number][] = [];
  private maySummarise = false;
  private summarised = false;
  private missingBlock: CrateId | undefined;
  private collectedAtRevision = 0;
  private readonly tidier = new IdleTidier(() => this.collectGarbage());

  constructor(
    host: Host,
    private readonly tasks: TaskTable,
  ) {
    this.host = Object.assign(host, { beforeSummarising: (crate: CrateId) => this.beforeSummarising(crate) });
    setLogSink((...entry) => this.logs.push(entry));
  }

  run({ changes, task, cancellation }: Job): JobReply {
    if (task.isLeisurely) lowerThreadPriority();
    this.summarised = false;
    const limitedBefore = this.db?.timesLimited ?? 0;
    const outcome = this.attempt(changes, task, new CancellationFlag(cancellation));
    this.tidier.noteActivity();
    const swept = (this.db?.timesLimited ?? 0) - limitedBefore > 1;
    return { outcome, summarised: this.summarised, swept, logs: this.logs.splice(0) };
  }

  private attempt(changes: InputChanges, task: Task, flag: CancellationFlag): Outcome {
    this.maySummarise = task.maySummarise;
    this.missingBlock = undefined;
    try {
      const db = this.catchUp(changes);
      if (!db) return { kind: "needsInputs" };
      const work = (): unknown => this.tasks[task.name](db, ...(task.params as never[]));
      const value = db.withCancellation(() => this.missingBlock !== undefined || flag.isCancelled(), work);
      return { kind: "done", value };
    } catch (error) {
      if (this.missingBlock !== undefined) return { kind: "needsBlock", crate: this.missingBlock };
      if (error instanceof Cancelled) return { kind: "cancelled" };
      if (!(error instanceof Error)) return { kind: "failed", message: String(error) };
      if (!isStackOverflow(error)) {
        return { kind: "failed", message: error.message, stack: error.stack };
      }
      this.db = undefined; // Its clean-up code may have overflowed too.
      return { kind: "failed", message: TOO_DEEP_MESSAGE, stack: error.stack };
    }
  }

  private catchUp({ graph, overlays, changedOnDisk }: InputChanges): Db | undefined {
    if (graph) {
      this.db = openDatabase(graph, this.host);
      this.collectedAtRevision = 0;
    }
    for (const [file, text] of overlays) this.db?.setOverlay(file, text);
    for (const file of changedOnDisk) this.db?.fileChangedOnDisk(file);
    return this.db;
  }

  private beforeSummarising(crate: CrateId): void {
    if (this.maySummarise) {
      this.summarised = true;
      return;
    }
    this.missingBlock = crate;
    throw new Cancelled();
  }

  private collectGarbage(): void {
    if (!this.db || this.db.revision - this.collectedAtRevision < REVISIONS_PER_COLLECTION) return;
    this.db.collectGarbage();
    this.collectedAtRevision = this.db.revision;
  }
}
