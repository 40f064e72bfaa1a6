/** Lists the bodies that a stretch of code holds. */
import { type DefId, bodyWithMap, canHaveBody, defMapOf, hasMembers, membersOf } from "../names";
import type { Db } from "../inputs/db";
import * as ast from "../syntax";
import { defAt } from "./context";
import { expansionsOf, replacementOf } from "./descend";
import { type Located, type Semantics, beside } from "./semantics";

function bodiesOfItem(db: Db, def: DefId): DefId[] {
  if (hasMembers(db, def)) return membersOf(db, def).ids.flatMap((member) => bodiesOfItem(db, member));
  if (!canHaveBody(db, def)) return [];
  const nested = bodyWithMap(db, def).map.blocks.flatMap((block) => defMapOf(db, block).defs);
  return [def, ...nested.flatMap((item) => bodiesOfItem(db, item))];
}

/**
 * The functions and constants under a root or list of items, with those that macros make of them (derives aside)
 * and those declared inside them. `isWanted` picks among the items as they are written.
 */
export function bodiesIn(
  sema: Semantics,
  parent: Located,
  isWanted: (item: ast.Item) => boolean = () => true,
): DefId[] {
  return parent.node.children.flatMap((node): DefId[] => {
    const located = beside(parent, node);
    if (ast.isItemList(node)) return bodiesIn(sema, located, isWanted);
    if (!ast.isItem(node) || !isWanted(node)) return [];
    const item = beside(parent, node);
    const source =
      replacementOf(sema, item) ?? (node.kind === "MacroCall" ? expansionsOf(sema, item).at(-1) : undefined);
    if (source !== undefined) return bodiesIn(sema, { source, node: sema.root(source) });
    if (node.kind !== "Fn" && node.kind !== "Const" && node.kind !== "Static") return bodiesIn(sema, item, isWanted);
    const def = defAt(sema, item);
    return def === undefined ? [] : bodiesOfItem(sema.db, def);
  });
}
