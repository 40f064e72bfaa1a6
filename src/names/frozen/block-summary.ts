/**
 * Stores a `CrateSummary` as the sections of a block, and reads it back one record at a time.
 *
 * To store something more, add an entry to `SECTIONS` and a method that reads it to `BlockSummary`.
 */
import { getOrAdd } from "../../base/collections";
import type { FilePath } from "../../base/text";
import type { Crate, CrateId } from "../../inputs/crate-graph";
import { type DefId, type SourceId, crateOf, indexOf, makeId } from "../model/ids";
import type { ItemData, ItemKind } from "../model/items";
import type { CrateScope, DeclaredScope, ImplsByHead, Members, UnsortedImpls } from "../model/scopes";
import type { ItemSpan, ItemAddress, Source } from "../model/sources";
import type { CrateSummary } from "../model/summary";
import { type Block, BlockWriter, type Manifest } from "./block";
import { localPath, portablePath } from "./portable-path";
import * as relocate from "./relocate";

interface Section<Value> {
  readonly count: (summary: CrateSummary) => number;
  readonly recordAt: (summary: CrateSummary, index: number) => Value | undefined;
  readonly relocate?: (value: Value, relocation: relocate.Relocation) => Value;
}

function section<Value>(
  count: Section<Value>["count"],
  recordAt: Section<Value>["recordAt"],
  relocate?: Section<Value>["relocate"],
): Section<Value> {
  return { count, recordAt, relocate };
}

const perDef = (summary: CrateSummary): number => summary.defCount;
const perSource = (summary: CrateSummary): number => summary.sourceCount;
const perTrait = (summary: CrateSummary): number => summary.traits().length;
const single = (): number => 1;
const isOneOf = (summary: CrateSummary, def: number, ...kinds: ItemKind[]): boolean =>
  kinds.includes(summary.address(def).kind);

const SECTIONS = {
  address: section(perDef, (summary, def) => summary.address(def), relocate.address),
  data: section(perDef, (summary, def) => summary.data(def)),
  span: section(perDef, (summary, def) => summary.span(def)),
  members: section(perDef, (summary, def) => summary.members(def), relocate.members),
  scope: section(
    perDef,
    (summary, def) => (isOneOf(summary, def, "module", "block") ? summary.scope(def) : undefined),
    relocate.scope,
  ),
  source: section(perSource, (summary, source) => summary.source(source), relocate.source),
  defsIn: section(perSource, (summary, source) => summary.defsIn(source), relocate.ids),
  sourcesIn: section(perSource, (summary, source) => summary.sourcesIn(source), relocate.ids),
  crateScope: section(single, (summary) => summary.crateScope(), relocate.crateScope),
  unsortedImpls: section(single, (summary) => summary.unsortedImpls(), relocate.unsortedImpls),
  traits: section(single, (summary) => summary.traits(), relocate.ids),
  traitImpls: section(perTrait, (summary, row) => summary.implsOfTrait(summary.traits()[row]), relocate.implsByHead),
  langItems: section(single, (summary) => summary.langItems(), relocate.namedDefs),
  files: section(single, (summary) => summary.files(), relocate.files),
};

const TEXTS = "text";

type SectionName = keyof typeof SECTIONS;
type ValueOf<Name extends SectionName> = (typeof SECTIONS)[Name] extends Section<infer Value> ? Value : never;

function relocation(crate: (from: CrateId) => number, file: (file: FilePath) => FilePath): relocate.Relocation {
  return {
    id: (id) =>
      id === undefined || id < 0
        ? id
        : (makeId(crate(crateOf(id as DefId)) as CrateId, indexOf(id as DefId)) as number as typeof id),
    file,
  };
}

/** A crate's id differs between projects, so the block stores a row number instead. `crates` lists those rows. */
export function encodeSummary(summary: CrateSummary, crate: Crate): { writer: BlockWriter; crates: CrateId[] } {
  const rows = new Map([[crate.id, 0]]);
  const inwards = relocation(
    (id) => (id === crate.id ? 0 : getOrAdd(rows, id, () => rows.size)),
    (file) => portablePath(crate, file),
  );
  const writer = new BlockWriter();
  for (const [name, { count, recordAt, relocate }] of Object.entries(SECTIONS) as [string, Section<unknown>][]) {
    writer.addSection(name, count(summary), (index) => {
      const value = recordAt(summary, index);
      return value === undefined || !relocate ? value : relocate(value, inwards);
    });
  }
  writer.addTexts(TEXTS, summary.defCount, (def) => summary.text(def));
  return { writer, crates: [...rows.keys()] };
}

export class BlockSummary implements CrateSummary {
  readonly isDraft: boolean;
  readonly defCount: number;
  readonly sourceCount: number;
  readonly manifest: Manifest;
  private readonly outwards: relocate.Relocation;
  private traitRows: ReadonlyMap<DefId, number> | undefined;
  private readonly decoded = Object.fromEntries(Object.keys(SECTIONS).map((name) => [name, new Map()])) as Record<
    SectionName,
    Map<number, unknown>
  >;

  constructor(
    private readonly block: Block,
    crate: Crate,
    crates: readonly CrateId[],
    private readonly counters: { recordsDecoded: number },
  ) {
    this.isDraft = block.manifest.isDraft;
    this.defCount = block.count("address");
    this.sourceCount = block.count("source");
    this.manifest = block.manifest;
    this.outwards = relocation(
      (row) => crates[row],
      (path) => localPath(crate, path),
    );
  }

  // `address` and `data` are read all the time, so they try their own cache before the general `read`.
  address(def: number): ItemAddress {
    return (this.decoded.address.get(def) as ItemAddress | undefined) ?? this.read("address", def);
  }

  data(def: number): ItemData {
    return (this.decoded.data.get(def) as ItemData | undefined) ?? this.read("data", def);
  }

  span(def: number): ItemSpan | undefined {
    return this.read("span", def);
  }

  text(def: number): string | undefined {
    return this.block.text(TEXTS, def);
  }

  members(def: number): Members | undefined {
    return this.read("members", def);
  }

  scope(def: number): DeclaredScope {
    return this.read("scope", def);
  }

  source(source: number): Source {
    return this.read("source", source);
  }

  defsIn(source: number): readonly DefId[] {
    return this.read("defsIn", source);
  }

  sourcesIn(source: number): readonly SourceId[] {
    return this.read("sourcesIn", source);
  }

  crateScope(): CrateScope {
    return this.read("crateScope", 0);
  }

  unsortedImpls(): UnsortedImpls {
    return this.read("unsortedImpls", 0);
  }

  traits(): readonly DefId[] {
    return this.read("traits", 0);
  }

  implsOfTrait(trait: DefId): ImplsByHead | undefined {
    const row = (this.traitRows ??= new Map(this.traits().map((each, row) => [each, row]))).get(trait);
    return row === undefined ? undefined : this.read("traitImpls", row);
  }

  langItems(): ReadonlyMap<string, DefId> {
    return this.read("langItems", 0);
  }

  files(): ReadonlyMap<FilePath, readonly SourceId[]> {
    return this.read("files", 0);
  }

  /** Gives the same object each time, so that queries can compare by identity. */
  private read<Name extends SectionName>(name: Name, index: number): ValueOf<Name> {
    const decoded = this.decoded[name];
    let value = decoded.get(index);
    if (value === undefined && (value = this.block.record(name, index)) !== undefined) {
      this.counters.recordsDecoded++;
      value = (SECTIONS[name] as Section<unknown>).relocate?.(value, this.outwards) ?? value;
      decoded.set(index, value);
    }
    return value as ValueOf<Name>;
  }
}
