/**
 * Gives every token of a file its style.
 *
 * A macro's expansion is walked once and its tokens are mapped up to the file. Following each argument down
 * instead would cost time quadratic in the size of the call.
 */
import type { FilePath, TextRange } from "../../base/text";
import { type SourceId, crateOf, isBuiltinAttribute, itemData, sourceOf } from "../../names";
import {
  type Located,
  type Semantics,
  beside,
  classifyHere,
  expansionsOf,
  rangeOf,
  replacementOf,
  writtenRange,
} from "../../semantics";
import * as ast from "../../syntax";
import { DocComments } from "./doc-comments";
import { Modifier, type Style, style } from "./legend";
import { LITERAL_TYPES, type Span, escapesIn, keywordStyle, placeholdersIn, punctuationStyle } from "./lexical";
import { NameStyles } from "./names";

/** Of the meanings that a macro gives to one token, the highest is shown. */
function rank({ type, modifiers }: Style): number {
  if (type === "generic" || type === "punctuation" || type === "string") return 0;
  if (type === "unresolvedReference") return 1;
  return modifiers & Modifier.declaration ? 3 : 2;
}

export class Highlighter {
  /** In order, without overlaps. */
  readonly spans: Span[] = [];
  private readonly names: NameStyles;
  private readonly docs: DocComments | undefined;
  /** What expansions made of the file's tokens and of the names in its format strings, by where they start. */
  private readonly expanded = new Map<number, Span>();
  private readonly formatStrings = new Set<number>();

  constructor(
    private readonly sema: Semantics,
    private readonly file: FilePath,
    private readonly root: Located<ast.Root>,
    private readonly range: TextRange,
    injectDocs: boolean,
  ) {
    this.names = new NameStyles(sema, crateOf(root.source));
    this.docs = injectDocs ? new DocComments(sema, this.names) : undefined;
    this.visit(root.node, 0, false);
  }

  private visit(node: ast.SyntaxNode, inherited: number, isReplaced: boolean): void {
    const { range, root } = this;
    if (node.end < range.start || node.start > range.end) return;
    const isExpanded = !isReplaced && ast.isItem(node) && this.enterMacro(beside(root, node));
    const inAttribute = node.kind === "Attr" ? Modifier.attribute : 0;
    const inArguments = node.kind === "TokenTree" && node.parent?.kind === "MacroCall" ? Modifier.macro : 0;
    const modifiers = inherited | inAttribute | inArguments;
    for (const element of node.elements) {
      if (!element.isToken) this.visit(element, modifiers, isReplaced || isExpanded);
      else if (element.kind === "comment") this.addComment(element);
      else if (element.kind !== "whitespace" && element.end >= range.start && element.start <= range.end)
        this.addToken(element, modifiers);
    }
  }

  private enterMacro(item: Located<ast.Item>): boolean {
    const { db } = this.sema;
    const { node } = item;
    const id = node.kind === "MacroCall" ? expansionsOf(this.sema, item).at(-1) : replacementOf(this.sema, item);
    const source = id === undefined ? undefined : sourceOf(db, id);
    if (id === undefined || source?.kind !== "expansion") return false;
    const macro = itemData(db, source.macro);
    if (node.kind === "MacroCall" && macro.kind === "macro" && macro.builtin?.includes("format_args")) {
      const template = node.tokenTree?.tokens().find(({ kind }) => kind === "string");
      const written = template && writtenRange(db, rangeOf(beside(item, template)));
      if (written?.file === this.file) this.formatStrings.add(written.start);
    }
    this.visitExpansion(id, this.sema.root(id));
    return true;
  }

