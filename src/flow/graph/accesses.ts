/** Reduces instructions to what they do to places, which is all that the analyses need to know. */
import { oncePer } from "../../base/once";
import type { BodyNode } from "../../types";
import {
  type Block,
  type BlockId,
  type Graph,
  type Instruction,
  type Operand,
  type Place,
  type Rvalue,
  wholeLocal,
} from "./model";

export type AccessKind =
  | "mention"
  /** Looks at a discriminant, length or value in order to match it. */
  | "inspect"
  | "copy"
  | "move"
  | "borrow"
  | "borrowMut"
  | "initialise"
  | "write"
  | "drop";

export interface Access {
  readonly kind: AccessKind;
  readonly place: Place;
  readonly at: BodyNode;
  readonly block: BlockId;
  /** Of the instruction in its block. */
  readonly index: number;
}

type Visit = (kind: AccessKind, place: Place) => void;

function visitOperand(operand: Operand, visit: Visit): void {
  if (operand.kind !== "constant") visit(operand.kind === "peek" ? "inspect" : operand.kind, operand.place);
}

function visitRvalue(value: Rvalue, visit: Visit): void {
  if (value.kind === "borrow") visit(value.mutable ? "borrowMut" : "borrow", value.place);
  else if ("place" in value) visit("inspect", value.place);
  else for (const operand of value.operands) visitOperand(operand, visit);
}

/** In the order in which they happen. Drops come only if asked for, as each exit drops every local in scope. */
export function visitInstruction(instruction: Instruction, visit: Visit, withDrops = false): void {
  if (instruction.kind === "drop") {
    if (withDrops) for (const local of instruction.locals()) visit("drop", wholeLocal(local));
  } else if (instruction.kind === "mention") {
    visit("mention", instruction.place);
  } else {
    visitRvalue(instruction.value, visit);
    visit(instruction.initial ? "initialise" : "write", instruction.place);
  }
}

/** For each block, its accesses to the locals numbered below `limit`. */
export function accessesOf(graph: Graph, limit = Infinity, withDrops = false): Access[][] {
  return graph.blocks.map(({ instructions }, number) => {
    const block = number as BlockId;
    const accesses: Access[] = [];
    instructions.forEach((instruction, index) => {
      const note: Visit = (kind, place) => {
        if (place.local < limit) accesses.push({ kind, place, at: instruction.at, block, index });
      };
      visitInstruction(instruction, note, withDrops);
    });
    return accesses;
  });
}

export function isMutation(kind: AccessKind): boolean {
  return kind === "write" || kind === "borrowMut";
}

export function reachableBlocks({ blocks }: Graph): Set<BlockId> {
  const reached = new Set([0 as BlockId]);
  for (const block of reached) for (const target of blocks[block].targets) reached.add(target);
  return reached;
}

/** The compiler lists the `else` of a plain condition before its `then`, and the end of a `for` before its body. */
function failsFirst({ instructions, loop, rank }: Block): boolean {
  const last = instructions.at(-1);
  if (last?.kind !== "assign") return false;
  return last.value.kind === "use" || (last.value.kind === "isVariant" && "expr" in last.at && loop?.first === rank);
}

/**
 * For each block, its position in reverse postorder. That is the order in which the compiler comes upon errors, which
 * shows where it reports only one of several.
 */
export const compilersOrder = oncePer(({ blocks }: Graph): readonly number[] => {
  const positions = blocks.map(() => 0);
  const entered = new Set<BlockId>();
  const enter = (block: BlockId): { block: BlockId; ahead: BlockId[] } => {
    const { targets } = blocks[block];
    entered.add(block);
    return { block, ahead: failsFirst(blocks[block]) ? targets.toReversed() : [...targets] };
  };
  const path = [enter(0 as BlockId)];
  for (let left = blocks.length, top = path.at(-1); top; top = path.at(-1)) {
    const next = top.ahead.pop();
    if (next === undefined) positions[(path.pop() ?? top).block] = left--;
    else if (!entered.has(next)) path.push(enter(next));
  }
  return positions;
});
