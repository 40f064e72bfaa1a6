/** The declarations of one file, as a tree. */
import { encloses, type TextRange } from "../../base/text";
import { type Fn, type Impl, isPartOfPattern, rangeWithDocs, type SyntaxNode } from "../../syntax";
import { regions } from "./regions";

export type OutlineKind =
  | "module"
  | "struct"
  | "union"
  | "enum"
  | "variant"
  | "field"
  | "trait"
  | "impl"
  | "function"
  | "method"
  | "typeAlias"
  | "const"
  | "static"
  | "macro"
  | "externBlock"
  | "local"
  | "region";

export interface OutlineSymbol {
  readonly name: string;
  readonly kind: OutlineKind;
  readonly detail: string | undefined;
  readonly range: TextRange;
  readonly nameRange: TextRange;
  readonly isDeprecated: boolean;
  readonly children: OutlineSymbol[];
}

function oneLine(text: string): string {
  return text
    .replace(/([(<[])\s*\n\s*/g, "$1")
    .replace(/,?\s*\n\s*([)>\]])/g, "$1")
    .replace(/\s+/g, " ");
}

/** Comments would make no sense once the lines are joined. */
function textOf(node: SyntaxNode | undefined): string | undefined {
  return (
    node &&
    oneLine(
      node
        .tokens()
        .map((token) => (token.kind === "comment" ? "" : token.text))
        .join(""),
    )
  );
}

function signature({ genericParamList, paramList, retType }: Fn): string {
  return `fn${textOf(genericParamList) ?? ""}${textOf(paramList) ?? ""}${retType ? ` ${textOf(retType)}` : ""}`;
}

function implName(impl: Impl): string {
  const trait = impl.trait ? `${impl.isNegative ? "!" : ""}${textOf(impl.trait)} for ` : "";
  return `impl ${trait}${textOf(impl.selfType)}`;
}

function symbolOf(node: SyntaxNode, includeLocals: boolean): OutlineSymbol | undefined {
  const symbol = (
    kind: OutlineKind,
    at: SyntaxNode | undefined,
    detail?: string,
    name = at?.text,
  ): OutlineSymbol | undefined => {
    if (!at || !name) return undefined;
    const isDeprecated = node.attrs.some((attr) => attr.pathText === "deprecated");
    const nameRange = { start: at.start, end: at.end };
    return { name, kind, detail, range: rangeWithDocs(node), nameRange, isDeprecated, children: [] };
  };
  switch (node.kind) {
    case "Module":
      return symbol("module", node.name);
    case "Struct":
      return symbol("struct", node.name);
    case "Union":
      return symbol("union", node.name);
    case "Enum":
      return symbol("enum", node.name);
    case "Variant":
      return symbol("variant", node.name);
    case "RecordField":
      return symbol("field", node.name, textOf(node.type));
    case "Trait":
    case "TraitAlias":
      return symbol("trait", node.name);
    case "Impl":
      return symbol("impl", node.selfType, undefined, implName(node));
    case "Fn":
      return symbol(node.paramList?.selfParam ? "method" : "function", node.name, signature(node));
    case "TypeAlias":
      return symbol("typeAlias", node.name, textOf(node.type));
    case "Const":
      return symbol("const", node.name, textOf(node.type));
    case "Static":
      return symbol("static", node.name, textOf(node.type));
    case "MacroRules":
    case "MacroDef":
      return symbol("macro", node.name);
    case "ExternBlock":
      return symbol("externBlock", node.abi);
    case "IdentPat": {
      let statement = includeLocals ? node.parent : undefined;
      while (statement && isPartOfPattern(statement)) statement = statement.parent;
      return statement?.kind === "LetStmt"
        ? symbol("local", node.name, statement.pat === node ? textOf(statement.type) : undefined)
        : undefined;
    }
    default:
      return undefined;
  }
}

export function documentSymbols(root: SyntaxNode, includeLocals = false): OutlineSymbol[] {
  const symbols = regions(root).map(({ name, header, start, end }): OutlineSymbol => {
    const nameRange = { start: header.start, end: header.end };
    return {
      name,
      kind: "region",
      detail: undefined,
      range: { start, end },
      nameRange,
      isDeprecated: false,
      children: [],
    };
  });
  root.walk((node) => {
    const symbol = symbolOf(node, includeLocals);
    if (symbol) symbols.push(symbol);
    return node.kind !== "TokenTree" && node.kind !== "Attr";
  });

  const top: OutlineSymbol[] = [];
  const open: OutlineSymbol[] = [];
  for (const symbol of symbols.sort((a, b) => a.range.start - b.range.start || b.range.end - a.range.end)) {
    while (open.length > 0 && !encloses(open[open.length - 1].range, symbol.range)) open.pop();
    (open.at(-1)?.children ?? top).push(symbol);
    open.push(symbol);
  }
  return top;
}
