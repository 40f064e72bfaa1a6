/** Loads a Cargo workspace: from the cache if nothing has changed, else through cargo, else from its manifests. */
import type { FilePath } from "../../base/text";
import { areCurrent, restamped, stampAll, type Stamps } from "../cache/stamps";
import { DiskStore } from "../cache/store";
import { isFile, parentOf, toFilePath } from "../paths";
import { failureOf, jsonObjectOn, run } from "../process";
import {
  warning,
  type CargoWorkspace,
  type LoadContext,
  type Problem,
  type Project,
  type ProjectSource,
} from "../project/model";
import type { Settings } from "../settings";
import { loadTomlParser } from "../toml";
import { extraVariables, toolEnvironment } from "../toolchain/programs";
import { isStdLibrary } from "../toolchain/std-sources";
import { loadToolchain, NO_SERVER, toolchainSelection, type Toolchain } from "../toolchain/toolchain";
import { buildScriptsAndMacros, nothingBuilt, type BuildOutput } from "./build";
import { cfgWithRustflags, configFiles, configuredEnvironment, configuredTarget, readCargoConfig } from "./config";
import { cargoSpecs, folderOf, type CargoFacts } from "./crates";
import { faultInCargoOutput, isNetworkTrouble } from "./faults";
import { cargoCommand, featureArguments } from "./invocation";
import { isBuildScript, isProcMacro, type Metadata } from "./metadata";
import { buildStamps, generatedStamps, manifestStamps } from "./stamps";

/** Variables that change what cargo resolves or builds. Those it sets for programs that it runs do not. */
const CARGO_VARIABLES = /^(RUSTFLAGS|CARGO_(HOME|ENCODED_RUSTFLAGS|(BUILD|TARGET|PROFILE)_.*))$/;
const WITHOUT_CARGO = "The manifests were read directly, so build scripts and proc macros are missing.";

export async function loadCargoProject(source: ProjectSource, context: LoadContext): Promise<Project> {
  const store = new DiskStore("projects");
  const key = cacheKey(source, context.settings);
  const cached = store.loadJson<Project>(key);
  if (cached && !context.fresh && areCurrent({ ...cached.inputs, ...cached.buildInputs })) {
    return { ...cached, fromCache: true };
  }
  const { project, isFromCargo } = await describeAndBuild(source, { ...context, previous: context.previous ?? cached });
  if (isFromCargo) store.storeJson(key, project);
  return project;
}

/** The settings that shape the model of a project. */
export function modelSettings(settings: Settings): unknown {
  return Object.entries(settings).filter(([key]) =>
    /^(cargo\.(?!autoreload)|cfg\.|procMacro\.(enable|server))/.test(key),
  );
}

function cacheKey(source: ProjectSource, settings: Settings): string {
  const variables = Object.entries(process.env).filter(([name]) => CARGO_VARIABLES.test(name));
  return JSON.stringify([source, modelSettings(settings), toolchainSelection(settings), variables.sort()]);
}

async function describeAndBuild(
  source: ProjectSource,
  context: LoadContext,
): Promise<{ project: Project; isFromCargo: boolean }> {
  const { settings, previous } = context;
  const place = { folder: parentOf(source.file), trusted: source.trusted };
  const env = toolEnvironment(settings);
  const config = await readCargoConfig(place.folder, env);
  const target = settings["cargo.target"] ?? configuredTarget(config);
  const stdSources = [place.folder, parentOf(place.folder), `${place.folder}/library`].find(isStdRepository);
  const toolchain = await loadToolchain({ ...place, target, stdSources }, context);
  context.onToolchain?.(toolchain);
  const cfg = await cfgWithRustflags(config, toolchain, place, context);
  const facts = {
    toolchain,
    cfg,
    settings,
    trusted: source.trusted,
    parseToml: await loadTomlParser(),
    env: { ...configuredEnvironment(config), ...extraVariables(settings) },
  };
  const inputs = { ...toolchain.inputs, ...stampAll("content", configFiles(place.folder, env)) };

  const withoutCargo = async (problems: readonly Problem[]): Promise<Project> => {
    const { readManifests } = await import("./manifests/resolve");
    const read = await readManifests(
      source.file,
      config,
      [{ triple: toolchain.triple, cfg }, ...(toolchain.host ? [toolchain.host] : [])],
      settings,
    );
    const all = read.problems.some(({ fault }) => fault) ? read.problems : [...problems, ...read.problems];
    const project = assemble(source, { ...facts, metadata: read.metadata }, nothingBuilt(), inputs, all);
    // While a manifest is half edited, the last good model serves better than a reading of the wreck.
    const keepsPrevious = previous?.cargo?.packages.length && all.some(({ severity }) => severity === "error");
    if (!keepsPrevious) return project;
    return {
      ...previous,
      problems: project.problems,
      inputs: { ...restamped(previous.inputs), ...project.inputs },
      fromCache: false,
    };
  };
  if (!source.trusted || settings["cargo.noDeps"]) return { project: await withoutCargo([]), isFromCargo: false };
  if (!toolchain.cargo) {
    return { project: await withoutCargo([warning(`cargo was not found. ${WITHOUT_CARGO}`)]), isFromCargo: false };
  }

  context.onProvisional?.(() => withoutCargo([]));
  const answer = await context.step("Fetching", () => askCargo(source.file, toolchain, context));
  if ("severity" in answer) return { project: await withoutCargo([answer]), isFromCargo: false };
  const described = { ...facts, metadata: answer };
  const stamped = { ...inputs, ...manifestStamps(source.file, answer) };
  context.onProvisional?.(async () => assemble(source, described, nothingBuilt(), stamped, []));
  const built = await build(described, context);
  return { project: assemble(source, described, built, stamped, built.problems), isFromCargo: true };
}

