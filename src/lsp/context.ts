/** All that a handler needs, fixed at the point of the input where its message stood. */
import type * as lsp from "vscode-languageserver";
import { getOrAdd } from "../base/collections";
import type { FilePath, FilePosition, FileRange } from "../base/text";
import type { TaskName, TaskParams, TaskResult } from "../lanes/job";
import { type Lane, unlessAborted } from "../lanes/lanes";
import type { Settings } from "../workspace/settings";
import type { Client } from "./client";
import { type OpenDocuments, findOpen } from "./text/documents";
import type { Server } from "./server";
import type { TextFile } from "./text/text-file";
import { pathOfUri } from "./text/uris";

export class Context {
  readonly client: Client;
  readonly settings: Settings;
  readonly openDocuments: OpenDocuments;
  private readonly readFromDisk = new Map<FilePath, TextFile>();

  constructor(
    readonly server: Server,
    /** Aborted when the answer is no longer wanted. */
    readonly signal?: AbortSignal,
  ) {
    this.client = server.client;
    this.settings = server.settings;
    this.openDocuments = server.documents.open;
  }

  /** The open document, or else the file on disk. */
  file(which: FilePath | lsp.TextDocumentIdentifier): TextFile {
    if (typeof which !== "string") return findOpen(this.openDocuments, which.uri) ?? this.file(pathOfUri(which.uri));
    return (
      this.openDocuments.get(which) ?? getOrAdd(this.readFromDisk, which, () => this.server.documents.onDisk(which))
    );
  }

  filePosition({ textDocument, position }: lsp.TextDocumentPositionParams): FilePosition {
    return this.file(textDocument).filePosition(position);
  }

  location(range: FileRange): lsp.Location {
    return this.file(range.file).location(range);
  }

  /** Runs a function of `lanes/tasks.ts` for which the user is waiting. */
  latency<Name extends TaskName>(name: Name, ...params: TaskParams<Name>): Promise<TaskResult<Name>> {
    return this.run("latency", name, ...params);
  }

  /** Runs a function of `lanes/tasks.ts` that may be slow. */
  background<Name extends TaskName>(name: Name, ...params: TaskParams<Name>): Promise<TaskResult<Name>> {
    return this.run("background", name, ...params);
  }

  async run<Name extends TaskName>(lane: Lane, name: Name, ...params: TaskParams<Name>): Promise<TaskResult<Name>> {
    // Someone in an editor would rather have a provisional answer than none for the length of a build.
    const isImpatient = lane === "latency" && this.client.name !== undefined;
    await (isImpatient ? unlessAborted(this.server.workspace.whenUsable(), this.signal) : this.whenLoaded());
    return this.server.lanes.run({ lane, overlays: this.openDocuments, signal: this.signal }, name, ...params);
  }

  /** An answer from a half-loaded project would be quick and wrong. */
  async whenLoaded(): Promise<void> {
    const { workspace } = this.server;
    if (workspace.loading) await unlessAborted(workspace.whenUsable(), this.signal);
    // A person is better served by a provisional graph than by a very long wait. A pipe is not.
    if (workspace.loading && this.server.hasAllInput) await unlessAborted(workspace.whenLoaded(), this.signal);
  }
}
