/** Everything that analysis asks of a frozen crate. Indexes are those within the crate. */
import type { FilePath } from "../../base/text";
import type { DefId, SourceId } from "./ids";
import type { ItemData } from "./items";
import type { CrateScope, DeclaredScope, ImplsByHead, Members, UnsortedImpls } from "./scopes";
import type { ItemSpan, ItemAddress, Source } from "./sources";

export interface CrateSummary {
  /** A draft leaves out what its users can work out from the rest, so that they need not wait for it. */
  readonly isDraft: boolean;
  /** What is found later, inside bodies, is numbered from these counts on. */
  readonly defCount: number;
  readonly sourceCount: number;
  address(def: number): ItemAddress;
  data(def: number): ItemData;
  /** Only for what no macro wrote; the rest is found by expanding again. */
  span(def: number): ItemSpan | undefined;
  /** For an impl that has neither `span` nor `members`, so that its members can be read without expanding anything. */
  text(def: number): string | undefined;
  /** For an enum, trait or impl. Those of many impls are left to be read from their text. */
  members(def: number): Members | undefined;
  /** For a module or block. */
  scope(def: number): DeclaredScope;
  source(source: number): Source;
  defsIn(source: number): readonly DefId[];
  sourcesIn(source: number): readonly SourceId[];
  crateScope(): CrateScope;
  /** In a complete summary only the inherent ones are left here, and the rest are sorted by trait. */
  unsortedImpls(): UnsortedImpls;
  traits(): readonly DefId[];
  implsOfTrait(trait: DefId): ImplsByHead | undefined;
  langItems(): ReadonlyMap<string, DefId>;
  files(): ReadonlyMap<FilePath, readonly SourceId[]>;
}
