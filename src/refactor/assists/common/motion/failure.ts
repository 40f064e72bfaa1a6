/** What `?` does in a function, going by its result type. */
import type { Db } from "../../../../inputs/db";
import { type ExprId, nameOf } from "../../../../names";
import { type TyId, tyData } from "../../../../types";
import { stdTypeName } from "../std-enums";
import type { BodyTree } from "./body-tree";

export interface Failure {
  /** Absent for an `Option`. */
  readonly error: TyId | undefined;
  /** The type is the `Result` or `Option` itself, and no `Poll` of it. */
  readonly isDirect: boolean;
}

export function failureOf(db: Db, type: TyId): Failure | undefined {
  const name = stdTypeName(db, type);
  const { args } = tyData(type);
  if (name === "Result" || name === "Option") return { error: args[1], isDirect: true };
  if (name !== "Poll") return undefined;
  const result = stdTypeName(db, args[0]) === "Option" ? tyData(args[0]).args[0] : args[0];
  return stdTypeName(db, result) === "Result" ? { error: tyData(result).args[1], isDirect: false } : undefined;
}

/** Whether it is `return Err(..)` or `return None`. */
export function isFailure(tree: BodyTree, id: ExprId): boolean {
  const jump = tree.body.exprs[id];
  const value = jump.kind === "return" ? jump.value : undefined;
  if (value === undefined) return false;
  const expr = tree.body.exprs[value];
  const variant = tree.types.exprPaths.get(expr.kind === "call" ? expr.callee : value);
  return variant !== undefined && /^(Err|None)$/.test(nameOf(tree.db, variant.def));
}
