/** Call and type hierarchies. */
import type * as lsp from "vscode-languageserver";
import type { FilePosition } from "../../base/text";
import type { ItemSymbol } from "../../ide/navigation/symbols";
import type { Context } from "../context";
import { type MessageHandler, defineRequest } from "../define";
import { checkField } from "../connection/params";
import { ITEM_SYMBOL_KINDS } from "../convert/targets";

type Item = lsp.CallHierarchyItem & lsp.TypeHierarchyItem;

function itemOf(ctx: Context, { name, kind, container, file, range, focus }: ItemSymbol): Item {
  const text = ctx.file(file);
  const ranges = { range: text.range(range), selectionRange: text.range(focus) };
  return { name, kind: ITEM_SYMBOL_KINDS[kind], detail: container, uri: text.uri, ...ranges };
}

function positionOf(ctx: Context, { uri, selectionRange }: Item): FilePosition {
  checkField("uri", uri);
  checkField("range", selectionRange);
  return ctx.filePosition({ textDocument: { uri }, position: selectionRange.start });
}

function prepare(method: string, of: "calls" | "types", capability: lsp.ServerCapabilities): MessageHandler {
  return defineRequest({
    method,
    requires: ["textDocument", "position"],
    capability,
    async handle(params: lsp.TextDocumentPositionParams, ctx): Promise<Item[] | null> {
      const symbols = await ctx.latency("prepareHierarchy", ctx.filePosition(params), of);
      return symbols.length === 0 ? null : symbols.map((symbol) => itemOf(ctx, symbol));
    },
  });
}

export const prepareCallHierarchy = prepare("textDocument/prepareCallHierarchy", "calls", {
  callHierarchyProvider: true,
});
export const prepareTypeHierarchy = prepare("textDocument/prepareTypeHierarchy", "types", {
  typeHierarchyProvider: true,
});

export const incomingCalls = defineRequest({
  method: "callHierarchy/incomingCalls",
  requires: ["item"],
  async handle({ item }: { item: Item }, ctx): Promise<lsp.CallHierarchyIncomingCall[]> {
    const calls = await ctx.background("incomingCalls", positionOf(ctx, item), ctx.settings["references.excludeTests"]);
    return calls.map((call) => ({
      from: itemOf(ctx, call.item),
      fromRanges: call.ranges.map((range) => ctx.file(call.item.file).range(range)),
    }));
  },
});

export const outgoingCalls = defineRequest({
  method: "callHierarchy/outgoingCalls",
  requires: ["item"],
  async handle({ item }: { item: Item }, ctx): Promise<lsp.CallHierarchyOutgoingCall[]> {
    const calls = await ctx.latency("outgoingCalls", positionOf(ctx, item));
    return calls.map((call) => ({
      to: itemOf(ctx, call.item),
      fromRanges: call.ranges.map((range) => ctx.file(item).range(range)),
    }));
  },
});

function related(direction: "supertypes" | "subtypes"): MessageHandler {
  return defineRequest({
    method: `typeHierarchy/${direction}`,
    requires: ["item"],
    async handle({ item }: { item: Item }, ctx): Promise<Item[]> {
      return (await ctx.background(direction, positionOf(ctx, item))).map((symbol) => itemOf(ctx, symbol));
    },
  });
}

export const supertypes = related("supertypes");
export const subtypes = related("subtypes");
