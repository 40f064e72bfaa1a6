/** Where a borrow is in force, and where a variable is live, borrowed or moved. */
import { BitSet } from "../../base/bit-set";
import { getOrAdd } from "../../base/collections";
import type { Db } from "../../inputs/db";
import type { BindingId, DefId, ExprId } from "../../names";
import type { BodyNode } from "../../types";
import type { BlockId, LocalId, Point } from "../graph/model";
import { ownershipOf } from "../usage/ownership";
import type { Move, ValueState } from "../usage/value-state";
import { isDeferred } from "../walk";
import { type BodyRegions, regionsOf } from ".";
import { type Extent, Landmarks } from "./extent";
import type { Loan, Loans } from "./loans";

/** Each has an extent for every graph in which it holds. */
export type VariableExtents = Readonly<Record<"live" | "borrowed" | "mutablyBorrowed" | "moved", readonly Extent[]>>;

/** A dropped constraint can only hide an error, but it would make a borrow look shorter than it is. */
export function exactRegionsOf(db: Db, def: DefId): BodyRegions | undefined {
  const regions = regionsOf(db, def);
  return typeof regions === "string" || regions.types.table.doubts.size > 0 ? undefined : regions;
}

/** The points at whose start one of them is in force. */
export function scopeOfLoans(loans: Loans, chosen: readonly Loan[]): BitSet {
  const scope = new BitSet();
  for (const loan of chosen) {
    loans.types.db.checkCancelled();
    loans.visitScope(loan, (from, to) => scope.addRange(from, to));
  }
  return scope;
}

function isAmong({ points }: Loans, numbers: BitSet): (point: Point) => boolean {
  return (point) => numbers.has(points.numberOf(point) ?? -1);
}

export function extentOfLoans(loans: Loans, chosen: readonly Loan[]): Extent {
  const causes = chosen.map(({ borrow }) => borrow.at);
  return new Landmarks(loans.types.flow, loans.graph).extent(isAmong(loans, scopeOfLoans(loans, chosen)), causes);
}

/** Of the expression `&place` or `&mut place`. */
export function extentOfBorrow(db: Db, def: DefId, expr: ExprId): Extent | undefined {
  for (const loans of exactRegionsOf(db, def)?.loans ?? []) {
    // Any later one at the same expression is a coercion's reborrow.
    const written = loans.borrows.find(({ borrow: { at } }) => "expr" in at && at.expr === expr);
    if (written) return extentOfLoans(loans, [written]);
  }
  return undefined;
}

export function extentsOfVariable(db: Db, def: DefId, binding: BindingId): VariableExtents | undefined {
  const local = binding as number as LocalId;
  const ownership = ownershipOf(db, def, binding);
  const all = ownership && exactRegionsOf(db, def)?.loans;
  const own = all?.find(({ graph }) => graph === ownership?.graph);
  if (!ownership || !all || !own) return undefined;
  const { flow, graph } = ownership;

  const loansOf = ({ loans }: Loans): Loan[] => loans.filter(({ borrow }) => borrow.place.local === local);
  const borrowed = (kind: "borrow" | "borrowMut"): Extent[] =>
    all.flatMap((loans) => {
      const chosen = loansOf(loans).filter(({ borrow }) => borrow.kind === kind);
      return chosen.length > 0 ? extentOfLoans(loans, chosen) : [];
    });

  const states = new Map<BlockId, (ValueState | undefined)[]>();
  const stateAt = ({ block, index }: Point): ValueState | undefined =>
    getOrAdd(states, block, () => ownership.statesIn(block))[index];
  const events = own.points.eventsOf(local);
  const isBoundToValue = events.some(({ kind }) => kind === "initialise");
  const isUsedLater = isAmong(own, own.liveness.usedLater(local));
  const isLent = isAmong(own, scopeOfLoans(own, loansOf(own)));
  const isLive = (point: Point): boolean => {
    const state = stateAt(point);
    // In `Some(name) if name.is_empty()`, the guard uses a `name` that holds nothing yet.
    if (!state?.mayHold) return isBoundToValue && state?.moves.length === 0;
    return state.mayNeedDrop || isUsedLater(point) || isLent(point);
  };

  const assignments = events.flatMap(({ kind, place, at }) => (kind === "write" && place.path.length === 0 ? at : []));
  const declarations = isBoundToValue ? flow.body.bindings[binding].patterns.map((pat) => ({ pat })) : [];
  const siteOf = ({ at, place }: Move): BodyNode[] => {
    if ("pat" in at) return [at];
    // The code of a closure that takes the value can still use it.
    return place.written ? [{ expr: place.written.expr }] : isDeferred(flow.body.exprs[at.expr]) ? [] : [at];
  };
  const isMoved = (point: Point): boolean => (stateAt(point)?.moves.length ?? 0) > 0;
  const landmarks = new Landmarks(flow, graph);
  return {
    live: [landmarks.extent(isLive, [...declarations, ...assignments])],
    borrowed: borrowed("borrow"),
    mutablyBorrowed: borrowed("borrowMut"),
    moved: [landmarks.extent(isMoved, ownership.moves.flatMap(siteOf), assignments)],
  };
}
