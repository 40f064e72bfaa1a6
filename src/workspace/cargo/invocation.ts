/** The arguments and environment that cargo's commands share. */
import type { FilePath } from "../../base/text";
import { joinPath } from "../paths";
import type { Command } from "../process";
import type { CargoWorkspace } from "../project/model";
import type { Settings } from "../settings";
import type { Toolchain } from "../toolchain/toolchain";

const FIRST_WITH_KEEP_GOING = 74;

export function supportsKeepGoing(toolchain: Toolchain | undefined): boolean {
  return (toolchain?.minor ?? Infinity) >= FIRST_WITH_KEEP_GOING;
}

export function cargoCommand(
  toolchain: Toolchain,
  cwd: FilePath,
  args: readonly string[],
  settings: Settings,
): Command {
  // A toolchain chosen by a setting must also be the one that cargo compiles with.
  const isChosen = settings["cargo.sysroot"] !== "discover" && toolchain.rustc !== undefined;
  const env = { CARGO_TERM_COLOR: "never", ...(isChosen && { RUSTC: toolchain.rustc }), ...settings["cargo.extraEnv"] };
  return { program: toolchain.cargo ?? "cargo", args, cwd, env };
}

export function featureArguments(features: Settings["cargo.features"], noDefaults: boolean): string[] {
  if (features === "all") return ["--all-features"];
  return [
    ...(noDefaults ? ["--no-default-features"] : []),
    ...(features.length > 0 ? ["--features", features.join(",")] : []),
  ];
}

/** Sends a build to a folder of our own, so that the user's cargo never waits for its lock. */
export function inOwnTargetFolder(
  command: Command,
  root: FilePath,
  workspace: CargoWorkspace,
  settings: Settings,
): Command {
  const setting = settings["cargo.targetDir"];
  const named = command.args.some((argument) => argument.startsWith("--target-dir"));
  if (setting === false || named || command.env?.CARGO_TARGET_DIR) return command;
  const folder = typeof setting === "string" ? joinPath(root, setting) : `${workspace.targetFolder}/ferrolens`;
  const separateBuildFolder = workspace.buildFolder !== workspace.targetFolder;
  const env = {
    ...command.env,
    CARGO_TARGET_DIR: folder,
    ...(separateBuildFolder && { CARGO_BUILD_BUILD_DIR: folder }),
  };
  return { ...command, env };
}
