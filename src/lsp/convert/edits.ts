/** Converts changes to the richest form of edit that the client takes. */
import { ResponseError } from "vscode-jsonrpc/node";
import type * as lsp from "vscode-languageserver";
import { type FileOperation, type SnippetEdit, type SourceChange, snippetToText } from "../../base/source-change";
import type { Context } from "../context";
import type { TextFile } from "../text/text-file";
import { uriOfPath } from "../text/uris";

export interface SnippetTextEdit extends lsp.TextEdit {
  insertTextFormat?: lsp.InsertTextFormat;
}

type DocumentChange = NonNullable<lsp.WorkspaceEdit["documentChanges"]>[number];

const SNIPPET_FORMAT = 2;
const REQUEST_FAILED = -32803;
const START = { line: 0, character: 0 };

/** The error for a sound request that cannot be carried out. Editors show its message. */
export function refusal(reason: string): ResponseError {
  return new ResponseError(REQUEST_FAILED, reason);
}

export function toSnippetEdit(file: TextFile, edit: SnippetEdit, takesSnippets: boolean): SnippetTextEdit {
  if (!edit.isSnippet) return file.edit(edit);
  if (takesSnippets) return { ...file.edit(edit), insertTextFormat: SNIPPET_FORMAT };
  return file.edit({ ...edit, text: snippetToText(edit.text) });
}

/** Whether the client can create and move the files that the change needs. */
export function canApply(ctx: Context, { operations = [] }: SourceChange): boolean {
  const supported = ctx.client.capabilities.workspace?.workspaceEdit?.resourceOperations ?? [];
  return operations.every(({ kind }) => supported.includes(kind === "move" ? "rename" : kind));
}

export function toWorkspaceEdit(ctx: Context, change: SourceChange): lsp.WorkspaceEdit {
  if (!canApply(ctx, change)) throw refusal("This change creates or moves files, which the editor cannot do.");
  const { operations = [] } = change;
  const versioned = operations.length > 0 || ctx.client.capabilities.workspace?.workspaceEdit?.documentChanges === true;
  const takesSnippets = versioned && ctx.client.hasExtension("snippetTextEdit");
  const documentEdits = change.files.map(({ file: path, edits }) => {
    const file = ctx.file(path);
    const textDocument = { uri: file.uri, version: file.version };
    return { textDocument, edits: edits.map((edit) => toSnippetEdit(file, edit, takesSnippets)) };
  });
  if (!versioned) return { changes: Object.fromEntries(documentEdits.map((it) => [it.textDocument.uri, it.edits])) };
  const neighbour = change.files.length > 0 ? ctx.file(change.files[0].file) : undefined;
  return { documentChanges: [...documentEdits, ...operations.flatMap((operation) => toChanges(operation, neighbour))] };
}

/** A new file gets the line ends of `neighbour`. */
function toChanges(operation: FileOperation, neighbour: TextFile | undefined): DocumentChange[] {
  if (operation.kind === "move") {
    return [{ kind: "rename", oldUri: uriOfPath(operation.from), newUri: uriOfPath(operation.to) }];
  }
  const uri = uriOfPath(operation.file);
  const newText = neighbour?.withOwnLineEnds(operation.text) ?? operation.text;
  const fill = { textDocument: { uri, version: null }, edits: [{ range: { start: START, end: START }, newText }] };
  return newText === "" ? [{ kind: "create", uri }] : [{ kind: "create", uri }, fill];
}
