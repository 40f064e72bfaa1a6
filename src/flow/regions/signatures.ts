/** Gives a function or closure the parameters and result that its signature promises. */
import type { ClosureExpr, ExprId, PatId } from "../../names";
import { itemData, kindOf } from "../../names";
import { UNKNOWN, tyData } from "../../types";
import * as regions from "../../types/regions";
import { KnownOutlives, NONE, type RegionTy, STATIC, UNKNOWN_TY } from "../../types/regions";
import { type Flow, type Graph, type LocalId, wholeLocal } from "../graph/model";
import type { BodyTypes } from "./body-types";

/** The variable that takes all of the value, if the pattern is one. */
export function wholeVariable({ body, types }: Flow, id: PatId): LocalId | undefined {
  const pat = body.pats[id];
  const isWhole = pat.kind === "binding" && pat.inner === undefined && types.bindingModes.get(id) === "move";
  return isWhole ? wholeLocal(pat.binding).local : undefined;
}

function setSignature(
  types: BodyTypes,
  graph: Graph,
  pats: readonly PatId[],
  parts: readonly RegionTy[],
  result: RegionTy,
): void {
  const { body } = types.flow;
  const header = graph.closure === undefined ? itemData(types.db, body.owner) : body.exprs[graph.closure];
  // The future of an `async fn` moves each parameter into a new variable.
  const isAsync = "async" in header && header.async === true;
  graph.params.forEach((local, at) => {
    types.locals[local] = parts[at] ?? UNKNOWN_TY;
    // `x: &'a u8` is the parameter itself, so what is later assigned to `x` must last for `'a` too.
    const variable = isAsync ? undefined : wholeVariable(types.flow, pats[at]);
    if (variable !== undefined) types.locals[variable] = types.locals[local];
  });
  types.locals[graph.result] = result;
}

export function enterItem(types: BodyTypes): void {
  const { db, table, flow } = types;
  const { owner, params: pats, root } = flow.body;
  types.because("return", { expr: root });
  types.free.set(STATIC, { kind: "static" });
  regions.lifetimesOf(db, owner).forEach(({ name, param }, at) => {
    const pat = param === undefined ? undefined : pats[param];
    types.free.set(
      at + 1,
      name ? { kind: "named", name } : pat === undefined ? { kind: "elsewhere" } : { kind: "param", pat },
    );
  });
  if (kindOf(db, owner) !== "fn") {
    regions.assumeWithin(table, regions.headerTypes(db, owner));
    return setSignature(types, flow.graphs[0], NONE, NONE, regions.normalized(table, regions.regionType(db, owner)));
  }
  const { params, written, opaqueBounds } = regions.regionSignature(db, owner);
  regions.assumeWithin(table, [...regions.headerTypes(db, owner), ...params, written]);
  const normalize = regions.normalizerOf(table);
  const reveal = (type: RegionTy): RegionTy => {
    const data = tyData(type.ty);
    if (data.kind !== "opaque" || data.def !== owner) return normalize(type);
    const known = types.hidden.get(data.index);
    if (known) return known;
    const hidden = table.fresh(flow.types.hiddenTypes[data.index] ?? UNKNOWN);
    types.hidden.set(data.index, hidden);
    for (const clause of opaqueBounds[data.index]) regions.prove(table, regions.substituted(clause, undefined, reveal));
    return hidden;
  };
  const inputs = params.map((param) => regions.normalized(table, param));
  setSignature(types, flow.graphs[0], pats, inputs, regions.substituted(written, undefined, reveal));
}

/** The graph that makes the closure must be done, since that decides its signature. */
export function enterClosure(types: BodyTypes, graph: Graph, id: ExprId): void {
  const { db, table, flow } = types;
  const home = types.homeOf(graph);
  const expr = flow.body.exprs[id];
  const [made = UNKNOWN_TY] = types.closure(id).args;
  table.knownIn[home] = new KnownOutlives(db, table.knownIn[types.parents[home]]);
  types.because("annotation", { expr: id });
  if (expr.kind !== "closure") return setSignature(types, graph, NONE, NONE, made);
  regions.shapeWithoutBinder(table, made);

  const own = table.freshRegions(made.binder.length);
  const parts = regions.partsUnder(made, own, regions.normalizerOf(table));
  const pats = expr.params.map(({ pat }) => pat);
  for (const region of own) {
    const pat = pats.find((_, at) => regions.regionsIn(parts[at] ?? UNKNOWN_TY).includes(region));
    types.free.set(region, pat === undefined ? { kind: "elsewhere" } : { kind: "param", pat, closure: id });
  }
  const output = parts.at(-1) ?? UNKNOWN_TY;
  const result = expr.async ? table.fresh(flow.locals[graph.result].ty) : output;
  if (expr.async) types.asyncResults.set(graph, result);
  setSignature(types, graph, pats, parts, result);
  applyWrittenTypes(types, id, expr, [...parts.slice(0, -1), result]);
  for (const part of parts) table.known.assumeWellFormed(part);

  const kind = flow.types.closures.get(id)?.kind;
  if (expr.async) table.doubt("asyncClosure");
  if (expr.async || kind === "FnOnce") return;
  const call = { region: table.newRegion(), isMutable: kind === "FnMut" };
  types.calls.set(graph, call);
  types.free.set(call.region, { kind: "call", closure: id, isMutable: call.isMutable });
}

function applyWrittenTypes(types: BodyTypes, id: ExprId, closure: ClosureExpr, parts: readonly RegionTy[]): void {
  [...closure.params.map(({ type }) => type), closure.returns].forEach((type, at) => {
    if (type && parts[at]?.hasRegions) regions.equate(types.table, parts[at], types.written(type, id, parts[at].ty));
  });
}

/** Whether the graph's captures end with it. An `Fn` or `FnMut` closure only borrows them for the call. */
export function ownsCaptures({ flow, calls }: BodyTypes, graph: Graph): boolean {
  const expr = graph.closure === undefined ? undefined : flow.body.exprs[graph.closure];
  return expr !== undefined && !calls.has(graph) && !(expr.kind === "closure" && expr.async);
}
