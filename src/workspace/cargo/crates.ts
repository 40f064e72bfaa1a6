/** Turns cargo's packages and targets into crates: one for each unit that cargo would compile. */
import { getOrAdd } from "../../base/collections";
import { sameElements } from "../../base/equality";
import type { FilePath } from "../../base/text";
import type { ProcMacroLibrary } from "../../inputs/crate-graph";
import { diskFiles } from "../host/files";
import { baseName, parentOf, statOf, toFilePath } from "../paths";
import { crateCfg, platformMatches } from "../project/cfg";
import { crateName, editionOf, type CrateSpec, type SpecDependency } from "../project/model";
import type { Settings } from "../settings";
import type { TomlParser } from "../toml";
import { stdSpecs, withStdDependencies } from "../toolchain/std-crates";
import type { CompileTarget, Toolchain } from "../toolchain/toolchain";
import { type BuildOutput, scriptOutputOf } from "./build";
import { lintAttributes } from "./lints";
import {
  isBuildScript,
  isProcMacro,
  kindOf,
  type DependencyUse,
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
  readonly trusted: boolean;
  readonly parseToml: TomlParser;
}

const libraryOf = (pkg: Package): Target | undefined => pkg.targets.find((target) => kindOf(target) === "lib");
export const folderOf = (pkg: Package): FilePath => parentOf(pkg.manifest_path);

/** Every target of the members, and the libraries that those reach. */
export function cargoSpecs(facts: CargoFacts, built: BuildOutput): CrateSpec[] {
  return new Lowering(facts, built).run();
}

/** A platform that code is compiled for, with its own standard library. */
interface Side extends CompileTarget {
  /** Where its standard crates start among the specs. */
  readonly firstStd: number;
  readonly std: readonly CrateSpec[];
}

interface Unit {
  readonly pkg: Package;
  readonly target: Target;
  readonly side: Side;
  /** With `cfg(test)`. */
  readonly isTest: boolean;
}

class Lowering {
  private readonly targetSide: Side;
  /** The same object unless the project is cross-compiled. */
  private readonly hostSide: Side;
  private readonly std: readonly CrateSpec[];
  private readonly packages: ReadonlyMap<string, Package>;
  private readonly nodes: ReadonlyMap<string, ResolvedPackage>;
  private readonly members: ReadonlySet<string>;
  private readonly queue: Unit[] = [];
  private readonly lints = new Map<Package, string[]>();
  private readonly unitsByTarget = new Map<Target, (Unit & { index: number })[]>();

  constructor(
    private readonly facts: CargoFacts,
    private readonly built: BuildOutput,
  ) {
    const { toolchain, metadata, cfg } = facts;
    const { host, triple } = toolchain;
    const std = stdSpecs(toolchain);
    this.targetSide = this.hostSide = { triple, cfg, std, firstStd: 0 };
    this.std = std;
    if (host && !sameElements(host.cfg, cfg)) {
      const hostStd = stdSpecs({ ...toolchain, ...host }, std.length);
      this.hostSide = { ...host, std: hostStd, firstStd: std.length };
      this.std = [...std, ...hostStd];
    }
    this.packages = new Map(metadata.packages.map((pkg) => [pkg.id, pkg]));
    this.nodes = new Map(metadata.resolve.nodes.map((node) => [node.id, node]));
    this.members = new Set(metadata.workspace_members);
  }

  run(): CrateSpec[] {
    const members = this.facts.metadata.packages.filter(({ id }) => this.members.has(id));
    const targets = members.flatMap((pkg) => pkg.targets.map((target) => ({ pkg, target })));
    const isLibrary = ({ target }: { target: Target }): boolean => kindOf(target) === "lib";
    for (const { pkg, target } of [...targets.filter(isLibrary), ...targets.filter((each) => !isLibrary(each))]) {
      const runsOnHost = isBuildScript(target) || pkg.targets.some(isProcMacro);
      const side = runsOnHost ? this.hostSide : this.targetSide;
      for (const isTest of this.testModesOf(target)) this.indexOf({ pkg, target, side, isTest });
    }
    const specs: CrateSpec[] = [];
    for (const unit of this.queue) specs.push(this.spec(unit)); // The queue grows meanwhile.
    const marked = specs.map((spec, at) => (this.isMain(this.queue[at]) ? spec : { ...spec, isSecondary: true }));
    return [...this.std, ...marked];
  }

  /** The main one first. */
  private testModesOf(target: Target): boolean[] {
    const kind = kindOf(target);
    if (kind === "test" || kind === "bench") return [true];
    // Cargo says `test: false` of every example, but `cargo test --examples` runs their tests.
    const isTested = kind === "example" || (kind !== "build-script" && target.test !== false);
    return isTested && this.facts.settings["cfg.setTest"] ? [true, false] : [false];
  }

  private isMain({ target, side, isTest }: Unit): boolean {
    const units = this.unitsByTarget.get(target) ?? [];
    const main = units.find((unit) => unit.side === this.targetSide) ?? units[0];
    return main.side === side && main.isTest === isTest;
  }

