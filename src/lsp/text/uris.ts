/** Converts between the protocol's URIs and the paths that analysis uses. */
import { URI } from "vscode-uri";
import type { FilePath } from "../../base/text";
import { toFilePath } from "../../workspace/paths";

/** Documents that are not files, such as unsaved buffers, get a path in this folder, which no disk has. */
const NOT_A_FILE = "/\u2400/";

export function pathOfUri(uri: string): FilePath {
  const parsed = /^file:/i.test(uri) ? parse(uri) : undefined;
  if (!parsed) return `${NOT_A_FILE}${Buffer.from(uri).toString("hex")}.rs`;
  return toFilePath((parsed.authority === "localhost" ? parsed.with({ authority: "" }) : parsed).fsPath);
}

export function uriOfPath(path: FilePath): string {
  if (!isOnDisk(path)) return Buffer.from(path.slice(NOT_A_FILE.length, -".rs".length), "hex").toString();
  // Not every editor decodes the colon after a drive letter.
  return URI.file(path)
    .toString()
    .replace(/^(file:\/\/\/[a-z])%3A/, "$1:");
}

export function isOnDisk(path: FilePath): boolean {
  return !path.startsWith(NOT_A_FILE);
}

function parse(uri: string): URI | undefined {
  try {
    return URI.parse(uri);
  } catch {
    return undefined;
  }
}
