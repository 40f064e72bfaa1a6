/** `Name { field: value }`, and the checks on field names that patterns share. */
import { positionOf } from "../../base/positions";
import { itemData } from "../../names";
import type { ExprId } from "../../names/model/body";
import type { DefId } from "../../names/model/ids";
import { fieldsOf, isFieldVisible, typeOfField } from "../lookup/fields";
import { UNKNOWN } from "../model/build";
import type { BodyNode } from "../model/inference-result";
import type { TyId } from "../model/ty";
import { checkAgainst, expectedInputs } from "./calls";
import type { Context, Expectation } from "./context";
import { type ExprOf, inferCoerced, inferUnguided } from "./expressions";
import { ownerType, resolveRecord } from "./paths";

/** The index of each written field in `owner`, or -1. Reports those that are unknown, private or left out. */
export function matchFields(
  ctx: Context,
  at: BodyNode,
  owner: DefId,
  written: readonly { readonly name: string }[],
  hasRest: boolean,
): number[] {
  const declared = fieldsOf(ctx.db, owner);
  const indexes = written.map(({ name }) => {
    const index = positionOf(declared, name);
    const field = { owner, index };
    if (index < 0 && name !== "") ctx.errors.push({ kind: "noSuchField", at, owner, name });
    if (index >= 0 && !isFieldVisible(ctx.db, ctx.scope, owner, index))
      ctx.errors.push({ kind: "privateField", at, field });
    return index;
  });
  if (!hasRest && !indexes.includes(-1) && itemData(ctx.db, owner).kind !== "union") {
    const given = new Set(indexes);
    const names = declared.filter((_, index) => !given.has(index)).map(({ name }) => name);
    if (names.length > 0) ctx.errors.push({ kind: "missingFields", at, owner, names });
  }
  return indexes;
}

export function inferRecord(ctx: Context, id: ExprId, expr: ExprOf<"record">, expected: Expectation | undefined): TyId {
  const { fields, base } = expr;
  const item = resolveRecord(ctx, { expr: id }, expr.path);
  if (!item) {
    inferUnguided(ctx, [...fields.map((field) => field.value), ...(base === undefined ? [] : [base])]);
    return UNKNOWN;
  }
  const ty = ownerType(ctx, item);
  const formals = matchFields(ctx, { expr: id }, item.def, fields, expr.rest).map((index) =>
    index < 0 ? UNKNOWN : typeOfField(ctx.table, { owner: item.def, index }, item.args),
  );
  const hints = expectedInputs(ctx, formals, ty, expected);
  fields.forEach(({ value }, at) => checkAgainst(ctx, value, formals[at], hints[at]));
  if (base !== undefined) inferCoerced(ctx, base, ty);
  return ty;
}
