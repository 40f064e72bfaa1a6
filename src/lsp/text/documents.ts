/** The open documents, and the files on disk that answers point into. */
import { readFileSync } from "node:fs";
import type { ColumnEncoding } from "../../base/line-index";
import type { FilePath } from "../../base/text";
import { decodeSource } from "../../workspace/host/files";
import { statOf } from "../../workspace/paths";
import { type FileIdentity, TextFile } from "./text-file";
import { pathOfUri, uriOfPath } from "./uris";

export type OpenDocuments = ReadonlyMap<FilePath, TextFile>;

/** An open document may be kept under another path than its URI's, when symbolic links lead to it. */
export function findOpen(documents: OpenDocuments, uri: string): TextFile | undefined {
  return documents.get(pathOfUri(uri)) ?? [...documents.values()].find((document) => document.uri === uri);
}

const CACHED_CHARACTERS = 4_000_000;

export class Documents {
  /** Replaced on every change, never changed, so that a request can keep the state it arrived in. */
  open: OpenDocuments = new Map();
  /** The least recently used come first. */
  private readonly disk = new Map<FilePath, { readonly stamp: string; readonly file: TextFile }>();
  private cachedCharacters = 0;

  constructor(private readonly encoding: ColumnEncoding) {}

  set(document: TextFile): void {
    this.open = new Map(this.open).set(document.path, document);
  }

  close(path: FilePath): void {
    this.open = new Map([...this.open].filter(([other]) => other !== path));
  }

  /** Moves each open document to the path that `spellingOf` gives. */
  respell(spellingOf: (path: FilePath) => FilePath): void {
    for (const document of this.open.values()) {
      const path = spellingOf(document.path);
      if (path === document.path || this.open.has(path)) continue;
      this.close(document.path);
      this.set(document.withPath(path));
    }
  }

  /** A file that cannot be read counts as empty. */
  onDisk(path: FilePath): TextFile {
    const stats = statOf(path);
    const stamp = `${stats?.size} ${stats?.mtimeMs} ${stats?.ctimeMs}`;
    const cached = this.disk.get(path);
    const identity = (): FileIdentity => ({ path, uri: uriOfPath(path), encoding: this.encoding });
    const file =
      cached?.stamp === stamp ? cached.file : TextFile.fromDisk(identity(), stats?.isFile() ? read(path) : "");
    this.forget(path);
    for (const oldest of this.disk.keys()) {
      if (this.cachedCharacters + file.text.length <= CACHED_CHARACTERS) break;
      this.forget(oldest);
    }
    this.disk.set(path, { stamp, file });
    this.cachedCharacters += file.text.length;
    return file;
  }

  private forget(path: FilePath): void {
    this.cachedCharacters -= this.disk.get(path)?.file.text.length ?? 0;
    this.disk.delete(path);
  }
}

function read(path: FilePath): string {
  try {
    const bytes = readFileSync(path);
    // Only the mark of UTF-16 starts with such a byte. Other text keeps its line ends, for edits to follow.
    return bytes[0] >= 0xfe ? decodeSource(bytes) : bytes.toString("utf8");
  } catch {
    return "";
  }
}
