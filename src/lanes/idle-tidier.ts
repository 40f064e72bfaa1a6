/** Gives a thread's spare memory back to the system once the thread has been left alone for a while. */
import { getHeapStatistics } from "node:v8";
import { threadId } from "node:worker_threads";
import { log } from "../base/log";

const IDLE_MILLISECONDS = 1500;
/** Compacting stops the thread for tens of milliseconds, so it must have something to gain. */
const GROWTH_WORTH_COMPACTING = 8 * 1024 * 1024;

export class IdleTidier {
  private compactedSize = heapSize();
  private readonly timer = setTimeout(() => void this.tidy(), IDLE_MILLISECONDS).unref();

  constructor(private readonly dropUnused?: () => void) {}

  noteActivity(): void {
    this.timer.refresh();
  }

  private async tidy(): Promise<void> {
    this.dropUnused?.();
    if (!process.features.inspector || heapSize() - this.compactedSize < GROWTH_WORTH_COMPACTING) return;
    // Unlike an ordinary collection, this one also releases the young generation and free pages. No port is opened.
    const { Session } = await import("node:inspector");
    const session = new Session();
    session.connect();
    session.post("HeapProfiler.collectGarbage", () => {
      this.compactedSize = heapSize();
      log.debug("compacted a heap", { threadId, bytes: this.compactedSize });
      setImmediate(() => session.disconnect());
    });
  }
}

export function heapSize(): number {
  return getHeapStatistics().total_physical_size;
}
