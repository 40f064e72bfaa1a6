/** What a declared name, a field or method name, or a lifetime means. */
import { oncePer } from "../../base/once";
import { positionOf } from "../../base/positions";
import type { CfgSet } from "../../inputs/cfg";
import { type DefId, cfgOf, crateOf, isActive, itemData, lookupGeneric, rootModule } from "../../names";
import * as ast from "../../syntax";
import { fieldsOn, findAssociatedType } from "../../types";
import { exprAt, patAt, resolveType } from "../code";
import { defAt, scopeAt } from "../context";
import { type Definition, type Meaning, usesOf, usesOfDefs } from "../definition";
import { type Located, type Semantics, beside } from "../semantics";
import { classifyInferred, classifyPath, classifyUseTree, useOfInstance } from "./paths";

function declaration(definition: Definition | undefined): Meaning[] {
  return definition ? [{ definition, declares: true }] : [];
}

const activeFields = oncePer((list: ast.FieldList) =>
  oncePer((cfg: CfgSet) => {
    const fields: readonly ast.SyntaxNode[] = list.fields;
    return new Map(fields.filter((field) => isActive(field, cfg)).map((field, index) => [field, index]));
  }),
);

/** The field that a declaration in a struct, union or variant declares. */
export function fieldAt(sema: Semantics, located: Located<ast.RecordField | ast.TupleField>): Definition | undefined {
  const list = located.node.parent as ast.FieldList;
  const owner = list.parent && defAt(sema, beside(located, list.parent));
  if (owner === undefined) return undefined;
  const index = activeFields(list)(cfgOf(sema.db, crateOf(owner))).get(located.node);
  return index === undefined ? undefined : { kind: "field", owner, index };
}

/** The struct, union or variant that a record expression or pattern builds. */
export function recordOwner(sema: Semantics, record: Located<ast.RecordExpr | ast.RecordPat>): DefId | undefined {
  const [meaning] = classifyInferred(sema, record);
  return meaning?.definition.kind === "def" ? meaning.definition.def : undefined;
}

/** The field that `name: …` or the shorthand `name` in a record expression or pattern is about. */
function recordFieldUse(
  sema: Semantics,
  field: Located<ast.RecordExprField | ast.RecordPatField>,
  name: string,
): Meaning[] {
  const record = field.node.closest("RecordExpr", "RecordPat");
  const owner = record && recordOwner(sema, beside(field, record));
  const data = owner === undefined ? undefined : itemData(sema.db, owner);
  const index = data && "fields" in data ? positionOf(data.fields, name) : -1;
  return owner === undefined || index < 0 ? [] : usesOf({ kind: "field", owner, index });
}

function classifyBinding(sema: Semantics, located: Located<ast.IdentPat | ast.SelfParam>, name: string): Meaning[] {
  const found = patAt(sema, located);
  if (!found) return classifyInferred(sema, located);
  const { code, pat } = found;
  const lowered = code.body.pats[pat];
  if (lowered.kind !== "binding") return useOfInstance(sema, scopeAt(sema, located), code.types.patPaths.get(pat));
  const local = declaration({ kind: "local", owner: code.owner, binding: lowered.binding });
  const { parent } = located.node;
  const isShorthand = parent?.kind === "RecordPatField" && !parent.nameRef;
  return isShorthand ? [...local, ...recordFieldUse(sema, beside(located, parent), name)] : local;
}

function classifyCrateName(sema: Semantics, located: Located<ast.ExternCrate>): Meaning[] {
  const crate = sema.db.crate(crateOf(located.source));
  const name = located.node.nameRef?.ident;
  const target = name === "self" ? crate.id : crate.dependencies.find((dependency) => dependency.name === name)?.crate;
  return target === undefined ? [] : usesOfDefs(rootModule(target));
}

export function classifyName(sema: Semantics, located: Located<ast.Name>): Meaning[] {
  const { parent, ident } = located.node;
  if (!parent) return [];
  switch (parent.kind) {
    case "IdentPat":
    case "SelfParam":
      return classifyBinding(sema, beside(located, parent), ident);
    case "RecordField":
      return declaration(fieldAt(sema, beside(located, parent)));
    case "TypeParam":
    case "ConstParam":
      return declaration(lookupGeneric(sema.db, scopeAt(sema, located), ident));
    case "Rename": {
      const owner = parent.parent;
      if (owner?.kind === "ExternCrate") return classifyCrateName(sema, beside(located, owner));
      return owner?.kind === "UseTree"
        ? classifyUseTree(sema, beside(located, owner), owner.path?.segments.length ?? 0)
        : [];
    }
    default: {
      const def = defAt(sema, beside(located, parent));
      return def === undefined ? [] : declaration({ kind: "def", def });
    }
  }
}

