/** The files on which the model of a Cargo workspace depends. */
import type { FilePath } from "../../base/text";
import { stampAll, type Stamps } from "../cache/stamps";
import { diskFiles } from "../host/files";
import { ancestors, joinPath, parentOf, toFilePath } from "../paths";
import { filesBelow } from "../walk";
import { type BuildOutput, scriptOutputOf } from "./build";
import { folderOf } from "./crates";
import { isBuildScript, isProcMacro, type Metadata, type Package } from "./metadata";

const localPackages = (metadata: Metadata): Package[] => metadata.packages.filter(({ source }) => source === null);

export function manifestStamps(manifest: FilePath, metadata: Metadata): Stamps {
  const root = toFilePath(metadata.workspace_root);
  const local = localPackages(metadata).map(folderOf);
  const members = metadata.packages.filter(({ id }) => metadata.workspace_members.includes(id)).map(folderOf);
  const inEach = (names: string[]): FilePath[] => members.flatMap((folder) => names.map((name) => `${folder}/${name}`));
  return {
    // Cargo finds targets, and members named by a glob, by looking.
    ...stampAll("listing", [
      ...inEach(["src/bin", "tests", "examples", "benches"]),
      ...new Set(members.map(parentOf).filter((folder) => folder.startsWith(`${root}/`))),
    ]),
    ...stampAll("existence", [
      ...inEach(["src/lib.rs", "src/main.rs", "build.rs"]),
      ...metadata.packages.map((pkg) => toFilePath(pkg.manifest_path)),
    ]),
    ...stampAll("content", [
      ...[...local, ...ancestors(parentOf(manifest))].map((folder) => joinPath(folder, "Cargo.toml")),
      `${root}/Cargo.lock`,
    ]),
  };
}

/** Local code that runs at build time, and the files that its scripts say they read. */
export function buildStamps(metadata: Metadata, built: BuildOutput): Stamps {
  const local = localPackages(metadata);
  const sources = [
    ...local.flatMap((pkg) => pkg.targets.filter(isBuildScript).map((target) => toFilePath(target.src_path))),
    ...local.flatMap((pkg) => declaredInputs(pkg, built)),
    ...buildTimeLibraries(metadata).flatMap((pkg) => filesBelow(`${folderOf(pkg)}/src`)),
  ];
  return {
    ...stampAll(
      "existence",
      [...built.scripts.values()].flat().map(({ outDir }) => outDir),
    ),
    ...stampAll("content", [...sources, ...built.dylibs.values()]),
  };
}

export function generatedStamps(metadata: Metadata, built: BuildOutput): Stamps {
  const folders = localPackages(metadata).flatMap(({ id }) => built.scripts.get(id)?.map(({ outDir }) => outDir) ?? []);
  return stampAll(
    "content",
    folders.flatMap((folder) => filesBelow(folder)).filter((file) => !/\.(o|a|d|obj|lib)$/.test(file)),
  );
}

function declaredInputs(pkg: Package, built: BuildOutput): FilePath[] {
  const script = scriptOutputOf(built, pkg.id, false);
  const printed = (script && diskFiles.read(joinPath(script.outDir, "../output"))) ?? "";
  return [...printed.matchAll(/^cargo::?rerun-if-changed=(.+)$/gm)].map((match) => joinPath(folderOf(pkg), match[1]));
}

/** Local proc macros and build-dependencies, with the local packages that they use. */
function buildTimeLibraries(metadata: Metadata): Package[] {
  const local = localPackages(metadata);
  const nodes = new Map(metadata.resolve.nodes.map((node) => [node.id, node.deps]));
  const used = (id: string, kind: string | null): string[] =>
    (nodes.get(id) ?? [])
      .filter(({ dep_kinds }) => dep_kinds.some((entry) => entry.kind === kind))
      .map(({ pkg }) => pkg);
  const reached = new Set(
    local.flatMap((pkg) => [...(pkg.targets.some(isProcMacro) ? [pkg.id] : []), ...used(pkg.id, "build")]),
  );
  for (const id of reached) for (const next of used(id, null)) reached.add(next);
  return local.filter(({ id }) => reached.has(id));
}
