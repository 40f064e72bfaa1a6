/** Loads a project of any kind. */
import { log } from "../../base/log";
import { stampAll } from "../cache/stamps";
import { loadCargoProject } from "../cargo/load";
import { messageOf } from "../events";
import { defaultSettings, type SettingKey, type Settings } from "../settings";
import { loadLoneFile } from "./lone-file";
import { failedProject, type LoadContext, type Project, type ProjectSource } from "./model";

/** A project can supply settings too, through `rust-analyzer.toml` or the editor's own files. */
const NAMES_PROGRAMS: readonly SettingKey[] = [
  "cargo.extraEnv",
  "cargo.sysroot",
  "cargo.target",
  "procMacro.server",
  "rustfmt.extraArgs",
  "rustfmt.overrideCommand",
  "workspace.discoverConfig",
];

/** The settings without those that could make a program run. */
export function withoutPrograms(settings: Settings): Settings {
  return { ...settings, ...Object.fromEntries(NAMES_PROGRAMS.map((key) => [key, defaultSettings[key]])) };
}

/** Rejects only when aborted. Any other failure becomes a problem of the project. */
export async function loadSource(source: ProjectSource, given: LoadContext): Promise<Project> {
  const context = source.trusted ? given : { ...given, settings: withoutPrograms(given.settings) };
  try {
    if (source.kind === "json") return await (await import("../json/load")).loadJsonProject(source, context);
    return await (source.kind === "cargo" ? loadCargoProject : loadLoneFile)(source, context);
  } catch (error) {
    context.signal?.throwIfAborted();
    log.error(`loading ${source.file} failed`, { stack: (error as Error).stack });
    const message = `${source.file} could not be loaded: ${messageOf(error)}`;
    return failedProject(source, { severity: "error", message }, stampAll("content", [source.file]), context.previous);
  }
}
