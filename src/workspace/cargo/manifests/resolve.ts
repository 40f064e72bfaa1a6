/**
 * Stands in for `cargo metadata` when cargo is missing, fails or must not run. It reads manifests and the lock file,
 * and unifies features over the whole workspace as cargo's report does. It downloads, writes and runs nothing.
 */
import picomatch from "picomatch";
import type { FilePath } from "../../../base/text";
import { isInside } from "../../../inputs/db";
import { diskFiles } from "../../host/files";
import { ancestors, baseName, isFile, joinPath, parentOf } from "../../paths";
import { platformMatches } from "../../project/cfg";
import { crateName, warning, type Problem } from "../../project/model";
import type { Settings } from "../../settings";
import { loadTomlParser, stringsIn, tableAt, textAt, type TomlParser, type TomlTable } from "../../toml";
import type { CompileTarget } from "../../toolchain/toolchain";
import type { CargoConfig } from "../config";
import { faultAtKey } from "../faults";
import { kindOf, type Metadata, type ResolvedPackage } from "../metadata";
import { Downloads, subfolders } from "./downloaded";
import { readPackage, type Declared, type Manifest, type ReadPackage } from "./package";

interface Node extends ReadPackage {
  readonly isMember: boolean;
  readonly enabled: Set<string>;
  /** Undefined for a dependency that is in use but was not found. */
  readonly links: Map<Declared, Node | undefined>;
  /** Features asked of dependencies, by key. They apply whenever that dependency is or comes into use. */
  readonly requested: (readonly [string, string])[];
}

export async function readManifests(
  file: FilePath,
  config: CargoConfig,
  platforms: readonly CompileTarget[],
  settings: Settings,
): Promise<{ metadata: Metadata; problems: Problem[] }> {
  const resolver = new Resolver(await loadTomlParser(), file, config, platforms, settings);
  return { metadata: resolver.resolve(), problems: resolver.allProblems() };
}

class Resolver {
  private readonly manifests = new Map<FilePath, Manifest>();
  private readonly nodes = new Map<FilePath, Node>();
  private readonly problems: Problem[] = [];
  private readonly broken = new Set<FilePath>();
  private readonly missing = new Set<string>();
  private readonly root: Manifest;
  private readonly downloads: Downloads;

  constructor(
    private readonly parse: TomlParser,
    private readonly start: FilePath,
    config: CargoConfig,
    private readonly platforms: readonly CompileTarget[],
    private readonly settings: Settings,
  ) {
    this.root = this.workspaceOf(start) ?? this.manifest(start);
    const lockFile = joinPath(this.root.file, "../Cargo.lock");
    this.downloads = new Downloads(isFile(lockFile) ? this.manifest(lockFile).table : {}, config);
  }

  resolve(): Metadata {
    const patterns = stringsIn(tableAt(this.root.table, "workspace").members);
    const listed = patterns.flatMap((pattern) => expandGlob(parentOf(this.root.file), pattern.split("/")));
    const files = [this.root.file, this.start, ...listed.map((folder) => `${folder}/Cargo.toml`)];
    // A manifest that is broken beyond salvage has an empty table, and is taken for a package with the usual layout.
    const isPackage = ({ table }: Manifest): boolean => table.package !== undefined || table.workspace === undefined;
    for (const file of files.filter(isFile).filter((file) => !this.isExcluded(file, this.root))) {
      if (isPackage(this.manifest(file))) this.node(file, null, true);
    }
    const nodes = [...this.nodes.values()];
    const root = parentOf(this.root.file);
    return {
      packages: nodes.map(({ pkg }) => pkg),
      workspace_members: nodes.filter(({ isMember }) => isMember).map(({ pkg }) => pkg.id),
      resolve: {
        nodes: nodes.map((node) =>
          resolvedPackage(node, this.broken.has(node.pkg.id) || this.broken.has(this.root.file)),
        ),
      },
      workspace_root: root,
      target_directory: `${root}/target`,
    };
  }

  allProblems(): Problem[] {
    if (this.missing.size === 0) return this.problems;
    const names = [...this.missing].sort().join(", ");
    return [
      ...this.problems,
      warning(`The sources of these dependencies are not on this machine: ${names}. Run \`cargo fetch\`.`),
    ];
  }

  private manifest(file: FilePath): Manifest {
    let manifest = this.manifests.get(file);
    if (manifest) return manifest;
    const text = diskFiles.read(file);
    if (text === undefined) this.problems.push({ severity: "error", message: `${file} cannot be read.` });
    const parsed = this.parse(file, text ?? "");
    if ("fault" in parsed) {
      const { fault } = parsed;
      this.problems.push({ severity: "error", message: `${file}:${fault.line + 1}: ${fault.message}`, fault });
      this.broken.add(file);
    }
    this.manifests.set(
      file,
      (manifest = { file, table: "table" in parsed ? parsed.table : salvage(this.parse, file, text!) }),
    );
    return manifest;
  }

  private workspaceOf(file: FilePath): Manifest | undefined {
    const named = textAt(tableAt(this.manifest(file).table, "package"), "workspace");
    const folders = named === undefined ? ancestors(parentOf(file)) : [joinPath(parentOf(file), named)];
    for (const candidate of folders.map((folder) => joinPath(folder, "Cargo.toml")).filter(isFile)) {
      const manifest = this.manifest(candidate);
      if (manifest.table.workspace && !this.isExcluded(file, manifest)) return manifest;
    }
    return undefined;
  }

  private isExcluded(file: FilePath, workspace: Manifest): boolean {
    const { exclude, members } = tableAt(workspace.table, "workspace");
    const covers = (paths: unknown): boolean =>
      stringsIn(paths).some((path) => isInside(file, joinPath(workspace.file, "..", path)));
    return file !== workspace.file && covers(exclude) && !covers(stringsIn(members).filter((path) => path !== "."));
  }

