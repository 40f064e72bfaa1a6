/** Places to go to, in the protocol's forms. */
import type * as lsp from "vscode-languageserver";
import { SymbolKind } from "vscode-languageserver-types";
import type { Navigation } from "../../ide/navigation/definition";
import type { ItemSymbol } from "../../ide/navigation/symbols";
import type { Target } from "../../semantics";
import type { Context } from "../context";

export function locationOf(ctx: Context, { file, focus }: Target): lsp.Location {
  return ctx.file(file).location(focus);
}

export function linkTo(ctx: Context, { file, range, focus }: Target): lsp.LocationLink {
  const target = ctx.file(file);
  return { targetUri: target.uri, targetRange: target.range(range), targetSelectionRange: target.range(focus) };
}

export function navigationResult(
  ctx: Context,
  from: lsp.TextDocumentIdentifier,
  found: Navigation | undefined,
  asLinks: boolean | undefined,
): lsp.Location[] | lsp.LocationLink[] | null {
  if (!found) return null;
  if (!asLinks) return found.targets.map((target) => locationOf(ctx, target));
  const originSelectionRange = ctx.file(from).range(found.origin);
  return found.targets.map((target) => ({ originSelectionRange, ...linkTo(ctx, target) }));
}

export const ITEM_SYMBOL_KINDS: Readonly<Record<ItemSymbol["kind"], lsp.SymbolKind>> = {
  fn: SymbolKind.Function,
  method: SymbolKind.Method,
  struct: SymbolKind.Struct,
  union: SymbolKind.Struct,
  primitive: SymbolKind.Struct,
  enum: SymbolKind.Enum,
  variant: SymbolKind.EnumMember,
  trait: SymbolKind.Interface,
  impl: SymbolKind.Object,
  typeAlias: SymbolKind.TypeParameter,
  const: SymbolKind.Constant,
  static: SymbolKind.Constant,
  module: SymbolKind.Module,
  block: SymbolKind.Module,
  macro: SymbolKind.Function,
};

export const SHOW_REFERENCES = "rust-analyzer.showReferences";

/** The command "3 references", which lists them. */
export function showLocations(
  noun: string,
  uri: string,
  at: lsp.Position,
  locations: readonly lsp.Location[],
): lsp.Command {
  const title = `${locations.length} ${noun}${locations.length === 1 ? "" : "s"}`;
  return { title, command: SHOW_REFERENCES, arguments: [uri, at, locations] };
}
