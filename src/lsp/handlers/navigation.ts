/** The go-to requests, references, highlights and workspace symbols. */
import type * as lsp from "vscode-languageserver";
import { DocumentHighlightKind } from "vscode-languageserver-types";
import { type MessageHandler, defineRequest } from "../define";
import { ITEM_SYMBOL_KINDS, linkTo, locationOf, navigationResult } from "../convert/targets";

const AT_POSITION = ["textDocument", "position"];

function goTo(name: "definition" | "declaration" | "typeDefinition"): MessageHandler {
  return defineRequest({
    method: `textDocument/${name}`,
    requires: AT_POSITION,
    capability: { [`${name}Provider`]: true },
    async handle(params: lsp.TextDocumentPositionParams, ctx) {
      const found = await ctx.latency(name, ctx.filePosition(params));
      return navigationResult(
        ctx,
        params.textDocument,
        found,
        ctx.client.capabilities.textDocument?.[name]?.linkSupport,
      );
    },
  });
}

export const definition = goTo("definition");
export const declaration = goTo("declaration");
export const typeDefinition = goTo("typeDefinition");

export const implementation = defineRequest({
  method: "textDocument/implementation",
  requires: AT_POSITION,
  capability: { implementationProvider: true },
  async handle(params: lsp.ImplementationParams, ctx) {
    const withoutDerives = ctx.settings["gotoImplementations.filterAdjacentDerives"];
    const found = await ctx.latency("implementations", ctx.filePosition(params), { withoutDerives });
    return navigationResult(
      ctx,
      params.textDocument,
      found,
      ctx.client.capabilities.textDocument?.implementation?.linkSupport,
    );
  },
});

export const references = defineRequest({
  method: "textDocument/references",
  requires: AT_POSITION,
  capability: { referencesProvider: true },
  async handle(params: lsp.ReferenceParams, ctx): Promise<lsp.Location[]> {
    const found = await ctx.background("references", ctx.filePosition(params), {
      includeDeclaration: params.context?.includeDeclaration ?? true,
      excludeImports: ctx.settings["references.excludeImports"],
      excludeTests: ctx.settings["references.excludeTests"],
      libraries: !ctx.settings["references.excludeLibraries"],
    });
    return found.map((range) => ctx.location(range));
  },
});

const HIGHLIGHT_KINDS = { read: DocumentHighlightKind.Read, write: DocumentHighlightKind.Write };

export const documentHighlight = defineRequest({
  method: "textDocument/documentHighlight",
  requires: AT_POSITION,
  capability: { documentHighlightProvider: true },
  async handle(params: lsp.DocumentHighlightParams, ctx): Promise<lsp.DocumentHighlight[]> {
    const { settings } = ctx;
    const found = await ctx.latency("highlights", ctx.filePosition(params), {
      references: settings["highlightRelated.references.enable"],
      exitPoints: settings["highlightRelated.exitPoints.enable"],
      breakPoints: settings["highlightRelated.breakPoints.enable"],
      yieldPoints: settings["highlightRelated.yieldPoints.enable"],
      branchExitPoints: settings["highlightRelated.branchExitPoints.enable"],
      closureCaptures: settings["highlightRelated.closureCaptures.enable"],
      borrows: settings["highlightRelated.borrows.enable"],
    });
    const file = ctx.file(params.textDocument);
    return found.map((highlight) => ({
      range: file.range(highlight),
      kind: highlight.access && HIGHLIGHT_KINDS[highlight.access],
    }));
  },
});

interface SymbolParams extends lsp.WorkspaceSymbolParams {
  readonly searchScope?: "workspace" | "workspaceAndDependencies";
  readonly searchKind?: "onlyTypes" | "allSymbols";
}

export const workspaceSymbol = defineRequest({
  method: "workspace/symbol",
  requires: ["query"],
  capability: { workspaceSymbolProvider: true, experimental: { workspaceSymbolScopeKindFiltering: true } },
  async handle({ query, searchScope, searchKind }: SymbolParams, ctx): Promise<lsp.SymbolInformation[]> {
    const { settings } = ctx;
    const symbols = await ctx.background("workspaceSymbols", query, {
      allKinds: searchKind ? searchKind === "allSymbols" : settings["workspace.symbol.search.kind"] === "all_symbols",
      dependencies: (searchScope ?? settings["workspace.symbol.search.scope"]) !== "workspace",
      limit: settings["workspace.symbol.search.limit"],
    });
    return symbols.map((symbol) => ({
      name: symbol.name,
      kind: ITEM_SYMBOL_KINDS[symbol.kind],
      location: locationOf(ctx, symbol),
      containerName: symbol.container,
    }));
  },
});

function moduleRequest(name: "parentModule" | "childModules"): MessageHandler {
  return defineRequest({
    method: `experimental/${name}`,
    requires: AT_POSITION,
    capability: { experimental: { [name]: true } },
    async handle(params: lsp.TextDocumentPositionParams, ctx) {
      const targets = await ctx.latency(name, ctx.filePosition(params));
      const asLinks = ctx.client.capabilities.textDocument?.definition?.linkSupport;
      return targets.map((target) => (asLinks ? linkTo : locationOf)(ctx, target));
    },
  });
}

export const parentModule = moduleRequest("parentModule");
export const childModules = moduleRequest("childModules");

export const openCargoToml = defineRequest({
  method: "experimental/openCargoToml",
  requires: ["textDocument"],
  capability: { experimental: { openCargoToml: true } },
  async handle({ textDocument }: { textDocument: lsp.TextDocumentIdentifier }, ctx): Promise<lsp.Location | null> {
    const file = await ctx.latency("manifestOf", ctx.file(textDocument).path);
    return file === undefined ? null : ctx.location({ file, start: 0, end: 0 });
  },
});
