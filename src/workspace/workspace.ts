/**
 * Keeps the crate graph in step with the open folders, the settings and the files on disk.
 *
 * Invariant: a call that makes the graph outdated sets `loading` before it returns, so that a request that follows
 * it in the input waits for the new graph.
 */
import { sameData, sameElements } from "../base/equality";
import { log } from "../base/log";
import type { FilePath } from "../base/text";
import type { CrateGraph } from "../inputs/crate-graph";
import { isInside } from "../inputs/db";
import { emptyShelf, trimCache } from "./cache/upkeep";
import { modelSettings } from "./cargo/load";
import { withProgress, type ManifestFault, type Status, type WorkspaceEvents } from "./events";
import { baseName, isFile } from "./paths";
import { isAccountedFor, sourceToAdopt, spellingOf } from "./project/adoption";
import { Discovery, type DiscoveryOwner } from "./project/discovery";
import { buildGraph, holdsFile } from "./project/graph";
import { warning, type LoadContext, type Project, type ProjectSource } from "./project/model";
import { findSources, PROJECT_FILES } from "./project/search";
import { ProjectSlot, type SlotOwner } from "./project/slot";
import { statusOf } from "./project/status";
import { watchPlan } from "./project/watch-plan";
import type { Settings } from "./settings";
import { stdSpecs } from "./toolchain/std-crates";
import { STD_ADVICE } from "./toolchain/std-sources";
import { Watcher } from "./watcher";

export { WATCHED_GLOBS } from "./project/watch-plan";

export interface WorkspaceOptions {
  readonly folders: readonly FilePath[];
  readonly settings: Settings;
  /** Whether the editor can report changed files. */
  readonly clientWatches: boolean;
  readonly untrusted?: boolean;
  readonly events: WorkspaceEvents;
}

/** Work that can wait leaves the start to the first answers. */
const WATCH_AFTER_MS = 1000;
const TRIM_AFTER_MS = 60_000;
const NO_PROJECT = warning("No Cargo.toml or rust-project.json was found. Each Rust file is analysed on its own.");

export class Workspace implements SlotOwner, DiscoveryOwner {
  graph: CrateGraph | undefined;
  settings: Settings;
  folders: readonly FilePath[];
  private readonly events: WorkspaceEvents;
  private readonly trusted: boolean;
  private phase: "new" | "running" | "disposed" = "new";

  private readonly slots = new Map<FilePath, ProjectSlot>();
  /** Projects loaded for the sake of an opened file. */
  private readonly adopted = new Map<FilePath, ProjectSource>();
  private readonly discovery = new Discovery(this);
  private readonly opened = new Set<FilePath>();
  /** Opened files that have yet to be matched with a project. */
  private readonly unplaced = new Set<FilePath>();
  private readonly editedLibraryFiles: FilePath[] = [];

  private readonly watcher = new Watcher((files) => {
    this.filesChanged(files);
    this.events.onFilesChanged(files);
  });
  private watchTimer: NodeJS.Timeout | undefined;
  private waiters: { readonly isDone: () => boolean; readonly resolve: () => void }[] = [];
  private published: { ingredients?: unknown[]; status?: Status; faults: readonly ManifestFault[] } = { faults: [] };
  private hasSentEarlyGraph = false;
  private steps = 0;

  constructor(private readonly options: WorkspaceOptions) {
    ({ settings: this.settings, folders: this.folders, events: this.events } = options);
    this.trusted = !options.untrusted;
  }

  /** Described projects come first, so that a file in both belongs to one of them rather than to a lone crate. */
  get projects(): Project[] {
    const all = [...this.slots.values()].flatMap(({ project }) => project ?? []);
    return all.sort((a, b) => Number(a.kind === "file") - Number(b.kind === "file"));
  }

  /** True while the graph is missing or known to be outdated. */
  get loading(): boolean {
    if (this.phase !== "running") return this.phase === "new";
    return this.discovery.isRunning || [...this.slots.values()].some(({ urgency }) => urgency === "blocking");
  }

  whenLoaded(): Promise<void> {
    return this.waitUntil(() => !this.loading);
  }

  /** Like `whenLoaded`, but during a long download or build it settles for a provisional graph. */
  whenUsable(): Promise<void> {
    return this.waitUntil(() => !this.loading || (this.phase === "running" && !this.isWorthWaiting));
  }

  start(): void {
    if (this.phase !== "new") return;
    this.phase = "running";
    const trim = (): Promise<void> => trimCache(this.settings["cache.maxMegabytes"] * 2 ** 20);
    setTimeout(trim, TRIM_AFTER_MS).unref();
    this.findProjects();
  }

