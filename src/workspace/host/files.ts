/** Reads source files, however they were saved. */
import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import { log } from "../../base/log";
import type { FilePath } from "../../base/text";
import type { Files } from "../../inputs/host";
import { MAX_SOURCE_LENGTH } from "../../syntax/limits";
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

/** A character of UTF-8 takes at most three bytes for each of its UTF-16 units. */
const MAX_FILE_BYTES = 3 * MAX_SOURCE_LENGTH;

function notUtf8(file: FilePath): string {
  return `${file} is not saved as UTF-8, so the compiler will reject it. Save it again as UTF-8.`;
}

/** What to tell the user about a source file that the compiler cannot read. */
export function encodingFault(file: FilePath): string | undefined {
  const stats = statOf(file);
  try {
    return stats?.isFile() && stats.size <= MAX_FILE_BYTES && !isUtf8(fs.readFileSync(file))
      ? notUtf8(file)
      : undefined;
  } catch {
    return undefined; // The editor has its text all the same.
  }
}

export const diskFiles: Files = {
  read(file) {
    // Asking first spares an exception for each module path that is probed, and never opens a pipe.
    const stats = statOf(file);
    if (!stats?.isFile()) return undefined;
    try {
      // Any text that is too long will do for the parser to refuse it.
      if (stats.size > MAX_FILE_BYTES) return " ".repeat(MAX_SOURCE_LENGTH + 1);
      const bytes = fs.readFileSync(file);
      if (file.endsWith(".rs") && !isUtf8(bytes)) log.warn(notUtf8(file));
      return decodeSource(bytes);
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
