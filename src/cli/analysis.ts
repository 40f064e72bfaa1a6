/** Loads a project for a command that analyses it once. */
import { Db } from "../inputs/db";
import { createLocalHost } from "../workspace/host/local-host";
import { loadProject } from "../workspace/load-project";

/** `path` is a folder, a project file or a Rust file. What is wrong with the project goes to standard error. */
export async function withAnalysis<T>(path: string, untrusted: boolean | undefined, work: (db: Db) => T): Promise<T> {
  const { graph, status } = await loadProject(path, undefined, { untrusted });
  if (status.message) console.error(`${status.health}: ${status.message}`);
  const host = createLocalHost();
  try {
    return work(new Db(graph, host));
  } finally {
    host.dispose();
  }
}
