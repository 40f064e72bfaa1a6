/** Completion, and the resolving of one item. */
import type * as lsp from "vscode-languageserver";
import { CompletionItemKind as Kind, CompletionItemTag, InsertTextFormat } from "vscode-languageserver-types";
import type { Completion, CompletionConfig, CompletionKey, CompletionKind } from "../../ide/completion";
import { completionConfig } from "../convert/completion-config";
import type { Context } from "../context";
import { defineRequest } from "../define";
import { docFormat, markup } from "../convert/doc-format";

const KINDS: Record<CompletionKind, lsp.CompletionItemKind> = {
  fn: Kind.Function,
  method: Kind.Method,
  field: Kind.Field,
  local: Kind.Variable,
  struct: Kind.Struct,
  union: Kind.Struct,
  enum: Kind.Enum,
  variant: Kind.EnumMember,
  trait: Kind.Interface,
  typeAlias: Kind.Struct,
  primitive: Kind.Struct,
  const: Kind.Constant,
  static: Kind.Value,
  module: Kind.Module,
  macro: Kind.Function,
  generic: Kind.TypeParameter,
  lifetime: Kind.TypeParameter,
  attribute: Kind.Function,
  keyword: Kind.Keyword,
  snippet: Kind.Snippet,
};

const PARAMETER_HINTS = "rust-analyzer.triggerParameterHints";
const WORST_RANK = 999;

/** Holds no ids, since another worker may resolve the item, and in a later revision. */
interface ItemData extends CompletionKey {
  readonly uri: string;
  /** The start of the word. */
  readonly position: lsp.Position;
  readonly imports?: readonly string[];
}

const abilitiesOf = ({ client }: Context) => client.capabilities.textDocument?.completion?.completionItem ?? {};

function configOf(ctx: Context): CompletionConfig {
  const { snippetSupport, resolveSupport } = abilitiesOf(ctx);
  const lazy: unknown = resolveSupport?.properties;
  const lazyImports = Array.isArray(lazy) && lazy.includes("additionalTextEdits");
  return completionConfig(ctx.settings, { snippets: snippetSupport === true, lazyImports });
}

export const completion = defineRequest({
  method: "textDocument/completion",
  requires: ["textDocument", "position"],
  capability: {
    completionProvider: {
      triggerCharacters: [":", ".", "'", "("],
      resolveProvider: true,
      completionItem: { labelDetailsSupport: true },
    },
  },
  async handle(params: lsp.CompletionParams, ctx): Promise<lsp.CompletionList | null> {
    const file = ctx.file(params.textDocument);
    const cursor = file.filePosition(params.position);
    const found = await ctx.latency("completions", cursor, configOf(ctx), params.context?.triggerCharacter);
    if (!found) return null;
    const abilities = abilitiesOf(ctx);
    const word = file.range(found.range);
    const caret = file.position(cursor.offset);
    const hints = ctx.client.hasCommand(PARAMETER_HINTS)
      ? { title: "Parameter hints", command: PARAMETER_HINTS }
      : undefined;

    const convert = (item: Completion, index: number): lsp.CompletionItem => {
      const { label, kind, filter, note, detail, imports } = item;
      const range = item.start === undefined ? word : { ...word, start: file.position(item.start) };
      const newText = file.withOwnLineEnds(item.text);
      const data: ItemData = { uri: file.uri, position: word.start, label, kind, filter, note, imports };
      const isDocumented = imports !== undefined || (kind !== "local" && kind !== "snippet" && kind !== "lifetime");
      return {
        label: abilities.labelDetailsSupport || note === undefined ? label : `${label} ${note}`,
        labelDetails: abilities.labelDetailsSupport ? { detail: note, description: detail } : undefined,
        kind: KINDS[kind],
        detail,
        deprecated: item.deprecated || undefined,
        tags: item.deprecated && abilities.tagSupport ? [CompletionItemTag.Deprecated] : undefined,
        preselect: (index === 0 && item.score > (found.items.at(1)?.score ?? 0)) || undefined,
        sortText: String(WORST_RANK - Math.round(item.score)),
        filterText: filter,
        insertTextFormat: item.isSnippet ? InsertTextFormat.Snippet : undefined,
        textEdit: abilities.insertReplaceSupport
          ? { newText, insert: { start: range.start, end: caret }, replace: range }
          : { newText, range },
        additionalTextEdits: item.edits && file.edits(item.edits),
        command: item.opensCall ? hints : undefined,
        data: isDocumented ? data : undefined,
      };
    };
    return { isIncomplete: found.incomplete, items: found.items.map(convert) };
  },
});

function isItemData(data: Partial<ItemData> | null | undefined): data is ItemData {
  const texts: unknown[] = [data?.uri, data?.label, data?.filter, ...[data?.imports ?? []].flat()];
  return texts.every((text) => typeof text === "string") && typeof data?.position?.line === "number";
}

export const completionResolve = defineRequest({
  method: "completionItem/resolve",
  async handle(item: lsp.CompletionItem | undefined, ctx): Promise<lsp.CompletionItem | null> {
    const data = item?.data as Partial<ItemData> | undefined;
    if (!item || !isItemData(data)) return item ?? null;
    const file = ctx.file(data);
    const position = file.filePosition(data.position);
    const config = configOf(ctx);
    const format = docFormat(ctx, abilitiesOf(ctx).documentationFormat);
    const [docs, edits] = await Promise.all([
      ctx.latency("completionDocs", position, config, data, format),
      data.imports && ctx.latency("importEdits", position, data.imports, config),
    ]);
    return {
      ...item,
      documentation: docs === undefined || format === "plaintext" ? docs : markup(format, docs),
      additionalTextEdits: edits
        ? [...(item.additionalTextEdits ?? []), ...file.edits(edits)]
        : item.additionalTextEdits,
      // A client that resolves the result again must not get the import twice.
      data: { ...data, imports: undefined },
    };
  },
});
