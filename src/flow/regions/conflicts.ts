/** Finds what is done to a place while a loan of it forbids that. */
import { getOrAdd } from "../../base/collections";
import { oncePer } from "../../base/once";
import { isOneOf } from "../../base/tags";
import type { Db } from "../../inputs/db";
import { type DefId, kindOf, parentOf } from "../../names";
import type { BodyNode } from "../../types";
import {
  type Capture,
  type Flow,
  type Guard,
  type LocalId,
  type Place,
  type Projection,
  isBehindPointer,
} from "../graph/model";
import { placeText } from "../graph/place-text";
import { destructorOf } from "../type-facts";
import type { Borrow, BorrowFinding, BorrowKind } from "./finding";
import type { Loan, Loans } from "./loans";
import { type Event, firstFrom } from "./points";

/** Whether two steps from one place may lead to the same memory. The fields of a union share theirs. */
function relation(db: Db, a: Projection, b: Projection): "same" | "apart" | "shared" {
  if (a.kind === "field" && b.kind === "field") {
    if (a.owner === b.owner && a.index === b.index) return "same";
    return a.owner !== undefined && kindOf(db, a.owner) === "union" ? "shared" : "apart";
  }
  if (a.kind === "subslice" && b.kind === "element") return relation(db, b, a);
  if (a.kind !== "element") return "same";
  if (b.kind === "element") {
    if (a.index < 0 === b.index < 0) return a.index === b.index ? "same" : "apart";
    // `[first, ..]` and `[.., last]` are one element in a slice of one.
    const length = Math.max(a.leastLength ?? Infinity, b.leastLength ?? Infinity);
    return Math.max(a.index, b.index) >= length + Math.min(a.index, b.index) ? "same" : "apart";
  }
  return b.kind !== "subslice" || (a.index >= 0 ? a.index >= b.prefix : -a.index > b.suffix) ? "same" : "apart";
}

/** How far below its place an event reaches. */
function depthOf({ kind, instruction }: Event): "all" | "owned" | "inline" | "length" {
  if (kind === "write" || kind === "drop") return "owned";
  if (kind !== "inspect") return "all";
  return instruction?.kind === "assign" && instruction.value.kind === "length" ? "length" : "inline";
}

function touches(db: Db, event: Event, lent: Place): boolean {
  const { path } = event.place;
  for (let at = 0; at < path.length && at < lent.path.length; at++) {
    const found = relation(db, path[at], lent.path[at]);
    if (found !== "same") return found === "shared";
  }
  const depth = depthOf(event);
  for (const step of depth === "all" ? [] : lent.path.slice(path.length)) {
    if (depth === "length" || (step.kind === "deref" && (depth === "inline" || step.pointer !== "box"))) return false;
    // A destructor may follow the `&mut` in any of its fields.
    if (depth === "owned" && step.kind === "field" && step.owner !== undefined && hasDestructor(db, step.owner))
      return true;
  }
  return true;
}

function hasDestructor(db: Db, owner: DefId): boolean {
  return destructorOf(db, kindOf(db, owner) === "variant" ? (parentOf(db, owner) ?? owner) : owner) !== undefined;
}

const isChange = ({ kind }: Event): boolean => isOneOf(kind, "write", "move", "borrowMut", "activate", "drop");
const isRead = ({ kind }: Event): boolean => isOneOf(kind, "copy", "inspect", "borrow");

function captureAt({ captures }: Flow, { at, place }: Event): Capture | undefined {
  return "expr" in at ? captures.get(at.expr)?.find((capture) => capture.place === place) : undefined;
}

const LOANS_BETWEEN_POLLS = 64;
/** Blocks and accesses, each counted once for every loan that is in force there. */
const MAX_EFFORT = 3_000_000;
/** Explaining one searches the body's constraints. */
const MAX_FINDINGS = 100;

const localsOf = oncePer((places: readonly Place[]) => new Set(places.map((place) => place.local)));

export class Conflicts {
  private effort = 0;
  private readonly db: Db;
  private readonly flow: Flow;
  private readonly findings = new Map<object, BorrowFinding>();
  private readonly candidates = new Map<LocalId, { changes: readonly Event[]; all: readonly Event[] }>();

  constructor(private readonly loans: Loans) {
    ({ db: this.db, flow: this.flow } = loans.types);
  }

  find(): BorrowFinding[] {
    for (const [at, loan] of this.loans.loans.entries()) {
      if (at % LOANS_BETWEEN_POLLS === LOANS_BETWEEN_POLLS - 1) this.db.checkCancelled();
      if (this.effort <= MAX_EFFORT && this.findings.size < MAX_FINDINGS) this.checkLoan(loan);
      else this.loans.types.table.doubt("unfinished");
    }
    for (const guard of this.flow.guards) if (guard.start.graph === this.loans.graph) this.checkGuard(guard);
    return [...this.findings.values()];
  }

