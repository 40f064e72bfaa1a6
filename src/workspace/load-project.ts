/** Loads the projects of a folder once, for commands and scripts. */
import type { CrateGraph } from "../inputs/crate-graph";
import { withProgress, type Progress, type Status } from "./events";
import { isFile, parentOf, statOf, toFilePath } from "./paths";
import { buildGraph } from "./project/graph";
import { loadSource } from "./project/load";
import type { LoadContext, Project, ProjectSource } from "./project/model";
import { describedAbove, findSources, sourceOf } from "./project/search";
import { statusOf } from "./project/status";
import { readSettings, readSettingsFiles, type Settings } from "./settings";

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
  const settings = given ?? readSettings((await readSettingsFiles([folder])).sources).settings;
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
  const graph = buildGraph(
    projects.map(({ crates }) => crates),
    settings,
  );
  return { graph, status: statusOf(projects, [], true), projects, settings };
}
