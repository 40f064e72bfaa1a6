/** Formatting through rustfmt, as the smallest edits that give its result. */
import type * as lsp from "vscode-languageserver";
import { Cancelled } from "../../base/cancellation";
import { editsBetween } from "../../base/text-diff";
import { holdsFile } from "../../workspace/project/graph";
import { editsWithin, formatSource } from "../../workspace/rustfmt";
import type { Context } from "../context";
import { defineRequest } from "../define";
import { refusal } from "../convert/edits";
import { likelyEdition } from "../text/syntax-trees";
import type { TextFile } from "../text/text-file";

export const formatting = defineRequest({
  method: "textDocument/formatting",
  requires: ["textDocument"],
  capability: { documentFormattingProvider: true },
  async handle({ textDocument }: lsp.DocumentFormattingParams, ctx) {
    const file = ctx.file(textDocument);
    const edits = editsBetween(file.text, await formatted(ctx, file));
    return edits.length > 0 ? file.edits(edits) : null;
  },
});

/** Stable rustfmt takes no ranges, so the whole file is formatted and the changes to other lines are left out. */
export const rangeFormatting = defineRequest({
  method: "textDocument/rangeFormatting",
  requires: ["textDocument", "range"],
  capability: ({ settings }) => ({ documentRangeFormattingProvider: settings["rustfmt.rangeFormatting.enable"] }),
  async handle({ textDocument, range }: lsp.DocumentRangeFormattingParams, ctx) {
    const file = ctx.file(textDocument);
    const edits = editsWithin(file.text, await formatted(ctx, file), file.textRange(range));
    return edits.length > 0 ? file.edits(edits) : null;
  },
});

async function formatted(ctx: Context, { path, text, isRust }: TextFile): Promise<string> {
  if (!isRust) return text;
  await ctx.whenLoaded();
  const { server, settings, signal } = ctx;
  const project = server.workspace.projects.find(({ crates }) => crates.some((crate) => holdsFile(crate, path)));
  const trusted = !server.untrusted && project?.trusted !== false;
  const request = { file: path, text, edition: likelyEdition(ctx, path), project, trusted, settings, signal };
  const result = await formatSource(request).catch((error) =>
    Promise.reject(signal?.aborted ? new Cancelled() : error),
  );
  if ("failure" in result) throw refusal(result.failure);
  return result.text;
}
