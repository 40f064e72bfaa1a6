/** Tasks that look after a worker rather than answer the user. */
import { getHeapStatistics } from "node:v8";
import { threadId } from "node:worker_threads";
import type { Db } from "../inputs/db";
import type { QueryStatistics } from "../query";

export interface WorkerStatistics {
  readonly threadId: number;
  readonly heapBytes: number;
  readonly queries: readonly QueryStatistics[];
}

export function workerStatistics(db: Db): WorkerStatistics {
  return { threadId, heapBytes: getHeapStatistics().total_physical_size, queries: db.queryStatistics() };
}

export function dropCaches(db: Db): void {
  db.clearMemos();
}