  reload(): void {
    for (const slot of this.slots.values()) slot.start("blocking", true);
    this.discovery.outdate();
    this.findProjects();
  }

  /** Also forgets every expansion, since a macro may read things that no stamp covers. */
  rebuildProcMacros(): void {
    emptyShelf("expansions");
    this.published.ingredients = this.graph = undefined;
    for (const slot of this.slots.values()) slot.start("blocking", true);
    this.update();
  }

  updateSettings(settings: Settings): void {
    const before = this.settings;
    this.settings = settings;
    const differ = (part: (of: Settings) => unknown): boolean => !sameData(part(before), part(settings));
    if (differ(modelSettings)) for (const slot of this.slots.values()) slot.start("blocking", false);
    if (differ((of) => of["workspace.discoverConfig"])) this.discovery.forget();
    const search = (of: Settings): unknown => [
      of.linkedProjects,
      of.detachedFiles,
      of["files.exclude"],
      of["workspace.discoverConfig"],
    ];
    if (differ(search)) this.findProjects();
    else this.update();
  }

  changeFolders(added: readonly FilePath[], removed: readonly FilePath[]): void {
    this.folders = [...new Set([...this.folders.filter((folder) => !removed.includes(folder)), ...added])];
    const hasLeft = (file: FilePath): boolean =>
      removed.some((folder) => isInside(file, folder)) && !this.folders.some((folder) => isInside(file, folder));
    for (const files of [this.opened, this.discovery.sources])
      for (const file of files.keys()) if (hasLeft(file)) files.delete(file);
    this.findProjects();
  }

  filesChanged(files: readonly FilePath[], byUser = false): void {
    for (const slot of this.slots.values()) slot.filesChanged(files, byUser);
    this.discovery.filesChanged(files);
    for (const file of files) {
      // Only a package's own folder counts: builds write to `OUT_DIR` all the time.
      const isLibrarySource = this.graph?.crates.some(
        ({ readOnly, sourceRoots }) => readOnly && isInside(file, sourceRoots[0]),
      );
      if (file.endsWith(".rs") && isLibrarySource) this.editedLibraryFiles.push(file);
    }
    const appearedOrLeft = (file: FilePath): boolean =>
      PROJECT_FILES.includes(baseName(file)) && this.slots.has(file) !== isFile(file);
    if (files.some(appearedOrLeft)) this.findProjects();
    else this.update();
  }

  fileSaved(file: FilePath): void {
    this.filesChanged([file], true);
  }

  fileOpened(file: FilePath): void {
    this.opened.add(file);
    this.unplaced.add(file);
    this.update();
  }

  fileClosed(file: FilePath): void {
    this.opened.delete(file);
  }

  /** Thaws the crates that hold the file, and their dependents. Does nothing for a file of the workspace. */
  libraryEdited(file: FilePath): void {
    if (!this.graph?.crates.some((crate) => crate.readOnly && holdsFile(crate, file))) return;
    this.editedLibraryFiles.push(file);
    this.update();
  }

  /** The path by which the projects know a file. It differs if the editor followed symbolic links that they do not. */
  spellingOf(file: FilePath): FilePath {
    return spellingOf(file, this.folders, this.projects);
  }

  dispose(): void {
    this.phase = "disposed";
    for (const slot of this.slots.values()) slot.stop();
    this.discovery.stop();
    clearTimeout(this.watchTimer);
    this.watcher.follow(undefined);
    this.releaseWaiters();
  }

  loadContext(): LoadContext {
    return {
      settings: this.settings,
      home: this.folders[0],
      step: (title, work) =>
        withProgress(
          (progress) => this.events.onProgress(progress),
          `rustAnalyzer/${title}/${this.steps++}`,
          title,
          work,
        ),
      onToolchain: (toolchain) => {
        if (this.graph || this.hasSentEarlyGraph || !toolchain.std) return;
        this.hasSentEarlyGraph = true;
        this.events.onEarlyGraph?.(buildGraph([{ crates: stdSpecs(toolchain) }], this.settings));
      },
    };
  }

  slotChanged(changedFiles: readonly FilePath[]): void {
    if (changedFiles.length > 0) this.events.onFilesChanged(changedFiles);
    this.update();
  }

  discoveryEnded(unchanged: readonly FilePath[]): void {
    // The build that discovery ran may have changed proc macros, even under an equal description.
    for (const file of unchanged) this.slots.get(file)?.start("blocking", false);
    this.findProjects();
  }

