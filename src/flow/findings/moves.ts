/** Moves out of what is only borrowed, and uses of what has been moved. */
import { addTo, getOrAdd } from "../../base/collections";
import type { Db } from "../../inputs/db";
import { type BindingId, kindOf, scopeOf } from "../../names";
import { type BodyNode, tyData } from "../../types";
import { type Access, accessesOf, reachableBlocks } from "../graph/accesses";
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
import { implementsLang } from "../type-facts";
import type { FlowFinding } from "./finding";

export function checkMoves(db: Db, flow: Flow): FlowFinding[] {
  return flow.graphs.flatMap((graph) => {
    const reachable = reachableBlocks(graph);
    const accesses = accessesOf(graph).flatMap((list, block) => (reachable.has(block as BlockId) ? list : []));
    const outOfReferences = accesses
      .filter(({ kind, place }) => kind === "move" && isBehindPointer(place.path) && isOwnedOnly(db, flow, place))
      .map((move): FlowFinding => {
        return { kind: "moveOutOfReference", at: writtenAt(move), type: typeOfPlace(flow.locals, move.place) };
      });
    const ofVariables = accesses.filter(({ place }) => place.local < flow.body.bindings.length);
    const lists = [...accessesByLocal(ofVariables).values()];
    return [...outOfReferences, ...lists.flatMap((list) => usesAfterMoves(db, flow, graph, list))];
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
      const visit = (use: Access): boolean => {
        const effect = effectOnMoved(use, move.place);
        if (effect === "uses") getOrAdd(findings, use, () => useAfterMove(db, flow, move, use));
        return effect === "none";
      };
      const entered = getOrAdd(enteredByPart, JSON.stringify(move.place.path), () => new Set<BlockId>());
      timeline.walkAfter(position, visit, entered);
    });
  }
  return [...findings.values()];
}

/** Leaves out what rustc rejects for another reason: elements of slices, and values without a size. */
function isOwnedOnly(db: Db, flow: Flow, place: Place): boolean {
  const ty = typeOfPlace(flow.locals, place);
  if (tyData(ty).kind === "never" || place.path.some((step) => step.kind !== "deref" && step.kind !== "field"))
    return false;
  return implementsLang(db, scopeOf(db, flow.body.owner), ty, "sized") === "yes";
}

function isTracked(db: Db, { path }: Place): boolean {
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
