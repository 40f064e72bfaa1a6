/** Finds the sources of published and git dependencies that are already on this machine. */
import newestFirst from "semver/functions/rcompare";
import fitsRange from "semver/functions/satisfies";
import isVersion from "semver/functions/valid";
import type { FilePath } from "../../../base/text";
import { diskFiles } from "../../host/files";
import { isFile, joinPath } from "../../paths";
import { stringsIn, tableAt, textAt, type TomlTable } from "../../toml";
import { cargoHome } from "../../toolchain/programs";
import type { CargoConfig } from "../config";
import type { Package } from "../metadata";
import type { Declared } from "./package";

interface Release {
  readonly name: string;
  readonly version: string;
  readonly source?: string;
}

const GIT_PACKAGE_DEPTH = 3;

export class Downloads {
  private readonly locked: readonly (Release & { readonly dependencies: readonly string[] })[];
  /** Folders with a subfolder for each package: vendored sources first, then the registries'. */
  private readonly stores: readonly { readonly folder: FilePath; readonly names: readonly string[] }[];
  private readonly checkouts: FilePath;

  constructor(lockFile: TomlTable, config: CargoConfig) {
    this.locked = [lockFile.package ?? []].flat().map((element) => {
      const entry = tableAt(element);
      const [name, version] = [textAt(entry, "name") ?? "", textAt(entry, "version") ?? ""];
      return { name, version, source: textAt(entry, "source"), dependencies: stringsIn(entry.dependencies) };
    });
    const vendored = config.layers.flatMap(({ table, base }) =>
      Object.values(tableAt(table, "source")).flatMap((source) =>
        stringsIn(tableAt(source).directory).map((path) => joinPath(base, path)),
      ),
    );
    const home = cargoHome(config.env);
    this.stores = [...vendored, ...subfolders(`${home}/registry/src`)].map((folder) => ({
      folder,
      names: diskFiles.list(folder).map(({ name }) => name),
    }));
    this.checkouts = `${home}/git/checkouts`;
  }

  /** The manifest of the locked release, or without a lock of the newest that fits. */
  manifestFor(dependency: Declared, user: Package): FilePath | undefined {
    const locked = this.lockedRelease(dependency, user);
    const fits = (version: string): boolean =>
      locked ? fitsRange(version, locked.version) : satisfies(version, dependency.requirement);
    const stored = this.stores.flatMap(({ folder, names }) =>
      names.flatMap((name) => {
        const manifest = `${folder}/${name}/Cargo.toml`;
        const version =
          name === dependency.package ? fieldOf(manifest, "version") : versionInFolderName(name, dependency.package);
        return version && isVersion(version) && fits(version) && isFile(manifest) ? [{ manifest, version }] : [];
      }),
    );
    const newest = stored.sort((a, b) => newestFirst(a.version, b.version))[0]?.manifest;
    return (locked?.source?.startsWith("git+") ? this.inCheckout(locked) : undefined) ?? newest;
  }

  private lockedRelease(dependency: Declared, user: Package): Release | undefined {
    const named = this.locked.filter(
      ({ name, version }) => name === dependency.package && satisfies(version, dependency.requirement),
    );
    const used =
      this.locked.find(({ name, version }) => name === user.name && version === user.version)?.dependencies ?? [];
    return (
      named.find(({ name, version }) => used.some((entry) => `${entry} `.startsWith(`${name} ${version} `))) ?? named[0]
    );
  }

  private inCheckout({ name, source }: Release): FilePath | undefined {
    const commit = source?.split("#")[1] ?? "";
    const search = (folder: FilePath, depth: number): FilePath[] => {
      if (fieldOf(`${folder}/Cargo.toml`, "name") === name) return [`${folder}/Cargo.toml`];
      return depth < GIT_PACKAGE_DEPTH ? subfolders(folder).flatMap((below) => search(below, depth + 1)) : [];
    };
    return subfolders(this.checkouts)
      .flatMap(subfolders)
      .filter((folder) => commit.startsWith(folder.slice(folder.lastIndexOf("/") + 1)))
      .flatMap((folder) => search(folder, 0))[0];
  }
}

export function subfolders(folder: FilePath): FilePath[] {
  return diskFiles
    .list(folder)
    .filter(({ name, isDirectory }) => isDirectory && !name.startsWith("."))
    .map(({ name }) => `${folder}/${name}`);
}

function versionInFolderName(folder: string, name: string): string | undefined {
  return folder.startsWith(`${name}-`) ? folder.slice(name.length + 1) : undefined;
}

/** Cheaper than parsing every candidate's manifest. */
function fieldOf(manifest: FilePath, key: string): string | undefined {
  return new RegExp(`^\\[package\\][^]*?^${key}\\s*=\\s*"(.*?)"`, "m").exec(diskFiles.read(manifest) ?? "")?.[1];
}

/** Cargo's requirements differ from npm's in their commas, and in that a bare version means `^`. */
function satisfies(version: string, requirement: string | undefined): boolean {
  if (requirement === undefined) return true;
  const parts = requirement.split(",").map((part) => part.trim().replace(/^(?=\d[^*]*$)/, "^"));
  return fitsRange(version, parts.join(" "));
}
