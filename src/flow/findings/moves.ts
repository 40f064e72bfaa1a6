/** Moves out of what cannot be left without a value, and uses of what has been moved. */
import { addTo, getOrAdd } from "../../base/collections";
import { isKind } from "../../base/tags";
import type { Db } from "../../inputs/db";
import { type BindingId, kindOf, scopeOf } from "../../names";
import { type BodyNode, type TyId, adtOf, tyData } from "../../types";
import { type Access, accessesOf, compilersOrder, reachableBlocks } from "../graph/accesses";
import {
  type BlockId,
  type Flow,
  type Graph,
  type Place,
  contains,
  isBehindPointer,
  typeOfPlace,
} from "../graph/model";
import { placeText } from "../graph/place-text";
import { Timeline, accessesByLocal } from "../graph/timeline";
import { destructorOf, implementsLang } from "../type-facts";
import type { FlowFinding } from "./finding";

export function checkMoves(db: Db, flow: Flow): FlowFinding[] {
  return flow.graphs.flatMap((graph) => {
    const reachable = reachableBlocks(graph);
    const accesses = accessesOf(graph).flatMap((list, block) => (reachable.has(block as BlockId) ? list : []));
    const forbidden = accesses.flatMap(
      (access) => (access.kind === "move" && forbiddenMove(db, flow, graph, access)) || [],
    );
    const ofVariables = accesses.filter(({ place }) => place.local < flow.body.bindings.length);
    const lists = [...accessesByLocal(ofVariables).values()];
    return [...forbidden, ...lists.flatMap((list) => usesAfterMoves(db, flow, graph, list))];
  });
}

const firstField = ({ path }: Place): number | undefined => path.find((step) => step.kind === "field")?.index;

/** `accesses` are those to one variable. What is done to one field is nothing to a move of another. */
function usesAfterMoves(db: Db, flow: Flow, graph: Graph, accesses: readonly Access[]): FlowFinding[] {
  const isMove = ({ kind, place }: Access): boolean => kind === "move" && isTracked(db, place);
  const movedFields = new Set(accesses.filter(isMove).map(({ place }) => firstField(place)));
  if (movedFields.size === 0) return [];
  const positions = new Map<number | undefined, number[]>();
  accesses.forEach(({ place }, position) => addTo(positions, firstField(place), position));
  const bearingOn = (field: number): Access[] =>
    [...(positions.get(undefined) ?? []), ...(positions.get(field) ?? [])]
      .sort((a, b) => a - b)
      .map((at) => accesses[at]);

  const findings = new Map<Access, FlowFinding>();
  for (const field of movedFields) {
    const relevant = field === undefined ? accesses : bearingOn(field);
    const timeline = new Timeline(flow, graph, relevant);
    const enteredByPart = new Map<string, Set<BlockId>>();
    relevant.forEach((move, position) => {
      if (!isMove(move) || firstField(move.place) !== field) return;
      const uses: Access[] = [];
      const visit = (use: Access): boolean => {
        const effect = effectOnMoved(use, move.place);
        if (effect === "uses") uses.push(use);
        return effect !== "restores" && !(use.kind === "move" && contains(use.place, move.place));
      };
      const entered = getOrAdd(enteredByPart, JSON.stringify(move.place.path), () => new Set<BlockId>());
      timeline.walkAfter(position, visit, entered);
      const use = reportedUse(graph, uses);
      if (use) getOrAdd(findings, use, () => useAfterMove(db, flow, move, use));
    });
  }
  return [...findings.values()];
}

/**
 * One move gives one error. Like the compiler, this takes the first use, and then any later one of another part: after
 * `drop(pair); show(&pair.0); show(&pair.1);` the error is at `pair.1`.
 */
function reportedUse(graph: Graph, uses: readonly Access[]): Access | undefined {
  const inOrder = uses.toSorted(
    (a, b) => compilersOrder(graph)[a.block] - compilersOrder(graph)[b.block] || a.index - b.index,
  );
  return inOrder.reduce((chosen, use) => (contains(use.place, chosen.place) ? chosen : use), inOrder[0]);
}

/** The first step that a value cannot be moved back through decides. */
function forbiddenMove(db: Db, flow: Flow, graph: Graph, move: Access): FlowFinding | undefined {
  const { local, path } = move.place;
  const type = typeOfPlace(flow.locals, move.place);
  const common = { at: writtenAt(move), type };
  let found: FlowFinding | undefined;
  for (const [depth, step] of path.entries()) {
    const from = depth === 0 ? flow.locals[local].ty : path[depth - 1].ty;
    const isElement = step.kind === "index" || (isKind(step, "element", "subslice") && tyData(from).kind === "slice");
    const hasDestructor = step.kind === "field" && isDroppedWhole(db, from);
    // The compiler names the slice in `*names` followed by `[0]`, and not the reference to it.
    if (isElement || (hasDestructor && !found)) found = { kind: "moveOutOfWhole", ...common, from };
    else if (isBehindPointer([step])) found ??= { kind: "moveOutOfReference", ...common };
  }
  const { closure } = graph;
  const info = closure === undefined ? undefined : flow.types.closures.get(closure);
  if (closure !== undefined && info?.isRequired && info.kind !== "FnOnce" && flow.locals[local].graph !== graph) {
    found ??= { kind: "moveOutOfCapture", ...common, place: placeText(db, flow, move.place), closure };
  }
  // A value without a size is rejected for that reason.
  const isSized = (): boolean => implementsLang(db, scopeOf(db, flow.body.owner), type, "sized") === "yes";
  return found && tyData(type).kind !== "never" && isSized() ? found : undefined;
}

function isDroppedWhole(db: Db, ty: TyId): boolean {
  const adt = adtOf(ty);
  return adt !== undefined && destructorOf(db, adt) !== undefined;
}

export function isTracked(db: Db, { path }: Place): boolean {
  return path.every((step) => {
    if (step.kind === "field") return step.owner === undefined || kindOf(db, step.owner) !== "union";
    return step.kind === "deref" ? step.pointer === "box" : step.kind === "element";
  });
}

function effectOnMoved({ kind, place }: Access, moved: Place): "none" | "restores" | "uses" {
  if ((kind === "write" || kind === "initialise") && contains(place, moved)) return "restores";
  if (kind === "mention") return "none";
  return contains(moved, place) || (kind !== "inspect" && contains(place, moved)) ? "uses" : "none";
}

function useAfterMove(db: Db, flow: Flow, move: Access, use: Access): FlowFinding {
  return {
    kind: "useAfterMove",
    at: writtenAt(use),
    binding: move.place.local as number as BindingId,
    place: placeText(db, flow, move.place),
    movedAt: "pat" in move.at ? move.at : writtenAt(move),
    partial: move.place.path.length > use.place.path.length,
  };
}

export function writtenAt({ place, at }: Access): BodyNode {
  return place.written ? { expr: place.written.expr } : at;
}
