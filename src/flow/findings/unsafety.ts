/** Finds the operations that need `unsafe`. */
import type { Db } from "../../inputs/db";
import { type Body, type DefId, type ExprId, bodyOf, crateOf, findAttr, itemData, kindOf } from "../../names";
import { type InferenceResult, inferBody, tyData } from "../../types";
import { adjustedType } from "../../types/model/inference-result";
import { childExprs } from "../walk";
import type { FlowFinding, UnsafeOperation } from "./finding";

export interface UnsafeUse {
  readonly expr: ExprId;
  readonly operation: UnsafeOperation;
  /** The innermost `unsafe` block around it. */
  readonly block: ExprId | undefined;
}

/** Writing a union's field, and taking the raw address of that or of a static, read nothing. */
type Context = "value" | "assigned" | "rawAddress";

export function unsafeOperations(db: Db, def: DefId): UnsafeUse[] {
  const [body, types] = [bodyOf(db, def), inferBody(db, def)];
  const found: UnsafeUse[] = [];
  const visit = (id: ExprId, block: ExprId | undefined, context: Context): void => {
    const expr = body.exprs[id];
    const operation = operationOf(db, body, types, id, types.adjustments.has(id) ? "value" : context);
    if (operation) found.push({ expr: id, operation, block });
    const inner = expr.kind === "block" && expr.flavor === "unsafe" ? id : block;
    for (const child of childExprs(expr)) {
      let use: Context = "value";
      if (expr.kind === "borrow" && expr.raw) use = "rawAddress";
      else if (expr.kind === "assign" && !expr.operator && child === expr.target) use = "assigned";
      else if (expr.kind === "field") use = context === "rawAddress" && !types.fields.has(child) ? "value" : context;
      else if (context === "assigned" && expr.kind !== "unary" && !(expr.kind === "index" && child === expr.index))
        use = context;
      visit(child, inner, use);
    }
  };
  visit(body.root, undefined, "value");
  return found;
}

function operationOf(
  db: Db,
  body: Body,
  types: InferenceResult,
  id: ExprId,
  context: Context,
): UnsafeOperation | undefined {
  const expr = body.exprs[id];
  const isUnsafeFn = (def: DefId | undefined): boolean => {
    const data = def === undefined ? undefined : itemData(db, def);
    if (data?.kind !== "fn" || !data.unsafe) return false;
    return !findAttr(data, "rustc_deprecated_safe_2024") || db.crate(crateOf(body.owner)).edition >= 2024;
  };
  switch (expr.kind) {
    case "asm":
      // One that never returns may be a `naked_asm!`, which is safe.
      return expr.diverges ? undefined : "asm";
    case "methodCall":
      return isUnsafeFn(types.callees.get(id)?.def) ? "call" : undefined;
    case "call": {
      const callee = tyData(adjustedType(types, expr.callee));
      if (callee.kind === "fnDef") return isUnsafeFn(callee.def) ? "call" : undefined;
      return callee.kind === "fnPointer" && callee.text.startsWith("unsafe") ? "call" : undefined;
    }
    case "unary": {
      const isRaw = expr.operator === "*" && tyData(types.exprTypes[expr.operand]).kind === "pointer";
      return isRaw && context !== "rawAddress" ? "rawDeref" : undefined;
    }
    case "field": {
      const owner = context === "value" ? types.fields.get(id)?.owner : undefined;
      return owner !== undefined && kindOf(db, owner) === "union" ? "unionField" : undefined;
    }
    case "path": {
      const item = context === "rawAddress" ? undefined : types.exprPaths.get(id);
      const data = item && itemData(db, item.def);
      if (data?.kind !== "static") return undefined;
      return data.mutable ? "mutableStatic" : data.unsafe ? "externStatic" : undefined;
    }
    default:
      return undefined;
  }
}

export function checkUnsafety(db: Db, def: DefId): FlowFinding[] {
  const data = itemData(db, def);
  const inUnsafeFn = data.kind === "fn" && data.unsafe === true;
  if (inUnsafeFn && db.crate(crateOf(def)).edition < 2024) return [];
  return unsafeOperations(db, def)
    .filter((use) => use.block === undefined)
    .map(({ expr, operation }) => ({ kind: "needsUnsafe", at: { expr }, operation, inUnsafeFn }));
}
