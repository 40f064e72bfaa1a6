/** Links and example code inside doc comments. */
import { type Located, type Semantics } from "../../semantics";
import * as ast from "../../syntax";
import { docLinksIn, documentedItem, resolveDocPath } from "../describe/doc-links";
import { isRustFence } from "../describe/render-docs";
import { Modifier, type Style, style } from "./legend";
import { LITERAL_TYPES, type Span, keywordStyle } from "./lexical";
import type { NameStyles } from "./names";

const MARKER_LENGTH = "///".length;
const lexer = new ast.Lexer();

/** Examples are not analysed, so a name is told by its spelling and by what follows it. */
function wordStyle(word: string, following: string): Style {
  if (ast.isKeyword(word, 2021)) return keywordStyle(word);
  if (/^![([{]/.test(following)) return style("macro");
  if (/^[A-Z]/.test(word)) return style(/^[A-Z\d_]{2,}$/.test(word) ? "const" : "struct");
  return style(following.startsWith("::") ? "namespace" : following.startsWith("(") ? "function" : "variable");
}

function codeIn({ text, start }: ast.SyntaxToken): Span[] {
  const spans: Span[] = [];
  for (let at = /^.{3}\s*#(?=\s|$)/.exec(text)?.[0].length ?? MARKER_LENGTH; at < text.length;) {
    const end = Math.max(lexer.read(text, at), at + 1);
    const { type, modifiers } =
      lexer.kind === "ident"
        ? wordStyle(text.slice(at, end), text.slice(end, end + 2))
        : style(LITERAL_TYPES[lexer.kind] ?? "generic");
    if (lexer.kind !== "whitespace")
      spans.push({ start: start + at, end: start + end, type, modifiers: modifiers | Modifier.injected });
    at = end;
  }
  return spans;
}

/** Is given the doc comments of a file in order, since a code block runs over many. */
export class DocComments {
  private fence: "rust" | "other" | undefined;
  private lastEnd = 0;

  constructor(
    private readonly sema: Semantics,
    private readonly names: NameStyles,
  ) {}

  spansIn(comment: Located<ast.SyntaxToken>): Span[] {
    const { node: token } = comment;
    const isContinued =
      token.start - this.lastEnd < 200 && token.parent.source.slice(this.lastEnd, token.start).trim() === "";
    if (!isContinued) this.fence = undefined;
    this.lastEnd = token.end;
    const info = /^\/\/.\s*(?:`{3,}|~{3,})(.*)/.exec(token.text)?.[1];
    if (info !== undefined) this.fence = this.fence ? undefined : isRustFence(info) ? "rust" : "other";
    if (info !== undefined || this.fence === "other") return [];
    if (this.fence) return codeIn(token);
    const links = token.text.includes("[") ? docLinksIn(token) : [];
    const owner = links.length > 0 ? documentedItem(this.sema, comment) : undefined;
    return links.flatMap(({ start, end, path }) => {
      const definition = owner === undefined ? undefined : resolveDocPath(this.sema, owner, path);
      const modifiers = Modifier.documentation | Modifier.injected | Modifier.intraDocLink;
      return definition ? [{ start, end, type: this.names.ofDefinition(definition).type, modifiers }] : [];
    });
  }
}
