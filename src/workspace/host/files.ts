/** Reads source files, however they were saved. */
import fs from "node:fs";
import type { FilePath } from "../../base/text";
import type { Files } from "../../inputs/host";
import { isFolder, statOf } from "../paths";

/** Text with `\n` line ends and no byte-order mark. Bytes that are not UTF-8 become U+FFFD. */
export function decodeSource(bytes: Buffer): string {
  const text = decode(bytes);
  return text.includes("\r") ? text.replaceAll("\r\n", "\n") : text;
}

function decode(bytes: Buffer): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return bytes.toString("utf16le", 2);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) {
    return Buffer.from(bytes.subarray(2, bytes.length & ~1))
      .swap16()
      .toString("utf16le");
  }
  return bytes.toString("utf8", bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0);
}

export const diskFiles: Files = {
  read(file) {
    // Asking first spares an exception for each module path that is probed, and never opens a pipe.
    if (!statOf(file)?.isFile()) return undefined;
    try {
      return decodeSource(fs.readFileSync(file));
    } catch {
      return undefined;
    }
  },

  stamp(file) {
    const stats = statOf(file);
    return stats && `${stats.size}:${stats.mtimeMs}`;
  },

  list(directory) {
    try {
      return fs
        .readdirSync(directory, { withFileTypes: true })
        .map((entry) => ({
          name: entry.name,
          isDirectory: entry.isSymbolicLink() ? isFolder(`${directory}/${entry.name}`) : entry.isDirectory(),
        }))
        .sort((a, b) => (a.name < b.name ? -1 : 1));
    } catch {
      return [];
    }
  },
};

/** Deep enough for any source tree, and an end to loops of links. */
const MAX_DEPTH = 12;

/** Every file in a folder and its subfolders, hidden ones aside. */
export function filesBelow(folder: FilePath): FilePath[] {
  const walk = (directory: FilePath, depth: number): FilePath[] =>
    diskFiles.list(directory).flatMap(({ name, isDirectory }) => {
      if (name.startsWith(".")) return [];
      if (!isDirectory) return [`${directory}/${name}`];
      return depth < MAX_DEPTH ? walk(`${directory}/${name}`, depth + 1) : [];
    });
  return walk(folder, 0);
}
