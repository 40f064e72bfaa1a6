/** Finds the sources of the standard library, or the next best thing. */
import path from "node:path";
import { PACKAGE_ROOT } from "../../base/installation";
import type { FilePath } from "../../base/text";
import { isFile, joinPath } from "../paths";
import type { LoadContext } from "../project/model";
import { recoverStdFromDocs } from "./std-from-docs";

export interface StdSources {
  /** The folder that holds `core/`. */
  readonly library: FilePath;
  readonly kind: "full" | "from-docs" | "stand-in";
}

export const STD_ADVICE: Readonly<Record<StdSources["kind"], string | undefined>> = {
  full: undefined,
  // Short, since a terminal editor shows it on one line at every start.
  "from-docs": "std is incomplete. Run `rustup component add rust-src`.",
  "stand-in":
    "The standard library's sources were not found, so a small stand-in is used. Run `rustup component add rust-src`, or set RUST_SRC_PATH.",
};

export function isStdLibrary(folder: FilePath): boolean {
  return isFile(`${folder}/core/src/lib.rs`);
}

export function stdCandidates(
  given: FilePath | undefined,
  sysroot: FilePath | undefined,
  env: NodeJS.ProcessEnv,
): FilePath[] {
  const fromEnvironment = env.RUST_SRC_PATH && path.isAbsolute(env.RUST_SRC_PATH) && joinPath(env.RUST_SRC_PATH);
  const installed = sysroot && joinPath(sysroot, "lib/rustlib/src/rust/library");
  return [given, fromEnvironment, installed].flatMap((folder) => (folder ? [folder] : []));
}

export async function findStdSources(
  candidates: readonly FilePath[],
  sysroot: FilePath | undefined,
  version: string | undefined,
  context: LoadContext,
): Promise<StdSources> {
  const full = candidates.find(isStdLibrary);
  if (full) return { library: full, kind: "full" };
  const recovered = sysroot && (await recoverStdFromDocs(sysroot, version, context));
  if (recovered) return { library: recovered, kind: "from-docs" };
  return { library: joinPath(PACKAGE_ROOT, "embedded-std"), kind: "stand-in" };
}
