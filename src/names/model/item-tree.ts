/**
 * The items of one source, in the form that name resolution reads.
 *
 * Invariant: no offsets, no bodies of functions or impls, and no macro arguments. Typing in any of those
 * gives an equal tree, and the crate's names are not resolved again, unless it changes `hostsItems`.
 */
import type { Attr, ItemData, WrittenVisibility } from "./items";

/** The path of an import or macro. A leading `::` is the segment "::". */
export type SimplePath = readonly string[];

/** An attribute that may be a macro, or one name in a `derive`. */
export interface MacroAttr {
  readonly path: SimplePath;
  readonly derive: boolean;
}

interface Common {
  /** Unique in the source, and unchanged by edits to other items. */
  readonly key: string;
  readonly macroAttrs: readonly MacroAttr[];
}

export interface DefEntry extends Common {
  readonly kind: "def";
  readonly data: ItemData;
  /** The contents of an inline module, block, enum or trait. An impl's are the roots of its body source. */
  readonly children: readonly Entry[];
  /** A body in it may hold an impl or an exported macro that counts for the whole crate. */
  readonly hostsItems?: true;
}

export interface Import {
  readonly path: SimplePath;
  /** The name it binds, which may be "_"; absent for a glob. */
  readonly name: string | undefined;
  /** `a::{self}` brings in only the type namespace. */
  readonly typeOnly: boolean;
}

export interface UseEntry extends Common {
  readonly kind: "use";
  readonly visibility: WrittenVisibility;
  readonly imports: readonly Import[];
  readonly isPrelude: boolean;
}

export interface ExternCrateEntry extends Common {
  readonly kind: "externCrate";
  readonly visibility: WrittenVisibility;
  readonly crate: string;
  readonly name: string;
  readonly macroUse: boolean;
}

export interface ExternBlockEntry extends Common {
  readonly kind: "externBlock";
  readonly children: readonly Entry[];
}

export interface CallEntry extends Common {
  readonly kind: "call";
  readonly path: SimplePath;
}

export type Entry = DefEntry | UseEntry | ExternCrateEntry | ExternBlockEntry | CallEntry;

export interface ItemTree {
  /** The inner attributes of a file. */
  readonly attrs: readonly Attr[];
  /** An inner `cfg` turned the whole file off. */
  readonly inactive: boolean;
  readonly roots: readonly Entry[];
  /** Blocks in a body that hold items, or macro statements that could give some. */
  readonly blocks: readonly DefEntry[];
}
