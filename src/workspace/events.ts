/** What the workspace tells its owner. */
import type { FilePath } from "../base/text";
import type { CrateGraph } from "../inputs/crate-graph";

export interface Status {
  readonly health: "ok" | "warning" | "error";
  /** True once the project model, build scripts and proc macros are loaded. */
  readonly quiescent: boolean;
  readonly message?: string;
}

export interface Progress {
  readonly token: string;
  readonly title: string;
  readonly state: "begin" | "report" | "end";
  readonly message?: string;
}

/** A mistake in a project file. Line and column count from zero, the column in UTF-16 units. */
export interface ManifestFault {
  readonly file: FilePath;
  readonly line: number;
  readonly column: number;
  readonly message: string;
}

export const NOT_UTF8 = "the file is not UTF-8; save it again as UTF-8";

/** The bytes of another encoding often read as a mistake of syntax, which is then not the cause. */
export function syntaxFaultIn(text: string, message: string): string {
  return text.includes("\ufffd") ? `${message} (${NOT_UTF8})` : message;
}

export interface WorkspaceEvents {
  /** Called only when the graph differs from the last. During a long build it may be provisional. */
  onGraph(graph: CrateGraph): void;
  /** On a cold start, the standard crates alone, so that they can be summarised while cargo works. */
  onEarlyGraph?(graph: CrateGraph): void;
  onStatus(status: Status): void;
  onProgress(progress: Progress): void;
  /** Changes seen by the server's own watcher. */
  onFilesChanged(files: readonly FilePath[]): void;
  /** Replaces the faults reported before. */
  onManifestFaults?(faults: readonly ManifestFault[]): void;
  /** Advice to show to the user once. */
  onNotice?(message: string): void;
}

/** Shows progress for as long as `work` runs. */
export async function withProgress<T>(
  onProgress: (progress: Progress) => void,
  token: string,
  title: string,
  work: (report: (message: string) => void) => Promise<T>,
): Promise<T> {
  onProgress({ token, title, state: "begin" });
  try {
    return await work((message) => onProgress({ token, title, state: "report", message }));
  } finally {
    onProgress({ token, title, state: "end" });
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
