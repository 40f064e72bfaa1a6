/** Turns cargo's packages and targets into crates. */
import { getOrAdd } from "../../base/collections";
import type { FilePath } from "../../base/text";
import type { ProcMacroLibrary } from "../../inputs/crate-graph";
import { diskFiles } from "../host/files";
import { baseName, parentOf, statOf, toFilePath } from "../paths";
import { crateCfg } from "../project/cfg";
import { crateName, editionOf, type CrateSpec, type SpecDependency } from "../project/model";
import type { Settings } from "../settings";
import type { TomlParser } from "../toml";
import { stdSpecs, withStdDependencies } from "../toolchain/std-crates";
import type { Toolchain } from "../toolchain/toolchain";
import type { BuildOutput } from "./build";
import { lintAttributes } from "./lints";
import {
  isBuildScript,
  isProcMacro,
  kindOf,
  type Metadata,
  type Package,
  type ResolvedPackage,
  type Target,
} from "./metadata";

export interface CargoFacts {
  readonly metadata: Metadata;
  readonly toolchain: Toolchain;
  readonly cfg: readonly string[];
  readonly env: Readonly<Record<string, string>>;
  readonly settings: Settings;
  readonly parseToml: TomlParser;
}

const libraryOf = (pkg: Package): Target | undefined => pkg.targets.find((target) => kindOf(target) === "lib");
export const folderOf = (pkg: Package): FilePath => parentOf(pkg.manifest_path);

/** Every target of the members, and the libraries that those reach. */
export function cargoSpecs(facts: CargoFacts, built: BuildOutput): CrateSpec[] {
  return new Lowering(facts, built).run();
}

class Lowering {
  private readonly std: readonly CrateSpec[];
  private readonly packages: ReadonlyMap<string, Package>;
  private readonly nodes: ReadonlyMap<string, ResolvedPackage>;
  private readonly members: ReadonlySet<string>;
  private readonly queue: (readonly [Package, Target])[] = [];
  private readonly lints = new Map<Package, string[]>();
  private readonly indexes = new Map<Target, number>();

  constructor(
    private readonly facts: CargoFacts,
    private readonly built: BuildOutput,
  ) {
    this.std = stdSpecs(facts.toolchain);
    this.packages = new Map(facts.metadata.packages.map((pkg) => [pkg.id, pkg]));
    this.nodes = new Map(facts.metadata.resolve.nodes.map((node) => [node.id, node]));
    this.members = new Set(facts.metadata.workspace_members);
  }

  run(): CrateSpec[] {
    const members = this.facts.metadata.packages.filter(({ id }) => this.members.has(id));
    for (const pkg of members) {
      const library = libraryOf(pkg);
      if (library) this.indexOf(pkg, library);
    }
    for (const pkg of members) for (const target of pkg.targets) this.indexOf(pkg, target);
    const specs = [...this.std];
    for (const [pkg, target] of this.queue) specs.push(this.spec(pkg, target)); // The queue grows meanwhile.
    return specs;
  }

  private indexOf(pkg: Package, target: Target): number {
    let index = this.indexes.get(target);
    if (index !== undefined) return index;
    // In the standard library's own repository, the packages are the standard crates.
    index = this.std.findIndex(({ rootFile }) => rootFile === toFilePath(target.src_path));
    if (index < 0) index = this.std.length + this.queue.push([pkg, target]) - 1;
    this.indexes.set(target, index);
    return index;
  }

  private spec(pkg: Package, target: Target): CrateSpec {
    const { settings, metadata } = this.facts;
    const kind = kindOf(target);
    const isLocal = pkg.source === null;
    const isMember = this.members.has(pkg.id);
    const node = this.nodes.get(pkg.id);
    const script = kind === "build-script" ? undefined : this.built.scripts.get(pkg.id);
    const lacksScript = kind !== "build-script" && !script && pkg.targets.some(isBuildScript);
    const procMacros = isProcMacro(target) ? this.procMacrosOf(pkg) : undefined;
    const rootFile = toFilePath(target.src_path);
    const folder = folderOf(pkg);
    const atoms = [
      ...this.facts.cfg,
      ...(node?.features ?? []).map((feature) => `feature=${feature}`),
      ...(script?.cfg ?? []),
      ...(isProcMacro(target) ? ["proc_macro"] : []),
      ...(kind === "test" || kind === "bench" ? ["test"] : []),
    ];
    // Only a member's dev-dependencies are resolved, so only its test code can be understood.
    const cfg = crateCfg(
      atoms,
      isLocal,
      isMember && kind !== "build-script" ? settings : { ...settings, "cfg.setTest": false },
    );
    return {
      name: crateName(target.name),
      version: pkg.version,
      origin: isMember ? "workspace" : "library",
      readOnly: !isLocal,
      rootFile,
      sourceRoots: [
        folder,
        ...(rootFile.startsWith(`${folder}/`) ? [] : [parentOf(rootFile)]),
        ...(script ? [script.outDir] : []),
      ],
      edition: editionOf(target.edition),
      cfg,
      env: {
        ...this.facts.env,
        ...packageEnvironment(pkg),
        ...this.targetEnvironment(pkg, target),
        ...(script && { ...script.env, OUT_DIR: script.outDir }),
      },
      dependencies: withStdDependencies(this.dependenciesOf(pkg, target), this.std, pkg.targets.some(isProcMacro)),
      isProcMacro: isProcMacro(target),
      ...(procMacros && { procMacros }),
      ...((lacksScript || node?.lacksDependencies) && { incomplete: true }),
      ...(isMember && {
        attributes: getOrAdd(this.lints, pkg, () =>
          lintAttributes(this.facts.parseToml, toFilePath(pkg.manifest_path), toFilePath(metadata.workspace_root)),
        ),
        target: {
          package: pkg.name,
          name: target.name,
          kind,
          manifest: toFilePath(pkg.manifest_path),
          workspaceRoot: toFilePath(metadata.workspace_root),
          requiredFeatures: target["required-features"] ?? [],
          hasDevDependencies: node?.deps.some(({ dep_kinds }) => dep_kinds.some((entry) => entry.kind === "dev")),
        },
      }),
    };
  }

