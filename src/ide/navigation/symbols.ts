/** An item as lists of symbols and hierarchies show it. */
import type { Db } from "../../inputs/db";
import { type DefId, type ItemKind, itemData, kindOf, nameOf, parentOf } from "../../names";
import { type Semantics, type Target, targetsOf } from "../../semantics";
import { declaredType, displayType } from "../../types";

export interface ItemSymbol extends Target {
  readonly name: string;
  readonly kind: ItemKind | "method";
  /** The module, type or trait that it belongs to. */
  readonly container: string | undefined;
}

function containerName(db: Db, def: DefId): string | undefined {
  const parent = parentOf(db, def);
  if (parent === undefined) return undefined;
  return kindOf(db, parent) === "impl" ? displayType(db, declaredType(db, parent)) : nameOf(db, parent) || undefined;
}

export function symbolOf(sema: Semantics, def: DefId): ItemSymbol | undefined {
  const [target] = targetsOf(sema, { kind: "def", def });
  const data = itemData(sema.db, def);
  const kind = data.kind === "fn" && data.hasSelf ? "method" : data.kind;
  return target && { ...target, name: data.name, kind, container: containerName(sema.db, def) };
}
