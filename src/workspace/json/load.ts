/** Loads a project that a `rust-project.json` describes. */
import type { FilePath } from "../../base/text";
import type { CommandTemplate, ProcMacroLibrary } from "../../inputs/crate-graph";
import { isInside } from "../../inputs/db";
import { stampAll } from "../cache/stamps";
import { diskFiles } from "../host/files";
import { baseName, isFile, joinPath, parentOf, realPath } from "../paths";
import { cfgAtom, crateCfg } from "../project/cfg";
import {
  crateName,
  editionOf,
  failedProject,
  warning,
  type CrateSpec,
  type LoadContext,
  type Problem,
  type Project,
  type ProjectSource,
} from "../project/model";
import { withTestUnits } from "../project/units";
import type { Settings } from "../settings";
import { STD_NAMES, stdSpecs, withStdDependencies } from "../toolchain/std-crates";
import { loadToolchain, NO_SERVER, type Toolchain } from "../toolchain/toolchain";
import { readJsonProject } from "./read";
import type { JsonCrate, JsonCrateList, JsonProject } from "./schema";

/** What the crates of one list have in common. */
interface Surroundings {
  readonly root: FilePath;
  readonly list: JsonCrateList;
  /** Where each crate of the list stands among the project's specs. */
  readonly indexes: readonly number[];
  readonly std: readonly CrateSpec[];
  readonly commands: readonly CommandTemplate[];
  /** Undefined if proc macros may not run. */
  readonly server: FilePath | undefined;
  readonly settings: Settings;
  targetCfg(crate: JsonCrate): readonly string[];
}

export async function loadJsonProject(
  source: ProjectSource & { kind: "json" },
  context: LoadContext,
): Promise<Project> {
  const { file, trusted, inline } = source;
  const { settings } = context;
  const inputs = stampAll("content", inline === undefined ? [file] : []);
  const json = readJsonProject(file, inline);
  if ("severity" in json) return failedProject(source, json, inputs, context.previous);

  const root = parentOf(file);
  const path = (relative: string | null | undefined): FilePath | undefined =>
    relative ? joinPath(root, relative) : undefined;
  const request = { folder: root, trusted, sysroot: path(json.sysroot), stdSources: path(json.sysroot_src) };
  const targets = [...new Set(json.crates.map(({ target }) => target ?? undefined))];
  const toolchains = await Promise.all(
    (targets.length > 0 ? targets : [undefined]).map((target) =>
      loadToolchain({ ...request, target: target?.endsWith(".json") ? path(target) : target }, context),
    ),
  );
  // A project that lists `core` itself, as a kernel does, wants no other standard library.
  const bringsStd = !json.sysroot_src && json.crates.some(({ display_name }) => display_name === "core");
  const toolchain = bringsStd ? { ...toolchains[0], std: undefined } : toolchains[0];
  const commands = (json.runnables ?? []).map((runnable) => ({ ...runnable, cwd: joinPath(root, runnable.cwd) }));
  const expands = trusted && settings["procMacro.enable"];
  const std = standardCrates(json, toolchain, settings);
  const surroundings: Surroundings = {
    root,
    list: json,
    indexes: placesAmongSpecs(json.crates, root, std),
    std,
    commands,
    server: expands ? toolchain.procMacroServer : undefined,
    settings,
    // Without a target, the `cfg` list may be the whole truth, and must not be contradicted.
    targetCfg: ({ target, cfg }) =>
      !target && cfg?.some((atom) => atom.startsWith("target_os"))
        ? []
        : toolchains[targets.indexOf(target ?? undefined)].cfg,
  };
  const own = json.crates.filter((_crate, index) => surroundings.indexes[index] >= std.length);
  const dylibs = expands
    ? own.flatMap((crate) => (crate.is_proc_macro && path(crate.proc_macro_dylib_path)) || [])
    : [];
  const specs = own.map((crate) => specOf(crate, surroundings));
  const lostRoots = specs.flatMap(({ readOnly, rootFile }) => (readOnly || isFile(rootFile) ? [] : [rootFile]));
  return {
    kind: "json",
    file,
    root,
    trusted,
    toolchain,
    crates: withTestUnits([...std, ...(bringsStd ? specs.map(asStdIfNamedSo) : specs)]),
    problems: [
      ...toolchains.flatMap(({ problems }) => problems),
      ...dylibProblems(dylibs, toolchain),
      ...lostRootProblems(lostRoots),
    ],
    inputs: { ...toolchain.inputs, ...inputs, ...stampAll("existence", lostRoots) },
    buildInputs: stampAll("content", dylibs),
    commands,
    excluded: own.flatMap(({ source }) => source?.exclude_dirs ?? []).map((folder) => joinPath(root, folder)),
  };
}

