/** Moves out of what is only borrowed, and uses of what has been moved. */
import type { Db } from "../../inputs/db";
import { type BindingId, kindOf, scopeOf } from "../../names";
import type { BodyPlace } from "../../types";
import { rawTy } from "../../types/model/ty";
import { type Access, accessesOf, reachableBlocks, walkAccesses } from "../graph/accesses";
import { type Flow, type Place, contains, isBehindPointer, typeOfPlace } from "../graph/model";
import { placeText } from "../graph/place-text";
import { implementsLang } from "../type-facts";
import type { FlowFinding } from "./finding";

export function checkMoves(db: Db, flow: Flow): FlowFinding[] {
  const findings: FlowFinding[] = [];
  const reported = new Set<Access>();
  for (const graph of flow.graphs) {
    const all = accessesOf(graph);
    const ofVariables = all.map((list) => list.filter(({ place }) => place.local < flow.body.bindings.length));
    for (const block of reachableBlocks(graph)) {
      for (const move of all[block]) {
        if (move.kind !== "move" || !isBehindPointer(move.place.path) || !isOwnedOnly(db, flow, move.place)) continue;
        findings.push({ kind: "moveOutOfReference", at: writtenAt(move), type: typeOfPlace(flow.locals, move.place) });
      }
      ofVariables[block].forEach((move, position) => {
        if (move.kind !== "move" || !isTracked(db, move.place)) return;
        walkAccesses(graph, ofVariables, block, position + 1, (use) => {
          if (use.place.local !== move.place.local) return true;
          const effect = effectOnMoved(use, move.place);
          if (effect !== "uses") return effect === "none";
          if (!reported.has(use)) findings.push(useAfterMove(db, flow, move, use));
          reported.add(use);
          return false;
        });
      });
    }
  }
  return findings;
}

/** Leaves out what rustc rejects for another reason: elements of slices, and values without a size. */
function isOwnedOnly(db: Db, flow: Flow, place: Place): boolean {
  const ty = typeOfPlace(flow.locals, place);
  if (rawTy(ty).kind === "never" || place.path.some((step) => step.kind !== "deref" && step.kind !== "field"))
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
  if (kind === "drop" || ((kind === "write" || kind === "initialise") && contains(place, moved))) return "restores";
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

export function writtenAt({ place, at }: Access): BodyPlace {
  return place.written ? { expr: place.written.expr } : at;
}
