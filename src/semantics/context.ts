/** From a node to the item, body and scope that it stands in. */
import { getOrAdd } from "../base/collections";
import type { TextRange } from "../base/text";
import {
  type DefId,
  type Scope,
  type SourceId,
  bodyOf,
  bodySourceOf,
  bodyWithMap,
  cfgOf,
  crateOf,
  entryOf,
  internDef,
  isActive,
  itemTreeOf,
  keyAt,
  moduleAt,
  rootModule,
  scopeOf,
  sourceOf,
} from "../names";
import type * as ast from "../syntax";
import { callOf } from "./origins";
import { type Located, type Semantics, beside } from "./semantics";

export interface Context {
  /** The innermost source, which may be a body. */
  readonly source: SourceId;
  /** Where that source starts in the node's own text. */
  readonly shift: number;
  /** The function or constant whose code this is. Absent in signatures, also those of items inside a body. */
  readonly body: DefId | undefined;
  /** The parent of an item that stands here. */
  readonly container: DefId;
  readonly scope: Scope;
  /** Inside an item that `cfg` turns off. */
  readonly inactive: boolean;
}

/** A node's range as its innermost source counts. */
export function rangeIn({ shift }: Context, { start, end }: TextRange): TextRange {
  return { start: start - shift, end: end - shift };
}

export function contextOf(sema: Semantics, { source, node }: Located): Context {
  const known = getOrAdd(sema.contexts, source, () => new Map<ast.SyntaxNode, Context>());
  let context = known.get(node);
  if (!context) {
    const { parent } = node;
    context = parent ? childContext(sema, { source, node: parent }, node) : rootContext(sema, source);
    known.set(node, context);
  }
  return context;
}

function rootContext(sema: Semantics, id: SourceId): Context {
  const { container, fragment } = sourceOf(sema.db, id);
  const call = fragment === "file" || fragment === "items" ? undefined : callOf(sema, id);
  if (call) return { ...contextOf(sema, call), source: id, shift: 0, container };
  const module = moduleAt(sema.db, container);
  const scope = module === container ? { module } : { module, owner: container };
  return { source: id, shift: 0, body: undefined, container, scope, inactive: false };
}

function bodyContext(sema: Semantics, item: Located): Context {
  const outer = contextOf(sema, item);
  const def = defAt(sema, item);
  if (def === undefined) return { ...outer, body: undefined, inactive: true };
  const scope = scopeOf(sema.db, def);
  return {
    source: bodySourceOf(sema.db, def),
    shift: item.node.start,
    body: def,
    container: scope.module,
    scope,
    inactive: false,
  };
}

function childContext(sema: Semantics, located: Located, child: ast.SyntaxNode): Context {
  const { node: parent } = located;
  const outer = contextOf(sema, located);
  if (outer.inactive || child.kind === "Attr") return outer;
  switch (parent.kind) {
    case "Fn":
    case "Const":
    case "Static":
      return child === parent.body ? bodyContext(sema, located) : itemContext(sema, located, outer);
    case "Struct":
    case "Union":
    case "Enum":
    case "Variant":
    case "Trait":
    case "TraitAlias":
    case "TypeAlias":
      return itemContext(sema, located, outer);
    case "Impl": {
      const context = itemContext(sema, located, outer);
      if (child !== parent.assocItemList || context.inactive) return context;
      return { ...context, source: bodySourceOf(sema.db, context.container), shift: parent.start };
    }
    case "Module":
      return child === parent.itemList ? itemContext(sema, located, outer) : outer;
    case "Param":
    case "SelfParam": {
      const owner = parent.parent?.parent;
      const binds = child === (parent.kind === "Param" ? parent.pat : parent.name);
      return binds && owner?.kind === "Fn" ? bodyContext(sema, beside(located, owner)) : outer;
    }
    case "BlockExpr": {
      if (outer.body === undefined) return outer;
      const id = bodyWithMap(sema.db, outer.body).map.exprIndex.find(outer.source, rangeIn(outer, parent));
      const block = id === undefined ? undefined : bodyOf(sema.db, outer.body).exprs[id];
      const module = block?.kind === "block" ? block.module : undefined;
      return module === undefined ? outer : { ...outer, container: module, scope: { module, owner: outer.body } };
    }
    default:
      return outer;
  }
}

function itemContext(sema: Semantics, item: Located, outer: Context): Context {
  const def = defAt(sema, item);
  if (def === undefined) return { ...outer, body: undefined, inactive: true };
  return { ...outer, body: undefined, container: def, scope: scopeOf(sema.db, def) };
}

/** The item tree's key for an item or macro call. */
export function keyOf(sema: Semantics, located: Located): { source: SourceId; key: string } | undefined {
  const context = contextOf(sema, located);
  const key = context.inactive ? undefined : keyAt(sema.db, context.source, located.node.start - context.shift);
  return key === undefined ? undefined : { source: context.source, key };
}

/**
 * The definition that an item, a variant or a whole file declares; undefined where `cfg` turns it off. Under an
 * attribute macro the real definition is in the expansion, so `descend` first.
 */
export function defAt(sema: Semantics, located: Located): DefId | undefined {
  const { db } = sema;
  if (!located.node.parent) return sourceOf(db, located.source).container;
  const found = keyOf(sema, located);
  const entry = found && entryOf(db, found.source, found.key);
  if (!found || entry?.kind !== "def") return undefined;
  const { container } = contextOf(sema, located);
  const part = db.graph.crates.find(
    ({ partOf }) =>
      partOf?.module === entry.data.name &&
      partOf.crate === crateOf(container) &&
      container === rootModule(partOf.crate),
  );
  return part ? rootModule(part.id) : internDef(db, found.source, found.key, container, entry.data);
}

export function scopeAt(sema: Semantics, located: Located): Scope {
  return contextOf(sema, located).scope;
}

/** Unlike `Context.inactive`, this also knows of a `cfg` on a statement, field, import or whole file. */
export function isTurnedOff(sema: Semantics, located: Located): boolean {
  const { db } = sema;
  const { source, node } = located;
  if (contextOf(sema, located).inactive || itemTreeOf(db, source).inactive) return true;
  const cfg = cfgOf(db, crateOf(source));
  return node.ancestors().some((ancestor) => !isActive(ancestor, cfg));
}
