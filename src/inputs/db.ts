/**
 * The database that all analysis runs on.
 *
 * Invariant: its crate graph never changes. A new graph gets a new database, which is cheap because
 * libraries come from frozen blocks, and so no query has to track the graph.
 */
import type { Id } from "../base/ids";
import type { FilePath } from "../base/text";
import { Database, Durability, defineInput } from "../query";
import type { Crate, CrateGraph, CrateId } from "./crate-graph";
import type { Host } from "./host";

/** What `types/` needs and only `flow/`, a floor above it, can tell. So a database is handed this when it is made. */
export interface FlowAnswers {
  /** Works out a constant that stands in a type, such as the length in `[u8; size_of::<u64>()]`. */
  readonly evaluateConstant: (db: Db, constant: Id<"Def">, expected: Id<"Ty">) => Id<"Ty"> | undefined;
  /** The types of the values that a closure or a future certainly holds. Undefined if its body has an error. */
  readonly heldTypes: (db: Db, closureOrFuture: Id<"Ty">) => readonly Id<"Ty">[] | undefined;
}

export class Db extends Database {
  /** Texts of open documents, which hide the files on disk. */
  readonly overlays = new Map<FilePath, string>();
  private speculated: readonly FilePath[] = [];

  constructor(
    readonly graph: CrateGraph,
    readonly host: Host,
    readonly flow: FlowAnswers,
    /** Set on a throw-away database whose only job is to summarise this crate. */
    readonly summarising?: CrateId,
  ) {
    super();
  }

  /** A new, empty database with the same surroundings. It sees the files on disk, not the open documents. */
  withGraph(graph: CrateGraph): Db {
    return new Db(graph, this.host, this.flow);
  }

  crate(id: CrateId): Crate {
    return this.graph.crates[id];
  }

  /** Lays an open document's text over the file, or, with undefined, goes back to the disk. */
  setOverlay(file: FilePath, text: string | undefined): void {
    if (text === undefined) this.overlays.delete(file);
    else this.overlays.set(file, text);
    fileText.refresh(this, file);
  }

  fileChangedOnDisk(file: FilePath): void {
    fileText.refresh(this, file);
  }

  /** Answers `ask` as if the files had these texts. Afterwards the real texts and their memos are back. */
  speculateText<T>(texts: ReadonlyMap<FilePath, string | undefined>, ask: () => T): T {
    const outer = this.speculated;
    this.speculated = [...outer, ...texts.keys()];
    try {
      return this.speculate(() => texts.forEach((text, file) => fileText.set(this, file, text)), ask);
    } finally {
      this.speculated = outer;
    }
  }

  /** Whether `fileText` may differ from the disk. This is not tracked, so it may only choose a way to the same answer. */
  isOverlaid(file: FilePath): boolean {
    return this.overlays.has(file) || this.speculated.includes(file);
  }
}

export function isInside(file: FilePath, directory: FilePath): boolean {
  return file.startsWith(directory) && (file[directory.length] === "/" || directory.endsWith("/"));
}

/** Undefined for a file that does not exist. */
export const fileText = defineInput("fileText", {
  load: (db: Db, file: FilePath): string | undefined => db.overlays.get(file) ?? db.host.files.read(file),
  durability: (db: Db, file: FilePath): Durability =>
    db.graph.crates.some((crate) => crate.frozen && crate.sourceRoots.some((root) => isInside(file, root)))
      ? Durability.Library
      : Durability.Workspace,
});
