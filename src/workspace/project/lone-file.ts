/** A Rust file that belongs to no project, as a crate that uses only the standard library. */
import type { FilePath } from "../../base/text";
import { diskFiles } from "../host/files";
import { ancestors, baseName, isFolder, joinPath, parentOf } from "../paths";
import { stdSpecs, withStdDependencies } from "../toolchain/std-crates";
import { loadToolchain } from "../toolchain/toolchain";
import { crateCfg } from "./cfg";
import { crateName, editionOf, type CrateSpec, type LoadContext, type Project, type ProjectSource } from "./model";
import { describedAbove } from "./search";
import { withTestUnits } from "./units";

const FIRST_WITH_2024 = 85;
const ROOT_NAMES = ["main.rs", "lib.rs"];

export async function loadLoneFile({ file, trusted }: ProjectSource, context: LoadContext): Promise<Project> {
  const root = parentOf(file);
  const toolchain = await loadToolchain({ folder: ancestors(root).find(isFolder) ?? root, trusted }, context);
  const std = stdSpecs(toolchain);
  const name = crateName(baseName(file).replace(/\.rs$/, ""));
  const crate: CrateSpec = {
    name,
    origin: "workspace",
    readOnly: false,
    rootFile: file,
    sourceRoots: [root],
    edition: editionOf((toolchain.minor ?? Infinity) < FIRST_WITH_2024 ? "2021" : "2024"),
    cfg: crateCfg(toolchain.cfg, true, context.settings),
    env: { CARGO_CRATE_NAME: name },
    dependencies: withStdDependencies([], std, false),
    isProcMacro: false,
    // Below a project it is probably included from there, and means that project's names.
    ...(describedAbove(root) && { incomplete: "it lies below a project, and is in none of its targets" }),
  };
  return {
    kind: "file",
    file,
    root,
    trusted,
    toolchain,
    crates: withTestUnits([...std, crate]),
    problems: toolchain.problems,
    inputs: toolchain.inputs,
  };
}

/** The file at the top of the `mod` declarations that lead to `file`. `known` are the lone files loaded so far. */
export function topOfModuleTree(file: FilePath, known: readonly FilePath[]): FilePath {
  const stem = baseName(file) === "mod.rs" ? parentOf(file) : file.replace(/\.rs$/, "");
  const folder = parentOf(stem);
  const declaration = new RegExp(`\\bmod\\s+(r#)?${crateName(baseName(stem))}\\s*;`);
  const declares = (parent: FilePath): boolean => parent !== file && declaration.test(diskFiles.read(parent) ?? "");
  const roots = [
    ...known.filter((other) => parentOf(other) === folder),
    ...ROOT_NAMES.map((name) => joinPath(folder, name)),
  ];
  const module = [joinPath(folder, "mod.rs"), `${folder}.rs`].find(declares);
  return roots.find(declares) ?? (module ? topOfModuleTree(module, known) : file);
}
