/** Variables that lack `mut`, have it for nothing, or are never used. */
import type { Db } from "../../inputs/db";
import type { BindingId, DefId, Expr, ExprId } from "../../names";
import { tyData } from "../../types";
import { flowOf } from "../graph";
import { type Access, accessesOf, isMutation, reachableBlocks } from "../graph/accesses";
import { type BlockId, type Flow, type Graph, isBehindPointer } from "../graph/model";
import { Timeline, accessesByLocal } from "../graph/timeline";
import { childExprs } from "../walk";
import type { FlowFinding } from "./finding";
import { writtenAt } from "./moves";

type NeedsMut = FlowFinding & { readonly kind: "needsMut" };

interface Mutability {
  /** What needs `mut`, in code that can run. */
  readonly needs: NeedsMut[];
  /** Also those that unreachable code changes, or that a closure changes something through. */
  readonly excused: Set<number>;
  /** Those that code which can run gives a value. */
  readonly reached: Set<number>;
}

/** Those of a variable's assignments that may find it with a value already. */
function reassignments(flow: Flow, graph: Graph, assignments: readonly Access[]): Iterable<Access> {
  const writes = assignments.filter(({ kind }) => kind === "write");
  const isDeclaredWithValue = writes.length < assignments.length;
  if (isDeclaredWithValue) return writes;
  const timeline = new Timeline(flow, graph, writes);
  const [found, entered] = [new Set<Access>(), new Set<BlockId>()];
  writes.forEach((_, position) => timeline.walkAfter(position, (next) => (found.add(next), false), entered));
  return found;
}

function mutabilityOf(flow: Flow): Mutability {
  const found: Mutability = { needs: [], excused: new Set(), reached: new Set() };
  const deadClosures = new Set<ExprId | undefined>(flow.captures.keys());
  for (const graph of flow.graphs) {
    const accesses = accessesOf(graph, flow.body.bindings.length);
    const reachable = deadClosures.has(graph.closure) ? new Set<BlockId>() : reachableBlocks(graph);
    for (const block of reachable) {
      for (const each of graph.blocks[block].instructions) {
        if (each.kind === "assign" && each.value.kind === "closure") deadClosures.delete(each.value.expr);
      }
    }
    const need = (access: Access, how: NeedsMut["how"]): void => {
      const at = how === "borrow" ? writtenAt(access) : access.at;
      found.needs.push({ kind: "needsMut", at, binding: access.place.local as number as BindingId, how });
    };
    const assignments: Access[] = [];
    for (const access of accesses.flat()) {
      const { kind, place, block } = access;
      const isCaptured = flow.locals[place.local].graph !== graph;
      const runs = reachable.has(block);
      if (isMutation(kind) && (isCaptured || !runs)) found.excused.add(place.local);
      if (!runs) continue;
      if ((kind === "write" || kind === "initialise") && place.path.length === 0 && !isCaptured) {
        assignments.push(access);
      } else if (isMutation(kind) && !isBehindPointer(place.path) && place.written) {
        // A place that is written nowhere is a capture, which the closure's own graph accounts for.
        need(access, kind === "write" ? "assign" : "borrow");
      }
    }
    for (const [local, list] of accessesByLocal(assignments)) {
      found.reached.add(local);
      for (const access of reassignments(flow, graph, list)) need(access, "reassign");
    }
  }
  return found;
}

/** The variables that have to be declared `mut`, whether or not they are. */
export function bindingsNeedingMut(db: Db, def: DefId): ReadonlySet<BindingId> {
  return new Set(mutabilityOf(flowOf(db, def)).needs.map((need) => need.binding));
}

/** For `*list[0] = ..`, rustc asks for `IndexMut` where there is one, even if the element is a raw pointer. */
function rawPointerOwners({ body: { exprs }, types }: Flow): BindingId[] {
  const rootOf = (expr: Expr): BindingId[] => {
    if (expr.kind === "local") return [expr.binding];
    return expr.kind === "field" || expr.kind === "index" || expr.kind === "unary"
      ? rootOf(exprs[childExprs(expr)[0]])
      : [];
  };
  return exprs.flatMap((expr) => {
    const isRaw = expr.kind === "unary" && tyData(types.exprTypes[expr.operand]).kind === "pointer";
    return isRaw && exprs[expr.operand].kind !== "local" ? rootOf(expr) : [];
  });
}

export function checkVariables(flow: Flow): FlowFinding[] {
  const { bindings, exprs, pats } = flow.body;
  if (
    exprs.some((expr) => expr.kind === "missing" || expr.kind === "asm") ||
    pats.some((pat) => pat.kind === "missing")
  )
    return [];
  if (flow.types.errors.length > 0) return [];
  const { needs, excused, reached } = mutabilityOf(flow);
  const findings: FlowFinding[] = flow.certain ? needs.filter((need) => bindings[need.binding].mode !== "mut") : [];
  for (const binding of [...needs.map((need) => need.binding), ...rawPointerOwners(flow)]) excused.add(binding);

  const targets = new Set(exprs.flatMap((expr) => (expr.kind === "assign" && !expr.operator ? [expr.target] : [])));
  const [read, assigned] = [new Set<number>(), new Set<number>()];
  exprs.forEach((expr, id) => expr.kind === "local" && (targets.has(id as ExprId) ? assigned : read).add(expr.binding));

  bindings.forEach(({ name, mode, patterns }, number) => {
    if (name === "" || name.startsWith("_") || !reached.has(number)) return;
    const common = { at: { pat: patterns[0] }, binding: number as BindingId };
    if (flow.certain && mode === "mut" && !excused.has(number)) findings.push({ kind: "unusedMut", ...common });
    // A capital suggests a constant that failed to resolve, and assigning a guard may be done for its `drop`.
    if (read.has(number) || name === "self" || /^\p{Lu}/u.test(name)) return;
    if (assigned.has(number) && tyData(flow.locals[number].ty).kind !== "primitive") return;
    findings.push({ kind: "unusedVariable", ...common, assigned: assigned.has(number) });
  });
  return findings;
}
