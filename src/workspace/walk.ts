/** Walks folders whose symbolic links may form loops. */
import type { FilePath } from "../base/text";
import { diskFiles } from "./host/files";
import { ancestors, isWithin, parentOf, realPath } from "./paths";

/** Every file in a folder and its subfolders, hidden ones aside. A folder counts once, however many links lead to it. */
export function filesBelow(folder: FilePath, isEntered = (_subfolder: FilePath): boolean => true): FilePath[] {
  const visited = new Set<FilePath>();
  const walk = (directory: FilePath): FilePath[] => {
    const real = realPath(directory);
    if (visited.has(real)) return [];
    visited.add(real);
    return diskFiles.list(directory).flatMap(({ name, isDirectory }) => {
      const path = `${directory}/${name}`;
      if (name.startsWith(".")) return [];
      if (!isDirectory) return [path];
      return isEntered(path) && !leadsBack(path) ? walk(path) : [];
    });
  };
  return walk(folder);
}

/** Whether links lead from this path to a folder that is on the way to it. */
export function leadsBack(path: FilePath): boolean {
  const real = realPath(path);
  return real !== path && ancestors(parentOf(path)).some((above) => isWithin(realPath(above), real));
}
