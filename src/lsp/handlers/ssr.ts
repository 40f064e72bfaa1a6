/** Structural search, and search and replace. */
import type * as lsp from "vscode-languageserver";
import type { SsrRequest } from "../../refactor/ssr";
import { queryFault } from "../../refactor/ssr/query";
import type { Context } from "../context";
import { defineRequest } from "../define";
import { refusal, toWorkspaceEdit } from "../convert/edits";
import { checkField, invalidParams } from "../connection/params";
import { pathOfUri } from "../text/uris";

interface SsrParams extends Partial<lsp.TextDocumentPositionParams> {
  readonly query: string;
  readonly parseOnly?: boolean;
  readonly selections?: readonly lsp.Range[];
  readonly files?: readonly string[];
}

function requestOf(ctx: Context, { query, textDocument, position, selections, files }: SsrParams): SsrRequest {
  for (const [name, value] of Object.entries({ textDocument, position, selections }))
    if (value) checkField(name, value);
  if (files && !(Array.isArray(files) && files.every((uri) => typeof uri === "string"))) {
    throw invalidParams("The parameter `files` must be a list of URIs.");
  }
  const file = textDocument && ctx.file(textDocument);
  return {
    query,
    position: file?.filePosition(position ?? { line: 0, character: 0 }),
    selections: file ? selections?.map((range) => file.fileRange(range)) : undefined,
    within: files?.map(pathOfUri),
  };
}

export const ssr = defineRequest({
  method: "experimental/ssr",
  requires: ["query"],
  capability: { experimental: { ssr: true } },
  async handle(params: SsrParams, ctx): Promise<lsp.WorkspaceEdit> {
    const fault = queryFault(params.query, true);
    if (fault !== undefined) throw invalidParams(fault);
    const outcome = params.parseOnly
      ? { change: { files: [] } }
      : await ctx.background("structuralReplace", requestOf(ctx, params));
    if ("refusal" in outcome) throw refusal(outcome.refusal);
    return toWorkspaceEdit(ctx, outcome.change);
  },
});

export const structuralSearch = defineRequest({
  method: "ferrolens/structuralSearch",
  requires: ["query"],
  capability: { experimental: { structuralSearch: true } },
  async handle(params: SsrParams, ctx): Promise<lsp.Location[]> {
    const outcome = await ctx.background("structuralSearch", requestOf(ctx, params));
    if ("refusal" in outcome) throw invalidParams(outcome.refusal);
    return outcome.matches.map((match) => ctx.location(match));
  },
});
