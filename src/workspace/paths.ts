/** Paths as analysis spells them, and the well-known folders. Symbolic links are kept as the user gave them. */
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { FilePath } from "../base/text";
import { isInside } from "../inputs/db";

export function toFilePath(native: string): FilePath {
  return joinPath(native);
}

/** A later absolute part replaces what came before. */
export function joinPath(...parts: string[]): FilePath {
  const resolved = path.resolve(...parts);
  if (path.sep === "/") return resolved;
  return resolved.replaceAll("\\", "/").replace(/^[A-Z]:/, (drive) => drive.toLowerCase());
}

export function parentOf(file: FilePath): FilePath {
  return joinPath(file, "..");
}

export function baseName(file: FilePath): string {
  return file.slice(file.lastIndexOf("/") + 1);
}

/** `folder` itself, then each folder above it. */
export function ancestors(folder: FilePath): FilePath[] {
  const parent = parentOf(folder);
  return parent === folder ? [folder] : [folder, ...ancestors(parent)];
}

export function statOf(file: FilePath): fs.Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined; // Forbidden, or below something that is no folder.
  }
}

export function isFile(file: FilePath): boolean {
  return statOf(file)?.isFile() ?? false;
}

export function isFolder(file: FilePath): boolean {
  return statOf(file)?.isDirectory() ?? false;
}

/** The path with links resolved, or as given if it does not exist. */
export function realPath(file: FilePath): FilePath {
  try {
    return toFilePath(fs.realpathSync.native(file));
  } catch {
    return file;
  }
}

export function cacheFolder(): FilePath {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (XDG_CACHE_HOME) return joinPath(XDG_CACHE_HOME, "ferrolens");
  if (process.platform === "win32" && LOCALAPPDATA) return joinPath(LOCALAPPDATA, "ferrolens");
  return joinPath(os.homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache", "ferrolens");
}

/** Like `isInside`, but also true for the folder itself. */
export function isWithin(file: FilePath, folder: FilePath): boolean {
  return file === folder || isInside(file, folder);
}
