/** Turns a fixture (see `fixture-text.ts` for the notation) into a database that is ready for questions. */
import { posix } from "node:path";
import type { FilePath, FilePosition, FileRange } from "../../src/base/text";
import type { Crate, CrateGraph, CrateId, Dependency, Edition } from "../../src/inputs/crate-graph";
import { type Db, fileText } from "../../src/inputs/db";
import { openDatabase } from "../../src/semantics";
import type { BlockStore } from "../../src/inputs/host";
import { type Annotation, type FixtureFile, parseFixture, splitOnce } from "./fixture-text";
import { EMBEDDED_STD, MemoryHost, type ProcMacros } from "./memory-host";

export { type Annotation, parseFixture, rust, trimIndent } from "./fixture-text";
export { EMBEDDED_STD, MemoryBlocks, MemoryFiles, MemoryHost, type ProcMacros } from "./memory-host";

export interface FixtureOptions {
  /** False leaves `core`, `alloc` and `std` out of the graph. */
  readonly std?: boolean;
  /** The cfg atoms of the platform that every crate is for, in place of those of 64-bit Linux. */
  readonly target?: readonly string[];
  /** A store of the test's own, in place of the one that all tests share. */
  readonly blocks?: BlockStore;
  /** What the macros declared in `proc-macro` crates do. */
  readonly procMacros?: ProcMacros;
}

export function loadFixture(source: string, options: FixtureOptions = {}): Fixture {
  return new Fixture(source, options);
}

export class Fixture {
  readonly db: Db;
  readonly host: MemoryHost;
  readonly graph: CrateGraph;
  /** The fixture's own files, in order. */
  readonly files: readonly FilePath[];
  /** Every `$0`. */
  readonly cursors: readonly FilePosition[];
  readonly annotations: readonly Annotation[];

  constructor(source: string, options: FixtureOptions) {
    const { files, cursors, annotations } = parseFixture(source);
    this.files = files.map((file) => file.path);
    this.cursors = cursors;
    this.annotations = annotations;
    this.host = new MemoryHost(options.blocks, options.procMacros);
    for (const file of files) this.host.files.texts.set(file.path, file.text);
    this.graph = { crates: cratesOf(files, options), expandAttributeMacros: true };
    this.db = openDatabase(this.graph, this.host);
  }

  /** The file with the first `$0`, or else the first file. */
  get file(): FilePath {
    return this.cursors[0]?.file ?? this.files[0];
  }

  /** The first `$0`. */
  get position(): FilePosition {
    if (this.cursors.length === 0) throw new Error("the fixture has no $0");
    return this.cursors[0];
  }

  /** From the first `$0` to the second, or empty if there is only one. */
  get range(): FileRange {
    const { file, offset } = this.position;
    return { file, start: offset, end: this.cursors[1]?.file === file ? this.cursors[1].offset : offset };
  }

  /** The crate of that name; by default the one whose root comes first in the fixture. */
  crate(name?: string): CrateId {
    const { crates } = this.graph;
    const crate =
      name === undefined
        ? this.files.flatMap((file) => crates.filter((crate) => crate.rootFile === file))[0]
        : crates.findLast((crate) => crate.name === name);
    if (!crate) throw new Error(`the fixture has no crate ${name}`);
    return crate.id;
  }

  text(file: FilePath = this.file): string {
    const text = fileText(this.db, file);
    if (text === undefined) throw new Error(`the fixture has no file ${file}`);
    return text;
  }

  textAt({ file, start, end }: FileRange): string {
    return this.text(file).slice(start, end);
  }

  /** Saves a file, or deletes it with undefined, and tells the database. */
  write(file: FilePath, text: string | undefined): void {
    if (text === undefined) this.host.files.texts.delete(file);
    else this.host.files.texts.set(file, text);
    this.db.fileChangedOnDisk(file);
  }

  /** Replaces the first occurrence of `before`. */
  replace(before: string, after: string, file: FilePath = this.file): void {
    const text = this.text(file);
    if (!text.includes(before)) throw new Error(`${file} does not contain \`${before}\``);
    this.write(
      file,
      text.replace(before, () => after),
    );
  }

  /** A second database over the same files and blocks, as after a restart. */
  freshDb(): Db {
    return openDatabase(this.graph, this.host);
  }
}

