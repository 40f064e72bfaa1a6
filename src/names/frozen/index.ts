/**
 * Gives the summary of a frozen crate: from its cached block if that still holds, else by building the block.
 *
 * Invariant: answers always come from a block, new or old, so a warm start cannot differ from a cold one.
 */
import type { CrateId } from "../../inputs/crate-graph";
import { Db } from "../../inputs/db";
import { defineState } from "../../query";
import type { CrateSummary } from "../model/summary";
import { completeSummary, draftSummary, scratchDatabase } from "./summarise";
import { type Block, type Provenance, openBlock, withManifest } from "./block";
import { BlockSummary, encodeSummary } from "./block-summary";
import { cacheKey } from "./cache-key";
import { RecordingHost, recheckFiles } from "./provenance";

export interface FrozenCounters {
  blocksLoaded: number;
  blocksBuilt: number;
  /** Of the blocks held in memory. */
  bytes: number;
  /** While building blocks. */
  filesParsed: number;
  recordsDecoded: number;
}

class Libraries {
  readonly counters: FrozenCounters = { blocksLoaded: 0, blocksBuilt: 0, bytes: 0, filesParsed: 0, recordsDecoded: 0 };
  private readonly summaries = new Map<CrateId, BlockSummary | "under way">();
  private readonly unstored = new Set<CrateId>();
  /** The block being completed. It survives cancellation, so that the next attempt goes on where this one stopped. */
  private completing: { host: RecordingHost; scratch: Db; consulted: Set<CrateId> } | undefined;
  private readonly crateByTag: ReadonlyMap<string, CrateId>;
  private givesWay = false;

  constructor(private readonly db: Db) {
    this.crateByTag = new Map(db.graph.crates.map((crate) => [crate.tag, crate.id]));
  }

  summary(crate: CrateId): BlockSummary {
    const known = this.summaries.get(crate);
    if (known === "under way") throw new Error(`the summary of \`${this.db.crate(crate).name}\` depends on itself`);
    if (known) return known;
    this.summaries.set(crate, "under way");
    try {
      const block = this.obtain(crate);
      const crates = block.manifest.crates.map((tag) => this.crateByTag.get(tag)!);
      const summary = new BlockSummary(block, this.db.crate(crate), crates, this.counters);
      this.counters.bytes += block.bytes.length;
      this.summaries.set(crate, summary);
      return summary;
    } catch (error) {
      this.summaries.delete(crate);
      throw error;
    }
  }

  /**
   * Drafts built during `work` can be cancelled. Others cannot: if each keystroke cancelled the draft that a request
   * needs, it would never be finished.
   */
  givingWay(work: () => void): void {
    this.givesWay = true;
    try {
      work();
    } finally {
      this.givesWay = false;
    }
  }

  private obtain(crate: CrateId): Block {
    const { host } = this.db;
    const key = cacheKey(this.db, crate);
    const cached = this.load(crate, key);
    if (cached) return cached;
    host.beforeSummarising?.(crate);
    // Another thread may have built it while this one waited.
    return host.blocks.exclusively(key, () => this.load(crate, key) ?? this.build(crate, key));
  }

  private load(crate: CrateId, key: string): Block | undefined {
    const { blocks, files } = this.db.host;
    const bytes = blocks.load(key);
    const block = bytes && openBlock(bytes);
    if (block?.manifest.key !== key) return undefined;
    const { manifest } = block;
    if (!manifest.crates.every((tag) => this.crateByTag.has(tag))) return undefined;
    const reads = recheckFiles(files, this.db.crate(crate), manifest.reads);
    if (!reads || !manifest.consulted.every(([tag, fingerprint]) => this.fingerprint(tag) === fingerprint)) {
      return undefined;
    }
    // With new stamps, the next start need not read the files again.
    if (reads !== manifest.reads) blocks.store(key, withManifest(block, { ...manifest, reads }));
    this.counters.blocksLoaded++;
    return block;
  }

  private fingerprint(tag: string): string | undefined {
    const crate = this.crateByTag.get(tag);
    return crate === undefined ? undefined : this.summary(crate).manifest.fingerprint;
  }