  private checkLoan(loan: Loan): void {
    const { borrow } = loan;
    const { changes, all } = getOrAdd(this.candidates, borrow.place.local, () => {
      const events = this.loans.points.eventsOf(borrow.place.local);
      return { changes: events.filter(isChange), all: events.filter((event) => isChange(event) || isRead(event)) };
    });
    const events = borrow.kind === "borrowMut" ? all : changes;
    if (events.length === 0) return;
    this.loans.visitScope(loan, (from, to) => {
      this.effort++;
      for (let at = firstFrom(events, from); at < events.length && events[at].point <= to; at++, this.effort++) {
        const event = events[at];
        if (this.findings.size === MAX_FINDINGS) return;
        const key = event.kind === "drop" ? loan : (event.instruction ?? event);
        if (this.findings.has(key) || !this.forbids(loan, event) || !touches(this.db, event, borrow.place)) continue;
        this.findings.set(key, event.kind === "drop" ? this.dangling(loan, event) : this.conflict(loan, event));
      }
    });
  }

  private forbids({ borrow, activation }: Loan, event: Event): boolean {
    if (event === activation) return false;
    if (isRead(event)) return !activation || event.point < borrow.point || event.point > activation.point;
    // In `v.push(v.len())` the `&mut v` is only reserved at first, which a shared loan allows.
    return borrow.kind === "borrowMut" || this.loans.points.borrows.get(event) === undefined;
  }

  private textOf(place: Place): string | undefined {
    return place.local < this.flow.body.bindings.length ? placeText(this.db, this.flow, place) : undefined;
  }

  private borrowAt(event: Event): Borrow {
    const { flow } = this;
    const capture = captureAt(flow, event);
    const isUnique = capture !== undefined && flow.body.bindings[capture.binding].mode !== "mut";
    const kind: BorrowKind = event.kind === "borrow" ? "shared" : isUnique ? "unique" : "mutable";
    const place = this.textOf(event.place);
    if (!capture || !("expr" in event.at)) return { kind, place, at: event.at };
    return { kind, place, at: { expr: capture.uses[0] ?? event.at.expr }, closure: event.at.expr };
  }

  private conflict(loan: Loan, event: Event): BorrowFinding {
    const action = isOneOf(event.kind, "write", "move")
      ? event.kind
      : isOneOf(event.kind, "copy", "inspect")
        ? "read"
        : this.borrowAt(event).kind;
    const keeper = this.loans.keeperOf(loan, event.point);
    return {
      kind: "conflict",
      at: event.at,
      action,
      place: this.textOf(event.place),
      loan: this.borrowAt(loan.borrow),
      keeper,
    };
  }

  private dangling(loan: Loan, event: Event): BorrowFinding {
    const { body, locals } = this.flow;
    const { local, path } = loan.borrow.place;
    const binding = body.bindings.at(local);
    const owner = binding ? { name: binding.name, pat: binding.patterns[0] } : { expr: locals[local].expr };
    const borrow = this.borrowAt(loan.borrow);
    const at: BodyNode = "name" in owner || owner.expr === undefined ? borrow.at : { expr: owner.expr };
    const isBehindDestructor = isBehindPointer(path.slice(event.place.path.length));
    return {
      kind: "dangling",
      at,
      loan: borrow,
      owner,
      endsAt: event.at,
      isBehindDestructor,
      keeper: this.loans.keeperOf(loan, event.point),
    };
  }

  /** A guard that changed what the patterns looked at could make a later arm match wrongly. */
  private checkGuard({ start, end, tested }: Guard): void {
    const { points } = this.loans;
    const [from, to] = [points.numberOf(start), points.numberOf(end)];
    if (from === undefined || to === undefined) return;
    for (const local of localsOf(tested)) {
      const events = points.eventsOf(local);
      for (const event of events.slice(firstFrom(events, from), firstFrom(events, to))) {
        if ((event.kind !== "write" && event.kind !== "borrowMut") || !this.leadsTo(event.point, from, to)) continue;
        const isTested = tested.some(
          (place) =>
            place.local === local &&
            event.place.path.length <= place.path.length &&
            event.place.path.every((step, at) => relation(this.db, step, place.path[at]) !== "apart") &&
            !place.path
              .slice(0, event.place.path.length)
              .some((step) => step.kind === "deref" && step.pointer === "raw"),
        );
        const action = event.kind === "write" ? "write" : "mutable";
        if (isTested)
          this.findings.set(event.instruction ?? event, {
            kind: "changeInGuard",
            at: event.at,
            action,
            place: this.textOf(event.place),
          });
      }
    }
  }

  /** Whether control gets from `start` to `end` without leaving the points from `first` to `end`. */
  private leadsTo(start: number, first: number, end: number): boolean {
    const { stretches } = this.loans.points;
    const reached = new Set([stretches[start]]);
    for (const { next } of reached)
      for (const stretch of next) if (stretch.first >= first && stretch.first <= end) reached.add(stretch);
    return reached.has(stretches[end]);
  }
}
