/** What a pointer holds beside the address, which decides what it can be cast to. */
import type { Db } from "../inputs/db";
import type { Scope } from "../names/model/scopes";
import { hasUnknown } from "./model/build";
import { type TyId, rawTy } from "./model/ty";
import { withTable } from "./solver/environment";
import { isSized, isUnsizedTail, tailOf } from "./solver/sized";

/** For a `T: ?Sized` it is not known, and `T` stands for it. */
export type PointerMetadata = "none" | "length" | "vtable" | TyId;

/** Undefined where something unknown is involved. */
export function pointerMetadata(db: Db, scope: Scope, pointee: TyId): PointerMetadata | undefined {
  return withTable(db, scope, (table) => {
    const tail = table.finish(tailOf(table, pointee));
    if (isUnsizedTail(tail)) return rawTy(tail).kind === "dyn" ? "vtable" : "length";
    if (hasUnknown(tail)) return undefined;
    return isSized(table, tail) ? "none" : tail;
  });
}