function standardCrates({ sysroot_project: list }: JsonProject, toolchain: Toolchain, settings: Settings): CrateSpec[] {
  const builtIn = stdSpecs(toolchain);
  if (!list || toolchain.std?.kind !== "full") return builtIn;
  const surroundings: Surroundings = {
    root: toolchain.std.library,
    list,
    indexes: list.crates.map((_crate, index) => index),
    std: [],
    commands: [],
    server: undefined,
    settings: { ...settings, "cargo.cfgs": [] },
    targetCfg: () => toolchain.cfg,
  };
  const specs = list.crates.map((crate): CrateSpec => ({
    ...specOf({ ...crate, is_workspace_member: false }, surroundings),
    origin: "std",
  }));
  const part = builtIn.find(({ partOf }) => partOf);
  const core = specs.findIndex(({ name }) => name === "core");
  if (!part || core < 0) return specs;
  const dependencies = [{ name: "core", spec: core, inPrelude: true }];
  return [...specs, { ...part, cfg: specs[core].cfg, dependencies, partOf: { ...part.partOf!, spec: core } }];
}

/** A listed crate that is one of the standard ones takes that one's place. */
function placesAmongSpecs(crates: readonly JsonCrate[], root: FilePath, std: readonly CrateSpec[]): number[] {
  const stdRoots = std.map(({ rootFile }) => realPath(rootFile));
  let next = std.length;
  return crates.map((crate) => {
    const mayBeStd = STD_NAMES.includes(nameOf(crate, root));
    const standard = mayBeStd ? stdRoots.indexOf(realPath(joinPath(root, crate.root_module))) : -1;
    return standard >= 0 ? standard : next++;
  });
}

function specOf(crate: JsonCrate, surroundings: Surroundings): CrateSpec {
  const { root, list, indexes, std, commands, settings } = surroundings;
  const rootFile = joinPath(root, crate.root_module);
  const isMember = crate.is_workspace_member ?? isInside(rootFile, root);
  const isProcMacro = crate.is_proc_macro ?? false;
  const groups = (crate.cfg_groups ?? []).flatMap((name) => list.cfg_groups?.[name] ?? []);
  const atoms = [...surroundings.targetCfg(crate), ...[...groups, ...(crate.cfg ?? [])].map(cfgAtom)];
  const included = (crate.source?.include_dirs ?? []).map((folder) => joinPath(root, folder));
  const home = included.find((folder) => isInside(rootFile, folder)) ?? parentOf(rootFile);
  const outDir = crate.env?.OUT_DIR && joinPath(root, crate.env.OUT_DIR);
  const own = crate.deps.map(({ crate: index, name }) => ({
    name: crateName(name),
    spec: indexes[index],
    inPrelude: true,
  }));
  const procMacros = isProcMacro ? procMacrosOf(crate, surroundings) : undefined;
  const { build, crate_attrs: attributes, version, repository } = crate;
  return {
    name: nameOf(crate, root),
    ...(version && { version }),
    origin: isMember ? "workspace" : "library",
    readOnly: !isMember,
    rootFile,
    sourceRoots: [...new Set([home, ...included, ...(outDir ? [outDir] : [])])],
    edition: editionOf(crate.edition),
    cfg: crateCfg(atoms, isMember, settings),
    env: { ...(repository && { CARGO_PKG_REPOSITORY: repository }), ...crate.env, ...(outDir && { OUT_DIR: outDir }) },
    dependencies: withStdDependencies(own, std, isProcMacro),
    isProcMacro,
    ...(procMacros && { procMacros }),
    ...(attributes?.length && { attributes }),
    ...(build && {
      labelled: { label: build.label, kind: build.target_kind, buildFile: joinPath(root, build.build_file), commands },
    }),
  };
}

function asStdIfNamedSo(spec: CrateSpec): CrateSpec {
  return STD_NAMES.includes(spec.name) && spec.origin === "library" ? { ...spec, origin: "std" } : spec;
}

function nameOf({ display_name, root_module }: JsonCrate, root: FilePath): string {
  if (display_name) return crateName(display_name);
  const parts = joinPath(root, root_module).replace(/\.rs$/, "").split("/");
  return crateName(parts.findLast((part) => !["lib", "main", "mod", "src"].includes(part)) || "main");
}

function procMacrosOf(
  { proc_macro_dylib_path, proc_macro_cwd }: JsonCrate,
  { root, server }: Surroundings,
): ProcMacroLibrary | undefined {
  const dylib = proc_macro_dylib_path && joinPath(root, proc_macro_dylib_path);
  if (!dylib || !server || !isFile(dylib)) return undefined;
  const stamp = `${baseName(dylib)} ${diskFiles.stamp(dylib)}`;
  return { dylib, server, stamp, ...(proc_macro_cwd && { directory: joinPath(root, proc_macro_cwd) }) };
}

function dylibProblems(dylibs: readonly FilePath[], toolchain: Toolchain): Problem[] {
  if (dylibs.length > 0 && !toolchain.procMacroServer) return [NO_SERVER];
  const unbuilt = dylibs.filter((dylib) => !isFile(dylib));
  return unbuilt.length > 0 ? [warning(`These proc macros have not been built: ${unbuilt.join(", ")}.`)] : [];
}

function lostRootProblems([first, ...others]: readonly FilePath[]): Problem[] {
  const more = others.length > 0 ? `, nor do ${others.length} more` : "";
  return first === undefined ? [] : [warning(`The \`root_module\` ${first} does not exist${more}.`)];
}
