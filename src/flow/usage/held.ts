/** What a closure or a future holds. It errs on the side of too little, so a type is never wrongly taken for `!Send`. */
import { getOrAdd } from "../../base/collections";
import { oncePer } from "../../base/once";
import { isKind } from "../../base/tags";
import type { Db } from "../../inputs/db";
import type { ExprId } from "../../names";
import { type BodyNode, type TyId, WHOLE_BODY, matchedType, refTy, tyData } from "../../types";
import { flowOf } from "../graph";
import { type Access, accessesOf, reachableBlocks } from "../graph/accesses";
import type { BlockId, Flow, Graph, LocalId } from "../graph/model";
import { Timeline, accessesByLocal } from "../graph/timeline";
import { needsDrop } from "../layout";

export interface HeldValue {
  readonly ty: TyId;
  /** Where it is captured, declared or made. */
  readonly at: BodyNode;
  /** The `.await` that it outlasts. Absent for a capture or a parameter. */
  readonly across?: BodyNode;
}

const heldByHolder = oncePer((_: Flow) => new Map<string, readonly HeldValue[]>());

/** One value of each type. Undefined if the body has an error. */
export function heldValues(db: Db, holder: TyId): readonly HeldValue[] | undefined {
  const data = tyData(holder);
  if (data.kind !== "closure" && data.kind !== "asyncBlock") return undefined;
  const flow = flowOf(db, data.def);
  if (!flow.certain || !flow.types.isComplete) return undefined;
  return getOrAdd(heldByHolder(flow), `${data.kind} ${data.index}`, () => {
    const graph =
      data.kind === "asyncBlock" && flow.graphs.find(({ closure }) => (closure ?? WHOLE_BODY) === data.index);
    // The future of an async closure may borrow the captures or take them, as the way of calling it decides.
    const isOfClosure = data.kind === "asyncBlock" && flow.body.exprs[data.index]?.kind === "closure";
    const values = [
      ...(isOfClosure ? [] : takenIn(flow, data.index)),
      ...(graph ? heldAcrossAwaits(db, flow, graph) : []),
    ];
    const byType = new Map<TyId, HeldValue>();
    for (const value of values) getOrAdd(byType, value.ty, () => value);
    return [...byType.values()];
  });
}

function takenIn({ body, types, captures }: Flow, holder: ExprId): HeldValue[] {
  if (holder === WHOLE_BODY) return body.params.map((pat) => ({ ty: matchedType(types, pat), at: { pat } }));
  return (captures.get(holder) ?? []).map(({ ty, mode, uses }) => ({
    ty: mode === "value" ? ty : refTy(ty, mode !== "ref"),
    at: { expr: uses[0] ?? holder },
  }));
}

function heldAcrossAwaits(db: Db, flow: Flow, graph: Graph): HeldValue[] {
  const { body, locals } = flow;
  const reachable = reachableBlocks(graph);
  const awaits: Access[] = [];
  const held: HeldValue[] = [];
  graph.blocks.forEach(({ instructions }, block) => {
    for (const [index, instruction] of reachable.has(block as BlockId) ? instructions.entries() : []) {
      if (instruction.kind !== "assign" || instruction.value.kind !== "await") continue;
      const { at, place } = instruction;
      awaits.push({ kind: "mention", place, at, block: block as BlockId, index });
      const [expr, poll] = "expr" in at ? [body.exprs[at.expr], flow.types.callees.get(at.expr)] : [];
      if (poll && expr?.kind === "await") held.push({ ty: poll.args[0], at: { expr: expr.operand }, across: at });
    }
  });
  if (awaits.length === 0) return held;

  const accesses = accessesOf(graph, Infinity, true).flatMap((list, block) =>
    reachable.has(block as BlockId) ? list : [],
  );
  const seen = new Set<TyId>();
  const variables: HeldValue[] = [];
  for (const [local, own] of accessesByLocal(accesses)) {
    const { ty, expr, graph: home } = locals[local];
    const at = declarationOf(flow, local, expr);
    const isInNoScope = expr !== undefined && !own.some(({ kind }) => kind === "drop");
    if (home !== graph || !at || isInNoScope || seen.has(ty)) continue;
    const across = awaitOutlasted(flow, graph, own, awaits, needsDrop(db, ty) === true);
    if (across) variables.push({ ty, at, across });
    if (across) seen.add(ty);
  }
  return [...variables, ...held];
}

/** Of the temporaries only the results of calls count. The compiler may make any other a constant. */
function declarationOf({ body }: Flow, local: LocalId, expr: ExprId | undefined): BodyNode | undefined {
  if (local < body.bindings.length) return { pat: body.bindings[local].patterns[0] };
  return expr !== undefined && isKind(body.exprs[expr], "call", "methodCall") ? { expr } : undefined;
}

/**
 * The compiler keeps a local that is still to be used or dropped. It also keeps one that was ever borrowed, until its
 * scope ends: after `guard.push(1); drop(guard);`, a pointer to `guard` might still be about.
 */
function awaitOutlasted(
  flow: Flow,
  graph: Graph,
  own: readonly Access[],
  awaits: readonly Access[],
  hasDestructor: boolean,
): BodyNode | undefined {
  // An await comes after the move of its operand, and before the write of its result.
  const marks = new Set(awaits);
  const order = (access: Access): number => (marks.has(access) ? 1 : isKind(access, "initialise", "write") ? 2 : 0);
  const events = [...own, ...awaits].sort((a, b) => a.block - b.block || a.index - b.index || order(a) - order(b));
  const timeline = new Timeline(flow, graph, events, own[0].place.local);
  const isWhole = ({ place }: Access): boolean => place.path.length === 0;
  const isFilled = (access: Access): boolean => isWhole(access) && isKind(access, "initialise", "write");

  const isUsedAfter = (mark: Access): boolean => {
    let isUsed = false;
    timeline.walkAfter(events.indexOf(mark), (access) => {
      if (marks.has(access) || access.kind === "mention" || (access.kind === "write" && !isWhole(access))) return true;
      isUsed ||= access.kind === "drop" || isFilled(access) ? hasDestructor && access.kind !== "initialise" : true;
      return false;
    });
    return isUsed;
  };

  let found: Access | undefined;
  const [afterBorrow, afterFilling] = [new Set<BlockId>(), new Set<BlockId>()];
  for (const [position, start] of events.entries()) {
    const isBorrow = isKind(start, "borrow", "borrowMut") && start.place.path.every(({ kind }) => kind !== "deref");
    if (marks.has(start) || (!isBorrow && !isFilled(start))) continue;
    const visit = (access: Access): boolean => {
      if (marks.has(access) && (isBorrow || isUsedAfter(access))) found ??= access;
      const ends = access.kind === "drop" || (!isBorrow && access.kind === "move" && isWhole(access));
      return !found && !ends;
    };
    timeline.walkAfter(position, visit, isBorrow ? afterBorrow : afterFilling);
    if (found) return found.at;
  }
  return undefined;
}
