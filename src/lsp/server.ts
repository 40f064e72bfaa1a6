/** The state of an initialised server, and the wiring between the workspace, the lanes and the client. */
import { EventEmitter } from "node:events";
import type * as lsp from "vscode-languageserver";
import type { FilePath } from "../base/text";
import type { Lanes } from "../lanes/lanes";
import type { SummaryProgress } from "../lanes/threads/summarisers";
import type { ManifestFault, Status } from "../workspace/events";
import { cacheFolder, isFolder, toFilePath } from "../workspace/paths";
import type { Settings } from "../workspace/settings";
import { Workspace } from "../workspace/workspace";
import type { Client } from "./client";
import { Configuration } from "./configuration";
import { Documents } from "./text/documents";
import type { TextFile } from "./text/text-file";
import { isOnDisk, pathOfUri } from "./text/uris";

export interface ServerEvents {
  opened: [document: TextFile];
  edited: [document: TextFile];
  saved: [file: FilePath];
  closed: [document: TextFile];
  changedOnDisk: [files: readonly FilePath[]];
  /** Any answer may have changed without an edit: a new crate graph, new settings, or files changed on disk. */
  invalidated: [];
  /** The compiler's messages have changed. */
  checked: [];
  settings: [settings: Settings];
  status: [status: Status];
  manifestFaults: [faults: readonly ManifestFault[]];
  /** The last chance to end child processes. Listeners must be synchronous. */
  dispose: [];
}

export class Server {
  readonly events = new EventEmitter<ServerEvents>().setMaxListeners(0);
  readonly documents: Documents;
  readonly configuration: Configuration;
  readonly workspace: Workspace;
  folders: readonly FilePath[];
  status: Status = { health: "ok", quiescent: false };
  /** Set by `shutdown`, or by the end of the input. */
  hasAllInput = false;
  private isSummarising = false;
  private readonly finishers: (() => Promise<void>)[] = [];

  constructor(
    readonly client: Client,
    readonly lanes: Lanes,
    params: lsp.InitializeParams,
    readonly untrusted: boolean,
  ) {
    this.folders = foldersOf(params);
    this.documents = new Documents(client.encoding);
    this.configuration = new Configuration(client, params.initializationOptions, () => this.settingsChanged());
    this.configureLanes();
    if (!isFolder(`${cacheFolder()}/blocks`)) lanes.expectEmptyCache();
    lanes.onSummaryProgress = (progress) => this.showSummaryProgress(progress);
    this.workspace = new Workspace({
      folders: this.folders,
      settings: this.settings,
      clientWatches: client.capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration === true,
      untrusted,
      events: {
        onGraph: (graph) => {
          lanes.setGraph(graph);
          this.documents.respell((path) => this.spellingOf(path));
          this.events.emit("invalidated");
        },
        onEarlyGraph: (graph) => lanes.setEarlyGraph(graph),
        onStatus: (status) => this.statusChanged(status),
        onProgress: (progress) => client.progress(progress),
        onFilesChanged: (files) => this.filesChanged(files),
        onManifestFaults: (faults) => this.events.emit("manifestFaults", faults),
        onNotice: (message) => client.show("info", message),
      },
    });
  }

  get settings(): Settings {
    return this.configuration.settings;
  }

  async start(): Promise<void> {
    await this.configuration.readFiles(this.folders);
    this.workspace.start();
  }

  /** The path by which analysis knows a file that the editor names. */
  spellingOf(path: FilePath): FilePath {
    return isOnDisk(path) && path.endsWith(".rs") ? this.workspace.spellingOf(path) : path;
  }

  /** Tells analysis that files were changed, created or deleted on disk. */
  filesChanged(files: readonly FilePath[]): void {
    this.lanes.filesChanged(files);
    this.events.emit("changedOnDisk", files);
    if (files.some((file) => !this.documents.open.has(file))) this.events.emit("invalidated");
  }

  private showSummaryProgress(progress: SummaryProgress | undefined): void {
    if (!progress && !this.isSummarising) return;
    const state = !progress ? "end" : this.isSummarising ? "report" : "begin";
    this.isSummarising = progress !== undefined;
    this.client.progress({
      token: "rustAnalyzer/cachePriming",
      title: "Indexing",
      state,
      message: progress && `${progress.finished}/${progress.total} (${progress.crate})`,
      percentage: progress && Math.floor((100 * progress.finished) / progress.total),
    });
  }

  /** Registers work that an orderly end waits for, after the last request is answered. */
  beforeEnd(finish: () => Promise<void>): void {
    this.finishers.push(finish);
  }

  async finish(): Promise<void> {
    await Promise.allSettled(this.finishers.map((finish) => finish()));
  }

  dispose(): void {
    this.events.emit("dispose");
    this.workspace.dispose();
  }

  private settingsChanged(): void {
    this.configureLanes();
    this.workspace.updateSettings(this.settings);
    this.events.emit("settings", this.settings);
    this.events.emit("invalidated");
  }

  private configureLanes(): void {
    const { numThreads, "cachePriming.enable": prime } = this.settings;
    this.lanes.configure({ threads: typeof numThreads === "number" && numThreads > 0 ? numThreads : null, prime });
  }

  private statusChanged(status: Status): void {
    this.status = status;
    if (this.client.hasExtension("serverStatusNotification")) this.client.notify("experimental/serverStatus", status);
    else if (status.health !== "ok" && status.quiescent && status.message)
      this.client.show(status.health, status.message);
    this.events.emit("status", status);
  }
}

function foldersOf({ workspaceFolders, rootUri, rootPath }: lsp.InitializeParams): FilePath[] {
  const uris =
    Array.isArray(workspaceFolders) && workspaceFolders.length > 0
      ? workspaceFolders.map((folder) => folder?.uri)
      : [rootUri];
  const folders = uris.flatMap((uri) => (typeof uri === "string" ? [pathOfUri(uri)] : [])).filter(isOnDisk);
  return folders.length > 0 ? folders : [toFilePath(typeof rootPath === "string" ? rootPath : process.cwd())];
}
