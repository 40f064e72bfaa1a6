/** Where definitions come from. None of it holds an offset, so it stays the same while the user types. */
import type { FilePath, TextRange } from "../../base/text";
import type { DefId, SourceId } from "./ids";
import type { ItemKind } from "./items";

/** What a text is parsed as. */
export type Fragment = "file" | "items" | "statements" | "expression" | "type" | "pattern";

interface Common {
  /** The text that mentions this one; absent for a crate's root file. */
  readonly parent: SourceId | undefined;
  /** The module, macro call or item in the parent that does. */
  readonly key: string;
  /** The module, block, trait or impl that its items belong to; for a body, the owner. */
  readonly container: DefId;
  readonly fragment: Fragment;
  /** How many expansions and inclusions lie above it. */
  readonly depth: number;
}

/** A module's file, or one brought in by `include!`. */
export interface FileSource extends Common {
  readonly kind: "file";
  readonly file: FilePath;
}

export interface ExpansionSource extends Common {
  readonly kind: "expansion";
  readonly macro: DefId;
  /** For an attribute or derive, its index among the item's `macroAttrs`; -1 for a call. */
  readonly attribute: number;
}

/** The whole text of a function, constant, static or impl, so that positions in it count from the item's start. */
export interface BodySource extends Common {
  readonly kind: "body";
  /** For a constant expression inside a type, which has no item of its own. */
  readonly text?: string;
}

export type Source = FileSource | ExpansionSource | BodySource;

export interface ItemAddress {
  readonly kind: ItemKind;
  readonly name: string;
  readonly source: SourceId;
  /** Finds the item in its source's item tree. */
  readonly key: string;
  /** Absent for a crate root. */
  readonly parent: DefId | undefined;
  /** The nearest module or block around it; a crate root's is itself. */
  readonly module: DefId;
}

/** An item's extent in its source. */
export interface ItemSpan extends TextRange {
  /** Its name; the self type of an impl; the token tree of a macro call. */
  readonly focusStart: number;
  readonly focusEnd: number;
}
