/** Macro calls in the types of signatures, which are expanded only when the type is wanted. */
import { sameData } from "../base/equality";
import type { Db } from "../inputs/db";
import { defineQuery } from "../query";
import { resolveAndExpand } from "./expand";
import { ExpansionBudget } from "./expansion-budget";
import { TypeLowering, lowerSimplePath } from "./lower/type-refs";
import type { DefId, SourceId } from "./model/ids";
import type { SimplePath } from "./model/item-tree";
import type { Scope } from "./model/scopes";
import { MISSING_TYPE, type TypeRef } from "./model/type-ref";
import { placeOf, sourceOf } from "./registry";
import { genericOwners } from "./resolve/path";
import { keyAt, syntaxOf } from "./sources";

export function expandTypeCall(
  db: Db,
  source: SourceId,
  key: string,
  module: DefId,
  path: SimplePath,
  budget = new ExpansionBudget(),
): SourceId | undefined {
  return resolveAndExpand(
    db,
    { source, key, container: module },
    path,
    "type",
    { expansions: [], problems: [] },
    budget,
  );
}

function lowerExpansion(db: Db, source: SourceId, budget: ExpansionBudget): TypeRef {
  const root = syntaxOf(db, source);
  const lowering = new TypeLowering((call) => {
    const key = keyAt(db, source, call.start) ?? "";
    const inner = expandTypeCall(db, source, key, sourceOf(db, source).container, lowerSimplePath(call.path), budget);
    return inner === undefined ? MISSING_TYPE : lowerExpansion(db, inner, budget);
  });
  return root.kind === "TypeRoot" ? lowering.type(root.type) : MISSING_TYPE;
}

const expandedType = defineQuery("expandedType", {
  compute: (db: Db, source: SourceId): TypeRef => lowerExpansion(db, source, new ExpansionBudget()),
  equals: sameData,
});

/** `scope.owner` is the item whose signature holds the call, or one of its members. */
export function expandTypeMacro(db: Db, scope: Scope, type: TypeRef & { kind: "macro" }): TypeRef {
  const places = genericOwners(db, scope.owner).map((owner) => placeOf(db, owner));
  const source = places.find(({ key }) => type.key.startsWith(`${key}!`))?.source;
  if (source === undefined) return MISSING_TYPE;
  const names = type.path.segments.map(({ name }) => name);
  const expansion = expandTypeCall(db, source, type.key, scope.module, type.path.global ? ["::", ...names] : names);
  return expansion === undefined ? MISSING_TYPE : expandedType(db, expansion);
}
