/** The messages between the main thread and a worker. */
import type { LogDetails, LogLevel } from "../base/log";
import type { FilePath } from "../base/text";
import type { CrateGraph, CrateId } from "../inputs/crate-graph";
import type * as tasks from "./tasks";

type Tasks = typeof tasks;
export type TaskName = keyof Tasks;
export type TaskParams<Name extends TaskName> = Parameters<Tasks[Name]> extends [unknown, ...infer Rest] ? Rest : [];
export type TaskResult<Name extends TaskName> = ReturnType<Tasks[Name]>;

export interface Task {
  readonly name: TaskName;
  /** The function's arguments after the database. */
  readonly params: readonly unknown[];
  /** If false, meeting a library that has no block yet ends the task with `needsBlock`. */
  readonly maySummarise: boolean;
  /** Lowers the priority of the worker's thread, which cannot be raised again. */
  readonly isLeisurely?: boolean;
}

/** What changed since the worker's last job. */
export interface InputChanges {
  /** Starts a new database, in which case `overlays` lists every open document. */
  readonly graph?: CrateGraph;
  readonly overlays: readonly (readonly [FilePath, string | undefined])[];
  readonly changedOnDisk: readonly FilePath[];
}

export interface Job {
  readonly changes: InputChanges;
  readonly task: Task;
  /** The buffer of a `CancellationFlag`. */
  readonly cancellation: SharedArrayBuffer;
}

export type Outcome =
  | { readonly kind: "done"; readonly value: unknown }
  | { readonly kind: "cancelled" }
  | { readonly kind: "needsBlock"; readonly crate: CrateId }
  /** The worker has no database: it replaced one that died, or gave its own up after a stack overflow. */
  | { readonly kind: "needsInputs" }
  | { readonly kind: "failed"; readonly message: string; readonly stack?: string };

export interface JobReply {
  readonly outcome: Outcome;
  /** Whether the job built a library's block. */
  readonly summarised: boolean;
  /** Whether it passed over so much code that the ids and types it left behind fill the heap. */
  readonly swept: boolean;
  readonly logs: readonly (readonly [LogLevel, string, LogDetails?])[];
}
