/** The requests that show the structure of one file. They need only its syntax, so they never wait for analysis. */
import type * as lsp from "vscode-languageserver";
import { SymbolKind, SymbolTag } from "vscode-languageserver-types";
import { documentSymbols, type OutlineKind, type OutlineSymbol } from "../../ide/outline/document-symbols";
import { foldingRanges } from "../../ide/outline/folding";
import { selectionRanges } from "../../ide/outline/selection-ranges";
import { syntaxTreeJson, syntaxTreeText } from "../../ide/outline/syntax-view";
import { lineEnd } from "../../syntax";
import { defineRequest } from "../define";
import { checkField } from "../connection/params";
import { syntaxTree } from "../text/syntax-trees";
import type { TextFile } from "../text/text-file";

const SYMBOL_KINDS: Record<OutlineKind, SymbolKind> = {
  module: SymbolKind.Module,
  struct: SymbolKind.Struct,
  union: SymbolKind.Struct,
  enum: SymbolKind.Enum,
  variant: SymbolKind.EnumMember,
  field: SymbolKind.Field,
  trait: SymbolKind.Interface,
  impl: SymbolKind.Object,
  function: SymbolKind.Function,
  method: SymbolKind.Method,
  typeAlias: SymbolKind.TypeParameter,
  const: SymbolKind.Constant,
  static: SymbolKind.Constant,
  macro: SymbolKind.Function,
  externBlock: SymbolKind.Namespace,
  local: SymbolKind.Variable,
  region: SymbolKind.Namespace,
};

function describe({
  name,
  kind,
  isDeprecated,
}: OutlineSymbol): Pick<lsp.DocumentSymbol, "name" | "kind" | "tags" | "deprecated"> {
  return { name, kind: SYMBOL_KINDS[kind], tags: isDeprecated ? [SymbolTag.Deprecated] : [], deprecated: isDeprecated };
}

function nested(file: TextFile, symbol: OutlineSymbol): lsp.DocumentSymbol {
  return {
    ...describe(symbol),
    detail: symbol.detail,
    range: file.range(symbol.range),
    selectionRange: file.range(symbol.nameRange),
    children: symbol.children.length > 0 ? symbol.children.map((child) => nested(file, child)) : undefined,
  };
}

function flat(file: TextFile, symbols: readonly OutlineSymbol[], containerName?: string): lsp.SymbolInformation[] {
  return symbols.flatMap((symbol) => [
    { ...describe(symbol), location: file.location(symbol.range), containerName },
    ...flat(file, symbol.children, symbol.name),
  ]);
}

export const documentSymbol = defineRequest({
  method: "textDocument/documentSymbol",
  requires: ["textDocument"],
  capability: { documentSymbolProvider: true },
  handle({ textDocument }: lsp.DocumentSymbolParams, ctx): lsp.DocumentSymbol[] | lsp.SymbolInformation[] {
    const file = ctx.file(textDocument);
    const symbols = documentSymbols(syntaxTree(ctx, file), !ctx.settings["document.symbol.search.excludeLocals"]);
    const takesTree = ctx.client.capabilities.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport;
    return takesTree ? symbols.map((symbol) => nested(file, symbol)) : flat(file, symbols);
  },
});

export const foldingRange = defineRequest({
  method: "textDocument/foldingRange",
  requires: ["textDocument"],
  capability: { foldingRangeProvider: true },
  handle({ textDocument }: lsp.FoldingRangeParams, ctx): lsp.FoldingRange[] {
    const file = ctx.file(textDocument);
    const { lineFoldingOnly, rangeLimit } = ctx.client.capabilities.textDocument?.foldingRange ?? {};
    const ranges = foldingRanges(syntaxTree(ctx, file)).map((fold): lsp.FoldingRange => {
      const { start, end } = file.range(fold);
      const lines = { startLine: start.line, endLine: end.line, kind: fold.kind };
      if (!lineFoldingOnly) return { ...lines, startCharacter: start.character, endCharacter: end.character };
      // Folding the whole last line would hide what follows on it, such as `else {`.
      const isFollowed = file.text.slice(fold.end, lineEnd(file.text, fold.end)).trim() !== "";
      return isFollowed ? { ...lines, endLine: end.line - 1 } : lines;
    });
    return ranges.filter(({ startLine, endLine }) => startLine < endLine).slice(0, rangeLimit || undefined);
  },
});

export const selectionRange = defineRequest({
  method: "textDocument/selectionRange",
  requires: ["textDocument", "positions"],
  capability: { selectionRangeProvider: true },
  handle({ textDocument, positions }: lsp.SelectionRangeParams, ctx) {
    const file = ctx.file(textDocument);
    const root = syntaxTree(ctx, file);
    return positions.map((position) =>
      selectionRanges(root, file.offset(position)).reduceRight<lsp.SelectionRange | undefined>(
        (parent, range) => ({ range: file.range(range), parent }),
        undefined,
      ),
    );
  },
});

export const viewSyntaxTree = defineRequest({
  method: "rust-analyzer/viewSyntaxTree",
  requires: ["textDocument"],
  handle({ textDocument }: { textDocument: lsp.TextDocumentIdentifier }, ctx): string {
    const file = ctx.file(textDocument);
    return syntaxTreeJson(syntaxTree(ctx, file), (offset) => {
      const { line, character } = file.position(offset);
      return [offset, line, character];
    });
  },
});

export const printSyntaxTree = defineRequest({
  method: "rust-analyzer/syntaxTree",
  requires: ["textDocument"],
  handle({ textDocument, range }: { textDocument: lsp.TextDocumentIdentifier; range?: lsp.Range | null }, ctx): string {
    if (range) checkField("range", range);
    const file = ctx.file(textDocument);
    return syntaxTreeText(syntaxTree(ctx, file), range ? file.textRange(range) : undefined);
  },
});
