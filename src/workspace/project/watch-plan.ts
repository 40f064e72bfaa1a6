/** Works out what the watcher must follow. */
import type { FilePath } from "../../base/text";
import { baseName, isFolder, joinPath, isWithin } from "../paths";
import type { Settings } from "../settings";
import type { WatchPlan } from "../watcher";
import type { Project } from "./model";
import { excludedFolders, PROJECT_FILES, SEARCH_DEPTH } from "./search";

/** For editors that watch files themselves. */
export const WATCHED_GLOBS = [
  "**/*.rs",
  "**/Cargo.{toml,lock}",
  "**/{rust-project.json,.rust-project.json,rust-analyzer.toml,rust-toolchain,rust-toolchain.toml}",
  "**/.cargo/{config,config.toml}",
];

const USUAL_NAMES = [...PROJECT_FILES, "rust-toolchain"];

/** Undefined if the editor sees to it all. */
export function watchPlan(
  folders: readonly FilePath[],
  projects: readonly Project[],
  settings: Settings,
  clientWatches: boolean,
): WatchPlan | undefined {
  const plan = planForEverything(folders, projects, settings);
  // An editor watches fixed patterns, which cannot name another build system's files, and only in its own folders.
  const usesOtherFiles = settings["workspace.discoverConfig"] || plan.names.some((name) => !USUAL_NAMES.includes(name));
  if (!clientWatches || settings["files.watcher"] === "server" || usesOtherFiles) return plan;
  const isOutside = (path: FilePath): boolean => !folders.some((folder) => isWithin(path, folder));
  const [trees, shallow] = [plan.trees.filter(isOutside), plan.shallow.filter(isOutside)];
  return trees.length + shallow.length > 0 ? { ...plan, trees, shallow } : undefined;
}

function planForEverything(folders: readonly FilePath[], projects: readonly Project[], settings: Settings): WatchPlan {
  const described = projects.filter(({ kind }) => kind !== "file");
  const local = described.flatMap(({ crates }) => crates.filter(({ readOnly }) => !readOnly));
  const outputs = described.flatMap(({ cargo }) => (cargo ? [cargo.targetFolder, cargo.buildFolder] : []));
  const extra = settings["vfs.extraIncludes"].map((path) => joinPath(folders[0] ?? ".", path));
  const sources = [...local.flatMap(({ sourceRoots }) => sourceRoots), ...extra];
  const trees = sources.filter((folder) => !outputs.some((output) => isWithin(folder, output)));
  // A lone file may lie in a huge folder, such as the user's home, and is then left to its saves.
  const shallow = [...folders, ...described.map(({ root }) => root)];
  return {
    trees: [...new Set(trees)].filter(isFolder).sort(),
    shallow: [...new Set(shallow)].filter(isFolder).sort(),
    depth: SEARCH_DEPTH,
    excluded: [
      ...outputs,
      ...excludedFolders(folders, settings),
      ...described.flatMap(({ excluded = [] }) => excluded),
    ],
    names: [
      ...USUAL_NAMES,
      ...described.filter(({ kind }) => kind === "json").map(({ file }) => baseName(file)),
      ...(settings["workspace.discoverConfig"]?.filesToWatch ?? []),
    ],
  };
}
