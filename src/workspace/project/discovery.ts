/** Decides when the command of `workspace.discoverConfig` runs, and keeps the projects that it has described. */
import { sameData } from "../../base/equality";
import type { FilePath } from "../../base/text";
import { isInside } from "../../inputs/db";
import { messageOf } from "../events";
import { discoverProjects, type DiscoveryArgument } from "../json/discover";
import { baseName, parentOf } from "../paths";
import { warning, type Problem, type ProjectSource } from "./model";
import { PATIENCE_MS, type SlotOwner } from "./slot";

export interface DiscoveryOwner extends Omit<SlotOwner, "slotChanged"> {
  readonly folders: readonly FilePath[];
  /** `unchanged` are the build files that were described just as before. */
  discoveryEnded(unchanged: readonly FilePath[]): void;
}

export class Discovery {
  /** By build file. */
  readonly sources = new Map<FilePath, ProjectSource>();
  problems: readonly Problem[] = [];
  private readonly askedAbout = new Set<FilePath>();
  private readonly changedBuildFiles = new Set<FilePath>();
  private run: { readonly abort: AbortController; isOverdue: boolean } | undefined;

  constructor(private readonly owner: DiscoveryOwner) {}

  get isRunning(): boolean {
    return this.run !== undefined;
  }

  /** False once the command has outlasted the patience of an editor. */
  get isAwaited(): boolean {
    return this.run?.isOverdue === false;
  }

  filesChanged(files: readonly FilePath[]): void {
    const watched = this.owner.settings["workspace.discoverConfig"]?.filesToWatch ?? [];
    for (const file of files) if (watched.includes(baseName(file))) this.changedBuildFiles.add(file);
  }

  /** Makes every question one to ask again. */
  outdate(): void {
    for (const file of this.sources.keys()) this.changedBuildFiles.add(file);
    this.askedAbout.clear();
  }

  forget(): void {
    for (const files of [this.sources, this.askedAbout, this.changedBuildFiles]) files.clear();
    this.problems = [];
  }

  /** False if no build file has changed. */
  askAboutBuildFile(): boolean {
    const [buildfile] = this.changedBuildFiles;
    if (!this.changedBuildFiles.delete(buildfile)) return false;
    void this.ask({ buildfile }, buildfile);
    return true;
  }

  /** False if it has been asked before. */
  askAbout(path: FilePath): boolean {
    if (this.askedAbout.has(path)) return false;
    this.askedAbout.add(path);
    void this.ask({ path }, path);
    return true;
  }

  stop(): void {
    this.run?.abort.abort();
  }

  private async ask(argument: DiscoveryArgument, file: FilePath): Promise<void> {
    const { owner } = this;
    const run = { abort: new AbortController(), isOverdue: false };
    this.run = run;
    const runOutOfPatience = (): void => {
      run.isOverdue = true;
      owner.ranOutOfPatience("project discovery");
    };
    const timer = setTimeout(runOutOfPatience, PATIENCE_MS[this.sources.size > 0 ? "later" : "first"]);
    const folder = owner.folders.find((candidate) => isInside(file, candidate)) ?? owner.folders[0] ?? parentOf(file);
    const context = { ...owner.loadContext(), signal: run.abort.signal };
    const { sources, problems } = await discoverProjects(argument, folder, context).catch((error) => ({
      sources: [],
      problems: [warning(`Discovery failed: ${messageOf(error)}`)],
    }));
    clearTimeout(timer);
    this.run = undefined;
    this.problems = problems;
    const unchanged = sources.filter((source) => sameData(source, this.sources.get(source.file)));
    for (const source of sources) this.sources.set(source.file, source);
    owner.discoveryEnded(unchanged.map((source) => source.file));
  }
}
