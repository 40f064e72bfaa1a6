/** The requests that look inside the server. */
import type * as lsp from "vscode-languageserver";
import { uniqueBy } from "../../base/collections";
import { VERSION } from "../../base/installation";
import { megabytes } from "../../workspace/cache/upkeep";
import type { Context } from "../context";
import { defineRequest } from "../define";
import { refusal } from "../convert/edits";
import { uriOfPath } from "../text/uris";

interface DocumentParams {
  readonly textDocument: lsp.TextDocumentIdentifier;
}

export const analyzerStatus = defineRequest({
  method: "rust-analyzer/analyzerStatus",
  async handle(params: Partial<DocumentParams> | null | undefined, ctx): Promise<string> {
    const file = typeof params?.textDocument?.uri === "string" ? ctx.file(params.textDocument).path : undefined;
    return `Ferrolens ${VERSION}\n${await ctx.latency("analysisStatus", file)}`;
  },
});

async function memoryReport(ctx: Context): Promise<string> {
  const lanes = ctx.server.lanes.startedLanes().map(async (lane) => {
    const { heapBytes, queries } = await ctx.run(lane, "workerStatistics");
    const rows = queries.filter(({ memos }) => memos > 0).sort((a, b) => b.memos - a.memos);
    return [
      `\nThe ${lane} lane: ${megabytes(heapBytes)} of heap`,
      ...rows.map(({ query, memos }) => `${String(memos).padStart(9)} ${query}`),
    ];
  });
  const details = (await Promise.all(lanes)).flat();
  return [`Resident: ${megabytes(process.memoryUsage.rss())}`, ...details].join("\n");
}

export const memoryUsage = defineRequest({
  method: "rust-analyzer/memoryUsage",
  handle: (_params: unknown, ctx) => memoryReport(ctx),
});

export const dropCaches = defineRequest({
  method: "ferrolens/dropCaches",
  capability: { experimental: { dropCaches: true } },
  async handle(_params: unknown, ctx): Promise<null> {
    await ctx.server.lanes.dropCaches(ctx.openDocuments);
    return null;
  },
});

export const viewItemTree = defineRequest({
  method: "rust-analyzer/viewItemTree",
  requires: ["textDocument"],
  handle: ({ textDocument }: DocumentParams, ctx) => ctx.latency("viewItemTree", ctx.file(textDocument).path),
});

export const viewHir = defineRequest({
  method: "rust-analyzer/viewHir",
  requires: ["textDocument", "position"],
  handle: (params: lsp.TextDocumentPositionParams, ctx) => ctx.latency("viewHir", ctx.filePosition(params)),
});

export const viewFileText = defineRequest({
  method: "rust-analyzer/viewFileText",
  requires: ["uri"],
  async handle(document: lsp.TextDocumentIdentifier, ctx): Promise<string> {
    const text = await ctx.latency("viewFileText", ctx.file(document).path);
    if (text === undefined) throw refusal(`${document.uri} cannot be read.`);
    return text;
  },
});

export const viewCrateGraph = defineRequest({
  method: "rust-analyzer/viewCrateGraph",
  handle: (params: { full?: boolean } | null | undefined, ctx) => ctx.latency("viewCrateGraph", params?.full === true),
});

export const fetchDependencyList = defineRequest({
  method: "rust-analyzer/fetchDependencyList",
  async handle(_params: unknown, ctx) {
    await ctx.whenLoaded();
    const libraries = (ctx.server.workspace.graph?.crates ?? []).filter(
      ({ origin, partOf }) => origin !== "workspace" && !partOf,
    );
    const crates = libraries.map(({ name, version, sourceRoots, rootFile }) => ({
      name,
      version,
      path: uriOfPath(sourceRoots[0] ?? rootFile),
    }));
    return { crates: uniqueBy(crates, ({ name, path }) => `${name} ${path}`) };
  },
});
