import { addTo } from "../../../base/collections";
import { encloses } from "../../../base/text";
import * as ast from "../../../syntax";
import {
  type Fragment,
  type Piece,
  type Substitution,
  block,
  insertion,
  joined,
  lifted,
  rust,
  tabStop,
} from "../../edit";
import type { AssistContext } from "../context";
import { defineAssist } from "../define";
import { cfgLines } from "../common/motion";
import { freshItemName } from "./names";

type Declaration = ast.Item | ast.RecordField | ast.TupleField;

/** Gives a declaration, one module deeper, the reach that it had. */
function widened(node: Declaration): Substitution[] {
  const visibility = "visibility" in node ? node.visibility : undefined;
  const scope = visibility?.path?.text;
  if (visibility && scope === "self") return [{ range: visibility, with: "pub(super)" }];
  if (visibility && scope === "super") return [{ range: visibility, with: "pub(in super::super)" }];
  if (visibility) return [];
  const start =
    node.elements.find((each) => (each.isToken ? !each.isTrivia : each.kind !== "Attr"))?.start ?? node.start;
  return [insertion(start, "pub(super) ")];
}

function declarationsOf(item: ast.Item): Declaration[] {
  if (item.kind === "Struct" || item.kind === "Union") return [item, ...(item.fieldList?.fields ?? [])];
  if (item.kind === "Impl") return item.trait ? [] : (item.assocItemList?.items ?? []).flatMap(declarationsOf);
  if (item.kind === "ExternBlock") return (item.externItemList?.items ?? []).flatMap(declarationsOf);
  return "name" in item && item.name && item.kind !== "MacroRules" ? [item] : [];
}

/** A path that climbs out of the item has one more module to climb. */
function deeperPaths(item: ast.Item): Substitution[] {
  return item.tokens().flatMap((token) => {
    if (token.text !== "super" || token.previousNonTrivia?.text === "::" || token.parent.closest("MacroRules"))
      return [];
    const modules = token.parent.ancestors().filter((node) => node.kind === "ItemList" && encloses(item, node)).length;
    const climbs =
      /^(super\s*::\s*)*(super\b)?/.exec(item.source.slice(token.start, token.start + 200))?.[0].match(/super/g)
        ?.length ?? 1;
    const isBareVisibility = token.parent.closest("Visibility") !== undefined && token.previousNonTrivia?.text === "(";
    if (isBareVisibility) return [];
    return climbs > modules ? [insertion(token.start, "super::")] : [];
  });
}

/** Imports what was moved back under its old name, so that nothing else has to change. */
function reexports(items: readonly ast.Item[], module: string): string[] {
  const byPrefix = new Map<string, string[]>();
  for (const item of items) {
    const named = item.kind === "Impl" ? [] : declarationsOf(item).filter(ast.isItem);
    for (const each of named) {
      if (!("name" in each) || !each.name || each.attrs.some(({ pathText }) => pathText === "test")) continue;
      addTo(byPrefix, `${cfgLines(item, each)}${each.visibility ? `${each.visibility.text} ` : ""}`, each.name.text);
    }
  }
  return [...byPrefix].map(([prefix, all]) => {
    const names = [...new Set(all)];
    return `${prefix}use self::${module}::${names.length === 1 ? names[0] : `{${names.join(", ")}}`};`;
  });
}

function movedText(ctx: AssistContext, items: readonly ast.Item[], extra: readonly Substitution[] = []): Fragment {
  const edits = items.flatMap((item) => [...declarationsOf(item).flatMap(widened), ...deeperPaths(item)]);
  const { start } = ast.rangeWithDocs(items[0]);
  return lifted({ source: ctx.text, start, end: items[items.length - 1].end }, [...edits, ...extra]);
}

