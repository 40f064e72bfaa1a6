/**
 * An approximate borrow check, for comparing a body before and after an edit. A loan lasts while some local that
 * may hold it is live. It can be wrong either way, so it is never shown as a diagnostic.
 */
import { getOrAdd } from "../../base/collections";
import { isOneOf } from "../../base/tags";
import type { Db } from "../../inputs/db";
import type { DefId } from "../../names";
import { defineQuery } from "../../query";
import type { BodyNode } from "../../types";
import { writtenAt } from "../findings/moves";
import { flowOf } from "../graph";
import { type Access, accessesOf, reachableBlocks } from "../graph/accesses";
import {
  type BlockId,
  type Flow,
  type Graph,
  type LocalId,
  type Place,
  isBehindPointer,
  mayOverlap,
} from "../graph/model";
import { placeText } from "../graph/place-text";
import { endsValue } from "../usage/liveness";
import { type Holder, Holders } from "./holders";
import { usesLoanWhenDropped } from "./lifetimes";

export interface BorrowConflict {
  /** What is done to the place while it is lent. It is only `read` if the loan is mutable. */
  readonly kind: "written" | "moved" | "mutablyBorrowed" | "read" | "dropped";
  readonly at: BodyNode;
  readonly borrowedAt: BodyNode;
  /** What is lent, as source text. A temporary is `_`. */
  readonly place: string;
}

interface Loan {
  readonly access: Access;
  readonly mutable: boolean;
  /** While only this temporary holds a two-phase loan, the place may still be read. */
  readonly reservedIn: LocalId | undefined;
}

export const borrowConflicts = defineQuery("borrowConflicts", {
  compute(db: Db, def: DefId): readonly BorrowConflict[] {
    const flow = flowOf(db, def);
    const holders = new Holders(db, flow);
    return flow.graphs.flatMap((graph) => new LoanWalker(db, flow, graph, holders).conflicts());
  },
  lru: 128,
});

class LoanWalker {
  private readonly accesses: readonly (readonly Access[])[];
  private readonly predecessors: BlockId[][];
  private readonly blocksUsing = new Map<LocalId, Set<BlockId>>();
  private readonly liveIn = new Map<LocalId, Set<BlockId>>();
  private readonly found = new Map<Access, BorrowConflict>();

  constructor(
    private readonly db: Db,
    private readonly flow: Flow,
    private readonly graph: Graph,
    private readonly holders: Holders,
  ) {
    this.accesses = accessesOf(graph, Infinity, true).map((list) => list.filter((access) => access.kind !== "mention"));
    this.predecessors = graph.blocks.map(() => []);
    graph.blocks.forEach(({ targets, returns }, number) => {
      const block = number as BlockId;
      for (const target of targets) this.predecessors[target].push(block);
      const locals = this.accesses[block].map((access) => access.place.local);
      for (const local of returns ? [...locals, graph.result] : locals)
        getOrAdd(this.blocksUsing, local, () => new Set()).add(block);
    });
  }

  conflicts(): BorrowConflict[] {
    for (const block of reachableBlocks(this.graph)) {
      this.accesses[block].forEach((access, position) => {
        const instruction = this.graph.blocks[block].instructions[access.index];
        if (instruction.kind !== "assign" || instruction.value.kind !== "borrow" || access.kind === "initialise")
          return;
        const { place, mutable, raw, twoPhase } = instruction.value;
        if (raw || place.path.some((step) => step.kind === "deref" && isOneOf(step.pointer, "shared", "raw"))) return;
        const { local } = instruction.place;
        this.follow(
          { access, mutable, reservedIn: twoPhase ? local : undefined },
          { local, hold: "outer" },
          block,
          position + 2,
        );
      });
    }
    return [...this.found.values()];
  }

  private follow(loan: Loan, first: Holder, start: BlockId, from: number): void {
    const pending: [Holder, BlockId, number][] = [];
    const seen = new Set<string>();
    const add = (holder: Holder, block: BlockId, position: number): void => {
      if (seen.size < seen.add(`${holder.local} ${holder.hold} ${block} ${position}`).size)
        pending.push([holder, block, position]);
    };
    add(first, start, from);
    for (const [holder, block, position] of pending) {
      if (this.walkBlock(loan, holder, block, position, add))
        for (const target of this.graph.blocks[block].targets) add(holder, target, 0);
    }
  }

