/** What the commands that analyse a project have in common. */
import { relative } from "node:path";
import { log } from "../base/log";
import type { FilePath } from "../base/text";
import type { Db } from "../inputs/db";
import type { Host } from "../inputs/host";
import { type SkipListener, openDatabase } from "../semantics";
import { createLocalHost } from "../workspace/host/local-host";
import { type LoadOptions, type LoadedProject, loadProject } from "../workspace/load-project";

/** `path` is a folder, a project file or a Rust file. What is wrong with the project goes to standard error. */
export async function withProject<T>(
  path: string,
  options: LoadOptions,
  work: (project: LoadedProject, host: Host) => T,
): Promise<T> {
  const project = await loadProject(path, undefined, options);
  const { status } = project;
  if (status.message) console.error(`${status.health === "ok" ? "note" : status.health}: ${status.message}`);
  const host = createLocalHost();
  try {
    return work(project, host);
  } finally {
    host.dispose();
  }
}

export function withAnalysis<T>(
  path: string,
  untrusted: boolean | undefined,
  work: (db: Db, project: LoadedProject) => T,
): Promise<T> {
  return withProject(path, { untrusted }, (project, host) => work(openDatabase(project.graph, host), project));
}

/** Relative to the current folder if it lies there. */
export function shownPath(file: FilePath): string {
  const nearby = relative(".", file).replaceAll("\\", "/");
  return nearby.startsWith("..") ? file : nearby;
}

export const printSkipped: SkipListener = ({ file, what, reason, stack }) => {
  console.error(`warning: ${shownPath(file)}: skipped ${what}: ${reason}`);
  if (stack !== undefined) log.debug(reason, { stack });
};
