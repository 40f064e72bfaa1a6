/** Changes to what may only be read, whatever `mut` the variables have. */
import type { Db } from "../../inputs/db";
import { type BindingId, itemData } from "../../names";
import { tyData } from "../../types";
import { type Access, accessesOf, isMutation, reachableBlocks } from "../graph/accesses";
import { kindNeededFor } from "../graph/closures";
import { type Flow, type Graph, type Place, rootExpr, typeOfPlace } from "../graph/model";
import { placeText } from "../graph/place-text";
import type { FlowFinding, ReadOnly } from "./finding";
import { writtenAt } from "./moves";

/** The last `&` or raw pointer on the way decides: what a `*mut` leads to is writable however it was reached. */
function pointerForbidding(db: Db, flow: Flow, place: Place): ReadOnly | undefined {
  const { local, path } = place;
  const at = path.findLastIndex(
    (step) => step.kind === "deref" && (step.pointer === "shared" || step.pointer === "raw"),
  );
  if (at < 0) return undefined;
  const pointer = tyData(typeOfPlace(flow.locals, { local, path: path.slice(0, at) }));
  if (pointer.kind === "ref") {
    const { lentBy } = flow.locals[local];
    if (at === 0 && lentBy !== undefined) return { kind: "lender", type: lentBy };
    const isVariable = at === 0 && local < flow.body.bindings.length;
    return { kind: "reference", variable: isVariable ? (local as number as BindingId) : undefined };
  }
  if (pointer.kind === "pointer" && !pointer.mutable) return { kind: "pointer" };
  // A static is reached through its address.
  const root = at === 0 ? rootExpr(place) : undefined;
  const named = root === undefined ? undefined : flow.types.exprPaths.get(root);
  const data = named && itemData(db, named.def);
  return data?.kind === "static" && !data.mutable ? { kind: "static" } : undefined;
}

function captureForbidding(flow: Flow, graph: Graph, access: Access): ReadOnly | undefined {
  const { closure } = graph;
  const info = closure === undefined ? undefined : flow.types.closures.get(closure);
  const isCaptured = flow.locals[access.place.local].graph !== graph;
  const isForbidden = isCaptured && info?.isRequired && info.kind === "Fn" && kindNeededFor(access) === "FnMut";
  return isForbidden && closure !== undefined ? { kind: "capture", closure } : undefined;
}

function isEverMade({ ends }: Flow, { closure }: Graph): boolean {
  const made = closure === undefined ? undefined : ends[closure];
  return made === undefined || reachableBlocks(made.graph).has(made.block);
}

export function forbiddenChanges(db: Db, flow: Flow): FlowFinding[] {
  return flow.graphs.flatMap((graph) => {
    const reachable = reachableBlocks(graph);
    const changes = accessesOf(graph)
      .flat()
      .filter(({ kind, block }) => isMutation(kind) && reachable.has(block));
    return changes.flatMap((access): FlowFinding | [] => {
      const { kind, place, at } = access;
      // What an inner closure changes is judged in its own graph.
      const isCapture = !place.written && "expr" in at && flow.captures.has(at.expr);
      const byPointer = pointerForbidding(db, flow, place);
      const why = byPointer ?? captureForbidding(flow, graph, access);
      if (!why || (isCapture && byPointer)) return [];
      // The compiler objects where the closure captures the place, so not if it is never made.
      if (byPointer && flow.locals[place.local].graph !== graph && !isEverMade(flow, graph)) return [];
      const text = place.local < flow.body.bindings.length ? placeText(db, flow, place) : undefined;
      const how = kind === "write" ? "assign" : "borrow";
      return { kind: "readOnly", at: how === "assign" || "pat" in at ? at : writtenAt(access), how, place: text, why };
    });
  });
}
