/** Finds the place in a manifest that one of cargo's errors is about. */
import { LineIndex } from "../../base/line-index";
import type { FilePath } from "../../base/text";
import { NOT_UTF8, type ManifestFault } from "../events";
import { diskFiles } from "../host/files";
import { isFile, joinPath, parentOf } from "../paths";

const NAMED_DEPENDENCY =
  /(?:no matching package named|searched package name:|for the requirement|failed to select a version for|for dependency|error inheriting|dependency) [`(]([\w-]+)/;
const MISTAKE_IN_MANIFEST =
  /failed to (parse|load) manifest|no matching package|failed to select a version|cyclic package/;

/** If so, the manifest may be right and only the network missing. */
export function isNetworkTrouble(stderr: string): boolean {
  return /offline|network (error|failure)|failed to (download|fetch|query|update)|download of .* failed/i.test(stderr);
}

/** Undefined if the manifests are not to blame. */
export function faultInCargoOutput(stderr: string, manifest: FilePath): ManifestFault | undefined {
  const report = stderr.slice(Math.max(stderr.search(/^error/m), 0)).trim();
  const [, file, line, column] = /^\s*--> (.+\.toml):(\d+):(\d+)/m.exec(report) ?? [];
  if (file) {
    const message = report.split("\n")[0].replace(/^error: /, "");
    const path = joinPath(parentOf(manifest), file);
    const lines = new LineIndex(diskFiles.read(path) ?? "");
    const at = lines.position(lines.offset({ line: Number(line) - 1, character: Number(column) - 1 }, "utf-32"));
    return { file: path, line: at.line, column: at.character, message };
  }
  const unreadable = /path at `(.+)` was not valid utf-8/.exec(report)?.[1];
  if (unreadable) {
    const lines = (diskFiles.read(joinPath(unreadable)) ?? "").split("\n");
    const line = lines.findIndex((text) => text.includes("\ufffd"));
    return { file: joinPath(unreadable), line: Math.max(line, 0), column: 0, message: NOT_UTF8 };
  }
  if (!MISTAKE_IN_MANIFEST.test(report) || isNetworkTrouble(report)) return undefined;
  const named = [...report.matchAll(/failed to parse manifest at `(.+?)`/g)].map((match) => joinPath(match[1]));
  const requiredBy = /(?:required by|dependency of) package `\S+ \S+ \((.+?)\)`/.exec(report)?.[1];
  const blamed =
    [...named.reverse(), ...(requiredBy ? [joinPath(requiredBy, "Cargo.toml")] : [])].find(isFile) ?? manifest;
  const message = report.replace(/^error: /, "").replace(/\n\s*\nCaused by:\n\s*/g, ": ");
  const key =
    NAMED_DEPENDENCY.exec(report)?.[1] ??
    /failed to parse the `([\w-]+)` key|feature `([\w-]+)` includes/.exec(report)?.slice(1).find(Boolean);
  return faultAtKey(blamed, key, message);
}

/** At the line that sets `key` or opens its table, or else at the top. */
export function faultAtKey(file: FilePath, key: string | undefined, message: string): ManifestFault {
  const lines = (diskFiles.read(file) ?? "").split("\n");
  const pattern = new RegExp(`^\\s*(\\[.*\\.)?"?${key?.replace(/\W/g, "\\$&")}"?\\s*[=.\\]]`);
  const line = key === undefined ? -1 : lines.findIndex((text) => pattern.test(text));
  return { file, line: Math.max(line, 0), column: line < 0 ? 0 : lines[line].indexOf(key!), message };
}