/** Whether an item works only where it is: its file or its privacy hangs on its module. */
function isRooted(item: ast.Item): boolean {
  if (item.kind === "Module")
    return item.descendantsOfKind("Module").some((module) => !module.itemList) || /pub\(super\)/.test(item.text);
  return (
    item.kind === "MacroCall" ||
    item.kind === "ExternCrate" ||
    item.attrs.some(({ pathText }) => pathText.startsWith("proc_macro"))
  );
}

export const extractModule = defineAssist({
  id: "extract_module",
  kind: "refactor.extract",
  doc: "Moves the selected items, or methods of an inherent impl, into a new module. They stay visible, under their old paths, to all that could see them.",
  example: {
    before: `
      $0fn double(n: u32) -> u32 { n * 2 }$0

      fn four() -> u32 { double(2) }`,
    after: `
      mod $0modname {
          use super::*;

          pub(super) fn double(n: u32) -> u32 { n * 2 }
      }
      use self::modname::double;

      fn four() -> u32 { double(2) }`,
  },
  offer(ctx) {
    if (!ctx.hasSelection) return undefined;
    const covering = ctx.root.node.covering(ctx.range);
    const list = ast.isItem(covering) ? covering.parent : covering;
    if (list?.kind !== "SourceFile" && list?.kind !== "ItemList" && list?.kind !== "AssocItemList") return undefined;
    const impl = list.kind === "AssocItemList" ? list.parent : undefined;
    if (impl && (impl.kind !== "Impl" || impl.trait || impl.parent?.kind === "BlockExpr")) return undefined;
    const selected = list.items.filter((item) => item.start < ctx.range.end && ctx.range.start < item.end);
    // Imports stay, since the rest of the module may need them.
    const items = selected.slice(selected.findIndex(({ kind }) => kind !== "Use"));
    const isWhole = items.every(
      (item) => ctx.range.start <= (item.attrs.at(-1)?.nextSibling ?? item).start && item.end <= ctx.range.end,
    );
    if (!isWhole || !items.some(({ kind }) => kind !== "Use") || items.some(isRooted)) return undefined;
    const range = { start: ast.rangeWithDocs(items[0]).start, end: items[items.length - 1].end };
    return {
      label: "Extract Module",
      target: range,
      edit(builder) {
        const name = freshItemName(ctx, "modname", ctx.scopeAt(impl ?? items[0]).module);
        const uses = items.filter((item) => item.kind === "Use");
        const others = items.filter((item) => item.kind !== "Use");
        const removed = uses.map((use) => ({
          range: { start: use.previousSibling?.end ?? use.start, end: use.end },
          with: "",
        }));
        const moved = movedText(
          ctx,
          items.slice(0, items.indexOf(others[others.length - 1]) + 1).filter((item) => item.kind !== "Use"),
          removed.filter((edit) => edit.range.end < others[others.length - 1].end),
        );
        const module = (contents: Piece): Fragment =>
          rust`mod ${tabStop()}${name} ${block(["use super::*;\n", contents], ctx.indentUnit)}`;
        if (impl?.kind === "Impl") {
          const start = impl.token("impl")?.start ?? impl.start;
          const header = lifted(
            { source: ctx.text, start, end: list.start },
            deeperPaths(impl).filter((edit) => edit.range.start < list.start),
          );
          builder.insertAfter(impl, rust`${cfgLines(impl)}${module([header, block([moved], ctx.indentUnit)])}`, "\n\n");
          const previous = items[0].previousSibling;
          return previous ? builder.delete({ start: previous.end, end: range.end }) : builder.deleteWithSpace(range);
        }
        const exportsMacros = items.some(
          ({ kind, attrs }) => kind === "MacroRules" || attrs.some(({ pathText }) => pathText === "macro_use"),
        );
        const head = rust`${exportsMacros ? "#[macro_use]\n" : ""}${module(moved)}`;
        builder.replaceIndented(
          range,
          joined([head, ...reexports(others, name), ...uses.map((use) => lifted(use))], "\n"),
        );
      },
    };
  },
});