async function askCargo(
  manifest: FilePath,
  toolchain: Toolchain,
  { settings, signal }: LoadContext,
): Promise<Metadata | Problem> {
  const args = [
    ...["metadata", "--format-version", "1", "--manifest-path", manifest],
    ...[toolchain.triple, toolchain.host?.triple].flatMap((triple) => (triple ? ["--filter-platform", triple] : [])),
    ...featureArguments(settings["cargo.features"], settings["cargo.noDefaultFeatures"]),
    ...settings["cargo.extraArgs"].filter((argument) => /^(--(offline|locked|frozen|config=.*)|-Z.+)$/.test(argument)),
    ...settings["cargo.metadataExtraArgs"],
  ];
  const command = cargoCommand(toolchain, parentOf(manifest), args, settings);
  const first = await run(command, { signal });
  // What has been downloaded already may well be enough.
  const mayWorkOffline = !first.ok && isNetworkTrouble(first.stderr) && !first.stderr.includes("offline");
  const offline = mayWorkOffline ? await run({ ...command, args: [...args, "--offline"] }, { signal }) : undefined;
  const outcome = offline?.ok ? offline : first;
  const metadata = outcome.ok
    ? outcome.stdout
        .split("\n")
        .map(jsonObjectOn<Metadata>)
        .find(Boolean)
    : undefined;
  if (metadata?.resolve) return metadata;
  const fault = faultInCargoOutput(outcome.stderr, manifest);
  const failure = failureOf(command, outcome, "cargo metadata");
  return fault ? { severity: "error", message: failure, fault } : warning(`${failure}\n${WITHOUT_CARGO}`);
}

async function build({ metadata, toolchain, settings }: CargoFacts, context: LoadContext): Promise<BuildOutput> {
  const targets = metadata.packages.flatMap((pkg) => pkg.targets);
  const wanted = settings["cargo.buildScripts.enable"] || settings["procMacro.enable"];
  if (!wanted || !targets.some((target) => isBuildScript(target) || isProcMacro(target))) return nothingBuilt();
  const names = new Map(metadata.packages.map(({ id, name }) => [id, name]));
  const root = toFilePath(metadata.workspace_root);
  const built = await context.step("Building compile-time-deps", (report) =>
    buildScriptsAndMacros(root, workspaceOf(metadata), toolchain, context, (id) => report(names.get(id) ?? id)),
  );
  if (built.dylibs.size > 0 && settings["procMacro.enable"] && !toolchain.procMacroServer)
    built.problems.push(NO_SERVER);
  return built;
}

function assemble(
  source: ProjectSource,
  facts: CargoFacts,
  built: BuildOutput,
  inputs: Stamps,
  problems: readonly Problem[],
): Project {
  const { metadata, toolchain } = facts;
  return {
    ...source,
    root: toFilePath(metadata.workspace_root),
    toolchain,
    crates: cargoSpecs(facts, built),
    problems: [...toolchain.problems, ...problems],
    inputs: { ...manifestStamps(source.file, metadata), ...inputs },
    buildInputs: buildStamps(metadata, built),
    generated: generatedStamps(metadata, built),
    cargo: workspaceOf(metadata),
  };
}

function workspaceOf(metadata: Metadata): CargoWorkspace {
  const members = new Set(metadata.workspace_members);
  return {
    packages: metadata.packages
      .filter(({ source }) => source === null)
      .map((pkg) => ({ id: pkg.id, name: pkg.name, folder: folderOf(pkg), isMember: members.has(pkg.id) })),
    targetFolder: toFilePath(metadata.target_directory),
    buildFolder: toFilePath(metadata.build_directory ?? metadata.target_directory),
  };
}

/** Many workspaces have a package in `core/`; only the standard library has these beside it. */
function isStdRepository(folder: FilePath): boolean {
  return (
    isStdLibrary(folder) &&
    ["alloc/src/lib.rs", "std/src/lib.rs", "core/src/marker.rs"].every((file) => isFile(`${folder}/${file}`))
  );
}
