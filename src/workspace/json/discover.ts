/** Runs the command of `workspace.discoverConfig`, which describes the project that a file belongs to. */
import type { FilePath } from "../../base/text";
import { joinPath } from "../paths";
import { commandLine, failureOf, jsonObjectOn, run, type Command } from "../process";
import { warning, type LoadContext, type Problem, type ProjectSource } from "../project/model";

export type DiscoveryArgument = { readonly path: FilePath } | { readonly buildfile: FilePath };

type DiscoveryEvent =
  | { readonly kind: "progress"; readonly message: string }
  | { readonly kind: "finished"; readonly buildfile: unknown; readonly project: unknown }
  | { readonly kind: "error"; readonly error: string; readonly source?: string };

export async function discoverProjects(
  argument: DiscoveryArgument,
  folder: FilePath,
  { settings, signal, step }: LoadContext,
): Promise<{ sources: ProjectSource[]; problems: Problem[] }> {
  const sources: ProjectSource[] = [];
  const problems: Problem[] = [];
  const config = settings["workspace.discoverConfig"];
  const [program, ...args] = config?.command.map((word) => (word === "{arg}" ? JSON.stringify(argument) : word)) ?? [];
  if (!config || !program) return { sources, problems };

  const command: Command = { program, args, cwd: folder, env: settings["cargo.extraEnv"] };
  const outcome = await step(config.progressLabel, (report) => {
    const onLine = (line: string, stream: string): boolean => {
      const event = stream === "stdout" ? jsonObjectOn<DiscoveryEvent>(line) : undefined;
      if (event?.kind === "progress") report(String(event.message));
      else if (event?.kind === "error") {
        problems.push(
          warning(`\`${commandLine(command)}\` failed: ${[event.error, event.source].filter(Boolean).join(": ")}`),
        );
      } else if (event?.kind === "finished" && typeof event.buildfile === "string") {
        sources.push({
          kind: "json",
          file: joinPath(folder, event.buildfile),
          trusted: true,
          inline: event.project ?? null,
        });
      } else return false;
      return true;
    };
    return run(command, { signal, onLine });
  });
  const saidNothingUseful = sources.length === 0 && problems.length === 0;
  if (saidNothingUseful && (!outcome.ok || outcome.stdout.trim())) problems.push(warning(failureOf(command, outcome)));
  return { sources, problems };
}
