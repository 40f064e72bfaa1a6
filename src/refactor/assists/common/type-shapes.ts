/** Questions about the outermost layer of a type. */
import { isKind } from "../../../base/tags";
import type { Db } from "../../../inputs/db";
import { nameOf } from "../../../names";
import { type TyId, tyData } from "../../../types";

/** True for both `&mut T` and `*mut T`. */
export function pointsMutably(type: TyId): boolean {
  const data = tyData(type);
  return isKind(data, "ref", "pointer") && data.mutable;
}

/** Whether it is `dyn Error`, with or without auto traits. */
export function isErrorObject(db: Db, type: TyId): boolean {
  const { kind, args } = tyData(type);
  const principal = kind === "dyn" ? tyData(args[0]) : undefined;
  return principal?.kind === "traitRef" && nameOf(db, principal.def) === "Error";
}
