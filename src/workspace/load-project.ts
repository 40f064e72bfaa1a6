/** Loads the projects of a folder once, for commands and scripts. */
import type { FilePath } from "../base/text";
import type { CrateGraph } from "../inputs/crate-graph";
import { withProgress, type Progress, type Status } from "./events";
import { isFile, parentOf, statOf, toFilePath } from "./paths";
import { buildGraph } from "./project/graph";
import { loadSource } from "./project/load";
import { warning, type LoadContext, type Project, type ProjectSource } from "./project/model";
import { describedAbove, findSources, nearest, sourceOf } from "./project/search";
import { statusOf } from "./project/status";
import { readSettings, readSettingsFiles, SETTINGS_FILE, type Settings } from "./settings";

export interface LoadOptions {
  readonly untrusted?: boolean;
  /** Ask the tools, even if the cache looks current. */
  readonly fresh?: boolean;
  onProgress?(progress: Progress): void;
}

export interface LoadedProject {
  readonly graph: CrateGraph;
  readonly status: Status;
  readonly projects: readonly Project[];
  readonly settings: Settings;
}

/**
 * `path` is a folder, a project file or a Rust file. Without `given`, settings come from `rust-analyzer.toml`.
 * Throws if there is no project; other faults are in the status.
 */
export async function loadProject(path: string, given?: Settings, options: LoadOptions = {}): Promise<LoadedProject> {
  const start = toFilePath(path);
  if (!statOf(start)) throw new Error(`${start} does not exist`);
  const folder = isFile(start) ? parentOf(start) : start;
  const { settings, problems } = given ? { settings: given, problems: [] } : await settingsFor(folder);
  const trusted = !options.untrusted;
  const describing = start.endsWith(".rs") ? (describedAbove(folder) ?? start) : start;
  const sources: ProjectSource[] = isFile(start)
    ? [sourceOf(describing, trusted)]
    : findSources([folder], settings, trusted);
  if (sources.length === 0) throw new Error(`no Cargo.toml or rust-project.json in, above or just below ${folder}`);

  const context: LoadContext = {
    settings,
    home: folder,
    fresh: options.fresh,
    step: (title, work) => withProgress(options.onProgress ?? (() => {}), title, title, work),
  };
  const projects = await Promise.all(sources.map((source) => loadSource(source, context)));
  const graph = buildGraph(projects, settings);
  return { graph, status: statusOf(projects, problems.map(warning), true), projects, settings };
}

/** From the user's `rust-analyzer.toml` and the nearest one, since a command may be given any folder of a project. */
export async function settingsFor(folder: FilePath): Promise<{ settings: Settings; problems: string[] }> {
  const file = nearest(folder, [SETTINGS_FILE]);
  const home = file === undefined ? folder : parentOf(file);
  const files = await readSettingsFiles([home]);
  const { settings, problems } = readSettings(files.sources);
  return {
    // A file further up does not choose other projects than the one that was asked for.
    settings: home === folder ? settings : { ...settings, linkedProjects: [], detachedFiles: [] },
    problems: [...files.problems, ...problems],
  };
}
