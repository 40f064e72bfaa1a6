/** Reads one `Cargo.toml` the way cargo does: inherited fields, found targets, declared dependencies. */
import type { FilePath } from "../../../base/text";
import { diskFiles } from "../../host/files";
import { baseName, isFile, joinPath, parentOf } from "../../paths";
import { crateName } from "../../project/model";
import { stringsIn, tableAt, textAt, type TomlTable } from "../../toml";
import type { DependencyKind, Package, Target } from "../metadata";

export interface Manifest {
  readonly file: FilePath;
  readonly table: TomlTable;
}

export interface Declared {
  /** The key in the manifest. */
  readonly key: string;
  readonly package: string;
  readonly kind: DependencyKind;
  readonly platform?: string;
  readonly requirement?: string;
  readonly path?: FilePath;
  readonly optional: boolean;
  readonly defaultFeatures: boolean;
  readonly features: readonly string[];
}

export interface ReadPackage {
  readonly pkg: Package;
  readonly declared: readonly Declared[];
  readonly features: Readonly<Record<string, readonly string[]>>;
}

const SECTIONS: readonly (readonly [string, DependencyKind])[] = [
  ["dependencies", null],
  ["dev-dependencies", "dev"],
  ["dev_dependencies", "dev"],
  ["build-dependencies", "build"],
  ["build_dependencies", "build"],
];
const TARGET_FOLDERS = { bin: "src/bin", example: "examples", test: "tests", bench: "benches" };
const AUTO_KEYS: Readonly<Record<string, string>> = {
  bin: "autobins",
  example: "autoexamples",
  test: "autotests",
  bench: "autobenches",
};

export function readPackage(
  { file, table }: Manifest,
  workspace: Manifest | undefined,
  source: string | null,
): ReadPackage {
  const own = tableAt(table, "package");
  const field = (key: string): string[] =>
    stringsIn(tableAt(own, key).workspace === true ? tableAt(workspace?.table, "workspace", "package")[key] : own[key]);
  const name = textAt(own, "name") ?? baseName(parentOf(file));
  const platforms = [undefined, ...Object.keys(tableAt(table, "target"))];
  const declared = platforms.flatMap((platform) =>
    SECTIONS.flatMap(([section, kind]) => {
      const entries = platform ? tableAt(table, "target", platform, section) : tableAt(table, section);
      return Object.entries(entries).map(([key, entry]) => ({
        ...readDependency(key, entry, file, workspace),
        kind,
        platform,
      }));
    }),
  );
  return {
    pkg: {
      id: file,
      name,
      version: field("version")[0] ?? "0.0.0",
      source,
      manifest_path: file,
      targets: findTargets(parentOf(file), table, name, field("edition")[0] ?? "2015"),
      authors: field("authors"),
      description: field("description")[0],
      homepage: field("homepage")[0],
      repository: field("repository")[0],
      license: field("license")[0],
      license_file: field("license-file")[0],
      readme: field("readme")[0],
      rust_version: field("rust-version")[0],
    },
    declared,
    features: featureTable(table, declared),
  };
}

function readDependency(
  key: string,
  entry: unknown,
  file: FilePath,
  workspace: Manifest | undefined,
): Omit<Declared, "kind"> {
  const own = typeof entry === "string" ? { version: entry } : tableAt(entry);
  const features = stringsIn(own.features);
  const optional = own.optional === true;
  if (own.workspace === true && workspace) {
    const inherited = readDependency(
      key,
      tableAt(workspace.table, "workspace", "dependencies")[key],
      workspace.file,
      undefined,
    );
    return { ...inherited, optional, features: [...inherited.features, ...features] };
  }
  const path = textAt(own, "path");
  return {
    key,
    package: textAt(own, "package") ?? key,
    requirement: textAt(own, "version"),
    path: path === undefined ? undefined : joinPath(parentOf(file), path),
    optional,
    defaultFeatures: (own["default-features"] ?? own.default_features) !== false,
    features,
  };
}

/** An optional dependency is a feature too, unless some feature names it with `dep:`. */
function featureTable(table: TomlTable, declared: readonly Declared[]): Record<string, string[]> {
  const written = Object.entries(tableAt(table, "features")).map(([name, value]) => [name, stringsIn(value)] as const);
  const named = new Set(written.flatMap(([, values]) => values));
  const implicit = declared.filter(({ optional, key }) => optional && !named.has(`dep:${key}`));
  return Object.fromEntries([...implicit.map(({ key }) => [key, [`dep:${key}`]]), ...written]);
}

function findTargets(folder: FilePath, table: TomlTable, name: string, edition: string): Target[] {
  const own = tableAt(table, "package");
  const targets: Target[] = [];
  const add = (kind: string, targetName: string, paths: readonly string[], entry: TomlTable = {}): void => {
    const src_path = [...stringsIn(entry.path), ...paths].map((path) => joinPath(folder, path)).find(isFile);
    const taken = targets.some(
      (other) => other.kind[0] === kind && (other.name === targetName || other.src_path === src_path),
    );
    if (!src_path || taken) return;
    const required = stringsIn(entry["required-features"]);
    targets.push({
      name: targetName,
      test: entry.test !== false,
      kind: [kind],
      src_path,
      edition: textAt(entry, "edition") ?? edition,
      "required-features": required,
    });
  };

  const library = tableAt(table, "lib");
  const isMacro =
    (library["proc-macro"] ?? library.proc_macro) === true || stringsIn(library["crate-type"]).includes("proc-macro");
  if (table.lib || own.autolib !== false) {
    add(isMacro ? "proc-macro" : "lib", textAt(library, "name") ?? crateName(name), ["src/lib.rs"], library);
  }
  for (const [kind, subfolder] of Object.entries(TARGET_FOLDERS)) {
    const usualPaths = (stem: string): string[] => [`${subfolder}/${stem}.rs`, `${subfolder}/${stem}/main.rs`];
    const main = kind === "bin" ? ["src/main.rs"] : [];
    for (const entry of [table[kind] ?? []].flat().map((element) => tableAt(element))) {
      const stem = textAt(entry, "name") ?? name;
      add(kind, stem, [...usualPaths(stem), ...main], entry);
    }
    if (own[AUTO_KEYS[kind]] === false) continue;
    add(kind, name, main);
    for (const found of diskFiles.list(`${folder}/${subfolder}`)) {
      const stem = found.name.replace(/\.rs$/, "");
      add(kind, stem, usualPaths(stem));
    }
  }
  if (own.build !== false) add("custom-build", "build-script-build", [...stringsIn(own.build), "build.rs"]);
  return targets;
}
