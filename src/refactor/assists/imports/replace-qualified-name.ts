import { type TextRange, encloses } from "../../../base/text";
import * as names from "../../../names";
import type { DefId } from "../../../names";
import { beside, classify, classifyPath, contextOf, localsAt, typeOfExpr } from "../../../semantics";
import * as ast from "../../../syntax";
import { methodsOn, traitOfItem } from "../../../types";
import type { EditBuilder } from "../../edit";
import { importConfig, importPath, insertImports } from "../../../ide/imports";
import { rangesOfWord } from "../../../ide/references/search";
import type { AssistContext } from "../context";
import { defineAssist } from "../define";
import { writtenPath } from "./use-trees";

/** The first `count` segments of a path name an item of a module. */
interface Qualified {
  readonly count: number;
  readonly name: string;
  readonly def: DefId;
  /** What an import of it brings in. */
  readonly entry: names.ScopeEntry;
}

function itemNamedBy(ctx: AssistContext, path: ast.Path, count: number): DefId | undefined {
  const definition = classifyPath(ctx.sema, ctx.located(path), count)[0]?.definition;
  return definition?.kind === "def" ? definition.def : undefined;
}

function qualifiedAt(ctx: AssistContext, path: ast.Path): Qualified | undefined {
  const count = Math.max(2, path.segments.findIndex(({ end }) => ctx.range.end <= end) + 1);
  const name = path.segments[count - 1]?.nameRef?.ident;
  const module = name === undefined ? undefined : itemNamedBy(ctx, path, count - 1);
  if (name === undefined || module === undefined || names.kindOf(ctx.db, module) !== "module") return undefined;
  const def = itemNamedBy(ctx, path, count);
  const entry = names.entryIn(names.finishedWorld(ctx.db), module, name);
  return def === undefined || !entry ? undefined : { count, name, def, entry };
}

/** Whether the bare name is free at `node`, or already means the item. */
function standing(ctx: AssistContext, node: ast.SyntaxNode, { name, entry }: Qualified): "free" | "same" | "taken" {
  const { db } = ctx;
  const scope = ctx.scopeAt(node);
  const world = names.finishedWorld(db);
  const isLocal = entry.value && localsAt(ctx.sema, ctx.located(node))?.locals.some((local) => local.name === name);
  if (isLocal || names.lookupGeneric(db, scope, name)) return "taken";
  const pairs = names.NAMESPACES.flatMap((namespace) => {
    const textual = namespace === "macro" ? names.textualMacros(world, scope.module, name)[0] : undefined;
    const now = textual ?? names.lookupLexical(world, scope.module, name, namespace);
    return entry[namespace] ? { now, wanted: entry[namespace].def } : [];
  });
  if (pairs.every(({ now, wanted }) => now === wanted)) return "same";
  return pairs.every(({ now }) => now === undefined) ? "free" : "taken";
}

function leavesIn(items: readonly ast.Item[]): { leaf: ast.UseTree; name: string | undefined; path: string[] }[] {
  return items
    .flatMap((item) => (item.kind === "Use" ? names.useLeaves(item.useTree) : []))
    .map((leaf) => {
      const path = writtenPath(leaf).filter((segment, index) => index === 0 || segment !== "self");
      return { leaf, name: leaf.rename ? leaf.rename.name?.text : path.at(-1), path };
    });
}

/** A trait that comes into scope competes for every call that has the name of one of its items. */
function disturbsCalls(ctx: AssistContext, trait: DefId, holder: ast.SyntaxNode, module: DefId): boolean {
  const { db, sema } = ctx;
  if (names.kindOf(db, trait) !== "trait" || names.traitsInScope(db, module).includes(trait)) return false;
  const isDisturbed = (name: string, { start }: TextRange): boolean => {
    const token = holder.tokenAt(start);
    if (token?.kind !== "ident" || !/^(\.|::?)$/.test(token.previousNonTrivia?.text ?? "")) return false;
    const [found] = classify(sema, beside(ctx.root, token));
    // In a macro's definition, or under another `cfg`.
    if (!found) return token.previousNonTrivia?.text === ".";
    if (!found.instance) return false;
    const own = traitOfItem(db, found.instance.def);
    const call = found.at.node.parent.parent;
    if (own === trait) return false;
    if (call?.kind !== "MethodCallExpr") {
      const path = call?.parent;
      const through = path?.kind === "Path" && classifyPath(sema, beside(found.at, path), path.segments.length - 1)[0];
      return own !== undefined && !(through && through.definition.kind === "def" && through.definition.def === own);
    }
    const type = call.receiver && typeOfExpr(sema, beside(found.at, call.receiver));
    return type === undefined || methodsOn(db, ctx.scopeAt(token.parent), type, { traits: [trait], name }).length > 0;
  };
  return names
    .membersOf(db, trait)
    .names.some((name) => [...rangesOfWord(ctx.text, name, holder)].some((word) => isDisturbed(name, word)));
}

