/** The fields that grammar/ast.txt marks with `{type}`. */
import { type Attr, isExpr, isPat, isType, type NodeByKind, type SyntaxKind, type SyntaxNode } from "./generated/ast";
import { Lexer, type LiteralKind, skipTrivia } from "./scan";
import { nameSpelt, normalised } from "./spelling";

type ComputedFields = {
  [K in SyntaxKind]?: { [F in keyof NodeByKind[K]]?: (node: NodeByKind[K]) => NodeByKind[K][F] };
};

const lexer = new Lexer();
const BLOCK_MODIFIERS = ["unsafe", "async", "const", "try", "gen"] as const;

function ident(node: SyntaxNode): string {
  return nameSpelt(node.text);
}

function startsWithPathSeparator(node: SyntaxNode): boolean {
  return node.source.startsWith("::", node.start);
}

function attrContent(attr: Attr): string {
  const { text } = attr;
  const content = text.slice(text.indexOf("[") + 1, text.endsWith("]") ? -1 : undefined).trim();
  return content.startsWith("unsafe") ? (/^unsafe\s*\((.*)\)$/s.exec(content)?.[1].trim() ?? content) : content;
}

function attrPathText(attr: Attr): string {
  const content = attrContent(attr);
  let path = "";
  for (let pos = skipTrivia(content, 0); pos < content.length; pos = skipTrivia(content, lexer.end)) {
    const word = content.slice(pos, lexer.read(content, pos));
    if (lexer.kind !== "ident" && word !== "::") break;
    path += word;
  }
  return path;
}

/** Asking an unparsed body for its keywords would parse it, and it has none. */
function hasBlockKeyword(block: SyntaxNode, keyword: string): boolean {
  return block.source[block.start] !== "{" && block.token(keyword) !== undefined;
}

function rangeBound<T extends SyntaxNode>(side: "lower" | "upper", guard: (node: SyntaxNode) => node is T) {
  return (range: SyntaxNode): T | undefined => {
    const parts = range.children.filter((child) => child.kind !== "Attr" && child.kind !== "Error");
    const bound = side === "lower" ? parts.at(0) : parts.at(-1);
    if (!bound || !guard(bound)) return undefined;
    const isUpper = bound.end === range.end;
    return isUpper === (side === "upper") ? bound : undefined;
  };
}

export const COMPUTED_FIELDS: ComputedFields = {
  Name: { ident },
  NameRef: { ident },
  Lifetime: { ident: ({ text }) => normalised(text.startsWith("'r#") ? `'${text.slice(3)}` : text) },
  Attr: {
    isInner: ({ source, start }) => source[skipTrivia(source, start + 1)] === "!",
    content: attrContent,
    pathText: attrPathText,
  },
  Abi: { abiName: (abi) => /"(.*)"/.exec(abi.text)?.[1] },
  Path: { isAbsolute: startsWithPathSeparator },
  UseTree: { isAbsolute: startsWithPathSeparator },
  Impl: {
    selfType(impl) {
      const types = impl.children.filter((child) => isType(child) || child.kind === "Missing");
      const last = types.at(-1);
      return isType(last) ? last : undefined;
    },
  },
  MacroDef: {
    args(macro) {
      const trees = macro.children.filter((child) => child.kind === "TokenTree");
      return trees.length > 1 ? trees[0] : undefined;
    },
  },
  ExprStmt: { hasSemicolon: ({ source, end }) => source[end - 1] === ";" },
  BlockExpr: {
    modifier: (block) => BLOCK_MODIFIERS.find((keyword) => hasBlockKeyword(block, keyword)),
    isMove: (block) => hasBlockKeyword(block, "move"),
  },
  BuiltinExpr: { fields: (builtin) => builtin.children.filter((child) => child.kind === "NameRef").slice(1) },
  Literal: {
    literalKind(literal) {
      const start = skipTrivia(literal.source, literal.attrs.at(-1)?.end ?? literal.start);
      if (literal.source[start] === "t" || literal.source[start] === "f") return "bool";
      lexer.read(literal.source, start);
      return lexer.kind as LiteralKind;
    },
  },
  RangeExpr: { lower: rangeBound("lower", isExpr), upper: rangeBound("upper", isExpr) },
  RangePat: { lower: rangeBound("lower", isPat), upper: rangeBound("upper", isPat) },
};
