/** Values that are put in a variable and never read. */
import { addTo } from "../../base/collections";
import type { Db } from "../../inputs/db";
import { type BindingId, kindOf } from "../../names";
import { type Access, accessesOf, reachableBlocks } from "../graph/accesses";
import type { BlockId, Flow, Graph, Place } from "../graph/model";
import { accessesByLocal } from "../graph/timeline";
import { needsDrop } from "../layout";
import { endsValue } from "../usage/liveness";
import type { FlowFinding } from "./finding";

/** The read and the write of `count += 1`, which pass the old value on without using it. */
function isUpdate({ blocks }: Graph, { block, index, place }: Access): boolean {
  const instruction = blocks[block].instructions[index];
  if (instruction.kind !== "assign" || instruction.initial || instruction.value.kind !== "binary") return false;
  return instruction.place === place && place.path.length === 0;
}

/** Those of one variable's accesses, given in order, after which nothing reads it. */
function lastAccesses(
  graph: Graph,
  predecessors: ReadonlyMap<BlockId, readonly BlockId[]>,
  accesses: readonly Access[],
): Access[] {
  const liveBefore = (access: Access, after: boolean): boolean =>
    isUpdate(graph, access) ? after : !endsValue(access);
  const firsts = new Map<BlockId, Access>();
  for (const access of accesses.toReversed()) if (!isUpdate(graph, access)) firsts.set(access.block, access);
  const liveAtStart = new Set([...firsts].flatMap(([block, first]) => (endsValue(first) ? [] : block)));
  const liveAtEnd = new Set<BlockId>();
  for (const block of liveAtStart) {
    for (const before of predecessors.get(block) ?? []) {
      liveAtEnd.add(before);
      if (!firsts.has(before)) liveAtStart.add(before);
    }
  }
  let [block, isLive]: [BlockId | undefined, boolean] = [undefined, false];
  return accesses.toReversed().filter((access) => {
    if (access.block !== block) isLive = liveAtEnd.has((block = access.block));
    const isLast = !isLive;
    isLive = liveBefore(access, isLive);
    return isLast;
  });
}

/** Whether the place lies in the variable itself, where no destructor or other field of a union could see it. */
function isPlainPart(db: Db, flow: Flow, { local, path }: Place): boolean {
  const isShared = path.some(
    (step) =>
      step.kind === "deref" || ("owner" in step && step.owner !== undefined && kindOf(db, step.owner) === "union"),
  );
  return path.length === 0 || (!isShared && needsDrop(db, flow.locals[local].ty) === false);
}

/**
 * What a closure leaves in an outer variable may be read by its next call, or after it. But `move || count += 1` has
 * a copy of its own, which nothing reads.
 */
function isUnreadCopy(flow: Flow, graph: Graph, accesses: readonly Access[]): boolean {
  const closure = graph.closure === undefined ? undefined : flow.body.exprs[graph.closure];
  if (!closure || !("move" in closure) || !closure.move) return false;
  return accesses.every((access) => endsValue(access) || isUpdate(graph, access));
}

function deadValues(db: Db, flow: Flow, graph: Graph, accesses: readonly Access[], last: Set<Access>): FlowFinding[] {
  const binding = accesses[0].place.local as number as BindingId;
  const isStore = ({ kind, place }: Access): boolean =>
    (kind === "write" || kind === "initialise") && isPlainPart(db, flow, place);
  const nodeOf = ({ at }: Access): number => ("expr" in at ? at.expr : ~at.pat);
  // An arm with a guard binds twice, and either value may be the one that is read.
  const read = new Set(accesses.filter((access) => isStore(access) && !last.has(access)).map(nodeOf));
  // A variable that is never read has a warning of its own.
  const isEverRead = accesses.some((access) => !isStore(access) && !isUpdate(graph, access));
  return accesses
    .filter((access) => isStore(access) && !read.has(nodeOf(access)) && (isEverRead || access.kind === "write"))
    .map(({ at, place }) => ({ kind: "unusedAssignment", at, binding, isWhole: place.path.length === 0 }));
}

export function checkAssignments(db: Db, flow: Flow): FlowFinding[] {
  const { bindings, exprs } = flow.body;
  if (!exprs.some((expr) => expr.kind === "assign")) return [];
  const all = flow.graphs.map((graph) => accessesOf(graph, bindings.length));
  // A closure with `let _ = count` captures nothing, but the compiler counts it as a use.
  const mentioned = new Set(
    flow.graphs.flatMap((graph, at) =>
      all[at]
        .flat()
        .flatMap(({ kind, place: { local } }) =>
          kind === "mention" && flow.locals[local].graph !== graph ? local : [],
        ),
    ),
  );
  return flow.graphs.flatMap((graph, at) => {
    const reachable = reachableBlocks(graph);
    const predecessors = new Map<BlockId, BlockId[]>();
    for (const block of reachable) for (const target of graph.blocks[block].targets) addTo(predecessors, target, block);
    const accesses = all[at].filter((_, block) => reachable.has(block as BlockId));
    return [...accessesByLocal(accesses.flat())].flatMap(([local, list]) => {
      const { name } = bindings[local];
      if (name === "self" || name.startsWith("_")) return [];
      if (flow.locals[local].graph !== graph && !isUnreadCopy(flow, graph, list)) return [];
      if (mentioned.has(local) || !list.some(({ kind }) => kind === "write")) return [];
      return deadValues(db, flow, graph, list, new Set(lastAccesses(graph, predecessors, list)));
    });
  });
}