const TARGET_CFG = ["debug_assertions", "target_os=linux", "target_pointer_width=64", "unix"];

function stdCrates(cfg: readonly string[]): Crate[] {
  const names = ["core", "alloc", "std"];
  return names.map((name, index) => ({
    id: index as CrateId,
    name,
    tag: name,
    origin: "std",
    readOnly: true,
    frozen: true,
    rootFile: `${EMBEDDED_STD}/${name}/src/lib.rs`,
    sourceRoots: [`${EMBEDDED_STD}/${name}`],
    edition: 2024,
    cfg,
    env: {},
    dependencies: names.slice(0, index).map(stdDependency),
    isProcMacro: false,
  }));
}

function stdDependency(name: string, index: number): Dependency {
  return { name, crate: index as CrateId, inPrelude: name !== "alloc" };
}

function binaryNamed(name: string): Crate["target"] {
  const place = { manifest: "/Cargo.toml", workspaceRoot: "/" };
  return { package: name, name, kind: "bin", ...place, requiredFeatures: [], missingFeatures: [] };
}

function cratesOf(files: readonly FixtureFile[], options: FixtureOptions): Crate[] {
  const target = options.target?.toSorted() ?? TARGET_CFG;
  const crates = options.std === false ? [] : stdCrates(target);
  const std = crates.map((crate) => stdDependency(crate.name, crate.id));
  const roots = new Map<string, FixtureFile>();
  for (const file of files) if (file.settings.has("crate")) roots.set(file.settings.get("crate")!, file);
  if (roots.size === 0) roots.set("main", files[0]);
  const added = new Map<string, CrateId | "under way">();

  function add(name: string): CrateId {
    const known = added.get(name);
    if (known === "under way") throw new Error(`the fixture crate ${name} depends on itself`);
    if (known !== undefined) return known;
    const root = roots.get(name);
    if (!root) throw new Error(`the fixture has no crate ${name}`);
    added.set(name, "under way");
    const { settings } = root;
    const list = (key: string) => settings.get(key)?.split(",") ?? [];
    const dependencies = list("deps").map((entry): Dependency => {
      const [target, alias = target] = splitOnce(entry, "=");
      return { name: alias, crate: add(target), inPrelude: true };
    });
    const frozen = settings.has("library");
    if (frozen && dependencies.some((dependency) => !crates[dependency.crate].frozen)) {
      throw new Error(`the library ${name} may only depend on libraries`);
    }
    const isProcMacro = settings.has("proc-macro");
    const id = crates.length as CrateId;
    crates.push({
      id,
      name,
      version: settings.get("version"),
      tag: crates.some((crate) => crate.tag === name) ? `${name}_${id}` : name,
      origin: frozen ? "library" : "workspace",
      readOnly: frozen,
      frozen,
      rootFile: root.path,
      sourceRoots: [posix.dirname(root.path)],
      edition: Number(settings.get("edition") ?? 2021) as Edition,
      cfg: [...new Set([...target, ...list("cfg").map((atom) => atom.replaceAll('"', ""))])].sort(),
      env: Object.fromEntries(list("env").map((entry) => splitOnce(entry, "="))),
      dependencies: [...std.filter(({ name }) => !dependencies.some((own) => own.name === name)), ...dependencies],
      isProcMacro,
      // Tests share blocks, so the stamp must tell one test's macros from another's.
      target: settings.has("bin") ? binaryNamed(name) : undefined,
      procMacros: isProcMacro
        ? { dylib: `/${name}.so`, server: "/proc-macro-srv", stamp: Object.entries(options.procMacros ?? {}).join() }
        : undefined,
      incomplete: settings.has("incomplete") ? "its build script has not run" : undefined,
      isSecondary: settings.has("tested"),
      compiler: frozen ? undefined : { minor: 96, isStable: !settings.has("nightly") },
    });
    added.set(name, id);
    return id;
  }

  for (const name of roots.keys()) add(name);
  for (const plain of crates.filter(({ isSecondary }) => isSecondary)) {
    const cfg = [...plain.cfg, "test"].sort();
    crates.push({ ...plain, id: crates.length as CrateId, tag: `${plain.tag}_test`, cfg, isSecondary: false });
  }
  return crates;
}
