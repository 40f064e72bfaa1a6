/** The types of operands, and what it takes to pass them on. */
import type { ExprId } from "../../names";
import { type BodyNode, tyData } from "../../types";
import * as regions from "../../types/regions";
import { NONE, type RegionTy, regionTy } from "../../types/regions";
import type { Graph, Operand } from "../graph/model";
import type { BodyTypes } from "./body-types";
import type { CauseKind } from "./finding";
import { applyWrittenArguments } from "./written-arguments";

export const exprAt = (at: BodyNode): ExprId | undefined => ("expr" in at ? at.expr : undefined);

/** Undefined for one that fits any lifetime, such as a literal. */
export function operandType(types: BodyTypes, graph: Graph, operand: Operand): RegionTy | undefined {
  const { db, table } = types;
  if (operand.kind !== "constant") return types.place(graph, operand.place);
  const { constant, ty, expr } = operand;
  if (constant.kind === "staticAddress")
    return regionTy(ty, NONE, [regions.normalized(table, regions.regionType(db, constant.def))]);
  if (constant.kind === "item") {
    const given = table.freshArguments(constant.item.def, constant.item.args);
    applyWrittenArguments(types, expr, constant.item, given);
    regions.proveClausesOf(table, constant.item.def, given);
    return regions.instantiate(table, regions.regionType(db, constant.item.def), given);
  }
  const data = tyData(ty);
  if (data.kind !== "fnDef") return undefined;
  const item = table.fresh(ty);
  applyWrittenArguments(types, expr, data, item);
  return item;
}

export function passOperands(
  types: BodyTypes,
  graph: Graph,
  operands: readonly Operand[],
  expected: readonly RegionTy[],
  kind: CauseKind,
  at: BodyNode,
): void {
  operands.forEach((operand, index) => {
    if (index >= expected.length || !expected[index].hasRegions) return;
    types.because("step", at);
    const value = operandType(types, graph, operand);
    types.because(kind, at);
    if (value) regions.assign(types.table, value, expected[index]);
  });
}
