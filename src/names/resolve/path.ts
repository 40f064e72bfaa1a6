/** Resolves a path in a signature or body as far as is possible without types. */
import type { Db } from "../../inputs/db";
import { genericsOf } from "../items";
import { type DefId, primitiveId } from "../model/ids";
import type { PathTarget, Resolution, Scope } from "../model/scopes";
import type { Path } from "../model/type-ref";
import { isModuleKind, kindOf, addressOf } from "../registry";
import { finishedWorld } from "../scopes";
import { entryIn, keywordModule, lookupGlobal, lookupLexical } from "./lookup";

/** The item and its trait, impl or enum, whose generic parameters a signature can name. */
export function genericOwners(db: Db, owner: DefId | undefined): DefId[] {
  const owners: DefId[] = [];
  for (let at = owner; at !== undefined;) {
    const address = addressOf(db, at);
    if (isModuleKind(address.kind)) break;
    owners.push(at);
    at = address.parent;
  }
  return owners;
}

/** Finds a type or const parameter, or a lifetime if `name` has its quote. */
export function lookupGeneric(db: Db, scope: Scope, name: string): (PathTarget & { kind: "generic" }) | undefined {
  for (let owner = scope.owner; owner !== undefined;) {
    const address = addressOf(db, owner);
    if (isModuleKind(address.kind)) break;
    const { params } = genericsOf(db, owner);
    for (let index = 0; index < params.length; index++) {
      if (params[index].name === name) return { kind: "generic", owner, index };
    }
    owner = address.parent;
  }
  return undefined;
}

const SELF_OWNERS = new Set(["impl", "trait", "struct", "enum", "union"]);

export function selfOwnerOf(db: Db, scope: Scope): DefId | undefined {
  return genericOwners(db, scope.owner).find((owner) => SELF_OWNERS.has(kindOf(db, owner)));
}

function resolveParameter(db: Db, scope: Scope, name: string, namespace: "type" | "value"): PathTarget | undefined {
  if (name === "Self") {
    const owner = selfOwnerOf(db, scope);
    return owner === undefined ? undefined : { kind: "selfType", owner };
  }
  const generic = lookupGeneric(db, scope, name);
  if (!generic) return undefined;
  const isConst = genericsOf(db, generic.owner).params[generic.index].kind === "const";
  return isConst === (namespace === "value") ? generic : undefined;
}

/** Like `resolvePath`, but a module is a fine result even where a primitive type has its name. */
export function resolvePathPrefix(
  db: Db,
  scope: Scope,
  path: Path,
  namespace: "type" | "value",
  world = finishedWorld(db),
): Resolution | undefined {
  const { segments } = path;
  if (segments.length === 0) return undefined;
  const first = segments[0].name;
  const firstNamespace = segments.length === 1 ? namespace : "type";
  let def: DefId | undefined;
  if (path.global) {
    def = lookupGlobal(world, scope.module, first, firstNamespace);
  } else {
    const parameter = resolveParameter(db, scope, first, firstNamespace);
    if (parameter) return { target: parameter, used: 1 };
    def = firstNamespace === "type" ? keywordModule(db, scope.module, first) : undefined;
    def ??= lookupLexical(world, scope.module, first, firstNamespace);
  }
  let used = 1;
  for (; def !== undefined && used < segments.length; used++) {
    const kind = kindOf(db, def);
    if (kind !== "module" && kind !== "enum") break;
    const { name } = segments[used];
    const entry = entryIn(world, def, name);
    if (kind === "enum") {
      if (!entry) break;
      def = entry.type?.def;
    } else {
      def = entry?.[used === segments.length - 1 ? namespace : "type"]?.def ?? keywordModule(db, def, name);
    }
  }
  return def === undefined ? undefined : { target: { kind: "def", def }, used };
}

/** `path` has no `selfType`. Private items are found too, since navigation wants them. */
export function resolvePath(
  db: Db,
  scope: Scope,
  path: Path,
  namespace: "type" | "value",
  world = finishedWorld(db),
): Resolution | undefined {
  const found = resolvePathPrefix(db, scope, path, namespace, world);
  if (found && (found.target.kind !== "def" || kindOf(db, found.target.def) !== "module")) return found;
  // With `use std::str`, `str` is still the type wherever the module does not fit.
  const primitive = path.global ? undefined : primitiveId(path.segments[0]?.name ?? "");
  if (primitive === undefined || (namespace === "value" && path.segments.length === 1)) return found;
  return { target: { kind: "def", def: primitive }, used: 1 };
}
