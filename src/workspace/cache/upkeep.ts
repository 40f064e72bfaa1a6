/** Measures, trims and empties the disk cache. */
import { rmSync } from "node:fs";
import fs from "node:fs/promises";
import { log } from "../../base/log";
import type { FilePath } from "../../base/text";
import { messageOf } from "../events";
import { cacheFolder } from "../paths";
import { SHELVES, type Shelf } from "./store";

/** Holds standard-library sources recovered from documentation. Open editors point into it, so it is never trimmed. */
export const RECOVERED_STD = "std-sources";
const FOLDERS = [...SHELVES, RECOVERED_STD];
/** Trimming goes below the limit, so that it need not run again at once. */
const TRIM_TO = 0.8;
const ABANDONED_AFTER_MS = 3_600_000;

interface Entry {
  readonly file: FilePath;
  readonly bytes: number;
  readonly usedAt: number;
}

export interface Usage {
  readonly name: string;
  readonly files: number;
  readonly bytes: number;
}

export function cacheUsage(root = cacheFolder()): Promise<Usage[]> {
  return Promise.all(
    FOLDERS.map(async (name) => {
      const entries = await entriesIn(`${root}/${name}`);
      return { name, files: entries.length, bytes: totalBytes(entries) };
    }),
  );
}

/** Drops what killed writers left behind and, past the limit, the least recently used entries. */
export async function trimCache(maxBytes: number, root = cacheFolder()): Promise<void> {
  const entries = (await Promise.all(SHELVES.map((shelf) => entriesIn(`${root}/${shelf}`)))).flat();
  const total = totalBytes(entries);
  let excess = total > maxBytes ? total - maxBytes * TRIM_TO : 0;
  for (const { file, bytes, usedAt } of entries.sort((a, b) => a.usedAt - b.usedAt)) {
    const abandoned = file.endsWith(".partial") && Date.now() - usedAt > ABANDONED_AFTER_MS;
    if (excess <= 0 && !abandoned) continue;
    await fs.unlink(file).catch(() => {}); // Another server may be trimming too.
    excess -= bytes;
  }
}

export async function emptyCache(root = cacheFolder()): Promise<void> {
  await Promise.all(FOLDERS.map((name) => fs.rm(`${root}/${name}`, { recursive: true, force: true })));
}

export function emptyShelf(shelf: Shelf): void {
  try {
    rmSync(`${cacheFolder()}/${shelf}`, { recursive: true, force: true });
  } catch (error) {
    log.warn(`the cache could not be cleared: ${messageOf(error)}`);
  }
}

export function totalBytes(parts: readonly { readonly bytes: number }[]): number {
  return parts.reduce((sum, part) => sum + part.bytes, 0);
}

async function entriesIn(folder: FilePath): Promise<Entry[]> {
  const entries: Entry[] = [];
  for (const name of await fs.readdir(folder, { recursive: true }).catch(() => [])) {
    const file = `${folder}/${name}`;
    const stats = await fs.stat(file).catch(() => undefined);
    if (stats?.isFile()) entries.push({ file, bytes: stats.size, usedAt: stats.mtimeMs });
  }
  return entries;
}

export function megabytes(bytes: number): string {
  return `${(bytes / 2 ** 20).toFixed(1)} MB`;
}
