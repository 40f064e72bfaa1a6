/** Everything that analysis asks of a frozen crate. Indexes are those within the crate. */
import type { FilePath } from "../../base/text";
import type { DefId, SourceId } from "./ids";
import type { ItemData } from "./items";
import type { CrateScope, ImplIndex, Members, ModuleScope } from "./scopes";
import type { ItemSpan, Place, Source } from "./sources";

export interface SourceContents {
  /** By key. */
  readonly defs: ReadonlyMap<string, DefId>;
  readonly sources: readonly SourceId[];
}

export interface CrateSummary {
  /** What is found later, inside bodies, is numbered from these counts on. */
  readonly defCount: number;
  readonly sourceCount: number;
  place(def: number): Place;
  data(def: number): ItemData;
  /** Only for what is written directly in a file; the rest is found by expanding again. */
  span(def: number): ItemSpan | undefined;
  /** For an enum, trait or impl. */
  members(def: number): Members;
  /** For a module or block. */
  scope(def: number): ModuleScope;
  source(source: number): Source;
  contents(source: number): SourceContents;
  crateScope(): CrateScope;
  impls(): ImplIndex;
  langItems(): ReadonlyMap<string, DefId>;
  files(): ReadonlyMap<FilePath, readonly SourceId[]>;
}
