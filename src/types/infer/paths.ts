/** Paths in expressions and patterns: records what they name, and what that requires. */
import { itemData } from "../../names";
import type { ExprId } from "../../names/model/body";
import type { Path } from "../../names/model/type-ref";
import { type ValuePath, resolveRecordPath, resolveValuePath } from "../lookup/value-paths";
import { UNKNOWN, fnDefTy } from "../model/build";
import type { BodyNode, ItemRef } from "../model/inference-result";
import type { TyId } from "../model/ty";
import { mayHaveUnseenImpls, mayLackTraits } from "../lookup/unseen";
import { declaredType } from "../signatures/declarations";
import { isVariable } from "../solver/unifier";
import { noteMissingImpl } from "./calls";
import type { Context } from "./context";

function record(ctx: Context, at: BodyNode, path: Path, resolved: ValuePath): ItemRef | undefined {
  const isHalfTyped = path.segments.some((segment) => segment.name === "");
  if (resolved.kind === "unresolved" && !isHalfTyped) ctx.errors.push({ kind: "unresolvedPath", at });
  if (resolved.kind === "noSuchItem" && !isHalfTyped) {
    const { owner, name } = resolved;
    noteMissingImpl(ctx, owner, name);
    const isCertain =
      !isVariable(owner) &&
      !mayLackTraits(ctx.db, ctx.scope.module) &&
      !mayHaveUnseenImpls(ctx.table, owner, ctx.scope);
    if (isCertain) ctx.errors.push({ kind: "unresolvedAssociatedItem", at, owner, name });
  }
  if (resolved.kind !== "item") return undefined;
  const { item, visible } = resolved;
  if (!visible) ctx.errors.push({ kind: "privateItem", at, def: item.def });
  if ("expr" in at) ctx.exprPaths.set(at.expr, item);
  else ctx.patPaths.set(at.pat, item);
  if (item.args.length > 0) ctx.requireClauses(at, item.def, item.args);
  return item;
}

export function resolveRecord(ctx: Context, at: BodyNode, path: Path): ItemRef | undefined {
  return record(ctx, at, path, resolveRecordPath(ctx.table, ctx.lowering, path));
}

export function resolveValue(ctx: Context, at: BodyNode, path: Path): ItemRef | undefined {
  return record(ctx, at, path, resolveValuePath(ctx.table, ctx.lowering, path));
}

/** The type that a struct or variant builds, or that a constant has. */
export function ownerType(ctx: Context, { def, args }: ItemRef): TyId {
  return ctx.table.instantiateDeclared(declaredType(ctx.db, def), args);
}

export function inferPathExpr(ctx: Context, id: ExprId, path: Path): TyId {
  const resolved = resolveValuePath(ctx.table, ctx.lowering, path);
  if (resolved.kind === "constParam") return resolved.type;
  const item = record(ctx, { expr: id }, path, resolved);
  if (!item) return UNKNOWN;
  const data = itemData(ctx.db, item.def);
  if (data.kind === "fn" || ("shape" in data && data.shape === "tuple")) return fnDefTy(ctx.db, item.def, item.args);
  const isValue = data.kind === "const" || data.kind === "static" || ("shape" in data && data.shape === "unit");
  return isValue ? ownerType(ctx, item) : UNKNOWN;
}
