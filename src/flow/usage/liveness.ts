/** Whether the value that a variable holds may still be used. */
import type { Db } from "../../inputs/db";
import type { BindingId, DefId } from "../../names";
import { flowOf } from "../graph";
import { type Access, accessesOf } from "../graph/accesses";
import type { Flow, Point } from "../graph/model";
import { Timeline } from "../graph/timeline";
import { type Region, effectsOf } from "./effects";

/** Whether the access makes an end of the local's value without looking at it. */
export function endsValue({ kind, place }: Access): boolean {
  return kind === "drop" || ((kind === "write" || kind === "initialise") && place.path.length === 0);
}

function isLiveAt(flow: Flow, binding: number, { graph, block, index }: Point): boolean {
  // What a closure leaves in an outer variable may be read by its next call, or after it.
  const declaredIn = flow.locals[binding].graph;
  if (declaredIn !== graph)
    return declaredIn !== undefined && flow.graphs.indexOf(declaredIn) < flow.graphs.indexOf(graph);
  const accesses = accessesOf(graph, binding + 1).flatMap((list) =>
    list.filter(({ place }) => place.local === binding),
  );
  let isLive = false;
  new Timeline(flow, graph, accesses).walkFrom(block, index, (access) => {
    isLive ||= !endsValue(access);
    return false;
  });
  return isLive;
}

/**
 * Whether the variable may be read, before it is assigned again, once control has left the region: at its end or by
 * a `break` or `continue`. The next round of an enclosing loop counts, and being dropped does not.
 */
export function isLiveAfter(db: Db, def: DefId, binding: BindingId, region: Region): boolean {
  const flow = flowOf(db, def);
  const last = region.at(-1);
  if (last === undefined) return true;
  const end =
    typeof last === "number"
      ? flow.ends[last]
      : last.kind === "let"
        ? flow.letEnds.get(last.pat)
        : flow.ends[last.expr];
  const jumps = effectsOf(db, def, region).exits.filter((exit) => flow.body.exprs[exit].kind !== "try");
  return [end, ...jumps.map((jump) => flow.ends[jump])].some((point) => !point || isLiveAt(flow, binding, point));
}
