/** Keeps the text of open documents in step with the editor. */
import type * as lsp from "vscode-languageserver";
import { log } from "../../base/log";
import { encodingFault } from "../../workspace/host/files";
import { defineNotification } from "../define";
import { findOpen } from "../text/documents";
import { invalidParams } from "../connection/params";
import { TextFile } from "../text/text-file";
import { isOnDisk, pathOfUri } from "../text/uris";

const INCREMENTAL = 2;

export const didOpen = defineNotification({
  method: "textDocument/didOpen",
  requires: ["textDocument"],
  capability: { textDocumentSync: { openClose: true, change: INCREMENTAL, save: {} } },
  handle({ textDocument: { uri, text, version } }: lsp.DidOpenTextDocumentParams, { server, client }) {
    if (typeof text !== "string") throw invalidParams("The document has no `text`.");
    const path = server.spellingOf(pathOfUri(uri));
    const document = TextFile.of({ path, uri, encoding: client.encoding }, text, version ?? 0);
    server.documents.set(document);
    server.lanes.setOpenFiles(server.documents.open);
    if (document.isRust) server.workspace.fileOpened(document.path);
    const fault = document.isRust && isOnDisk(path) ? encodingFault(path) : undefined;
    if (fault !== undefined) client.show("warning", fault);
    server.events.emit("opened", document);
  },
});

export const didChange = defineNotification({
  method: "textDocument/didChange",
  requires: ["textDocument", "contentChanges"],
  handle({ textDocument: { uri, version }, contentChanges }: lsp.DidChangeTextDocumentParams, { server }) {
    let document = findOpen(server.documents.open, uri);
    if (!document) throw invalidParams(`${uri} is not open.`);
    for (const change of contentChanges) {
      if ("range" in change && change.range?.end.line > document.lineCount) {
        log.warn(`an edit reaches past the end of ${uri}, and is applied up to the end`);
      }
      document = document.withChange(change, version ?? null);
    }
    server.documents.set(document);
    server.workspace.libraryEdited(document.path);
    server.events.emit("edited", document);
  },
});

export const didSave = defineNotification({
  method: "textDocument/didSave",
  requires: ["textDocument"],
  handle({ textDocument }: lsp.DidSaveTextDocumentParams, { server }) {
    const path = findOpen(server.documents.open, textDocument.uri)?.path ?? pathOfUri(textDocument.uri);
    if (!isOnDisk(path)) return;
    server.filesChanged([path]);
    server.workspace.fileSaved(path);
    server.events.emit("saved", path);
  },
});

export const didClose = defineNotification({
  method: "textDocument/didClose",
  requires: ["textDocument"],
  handle({ textDocument }: lsp.DidCloseTextDocumentParams, { server }) {
    const document = findOpen(server.documents.open, textDocument.uri);
    if (!document) throw invalidParams(`${textDocument.uri} is not open.`);
    server.documents.close(document.path);
    server.workspace.fileClosed(document.path);
    server.events.emit("closed", document);
  },
});
