/** Semantic tokens for a whole file, a range, or as a change to the last answer. */
import type * as lsp from "vscode-languageserver";
import type { FilePath, TextRange } from "../../base/text";
import { type SemanticTokenOptions, TOKEN_MODIFIERS, TOKEN_TYPES } from "../../ide/semantic-tokens/legend";
import type { Context } from "../context";
import { defineRequest, defineService, perServer } from "../define";
import type { TextFile } from "../text/text-file";

const historyOf = perServer(() => ({ count: 0, last: new Map<FilePath, { resultId: string; data: Uint32Array }>() }));

function optionsOf({ settings }: Context): SemanticTokenOptions {
  return {
    comments: settings["semanticHighlighting.comments.enable"],
    strings: settings["semanticHighlighting.strings.enable"],
    injectDocs: settings["semanticHighlighting.doc.comment.inject.enable"],
    nonStandard: settings["semanticHighlighting.nonStandardTokens"],
    operators: settings["semanticHighlighting.operator.enable"],
    specificOperators: settings["semanticHighlighting.operator.specialization.enable"],
    punctuation: settings["semanticHighlighting.punctuation.enable"],
    specificPunctuation: settings["semanticHighlighting.punctuation.specialization.enable"],
    separateMacroBang: settings["semanticHighlighting.punctuation.separate.macro.bang"],
    localColours: settings["semanticHighlighting.localColors.enable"],
  };
}

/** The protocol's encoding, in which each token counts from the one before and none spans lines. */
async function encodedTokens(ctx: Context, file: TextFile, range: TextRange): Promise<number[]> {
  const tokens = await ctx.background("semanticTokens", { file: file.path, ...range }, optionsOf(ctx));
  const data: number[] = [];
  let previous = { line: 0, character: 0 };
  for (let at = 0; at < tokens.length; at += 4) {
    for (let start = tokens[at]; start < tokens[at + 1];) {
      const lineBreak = file.text.slice(start, tokens[at + 1]).indexOf("\n");
      const end = lineBreak < 0 ? tokens[at + 1] : start + lineBreak;
      if (end > start) {
        const from = file.position(start);
        const column = from.character - (from.line === previous.line ? previous.character : 0);
        data.push(
          from.line - previous.line,
          column,
          file.position(end).character - from.character,
          tokens[at + 2],
          tokens[at + 3],
        );
        previous = from;
      }
      start = end + 1;
    }
  }
  return data;
}

async function allTokens(ctx: Context, file: TextFile): Promise<{ resultId: string; data: number[] }> {
  const data = await encodedTokens(ctx, file, { start: 0, end: file.text.length });
  const history = historyOf(ctx.server);
  const resultId = String(++history.count);
  history.last.set(file.path, { resultId, data: Uint32Array.from(data) });
  for (const path of history.last.keys()) if (!ctx.server.documents.open.has(path)) history.last.delete(path);
  return { resultId, data };
}

const TOKEN_SIZE = 5;

/** One edit for all that lies between the tokens which both start with and those which both end with. */
function difference(before: Uint32Array, after: readonly number[]): lsp.SemanticTokensEdit[] {
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  while (start < shorter && before[start] === after[start]) start++;
  if (start === before.length && start === after.length) return [];
  start -= start % TOKEN_SIZE;
  let tail = 0;
  while (tail < shorter - start && before[before.length - 1 - tail] === after[after.length - 1 - tail]) tail++;
  tail -= tail % TOKEN_SIZE;
  return [{ start, deleteCount: before.length - start - tail, data: after.slice(start, after.length - tail) }];
}

export const semanticTokens = defineRequest({
  method: "textDocument/semanticTokens/full",
  requires: ["textDocument"],
  capability: {
    semanticTokensProvider: {
      legend: { tokenTypes: [...TOKEN_TYPES], tokenModifiers: TOKEN_MODIFIERS },
      range: true,
      full: { delta: true },
    },
  },
  handle: ({ textDocument }: lsp.SemanticTokensParams, ctx) => allTokens(ctx, ctx.file(textDocument)),
});

export const semanticTokensDelta = defineRequest({
  method: "textDocument/semanticTokens/full/delta",
  requires: ["textDocument"],
  async handle(
    { textDocument, previousResultId }: lsp.SemanticTokensDeltaParams,
    ctx,
  ): Promise<lsp.SemanticTokens | lsp.SemanticTokensDelta> {
    const file = ctx.file(textDocument);
    const previous = historyOf(ctx.server).last.get(file.path);
    const { resultId, data } = await allTokens(ctx, file);
    return previous && previous.resultId === previousResultId
      ? { resultId, edits: difference(previous.data, data) }
      : { resultId, data };
  },
});

export const semanticTokensRange = defineRequest({
  method: "textDocument/semanticTokens/range",
  requires: ["textDocument", "range"],
  async handle({ textDocument, range }: lsp.SemanticTokensRangeParams, ctx): Promise<lsp.SemanticTokens> {
    const file = ctx.file(textDocument);
    return { data: await encodedTokens(ctx, file, file.textRange(range)) };
  },
});

export const refreshSemanticTokens = defineService({
  start({ client, events }) {
    if (!client.capabilities.workspace?.semanticTokens?.refreshSupport) return;
    events.on("invalidated", () => void client.request("workspace/semanticTokens/refresh"));
  },
});
