/** Lowers closures and async blocks, and works out what they capture by the rules of the Rust Reference. */
import { oncePer } from "../../base/once";
import {
  type BindingId,
  type BlockExpr,
  type Body,
  type ClosureExpr,
  type DefId,
  type ExprId,
  kindOf,
} from "../../names";
import { CLOSURE_KINDS, type ClosureKind, UNKNOWN, tyData } from "../../types";
import { destructorOf, isPacked } from "../type-facts";
import { type Access, accessesOf, isMutation } from "./accesses";
import type { Builder } from "./builder";
import { lowerBlock, lowerFunction } from "./control";
import type { Capture, CaptureMode, Flow, Graph, LocalId, Operand, Place, Projection, Rvalue } from "./model";
import { contains, isBehindPointer, rootExpr } from "./model";

export function lowerClosure(b: Builder, id: ExprId, expr: ClosureExpr | BlockExpr): Rvalue {
  const made = expr.kind === "block" ? b.exprType(id) : (b.types.closures.get(id)?.returns ?? UNKNOWN);
  const isAsync = (expr.kind === "block" || expr.async) && tyData(made).kind === "asyncBlock";
  const graph = b.buildGraph(id, isAsync ? tyData(made).args[0] : made, (result) => {
    if (expr.kind === "block") lowerBlock(b, id, expr, result);
    else
      lowerFunction(
        b,
        expr.params.map((param) => param.pat),
        expr.body,
        result,
      );
  });
  const captures = capturesOf(b, graph, expr);
  b.captures.set(id, captures);
  if (expr.kind === "closure" && !agreesWithInference(b, id, graph)) b.certain = false;
  const operands = captures.map(({ place, mode }): Operand =>
    mode === "value" ? b.consume(place) : b.borrow(place, mode !== "ref"),
  );
  return { kind: "closure", expr: id, operands };
}

export const valuesOfUntypedLets = oncePer(({ exprs }: Body) => {
  const statements = exprs.flatMap((expr) => (expr.kind === "block" ? expr.statements : []));
  return new Set(statements.map((each) => (each.kind === "let" && !each.type ? each.value : undefined)));
});

/** Inference decides how a closure is called without a graph. A bound may ask for any kind. */
function agreesWithInference(b: Builder, id: ExprId, graph: Graph): boolean {
  if (b.types.closures.get(id)?.isRequired) return true;
  const needs = outerAccesses(b, graph).map((access) => CLOSURE_KINDS.indexOf(kindNeededFor(access)));
  const needed = needs.reduce<number>((a, c) => Math.max(a, c), 0);
  const inferred = CLOSURE_KINDS.findIndex((kind) => kind === b.types.closures.get(id)?.kind);
  return valuesOfUntypedLets(b.body).has(id) ? inferred === needed : inferred >= needed;
}

/** The least that a closure must be to do this to an outer variable. */
export function kindNeededFor(access: Access): ClosureKind {
  if (access.kind === "move" && !isBehindPointer(access.place.path)) return "FnOnce";
  // A change through a `&` is wrong in any kind of closure.
  const isShared = access.place.path.some((step) => step.kind === "deref" && step.pointer === "shared");
  return changesVariable(access) && !isShared ? "FnMut" : "Fn";
}

export function outerAccesses(b: Pick<Flow, "body" | "locals">, graph: Graph): Access[] {
  const accesses = accessesOf(graph, b.body.bindings.length).flat();
  return accesses.filter(({ place }) => b.locals[place.local].graph !== graph);
}

function changesVariable({ kind, place }: Access): boolean {
  return isMutation(kind) && !place.path.some((step) => step.kind === "deref" && step.pointer === "raw");
}

interface Need {
  place: Place;
  mode: CaptureMode;
  readonly uses: Set<ExprId>;
  /** The position of the first access that it covers. */
  order: number;
}

const STRENGTH: readonly CaptureMode[] = ["ref", "unique", "refMut", "value"];