  private dependenciesOf(pkg: Package, target: Target): SpecDependency[] {
    const kind = kindOf(target);
    const edges: SpecDependency[] = [];
    const ownLibrary = libraryOf(pkg);
    if (ownLibrary && kind !== "lib" && kind !== "build-script") {
      edges.push({ name: crateName(ownLibrary.name), spec: this.indexOf(pkg, ownLibrary), inPrelude: true });
    }
    for (const { name, pkg: id, dep_kinds } of this.nodes.get(pkg.id)?.deps ?? []) {
      const has = (wanted: string | null): boolean => dep_kinds.some((entry) => entry.kind === wanted);
      const required = has(kind === "build-script" ? "build" : null);
      const weak = !required && kind !== "build-script" && has("dev");
      const other = this.packages.get(id);
      const library = other && libraryOf(other);
      if (!library || !(required || weak) || edges.some((edge) => edge.name === name)) continue;
      edges.push({ name, spec: this.indexOf(other, library), inPrelude: true, ...(weak && { weak }) });
    }
    return edges;
  }

  private targetEnvironment(pkg: Package, target: Target): Record<string, string> {
    const kind = kindOf(target);
    const env: Record<string, string> = {
      CARGO: this.facts.toolchain.cargo ?? "cargo",
      CARGO_CRATE_NAME: crateName(target.name),
    };
    if (this.members.has(pkg.id)) env.CARGO_PRIMARY_PACKAGE = "1";
    if (kind === "bin" || kind === "example") env.CARGO_BIN_NAME = target.name;
    if (kind === "test" || kind === "bench") {
      const output = toFilePath(this.facts.metadata.target_directory);
      env.CARGO_TARGET_TMPDIR = `${output}/tmp`;
      for (const { name } of pkg.targets.filter((other) => kindOf(other) === "bin")) {
        env[`CARGO_BIN_EXE_${name}`] = `${output}/debug/${name}`;
      }
    }
    return env;
  }

  private procMacrosOf(pkg: Package): ProcMacroLibrary | undefined {
    const dylib = this.built.dylibs.get(pkg.id);
    const { procMacroServer: server, version } = this.facts.toolchain;
    if (!dylib || !server || !this.facts.settings["procMacro.enable"]) return undefined;
    // Cargo's file name hashes versions and features, and for published code is the same in every project.
    const content = this.usesLocalCode(pkg) ? diskFiles.stamp(dylib) : statOf(dylib)?.size;
    return { dylib, server, stamp: `${version} ${baseName(dylib)} ${content}` };
  }

  private usesLocalCode(pkg: Package): boolean {
    const reached = new Set([pkg.id]);
    for (const id of reached) {
      if (this.packages.get(id)?.source === null) return true;
      for (const dependency of this.nodes.get(id)?.deps ?? []) reached.add(dependency.pkg);
    }
    return false;
  }
}

function packageEnvironment(pkg: Package): Record<string, string> {
  const [, major = "", minor = "", patch = "", pre = ""] = /^(\d+)\.(\d+)\.(\d+)(?:-([^+]*))?/.exec(pkg.version) ?? [];
  return {
    CARGO_MANIFEST_DIR: folderOf(pkg),
    CARGO_MANIFEST_PATH: toFilePath(pkg.manifest_path),
    CARGO_PKG_NAME: pkg.name,
    CARGO_PKG_VERSION: pkg.version,
    CARGO_PKG_VERSION_MAJOR: major,
    CARGO_PKG_VERSION_MINOR: minor,
    CARGO_PKG_VERSION_PATCH: patch,
    CARGO_PKG_VERSION_PRE: pre,
    CARGO_PKG_AUTHORS: (pkg.authors ?? []).join(":"),
    CARGO_PKG_DESCRIPTION: pkg.description ?? "",
    CARGO_PKG_HOMEPAGE: pkg.homepage ?? "",
    CARGO_PKG_REPOSITORY: pkg.repository ?? "",
    CARGO_PKG_LICENSE: pkg.license ?? "",
    CARGO_PKG_LICENSE_FILE: pkg.license_file ?? "",
    CARGO_PKG_README: pkg.readme ?? "",
    CARGO_PKG_RUST_VERSION: pkg.rust_version ?? "",
  };
}
