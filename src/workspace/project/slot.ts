/** Keeps one project loaded: the current model, the load under way, and what a changed file means for both. */
import { setTimeout as sleep } from "node:timers/promises";
import { log } from "../../base/log";
import type { FilePath } from "../../base/text";
import { isInside } from "../../inputs/db";
import { areCurrent, hasChanged, type Stamps } from "../cache/stamps";
import { messageOf } from "../events";
import { ancestors, baseName, parentOf } from "../paths";
import type { Settings } from "../settings";
import { loadSource } from "./load";
import type { LoadContext, Project, ProjectSource } from "./model";

/**
 * `blocking`: the model is missing or wrong, so requests wait. `building`: it is about to improve, and the status
 * says so. `silent`: a second look at a cached model, which nobody hears of unless it differs.
 */
export type Urgency = "blocking" | "building" | "silent";

export interface SlotOwner {
  readonly settings: Settings;
  loadContext(): LoadContext;
  /** `changedFiles` are those that build scripts have rewritten. */
  slotChanged(changedFiles: readonly FilePath[]): void;
  /** `program` has outlasted the patience of an editor. */
  ranOutOfPatience(program: string): void;
}

/** How long an editor's requests wait for a load before they get what there is. */
export const PATIENCE_MS = { first: 45_000, later: 15_000 };
const SECOND_LOOK_AFTER_MS = 8000;
/** A checkout or a "save all" changes several manifests at once. */
const SETTLE_MS = 50;
/** From `tests/name/main.rs` up to the listed `tests`. */
const LISTING_REACH = 3;

interface Load {
  readonly urgency: Urgency;
  readonly abort: AbortController;
  isOverdue: boolean;
}

export class ProjectSlot {
  project: Project | undefined;
  private load: Load | undefined;
  private timer: NodeJS.Timeout | undefined;
  private changedMeanwhile = new Set<FilePath>();

  constructor(
    public source: ProjectSource,
    private readonly owner: SlotOwner,
  ) {}

  get urgency(): Urgency | undefined {
    return this.load?.urgency;
  }

  /** True once a blocking load has outlasted the patience of an editor. */
  get isOverdue(): boolean {
    return this.load?.isOverdue ?? false;
  }

  /** Replaces the load under way, and inherits its urgency if that is greater. */
  start(wanted: Urgency, fresh: boolean): void {
    const urgency = this.urgency === "blocking" ? "blocking" : wanted;
    this.stop();
    const load = (this.load = { urgency, abort: new AbortController(), isOverdue: false });
    this.run(load, fresh).catch((error) => load.abort.signal.aborted || log.error(messageOf(error)));
  }

  stop(): void {
    clearTimeout(this.timer);
    this.load?.abort.abort();
    this.load = undefined;
  }

  /** `byUser` marks a save, as opposed to a change that the running build may itself have made. */
  filesChanged(files: readonly FilePath[], byUser: boolean): void {
    const { settings } = this.owner;
    const { inputs = {}, buildInputs = {} } = this.project ?? {};
    const canTrustStamps = !this.load || byUser;
    if (!canTrustStamps) for (const file of files) this.changedMeanwhile.add(file);
    const isOutdated = (stamps: Stamps): boolean => {
      // A save is also the moment to notice what nobody watches, such as a new toolchain or a rebuilt proc macro.
      if (byUser && !this.load) return !areCurrent(stamps);
      const paths = files.flatMap((file) => ancestors(file).slice(0, LISTING_REACH));
      return canTrustStamps && paths.some((path) => hasChanged(stamps, path));
    };
    // The stamps cannot speak for a new manifest, nor for one that a load under way may have read already.
    const isUnstamped = (file: FilePath): boolean =>
      this.isManifest(file) && (this.load !== undefined || !(file in inputs));
    if (settings["cargo.autoreload"] && (files.some(isUnstamped) || isOutdated(inputs))) this.start("blocking", false);
    else if (settings["cargo.buildScripts.rebuildOnSave"] && isOutdated(buildInputs)) this.start("building", false);
  }

  private isManifest(file: FilePath): boolean {
    const { kind, file: own } = this.source;
    if (kind !== "cargo") return kind === "json" && file === own;
    const { root = parentOf(own), inputs = {}, cargo } = this.project ?? {};
    const isBuildOutput = isInside(file, cargo?.targetFolder ?? `${root}/target`);
    return baseName(file) === "Cargo.toml" && (file in inputs || (isInside(file, root) && !isBuildOutput));
  }

  private async run(load: Load, fresh: boolean): Promise<void> {
    const { signal } = load.abort;
    const previous = this.project;
    let provisional: (() => Promise<Project>) | undefined;
    const runOutOfPatience = async (): Promise<void> => {
      const standIn = this.project ?? (await provisional?.().catch(() => undefined));
      if (this.load !== load) return;
      this.project = standIn;
      load.isOverdue = true;
      this.owner.ranOutOfPatience(this.source.kind === "cargo" ? "cargo" : "rustc");
    };
    if (load.urgency === "blocking")
      this.timer = setTimeout(runOutOfPatience, PATIENCE_MS[previous ? "later" : "first"]);
    if (previous) await sleep(SETTLE_MS, undefined, { signal });

    const context = this.owner.loadContext();
    const project = await loadSource(this.source, {
      ...context,
      ...(load.urgency === "silent" && { step: (_title, work) => work(() => {}) }),
      signal,
      fresh,
      previous,
      onProvisional: (best) => (provisional = best),
    });
    if (this.load !== load) return;
    this.stop();
    this.project = project;
    if (project.fromCache) this.timer = setTimeout(() => this.start("silent", true), SECOND_LOOK_AFTER_MS).unref();
    const changed = [...this.changedMeanwhile];
    this.changedMeanwhile = new Set();
    this.filesChanged(
      changed.filter((file) => baseName(file) !== "Cargo.toml" || file in project.inputs),
      false,
    );
    this.owner.slotChanged(previous ? rewrittenFiles(previous, project) : []);
  }
}

function rewrittenFiles({ generated: before = {} }: Project, { generated: after = {} }: Project): FilePath[] {
  return Object.keys({ ...before, ...after }).filter((file) => before[file]?.[1] !== after[file]?.[1]);
}
