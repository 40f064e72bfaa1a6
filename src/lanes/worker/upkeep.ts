/** Tasks that look after a worker rather than answer the user. */
import { threadId } from "node:worker_threads";
import type { Db } from "../../inputs/db";
import type { QueryStatistics } from "../../query";
import { heapSize } from "../idle-tidier";

export interface WorkerStatistics {
  readonly threadId: number;
  readonly heapBytes: number;
  readonly queries: readonly QueryStatistics[];
}

export function workerStatistics(db: Db): WorkerStatistics {
  return { threadId, heapBytes: heapSize(), queries: db.queryStatistics() };
}

export function dropCaches(db: Db): void {
  db.clearMemos();
}
