/** Decides which projects to load for the open folders. */
import type { FilePath } from "../../base/text";
import { diskFiles } from "../host/files";
import { ancestors, baseName, isFile, joinPath, isWithin } from "../paths";
import type { Settings } from "../settings";
import type { ProjectSource } from "./model";

const JSON_PROJECT_FILES = ["rust-project.json", ".rust-project.json"];
export const PROJECT_FILES = [...JSON_PROJECT_FILES, "Cargo.toml"];
/** A project that lies deeper is found when one of its files is opened. */
export const SEARCH_DEPTH = 2;
const NOT_SEARCHED = /^(\..*|bazel-.*|buck-out|node_modules|target|third[_-]party|vendor)$/;

export function findSources(folders: readonly FilePath[], settings: Settings, trusted: boolean): ProjectSource[] {
  const home = folders[0] ?? joinPath(".");
  const linked = settings.linkedProjects.map((entry, index): ProjectSource => {
    if (typeof entry === "string") return sourceOf(namedProject(joinPath(home, entry)), trusted);
    return { kind: "json", file: joinPath(home, `linkedProjects[${index}]`), trusted, inline: entry };
  });
  const excluded = excludedFolders(folders, settings);
  const found =
    linked.length > 0 ? [] : folders.flatMap((folder) => describedAbove(folder) ?? describedBelow(folder, excluded, 1));
  const detached = settings.detachedFiles.map((file) => joinPath(home, file));
  return [...linked, ...[...new Set([...found, ...detached])].map((file) => sourceOf(file, trusted))];
}

export function excludedFolders(folders: readonly FilePath[], settings: Settings): FilePath[] {
  return folders.flatMap((folder) => settings["files.exclude"].map((path) => joinPath(folder, path)));
}

export function sourceOf(file: FilePath, trusted: boolean): ProjectSource {
  if (baseName(file) === "Cargo.toml") return { kind: "cargo", file, trusted };
  return { kind: file.endsWith(".json") ? "json" : "file", file, trusted };
}

/** The project file in or above a folder. A JSON one wins, as it is only ever there on purpose. */
export function describedAbove(folder: FilePath): FilePath | undefined {
  return nearest(folder, JSON_PROJECT_FILES) ?? nearest(folder, ["Cargo.toml"]);
}

export function nearest(folder: FilePath, names: readonly string[]): FilePath | undefined {
  return ancestors(folder)
    .flatMap((above) => names.map((name) => joinPath(above, name)))
    .find(isFile);
}

function describedIn(folder: FilePath): FilePath | undefined {
  return PROJECT_FILES.map((name) => joinPath(folder, name)).find(isFile);
}

/** A linked project may be given by its folder. */
function namedProject(path: FilePath): FilePath {
  return /\.(toml|json|rs)$/.test(path) ? path : (describedIn(path) ?? joinPath(path, "Cargo.toml"));
}

function describedBelow(folder: FilePath, excluded: readonly FilePath[], depth: number): FilePath[] {
  return diskFiles.list(folder).flatMap(({ name, isDirectory }) => {
    const below = joinPath(folder, name);
    if (!isDirectory || NOT_SEARCHED.test(name) || excluded.some((path) => isWithin(below, path))) return [];
    return describedIn(below) ?? (depth < SEARCH_DEPTH ? describedBelow(below, excluded, depth + 1) : []);
  });
}
