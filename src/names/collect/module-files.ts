/** Where the file of `mod name;` is looked for. */
import { posix } from "node:path";
import type { FilePath } from "../../base/text";

export interface ModuleDirectory {
  /** Holds the files of child modules. */
  readonly children: FilePath;
  /** What a `#[path]` starts from: the file's own folder, except inside an inline module. */
  readonly explicit: FilePath;
}

export function resolveRelative(directory: FilePath, path: string): FilePath {
  const forward = path.replaceAll("\\", "/");
  return /^([A-Za-z]:)?\//.test(forward) ? posix.normalize(forward) : posix.join(directory, forward);
}

/** For a crate root, a `mod.rs`, an included file, and any file named by `#[path]`. */
export function directoryBeside(file: FilePath): ModuleDirectory {
  const folder = posix.dirname(file);
  return { children: folder, explicit: folder };
}

export function inlineDirectory(parent: ModuleDirectory, name: string, path: string | undefined): ModuleDirectory {
  const folder = path === undefined ? `${parent.children}/${name}` : resolveRelative(parent.explicit, path);
  return { children: folder, explicit: folder };
}

export function moduleFileCandidates(
  parent: ModuleDirectory,
  name: string,
  path: string | undefined,
): { file: FilePath; directory: ModuleDirectory }[] {
  if (path !== undefined) {
    const file = resolveRelative(parent.explicit, path);
    return [{ file, directory: directoryBeside(file) }];
  }
  const folder = posix.join(parent.children, name);
  return [
    { file: `${folder}.rs`, directory: { children: folder, explicit: parent.children } },
    { file: `${folder}/mod.rs`, directory: { children: folder, explicit: folder } },
  ];
}
