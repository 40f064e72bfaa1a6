/** Notes what building a block took from the outside world, and later checks that it is still so. */
import type { FilePath } from "../../base/text";
import type { Crate } from "../../inputs/crate-graph";
import type { BlockStore, Files, Host, ProcMacroReply, ProcMacroRequest } from "../../inputs/host";
import { digest } from "./cache-key";
import { type PortablePath, localPath, portablePath } from "./portable-path";

/** Stamp and hash are "" for a file that was looked for and not found. */
type FileRead = readonly [path: PortablePath, stamp: string, hash: string];

export interface FileReads {
  /**
   * A hash of the crate's folders. Stamps are trusted only there: a copy elsewhere may have equal stamps and other
   * texts.
   */
  readonly location: string;
  readonly files: readonly FileRead[];
}

const locationOf = (crate: Crate): string => digest([crate.rootFile, ...crate.sourceRoots].join("\0"));
const hashOf = (text: string | undefined): string => (text === undefined ? "" : digest(text));

export class RecordingHost implements Host {
  readonly files: Files;
  readonly blocks: BlockStore;
  /**
   * False once the block depends on something that `recheckFiles` cannot check, such as a folder's listing or a proc
   * macro that timed out. Such a block is used but not stored.
   */
  isRepeatable = true;
  private readonly seen = new Map<FilePath, FileRead>();

  /** When a block is being completed, `earlier` are the files that its draft read. */
  constructor(
    private readonly host: Host,
    private readonly crate: Crate,
    earlier?: FileReads,
  ) {
    for (const read of earlier?.files ?? []) this.seen.set(localPath(crate, read[0]), read);
    this.blocks = host.blocks;
    this.files = {
      read: (file) => this.read(file),
      stamp: (file) => host.files.stamp(file),
      list: (directory) => {
        this.isRepeatable = false;
        return host.files.list(directory);
      },
    };
  }

  expandProcMacro(request: ProcMacroRequest): ProcMacroReply {
    const reply = this.host.expandProcMacro(request);
    if ("error" in reply && reply.transient) this.isRepeatable = false;
    return reply;
  }

  reads(): FileReads {
    return { location: locationOf(this.crate), files: [...this.seen.values()] };
  }

  private read(file: FilePath): string | undefined {
    // Stamp first. If the file is written in between, the stored stamp is too old, and the next load reads it again.
    const stamp = this.host.files.stamp(file) ?? "";
    const text = this.host.files.read(file);
    const hash = hashOf(text);
    if ((this.seen.get(file)?.[2] ?? hash) !== hash) this.isRepeatable = false;
    // A file that exists but cannot be read may become readable without a new stamp.
    this.seen.set(file, [portablePath(this.crate, file), text === undefined ? "" : stamp, hash]);
    return text;
  }
}

/**
 * Checks that a block's files still have the same texts, and gives undefined if not. A file that was only touched gives
 * a copy of `reads` with the new stamps; otherwise the result is `reads` itself.
 */
export function recheckFiles(files: Files, crate: Crate, reads: FileReads): FileReads | undefined {
  const location = locationOf(crate);
  let restamped = location !== reads.location;
  const checked: FileRead[] = [];
  for (const read of reads.files) {
    const [path, oldStamp, hash] = read;
    const file = localPath(crate, path);
    const stamp = files.stamp(file) ?? "";
    const isSame = stamp === oldStamp && location === reads.location;
    if (!isSame && hashOf(files.read(file)) !== hash) return undefined;
    if (!isSame && hash !== "") restamped = true;
    checked.push(isSame || hash === "" ? read : [path, stamp, hash]);
  }
  return restamped ? { location, files: checked } : reads;
}
