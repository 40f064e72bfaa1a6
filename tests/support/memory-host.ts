/** A `Host` that touches no disk and starts no process. */
import { createHash } from "node:crypto";
import { readFileSync, readdirSync } from "node:fs";
import { PACKAGE_ROOT } from "../../src/base/installation";
import type { FilePath } from "../../src/base/text";
import type { BlockStore, DirectoryEntry, Files, Host, ProcMacroReply, ProcMacroRequest } from "../../src/inputs/host";

export const EMBEDDED_STD: FilePath = `${PACKAGE_ROOT}/embedded-std`.replaceAll("\\", "/");

const embeddedStd = readdirSync(EMBEDDED_STD, { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".rs"))
  .map((name) => `${EMBEDDED_STD}/${name.replaceAll("\\", "/")}`)
  .map((path) => [path, readFileSync(path, "utf8")] as const);

/** Starts out with the embedded std. */
export class MemoryFiles implements Files {
  readonly texts = new Map<FilePath, string>(embeddedStd);
  /** Every file that `read` was asked for, in order. */
  readonly reads: FilePath[] = [];

  read(file: FilePath): string | undefined {
    this.reads.push(file);
    return this.texts.get(file);
  }

  /** By content, since fixtures that share a block store use the same paths for different texts. */
  stamp(file: FilePath): string | undefined {
    const text = this.texts.get(file);
    return text === undefined ? undefined : createHash("sha1").update(text).digest("base64");
  }

  list(directory: FilePath): DirectoryEntry[] {
    const prefix = directory.endsWith("/") ? directory : `${directory}/`;
    const entries = new Map<string, DirectoryEntry>();
    for (const path of this.texts.keys()) {
      if (!path.startsWith(prefix)) continue;
      const [name, ...below] = path.slice(prefix.length).split("/");
      entries.set(name, { name, isDirectory: below.length > 0 });
    }
    return [...entries.values()];
  }
}

export class MemoryBlocks implements BlockStore {
  readonly blocks = new Map<string, Uint8Array>();

  load(key: string): Uint8Array | undefined {
    return this.blocks.get(key);
  }

  store(key: string, block: Uint8Array): void {
    this.blocks.set(key, block);
  }

  exclusively<T>(_key: string, work: () => T): T {
    return work();
  }
}

/** Shared by default, so that a test run freezes std once. */
export const sharedBlocks = new MemoryBlocks();

/** Stand-ins for compiled proc macros, by macro name. */
export type ProcMacros = Readonly<Record<string, (request: ProcMacroRequest) => ProcMacroReply>>;

export class MemoryHost implements Host {
  readonly files = new MemoryFiles();

  constructor(
    readonly blocks: BlockStore = sharedBlocks,
    private readonly procMacros: ProcMacros = {},
  ) {}

  expandProcMacro(request: ProcMacroRequest): ProcMacroReply {
    if (Object.hasOwn(this.procMacros, request.name)) return this.procMacros[request.name](request);
    return { error: `the test supplies no proc macro \`${request.name}\``, transient: false };
  }
}