/** Stays with the route that the user chose, such as `core` rather than `std`. */
function pathToImport(
  ctx: AssistContext,
  path: ast.Path,
  found: Qualified,
  items: readonly ast.Item[],
): string | undefined {
  const { db } = ctx;
  const { module } = ctx.scopeAt(path);
  const written = path.segments.slice(0, found.count).map(({ nameRef }) => nameRef?.text ?? "");
  const declared = names.lookupDeclared(names.finishedWorld(db), module, written[0], "type");
  if (path.isAbsolute) return `::${written.join("::")}`;
  if (!declared && (ctx.edition > 2015 || /^(self|super|crate)$/.test(written[0]))) return written.join("::");
  const named = names.namedModuleAt(db, module);
  const isOwn =
    declared && names.lookupDeclared(names.finishedWorld(db), named, written[0], "type")?.def === declared.def;
  const through = isOwn ? leavesIn(items).filter(({ name }) => name === written[0]) : [];
  if (through.length === 1 && through[0].leaf.closest("Use")?.attrs.length === 0) {
    return [...through[0].path, ...written.slice(1)].join("::");
  }
  // Several imports of one name are alternatives under `cfg`, and the new one has to follow them.
  if (through.length > 0) return `self::${written.join("::")}`;
  return importPath(db, found.def, named, importConfig(ctx.options.settings), found.name);
}

/** Under a statement, arm or field that `cfg` turns off. */
function isLeftOutOfBody(ctx: AssistContext, path: ast.Path): boolean {
  if (contextOf(ctx.sema, ctx.located(path)).body === undefined) return false;
  const code = path.closest((node) => ast.isExpr(node) || ast.isPat(node));
  return code !== undefined && !(ast.isExpr(code) ? ctx.exprOf(code) : ctx.patOf(code));
}

function addImport(
  ctx: AssistContext,
  builder: EditBuilder,
  at: ast.Path,
  path: string,
  gates: readonly ast.Attr[],
): void {
  if (gates.length === 0) {
    for (const edit of insertImports(at, [path], importConfig(ctx.options.settings))) builder.replace(edit, edit.text);
    return;
  }
  const items = at.closest("SourceFile", "ItemList")?.items ?? [];
  const text = `${[...new Set(gates.map((gate) => `${gate.text}\n`))].join("")}use ${path};`;
  const last = items.findLast(({ kind }) => kind === "Use");
  if (last) builder.insertAfter(last, text);
  else builder.insertBefore(ast.rangeWithDocs(items[0]), text, "\n\n");
}

export const replaceQualifiedNameWithUse = defineAssist({
  id: "replace_qualified_name_with_use",
  kind: "refactor.rewrite",
  doc: "Imports the item that a path names, and shortens that path throughout the module. Under a `cfg`, the import gets the same one.",
  example: {
    before: "mod garden { pub struct Hose; }\nfn swap(old: crate::garden::Ho$0se) -> crate::garden::Hose { old }",
    after: "use crate::garden::Hose;\n\nmod garden { pub struct Hose; }\nfn swap(old: Hose) -> Hose { old }",
  },
  offer(ctx) {
    const path = ctx.nodeAtCursor("Path");
    const holder = path?.closest("SourceFile", "ItemList");
    if (!path || !holder || path.segments.length < 2 || path.closest("Use", "Visibility")) return undefined;
    const found = qualifiedAt(ctx, path);
    const status = found && standing(ctx, path, found);
    if (!found || status === "taken") return undefined;
    const { count, name, def } = found;
    const imported = status === "same" ? undefined : pathToImport(ctx, path, found, holder.items);
    if (status === "free") {
      // Such a declaration is turned off, or the name would not be free.
      const isDeclared =
        leavesIn(holder.items).some((leaf) => leaf.name === name) ||
        holder.items.some((item) => "name" in item && item.name?.ident === name && item.attrs.length > 0);
      if (imported === undefined || isDeclared || disturbsCalls(ctx, def, holder, ctx.scopeAt(path).module))
        return undefined;
    }
    const around = path.ancestors().filter((node) => node !== holder && encloses(holder, node));
    const isGate = ({ pathText }: ast.Attr): boolean => pathText === "cfg";
    const gates = around.flatMap((node) => node.attrs.filter(isGate)).reverse();
    if (gates.length > 0 && isLeftOutOfBody(ctx, path)) return undefined;
    const area = around.find((node) => node.attrs.some(isGate)) ?? (status === "same" ? path : holder);
    const spelling = (each: ast.Path): string =>
      each.segments
        .slice(0, count)
        .map(({ nameRef }) => nameRef?.ident)
        .join();
    return {
      label: "Replace qualified path with use",
      target: path,
      edit(builder) {
        if (imported !== undefined) addImport(ctx, builder, path, imported, gates);
        for (const each of area.descendantsOfKind("Path")) {
          if (spelling(each) !== spelling(path) || each.closest("SourceFile", "ItemList") !== holder) continue;
          if (each.closest("Use", "Visibility") || contextOf(ctx.sema, ctx.located(each)).inactive) continue;
          if (itemNamedBy(ctx, each, count) !== def || standing(ctx, each, found) === "taken") continue;
          builder.delete({ start: each.start, end: each.segments[count - 1].nameRef?.start ?? each.start });
        }
      },
    };
  },
});