  private build(id: CrateId, key: string): Block {
    const host = new RecordingHost(this.db.host, this.db.crate(id));
    const scratch = scratchDatabase(this.db, id, host);
    const consulted = this.lendTo(scratch);
    const draft = (): CrateSummary => draftSummary(scratch, id);
    const summary = this.givesWay ? scratch.cancelledWith(this.db, draft) : draft();
    this.counters.blocksBuilt++;
    this.counters.filesParsed += summary.files().size;
    return this.write(id, key, summary, host, consulted);
  }

  /**
   * Stores the complete block for later databases. This one keeps the draft: it may already have given the ids after
   * the draft's last to other items than the complete block does.
   */
  complete(id: CrateId): void {
    const draft = this.summary(id);
    const { key, reads, fingerprint, consulted: tags } = draft.manifest;
    if (!draft.isDraft) return;
    this.db.host.beforeSummarising?.(id);
    if (this.completing?.scratch.summarising !== id) {
      const host = new RecordingHost(this.db.host, this.db.crate(id), reads);
      host.isRepeatable = !this.unstored.has(id);
      const scratch = new Db(this.db.graph, host, this.db.flow, id);
      this.completing = { host, scratch, consulted: this.lendTo(scratch) };
    }
    const { host, scratch, consulted } = this.completing;
    for (const [tag] of tags) consulted.add(this.crateByTag.get(tag)!);
    const summary = scratch.cancelledWith(this.db, () => completeSummary(scratch, id, draft));
    this.completing = undefined;
    this.write(id, key, summary, host, consulted, fingerprint);
  }

  /** Lets `scratch` use the blocks loaded here. The returned set fills with the crates whose blocks it reads. */
  private lendTo(scratch: Db): Set<CrateId> {
    const consulted = new Set<CrateId>();
    Object.assign(access(scratch), { libraries: this, consulted });
    return consulted;
  }

  private write(
    id: CrateId,
    key: string,
    summary: CrateSummary,
    host: RecordingHost,
    consulted: ReadonlySet<CrateId>,
    draftFingerprint?: string,
  ): Block {
    const { db } = this;
    const { writer, crates } = encodeSummary(summary, db.crate(id));
    const others = [...consulted].filter((each) => each !== id);
    const provenance: Provenance = {
      key,
      crates: crates.map((each) => db.crate(each).tag),
      reads: host.reads(),
      consulted: others.map((each) => [db.crate(each).tag, this.summary(each).manifest.fingerprint]),
    };
    const block = writer.finish(provenance, draftFingerprint);
    if (host.isRepeatable) db.host.blocks.store(key, block.bytes);
    else this.unstored.add(id);
    return block;
  }
}

/** A scratch database borrows the libraries of the one that made it, and notes which of them it looks into. */
const access = defineState((_db: Db): { libraries?: Libraries; consulted?: Set<CrateId> } => ({}));

function librariesOf(db: Db): Libraries {
  return (access(db).libraries ??= new Libraries(db));
}

export function frozenSummary(db: Db, crate: CrateId): CrateSummary {
  access(db).consulted?.add(crate);
  return librariesOf(db).summary(crate);
}

/** Makes sure that a frozen crate has a valid block, if only a draft. Does nothing for a live crate. */
export function ensureBlock(db: Db, crate: CrateId): void {
  if (db.crate(crate).frozen) frozenSummary(db, crate);
}

/** Like `ensureBlock`, for a crate that no request waits for: it can be cancelled. */
export function prepareBlock(db: Db, crate: CrateId): void {
  librariesOf(db).givingWay(() => ensureBlock(db, crate));
}

/** Like `prepareBlock`, and then stores a complete block in place of a draft, for later databases to use. */
export function completeBlock(db: Db, crate: CrateId): void {
  prepareBlock(db, crate);
  if (db.crate(crate).frozen) librariesOf(db).complete(crate);
}

export function frozenCounters(db: Db): FrozenCounters {
  return { ...librariesOf(db).counters };
}

/** An empty database over the same crates, which shares only the loaded blocks. Frozen ids mean the same in both. */
export function siblingDatabase(db: Db): Db {
  const sibling = db.withGraph(db.graph);
  access(sibling).libraries = librariesOf(db);
  return sibling;
}
