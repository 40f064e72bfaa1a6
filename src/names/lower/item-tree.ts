/** Reduces a source's syntax to its item tree, and notes on the side where everything in that tree is written. */
import { isKind } from "../../base/tags";
import type { TextRange } from "../../base/text";
import type { CfgSet } from "../../inputs/cfg";
import * as ast from "../../syntax";
import type { DefEntry, Entry, ItemTree } from "../model/item-tree";
import { type ItemData, findAttr } from "../model/items";
import type { ItemSpan } from "../model/sources";
import { type LoweredAttrs, type MacroAttrSpan, isActive, lowerAttrs } from "./attrs";
import { holdsCrateWideItem } from "./body-scan";
import { type DefNode, ItemDataLowering, definitionRange, lowerVisibility, procMacroOf } from "./item-data";
import { TypeLowering, identOf, lowerSimplePath } from "./type-refs";
import { lowerImport, useLeaves } from "./use-trees";

export interface Layout {
  readonly text: string;
  readonly tree: ItemTree;
  /** For every entry, and for every macro call that is not inside another item's body. */
  readonly spans: ReadonlyMap<string, ItemSpan>;
  readonly macroAttrSpans: ReadonlyMap<string, readonly MacroAttrSpan[]>;
  /** Where each item with such attributes starts, counting the doc comments above it. */
  readonly documentedStarts: ReadonlyMap<string, number>;
  /** The items that `cfg` turns off. */
  readonly inactive: readonly TextRange[];
}

const NONE: readonly never[] = [];
const BLOCK: ItemData = { kind: "block", name: "", visibility: "", attrs: NONE, inline: true };
/** Tells impls apart well enough that adding one rarely renumbers another. */
const IMPL_KEY_LENGTH = 60;

/**
 * `isBody` says that the root holds one item, of which only the inside matters. `added` are inner attributes
 * that the build system gives a crate's root, without their `#![ ]`.
 */
export function lowerItemTree(root: ast.Root, cfg: CfgSet, isBody: boolean, added: readonly string[] = NONE): Layout {
  const written = root.kind === "SourceFile" ? root.innerAttrs : NONE;
  const innerAttrs = [...written, ...added.flatMap((text) => ast.parse(`#![${text}]`, "file").innerAttrs)];
  return new ItemTreeLowering(cfg).run(root, isBody, innerAttrs);
}

/** The macro call that a statement or a block's tail consists of. */
export function statementMacro(node: ast.SyntaxNode | undefined): ast.MacroCall | undefined {
  if (node?.kind === "ExprStmt") return statementMacro(node.expr);
  return node?.kind === "MacroExpr" ? node.macroCall : node?.kind === "MacroCall" ? node : undefined;
}

export function isActiveStatement(node: ast.SyntaxNode, cfg: CfgSet): boolean {
  if (!isActive(node, cfg)) return false;
  if (node.kind === "ExprStmt") return !node.expr || isActiveStatement(node.expr, cfg);
  return node.kind !== "BlockExpr" || isActiveInside(node, cfg);
}

/** `fn f() { #![cfg(test)] }` turns off the whole function. */
function isActiveInside(node: ast.SyntaxNode, cfg: CfgSet): boolean {
  return isActive({ attrs: node.innerAttrs }, cfg);
}

class ItemTreeLowering {
  private readonly spans = new Map<string, ItemSpan>();
  private readonly macroAttrSpans = new Map<string, readonly MacroAttrSpan[]>();
  private readonly documentedStarts = new Map<string, number>();
  private readonly inactive: TextRange[] = [];
  private readonly blocks: DefEntry[] = [];
  private readonly repeats = new Map<string, number>();
  private signatureOwner = "";
  private readonly types: TypeLowering = new TypeLowering(
    (call) => ({
      kind: "macro",
      path: this.types.path(call.path),
      key: this.addCall(call, this.signatureOwner),
    }),
    (param) => isActive(param, this.cfg),
  );
  private readonly data: ItemDataLowering;

  constructor(private readonly cfg: CfgSet) {
    this.data = new ItemDataLowering(this.types, cfg);
  }

