import type * as lsp from "vscode-languageserver";
import { defineRequest } from "../define";

export const expandMacro = defineRequest({
  method: "rust-analyzer/expandMacro",
  requires: ["textDocument", "position"],
  handle: async (params: lsp.TextDocumentPositionParams, ctx) =>
    (await ctx.latency("expandMacro", ctx.filePosition(params))) ?? null,
});
