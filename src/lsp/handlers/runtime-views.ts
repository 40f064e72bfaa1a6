/** What code does when it runs: its graph, its result, and how its types lie in memory. */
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