  run(root: ast.Root, isBody: boolean, innerAttrs: readonly ast.Attr[]): Layout {
    const { active, attrs } = lowerAttrs(innerAttrs, this.cfg);
    let roots: readonly Entry[] = NONE;
    if (root.kind === "MacroStmts") roots = this.statements(root, "");
    else if (root.kind !== "SourceFile" && root.kind !== "MacroItems") this.code(root, "");
    else if (isBody) roots = this.inside(root.items[0]);
    else if (active) roots = this.items(root.items, "");
    const { spans, macroAttrSpans, documentedStarts, inactive, blocks } = this;
    return {
      text: root.source,
      tree: { attrs, inactive: !active, roots, blocks },
      spans,
      macroAttrSpans,
      documentedStarts,
      inactive,
    };
  }

  private inside(item: ast.Item | undefined): readonly Entry[] {
    if (item?.kind === "Impl") return this.items(item.assocItemList?.items, "");
    for (const child of item?.children ?? NONE) this.code(child, "");
    return NONE;
  }

  private addKey(base: string, node: TextRange, focus: TextRange): string {
    let key = base;
    if (this.spans.has(base)) {
      const count = (this.repeats.get(base) ?? 0) + 1;
      this.repeats.set(base, count);
      key = `${base}#${count}`;
    }
    this.spans.set(key, { start: node.start, end: node.end, focusStart: focus.start, focusEnd: focus.end });
    return key;
  }

  private addCall(call: ast.MacroCall, prefix: string): string {
    const name = identOf(call.path?.segments.at(-1)?.nameRef);
    return this.addKey(`${prefix}!${name}`, call, call.tokenTree ?? { start: call.end, end: call.end });
  }

  /** Finds the blocks and macro calls in an expression, pattern or type. */
  private code(node: ast.SyntaxNode, prefix: string): void {
    if (node.kind === "MacroCall") this.addCall(node, prefix);
    else if (node.kind === "BlockExpr") this.block(node, prefix);
    else if (node.kind !== "Attr") for (const child of node.children) this.code(child, prefix);
  }

  private block(node: ast.BlockExpr, prefix: string): void {
    const mayHoldItems =
      node.statements.some((statement) => ast.isItem(statement) || statementMacro(statement)) ||
      statementMacro(node.tailExpr);
    if (!mayHoldItems) {
      for (const child of node.children) this.code(child, prefix);
      return;
    }
    const key = this.addKey("{", node, node);
    this.blocks.push({ kind: "def", key, macroAttrs: NONE, data: BLOCK, children: this.statements(node, key) });
  }

  private statements(node: ast.BlockExpr | ast.MacroStmts, prefix: string): Entry[] {
    const entries: Entry[] = [];
    for (const statement of node.tailExpr ? [...node.statements, node.tailExpr] : node.statements) {
      const call = statementMacro(statement);
      if (call) {
        if (!isActiveStatement(statement, this.cfg)) continue;
        entries.push({ kind: "call", key: this.addCall(call, ""), macroAttrs: NONE, path: lowerSimplePath(call.path) });
      } else if (ast.isItem(statement)) this.item(statement, prefix, entries);
      else this.code(statement, "");
    }
    return entries;
  }

  private items(nodes: readonly (ast.Item | ast.Variant)[] | undefined, prefix: string): readonly Entry[] {
    if (!nodes || nodes.length === 0) return NONE;
    const entries: Entry[] = [];
    for (const node of nodes) this.item(node, prefix, entries);
    return entries;
  }

