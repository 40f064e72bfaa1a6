/** Everything that analysis asks of the outside world. All of it is synchronous, since queries are. */
import type { FilePath } from "../base/text";
import type { CrateId, ProcMacroLibrary } from "./crate-graph";

export interface DirectoryEntry {
  readonly name: string;
  readonly isDirectory: boolean;
}

export interface Files {
  /** The text on disk, with `\n` line ends and no byte-order mark; undefined if there is no such readable file. */
  read(file: FilePath): string | undefined;
  /** A cheap summary, such as size and modification time, that changes when the file does. */
  stamp(file: FilePath): string | undefined;
  list(directory: FilePath): readonly DirectoryEntry[];
}

/** Token trees in the flat layout of the proc-macro server's protocol. Spans are numbers of the caller's choice. */
export interface FlatTree {
  readonly subtree: number[];
  readonly literal: number[];
  readonly punct: number[];
  readonly ident: number[];
  readonly token_tree: number[];
  readonly text: string[];
}

export interface ProcMacroRequest {
  readonly library: ProcMacroLibrary;
  readonly name: string;
  readonly body: FlatTree;
  readonly attributes: FlatTree | null;
  readonly spans: { readonly def_site: number; readonly call_site: number; readonly mixed_site: number };
  readonly env: Readonly<Record<string, string>>;
  readonly directory: FilePath;
}

export type ProcMacroReply =
  | { readonly tree: FlatTree }
  /** `transient` marks a failure of the process, which another attempt may not repeat. */
  | { readonly error: string; readonly transient: boolean };

export interface BlockStore {
  /** The intact bytes last stored under `key` by this build of the server, if any. */
  load(key: string): Uint8Array | undefined;
  /** Never throws: a full or read-only disk only costs speed. */
  store(key: string, block: Uint8Array): void;
  /** Runs `work` once no other thread of this process is working on `key`. Calls nest, dependents outermost. */
  exclusively<T>(key: string, work: () => T): T;
}

/** Gives back what this build of the server stored, if it is intact. Never throws. */
export interface JsonStore {
  loadJson<T>(key: string): T | undefined;
  storeJson(key: string, value: unknown): void;
}

export interface Host {
  readonly files: Files;
  readonly blocks: BlockStore;
  readonly itemTrees?: JsonStore;
  expandProcMacro(request: ProcMacroRequest): ProcMacroReply;
  /** Called when a frozen crate has no block yet. May cancel the running work, to have another thread build it. */
  beforeSummarising?(crate: CrateId): void;
}
