/** Records the state of the files that a result was made from, so that it can be trusted without being remade. */
import type { FilePath } from "../../base/text";
import { diskFiles } from "../host/files";
import { statOf } from "../paths";

const ASPECTS = {
  content: (file: FilePath) => diskFiles.stamp(file) ?? "",
  existence: (file: FilePath) => (statOf(file) ? "exists" : ""),
  /** The names that cargo could take for targets or members. Editors' scratch files do not count. */
  listing: (folder: FilePath) =>
    diskFiles
      .list(folder)
      .filter(({ name, isDirectory }) => !name.startsWith(".") && (isDirectory || name.endsWith(".rs")))
      .map(({ name }) => name)
      .join("/"),
};

type Aspect = keyof typeof ASPECTS;
export type Stamps = Readonly<Record<FilePath, readonly [Aspect, string]>>;

export function stampAll(aspect: Aspect, files: readonly FilePath[]): Stamps {
  return Object.fromEntries(files.map((file) => [file, [aspect, ASPECTS[aspect](file)]]));
}

/** False for a file that has no stamp. */
export function hasChanged(stamps: Stamps, file: FilePath): boolean {
  const stamp = stamps[file];
  return stamp !== undefined && ASPECTS[stamp[0]](file) !== stamp[1];
}

export function areCurrent(stamps: Stamps): boolean {
  return Object.keys(stamps).every((file) => !hasChanged(stamps, file));
}

/** The same files as they are now. */
export function restamped(stamps: Stamps): Stamps {
  return Object.fromEntries(Object.entries(stamps).map(([file, [aspect]]) => [file, [aspect, ASPECTS[aspect](file)]]));
}
