/**
 * The life of one variable's value: where it moves, where it is held, and where it is dropped.
 *
 * Invariant: all points are in the graph that declares the variable. To a closure's own code it is only a capture.
 */
import { addTo, getOrAdd } from "../../base/collections";
import { oncePer } from "../../base/once";
import { isKind } from "../../base/tags";
import type { Db } from "../../inputs/db";
import type { BindingId, DefId, ExprId } from "../../names";
import type { BodyNode } from "../../types";
import { isTracked } from "../findings/moves";
import { flowOf } from "../graph";
import { type Access, accessesOf, reachableBlocks } from "../graph/accesses";
import { type BlockId, type Flow, type Graph, type LocalId, type Point, contains, rootExpr } from "../graph/model";
import { Timeline, accessesByLocal } from "../graph/timeline";
import { somePat } from "../walk";
import { type Move, UNSET, type ValueState, afterAssignment, afterMove, joinStates } from "./value-state";

/** A point at which a destructor may run for what the variable holds. */
export interface Drop {
  readonly cause: "scopeEnd" | "assignment";
  /** The assignment; the `return`, `break`, `continue` or `?` that leaves; or the expression whose scope ends. */
  readonly at: BodyNode;
  readonly point: Point;
}

export interface ComingMove {
  readonly move: Move;
  /** No path drops or overwrites the place without moving it first. */
  readonly isSure: boolean;
}

/** Variables times blocks. Each exit drops every variable in scope, so the work grows with that product. */
const MAX_BODY_SIZE = 1_000_000;
/** A state lists the moves that lead to it, and each new one is held against those. */
const MAX_MOVES = 500;

/** The reachable accesses to each local, in the order of evaluation. */
const accessesIn = oncePer((graph: Graph): Map<LocalId, Access[]> => {
  const byBlock = accessesOf(graph, Infinity, true);
  const blocks = [...reachableBlocks(graph)].sort((a, b) => graph.blocks[a].rank - graph.blocks[b].rank);
  return accessesByLocal(blocks.flatMap((block) => byBlock[block]));
});

/** Where the `let` of each variable ends. */
const letEndsIn = oncePer(({ body, letEnds }: Flow): Map<BindingId, Point> => {
  const ends = new Map<BindingId, Point>();
  for (const [pat, point] of letEnds)
    somePat(body, pat, (each) => (each.kind === "binding" && ends.set(each.binding, point), false));
  return ends;
});

export class Ownership {
  /** In the order of evaluation. */
  readonly moves: readonly Move[];
  readonly drops: readonly Drop[];
  private readonly accesses: readonly Access[];
  private readonly byBlock = new Map<BlockId, Access[]>();
  private readonly moveOf = new Map<Access, Move>();
  private readonly onEntry = new Map<BlockId, ValueState>();
  /** For `let x;`, which no instruction stands for. */
  private readonly unsetFrom: Point | undefined;
  /** Where it has just got its first value. */
  private readonly firstValues: readonly Point[];

  constructor(
    private readonly db: Db,
    readonly flow: Flow,
    readonly graph: Graph,
    local: LocalId,
  ) {
    this.accesses = accessesIn(graph).get(local) ?? [];
    for (const access of this.accesses) {
      const { kind, place, at, block } = access;
      addTo(this.byBlock, block, access);
      if (kind === "move" && isTracked(db, place)) this.moveOf.set(access, { place, at, point: this.pointOf(access) });
    }
    this.moves = [...this.moveOf.values()];
    const isBare = this.accesses.length > 0 && !this.accesses.some(({ kind }) => kind === "initialise");
    const letEnd = letEndsIn(flow).get(local as number as BindingId);
    this.unsetFrom = isBare ? letEnd : undefined;
    this.propagate();

    const drops: Drop[] = [];
    const firstValues: Point[] = [];
    for (const block of this.byBlock.keys()) {
      this.run(block, Infinity, (access, before) => {
        const isFill = access.place.path.length === 0 && isKind(access, "initialise", "write");
        if (isFill && (!before || before.mayBeUnset) && !this.isForGuard(access))
          firstValues.push({ graph, block, index: access.index + 1 });
        if (!before?.mayNeedDrop || (access.kind !== "drop" && !(isFill && access.kind === "write"))) return;
        drops.push({ cause: isFill ? "assignment" : "scopeEnd", at: access.at, point: this.pointOf(access) });
      });
    }
    this.drops = drops;
    // A timeline cannot start before the declaration, as in the branches of `let x = if c { a } else { b };`.
    this.firstValues = letEnd && !isBare ? [letEnd] : firstValues;
  }

  /** Undefined outside the variable's scope, and in code that is never reached. */
  stateAt({ graph, block, index }: Point): ValueState | undefined {
    return graph === this.graph ? this.run(block, index) : undefined;
  }

