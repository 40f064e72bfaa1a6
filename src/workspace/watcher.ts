/** Watches files for editors that do not. */
import type { Stats } from "node:fs";
import type { FSWatcher } from "chokidar";
import { sameData } from "../base/equality";
import { log } from "../base/log";
import type { FilePath } from "../base/text";
import { messageOf } from "./events";
import { baseName, isFile, toFilePath, isWithin } from "./paths";
import { leadsBack } from "./walk";

export interface WatchPlan {
  /** Watched with all that is below them. */
  readonly trees: readonly FilePath[];
  /** Watched down to `depth` levels, for lone files and for projects that have yet to appear. */
  readonly shallow: readonly FilePath[];
  readonly depth: number;
  readonly excluded: readonly FilePath[];
  /** Files that matter whatever their extension. */
  readonly names: readonly string[];
}

const WATCHED_EXTENSIONS = /\.(rs|toml|lock|md|in)$/;
const NEVER_ENTERED = /^(\.(?!cargo$).*|node_modules|bazel-.*|buck-out)$/;
const BATCH_MS = 20;

export class Watcher {
  private plan: WatchPlan | undefined;
  private watcher: FSWatcher | undefined;
  private readonly batch = new Set<FilePath>();
  private timer: NodeJS.Timeout | undefined;
  /** What changes between this moment and the first scan is reported by that scan. */
  private unwatchedSince = Date.now();

  constructor(private readonly onChange: (files: readonly FilePath[]) => void) {}

  /** Undefined stops watching. */
  follow(plan: WatchPlan | undefined): void {
    if (sameData(plan, this.plan)) return;
    this.plan = plan;
    if (this.watcher) this.unwatchedSince = Date.now() - BATCH_MS;
    void this.watcher?.close();
    this.watcher = undefined;
    if (plan) this.open(plan).catch((error) => log.warn(`files cannot be watched: ${messageOf(error)}`));
    else clearTimeout(this.timer);
  }

  private async open(plan: WatchPlan): Promise<void> {
    const { watch } = await import("chokidar");
    if (plan !== this.plan) return;
    const roots = [...new Set([...plan.trees, ...plan.shallow])];
    const outermost = roots.filter(
      (root) => !roots.some((other) => other !== root && isWithin(root, other) && isReached(root, other)),
    );
    const ignored = (path: string, stats?: Stats): boolean =>
      stats !== undefined && isIgnored(toFilePath(path), stats, plan, roots);
    const since = this.unwatchedSince;
    let isScanning = true;
    let hasWarned = false;
    this.watcher = watch(outermost, { ignored, alwaysStat: true, ignorePermissionErrors: true, atomic: false })
      .on("ready", () => (isScanning = false))
      .on("add", (path, stats) => (!isScanning || (stats?.ctimeMs ?? 0) >= since) && this.changed(path))
      .on("change", (path) => this.changed(path))
      .on("unlink", (path) => this.changed(path))
      .on("error", (error) => {
        if (!hasWarned) log.warn(`some files cannot be watched: ${messageOf(error)}`);
        hasWarned = true;
      });
  }

  private changed(path: string): void {
    this.batch.add(toFilePath(path));
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      const files = [...this.batch];
      this.batch.clear();
      this.onChange(files);
    }, BATCH_MS);
  }
}

/** Whether a scan from `outer` gets to `inner`. */
function isReached(inner: FilePath, outer: FilePath): boolean {
  return !inner
    .slice(outer.length)
    .split("/")
    .some((name) => NEVER_ENTERED.test(name));
}

function isIgnored(path: FilePath, stats: Stats, plan: WatchPlan, roots: readonly FilePath[]): boolean {
  const name = baseName(path);
  if (stats.isFile()) return !WATCHED_EXTENSIONS.test(name) && !plan.names.includes(name);
  if (roots.includes(path)) return false;
  if (NEVER_ENTERED.test(name)) return true;
  if (roots.some((root) => isWithin(root, path))) return false;
  // A module may be called `target` too, so a build folder is known by cargo's tag or by the manifest beside it.
  const isBuildFolder = isFile(`${path}/CACHEDIR.TAG`) || (name === "target" && isFile(`${path}/../Cargo.toml`));
  if (isBuildFolder || plan.excluded.some((folder) => isWithin(path, folder))) return true;
  const isNear = (root: FilePath): boolean =>
    isWithin(path, root) && path.slice(root.length + 1).split("/").length <= plan.depth;
  const isWanted = plan.trees.some((root) => isWithin(path, root)) || plan.shallow.some(isNear);
  return !isWanted || leadsBack(path);
}