  private visitExpansion(source: SourceId, node: ast.SyntaxNode): void {
    if (node.kind === "Attr" || node.kind === "TokenTree") return;
    if (ast.isItem(node) && this.enterMacro({ source, node }) && node.kind !== "MacroCall") return;
    for (const element of node.elements) {
      if (!element.isToken) this.visitExpansion(source, element);
      if (!element.isToken || element.isTrivia) continue;
      const written = writtenRange(this.sema.db, { source, start: element.start, end: element.end });
      // A proc macro may give a token of its own the place of one of the user's.
      if (written?.file !== this.file || !this.root.node.source.startsWith(element.text, written.start)) continue;
      if (written.end < this.range.start || written.start > this.range.end) continue;
      const known = this.expanded.get(written.start);
      const found = this.styleOf({ source, node: element });
      if (found && (!known || rank(found) > rank(known)))
        this.expanded.set(written.start, { start: written.start, end: written.end, ...found });
    }
  }

  private styleOf(token: Located<ast.SyntaxToken>): Style | undefined {
    const { kind, text, parent } = token.node;
    if (parent.kind === "Name" || parent.kind === "NameRef" || parent.kind === "Lifetime")
      return this.names.ofName(token);
    if (kind === "punct") return punctuationStyle(this.sema, token);
    if (text === "_") return style("punctuation");
    if (kind === "keyword" || (kind === "ident" && ast.isKeyword(text, 2021))) return keywordStyle(text, parent.kind);
    const type = kind === "ident" ? "generic" : LITERAL_TYPES[kind];
    return type && style(type);
  }

  private attributeStyle(token: Located<ast.SyntaxToken>): Style | undefined {
    const { node } = token;
    const attr = node.parent.closest("Attr");
    if (!attr) return undefined;
    const isBracket =
      /^[#![\]]$/.test(node.text) && (node.end === attr.end || !/\w/.test(attr.source.slice(attr.start, node.start)));
    if (isBracket) return style("attributeBracket");
    if (node.kind !== "ident") return undefined;
    const isInPath = !/[(={]/.test(attr.source.slice(attr.start, node.start));
    if (isInPath && isBuiltinAttribute(attr.pathText))
      return style(attr.pathText.includes("::") ? "toolModule" : "builtinAttribute");
    const [meaning] = classifyHere(this.sema, token);
    return meaning ? this.names.ofDefinition(meaning.definition) : isInPath ? style("decorator") : undefined;
  }

  private addToken(token: ast.SyntaxToken, inherited: number): void {
    const located = beside(this.root, token);
    const found =
      (inherited & Modifier.attribute ? this.attributeStyle(located) : undefined) ??
      this.expanded.get(token.start) ??
      this.styleOf(located);
    if (!found) return;
    const whole = { start: token.start, end: token.end, type: found.type, modifiers: found.modifiers | inherited };
    if (found.type !== "string" && found.type !== "character" && token.kind !== "byte")
      return void this.spans.push(whole);
    const placeholders = this.formatStrings.has(token.start) ? placeholdersIn(token.text, token.start) : [];
    const resolved = placeholders.map((span) => (span.type === "variable" && this.expanded.get(span.start)) || span);
    this.addAround(
      whole,
      [...escapesIn(token), ...resolved].sort((a, b) => a.start - b.start),
    );
  }

  private addComment(token: ast.SyntaxToken): void {
    const docStyle = ast.docStyle(token.parent.source, token.start);
    const isDoc = docStyle === "outer" || docStyle === "inner";
    const inner = isDoc ? this.docs?.spansIn(beside(this.root, token)) : undefined;
    if (token.end < this.range.start || token.start > this.range.end) return;
    this.addAround(
      { start: token.start, end: token.end, ...style("comment", isDoc ? Modifier.documentation : 0) },
      inner ?? [],
    );
  }

  /** The parts, and pieces of the whole between them. */
  private addAround(whole: Span, parts: readonly Span[]): void {
    let at = whole.start;
    for (const part of parts) {
      if (part.start < at || part.start === part.end) continue;
      if (at < part.start) this.spans.push({ ...whole, start: at, end: part.start });
      this.spans.push(part);
      at = part.end;
    }
    if (at < whole.end) this.spans.push({ ...whole, start: at });
  }
}