function classifySegment(sema: Semantics, located: Located<ast.PathSegment>): Meaning[] {
  const path = located.node.parent;
  if (path?.kind !== "Path") return [];
  const meanings = classifyPath(sema, beside(located, path), path.segments.indexOf(located.node) + 1);
  const field = path.parent?.parent;
  const isShorthand = field?.kind === "RecordExprField" && !field.nameRef && path.parent?.kind === "PathExpr";
  return isShorthand
    ? [...meanings, ...recordFieldUse(sema, beside(located, field), located.node.nameRef?.ident ?? "")]
    : meanings;
}

function classifyAssociatedBinding(sema: Semantics, located: Located<ast.AssocTypeArg>, name: string): Meaning[] {
  const segment = located.node.closest("PathSegment");
  const [trait] = segment ? classifySegment(sema, beside(located, segment)) : [];
  return trait?.definition.kind === "def" ? usesOfDefs(findAssociatedType(sema.db, trait.definition.def, name)) : [];
}

/** One of the fields in `offset_of!(Type, a.b)`. */
function classifyOffsetField(sema: Semantics, located: Located<ast.NameRef>, builtin: ast.BuiltinExpr): Meaning[] {
  const scope = scopeAt(sema, located);
  let type = builtin.type && resolveType(sema, beside(located, builtin.type));
  for (const step of builtin.fields) {
    const field =
      type === undefined ? undefined : fieldsOn(sema.db, scope, type).find(({ name }) => name === step.ident);
    if (step === located.node && field?.owner !== undefined)
      return usesOf({ kind: "field", owner: field.owner, index: field.index });
    type = field?.type;
  }
  return [];
}

export function classifyNameRef(sema: Semantics, located: Located<ast.NameRef>): Meaning[] {
  const { parent, ident } = located.node;
  switch (parent?.kind) {
    case "PathSegment":
      return classifySegment(sema, beside(located, parent));
    case "MethodCallExpr":
    case "FieldExpr": {
      const found = exprAt(sema, beside(located, parent));
      if (!found) return [];
      // `pair.0(x)` is a call of a field.
      const expr = found.code.body.exprs[found.expr];
      const field = found.code.types.fields.get(expr.kind === "call" ? expr.callee : found.expr);
      if (field)
        return field.owner === undefined ? [] : usesOf({ kind: "field", owner: field.owner, index: field.index });
      return useOfInstance(sema, scopeAt(sema, located), found.code.types.callees.get(found.expr));
    }
    case "RecordExprField":
    case "RecordPatField":
      return recordFieldUse(sema, beside(located, parent), ident);
    case "BuiltinExpr":
      return classifyOffsetField(sema, located, parent);
    case "AssocTypeArg":
      return classifyAssociatedBinding(sema, beside(located, parent), ident);
    case "ExternCrate":
      return classifyCrateName(sema, beside(located, parent));
    case "UseBoundGenericArgs":
      return usesOf(lookupGeneric(sema.db, scopeAt(sema, located), ident));
    default:
      return [];
  }
}

export function classifyLifetime(sema: Semantics, located: Located<ast.Lifetime>): Meaning[] {
  const { parent, ident } = located.node;
  if (parent?.kind === "Label" && parent.parent) {
    const found = exprAt(sema, beside(located, parent.parent));
    return declaration(found && { kind: "label", owner: found.code.owner, expr: found.expr });
  }
  if (parent?.kind === "BreakExpr" || parent?.kind === "ContinueExpr") {
    const found = exprAt(sema, beside(located, parent));
    const jump = found?.code.body.exprs[found.expr];
    const expr = jump?.kind === "break" || jump?.kind === "continue" ? jump.target : undefined;
    return found && expr !== undefined ? usesOf({ kind: "label", owner: found.code.owner, expr }) : [];
  }
  const generic = lookupGeneric(sema.db, scopeAt(sema, located), ident);
  return parent?.kind === "LifetimeParam" ? declaration(generic) : usesOf(generic);
}

/** The function behind an operator, `[]`, `?` or `await`. */
export function classifyOperator(sema: Semantics, located: Located<ast.SyntaxToken>): Meaning[] {
  const { parent } = located.node;
  const isOperation = ["BinExpr", "PrefixExpr", "IndexExpr", "TryExpr", "AwaitExpr"].includes(parent.kind);
  const found = isOperation && ast.isExpr(parent) ? exprAt(sema, beside(located, parent)) : undefined;
  return found
    ? useOfInstance(sema, scopeAt(sema, beside(located, parent)), found.code.types.callees.get(found.expr))
    : [];
}
