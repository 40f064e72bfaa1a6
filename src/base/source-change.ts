/** A change to any number of files, as a refactoring or a fix describes it. */
import type { FilePath, TextEdit } from "./text";

export interface SnippetEdit extends TextEdit {
  /** If set, `text` may hold `$0`, `$1` and `${1:placeholder}`, and the rest of it went through `escapeSnippet`. */
  readonly isSnippet?: boolean;
}

/** Edits that do not overlap, and that all refer to the file's text before the change. */
export interface FileEdits {
  readonly file: FilePath;
  readonly edits: readonly SnippetEdit[];
}

export type FileOperation =
  | { readonly kind: "create"; readonly file: FilePath; readonly text: string }
  /** Of a file or a folder. */
  | { readonly kind: "move"; readonly from: FilePath; readonly to: FilePath };

export interface SourceChange {
  readonly files: readonly FileEdits[];
  /** Carried out in order, after the edits. */
  readonly operations?: readonly FileOperation[];
}

export function escapeSnippet(text: string): string {
  return text.replace(/[\\$}]/g, "\\$&");
}

/** What a snippet inserts if the user types nothing into it. */
export function snippetToText(snippet: string): string {
  let openPlaceholders = 0;
  return snippet.replace(/\\([\\$}])|\$\d+|\$\{\d+\}|\$\{\d+:|\}/g, (token, escaped?: string) => {
    if (token.endsWith(":")) openPlaceholders++;
    else if (token === "}" && openPlaceholders === 0) return token;
    else if (token === "}") openPlaceholders--;
    return escaped ?? "";
  });
}