  private node(file: FilePath, source: string | null, isListed = false): Node {
    let node = this.nodes.get(file);
    if (node) return node;
    const workspace = source === "registry" ? undefined : this.workspaceOf(file);
    const read = readPackage(this.manifest(file), workspace, source);
    node = {
      ...read,
      isMember: isListed || (source === null && workspace === this.root),
      enabled: new Set(),
      links: new Map(),
      requested: [],
    };
    this.nodes.set(file, node);
    for (const dependency of node.declared) if (!dependency.optional) this.link(node, dependency);
    if (node.isMember) for (const feature of this.chosenFeatures(node)) this.enable(node, feature);
    return node;
  }

  private chosenFeatures({ pkg, features }: Node): string[] {
    const chosen = this.settings["cargo.features"];
    if (chosen === "all") return Object.keys(features);
    const own = chosen.map((feature) =>
      feature.startsWith(`${pkg.name}/`) ? feature.slice(pkg.name.length + 1) : feature,
    );
    return this.settings["cargo.noDefaultFeatures"] ? own : ["default", ...own];
  }

  private link(node: Node, dependency: Declared): void {
    const { platform, kind, key, features, defaultFeatures } = dependency;
    if (node.links.has(dependency) || (kind === "dev" && !node.isMember)) return;
    if (platform !== undefined && !this.platforms.some(({ triple, cfg }) => platformMatches(platform, triple, cfg)))
      return;
    node.links.set(dependency, undefined);
    const target = this.locate(node, dependency);
    if (!target) return;
    node.links.set(dependency, target);
    const requested = node.requested.filter(([name]) => name === key).map(([, feature]) => feature);
    for (const feature of [...features, ...requested, ...(defaultFeatures ? ["default"] : [])])
      this.enable(target, feature);
  }

  private locate({ pkg }: Node, dependency: Declared): Node | undefined {
    const folder = (pkg.source === "registry" ? undefined : dependency.path) ?? this.patchFor(dependency);
    if (folder !== undefined) {
      if (isFile(`${folder}/Cargo.toml`)) return this.node(`${folder}/Cargo.toml`, dependency.path ? pkg.source : null);
      const message = `The dependency \`${dependency.key}\` has no Cargo.toml in ${folder}.`;
      this.problems.push({ severity: "error", message, fault: faultAtKey(pkg.manifest_path, dependency.key, message) });
      return undefined;
    }
    if (this.settings["cargo.noDeps"]) return undefined;
    const file = this.downloads.manifestFor(dependency, pkg);
    if (!file) this.missing.add(dependency.package);
    return file === undefined ? undefined : this.node(file, file.includes("/git/checkouts/") ? "git" : "registry");
  }

  private patchFor(dependency: Declared): FilePath | undefined {
    const [path] = Object.values(tableAt(this.root.table, "patch")).flatMap((patches) =>
      stringsIn(tableAt(patches, dependency.package).path),
    );
    return path === undefined ? undefined : joinPath(this.root.file, "..", path);
  }

  private enable(node: Node, feature: string): void {
    const linkAll = (key: string): void =>
      node.declared.forEach((other) => other.key === key && this.link(node, other));
    if (feature.startsWith("dep:")) return linkAll(feature.slice("dep:".length));
    const [, key, ifUsed, inner] = /^(.+?)(\?)?\/(.+)$/.exec(feature) ?? [];
    if (key) {
      node.requested.push([key, inner]);
      for (const [dependency, target] of node.links) if (target && dependency.key === key) this.enable(target, inner);
      if (ifUsed) return;
      if (node.declared.some((other) => other.key === key && other.optional)) this.enable(node, key);
      return linkAll(key);
    }
    if (node.enabled.has(feature) || !Object.hasOwn(node.features, feature)) return;
    node.enabled.add(feature);
    for (const implied of node.features[feature]) this.enable(node, implied);
  }
}

const MOST_BAD_LINES = 10;

/** What a broken manifest says once its bad lines are left out. */
function salvage(parse: TomlParser, file: FilePath, text: string): TomlTable {
  const lines = text.split("\n");
  for (let dropped = 0; dropped <= MOST_BAD_LINES; dropped++) {
    const parsed = parse(file, lines.join("\n"));
    if ("table" in parsed) return parsed.table;
    lines.splice(Math.min(parsed.fault.line, lines.length - 1), 1);
  }
  return {};
}

function resolvedPackage({ pkg, links, enabled }: Node, isBroken: boolean): ResolvedPackage {
  const deps = [...links].flatMap(([{ key, package: name, kind, platform }, target]) => {
    const library = target?.pkg.targets.find((candidate) => kindOf(candidate) === "lib");
    return target && library
      ? [
          {
            name: crateName(key === name ? library.name : key),
            pkg: target.pkg.id,
            dep_kinds: [{ kind, target: platform }],
          },
        ]
      : [];
  });
  return {
    id: pkg.id,
    deps,
    features: [...enabled].sort(),
    missing: [...links].flatMap(([{ key, kind, platform }, target]) =>
      target ? [] : { name: key, kind, target: platform },
    ),
    isBroken,
  };
}

function expandGlob(folder: FilePath, [segment, ...rest]: readonly string[]): FilePath[] {
  if (segment === undefined) return [folder];
  if (!/[*?[]/.test(segment)) return expandGlob(joinPath(folder, segment), rest);
  const matches = picomatch(segment);
  return subfolders(folder).flatMap((below) => (matches(baseName(below)) ? expandGlob(below, rest) : []));
}
