/** The constraints of a call: its arguments, its where clauses, and that its signature is well formed. */
import { crateOf, langItem } from "../../names";
import { type BodyNode, memberNamed, resolveImplItem, traitOfItem, tyData } from "../../types";
import * as regions from "../../types/regions";
import { NONE, type RegionTy, UNKNOWN_TY } from "../../types/regions";
import type { Graph, Operand } from "../graph/model";
import type { BodyTypes } from "./body-types";
import { exprAt, operandType, passOperands } from "./operands";
import { applyWrittenArguments, applyWrittenLifetimes } from "./written-arguments";

interface Call {
  /** The first is the function. */
  readonly operands: readonly Operand[];
  readonly at: BodyNode;
  /** The type of the place that gets the result. */
  readonly target: RegionTy;
}

/** `give` gets the result, which for a function pointer may be only once that has its binders. */
export function checkCall(types: BodyTypes, graph: Graph, call: Call, give: (result: RegionTy) => void): void {
  const { table } = types;
  const { at } = call;
  const [first, ...args] = call.operands;
  const callee = operandType(types, graph, first);
  if (!callee || !regions.isCallable(callee)) return table.doubt("type");
  const data = tyData(callee.ty);
  // A method has no path of its own, so its arguments are written on the call.
  if (data.kind === "fnDef" && first.kind === "constant" && first.expr === undefined)
    applyWrittenArguments(types, exprAt(at), data, callee);
  table.whenShaped(data.kind === "closure" ? callee.args[0] : callee, () => {
    types.because("argument", at);
    const given = data.kind === "fnDef" ? regions.argumentsForCall(table, callee) : undefined;
    if (given && first.kind === "constant" && first.expr !== undefined)
      applyWrittenLifetimes(types, first.expr, given, callee.regions.length);
    const parts = regions.signatureForCall(table, callee, given);
    for (const part of parts) regions.requireWellFormed(table, part);
    passOperands(types, graph, args, parts.slice(0, -1), "argument", at);
    give(refinedResult(types, callee, parts, call) ?? parts[parts.length - 1]);
  });
}

/** An impl may say `-> Vec<&u8>` where its trait says `-> impl Sized`, and a caller who knows it sees that. */
function refinedResult(
  types: BodyTypes,
  callee: RegionTy,
  parts: readonly RegionTy[],
  { at, target }: Call,
): RegionTy | undefined {
  const { db, table } = types;
  const data = tyData(callee.ty);
  if (data.kind !== "fnDef" || !target.hasRegions || parts[parts.length - 1].ty === target.ty) return undefined;
  if (traitOfItem(db, data.def) === undefined || regions.regionSignature(db, data.def).opaqueBounds.length === 0)
    return undefined;
  const { def, args } = resolveImplItem(db, table.scope, data);
  if (def === data.def) return undefined;
  const given = table.freshArguments(def, args);
  const { params, returns } = regions.regionSignature(db, def);
  types.because("step", at);
  params.forEach((param, index) =>
    regions.subtype(table, parts[index] ?? UNKNOWN_TY, regions.instantiate(table, param, given)),
  );
  return regions.instantiate(table, returns, given);
}

export function awaitedType({ db, table }: BodyTypes, future: RegionTy | undefined): RegionTy | undefined {
  const method = langItem(db, crateOf(table.owner), "into_future");
  const trait = method === undefined ? undefined : traitOfItem(db, method);
  const output = trait === undefined ? undefined : memberNamed(db, trait, "Output", "type");
  if (!future || output === undefined) return table.doubt("type");
  return regions.normalizerOf(table)(regions.projectionWith(db, output, { regions: NONE, args: [future] }));
}
