import type * as lsp from "vscode-languageserver";
import { addTo, uniqueBy } from "../../base/collections";
import type { SnippetEdit } from "../../base/source-change";
import type { FilePath } from "../../base/text";
import { defineRequest } from "../define";
import { canApply, refusal, toWorkspaceEdit } from "../convert/edits";
import { invalidParams } from "../connection/params";
import { pathOfUri } from "../text/uris";

export const prepareRename = defineRequest({
  method: "textDocument/prepareRename",
  requires: ["textDocument", "position"],
  async handle(params: lsp.PrepareRenameParams, ctx): Promise<lsp.Range> {
    const prepared = await ctx.latency("prepareRename", ctx.filePosition(params));
    if ("refusal" in prepared) throw refusal(prepared.refusal);
    return ctx.file(params.textDocument).range(prepared.range);
  },
});

export const rename = defineRequest({
  method: "textDocument/rename",
  requires: ["textDocument", "position", "newName"],
  capability: { renameProvider: { prepareProvider: true } },
  async handle(params: lsp.RenameParams, ctx): Promise<lsp.WorkspaceEdit> {
    const outcome = await ctx.background("rename", ctx.filePosition(params), params.newName);
    if ("refusal" in outcome) throw refusal(outcome.refusal);
    return toWorkspaceEdit(ctx, outcome.change);
  },
});

const FILTERS: lsp.FileOperationRegistrationOptions["filters"] = [
  { scheme: "file", pattern: { glob: "**/*.rs", matches: "file" } },
  { scheme: "file", pattern: { glob: "**", matches: "folder" } },
];

export const willRenameFiles = defineRequest({
  method: "workspace/willRenameFiles",
  requires: ["files"],
  capability: { workspace: { fileOperations: { willRename: { filters: FILTERS } } } },
  async handle({ files }: lsp.RenameFilesParams, ctx): Promise<lsp.WorkspaceEdit | null> {
    if (
      !Array.isArray(files) ||
      files.some((file) => typeof file?.oldUri !== "string" || typeof file.newUri !== "string")
    ) {
      throw invalidParams("The parameter `files` must be a list, each with an `oldUri` and a `newUri`.");
    }
    const moves = files.map(({ oldUri, newUri }) => [pathOfUri(oldUri), pathOfUri(newUri)] as const);
    const outcomes = await Promise.all(moves.map(([from, to]) => ctx.background("renameForMove", from, to)));
    const changes = outcomes.flatMap((outcome) => {
      if (outcome && "refusal" in outcome) ctx.client.show("warning", `The module was not renamed. ${outcome.refusal}`);
      return outcome && "change" in outcome ? [outcome.change] : [];
    });
    // A module's file and its folder, renamed together, give the same edits twice.
    const edits = uniqueBy(
      changes.flatMap((change) => change.files.flatMap(({ file, edits: own }) => own.map((edit) => ({ file, edit })))),
      ({ file, edit }) => `${edit.start} ${file}`,
    );
    const byFile = new Map<FilePath, SnippetEdit[]>();
    for (const { file, edit } of edits) addTo(byFile, file, edit);
    const operations = changes
      .flatMap((change) => change.operations ?? [])
      .filter((operation) => operation.kind !== "move" || !moves.some(([from]) => from === operation.from));
    const change = { files: [...byFile].map(([file, own]) => ({ file, edits: own })), operations };
    return edits.length > 0 && canApply(ctx, change) ? toWorkspaceEdit(ctx, change) : null;
  },
});
