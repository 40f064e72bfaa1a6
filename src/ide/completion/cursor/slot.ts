/** What kind of name belongs where a token stands. Looks at syntax only. */
import type * as ast from "../../../syntax";

export type PathRole = "expr" | "type" | "bound" | "pattern" | "use" | "item" | "visibility";

export interface PathSlot {
  readonly kind: "path";
  readonly role: PathRole;
  readonly path: ast.Path;
  /** How many segments precede the cursor's. */
  readonly index: number;
}

export interface ItemSlot {
  readonly kind: "item";
  readonly list: ast.SyntaxNode;
  /** The words that the item has so far, such as `pub` and `fn`. */
  readonly words: readonly string[];
  readonly first: ast.SyntaxToken;
}

export type CursorSlot =
  | PathSlot
  | ItemSlot
  | { readonly kind: "member"; readonly access: ast.FieldExpr | ast.MethodCallExpr }
  | { readonly kind: "binding"; readonly pat: ast.IdentPat }
  | { readonly kind: "recordField"; readonly field: ast.RecordExprField | ast.RecordPatField }
  | { readonly kind: "associatedType"; readonly argument: ast.AssocTypeArg }
  | { readonly kind: "attribute"; readonly attr: ast.Attr }
  | { readonly kind: "lifetime"; readonly lifetime: ast.Lifetime }
  | { readonly kind: "keyword"; readonly words: readonly string[] }
  | { readonly kind: "module" | "externCrate" | "string" | "restriction" };

const ITEM_LISTS = new Set(["SourceFile", "MacroItems", "ItemList", "AssocItemList", "ExternItemList"]);
const GENERIC_ITEMS = new Set(["Fn", "Struct", "Enum", "Union", "Trait"]);
const OPENING_WORDS = new Set(["pub", "unsafe", "async", "default", "const", "fn", "type"]);

/** Recovery may make anything of a lone word among items, so this goes by the tokens before it. */
function itemSlot(token: ast.SyntaxToken): ItemSlot | undefined {
  const words: string[] = [];
  let first = token;
  let before = token.previousNonTrivia;
  for (; before; before = first.previousNonTrivia) {
    const visibility = before.parent.closest("Visibility");
    if (!visibility && !OPENING_WORDS.has(before.text)) break;
    first = visibility?.firstToken ?? before;
    words.unshift(first.text);
  }
  let attr;
  while ((attr = before?.text === "]" ? before.parent.closest("Attr") : undefined)) {
    before = attr.firstToken?.previousNonTrivia;
  }
  if (before && !/^[{};]$/.test(before.text)) return undefined;
  let list = before?.parent ?? token.parent.root;
  while (before && before.text !== "{" && list.parent && list.end <= before.end) list = list.parent;
  return ITEM_LISTS.has(list.kind) ? { kind: "item", list, words, first } : undefined;
}

function roleOf(owner: ast.SyntaxNode): PathRole {
  const { parent } = owner;
  switch (owner.kind) {
    case "UseTree":
      return "use";
    case "Visibility":
      return "visibility";
    case "TypeBound":
      return "bound";
    case "PathType": {
      const namesTrait = (parent?.kind === "Impl" || parent?.kind === "TypeAnchor") && parent.trait === owner;
      return namesTrait ? "bound" : "type";
    }
    case "PathPat":
    case "TupleStructPat":
    case "RecordPat":
    case "MacroPat":
      return "pattern";
    case "MacroType":
      return "type";
    case "MacroCall":
      return !parent || ITEM_LISTS.has(parent.kind) ? "item" : roleOf(parent);
    default:
      return "expr";
  }
}

function nameRefSlot(owner: ast.SyntaxNode): CursorSlot | undefined {
  switch (owner.kind) {
    case "FieldExpr":
    case "MethodCallExpr":
      return { kind: "member", access: owner };
    case "RecordExprField":
    case "RecordPatField":
      return { kind: "recordField", field: owner };
    case "AssocTypeArg":
      return { kind: "associatedType", argument: owner };
    case "ExternCrate":
      return { kind: "externCrate" };
    case "PathSegment": {
      const path = owner.parent;
      if (path?.kind !== "Path" || !path.parent) return undefined;
      return { kind: "path", role: roleOf(path.parent), path, index: path.segments.indexOf(owner) };
    }
    default:
      return undefined;
  }
}

/** The keywords that can continue what ends just before the token. */
function continuations(token: ast.SyntaxToken): string[] {
  const before = token.previousNonTrivia;
  const ended = (before?.parent.ancestors() ?? []).filter((node) => node.end === before?.end);
  const words = ended.flatMap((node) => {
    const { parent } = node;
    if (parent?.kind === "ForExpr" && parent.pat === node) return ["in"];
    if (parent?.kind === "Impl" && parent.selfType === node) return parent.trait ? ["where"] : ["for", "where"];
    const endsHeader = ["ParamList", "RetType", "GenericParamList", "Name"].includes(node.kind);
    return endsHeader && GENERIC_ITEMS.has(parent?.kind ?? "") ? ["where"] : [];
  });
  return [...new Set(words)];
}

export function slotOf(token: ast.SyntaxToken): CursorSlot | undefined {
  const { parent } = token;
  const attr = parent.closest("Attr");
  if (token.kind === "string") return attr ? { kind: "attribute", attr } : { kind: "string" };
  if (parent.kind === "Lifetime") return { kind: "lifetime", lifetime: parent };
  if (token.kind !== "ident" && token.kind !== "keyword" && parent.kind !== "NameRef") return undefined;
  if (attr) return { kind: "attribute", attr };
  if (parent.kind === "TokenTree") return undefined;
  const before = token.previousNonTrivia;
  if (before?.text === "(" && before.previousNonTrivia?.text === "pub") return { kind: "restriction" };
  const item = parent.closest("Visibility") ? undefined : itemSlot(token);
  if (item) return item;
  const words = continuations(token);
  if (words.length > 0) return { kind: "keyword", words };
  const owner = parent.parent;
  if (parent.kind === "NameRef") return owner && nameRefSlot(owner);
  if (parent.kind !== "Name") return undefined;
  if (owner?.kind === "IdentPat") return { kind: "binding", pat: owner };
  if (owner?.kind === "Module" && !owner.itemList) return { kind: "module" };
  const startsField = owner?.kind === "RecordField" && !owner.visibility && !owner.parent?.closest("Variant");
  return startsField ? { kind: "keyword", words: ["pub", "pub(crate)", "pub(super)"] } : undefined;
}
