/** The styles of keywords, literals and punctuation, which need little more than the node that they are in. */
import { isOneOf } from "../../base/tags";
import type { TextRange } from "../../base/text";
import { parseFormatString } from "../../macros";
import { type Located, type Semantics, beside, typeOfExpr } from "../../semantics";
import * as ast from "../../syntax";
import { tyData } from "../../types";
import { Modifier, type Style, type TokenType, style } from "./legend";

export interface Span extends TextRange, Style {}

const CONTROL_FLOW = /^(if|else|match|loop|while|for|in|break|continue|return|yield|become|await)$/;

export function keywordStyle(text: string, parent?: ast.SyntaxKind): Style {
  if (text === "true" || text === "false") return style("boolean");
  if (text === "self" || text === "Self") return style(text === "self" ? "selfKeyword" : "selfTypeKeyword");
  const isBinder = parent === "Impl" || parent === "ForBinder" || parent === "Visibility";
  let modifiers = CONTROL_FLOW.test(text) && !isBinder ? Modifier.controlFlow : 0;
  if (text === "async" || text === "await") modifiers |= Modifier.async;
  if (text === "unsafe") modifiers |= Modifier.unsafe;
  if (text === "const" && parent !== "PtrType") modifiers |= Modifier.constant;
  return style("keyword", modifiers);
}

// prettier-ignore
export const LITERAL_TYPES: Partial<Record<ast.TokenKind, TokenType>> = {
  int: "number", float: "number", byte: "number", char: "character", string: "string", byteString: "string",
  cString: "string", lifetime: "lifetime", comment: "comment",
};

// prettier-ignore
const PUNCTUATION: Readonly<Record<string, TokenType | undefined>> = {
  "(": "parenthesis", ")": "parenthesis", "[": "bracket", "]": "bracket", "{": "brace", "}": "brace", ",": "comma",
  ":": "colon", ";": "semicolon", "<": "angle", ">": "angle",
};
const OPERATOR = /^(::|->|=>|\.|\.\.[.=]?|=|@|&)$/;

function binaryType(op: ast.BinExpr["op"]): TokenType {
  if (op === "&&" || op === "||") return "logical";
  if (ast.isComparisonOperator(op)) return "comparison";
  if (op === "=") return "operator";
  return isOneOf(op, "+", "-", "*", "/", "%", "+=", "-=", "*=", "/=", "%=") ? "arithmetic" : "bitwise";
}

export function punctuationStyle(sema: Semantics, token: Located<ast.SyntaxToken>): Style {
  const { text, parent } = token.node;
  switch (parent.kind) {
    case "BinExpr":
      return style(binaryType(parent.op), ast.isCompoundAssignment(parent.op) ? Modifier.mutable : 0);
    case "PrefixExpr": {
      if (text !== "*")
        return style(text === "!" ? "negation" : parent.expr?.kind === "Literal" ? "number" : "operator");
      const operand = parent.expr && typeOfExpr(sema, beside(token, parent.expr));
      return style("operator", operand !== undefined && tyData(operand).kind === "pointer" ? Modifier.unsafe : 0);
    }
    case "TryExpr":
      return style("operator", Modifier.controlFlow);
    case "MacroCall":
    case "MacroRules":
      if (text === "!") return style("macroBang");
      break;
    case "NeverType":
      return style("builtinType");
    case "PtrType":
      return style("keyword");
    case "TypeBoundList":
      return style("operator");
    default:
  }
  return style(PUNCTUATION[text] ?? (OPERATOR.test(text) ? "operator" : "punctuation"));
}

const ESCAPE = /\\(?:([nrt0\\'"\n]|x[\da-fA-F]{2}|u\{[\da-fA-F_]{1,8}\})|[^])/gu;

/** The escapes in a quoted literal. */
export function escapesIn({ text, start }: ast.SyntaxToken): Span[] {
  if (!text.includes("\\") || /^[bc]?r/.test(text)) return [];
  return [...text.matchAll(ESCAPE)].map((match) => ({
    start: start + match.index,
    end: start + match.index + match[0].length,
    ...style(match[1] === undefined ? "invalidEscapeSequence" : "escapeSequence"),
  }));
}

/** The placeholders of a format string that starts at `start`, without the names that they capture. */
export function placeholdersIn(literal: string, start: number): Span[] {
  return (parseFormatString(literal)?.placeholders ?? []).flatMap((placeholder) => {
    const names = [placeholder.value, placeholder.width, placeholder.precision].filter(
      (argument) => argument?.kind === "name",
    );
    const cuts = [placeholder.start, ...names.flatMap((name) => [name.start, name.end]), placeholder.end];
    return cuts.slice(1).map((end, index) => ({
      start: start + cuts[index],
      end: start + end,
      ...style(index % 2 === 0 ? "formatSpecifier" : "variable"),
    }));
  });
}
