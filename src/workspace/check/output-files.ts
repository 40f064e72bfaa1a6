/**
 * Follows the files in which another program's builds leave diagnostics.
 *
 * It polls: output trees are reached through links that get retargeted, are deleted whole, and are too large for the
 * system's watches.
 */
import fs from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import type { FilePath } from "../../base/text";
import { diskFiles } from "../host/files";
import { isFolder, joinPath } from "../paths";

const SHORTEST_PAUSE_MS = 300;
/** Keeps the scan of a large tree to a twentieth of the time. */
const PAUSE_PER_SCAN_TIME = 20;
const NEVER_ENTERED = /^\.git$|\.runfiles$/;

/** Reports each matching file's text when it appears or changes, and an empty text when it goes or on abort. */
export async function followOutputFiles(
  globs: readonly string[],
  root: FilePath,
  signal: AbortSignal,
  onText: (file: FilePath, text: string) => void,
): Promise<void> {
  const { default: picomatch } = await import("picomatch");
  const searches = globs.map((pattern) => {
    const { base, glob } = picomatch.scan(pattern);
    const depth = glob.includes("**") ? Infinity : glob.split("/").length;
    return { base: joinPath(root, base), depth, matches: glob ? picomatch(glob, { dot: true }) : undefined };
  });
  let stamps = new Map<FilePath, string | undefined>();
  while (!signal.aborted) {
    const startedAt = performance.now();
    const found = await Promise.all(
      searches.map(({ base, depth, matches }) => (matches ? search(base, "", depth, matches) : [base])),
    );
    const current = new Map(found.flat().map((file) => [file, diskFiles.stamp(file)]));
    for (const file of new Set([...stamps.keys(), ...current.keys()])) {
      if (stamps.get(file) !== current.get(file)) onText(file, diskFiles.read(file) ?? "");
    }
    stamps = current;
    const pause = Math.max(SHORTEST_PAUSE_MS, (performance.now() - startedAt) * PAUSE_PER_SCAN_TIME);
    await sleep(pause, undefined, { signal, ref: false }).catch(() => {});
  }
  for (const file of stamps.keys()) onText(file, "");
}

async function search(
  base: FilePath,
  prefix: string,
  depth: number,
  matches: (path: string) => boolean,
): Promise<FilePath[]> {
  const found: FilePath[] = [];
  for (const entry of await fs.readdir(`${base}/${prefix}`, { withFileTypes: true }).catch(() => [])) {
    const path = prefix + entry.name;
    // Links are followed only at the top, where `bazel-bin` is. Deeper ones lead back to sources, or in circles.
    const isEntered = entry.isDirectory() || (prefix === "" && isFolder(`${base}/${path}`));
    if (!isEntered && matches(path)) found.push(`${base}/${path}`);
    if (isEntered && depth > 1 && !NEVER_ENTERED.test(entry.name))
      found.push(...(await search(base, `${path}/`, depth - 1, matches)));
  }
  return found;
}
