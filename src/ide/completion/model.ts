/** What goes into a completion request and what comes out, as plain data. */
import type { TextEdit, TextRange } from "../../base/text";
import type { ItemKind } from "../../names";
import type { ImportConfig } from "../imports";

export interface CustomSnippet {
  readonly trigger: string;
  readonly isPostfix: boolean;
  /** In a postfix snippet, `${receiver}` stands for the expression before the dot. */
  readonly body: string;
  readonly scope: "expr" | "item" | "type";
  /** Paths that must resolve, and that are imported. */
  readonly requires: readonly string[];
  readonly description?: string;
}

export interface CompletionConfig {
  /** Whether the client understands tab stops. */
  readonly snippets: boolean;
  readonly callable: "fill_arguments" | "add_parentheses" | "none";
  readonly semicolonAfterUnit: boolean;
  readonly autoAwait: boolean;
  readonly autoIter: boolean;
  readonly autoSelf: boolean;
  readonly autoImport: boolean;
  readonly neverImported: readonly { readonly path: string; readonly type: "always" | "methods" }[];
  readonly excludedTraits: readonly string[];
  readonly fullSignatures: boolean;
  readonly hideDeprecated: boolean;
  readonly privateEditable: boolean;
  readonly postfix: boolean;
  readonly customSnippets: readonly CustomSnippet[];
  readonly limit: number | null;
  /** Whether the edits for imports can wait until an item is resolved. */
  readonly lazyImports: boolean;
  readonly imports: ImportConfig;
}

export type CompletionKind =
  | Exclude<ItemKind, "impl" | "block">
  | "method"
  | "field"
  | "local"
  | "generic"
  | "lifetime"
  | "attribute"
  | "keyword"
  | "snippet";

export interface Completion {
  readonly label: string;
  readonly kind: CompletionKind;
  /** What the user's typing is matched against. */
  readonly filter: string;
  /** Replaces the word at the cursor. */
  readonly text: string;
  readonly isSnippet?: boolean;
  /** Stands right after the label, such as `(use std::fmt::Write)`. */
  readonly note?: string;
  /** A type or signature. */
  readonly detail?: string;
  readonly deprecated?: boolean;
  /** Higher is better. */
  readonly score: number;
  /** The cursor ends up among a call's arguments. */
  readonly opensCall?: boolean;
  /** Where the replaced text starts, if before the word. */
  readonly start?: number;
  readonly edits?: readonly TextEdit[];
  /** Paths that still have to be imported. */
  readonly imports?: readonly string[];
}

export interface Completions {
  /** The word at the cursor. */
  readonly range: TextRange;
  /** The best first. */
  readonly items: readonly Completion[];
  /** More typing may bring items that are not listed. */
  readonly incomplete: boolean;
}

/** Picks an item out of a list that is computed again, perhaps by another worker and from a later text. */
export type CompletionKey = Pick<Completion, "label" | "kind" | "filter" | "note">;