  private indexOf(unit: Unit): number {
    const { target, side, isTest } = unit;
    const units = getOrAdd(this.unitsByTarget, target, () => []);
    const known = units.find((other) => other.side === side && other.isTest === isTest);
    if (known) return known.index;
    // In the standard library's own repository, the packages are the standard crates.
    const standard = side.std.findIndex(({ rootFile }) => rootFile === toFilePath(target.src_path));
    const index = standard >= 0 ? side.firstStd + standard : this.std.length + this.queue.push(unit) - 1;
    units.push({ ...unit, index });
    return index;
  }

  private spec(unit: Unit): CrateSpec {
    const { pkg, target, side, isTest } = unit;
    const { settings, metadata } = this.facts;
    const kind = kindOf(target);
    const isLocal = pkg.source === null;
    const isMember = this.members.has(pkg.id);
    const script = kind === "build-script" ? undefined : scriptOutputOf(this.built, pkg.id, side !== this.targetSide);
    const lacksScript = kind !== "build-script" && !script && pkg.targets.some(isBuildScript);
    const incomplete = this.whyUnresolved(unit) ?? (lacksScript ? this.whyScriptDidNotRun() : undefined);
    const procMacros = isProcMacro(target) ? this.procMacrosOf(pkg) : undefined;
    const rootFile = toFilePath(target.src_path);
    const folder = folderOf(pkg);
    const atoms = [
      ...side.cfg,
      ...(this.nodes.get(pkg.id)?.features ?? []).map((feature) => `feature=${feature}`),
      ...(script?.cfg ?? []),
      ...(isProcMacro(target) ? ["proc_macro"] : []),
      ...(isTest ? ["test"] : []),
    ];
    const requiredFeatures = target["required-features"] ?? [];
    const own = this.dependenciesOf(unit);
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
      cfg: crateCfg(atoms, isLocal, { ...settings, "cfg.setTest": false }),
      env: {
        ...this.facts.env,
        ...packageEnvironment(pkg),
        ...this.targetEnvironment(pkg, target),
        ...(script && { ...script.env, OUT_DIR: script.outDir }),
      },
      dependencies: withStdDependencies(own, side.std, pkg.targets.some(isProcMacro), side.firstStd),
      isProcMacro: isProcMacro(target),
      ...(procMacros && { procMacros }),
      ...(incomplete && { incomplete }),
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
          requiredFeatures,
          missingFeatures: requiredFeatures.filter((feature) => !this.isOn(pkg, feature)),
        },
      }),
    };
  }

  private appliesTo({ target, side, isTest }: Unit, { kind, target: platform }: DependencyUse): boolean {
    // With one platform, cargo has left out the dependencies for all others.
    const isCross = this.hostSide !== this.targetSide;
    if (isCross && platform && !platformMatches(platform, side.triple, [...side.cfg, "debug_assertions"])) return false;
    if (isBuildScript(target)) return kind === "build";
    return kind === null || (kind === "dev" && (isTest || kindOf(target) === "example"));
  }

  /** `feature` may be a dependency's, as in `serde/derive`. */
  private isOn(pkg: Package, feature: string): boolean {
    const node = this.nodes.get(pkg.id);
    const [name, inner] = feature.split("/");
    const owner = inner && node?.deps.find((dependency) => dependency.name === crateName(name))?.pkg;
    return (owner ? this.nodes.get(owner)?.features.includes(inner) : node?.features.includes(feature)) === true;
  }

  private whyUnresolved(unit: Unit): string | undefined {
    const { isBroken, missing = [] } = this.nodes.get(unit.pkg.id) ?? {};
    if (isBroken) return "its manifest has an error";
    const names = missing.filter((use) => this.appliesTo(unit, use)).map(({ name }) => name);
    return names.length > 0 ? `dependencies were not loaded (${[...new Set(names)].join(", ")})` : undefined;
  }

  private whyScriptDidNotRun(): string {
    const { trusted, settings } = this.facts;
    if (!trusted) return "build scripts are not run in an untrusted project";
    const isOn = settings["cargo.buildScripts.enable"] || settings["procMacro.enable"];
    return isOn ? "its build script has not run, or has failed" : "`cargo.buildScripts.enable` is off";
  }

  /** Everything depends on plain units. So a dev-dependency that depends on this package closes no cycle. */
  private dependenciesOf(unit: Unit): SpecDependency[] {
    const kind = kindOf(unit.target);
    const edges: SpecDependency[] = [];
    const add = (name: string, pkg: Package, target: Target): void => {
      const side = isProcMacro(target) ? this.hostSide : unit.side;
      edges.push({ name, spec: this.indexOf({ pkg, target, side, isTest: false }), inPrelude: true });
    };
    const ownLibrary = libraryOf(unit.pkg);
    if (ownLibrary && kind !== "lib" && kind !== "build-script") add(crateName(ownLibrary.name), unit.pkg, ownLibrary);
    for (const { name, pkg: id, dep_kinds } of this.nodes.get(unit.pkg.id)?.deps ?? []) {
      const other = this.packages.get(id);
      const library = other && libraryOf(other);
      const isNew = !edges.some((edge) => edge.name === name);
      if (library && isNew && dep_kinds.some((use) => this.appliesTo(unit, use))) add(name, other, library);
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
