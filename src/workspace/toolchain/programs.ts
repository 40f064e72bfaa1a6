/** Finds the Rust tools. */
import os from "node:os";
import path from "node:path";
import type { FilePath } from "../../base/text";
import { isFile, joinPath } from "../paths";
import { environmentOf } from "../process";
import type { Settings } from "../settings";

export const EXECUTABLE_SUFFIX = process.platform === "win32" ? ".exe" : "";

export function toolEnvironment(settings: Settings): NodeJS.ProcessEnv {
  return environmentOf(settings["cargo.extraEnv"]);
}

/** The variables that `cargo.extraEnv` sets, without those that it removes. */
export function extraVariables(settings: Settings): Record<string, string> {
  const entries = Object.entries(settings["cargo.extraEnv"]);
  return Object.fromEntries(entries.flatMap(([name, value]) => (value === null ? [] : [[name, value]])));
}

export function cargoHome(env: NodeJS.ProcessEnv): FilePath {
  return joinPath(env.CARGO_HOME ?? joinPath(os.homedir(), ".cargo"));
}

/** Looks at the variable of the tool's name, then along PATH, then where rustup installs. */
export function findProgram(name: "cargo" | "rustc" | "rustfmt", env: NodeJS.ProcessEnv): FilePath | undefined {
  const wanted = env[name.toUpperCase()] || name;
  if (path.isAbsolute(wanted)) return isFile(wanted) ? joinPath(wanted) : undefined;
  // A relative entry would let the current folder supply the program.
  const folders = (env.PATH ?? env.Path ?? "").split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  return [...folders, `${cargoHome(env)}/bin`]
    .map((folder) => joinPath(folder, wanted + EXECUTABLE_SUFFIX))
    .find(isFile);
}

/** Where to run tools for code that is not trusted: rustup obeys a toolchain file in any folder above. */
export function neutralFolder(): FilePath {
  return joinPath("/");
}
