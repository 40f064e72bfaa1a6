/** What a `_` in a type stands for, found by laying the written type over the one that inference arrived at. */
import { kindOf, nameOf, parentOf } from "../names";
import * as ast from "../syntax";
import {
  type ItemRef,
  type TyId,
  type TyKind,
  declaredType,
  genericsOf,
  matchedType,
  substitute,
  tyData,
} from "../types";
import { classifyPath } from "./classify/paths";
import { exprAt, patAt } from "./code";
import { type Located, type Semantics, beside } from "./semantics";

/** The part of `actual` that stands where `declared` has the generic parameter `index`. */
function argumentFor(declared: TyId, actual: TyId, index: number): TyId | undefined {
  const [left, right] = [tyData(declared), tyData(actual)];
  if (left.kind === "param") return left.index === index ? actual : undefined;
  if (left.kind !== right.kind || left.args.length !== right.args.length) return undefined;
  return left.args.map((arg, at) => argumentFor(arg, right.args[at], index)).find((found) => found !== undefined);
}

function instanceOfPath(sema: Semantics, path: Located<ast.Path>): ItemRef | undefined {
  const owner = path.node.parent;
  const pat = owner && ast.isPat(owner) ? patAt(sema, beside(path, owner)) : undefined;
  const expr = owner && ast.isExpr(owner) ? exprAt(sema, beside(path, owner)) : undefined;
  return pat ? pat.code.types.patPaths.get(pat.pat) : expr?.code.types.exprPaths.get(expr.expr);
}

function selfTypeOf({ db }: Semantics, { def, args }: ItemRef): TyId {
  const parent = parentOf(db, def);
  const isMember = parent !== undefined && ["impl", "trait"].includes(kindOf(db, parent));
  return substitute(declaredType(db, isMember ? parent : def), args);
}

/** The argument that is written at `index` after the name of the item. */
function ownArgument({ db }: Semantics, { def, args }: ItemRef, index: number): TyId | undefined {
  return args[index + (kindOf(db, def) === "fn" ? genericsOf(db, def).parentCount : 0)];
}

function inferredArgument(sema: Semantics, arg: Located<ast.TypeArg>): TyId | undefined {
  const list = arg.node.parent as ast.GenericArgList;
  const index = list.args.filter(({ kind }) => kind !== "LifetimeArg").indexOf(arg.node);
  const owner = list.parent;
  if (owner?.kind === "MethodCallExpr") {
    const call = exprAt(sema, beside(arg, owner));
    const callee = call?.code.types.callees.get(call.expr);
    return callee && ownArgument(sema, callee, index);
  }
  if (owner?.kind !== "PathSegment" || owner.parent?.kind !== "Path") return undefined;
  const path = beside(arg, owner.parent);
  const named = classifyPath(sema, path, path.node.segments.indexOf(owner) + 1)[0]?.definition;
  if (named?.kind !== "def") return undefined;
  const instance = instanceOfPath(sema, path);
  const kind = kindOf(sema.db, named.def);
  if (kind === "trait") return instance?.args[1 + index];
  if (kind === "fn" || kind === "variant") return instance && ownArgument(sema, instance, index);
  const written = path.node.parent;
  const actual =
    written?.kind === "PathType" ? inferredType(sema, beside(arg, written)) : instance && selfTypeOf(sema, instance);
  return actual === undefined ? undefined : argumentFor(declaredType(sema.db, named.def), actual, index);
}

/** The `_` of `dyn Iterator<Item = _>`. */
function inferredBinding(sema: Semantics, binding: Located<ast.AssocTypeArg>): TyId | undefined {
  const written = binding.node.closest(ast.isType);
  const type = written?.kind === "DynTraitType" ? inferredType(sema, beside(binding, written)) : undefined;
  const bounds = type !== undefined && tyData(type).kind === "dyn" ? tyData(type).args.map(tyData) : [];
  const name = binding.node.nameRef?.ident;
  return bounds.find(({ kind, args }) => {
    const projection = kind === "equals" ? tyData(args[0]) : undefined;
    return projection?.kind === "projection" && nameOf(sema.db, projection.def) === name;
  })?.args[1];
}

/** What inference made of a type that is written in a body, with its `_` filled in. */
export function inferredType(sema: Semantics, located: Located<ast.Type>): TyId | undefined {
  const { parent } = located.node;
  const childOf = (outer: ast.Type, kind: TyKind, index: number): TyId | undefined => {
    const type = inferredType(sema, beside(located, outer));
    return type !== undefined && tyData(type).kind === kind ? tyData(type).args[index] : undefined;
  };
  switch (parent?.kind) {
    case "LetStmt":
    case "Param": {
      const pointer = parent.parent?.parent;
      if (parent.kind === "Param" && pointer?.kind === "FnPtrType") {
        return childOf(pointer, "fnPointer", pointer.paramList?.params.indexOf(parent) ?? 0);
      }
      const found = parent.pat && patAt(sema, beside(located, parent.pat));
      return found && matchedType(found.code.types, found.pat);
    }
    case "CastExpr": {
      const found = exprAt(sema, beside(located, parent));
      return found?.code.types.exprTypes[found.expr];
    }
    case "AssocTypeArg":
      return inferredBinding(sema, beside(located, parent));
    case "RetType": {
      const pointer = parent.parent;
      if (pointer?.kind === "FnPtrType") return childOf(pointer, "fnPointer", pointer.paramList?.params.length ?? 0);
      const found = parent.parent?.kind === "ClosureExpr" ? exprAt(sema, beside(located, parent.parent)) : undefined;
      return found?.code.types.closures.get(found.expr)?.returns;
    }
    case "TypeAnchor": {
      const path = parent.closest("Path");
      const instance = path && instanceOfPath(sema, beside(located, path));
      return instance && parent.type === located.node ? selfTypeOf(sema, instance) : undefined;
    }
    case "TypeArg":
      return inferredArgument(sema, beside(located, parent));
    case "ParenType":
    case "GroupType":
      return inferredType(sema, beside(located, parent));
    case "RefType":
      return childOf(parent, "ref", 0);
    case "PtrType":
      return childOf(parent, "pointer", 0);
    case "SliceType":
      return childOf(parent, "slice", 0);
    case "ArrayType":
      return childOf(parent, "array", 0);
    case "TupleType":
      return childOf(parent, "tuple", parent.fields.indexOf(located.node));
    default:
      return undefined;
  }
}
