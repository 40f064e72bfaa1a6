/** Signature help. */
import type * as lsp from "vscode-languageserver";
import { defineRequest } from "../define";
import { docFormat, markup } from "../convert/doc-format";

export const signatureHelp = defineRequest({
  method: "textDocument/signatureHelp",
  requires: ["textDocument", "position"],
  capability: { signatureHelpProvider: { triggerCharacters: ["(", ",", "<"] } },
  async handle(params: lsp.SignatureHelpParams, ctx): Promise<lsp.SignatureHelp | null> {
    const { settings, client } = ctx;
    const abilities = client.capabilities.textDocument?.signatureHelp?.signatureInformation;
    const format = docFormat(ctx, abilities?.documentationFormat);
    const help = await ctx.latency(
      "signatureHelp",
      ctx.filePosition(params),
      settings["signatureInfo.documentation.enable"] ? format : undefined,
    );
    if (!help) return null;
    const isBrief = settings["signatureInfo.detail"] === "parameters";
    const from = isBrief ? (help.params[0]?.start ?? 0) : 0;
    const label = help.text.slice(from, isBrief ? (help.params.at(-1)?.end ?? 0) : undefined);
    const parameters = help.params.map(({ start, end }): lsp.ParameterInformation => ({
      label: abilities?.parameterInformation?.labelOffsetSupport
        ? [start - from, end - from]
        : help.text.slice(start, end),
    }));
    const documentation = help.docs === undefined || format === "plaintext" ? help.docs : markup(format, help.docs);
    return {
      signatures: [{ label, documentation, parameters, activeParameter: help.active }],
      activeSignature: 0,
      activeParameter: help.active,
    };
  },
});
