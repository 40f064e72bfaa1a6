/** Recognises `Option`, `Result` and the methods of the standard library, whatever they are called here. */
import type { Db } from "../../../inputs/db";
import { type DefId, crateOf, findPath, kindOf, nameOf, parentOf, stdItem } from "../../../names";
import type { MethodCallExpr, SyntaxNode } from "../../../syntax";
import { type TyId, declaredType, rawTy } from "../../../types";
import type { AssistContext } from "../context";

export function isFromStd(db: Db, def: DefId): boolean {
  return db.crate(crateOf(def)).origin === "std";
}

export function stdEnumOf(db: Db, type: TyId | undefined): "Option" | "Result" | undefined {
  if (type === undefined) return undefined;
  const { kind, def } = rawTy(type);
  const name = kind === "adt" && isFromStd(db, def) ? nameOf(db, def) : undefined;
  return name === "Option" || name === "Result" ? name : undefined;
}

/** How the variant is written at `place`, where its plain name may mean something else. */
export function stdVariantPath(ctx: AssistContext, name: "Some" | "None" | "Ok" | "Err", place: SyntaxNode): string {
  const owner = name === "Some" || name === "None" ? ["option", "Option"] : ["result", "Result"];
  const def = stdItem(ctx.db, crateOf(ctx.root.source), ["core", ...owner, name]);
  return (def === undefined ? undefined : findPath(ctx.db, def, ctx.scopeAt(place).module)) ?? name;
}

/** For a call of one of std's methods, the name of its trait or type, such as `Iterator` or `bool`. */
export function stdMethodOwner(ctx: AssistContext, call: MethodCallExpr): string | undefined {
  const { db } = ctx;
  const found = ctx.exprOf(call);
  const method = found?.code.types.callees.get(found.expr)?.def;
  const owner = method !== undefined && isFromStd(db, method) ? parentOf(db, method) : undefined;
  if (owner === undefined) return undefined;
  if (kindOf(db, owner) === "trait") return nameOf(db, owner);
  const type = rawTy(declaredType(db, owner));
  return type.kind === "adt" ? nameOf(db, type.def) : type.text || type.kind;
}
