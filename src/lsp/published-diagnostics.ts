/** What the client is showing. A push replaces all of a file's diagnostics, so each producer's are merged here. */
import type * as lsp from "vscode-languageserver";
import { sameData } from "../base/equality";
import type { FilePath } from "../base/text";
import { perServer } from "./define";
import type { Server } from "./server";
import { uriOfPath } from "./uris";

type ByFile = ReadonlyMap<FilePath, readonly lsp.Diagnostic[]>;

class PublishedDiagnostics {
  private readonly byProducer = new Map<string, Map<FilePath, readonly lsp.Diagnostic[]>>();

  constructor(private readonly server: Server) {}

  /** Replaces what `producer` says about one file, and tells the client even if that is nothing new. */
  set(producer: string, file: FilePath, diagnostics: readonly lsp.Diagnostic[]): void {
    const files = this.byProducer.get(producer) ?? new Map();
    this.byProducer.set(producer, files);
    if (diagnostics.length > 0) files.set(file, diagnostics);
    else files.delete(file);

    const document = this.server.documents.open.get(file);
    this.server.client.notify("textDocument/publishDiagnostics", {
      uri: document?.uri ?? uriOfPath(file),
      version: document?.version ?? undefined,
      diagnostics: [...this.byProducer.values()].flatMap((others) => others.get(file) ?? []),
    });
  }

  update(producer: string, file: FilePath, diagnostics: readonly lsp.Diagnostic[]): void {
    if (!sameData(this.byProducer.get(producer)?.get(file) ?? [], diagnostics)) this.set(producer, file, diagnostics);
  }

  /** Replaces all that `producer` says, in every file. */
  replaceAll(producer: string, files: ByFile): void {
    for (const file of new Set([...(this.byProducer.get(producer)?.keys() ?? []), ...files.keys()])) {
      this.update(producer, file, files.get(file) ?? []);
    }
  }
}

export const publishedDiagnostics = perServer((server) => new PublishedDiagnostics(server));
