/**
 * The crates of the standard library. Cargo cannot describe them offline, so their graph is written out here,
 * without the third-party crates, which no public signature names. Only `cfg_if` has a stand-in, since items need it.
 *
 * Invariant: nothing here depends on the project, so every project on a toolchain shares their blocks.
 */
import { PACKAGE_ROOT } from "../../base/installation";
import { diskFiles } from "../host/files";
import { isFile, joinPath } from "../paths";
import { editionOf, type CrateSpec, type SpecDependency } from "../project/model";
import type { Toolchain } from "./toolchain";

interface StdCrate {
  readonly name: string;
  /** The first that exists is used. */
  readonly folders?: readonly string[];
  readonly uses: readonly string[];
  /** Folders that it mounts with `#[path]`. */
  readonly mounts?: readonly string[];
  readonly cfg?: readonly string[];
}

/** Large modules of core that few programs use, by the folders that they are mounted from. */
const CORE_PARTS = { core_arch: "stdarch/crates/core_arch", core_simd: "portable-simd/crates/core_simd" };
const STD_CRATES: readonly StdCrate[] = [
  { name: "core", uses: [] },
  { name: "alloc", uses: ["core"] },
  { name: "std_detect", folders: ["std_detect", "stdarch/crates/std_detect"], uses: ["core", "alloc"] },
  {
    name: "std",
    uses: ["core", "alloc", "std_detect", "cfg_if"],
    mounts: ["portable-simd/crates/std_float", "backtrace"],
    cfg: ["backtrace_in_libstd"],
  },
  { name: "proc_macro", uses: ["core", "std"] },
  { name: "test", uses: ["core", "std"] },
];
export const STD_NAMES = STD_CRATES.map(({ name }) => name);
const FIRST_STD_IN_2024 = 87;

/** `first` is where the result will start in a project's list of specs, which dependencies index into. */
export function stdSpecs({ std, cfg, minor }: Pick<Toolchain, "std" | "cfg" | "minor">, first = 0): CrateSpec[] {
  if (!std) return [];
  const { library, kind } = std;
  const declared = /^edition\s*=\s*"(\d+)"/m.exec(diskFiles.read(`${library}/core/Cargo.toml`) ?? "")?.[1];
  const isOld = kind !== "stand-in" && minor !== undefined && minor < FIRST_STD_IN_2024;
  const architecture = cfg.find((atom) => atom.startsWith("target_arch="))?.split("=")[1] ?? "";
  const specs: CrateSpec[] = [];
  const spec = ({ name, uses, mounts = [], cfg: own = [] }: StdCrate, folder: string, root: string): CrateSpec => ({
    name,
    origin: "std",
    readOnly: true,
    rootFile: `${library}/${folder}/${root}`,
    sourceRoots: [folder, ...mounts].map((mounted) => `${library}/${mounted}`),
    edition: editionOf(declared ?? (isOld ? "2021" : "2024")),
    cfg: [...cfg, ...own, "debug_assertions"].sort(),
    env: name === "std" ? { STD_ENV_ARCH: architecture } : {},
    dependencies: uses.flatMap((used) => dependencyOn(specs, first, used, true)),
    isProcMacro: false,
    ...(kind !== "full" && { incomplete: "its sources are not installed" }),
  });

  for (const crate of STD_CRATES) {
    const folder = (crate.folders ?? [crate.name]).find((name) => isFile(`${library}/${name}/src/lib.rs`));
    if (folder && crate.name === "std" && isFile(`${library}/backtrace/src/lib.rs`)) {
      const standIn = joinPath(PACKAGE_ROOT, "embedded-std/cfg_if");
      const cfgIf = spec({ name: "cfg_if", uses: ["core"] }, "", "");
      specs.push({ ...cfgIf, rootFile: `${standIn}/src/lib.rs`, sourceRoots: [standIn] });
    }
    if (folder) specs.push(spec(crate, folder, "src/lib.rs"));
  }
  for (const [module, folder] of Object.entries(CORE_PARTS)) {
    if (specs[0]?.name !== "core" || !isFile(`${library}/${folder}/src/mod.rs`)) continue;
    specs.push({ ...spec({ name: module, uses: ["core"] }, folder, "src/mod.rs"), partOf: { spec: first, module } });
  }
  return specs;
}

/** A crate's own dependencies, and the standard crates whose names those leave free. */
export function withStdDependencies(
  own: readonly SpecDependency[],
  std: readonly CrateSpec[],
  isProcMacro: boolean,
  firstStd = 0,
): SpecDependency[] {
  const inPrelude = { core: true, alloc: false, std: true, proc_macro: isProcMacro, test: false };
  const implicit = Object.entries(inPrelude).flatMap(([name, visible]) => dependencyOn(std, firstStd, name, visible));
  return [...implicit.filter(({ name }) => !own.some((other) => other.name === name)), ...own];
}

function dependencyOn(specs: readonly CrateSpec[], first: number, name: string, inPrelude: boolean): SpecDependency[] {
  const spec = specs.findIndex((candidate) => candidate.name === name);
  return spec < 0 ? [] : [{ name, spec: first + spec, inPrelude }];
}
