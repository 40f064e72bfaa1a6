/** The result of resolving the items of a crate, or of one block in a body. */
import type { FilePath } from "../../base/text";
import type { DefId, SourceId } from "../model/ids";
import type { SimplePath } from "../model/item-tree";
import type { CrateScope, DeclaredScope, DeferredImpls, ForeignImport } from "../model/scopes";

/** A path that was not found, and where it stands. */
interface Sought {
  readonly module: DefId;
  readonly path: SimplePath;
}

export type Problem = { readonly source: SourceId; readonly key: string } & (
  | ({ readonly kind: "unresolvedImport"; readonly index: number } & Sought)
  | ({ readonly kind: "unresolvedMacro" } & Sought)
  | { readonly kind: "unresolvedModule"; readonly candidates: readonly FilePath[] }
  | { readonly kind: "unresolvedCrate" | "unresolvedInclude" }
  /** `index` counts in the item's `macroAttrs`. */
  | ({ readonly kind: "unresolvedAttribute"; readonly index: number } & Sought)
  | { readonly kind: "macroLimit"; readonly message: string }
);

/** What expanding the macros among some items gave. */
export interface Expansions {
  /** Every expansion and included file. Each one's `Source` tells which call it answers. */
  readonly expansions: SourceId[];
  readonly problems: Problem[];
}

/** A `use` that is not known to resolve, since that would take another crate. */
export interface UncheckedImport {
  readonly foreign: ForeignImport;
  readonly ifUnresolved: Problem;
}

/** Its `problems` lack those of `foreignImports`; `problemsIn` has both. */
export interface DefMap extends Expansions {
  readonly scopes: ReadonlyMap<DefId, DeclaredScope>;
  readonly foreignImports: readonly UncheckedImport[];
  /** Only meaningful for a crate. */
  readonly crateScope: CrateScope;
  /** Every item declared directly in one of its modules, impls and nameless constants included. */
  readonly defs: readonly DefId[];
  /** Those of `defs` whose bodies may hold items that count for the whole crate, as every `const _` may. */
  readonly hosts: readonly DefId[];
  /** Built-in derives and, in the draft of a block, some calls. Their impls are not among `defs`. */
  readonly deferred: readonly DeferredImpls[];
  readonly files: ReadonlyMap<FilePath, readonly SourceId[]>;
}
