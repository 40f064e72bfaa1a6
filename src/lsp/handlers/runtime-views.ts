/** What code does when it runs: its graph, its result, how its types lie in memory, and who holds its values. */
import type * as lsp from "vscode-languageserver";
import { defineRequest } from "../define";

export const viewMir = defineRequest({
  method: "rust-analyzer/viewMir",
  requires: ["textDocument", "position"],
  handle: (params: lsp.TextDocumentPositionParams, ctx) => ctx.latency("viewMir", ctx.filePosition(params)),
});

export const interpretFunction = defineRequest({
  method: "rust-analyzer/interpretFunction",
  requires: ["textDocument", "position"],
  handle: (params: lsp.TextDocumentPositionParams, ctx) =>
    ctx.background("interpretFunction", ctx.filePosition(params)),
});

export const viewRecursiveMemoryLayout = defineRequest({
  method: "rust-analyzer/viewRecursiveMemoryLayout",
  requires: ["textDocument", "position"],
  handle: async (params: lsp.TextDocumentPositionParams, ctx) =>
    (await ctx.latency("memoryLayout", ctx.filePosition(params))) ?? null,
});

export const ownership = defineRequest({
  method: "ferrolens/ownership",
  requires: ["textDocument", "position"],
  capability: { experimental: { ownership: true } },
  async handle(params: lsp.TextDocumentPositionParams, ctx): Promise<Record<string, lsp.Range[]> | null> {
    const found = await ctx.background("ownershipRanges", ctx.filePosition(params));
    if (!found) return null;
    const file = ctx.file(params.textDocument);
    return Object.fromEntries(
      Object.entries(found).map(([state, ranges]) => [state, ranges.map((range) => file.range(range))]),
    );
  },
});
