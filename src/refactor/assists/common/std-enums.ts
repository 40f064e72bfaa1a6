/** Recognises `Option`, `Result` and the methods of the standard library, whatever they are called here. */
import { isKind } from "../../../base/tags";
import type { Db } from "../../../inputs/db";
import { type DefId, crateOf, kindOf, nameOf, parentOf } from "../../../names";
import type { MethodCallExpr, SyntaxNode } from "../../../syntax";
import { type TyId, declaredType, tyData } from "../../../types";
import type { AssistContext } from "../context";

export function isFromStd(db: Db, def: DefId): boolean {
  return db.crate(crateOf(def)).origin === "std";
}

/** The name of a struct or enum of the standard library. */
export function stdTypeName(db: Db, type: TyId | undefined): string | undefined {
  const data = type === undefined ? undefined : tyData(type);
  return data?.kind === "adt" && isFromStd(db, data.def) ? nameOf(db, data.def) : undefined;
}

export type StdEnum = "Option" | "Result";

export const STD_ENUM_PATHS = { Option: "option::Option", Result: "result::Result" } as const;

export function stdEnumOf(db: Db, type: TyId | undefined): StdEnum | undefined {
  const name = stdTypeName(db, type);
  return name === "Option" || name === "Result" ? name : undefined;
}

/** How the variant is written at `place`, where its plain name may mean something else. */
export function stdVariantPath(ctx: AssistContext, name: "Some" | "None" | "Ok" | "Err", place: SyntaxNode): string {
  return ctx.corePath(`${STD_ENUM_PATHS[name === "Some" || name === "None" ? "Option" : "Result"]}::${name}`, place);
}

/** For a call of one of std's methods, the name of its trait or type, such as `Iterator` or `bool`. */
export function stdMethodOwner(ctx: AssistContext, call: MethodCallExpr): string | undefined {
  const { db } = ctx;
  const found = ctx.exprOf(call);
  const method = found?.code.types.callees.get(found.expr)?.def;
  const owner = method !== undefined && isFromStd(db, method) ? parentOf(db, method) : undefined;
  if (owner === undefined) return undefined;
  if (kindOf(db, owner) === "trait") return nameOf(db, owner);
  const type = tyData(declaredType(db, owner));
  return isKind(type, "adt", "primitive") ? nameOf(db, type.def) : type.kind;
}
