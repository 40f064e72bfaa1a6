/** Lowered paths have no positions, so the segment that a report is about is found again by its spelling. */
import { addTo } from "../../base/collections";
import { oncePer } from "../../base/once";
import { isKind } from "../../base/tags";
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