  /** Gives whether the holder still has the loan at the end of the block. */
  private walkBlock(
    loan: Loan,
    holder: Holder,
    block: BlockId,
    from: number,
    add: (holder: Holder, block: BlockId, position: number) => void,
  ): boolean {
    const list = this.accesses[block];
    const lent = loan.access.place;
    if (!this.isLive(holder.local, block, from)) return false;
    for (let position = from; position < list.length; position++) {
      const access = list[position];
      const { kind, place } = access;
      if (place.local === lent.local && holder.local !== lent.local) {
        if (replacesPointer(access, lent)) return false;
        this.check(loan, holder, access);
      }
      if (place.local !== holder.local) continue;
      if (endsValue(access)) return false;
      const instruction = this.graph.blocks[block].instructions[access.index];
      if (instruction.kind === "assign" && kind !== "write" && kind !== "initialise") {
        const assigned = list.findLastIndex((each) => each.index === access.index);
        if (list[assigned].place.local === lent.local && replacesPointer(list[assigned], lent)) return false;
        for (const next of this.holders.next(instruction, place, holder.hold)) add(next, block, assigned + 1);
      }
      if ((kind === "move" && place.path.length === 0) || !this.isLive(holder.local, block, position + 1)) return false;
    }
    return true;
  }

  private check(loan: Loan, holder: Holder, access: Access): void {
    const lent = loan.access.place;
    if (!mayOverlap(access.place, lent)) return;
    const kind = CONFLICTS[access.kind] ?? "read";
    if (kind === "read" && (!loan.mutable || holder.local === loan.reservedIn)) return;
    // A discriminant or length is apart from the fields and elements.
    if (access.kind === "inspect" && lent.path.length > access.place.path.length) return;
    const place = placeText(this.db, this.flow, lent);
    if (!this.found.has(access))
      this.found.set(access, { kind, at: writtenAt(access), borrowedAt: writtenAt(loan.access), place });
  }

  /** Undefined if the rest of the block does not decide it. */
  private isLiveWithin(local: LocalId, block: BlockId, from: number): boolean | undefined {
    if (!this.blocksUsing.get(local)?.has(block)) return undefined;
    const list = this.accesses[block];
    for (let position = from; position < list.length; position++) {
      const access = list[position];
      if (access.place.local !== local) continue;
      return access.kind === "drop" ? usesLoanWhenDropped(this.db, this.flow.locals[local].ty) : !endsValue(access);
    }
    return local === this.graph.result && this.graph.blocks[block].returns ? true : undefined;
  }

  private isLive(local: LocalId, block: BlockId, from: number): boolean {
    const within = this.isLiveWithin(local, block, from);
    if (within !== undefined) return within;
    const liveIn = getOrAdd(this.liveIn, local, () => {
      const live = new Set(
        [...(this.blocksUsing.get(local) ?? [])].filter((each) => this.isLiveWithin(local, each, 0)),
      );
      for (const each of live) {
        for (const before of this.predecessors[each])
          if (this.isLiveWithin(local, before, 0) === undefined) live.add(before);
      }
      return live;
    });
    return this.graph.blocks[block].targets.some((target) => liveIn.has(target));
  }
}

const CONFLICTS: Partial<Record<Access["kind"], BorrowConflict["kind"]>> = {
  write: "written",
  initialise: "written",
  move: "moved",
  borrowMut: "mutablyBorrowed",
  drop: "dropped",
};

/** Once a pointer is overwritten or gone, a loan of what it pointed to says nothing about it. */
function replacesPointer({ kind, place }: Access, lent: Place): boolean {
  if (kind !== "write" && kind !== "initialise" && kind !== "drop") return false;
  return mayOverlap(place, lent) && isBehindPointer(lent.path.slice(place.path.length));
}
