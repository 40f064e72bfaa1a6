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
import type { CrateScope, ImplIndex, Members, ModuleScope } from "../model/scopes";
import type { ItemSpan, Place, Source } from "../model/sources";
import type { CrateSummary, SourceContents } from "../model/summary";
import { type Block, BlockWriter } from "./block";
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
const perTrait = (summary: CrateSummary): number => summary.impls().traits().length;
const single = (): number => 1;
const isOneOf = (summary: CrateSummary, def: number, ...kinds: ItemKind[]): boolean =>
  kinds.includes(summary.place(def).kind);

const SECTIONS = {
  place: section(perDef, (summary, def) => summary.place(def), relocate.place),
  data: section(perDef, (summary, def) => summary.data(def)),
  span: section(perDef, (summary, def) => summary.span(def)),
  members: section(
    perDef,
    (summary, def) => (isOneOf(summary, def, "enum", "trait", "impl") ? summary.members(def) : undefined),
    relocate.members,
  ),
  scope: section(
    perDef,
    (summary, def) => (isOneOf(summary, def, "module", "block") ? summary.scope(def) : undefined),
    relocate.scope,
  ),
  source: section(perSource, (summary, source) => summary.source(source), relocate.source),
  // The keys are in the places.
  defsIn: section<readonly DefId[]>(perSource, (summary, at) => [...summary.contents(at).defs.values()], relocate.ids),
  sourcesIn: section(perSource, (summary, source) => summary.contents(source).sources, relocate.ids),
  crateScope: section(single, (summary) => summary.crateScope(), relocate.crateScope),
  inherentImpls: section(single, (summary) => summary.impls().allInherent(), relocate.implsByHead),
  traits: section(single, (summary) => summary.impls().traits(), relocate.ids),
  traitImpls: section(
    perTrait,
    (summary, index) => summary.impls().ofTrait(summary.impls().traits()[index]),
    relocate.implsByHead,
  ),
  langItems: section(single, (summary) => summary.langItems(), relocate.namedDefs),
  files: section(single, (summary) => summary.files(), relocate.files),
};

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

/** `crates` is the block's crate table. */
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
  return { writer, crates: [...rows.keys()] };
}

const NO_MEMBERS: Members = { ids: [], names: [], incomplete: false };
const NO_IMPLS: readonly DefId[] = [];

export class BlockSummary implements CrateSummary {
  readonly defCount: number;
  readonly sourceCount: number;
  readonly fingerprint: string;
  private readonly outwards: relocate.Relocation;
  private readonly implIndex: ImplIndex;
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
    this.defCount = block.count("place");
    this.sourceCount = block.count("source");
    this.fingerprint = block.manifest.fingerprint;
    this.outwards = relocation(
      (row) => crates[row],
      (path) => localPath(crate, path),
    );
    let traitRows: Map<DefId, number> | undefined;
    this.implIndex = {
      inherent: (head) => this.read("inherentImpls", 0).get(head) ?? NO_IMPLS,
      allInherent: () => this.read("inherentImpls", 0),
      traits: () => this.read("traits", 0),
      ofTrait: (trait) => {
        const row = (traitRows ??= new Map(this.read("traits", 0).map((each, row) => [each, row]))).get(trait);
        return row === undefined ? undefined : this.read("traitImpls", row);
      },
    };
  }

  // The two that are read all the time skip the look-up of their section.
  place(def: number): Place {
    return (this.decoded.place.get(def) as Place | undefined) ?? this.read("place", def);
  }

  data(def: number): ItemData {
    return (this.decoded.data.get(def) as ItemData | undefined) ?? this.read("data", def);
  }

  span(def: number): ItemSpan | undefined {
    return this.read("span", def);
  }

  members(def: number): Members {
    return this.read("members", def) ?? NO_MEMBERS;
  }

  scope(def: number): ModuleScope {
    return this.read("scope", def);
  }

  source(source: number): Source {
    return this.read("source", source);
  }

  contents(source: number): SourceContents {
    const defs = (): Map<string, DefId> =>
      new Map(this.read("defsIn", source).map((def) => [this.place(indexOf(def)).key, def]));
    return {
      get defs() {
        return defs();
      },
      sources: this.read("sourcesIn", source),
    };
  }

  crateScope(): CrateScope {
    return this.read("crateScope", 0);
  }

  impls(): ImplIndex {
    return this.implIndex;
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
