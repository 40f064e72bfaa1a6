/** What `?` does in a function, going by its result type. */
import type { Db } from "../../../../inputs/db";
import { type DefId, type ExprId, crateOf, findPath, nameOf, stdItem } from "../../../../names";
import { type TyId, rawTy } from "../../../../types";
import { isFromStd } from "../std-enums";
import type { BodyTree } from "./body-tree";

export interface Failure {
  /** Absent for an `Option`. */
  readonly error: TyId | undefined;
  /** The type is the `Result` or `Option` itself, and no `Poll` of it. */
  readonly isDirect: boolean;
}

function standardName(db: Db, type: TyId): string {
  const { kind, def } = rawTy(type);
  return kind === "adt" && isFromStd(db, def) ? nameOf(db, def) : "";
}

export function failureOf(db: Db, type: TyId): Failure | undefined {
  const name = standardName(db, type);
  const { args } = rawTy(type);
  if (name === "Result" || name === "Option") return { error: args[1], isDirect: true };
  if (name !== "Poll") return undefined;
  const result = standardName(db, args[0]) === "Option" ? rawTy(args[0]).args[0] : args[0];
  return standardName(db, result) === "Result" ? { error: rawTy(result).args[1], isDirect: false } : undefined;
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

/** How `module` can name an item of core, such as `option::Option::Some`. */
export function corePath(db: Db, module: DefId, path: string): string {
  const def = stdItem(db, crateOf(module), ["core", ...path.split("::")]);
  return (def === undefined ? undefined : findPath(db, def, module)) ?? `core::${path}`;
}
