/** Constant promotion: what `&[1, 2]` borrows is a static, and not a temporary that ends with its statement. */
import { type BindingId, type ExprId, findAttr, itemData, kindOf } from "../../names";
import { type TyId, langNameOf, tyData } from "../../types";
import { destructorOf, fieldTypesAt, isScalar } from "../type-facts";
import { childExprs } from "../walk";
import type { Builder } from "./builder";

/** The body, and what is known at the expression in it. */
export interface Site extends Pick<Builder, "db" | "body" | "types" | "scope" | "isConstant" | "exprType"> {
  /** Whether the variable is declared outside the closure. */
  isOuter(binding: BindingId, closure: ExprId): boolean;
}

/** Where it is in doubt, as for a named constant of type `Option<Cell<u8>>`, it is taken to be promoted. */
export function isPromoted(b: Site, id: ExprId, mutable: boolean): boolean {
  return mutable ? isEmptyArray(b, id) : isConstant(b, id);
}

function isEmptyArray(b: Site, id: ExprId): boolean {
  const data = tyData(b.exprType(id));
  const length = data.kind === "array" ? tyData(data.args[1]) : undefined;
  return length?.kind === "const" && (length.text === "0" || length.text === "_") && isConstant(b, id);
}

const MAX_DEPTH = 6;

/** Whether every value of the type needs dropping or can be changed through a `&`. `None` does neither, whatever its type. */
function isNeverShared(b: Site, ty: TyId, depth = 0): boolean {
  const data = tyData(ty);
  if (
    data.kind === "adt" &&
    (destructorOf(b.db, data.def) !== undefined || langNameOf(b.db, data.def) === "unsafe_cell")
  )
    return true;
  const isStruct =
    data.kind === "adt" && kindOf(b.db, data.def) === "struct" && langNameOf(b.db, data.def) !== "manually_drop";
  const parts = isStruct ? fieldTypesAt(b.db, b.scope, data.def, data.args) : data.kind === "tuple" ? data.args : [];
  return depth < MAX_DEPTH && parts.some((part) => isNeverShared(b, part, depth + 1));
}

function isConstant(b: Site, id: ExprId): boolean {
  const { db, types } = b;
  const expr = b.body.exprs[id];
  const areConstant = (parts: readonly ExprId[] = childExprs(expr)): boolean =>
    parts.every((part) => isConstant(b, part));
  const isInert = (): boolean => !isNeverShared(b, b.exprType(id));
  switch (expr.kind) {
    case "literal":
    case "assign":
    case "offsetOf":
      return true;
    case "path": {
      const def = types.exprPaths.get(id)?.def;
      const kind = def === undefined ? "const" : itemData(db, def).kind;
      return kind === "static" ? b.isConstant : isInert();
    }
    case "block":
      if (expr.flavor === "const") return true;
      if (expr.flavor === "async") return false;
      return expr.tail === undefined || isConstant(b, expr.tail);
    case "match":
      return expr.arms.length === 1 && isConstant(b, expr.arms[0].body);
    case "closure":
      return !usesOuterVariable(b, id);
    case "borrow":
      return isPromoted(b, expr.operand, expr.mutable) || namesStatic(b, expr.operand);
    case "repeat":
      return isConstant(b, expr.element);
    case "unary":
    case "binary":
      return childExprs(expr).every((part) => expr.operator === "*" || isScalar(b.exprType(part))) && areConstant();
    case "call":
    case "methodCall": {
      const def = (expr.kind === "call" ? types.exprPaths.get(expr.callee) : types.callees.get(id))?.def;
      const callee = def === undefined ? undefined : itemData(db, def);
      if (callee?.kind !== "fn") return callee !== undefined && callee.kind !== "const" && isInert() && areConstant();
      return (b.isConstant || findAttr(callee, "rustc_promotable") !== undefined) && areConstant();
    }
    case "record":
      return isInert() && areConstant();
    case "tuple":
    case "array":
    case "range":
    case "cast":
    case "field":
    case "index":
      return areConstant();
    case "formatArgs":
      return expr.args.length === 0;
    default:
      return false;
  }
}

function namesStatic(b: Site, id: ExprId): boolean {
  const expr = b.body.exprs[id];
  if (expr.kind === "field" || expr.kind === "index") return namesStatic(b, childExprs(expr)[0]);
  return expr.kind === "path";
}

function usesOuterVariable(b: Site, closure: ExprId): boolean {
  const pending = [closure];
  for (const id of pending) {
    const expr = b.body.exprs[id];
    if (expr.kind === "local" && b.isOuter(expr.binding, closure)) return true;
    pending.push(...childExprs(expr));
  }
  return false;
}
