/** Words a name that exists, but is the wrong kind of thing or out of reach. */
import { isOneOf } from "../../base/tags";
import type { Db } from "../../inputs/db";
import * as names from "../../names";
import type { DefId, LocalScope, PathTarget, Scope } from "../../names";
import type { Report } from "../report";

/** `code` is for a name that is missing, and `misfit` for one that names another kind of thing. */
export const ROLES = {
  type: { namespace: "type", noun: "type", code: "E0425", misfit: "E0573" },
  trait: { namespace: "type", noun: "trait", code: "E0405", misfit: "E0404" },
  record: { namespace: "type", noun: "struct, variant or union", code: "E0422", misfit: "E0574" },
  value: { namespace: "value", noun: "value", code: "E0425", misfit: "E0423" },
  unitPattern: { namespace: "value", noun: "unit struct, unit variant or constant", code: "E0531", misfit: "E0532" },
  tuplePattern: { namespace: "value", noun: "tuple struct or tuple variant", code: "E0531", misfit: "E0532" },
} as const;

export type Role = keyof typeof ROLES;

const NOUNS: Partial<Record<names.ItemKind, string>> = { fn: "function", typeAlias: "type alias", const: "constant" };

export function nounOf(db: Db, def: DefId): string {
  const data = names.itemData(db, def);
  if (data.kind === "primitive") return "primitive type";
  if (data.kind === "variant") return `${data.shape === "record" ? "struct" : data.shape} variant`;
  return data.kind === "struct" && data.shape !== "record" ? `${data.shape} struct` : (NOUNS[data.kind] ?? data.kind);
}

export const withArticle = (noun: string): string => `${/^[aeio]/.test(noun) ? "an" : "a"} ${noun}`;

function fitsRole(data: names.ItemData, role: Role): boolean {
  switch (role) {
    case "type":
      return !isOneOf(data.kind, "module", "variant");
    case "trait":
      return data.kind === "trait";
    case "record":
      return isOneOf(data.kind, "struct", "union", "variant", "typeAlias");
    case "value":
      return data.kind !== "module" && (data.kind !== "variant" || data.shape !== "record");
    case "unitPattern":
      return data.kind === "const" || ("shape" in data && data.shape === "unit");
    case "tuplePattern":
      return "shape" in data && data.shape === "tuple";
  }
}

/** What a whole path names, if that cannot stand in its place. */
export function misfitOf(db: Db, target: PathTarget, role: Role): string | undefined {
  if (target.kind === "def") return fitsRole(names.itemData(db, target.def), role) ? undefined : nounOf(db, target.def);
  return target.kind === "generic" && isOneOf(role, "trait", "record") ? "type parameter" : undefined;
}

function hasLocal(innermost: LocalScope | undefined, name: string): boolean {
  let local = innermost;
  while (local && local.name !== name) local = local.outer;
  return local !== undefined;
}

/** Whether a variable of that name is in scope where `item` stands in the body of `owner`. */
function isLocalAt(db: Db, owner: DefId, item: DefId, name: string): boolean {
  const { body, map } = names.bodyWithMap(db, owner);
  const { source, key } = names.addressOf(db, item);
  const start = names.spanOf(db, source, key)?.start ?? 0;
  return body.bindings.some(({ name: bound, patterns: [first] }) => {
    return bound === name && map.pats[first].source === source && map.pats[first].end <= start;
  });
}

export const notConstant = (name: string): Omit<Report, "site"> => ({
  id: "unreachable-name",
  code: "E0435",
  message: `\`${name}\` is a variable, but a constant is needed here`,
});

/** For a name that is not found, but belongs to the code around: `fn outer<T>() { fn inner(_: T) {} }`. */
export function outOfReach(
  db: Db,
  scope: Scope,
  name: string,
  locals: LocalScope | undefined,
  isValue: boolean,
): Omit<Report, "site"> | undefined {
  if (isValue && hasLocal(locals, name)) return notConstant(name);
  const id = "unreachable-name";
  for (let item = names.genericOwners(db, scope.owner).at(-1); item !== undefined;) {
    const module = names.moduleOf(db, item);
    const owner = names.kindOf(db, module) === "block" ? names.ownerOfBlock(db, module) : undefined;
    if (owner === undefined) break;
    const outer = names.scopeOf(db, owner);
    if (name === "Self" ? names.selfOwnerOf(db, outer) !== undefined : names.lookupGeneric(db, outer, name))
      return { id, code: "E0401", message: `\`${name}\` belongs to the item around this one, and cannot be used here` };
    if (isValue && isLocalAt(db, owner, item, name)) {
      if (names.kindOf(db, scope.owner ?? item) !== "fn") return notConstant(name);
      return { id, code: "E0434", message: `a nested function cannot use the variable \`${name}\`; a closure can` };
    }
    item = names.genericOwners(db, owner).at(-1);
  }
  return undefined;
}
