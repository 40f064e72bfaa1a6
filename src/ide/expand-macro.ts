/** Shows what the macro at the cursor expands to, with the calls in the result expanded too. */
import { type FilePosition, type TextEdit, applyEdits, encloses } from "../base/text";
import type { Db } from "../inputs/db";
import { expandBuiltinDerive, prettyPrint } from "../macros";
import * as names from "../names";
import type { MacroData, SourceId } from "../names";
import { type Located, Semantics, beside, classifyHere, descend, expansionsOf, replacementOf } from "../semantics";
import * as ast from "../syntax";

export interface ExpandedMacro {
  readonly name: string;
  readonly expansion: string;
}

export function expandMacro(db: Db, { file, offset }: FilePosition): ExpandedMacro | undefined {
  const sema = new Semantics(db);
  const root = sema.file(file);
  const touching = root?.node.tokensAt(offset) ?? [];
  const token =
    touching.find(({ kind }) => kind === "ident") ?? touching.findLast(({ isTrivia }) => !isTrivia) ?? touching[0];
  if (!root || !token) return undefined;

  // A macro's name may stand in the arguments of another, and is then a call only in that one's expansion.
  const written = beside(root, token);
  const named = [...descend(sema, written), written].flatMap((copy) => expansionNamedBy(sema, copy) ?? []);
  const source = named[0] ?? enclosingExpansion(sema, written);
  if (source === undefined) return undefined;

  const macro = macroOf(db, source);
  const tagged = (tag: string): string => {
    const crate = db.graph.crates.find((each) => each.tag === tag);
    return !crate || crate.id === names.crateOf(source) ? "crate" : crate.name;
  };
  const error = names.expansionOf(db, source).error?.replace(/^/gm, "// ");
  const text = prettyPrint(withMethods(db, source, macro) ?? inlined(sema, source), tagged);
  return {
    name: !macro ? "include!" : macro.form === "call" ? `${macro.name}!` : macro.name,
    expansion: [error, text].filter(Boolean).join("\n"),
  };
}

/** Undefined for an included file. */
function macroOf(db: Db, id: SourceId): MacroData | undefined {
  const source = names.sourceOf(db, id);
  const data = source.kind === "expansion" ? names.itemData(db, source.macro) : undefined;
  return data?.kind === "macro" ? data : undefined;
}

function expansionNamedBy(sema: Semantics, located: Located<ast.SyntaxToken>): SourceId | undefined {
  const { node: token } = located;
  const call = token.parent.closest("MacroCall");
  if (call?.path && encloses(call.path, token)) return expansionsOf(sema, beside(located, call)).at(-1);

  const attr = token.parent.closest("Attr");
  const item = attr?.parent;
  if (!attr || !item || !ast.isItem(item)) return undefined;
  const meant = classifyHere(sema, located).map(({ definition }) => definition);
  return expansionsOf(sema, beside(located, item)).find((id) => {
    const source = names.sourceOf(sema.db, id);
    return meant.some((each) => each.kind === "def" && source.kind === "expansion" && each.def === source.macro);
  });
}

function enclosingExpansion(sema: Semantics, token: Located<ast.SyntaxToken>): SourceId | undefined {
  const items = token.node.parent.ancestors().filter(ast.isItem);
  // Under an attribute macro the written calls are never expanded; their copies are.
  const replacement = items.findLast((item) => replacementOf(sema, beside(token, item)) !== undefined);
  const call = items.find((item) => item.kind === "MacroCall");
  if (!replacement) return call && expansionsOf(sema, beside(token, call)).at(-1);
  const name = call?.path?.lastToken;
  const copies = name ? descend(sema, beside(token, name)) : [];
  return (
    copies.flatMap((copy) => expansionNamedBy(sema, copy) ?? [])[0] ?? replacementOf(sema, beside(token, replacement))
  );
}

/** Analysis leaves the impls of built-in derives empty. */
function withMethods(db: Db, source: SourceId, macro: MacroData | undefined): string | undefined {
  const id = names.sourceOf(db, source);
  if (id.kind !== "expansion" || macro?.form !== "derive" || macro.builtin === undefined) return undefined;
  return expandBuiltinDerive(macro.builtin, names.macroInput(db, source).text, {
    coreTag: db.crate(names.crateOf(id.macro)).tag,
    cfg: names.cfgOf(db, names.crateOf(source)),
    full: true,
  })?.text;
}

/** The text of an expansion, with each call and each item under an attribute macro replaced by its own expansion. */
function inlined(sema: Semantics, source: SourceId): string {
  const root = sema.root(source);
  const edits: TextEdit[] = [];
  root.walk((node) => {
    if (node.kind === "TokenTree" || node.kind === "Attr") return false;
    if (!ast.isItem(node)) return true;
    const item = { source, node };
    const inner = node.kind === "MacroCall" ? expansionsOf(sema, item).at(-1) : replacementOf(sema, item);
    if (inner === undefined || !isWorthInlining(sema.db, inner)) return true;
    edits.push(replacing(node, inlined(sema, inner), names.sourceOf(sema.db, inner).fragment));
    return false;
  });
  return applyEdits(root.source, edits);
}

/** A call says more than the `builtin #` form that it stands for, or than the remains of a failure. */
function isWorthInlining(db: Db, source: SourceId): boolean {
  const { text, error } = names.expansionOf(db, source);
  return error === undefined && !(macroOf(db, source)?.builtin !== undefined && text.startsWith("builtin #"));
}

function replacing(node: ast.SyntaxNode, text: string, fragment: names.Fragment): TextEdit {
  const { start, end } = node;
  if (fragment === "expression") return { start, end, text: `\x01${text}\n\x02` };
  const statement = node.parent?.parent;
  const takesSemicolon = fragment === "statements" && statement?.kind === "ExprStmt" && /(^|;)\s*$/.test(text);
  return { start, end: takesSemicolon ? statement.end : end, text: ` ${text}\n` };
}
