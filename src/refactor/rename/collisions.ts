/** Finds a declaration that already has the new name. The edit check only notices one that is in use. */
import { isKind } from "../../base/tags";
import type { Db } from "../../inputs/db";
import {
  type DefId,
  NAMESPACES,
  crateOf,
  genericOwners,
  hasMembers,
  itemData,
  kindOf,
  membersOf,
  moduleScope,
  parentOf,
} from "../../names";
import { type Definition, type Semantics, beside, patAt, scopeAt } from "../../semantics";
import * as ast from "../../syntax";
import type { Usage } from "../../ide/references/search";
import { Has, type TyId, declaredType, has, headOf, inherentImpls } from "../../types";

/** Whether `module` knows `def` as `old`, and has something else as `name` in the same namespace. */
function collidesInModule(db: Db, module: DefId, def: DefId, old: string, name: string): boolean {
  const { names } = moduleScope(db, module);
  return NAMESPACES.some((namespace) => {
    const taken = names.get(name)?.[namespace];
    return names.get(old)?.[namespace]?.def === def && taken !== undefined && taken.how !== "glob";
  });
}

function collidesAmongMembers(db: Db, def: DefId, container: DefId, name: string): boolean {
  const data = itemData(db, container);
  const containers = data.kind === "impl" && !data.trait ? [container, ...siblingImpls(db, container)] : [container];
  const isType = (member: DefId): boolean => kindOf(db, member) === "typeAlias";
  return containers.some((each) => {
    const { ids, names } = membersOf(db, each);
    return ids.some((id, index) => names[index] === name && isType(id) === isType(def));
  });
}

/** The other inherent impls of the same type. */
function siblingImpls(db: Db, impl: DefId): readonly DefId[] {
  const own = declaredType(db, impl);
  // `impl S<u8>` and `impl S<u16>` may each have a member of one name.
  const overlaps = (other: TyId): boolean => other === own || has(other, Has.param) || has(own, Has.param);
  return inherentImpls(db, headOf(own), crateOf(impl)).filter((other) => overlaps(declaredType(db, other)));
}

function collidesAsDeclared(db: Db, definition: Definition, old: string, name: string): boolean {
  if (definition.kind === "field") {
    const data = itemData(db, definition.owner);
    return "fields" in data && data.fields.some((field) => field.name === name);
  }
  if (definition.kind === "generic") {
    const inner = hasMembers(db, definition.owner) ? membersOf(db, definition.owner).ids : [];
    return [...genericOwners(db, definition.owner), ...inner].some((owner) => {
      const data = itemData(db, owner);
      return "generics" in data && data.generics.params.some((param) => param.name === name);
    });
  }
  const parent = definition.kind === "def" ? parentOf(db, definition.def) : undefined;
  if (definition.kind !== "def" || parent === undefined) return false;
  return hasMembers(db, parent)
    ? collidesAmongMembers(db, definition.def, parent, name)
    : collidesInModule(db, parent, definition.def, old, name);
}

/** One pattern, or one list of parameters, cannot bind a name twice. */
function collidesInPattern(sema: Semantics, { occurrence: { at } }: Usage, name: string): boolean {
  let whole = at.node.parent;
  while (whole.parent && isPartOfBinder(whole.parent)) whole = whole.parent;
  return whole
    .descendantsOfKind("IdentPat")
    .some((other) => other.name?.ident === name && patAt(sema, beside(at, other)) !== undefined);
}

function isPartOfBinder(node: ast.SyntaxNode): boolean {
  return ast.isPat(node) || isKind(node, "Param", "ParamList", "RecordPatField", "RecordPatFieldList");
}

export function hasCollision(sema: Semantics, usages: readonly Usage[], old: string, name: string): boolean {
  return usages.some((usage) => {
    const { at, definition, declares } = usage.occurrence;
    if (declares)
      return definition.kind === "local"
        ? collidesInPattern(sema, usage, name)
        : collidesAsDeclared(sema.db, definition, old, name);
    if (definition.kind !== "def" || !at.node.parent.closest("Use")) return false;
    return collidesInModule(sema.db, scopeAt(sema, beside(at, at.node.parent)).module, definition.def, old, name);
  });
}
