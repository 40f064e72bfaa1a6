/** From a macro call to its expansions, and from a token in its arguments to the copies that mean something. */
import { type TextRange, encloses } from "../base/text";
import { mapRangeDown } from "../macros";
import {
  type SourceId,
  bodyWithMap,
  entryOf,
  expandTypeCall,
  expansionOf,
  expansionsAmongItems,
  inputStart,
  lowerSimplePath,
  recordedIn,
  replacesItem,
  sourceOf,
} from "../names";
import * as ast from "../syntax";
import { contextOf, keyOf } from "./context";
import { type Located, type Semantics, beside } from "./semantics";

/** What a macro call expands to (a file, for `include!`), or the derives and the attribute macro on an item. */
export function expansionsOf(sema: Semantics, located: Located<ast.Item>): readonly SourceId[] {
  const { db } = sema;
  const { node } = located;
  if (node.kind !== "MacroCall" && node.attrs.length === 0) return [];
  const found = keyOf(sema, located);
  if (!found) return [];
  const { source, key } = found;
  const { body, container, scope } = contextOf(sema, located);
  if (node.kind === "MacroCall" && body !== undefined)
    return recordedIn(sema.db, bodyWithMap(db, body).map, source, key);
  if (node.kind === "MacroCall" && node.parent?.kind === "MacroType") {
    const expansion = expandTypeCall(db, source, key, scope.module, lowerSimplePath(node.path));
    return expansion === undefined ? [] : [expansion];
  }
  const entry = entryOf(db, source, key);
  return entry && (entry.kind === "call" || entry.macroAttrs.length > 0)
    ? expansionsAmongItems(sema.db, container, source, key)
    : [];
}

/** The expansion of the attribute macro that replaces this item, if one does. */
export function replacementOf(sema: Semantics, item: Located<ast.Item>): SourceId | undefined {
  return item.node.attrs.length === 0 ? undefined : expansionsOf(sema, item).find((id) => replacesItem(sema.db, id));
}

/** A place in a file or expansion: a token, or a name inside a format string. */
export interface Spot extends Located<ast.SyntaxToken> {
  readonly range: TextRange;
}

/** The copies of a range that lies inside one token of a macro's input, one level down. */
function copiesIn(sema: Semantics, call: Located, expansion: SourceId, range: TextRange): Spot[] {
  const { db } = sema;
  if (sourceOf(db, expansion).kind !== "expansion") return [];
  const { shift } = contextOf(sema, call);
  return (["input", "attribute"] as const).flatMap((which) => {
    const start = inputStart(db, expansion, which);
    if (start === undefined || range.start < start + shift) return [];
    const relative = { start: range.start - shift - start, end: range.end - shift - start };
    return mapRangeDown(expansionOf(db, expansion), which, relative).flatMap((copy) => {
      const node = sema.root(expansion).tokenAt(copy.start, "right");
      return node && !node.isTrivia ? [{ source: expansion, node, range: copy }] : [];
    });
  });
}

function descendOnce(sema: Semantics, spot: Spot): Spot[] {
  const { node: token, range } = spot;
  const items: ast.Item[] = [];
  for (let at: ast.SyntaxNode | undefined = token.parent; at; at = at.parent) if (ast.isItem(at)) items.push(at);
  // The outermost macro sees the token first.
  for (const item of items.reverse()) {
    const located = beside(spot, item);
    const isArgument = item.kind === "MacroCall" && item.tokenTree !== undefined && encloses(item.tokenTree, range);
    const expansion = replacementOf(sema, located) ?? (isArgument ? expansionsOf(sema, located).at(-1) : undefined);
    if (expansion !== undefined) return copiesIn(sema, located, expansion, range);
  }
  // What a derive's helper attribute mentions, such as the function in `#[arg(default = make())]`.
  const adt = token.parent.kind === "TokenTree" ? token.parent.closest("Attr")?.closest(ast.isAdt) : undefined;
  if (!adt) return [];
  const located = beside(spot, adt);
  return expansionsOf(sema, located).flatMap((expansion) => copiesIn(sema, located, expansion, range));
}

/** A macro that copies its input twice at every level would otherwise give exponentially many. */
const MAX_COPIES = 64;

/** The innermost copies of a token, in order; the token itself where no macro takes it in or none keeps it. */
export function descend(sema: Semantics, token: Located<ast.SyntaxToken>, range: TextRange = token.node): Spot[] {
  const leaves: Spot[] = [];
  const visit = (spot: Spot): void => {
    if (leaves.length >= MAX_COPIES) return;
    const copies = descendOnce(sema, spot);
    if (copies.length === 0) leaves.push(spot);
    else copies.forEach(visit);
  };
  visit({ source: token.source, node: token.node, range: { start: range.start, end: range.end } });
  return leaves;
}

/** The copies of a whole node, such as an item under an attribute macro; the node itself if it is not copied. */
export function descendNode<Node extends ast.SyntaxNode>(sema: Semantics, located: Located<Node>): Located<Node>[] {
  const { node } = located;
  // Attributes may be taken away, so the node is followed by a token that is surely its own.
  const name = node.children.find((child) => child.kind === "Name");
  const anchor = name?.firstToken ?? node.lastToken;
  if (!anchor) return [located];
  const depth = anchor.parent.ancestors().filter((at) => at.kind === node.kind && encloses(node, at)).length;
  const copies = descend(sema, beside(located, anchor)).flatMap((copy) => {
    const match = copy.node.parent.ancestors().filter((at) => at.kind === node.kind)[depth - 1];
    return match ? [beside(copy, match as Node)] : [];
  });
  return copies.length > 0 ? copies : [located];
}
