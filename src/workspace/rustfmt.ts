/** Formats source text with rustfmt. */
import { log } from "../base/log";
import { applyEdits, type FilePath, type TextEdit, type TextRange } from "../base/text";
import { editsBetween } from "../base/text-diff";
import type { Edition } from "../inputs/crate-graph";
import { ancestors, isFile, isFolder, joinPath, parentOf } from "./paths";
import { failureOf, run, type Command } from "./process";
import { withoutPrograms } from "./project/load";
import type { Project } from "./project/model";
import { nearest } from "./project/search";
import type { Settings } from "./settings";
import { EXECUTABLE_SUFFIX, findProgram, neutralFolder, toolEnvironment } from "./toolchain/programs";

export interface FormatRequest {
  readonly file: FilePath;
  readonly text: string;
  readonly edition: Edition;
  readonly project: Project | undefined;
  readonly trusted: boolean;
  readonly settings: Settings;
  readonly signal?: AbortSignal;
}

/** Editors format on save, and some block until they have the answer. */
const LIMIT_SECONDS = 15;

export type Formatted = { readonly text: string } | { readonly failure: string };

/** Text that does not parse comes back unchanged, since editors format on save and the errors are shown anyway. */
export async function formatSource(request: FormatRequest): Promise<Formatted> {
  const command = formatCommand(request);
  const outcome = await run(command, { input: request.text, signal: request.signal, limitSeconds: LIMIT_SECONDS });
  if (outcome.ok) return { text: outcome.stdout === "" ? request.text : outcome.stdout.replaceAll("\r\n", "\n") };
  if (/<stdin>:\d+/.test(outcome.stderr)) {
    log.info(failureOf(command, outcome));
    return { text: request.text };
  }
  const isMissing = /`rustfmt` was not found|'rustfmt.*' is not installed/.test(outcome.stderr);
  return {
    failure: isMissing ? "rustfmt is not installed. Run `rustup component add rustfmt`." : failureOf(command, outcome),
  };
}

/** The part of a formatting that falls on the lines of `selection`. */
export function editsWithin(text: string, formatted: string, selection: TextRange): TextEdit[] {
  const start = text.slice(0, selection.start).lastIndexOf("\n") + 1;
  const lineEnd = text.indexOf("\n", Math.max(selection.end - 1, selection.start));
  const end = lineEnd < 0 ? text.length : lineEnd;
  const inside = editsBetween(text, formatted).filter((edit) => edit.end >= start && edit.start <= end);
  // rustfmt also moves imports and adds braces, and half of such a change would break the code.
  const letters = (source: string): string => [...source.replace(/[\s,]/g, "")].sort().join("");
  if (letters(applyEdits(text, inside)) === letters(text)) return inside;
  return inside.filter((edit) => `${text.slice(edit.start, edit.end)}${edit.text}`.trim() === "");
}

function formatCommand({ file, edition, project, trusted, settings: given }: FormatRequest): Command {
  const settings = trusted ? given : withoutPrograms(given);
  const env = settings["cargo.extraEnv"];
  // rustfmt looks for its configuration from the working folder upwards.
  const folder = ancestors(parentOf(file)).find(isFolder) ?? neutralFolder();
  const [override, ...overrideArgs] = settings["rustfmt.overrideCommand"] ?? [];
  if (override) {
    const program = /[/\\]/.test(override) ? joinPath(project?.root ?? folder, override) : override;
    return { program, args: overrideArgs, cwd: folder, env };
  }

  const ofToolchain =
    trusted && project?.kind === "json" && `${project.toolchain?.sysroot}/bin/rustfmt${EXECUTABLE_SUFFIX}`;
  const program =
    ofToolchain && isFile(ofToolchain) ? ofToolchain : (findProgram("rustfmt", toolEnvironment(settings)) ?? "rustfmt");
  const extra = settings["rustfmt.extraArgs"];
  // rustup takes `+nightly` only as the first argument.
  const args = [
    ...extra,
    ...(extra.some((argument) => argument.startsWith("--edition")) ? [] : ["--edition", String(edition)]),
  ];
  if (trusted) return { program, args, cwd: folder, env };
  const config = nearest(folder, ["rustfmt.toml", ".rustfmt.toml"]);
  return { program, args: [...args, ...(config ? ["--config-path", config] : [])], cwd: neutralFolder(), env };
}
