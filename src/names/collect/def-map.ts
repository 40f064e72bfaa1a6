/** The result of resolving the items of a crate, or of one block in a body. */
import type { FilePath } from "../../base/text";
import type { DefId, SourceId } from "../model/ids";
import type { CrateScope, ModuleScope } from "../model/scopes";

export type Problem = { readonly source: SourceId; readonly key: string } & (
  | { readonly kind: "unresolvedImport"; readonly index: number }
  | { readonly kind: "unresolvedModule"; readonly candidates: readonly FilePath[] }
  | { readonly kind: "unresolvedCrate" | "unresolvedMacro" | "unresolvedInclude" }
  /** `index` counts in the item's `macroAttrs`. */
  | { readonly kind: "unresolvedAttribute"; readonly index: number }
  | { readonly kind: "macroLimit"; readonly message: string }
);

/** What expanding the macros among some items gave. */
export interface Expansions {
  /** Every expansion and included file. Each one's `Source` tells which call it answers. */
  readonly expansions: SourceId[];
  readonly problems: Problem[];
}

export interface DefMap extends Expansions {
  readonly scopes: ReadonlyMap<DefId, ModuleScope>;
  /** Only meaningful for a crate. */
  readonly crateScope: CrateScope;
  /** Every item declared directly in one of its modules, impls and nameless constants included. */
  readonly defs: readonly DefId[];
  readonly files: ReadonlyMap<FilePath, readonly SourceId[]>;
}
