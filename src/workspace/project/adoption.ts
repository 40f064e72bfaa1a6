/** Decides what to do about an opened file that no loaded project accounts for. */
import type { FilePath } from "../../base/text";
import { isFile, joinPath, parentOf, realPath, isWithin } from "../paths";
import type { Settings } from "../settings";
import { filesBelow } from "../walk";
import { holdsFile } from "./graph";
import { topOfModuleTree } from "./lone-file";
import type { Project, ProjectSource } from "./model";
import { excludedFolders, nearest, PROJECT_FILES, sourceOf } from "./search";

export interface Known {
  readonly folders: readonly FilePath[];
  readonly projects: readonly Project[];
  readonly settings: Settings;
  readonly trusted: boolean;
}

/** Whether the file lies with the sources of a described crate or of the standard library. */
export function isAccountedFor(file: FilePath, projects: readonly Project[]): boolean {
  return projects.some(({ kind, crates, toolchain, excluded = [] }) => {
    if (toolchain?.std && isWithin(file, toolchain.std.library)) return true;
    if (excluded.some((folder) => isWithin(file, folder))) return false;
    return kind !== "file" && crates.some((crate) => holdsFile(crate, file));
  });
}

/** A project of its own for the file, if it needs one: one that no search reached, or else the file alone. */
export function sourceToAdopt(
  file: FilePath,
  { folders, projects, settings, trusted }: Known,
): ProjectSource | undefined {
  const isExcluded = excludedFolders(folders, settings).some((folder) => isWithin(file, folder));
  const described =
    settings.linkedProjects.length > 0 || isExcluded ? undefined : nearest(parentOf(file), PROJECT_FILES);
  if (described && !isLoaded(described, projects)) {
    // Opening a file is no consent to run the build scripts of a stranger's project, or of a vendored package.
    const isOurs =
      folders.some((folder) => isWithin(described, folder)) && !isFile(joinPath(described, "../.cargo-checksum.json"));
    return sourceOf(described, trusted && isOurs);
  }
  if (isAccountedFor(file, projects)) return undefined;
  const loneFiles = projects.filter(({ kind }) => kind === "file").map((project) => project.file);
  const top = topOfModuleTree(file, loneFiles);
  return loneFiles.includes(top) ? undefined : { kind: "file", file: top, trusted };
}

function isLoaded(described: FilePath, projects: readonly Project[]): boolean {
  const folder = parentOf(described);
  return projects.some(
    ({ kind, file, root, crates, toolchain }) =>
      file === described ||
      (toolchain?.std !== undefined && isWithin(folder, toolchain.std.library)) ||
      (kind === "cargo" && (root === folder || crates.some(({ sourceRoots }) => sourceRoots[0] === folder))) ||
      // Other build systems often build packages that also have a manifest.
      (kind === "json" && crates.some(({ rootFile }) => isWithin(rootFile, folder))),
  );
}

/** The path by which the projects know a file that the editor reached through other symbolic links. */
export function spellingOf(file: FilePath, folders: readonly FilePath[], projects: readonly Project[]): FilePath {
  if (isAccountedFor(file, projects)) return file;
  const real = realPath(file);
  const crates = projects.filter(({ kind }) => kind !== "file").flatMap((project) => project.crates);
  const libraries = projects.flatMap(({ toolchain }) => toolchain?.std?.library ?? []);
  const isInFolder = folders.some((folder) => isWithin(file, folder));
  for (const root of new Set([
    ...libraries,
    ...crates.flatMap(({ sourceRoots }) => sourceRoots),
    ...(isInFolder ? [] : folders),
  ])) {
    const realRoot = realPath(root);
    if (isWithin(real, realRoot)) return joinPath(root, `./${real.slice(realRoot.length)}`);
  }
  const localFolders = new Set(
    crates
      .filter(({ readOnly, target }) => !readOnly && target?.kind !== "build-script")
      .map(({ rootFile }) => parentOf(rootFile)),
  );
  const name = real.slice(real.lastIndexOf("/"));
  const localFiles = [...localFolders].flatMap((folder) => filesBelow(folder));
  return localFiles.find((link) => link.endsWith(name) && realPath(link) === real) ?? file;
}
