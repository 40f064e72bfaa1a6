/** Loads a project for a command that analyses it once. */
import { Db } from "../inputs/db";
import { createLocalHost } from "../workspace/host/local-host";
import { type LoadedProject, loadProject } from "../workspace/load-project";

/** `path` is a folder, a project file or a Rust file. What is wrong with the project goes to standard error. */
export async function withAnalysis<T>(
  path: string,
  untrusted: boolean | undefined,
  work: (db: Db, project: LoadedProject) => T,
): Promise<T> {
  const project = await loadProject(path, undefined, { untrusted });
  const { graph, status } = project;
  if (status.message) console.error(`${status.health}: ${status.message}`);
  const host = createLocalHost();
  try {
    return work(new Db(graph, host), project);
  } finally {
    host.dispose();
  }
}
