/** Which generic parameters a list of generic arguments fills. */
import type { DefId, GenericParam } from "../../names";
import { itemData, kindOf, parentOf } from "../../names";
import { type Located, type Semantics, beside, classifyNameRef } from "../../semantics";
import type * as ast from "../../syntax";

export interface GenericTarget {
  /** For a variant, its enum. */
  readonly def: DefId;
  readonly params: readonly GenericParam[];
  /** How many leading lifetimes the list leaves out. */
  readonly skipped: number;
}

export function genericTargetOf(sema: Semantics, list: Located<ast.GenericArgList>): GenericTarget | undefined {
  const { db } = sema;
  const owner = list.node.parent;
  const name = owner && "nameRef" in owner ? owner.nameRef : undefined;
  const named = name && classifyNameRef(sema, beside(list, name))[0]?.definition;
  if (named?.kind !== "def") return undefined;
  const def = (kindOf(db, named.def) === "variant" ? parentOf(db, named.def) : undefined) ?? named.def;
  const data = itemData(db, def);
  if (!("generics" in data)) return undefined;
  const { params } = data.generics;
  const first = list.node.args[0];
  const skipsLifetimes = first !== undefined && first.kind !== "LifetimeArg";
  return { def, params, skipped: skipsLifetimes ? params.filter(({ kind }) => kind === "lifetime").length : 0 };
}
