/** Macro calls in the types of signatures, which are expanded only when the type is wanted. */
import { sameData } from "../../base/equality";
import type { Db } from "../../inputs/db";
import { defineQuery } from "../../query";
import { resolveAndExpand } from "./expand";
import { macroInput } from "./run";
import { ExpansionBudget } from "./budget";
import { anonymousConst } from "../items";
import { TypeLowering, lowerSimplePath } from "../lower/type-refs";
import type { DefId, SourceId } from "../model/ids";
import type { SimplePath } from "../model/item-tree";
import type { Scope } from "../model/scopes";
import { MISSING_TYPE, type TypeRef } from "../model/type-ref";
import { addressOf, sourceOf } from "../registry";
import { genericOwners } from "../resolve/path";
import { keyAt, syntaxOf } from "../sources";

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

export function expansionOfType(db: Db, scope: Scope, type: TypeRef & { kind: "macro" }): SourceId | undefined {
  const places = genericOwners(db, scope.owner).map((owner) => addressOf(db, owner));
  const source = places.find(({ key }) => type.key.startsWith(`${key}!`))?.source;
  if (source === undefined) return undefined;
  const names = type.path.segments.map(({ name }) => name);
  return expandTypeCall(db, source, type.key, scope.module, type.path.global ? ["::", ...names] : names);
}

/** For `pattern_type!(T is PATTERN)`, a constant whose body matches a `T` against that pattern alone. */
export function patternTypeMatch(db: Db, scope: Scope, type: TypeRef): DefId | undefined {
  if (type.kind !== "macro" || type.path.segments.at(-1)?.name !== "pattern_type") return undefined;
  const expansion = expansionOfType(db, scope, type);
  const parts = expansion === undefined ? null : /^.(.+?)\bis\b(.+).$/s.exec(macroInput(db, expansion).text);
  return parts ? anonymousConst(db, scope, `|value: ${parts[1]}| match value { ${parts[2]} => () }`) : undefined;
}

/** `scope.owner` is the item whose signature holds the call, or one of its members. */
export function expandTypeMacro(db: Db, scope: Scope, type: TypeRef & { kind: "macro" }): TypeRef {
  const expansion = expansionOfType(db, scope, type);
  return expansion === undefined ? MISSING_TYPE : expandedType(db, expansion);
}

type TypeMacro = TypeRef & { kind: "macro" };

/** Signatures are plain data, so this need not know each place where a type can stand. */
export function typeMacrosIn(data: unknown, found: TypeMacro[] = []): TypeMacro[] {
  if (typeof data !== "object" || data === null) return found;
  if ("key" in data && "kind" in data && data.kind === "macro") found.push(data as TypeMacro);
  else for (const value of Object.values(data)) typeMacrosIn(value, found);
  return found;
}