  private item(node: ast.Item | ast.Variant, prefix: string, entries: Entry[]): void {
    const written = node.kind === "Module" && node.itemList ? [...node.attrs, ...node.innerAttrs] : node.attrs;
    const attrs = lowerAttrs(written, this.cfg);
    if (!attrs.active || (isKind(node, "Fn", "Impl", "Trait", "ExternBlock") && !isActiveInside(node, this.cfg))) {
      this.inactive.push({ start: node.start, end: node.end });
      return;
    }
    const entry = this.entry(node, prefix, attrs);
    if (attrs.spans.length > 0) {
      this.macroAttrSpans.set(entry.key, attrs.spans);
      this.documentedStarts.set(entry.key, ast.rangeWithDocs(node).start);
    }
    entries.push(entry);
    const macro = entry.kind === "def" && entry.data.kind === "fn" && procMacroOf(entry.data);
    if (macro && node.kind === "Fn") {
      const key = this.addKey(`${prefix}/proc ${macro.name}`, node, node.name ?? node);
      entries.push({ kind: "def", key, macroAttrs: NONE, data: macro, children: NONE });
      // Dependents see the macro, never the function.
      entries[entries.length - 2] = { ...entry, data: { ...entry.data, visibility: "" } };
    }
  }

  private entry(node: ast.Item | ast.Variant, prefix: string, lowered: LoweredAttrs): Entry {
    const { macroAttrs } = lowered;
    switch (node.kind) {
      case "Use": {
        const key = this.addKey(`${prefix}/use`, node, node);
        const imports = useLeaves(node.useTree).map(lowerImport);
        const isPrelude = findAttr(lowered, "prelude_import") !== undefined;
        return { kind: "use", key, macroAttrs, visibility: lowerVisibility(node.visibility), imports, isPrelude };
      }
      case "ExternCrate": {
        const crate = identOf(node.nameRef);
        const key = this.addKey(`${prefix}/crate ${crate}`, node, node.nameRef ?? node);
        const name = !node.rename ? crate : node.rename.isUnderscore ? "_" : identOf(node.rename.name);
        const macroUse = findAttr(lowered, "macro_use") !== undefined;
        return {
          kind: "externCrate",
          key,
          macroAttrs,
          visibility: lowerVisibility(node.visibility),
          crate,
          name,
          macroUse,
        };
      }
      case "ExternBlock": {
        const key = this.addKey(`${prefix}/extern`, node, node);
        return { kind: "externBlock", key, macroAttrs, children: this.items(node.externItemList?.items, prefix) };
      }
      case "MacroCall":
        return { kind: "call", key: this.addCall(node, prefix), macroAttrs, path: lowerSimplePath(node.path) };
      default:
        return this.def(node, prefix, lowered);
    }
  }

  private def(node: DefNode, prefix: string, { attrs, macroAttrs }: LoweredAttrs): DefEntry {
    let name = "";
    let key: string;
    if (node.kind === "Impl") {
      const header = `${node.trait?.text ?? ""} ${node.selfType?.text ?? ""}`.slice(0, IMPL_KEY_LENGTH);
      key = this.addKey(`${prefix}/Impl ${header}`, node, node.selfType ?? node);
    } else {
      name = node.kind === "Const" && !node.name ? "_" : identOf(node.name);
      const isMacro = node.kind === "MacroRules" || node.kind === "MacroDef";
      // A macro's span ends with its rules, which is how positions in them are found again.
      const range = isMacro ? { start: node.start, end: definitionRange(node).end } : node;
      key = this.addKey(`${prefix}/${node.kind} ${name}`, range, node.name ?? node);
    }
    this.signatureOwner = key;
    const data = this.data.lower(node, name, attrs);
    const entry: DefEntry = { kind: "def", key, macroAttrs, data, children: this.items(childrenOf(node), key) };
    const code = codeIn(node);
    const hostsItems = code && (name === "_" || holdsCrateWideItem(code.text));
    return hostsItems ? { ...entry, hostsItems } : entry;
  }
}

/** The part of an item that has bodies or initialisers in it. */
function codeIn(node: DefNode): ast.SyntaxNode | undefined {
  if (isKind(node, "Fn", "Const", "Static")) return node.body;
  return isKind(node, "Impl", "Trait") ? node.assocItemList : node.kind === "Enum" ? node.variantList : undefined;
}

function childrenOf(node: DefNode): readonly (ast.Item | ast.Variant)[] | undefined {
  if (node.kind === "Trait") return node.assocItemList?.items;
  return node.kind === "Module" ? node.itemList?.items : node.kind === "Enum" ? node.variantList?.variants : undefined;
}
