/** File names as blocks store them, so that a block still fits when its crate lies somewhere else. */
import { posix } from "node:path";
import type { FilePath } from "../../base/text";
import type { Crate } from "../../inputs/crate-graph";
import { isInside } from "../../inputs/db";

/** The number of one of the crate's source roots, a colon, and the way from there, which may start with `..`. */
export type PortablePath = string;

function rootOf(crate: Crate, index: number): FilePath {
  return crate.sourceRoots[index] ?? posix.dirname(crate.rootFile);
}

export function portablePath(crate: Crate, file: FilePath): PortablePath {
  // The last that fits, because `OUT_DIR` may lie inside the package.
  const index = Math.max(
    crate.sourceRoots.findLastIndex((root) => isInside(file, root)),
    0,
  );
  return `${index}:${posix.relative(rootOf(crate, index), file)}`;
}

export function localPath(crate: Crate, path: PortablePath): FilePath {
  const colon = path.indexOf(":");
  const root = rootOf(crate, Number(path.slice(0, colon)));
  const rest = path.slice(colon + 1);
  return rest.startsWith("..") || root.endsWith("/") ? posix.join(root, rest) : `${root}/${rest}`;
}
