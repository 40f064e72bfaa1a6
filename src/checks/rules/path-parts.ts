/** Lowered paths have no positions, so the segment that a report is about is found again by its spelling. */
import { addTo } from "../../base/collections";
import { oncePer } from "../../base/once";
import { isKind } from "../../base/tags";
import type { TextRange } from "../../base/text";
import { pathText, typeText } from "../../ide/describe/written-types";
import { type Path, TypeLowering, type TypeRef } from "../../names";
import * as ast from "../../syntax";
import type { Part } from "../report";

/** The text of a site that has the site's scope: no nested items, and no blocks that declare some. */
function ownNodes(site: ast.SyntaxNode): ast.SyntaxNode[] {
  const start = ast.isPat(site) && site.parent?.kind === "LetStmt" ? site.parent : site;
  const nodes: ast.SyntaxNode[] = [];
  start.walk((node) => {
    const isBody = node.kind === "BlockExpr" && node.parent?.kind !== "ConstArg" && !node.closest("ArrayType");
    const isInitialiser = start.kind === "LetStmt" && node === start.initializer;
    const isMembers = isKind(node, "AssocItemList", "ItemList", "VariantList");
    if (node !== start && (isBody || isInitialiser || isMembers || node.kind === "Attr")) return false;
    nodes.push(node);
    return node.kind !== "TokenTree";
  });
  return nodes;
}

/** The names in a site's paths and associated type bindings, and the tokens in its macro calls, by their text. */
const wordsOf = oncePer((site: ast.SyntaxNode) => {
  const names = new Map<string, ast.NameRef[]>();
  const tokens = new Map<string, ast.SyntaxToken[]>();
  for (const node of ownNodes(site)) {
    if (node.kind === "NameRef") addTo(names, node.ident, node);
    else if (node.kind === "TokenTree")
      for (const token of node.tokens()) addTo(tokens, ast.nameSpelt(token.text), token);
  }
  return { names, tokens };
});

function wordPart(name: string, isMeant: (written: ast.NameRef, site: ast.SyntaxNode) => boolean): Part {
  return (site) => {
    const { names, tokens } = wordsOf(site);
    const written = names.get(name)?.filter((each) => isMeant(each, site));
    if (written?.length) return written;
    return site.kind === "IdentPat" && site.name?.ident === name ? site.name : tokens.get(name);
  };
}

/** The last of the segments that a path starts with. */
export function segmentPart(spelling: readonly string[], isCode: boolean): Part {
  return wordPart(spelling[spelling.length - 1], (written, site) => {
    const path = written.parent?.parent;
    if (path?.kind !== "Path") return false;
    // Elsewhere in a body, the same word in an expression may be a local.
    if (isCode && path.parent?.kind === "PathExpr" && path.parent !== site && !path.closest("ArrayType", "ConstArg"))
      return false;
    const segments = path.segments.flatMap(({ nameRef }) => nameRef ?? []);
    return segments[spelling.length - 1] === written && spelling.every((word, at) => segments[at].ident === word);
  });
}

/** The `Item` of `Trait<Item = T>`. */
export function bindingPart(name: string): Part {
  return wordPart(name, ({ parent }) => parent?.kind === "AssocTypeArg");
}

/** The same text means different things in different places: `Show` as a type, as a bound, or as an impl's trait. */
export type PathPlace = "type" | "bound" | "header" | "value";

function placeOf({ parent }: ast.Path): PathPlace {
  if (parent?.kind !== "PathType") return parent?.kind === "TypeBound" ? "bound" : "value";
  const type = parent.ancestors().find((node) => node.parent?.kind !== "GroupType");
  const owner = type?.parent;
  return owner && isKind(owner, "Impl", "TypeAnchor") && owner.trait === type ? "header" : "type";
}

const lowering: TypeLowering = new TypeLowering((call) => ({ kind: "macro", path: lowering.path(call.path), key: "" }));

/** A site's paths, and its `dyn`, `impl` and `_` types, by how they print. */
const spellingsOf = oncePer((site: ast.SyntaxNode) => {
  const paths = new Map<string, ast.Path[]>();
  const types = new Map<string, ast.SyntaxNode[]>();
  for (const node of ownNodes(site)) {
    if (node.kind === "Path") addTo(paths, `${placeOf(node)} ${pathText(lowering.path(node))}`, node);
    else if (isKind(node, "DynTraitType", "ImplTraitType", "InferType"))
      addTo(types, typeText(lowering.type(node)), node);
    else if (node.kind === "UnderscoreExpr" && node.parent?.kind === "ArrayType") addTo(types, "_", node);
  }
  return { paths, types };
});

/** Something in the segment at `index` of each path that is spelt like this one. */
export function pathPart(
  path: Path,
  place: PathPlace,
  index: number,
  narrow: (segment: ast.PathSegment) => TextRange | undefined,
): Part {
  return (site) =>
    (spellingsOf(site).paths.get(`${place} ${pathText(path)}`) ?? []).flatMap(({ segments }) => {
      const segment = segments.at(index - path.segments.length);
      return (segment && narrow(segment)) ?? [];
    });
}

/** Each `dyn`, `impl` or `_` type that is spelt like this one, or something in it. */
export function typePart(
  type: TypeRef,
  narrow: (node: ast.SyntaxNode) => TextRange | undefined = (node) => node,
): Part {
  return (site) => (spellingsOf(site).types.get(typeText(type)) ?? []).flatMap((node) => narrow(node) ?? []);
}

/** Whether the node is in an array's length or a constant's value, where types are inferred. */
export function isInCode(node: ast.SyntaxNode): boolean {
  const around = node.parent?.closest((each): each is ast.SyntaxNode => ast.isExpr(each) || ast.isItem(each));
  return ast.isExpr(around);
}

/** A name inside a constant expression of a type, but not one that is the whole constant. */
export function operandPart(name: string): Part {
  return wordPart(name, (written) => {
    const constant = written
      .ancestors()
      .find((node) => ast.isExpr(node) && node.parent && isKind(node.parent, "ArrayType", "ConstArg", "Variant"));
    return constant !== undefined && constant.text.replace(/[\s{}()]/g, "") !== written.text;
  });
}
