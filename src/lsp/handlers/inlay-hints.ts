/** Inlay hints. Links and edits are worked out when a hint is resolved. */
import type * as lsp from "vscode-languageserver";
import { InlayHintKind } from "vscode-languageserver-types";
import type { InlayHint, InlayHintOptions } from "../../ide/inlay-hints";
import type { Context } from "../context";
import { defineRequest, defineService } from "../define";
import type { TextFile } from "../text/text-file";

function optionsOf({ settings }: Context, detailed: boolean): InlayHintOptions {
  const adjustments = settings["inlayHints.expressionAdjustmentHints.enable"];
  const reborrows = settings["inlayHints.reborrowHints.enable"] === "never" ? "never" : "reborrow";
  return {
    maxLength: settings["inlayHints.maxLength"],
    renderColons: settings["inlayHints.renderColons"],
    types: settings["inlayHints.typeHints.enable"],
    typesAtLineEnd: settings["inlayHints.typeHints.location"] === "end_of_line",
    hideClosureInitialization: settings["inlayHints.typeHints.hideClosureInitialization"],
    hideClosureParameter: settings["inlayHints.typeHints.hideClosureParameter"],
    hideInferredTypes: settings["inlayHints.typeHints.hideInferredTypes"],
    hideNamedConstructor: settings["inlayHints.typeHints.hideNamedConstructor"],
    chains: settings["inlayHints.chainingHints.enable"],
    closureReturns: settings["inlayHints.closureReturnTypeHints.enable"],
    closureCaptures: settings["inlayHints.closureCaptureHints.enable"],
    moves: settings["inlayHints.moveHints.enable"],
    implicitDrops: settings["inlayHints.implicitDrops.enable"],
    parameters: settings["inlayHints.parameterHints.enable"],
    missingArguments: settings["inlayHints.parameterHints.missingArguments.enable"],
    genericParameters: {
      type: settings["inlayHints.genericParameterHints.type.enable"],
      const: settings["inlayHints.genericParameterHints.const.enable"],
      lifetime: settings["inlayHints.genericParameterHints.lifetime.enable"],
    },
    closingBraceLines: settings["inlayHints.closingBraceHints.enable"]
      ? settings["inlayHints.closingBraceHints.minLines"]
      : null,
    lifetimes: settings["inlayHints.lifetimeElisionHints.enable"],
    lifetimesUseParameterNames: settings["inlayHints.lifetimeElisionHints.useParameterNames"],
    bindingModes: settings["inlayHints.bindingModeHints.enable"],
    adjustments: adjustments === "never" ? reborrows : adjustments,
    adjustmentSide: settings["inlayHints.expressionAdjustmentHints.mode"],
    hideAdjustmentsOutsideUnsafe: settings["inlayHints.expressionAdjustmentHints.hideOutsideUnsafe"],
    hideReborrows: settings["inlayHints.expressionAdjustmentHints.disableReborrows"],
    discriminants: settings["inlayHints.discriminantHints.enable"],
    exclusiveRanges: settings["inlayHints.rangeExclusiveHints.enable"],
    detailed,
  };
}

const KINDS = { type: InlayHintKind.Type, parameter: InlayHintKind.Parameter, other: undefined } as const;
const labelText = ({ label }: InlayHint): string => label.map(({ text }) => text).join("");

function toLsp(file: TextFile, hint: InlayHint): lsp.InlayHint {
  return {
    position: file.position(hint.offset),
    label: labelText(hint),
    kind: KINDS[hint.kind],
    paddingLeft: hint.padding === "left",
    paddingRight: hint.padding === "right",
  };
}

export const inlayHints = defineRequest({
  method: "textDocument/inlayHint",
  requires: ["textDocument", "range"],
  capability: { inlayHintProvider: { resolveProvider: true } },
  async handle({ textDocument, range }: lsp.InlayHintParams, ctx): Promise<lsp.InlayHint[]> {
    const file = ctx.file(textDocument);
    const hints = await ctx.background("inlayHints", file.fileRange(range), optionsOf(ctx, false));
    const data = ctx.client.capabilities.textDocument?.inlayHint?.resolveSupport && {
      uri: file.uri,
      version: file.version,
    };
    return hints.map((hint) => ({ ...toLsp(file, hint), data }));
  },
});

export const resolveInlayHint = defineRequest({
  method: "inlayHint/resolve",
  requires: ["position", "label"],
  async handle(sent: lsp.InlayHint, ctx): Promise<lsp.InlayHint> {
    const file = typeof sent.data?.uri === "string" ? ctx.file({ uri: sent.data.uri }) : undefined;
    if (!file || file.version !== sent.data.version) return sent;
    const { line } = sent.position;
    const range = file.fileRange({ start: { line, character: 0 }, end: sent.position });
    const hints = await ctx.background("inlayHints", range, optionsOf(ctx, true));
    const hint = hints.find((each) => each.offset === range.end && labelText(each) === sent.label);
    if (!hint) return sent;
    const label = hint.label.map(({ text, target }) => ({
      value: text,
      location: target && ctx.location({ file: target.file, ...target.focus }),
    }));
    return { ...toLsp(file, hint), label, textEdits: hint.edits && file.edits(hint.edits) };
  },
});

export const refreshInlayHints = defineService({
  start({ client, events }) {
    if (!client.capabilities.workspace?.inlayHint?.refreshSupport) return;
    events.on("invalidated", () => void client.request("workspace/inlayHint/refresh"));
  },
});
