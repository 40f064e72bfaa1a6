/** Code actions: the compiler's suggestions, then our fixes and assists. */
import type * as lsp from "vscode-languageserver";
import type { FileRange } from "../../base/text";
import type { Action } from "../../refactor/assists";
import type { AssistOptions } from "../../refactor/assists/define";
import { compilerMessages } from "../diagnostics/compiler-messages";
import type { Context } from "../context";
import { defineRequest } from "../define";
import { refusal, toWorkspaceEdit } from "../convert/edits";
import { checkField } from "../connection/params";
import { rangesMeet } from "../diagnostics/published-diagnostics";

/** Enough to find the action again. */
interface ActionData {
  readonly textDocument: lsp.TextDocumentIdentifier;
  readonly version: number | null;
  readonly range: lsp.Range;
  readonly id: string;
  readonly label: string;
}

type CodeAction = lsp.CodeAction & { group?: string };

function optionsOf({ settings, client }: Context): AssistOptions {
  const operations = client.capabilities.workspace?.workspaceEdit?.resourceOperations ?? [];
  return {
    settings: Object.fromEntries(
      Object.entries(settings).filter(([key]) => /^(assist|imports|diagnostics)\./.test(key)),
    ),
    fileOperations: operations.includes("create") && operations.includes("rename"),
  };
}

/** A client that cannot resolve gets every edit at once, and never sees the actions that the check refuses. */
async function withEdits(
  ctx: Context,
  range: FileRange,
  actions: readonly Action[],
  plain: readonly CodeAction[],
): Promise<CodeAction[]> {
  const outcomes = await Promise.all(
    actions.map((action) => ctx.latency("resolveAssist", range, optionsOf(ctx), action)),
  );
  return outcomes.flatMap((outcome, index) =>
    "change" in outcome ? [{ ...plain[index], edit: toWorkspaceEdit(ctx, outcome.change) }] : [],
  );
}

/** Which of the diagnostics that the client sent a fix for `target` mends. */
function diagnosticsAt(target: lsp.Range, shown: readonly lsp.Diagnostic[]): lsp.Diagnostic[] | undefined {
  const mended = shown.filter((each) => each?.range?.start && each.range.end && rangesMeet(each.range, target));
  return mended.length > 0 ? mended : undefined;
}

export const codeAction = defineRequest({
  method: "textDocument/codeAction",
  requires: ["textDocument", "range"],
  capability: {
    codeActionProvider: {
      codeActionKinds: [
        "",
        "quickfix",
        "refactor",
        "refactor.extract",
        "refactor.inline",
        "refactor.rewrite",
        "source.organizeImports",
      ],
      resolveProvider: true,
    },
  },
  async handle({ textDocument, range: asked, context }: lsp.CodeActionParams, ctx): Promise<CodeAction[]> {
    const file = ctx.file(textDocument);
    const range = file.fileRange(asked);
    const only = Array.isArray(context?.only) ? context.only : undefined;
    const suggestions =
      !only || only.includes("quickfix") ? compilerMessages(ctx.server).quickFixes(ctx, file.path, range) : [];
    const actions = await ctx.latency("listAssists", range, optionsOf(ctx), only);
    const grouped = ctx.client.hasExtension("codeActionGroup");
    const shown = Array.isArray(context?.diagnostics) ? context.diagnostics : [];
    const plain = actions.map(({ label, kind, group, isPreferred, target }): CodeAction => ({
      title: label,
      kind,
      group: grouped ? group : undefined,
      isPreferred,
      diagnostics: kind === "quickfix" ? diagnosticsAt(file.range(target), shown) : undefined,
    }));
    const support = ctx.client.capabilities.textDocument?.codeAction;
    if (!support?.dataSupport || !support.resolveSupport?.properties.includes("edit")) {
      return [...suggestions, ...(await withEdits(ctx, range, actions, plain))];
    }
    const dataOf = ({ id, label }: Action): ActionData => ({
      textDocument: { uri: file.uri },
      version: file.version,
      range: asked,
      id,
      label,
    });
    return [...suggestions, ...plain.map((action, index) => ({ ...action, data: dataOf(actions[index]) }))];
  },
});

export const resolveCodeAction = defineRequest({
  method: "codeAction/resolve",
  requires: ["title"],
  async handle(action: CodeAction, ctx): Promise<CodeAction> {
    const data = action.data as ActionData | undefined;
    if (!data || action.edit) return action;
    checkField("textDocument", data.textDocument);
    checkField("range", data.range);
    const file = ctx.file(data.textDocument);
    if (file.version !== data.version) throw refusal("The file has changed since this action was offered.");
    const outcome = await ctx.latency("resolveAssist", file.fileRange(data.range), optionsOf(ctx), data);
    if ("refusal" in outcome) throw refusal(`${action.title}: ${outcome.refusal}`);
    return { ...action, edit: toWorkspaceEdit(ctx, outcome.change) };
  },
});