  /** `stateAt` for each instruction of a block, and then for its end. */
  statesIn(block: BlockId): (ValueState | undefined)[] {
    const states: (ValueState | undefined)[] = [];
    const fill = (through: number, state: ValueState | undefined): void => {
      while (states.length <= through) states.push(state);
    };
    const last = this.run(block, Infinity, ({ index }, before) => fill(index, before));
    fill(this.graph.blocks[block].instructions.length, last);
    return states;
  }

  /** Just before the use that this expression, the variable's name, is part of. In a closure, before it is captured. */
  pointOfUse(name: ExprId): Point | undefined {
    const isCapture = ({ at, place }: Access): boolean =>
      "expr" in at && !!this.flow.captures.get(at.expr)?.some((it) => it.place === place && it.uses.includes(name));
    const use = this.accesses.find((access) => rootExpr(access.place) === name || isCapture(access));
    return use && this.pointOf(use);
  }

  /** The moves that can take the value it holds at a point. Without a point, all its moves. */
  movesFrom(point?: Point): ComingMove[] {
    const timeline = new Timeline(this.flow, this.graph, this.accesses);
    const starts = point ? [point] : this.firstValues;
    return this.moves.flatMap((move) => {
      let [isReached, isKept] = [false, false];
      const visit = (access: Access): boolean => {
        const other = this.moveOf.get(access);
        if (!(other || isKind(access, "drop", "write")) || !contains(access.place, move.place)) return true;
        // `name = make(); take(name);` with the cursor on the first `name` is about the new value.
        if (access.kind === "write" && access.block === point?.block && access.index === point.index) return true;
        isReached ||= other === move;
        isKept ||= !other;
        return false;
      };
      for (const { block, index } of starts) timeline.walkFrom(block, index, visit);
      return isReached || !point ? { move, isSure: !isKept } : [];
    });
  }

  private pointOf({ block, index }: Access): Point {
    return { graph: this.graph, block, index };
  }

  /** Carries the state from block to block until nothing changes. It ends with the variable's scope. */
  private propagate(): void {
    const pending = new Set(this.byBlock.keys());
    if (this.unsetFrom) pending.add(this.unsetFrom.block);
    for (const block of pending) {
      pending.delete(block);
      const leaving = this.run(block, Infinity);
      if (!leaving) continue;
      for (const target of this.graph.blocks[block].targets) {
        const known = this.onEntry.get(target);
        const joined = known ? joinStates(known, leaving) : leaving;
        if (joined === known) continue;
        this.onEntry.set(target, joined);
        pending.add(target);
      }
    }
  }

  /** The state in a block, just before the instruction `end`. */
  private run(
    block: BlockId,
    end: number,
    visit?: (access: Access, before: ValueState | undefined) => void,
  ): ValueState | undefined {
    const isDeclaredHere = this.unsetFrom?.block === block && this.unsetFrom.index <= end;
    let state = isDeclaredHere ? UNSET : this.onEntry.get(block);
    for (const access of this.byBlock.get(block) ?? []) {
      if (access.index >= end) break;
      visit?.(access, state);
      state = this.after(access, state);
    }
    return state;
  }

  private after(access: Access, state: ValueState | undefined): ValueState | undefined {
    const { db, flow } = this;
    if (access.kind === "drop") return undefined;
    if (access.kind === "initialise")
      return this.isForGuard(access) ? UNSET : afterAssignment(db, flow, UNSET, access.place);
    if (!state) return undefined;
    if (access.kind === "write") return afterAssignment(db, flow, state, access.place);
    const move = this.moveOf.get(access);
    return move ? afterMove(db, flow, state, move) : state;
  }

  /** In `Some(name) if name.is_empty()`, `name` owns nothing until the guard has passed. */
  private isForGuard({ block, index }: Access): boolean {
    const instruction = this.graph.blocks[block].instructions[index];
    if (instruction.kind !== "assign" || instruction.value.kind !== "use") return false;
    return instruction.value.operands[0].kind === "peek";
  }
}

const ownerships = oncePer((_: Flow) => new Map<LocalId, Ownership>());

/** Undefined if the body has an error or an unknown type, or is too large. */
export function ownershipOf(db: Db, def: DefId, binding: BindingId): Ownership | undefined {
  const flow = flowOf(db, def);
  const local = binding as number as LocalId;
  const { graph } = flow.locals[local];
  if (!flow.certain || !graph || flow.body.bindings.length * graph.blocks.length > MAX_BODY_SIZE) return undefined;
  const moves =
    accessesIn(graph)
      .get(local)
      ?.filter(({ kind }) => kind === "move") ?? [];
  if (moves.length > MAX_MOVES) return undefined;
  return getOrAdd(ownerships(flow), local, () => new Ownership(db, flow, graph, local));
}