function capturesOf(b: Builder, graph: Graph, expr: ClosureExpr | BlockExpr): Capture[] {
  const isPrecise = (expr.edition ?? b.edition) >= 2021;
  const byVariable = new Map<LocalId, Need[]>();
  for (const [order, access] of outerAccesses(b, graph).entries()) {
    if (access.kind === "mention" && isPrecise) continue;
    const need = needOf(b, access, { isMove: expr.move ?? false, isPrecise }, order);
    const earlier = byVariable.get(access.place.local) ?? [];
    const ancestor = earlier.find((old) => contains(old.place, need.place));
    if (ancestor) {
      absorb(ancestor, need);
      continue;
    }
    const apart = earlier.filter((old) => !contains(need.place, old.place));
    for (const old of earlier) if (contains(need.place, old.place)) absorb(need, old);
    byVariable.set(access.place.local, [...apart, need]);
  }
  const needs = [...byVariable.values()].flat().sort((x, y) => x.order - y.order);
  return needs.map(({ place, mode, uses }) => ({
    binding: place.local as number as BindingId,
    place,
    ty: b.typeOf(place),
    mode,
    uses: [...uses].sort((x, y) => x - y),
  }));
}

function absorb(ancestor: Need, part: Need): void {
  truncate(part, ancestor.place.path.length);
  if (STRENGTH.indexOf(part.mode) > STRENGTH.indexOf(ancestor.mode)) ancestor.mode = part.mode;
  ancestor.order = Math.min(ancestor.order, part.order);
  for (const use of part.uses) ancestor.uses.add(use);
}

/** A negative length leaves it as it is. */
function truncate(need: Need, length: number): void {
  const { local, path } = need.place;
  if (length < 0 || length >= path.length) return;
  const cutsMutableReference = path.slice(length).some((step) => step.kind === "deref" && step.pointer === "mutable");
  if (need.mode === "refMut" && cutsMutableReference) need.mode = "unique";
  need.place = { local, path: path.slice(0, length) };
}

function needOf(
  b: Builder,
  access: Access,
  { isMove, isPrecise }: { isMove: boolean; isPrecise: boolean },
  order: number,
): Need {
  const { kind, place, at } = access;
  const { local, path } = place;
  const mode = kind === "move" ? "value" : changesVariable(access) ? "refMut" : "ref";
  const need: Need = {
    place: { local, path },
    mode,
    uses: new Set(usesAt(b, place, "expr" in at ? at.expr : undefined)),
    order,
  };
  const cutAt = (test: (step: Projection) => boolean): void => truncate(need, need.place.path.findIndex(test));
  const ownerIs = (step: Projection, test: (owner: DefId) => boolean): boolean =>
    step.kind === "field" && step.owner !== undefined && test(step.owner);

  if (!isPrecise) truncate(need, 0);
  cutAt((step) => (step.kind === "deref" ? step.pointer === "raw" : step.kind !== "field"));
  cutAt((step) =>
    ownerIs(step, (owner) => kindOf(b.db, owner) === "union" || (kind !== "move" && isPacked(b.db, owner))),
  );
  if (isMove || mode === "value") {
    cutAt((step) => step.kind === "deref");
    need.mode = "value";
    if (!b.isCopy(b.typeOf(need.place)))
      cutAt((step) => ownerIs(step, (owner) => destructorOf(b.db, owner) !== undefined));
  } else {
    // Nothing is gained by capturing less than what a shared reference points to.
    const lastDeref = need.place.path.findLastIndex((step) => step.kind === "deref");
    const step = need.place.path[lastDeref];
    if (step?.kind === "deref" && step.pointer === "shared") truncate(need, lastDeref + 1);
  }
  return need;
}

/** The access is either written out, or made by a nested closure that captures the place in turn. */
function usesAt(b: Builder, place: Place, at: ExprId | undefined): readonly ExprId[] {
  const written = rootExpr(place);
  if (written !== undefined) return [written];
  return (at === undefined ? undefined : b.captures.get(at))?.find((capture) => capture.place === place)?.uses ?? [];
}
