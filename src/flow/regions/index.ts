/**
 * The borrow checker: non-lexical lifetimes on the flow graph of one body.
 *
 * Invariant: whatever cannot be worked out drops a constraint, so a gap can miss an error but never invent one.
 */
import { sameData } from "../../base/equality";
import { isOneOf } from "../../base/tags";
import type { Db } from "../../inputs/db";
import { type DefId, bodyOf, kindOf } from "../../names";
import { defineQuery } from "../../query";
import type { Doubt } from "../../types/regions";
import { flowOf } from "../graph";
import type { Flow, LocalId } from "../graph/model";
import { BodyTypes } from "./body-types";
import { Conflicts } from "./conflicts";
import { collectConstraints } from "./constraints";
import type { BorrowFinding } from "./finding";
import { FreeRegions } from "./free-regions";
import { Loans } from "./loans";
import { OutlivesGraph } from "./outlives-graph";

/** A step is an instruction, or one local that one exit drops. A line of Rust makes about ten. */
export const MAX_BORROW_CHECK_STEPS = 250_000;

/** `uncertain` and `tooLarge` bodies are not checked at all. */
export type BorrowDoubt = Doubt | "uncertain" | "tooLarge";

export interface BorrowCheck {
  readonly findings: readonly BorrowFinding[];
  /** Why there may be more. */
  readonly doubts: readonly BorrowDoubt[];
}

/** All that is known of a body's regions. */
export interface BodyRegions {
  readonly types: BodyTypes;
  readonly outlives: OutlivesGraph;
  /** One for each graph that can run. */
  readonly loans: readonly Loans[];
  /** Where the signature promises too little. */
  readonly findings: readonly BorrowFinding[];
}

function isTooLarge({ graphs }: Flow): boolean {
  let steps = 0;
  for (const { instructions } of graphs.flatMap(({ blocks }) => blocks)) {
    for (const instruction of instructions) steps += instruction.kind === "drop" ? instruction.locals().length : 1;
    if (steps > MAX_BORROW_CHECK_STEPS) return true;
  }
  return false;
}

/** Not memoised, since it is large. */
export function regionsOf(db: Db, def: DefId): BodyRegions | "uncertain" | "tooLarge" {
  return flowOf(db, def).certain ? attemptRegions(db, def) : "uncertain";
}

function attemptRegions(db: Db, def: DefId): BodyRegions | "uncertain" | "tooLarge" {
  const flow = flowOf(db, def);
  if (!isOneOf(kindOf(db, def), "fn", "const", "static")) return "uncertain";
  if (isTooLarge(flow)) return "tooLarge";
  const types = new BodyTypes(db, flow);
  const { borrows, graphs } = collectConstraints(types);
  const outlives = new OutlivesGraph(types.table.homes.length, types.table.constraints, types.causes);
  const findings = new FreeRegions(types, outlives).check();
  const borrowed = new Set<LocalId>();
  for (const instruction of borrows.keys())
    if (instruction.kind === "assign" && instruction.value.kind === "borrow")
      borrowed.add(instruction.value.place.local);
  return {
    types,
    outlives,
    findings,
    loans: graphs.map((graph) => new Loans(types, graph, outlives, borrows, borrowed)),
  };
}

const CLEAN: BorrowCheck = { findings: [], doubts: [] };

function checkWith(find: typeof regionsOf, db: Db, def: DefId): BorrowCheck {
  const { exprs, root } = bodyOf(db, def);
  if (exprs[root].kind === "missing") return CLEAN;
  const regions = find(db, def);
  if (typeof regions === "string") return { findings: [], doubts: [regions] };
  const findings = [...regions.findings, ...regions.loans.flatMap((loans) => new Conflicts(loans).find())];
  const { doubts } = regions.types.table;
  return findings.length + doubts.size === 0 ? CLEAN : { findings, doubts: [...doubts].sort() };
}

export const borrowCheck = defineQuery("borrowCheck", {
  compute: (db: Db, def: DefId): BorrowCheck => checkWith(regionsOf, db, def),
  equals: sameData,
});

/** Also looks at a body that is uncertain. Its findings may then be false, so they only serve to compare two versions. */
export const attemptedBorrowCheck = defineQuery("attemptedBorrowCheck", {
  compute: (db: Db, def: DefId): BorrowCheck =>
    flowOf(db, def).certain ? borrowCheck(db, def) : checkWith(attemptRegions, db, def),
  equals: sameData,
});