  ranOutOfPatience(program: string): void {
    this.events.onNotice?.(`Still waiting for ${program}; answers may be incomplete.`);
    this.update();
  }

  private get isWorthWaiting(): boolean {
    if (this.discovery.isAwaited) return true;
    return [...this.slots.values()].some(({ urgency, isOverdue }) => urgency === "blocking" && !isOverdue);
  }

  /** Starts afresh from the folders and settings, and matches every open file with a project again. */
  private findProjects(): void {
    this.adopted.clear();
    for (const file of this.opened) this.unplaced.add(file);
    this.fillSlots();
    this.update();
  }

  private fillSlots(): void {
    if (this.phase !== "running") return;
    const found = findSources(this.folders, this.settings, this.trusted);
    const sources = new Map(
      [...this.adopted.values(), ...found, ...this.discovery.sources.values()].map((source) => [source.file, source]),
    );
    for (const [file, slot] of this.slots) {
      if (sources.has(file)) continue;
      slot.stop();
      this.slots.delete(file);
    }
    for (const [file, source] of sources) {
      const known = this.slots.get(file);
      if (known && sameData(known.source, source)) continue;
      const slot = known ?? new ProjectSlot(source, this);
      slot.source = source;
      this.slots.set(file, slot);
      slot.start("blocking", false);
    }
  }

  /** Takes the next step that the state calls for, and publishes whatever is ready. */
  private update(): void {
    if (this.phase !== "running") return;
    if (!this.loading) this.placeFiles();
    if (!this.isWorthWaiting) this.publishGraph();
    this.publishStatus();
    this.releaseWaiters();
  }

  /** Stops at the first file that needs a load, since its project may hold the others. */
  private placeFiles(): void {
    const canDiscover = this.trusted && this.settings["workspace.discoverConfig"] !== null;
    if (canDiscover && this.discovery.askAboutBuildFile()) return;
    const { folders, projects, settings, trusted } = this;
    for (const path of this.unplaced) {
      if (canDiscover && !isAccountedFor(path, projects) && this.discovery.askAbout(path)) return;
      const source = sourceToAdopt(path, { folders, projects, settings, trusted });
      if (source && !this.slots.has(source.file)) {
        this.adopted.set(source.file, source);
        return this.fillSlots();
      }
      this.unplaced.delete(path);
    }
  }

  private publishGraph(): void {
    const { projects, settings, editedLibraryFiles } = this;
    const ingredients = [settings, editedLibraryFiles.length, ...projects];
    if (this.published.ingredients && sameElements(ingredients, this.published.ingredients)) return;
    this.published.ingredients = ingredients;
    const graph = buildGraph(projects, settings, editedLibraryFiles);
    if (!sameData(graph, this.graph)) {
      log.info(`the crate graph has ${graph.crates.length} crates`);
      this.events.onGraph((this.graph = graph));
    }

    const faults = projects.flatMap(({ problems }) => problems.flatMap(({ fault }) => fault ?? []));
    if (!sameData(faults, this.published.faults)) this.events.onManifestFaults?.((this.published.faults = faults));
    if (projects.some(({ toolchain }) => toolchain?.std?.kind === "from-docs"))
      this.events.onNotice?.(STD_ADVICE["from-docs"]!);
    const watch = (): void =>
      this.watcher.follow(watchPlan(this.folders, projects, settings, this.options.clientWatches));
    clearTimeout(this.watchTimer);
    this.watchTimer = setTimeout(watch, WATCH_AFTER_MS);
  }

  private publishStatus(): void {
    const { settings } = this;
    const quiescent = !this.loading && ![...this.slots.values()].some(({ urgency }) => urgency === "building");
    const isEmpty =
      this.slots.size === 0 && settings["notifications.cargoTomlNotFound"] && !settings["workspace.discoverConfig"];
    const status = statusOf(this.projects, [...this.discovery.problems, ...(isEmpty ? [NO_PROJECT] : [])], quiescent);
    if (!sameData(status, this.published.status)) this.events.onStatus((this.published.status = status));
  }

  private waitUntil(isDone: () => boolean): Promise<void> {
    return isDone() ? Promise.resolve() : new Promise((resolve) => this.waiters.push({ isDone, resolve }));
  }

  private releaseWaiters(): void {
    const done = this.waiters.filter(({ isDone }) => isDone());
    this.waiters = this.waiters.filter((waiter) => !done.includes(waiter));
    for (const { resolve } of done) resolve();
  }
}
