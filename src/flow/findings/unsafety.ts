/** Finds the operations that need `unsafe`. */
import type { Db } from "../../inputs/db";
import {
  type Body,
  type DefId,
  type ExprId,
  type PatId,
  bodyOf,
  crateOf,
  findAttr,
  itemData,
  kindOf,
} from "../../names";
import { type InferenceResult, inferBody, tyData } from "../../types";
import { adjustedType } from "../../types/model/inference-result";
import { childExprs, patternsOf, somePat } from "../walk";
import type { FlowFinding, UnsafeOperation } from "./finding";

export interface UnsafeUse {
  readonly expr: ExprId;
  /** Where it is a pattern of `expr` that reads a union. */
  readonly pat?: PatId;
  readonly operation: UnsafeOperation;
  /** The innermost `unsafe` block around it. */
  readonly block: ExprId | undefined;
}

/** Writing a union's field, and taking the raw address of that or of a static, read nothing. */
type Context = "value" | "assigned" | "rawAddress";

export function unsafeOperations(db: Db, def: DefId): UnsafeUse[] {
  const [body, types] = [bodyOf(db, def), inferBody(db, def)];
  const found: UnsafeUse[] = [];
  const visitPattern = (whole: PatId, expr: ExprId, block: ExprId | undefined): void => {
    somePat(body, whole, (pat, id) => {
      const owner = pat.kind === "record" ? types.patPaths.get(id)?.def : undefined;
      if (pat.kind !== "record" || owner === undefined || kindOf(db, owner) !== "union") return false;
      const read = pat.fields.find((field) => readsValue(body, field.pat));
      if (read) found.push({ expr, pat: read.pat, operation: "unionField", block });
      return false;
    });
  };
  const visit = (id: ExprId, block: ExprId | undefined, context: Context): void => {
    const expr = body.exprs[id];
    const operation = operationOf(db, body, types, id, types.adjustments.has(id) ? "value" : context);
    if (operation) found.push({ expr: id, operation, block });
    const inner = expr.kind === "block" && expr.flavor === "unsafe" ? id : block;
    for (const pat of patternsOf(expr)) visitPattern(pat, id, inner);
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
  for (const pat of body.params) visitPattern(pat, body.root, undefined);
  visit(body.root, undefined, "value");
  return found;
}

/** Only `_` is certain to leave a union's field alone. */
function readsValue({ pats }: Body, id: PatId): boolean {
  const pat = pats[id];
  return pat.kind !== "wildcard" && pat.kind !== "missing" && pat.kind !== "or";
}

/** A caller with features of its own may imply the callee's, as `avx2` does `avx`. WebAssembly checks them on loading. */
function lacksTargetFeatures(db: Db, caller: DefId, callee: DefId): boolean {
  if (!findAttr(itemData(db, callee), "target_feature") || findAttr(itemData(db, caller), "target_feature"))
    return false;
  return !db.crate(crateOf(caller)).cfg.includes("target_family=wasm");
}

function operationOf(
  db: Db,
  body: Body,
  types: InferenceResult,
  id: ExprId,
  context: Context,
): UnsafeOperation | undefined {
  const expr = body.exprs[id];
  const callOf = (def: DefId | undefined): UnsafeOperation | undefined => {
    const data = def === undefined ? undefined : itemData(db, def);
    if (def === undefined || data?.kind !== "fn") return undefined;
    if (!data.unsafe) return lacksTargetFeatures(db, body.owner, def) ? "targetFeature" : undefined;
    const isStillSafe = findAttr(data, "rustc_deprecated_safe_2024") && db.crate(crateOf(body.owner)).edition < 2024;
    return isStillSafe ? undefined : "call";
  };
  switch (expr.kind) {
    case "asm":
      return expr.naked ? undefined : "asm";
    case "methodCall":
      return callOf(types.callees.get(id)?.def);
    case "call": {
      const callee = tyData(adjustedType(types, expr.callee));
      if (callee.kind === "fnDef") return callOf(callee.def);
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
    .map(({ expr, pat, operation }) => ({
      kind: "needsUnsafe",
      at: pat === undefined ? { expr } : { pat },
      operation,
      inUnsafeFn,
    }));
}
