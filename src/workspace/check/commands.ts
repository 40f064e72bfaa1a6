/** Chooses the command that checks a project. */
import type { FilePath } from "../../base/text";
import { isInside } from "../../inputs/db";
import { cargoCommand, featureArguments, inOwnTargetFolder, supportsKeepGoing } from "../cargo/invocation";
import { parentOf } from "../paths";
import type { Command } from "../process";
import { holdsFile } from "../project/graph";
import type { CrateSpec, LocalPackage, Project } from "../project/model";
import type { Settings } from "../settings";

export interface CheckPlan {
  /** A run replaces the results of the last one with the same key, and cancels it. */
  readonly key: FilePath;
  readonly root: FilePath;
  readonly command: Command;
  readonly title: string;
  /** Set if only this package and its dependencies are checked. */
  readonly package?: string;
}

export interface CheckOccasion {
  readonly settings: Settings;
  readonly saved: FilePath | undefined;
  readonly home: FilePath | undefined;
  /** Whether the editor can show the compiler's colours. */
  readonly colours: boolean;
}

export function planCheck(project: Project, occasion: CheckOccasion): CheckPlan | undefined {
  const { settings, saved, home } = occasion;
  const { root, cargo, toolchain } = project;
  if (!project.trusted || project.kind === "file") return undefined;
  const env = { ...settings["cargo.extraEnv"], ...settings["check.extraEnv"] };
  const pkg = saved === undefined ? undefined : packageOf(project, saved);

  const override = settings["check.overrideCommand"];
  const runnable = project.commands?.find(({ kind }) => kind === "flycheck");
  const words = override?.length ? override : runnable && [runnable.program, ...runnable.args];
  if (words) {
    const once = override?.length && settings["check.invocationStrategy"] === "once" ? home : undefined;
    const cwd = override?.length ? (once ?? root) : runnable!.cwd;
    const label = pkg?.id ?? (saved === undefined ? undefined : labelOf(project, saved));
    const [program, ...args] = fillPlaceholders(words, label, saved) ?? [];
    if (!program) return undefined;
    return {
      key: once ?? root,
      root: once ?? root,
      command: { program, args, cwd, env },
      title: [program, ...args].join(" "),
    };
  }

  // Cargo's complaint about a broken manifest is in the status already.
  if (!cargo || !toolchain?.cargo || project.problems.some(({ severity }) => severity === "error")) return undefined;
  const only = !settings["check.workspace"] && pkg?.isMember ? pkg : undefined;
  const command = cargoCommand(toolchain, root, cargoArguments(project, only, occasion), settings);
  return {
    key: root,
    root,
    command: inOwnTargetFolder({ ...command, env: { ...command.env, ...env } }, root, cargo, settings),
    title: `cargo ${settings["check.command"]}`,
    package: only?.id,
  };
}

function cargoArguments(
  { root, toolchain }: Project,
  only: LocalPackage | undefined,
  { settings, colours }: CheckOccasion,
): string[] {
  const targets = [settings["check.targets"] ?? settings["cargo.target"] ?? []].flat();
  const noDefaults = settings["check.noDefaultFeatures"] ?? settings["cargo.noDefaultFeatures"];
  const own = settings["check.extraArgs"];
  const extra = [...settings["cargo.extraArgs"], ...own];
  const switches = [
    ...(only ? [] : ["--workspace"]),
    ...((settings["check.allTargets"] ?? settings["cargo.allTargets"]) ? ["--all-targets"] : []),
    ...(supportsKeepGoing(toolchain) && ["check", "clippy"].includes(settings["check.command"])
      ? ["--keep-going"]
      : []),
    ...(only ? ["--package", only.id.includes("://") ? only.id : only.name] : []),
    ...featureArguments(settings["check.features"] ?? settings["cargo.features"], noDefaults),
  ];
  return [
    settings["check.command"],
    `--message-format=${colours ? "json-diagnostic-rendered-ansi" : "json"}`,
    ...["--manifest-path", `${root}/Cargo.toml`],
    // Cargo refuses a switch that is given twice.
    ...switches.filter((word) => !(/^--(workspace|all-|keep-going|no-default)/.test(word) && extra.includes(word))),
    ...targets.flatMap((target) => ["--target", target]),
    ...extra,
  ];
}

/** Undefined if a placeholder has no value, as at start-up. */
function fillPlaceholders(
  words: readonly string[],
  label: string | undefined,
  saved: FilePath | undefined,
): string[] | undefined {
  let isComplete = true;
  const filled = words.map((word) =>
    word.replace(/\{label\}|\{saved_file\}|^\$saved_file$/g, (placeholder) => {
      const value = placeholder === "{label}" ? label : saved;
      isComplete &&= value !== undefined;
      return value ?? "";
    }),
  );
  return isComplete ? filled : undefined;
}

function packageOf({ cargo }: Project, file: FilePath): LocalPackage | undefined {
  return cargo?.packages
    .filter(({ folder }) => isInside(file, folder))
    .sort((a, b) => b.folder.length - a.folder.length)[0];
}

/** Of the crate that has the file as its root, or else has its root closest above it. Libraries win a tie. */
function labelOf({ crates }: Project, file: FilePath): string | undefined {
  const closeness = ({ rootFile, labelled }: CrateSpec): number => {
    const folder = parentOf(rootFile);
    const depth = rootFile === file ? file.length : isInside(file, folder) ? folder.length : 0;
    return 2 * depth + Number(labelled?.kind === "lib");
  };
  const holders = crates.filter((crate) => crate.labelled && holdsFile(crate, file));
  return holders.sort((a, b) => closeness(b) - closeness(a))[0]?.labelled?.label;
}
