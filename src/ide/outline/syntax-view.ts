/** Shows a syntax tree in the formats that editors' tree viewers read. */
import type { TextRange } from "../../base/text";
import { printTree, type SyntaxElement, type SyntaxNode } from "../../syntax";

const PUNCTUATION: Readonly<Record<string, string>> = {
  "(": "L_PAREN",
  ")": "R_PAREN",
  "[": "L_BRACK",
  "]": "R_BRACK",
  "{": "L_CURLY",
  "}": "R_CURLY",
  "<": "L_ANGLE",
  ">": "R_ANGLE",
  ",": "COMMA",
  ";": "SEMICOLON",
  ":": "COLON",
  "::": "COLON2",
  ".": "DOT",
  "=": "EQ",
  "->": "THIN_ARROW",
  "=>": "FAT_ARROW",
};

/** Viewers highlight kinds that are written like `BLOCK_EXPR`. */
function shownKind(element: SyntaxElement): string {
  if (element.kind === "keyword") return `${element.text.toUpperCase()}_KW`;
  if (element.kind === "punct") return PUNCTUATION[element.text] ?? "PUNCT";
  if (element.kind === "int" || element.kind === "float") return `${element.kind.toUpperCase()}_NUMBER`;
  return element.kind.replace(/(?<=[a-z])[A-Z]/g, "_$&").toUpperCase();
}

export function syntaxTreeText(root: SyntaxNode, range?: TextRange): string {
  return printTree(range && range.start < range.end ? root.covering(range) : root, shownKind);
}

/** `place` gives an offset's `[offset, line, column]`. */
export function syntaxTreeJson(root: SyntaxNode, place: (offset: number) => readonly number[]): string {
  const describe = (element: SyntaxElement): object => ({
    type: element.isToken ? "Token" : "Node",
    kind: shownKind(element),
    start: place(element.start),
    end: place(element.end),
    children: element.isToken ? undefined : element.elements.map(describe),
  });
  return JSON.stringify(describe(root));
}
