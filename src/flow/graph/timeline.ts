/** What can happen to one variable after what. A walk passes only the blocks up to the variable's last access. */
import { addTo } from "../../base/collections";
import type { Access } from "./accesses";
import type { BlockId, Flow, Graph, LocalId } from "./model";

/** Gives whether the path goes on. */
type Visit = (access: Access) => boolean;

export function accessesByLocal(accesses: readonly Access[]): Map<LocalId, Access[]> {
  const byLocal = new Map<LocalId, Access[]>();
  for (const access of accesses) addTo(byLocal, access.place.local, access);
  return byLocal;
}

export class Timeline {
  /** Where each block's accesses start. */
  private readonly starts = new Map<BlockId, number>();
  /** To enter this rank or a lower one is to come by the declaration again, which makes a new variable. */
  private readonly declaredAt: number;
  /** No access can be reached from a higher rank. */
  private readonly lastRank: number = -1;

  /** `accesses` are to one local, block by block. Other events may be among them if the local is named. */
  constructor(
    flow: Flow,
    private readonly graph: Graph,
    private readonly accesses: readonly Access[],
    about: LocalId | undefined = accesses[0]?.place.local,
  ) {
    const local = about === undefined ? undefined : flow.locals[about];
    this.declaredAt = local?.graph === graph ? (local.declaredAt ?? -1) : -1;
    for (const [position, { block }] of accesses.entries()) {
      if (this.starts.has(block)) continue;
      this.starts.set(block, position);
      let { rank, loop } = graph.blocks[block];
      for (; loop && loop.first > this.declaredAt; loop = loop.outer) rank = loop.last;
      this.lastRank = Math.max(this.lastRank, rank);
    }
  }

  /** Visits what can follow the access at `position`. Walks that share `entered` skip what an earlier one has seen. */
  walkAfter(position: number, visit: Visit, entered = new Set<BlockId>()): void {
    this.walk(this.accesses[position].block, position + 1, visit, entered);
  }

  /** Visits what can happen from an instruction on. */
  walkFrom(block: BlockId, index: number, visit: Visit): void {
    const position = this.accesses.findIndex((access) => access.block === block && access.index >= index);
    this.walk(block, position, visit, new Set());
  }

  private walk(start: BlockId, position: number, visit: Visit, entered: Set<BlockId>): void {
    const { accesses, graph } = this;
    const pending: [BlockId, number][] = [[start, position]];
    for (const [block, from] of pending) {
      let goesOn = true;
      for (let at = from; goesOn && accesses[at]?.block === block; at++) goesOn = visit(accesses[at]);
      for (const target of goesOn ? graph.blocks[block].targets : []) {
        const { rank } = graph.blocks[target];
        if (rank <= this.declaredAt || rank > this.lastRank || entered.has(target)) continue;
        entered.add(target);
        pending.push([target, this.starts.get(target) ?? -1]);
      }
    }
  }
}
