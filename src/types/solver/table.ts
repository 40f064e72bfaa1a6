/**
 * A unifier with a queue of obligations: bounds such as `_: Clone` that have yet to be proved.
 *
 * Invariant: types are normalised before they are unified, so `<Vec<u8> as IntoIterator>::Item` is already `u8`. A
 * projection that remains, like `T::Item` for a parameter `T`, is a type of its own. One that cannot be decided yet,
 * like `<_ as Iterator>::Item`, is replaced by a variable, with an `equals` obligation to fill it in later.
 */
import { getOrAdd } from "../../base/collections";
import type { Db } from "../../inputs/db";
import type { DefId } from "../../names/model/ids";
import { UNKNOWN, equalsPredicate, mapChildren, projectionTy, subjectOf, substitute } from "../model/build";
import { Has, type Predicate, type TyId, has, rawTy } from "../model/ty";
import { genericsOf } from "../signatures/generics";
import type { Environment } from "./environment";
import { type Answer, type Certainty, type Prover, answerGoal } from "./goals";
import { Unifier, isOpenVariable } from "./unifier";

interface Obligation {
  readonly predicate: Predicate;
  /** Counts up, so that obligations are tried in the order in which they arose. */
  readonly age: number;
  /** It is tried again once one of these variables is bound. Undefined before the first try. */
  waitsOn: readonly number[] | undefined;
  tries: number;
}

/** An obligation is tried again only after a variable of it was bound, so only a runaway needs more. */
const MAX_TRIES = 200;

const oldestFirst = (a: Obligation, b: Obligation): number => a.age - b.age;

export class InferenceTable extends Unifier {
  private pending: Obligation[] = [];
  /** What `settle` could not decide, under each variable that it waits on. A long body may leave thousands. */
  private waiting: Map<number, Set<Obligation>> | undefined = undefined;
  /** How far `wake` has read the trail, which lists the variables in the order in which they were bound. */
  private noticed = 0;
  private raised = 0;
  /** The obligations in `pending` before this index were there before the current attempt, which leaves them alone. */
  private floor = 0;
  /** How many obligations have turned out not to hold. */
  failures = 0;
  /** Hears of each that `settle` finds, before its variables are given up as unknown. */
  onFailure: ((predicate: Predicate) => void) | undefined = undefined;

  constructor(
    readonly db: Db,
    public environment: Environment,
    /** Set while the table serves to prove a goal, which then accounts for the goals that it leads to. */
    private readonly prover?: Prover,
  ) {
    super();
  }

  freshArgs(def: DefId, leading: readonly TyId[] = []): TyId[] {
    const args = [...leading];
    for (let count = genericsOf(this.db, def).params.length; args.length < count;) args.push(this.fresh());
    return args;
  }

  /** Runs `work` and takes back all that it did. */
  probe<T>(work: () => T): T {
    let result: T | undefined;
    this.attempt(() => ((result = work()), false));
    return result as T;
  }

  /** Runs `work`, and keeps its bindings and obligations only if it returns true. */
  attempt(work: () => boolean): boolean {
    const { floor, failures, bindings } = this;
    const mark = this.trail.length;
    const start = (this.floor = this.pending.length);
    this.tentative++;
    const kept = work();
    this.tentative--;
    this.floor = floor;
    if (kept) return true;
    this.undo(mark);
    this.pending.length = start;
    this.failures = failures;
    this.bindings = bindings;
    return false;
  }

  /** Queues a normalised predicate. */
  require(predicate: Predicate, waitsOn?: readonly number[]): void {
    this.pending.push({ predicate, age: this.raised++, waitsOn, tries: 0 });
  }

  /** Normalises the parts of a predicate. In `I::Item == u8` the left side stays, or it would become `u8 == u8`. */
  normalizePredicate(predicate: Predicate): Predicate {
    const { kind, args } = rawTy(predicate);
    if (kind !== "equals") return this.normalize(predicate);
    return equalsPredicate(mapChildren(args[0], this.normalize), this.normalize(args[1]));
  }

  readonly normalize = (ty: TyId): TyId => {
    if (!has(ty, Has.projection)) return ty;
    const { kind } = rawTy(ty);
    if (kind === "equals") return this.normalizePredicate(ty);
    const inner = mapChildren(ty, this.normalize);
    return kind === "projection" ? this.normalizeProjection(inner) : inner;
  };

  /** A declared type, for these generic arguments. */
  instantiateDeclared(ty: TyId, args: readonly TyId[]): TyId {
    return has(ty, Has.projection) ? this.normalize(substitute(ty, args)) : substitute(ty, args);
  }

  /**
   * Unifies a type as it was declared, such as `(I::Item, I)`. `I::Item` cannot be worked out until `I` is known, so a
   * variable stands in for each projection while the rest is unified.
   */
  unifyDeclared(declared: TyId, ty: TyId): boolean {
    if (!has(declared, Has.projection)) return this.unify(declared, ty);
    const standIns = new Map<TyId, TyId>();
    const replace = (part: TyId): TyId => {
      if (rawTy(part).kind === "projection") return getOrAdd(standIns, part, () => this.fresh());
      return has(part, Has.projection) && rawTy(part).kind !== "dyn"
        ? mapChildren(part, replace)
        : this.normalize(part);
    };
    if (!this.unify(replace(declared), ty)) return false;
    return [...standIns].every(([projection, standIn]) => this.unify(this.normalize(projection), standIn));
  }

  project(assoc: DefId, args: readonly TyId[]): TyId {
    return this.normalizeProjection(projectionTy(this.db, assoc, args));
  }

  private normalizeProjection(projection: TyId): TyId {
    const { certainty, result } = this.ask(projection);
    if (certainty === "no") {
      this.failures++;
      return UNKNOWN;
    }
    if (result !== undefined && (certainty === "yes" || result >= 0)) return result;
    const standIn = result ?? this.fresh();
    const waitsOn = this.blockers(projection);
    if (waitsOn.length === 0) this.forget(standIn);
    else this.require(equalsPredicate(projection, standIn), waitsOn);
    return standIn;
  }

  /** Solves a trait reference or a projection now, and applies what that teaches about the variables. */
  ask(goal: TyId): Pick<Answer, "certainty" | "result"> {
    const self = this.shallow(rawTy(goal).args[0]);
    if (self === UNKNOWN) {
      this.forget(goal);
      return { certainty: "yes", result: UNKNOWN };
    }
    if (isOpenVariable(self)) return { certainty: "maybe", result: undefined };
    const variables: TyId[] = [];
    const answer = answerGoal(this.db, this.environment, this.canonicalize(goal, variables), this.prover);
    answer.values?.forEach((value, index) => this.unify(variables[index], this.instantiate(value, variables)));
    if (answer.result === undefined || !has(answer.result, Has.canonical)) return answer;
    return { certainty: answer.certainty, result: this.instantiate(answer.result, variables) };
  }

  /** Like `ask`, but learns nothing. */
  evaluate(goal: Predicate): Certainty {
    const self = this.shallow(rawTy(goal).args[0]);
    if (self === UNKNOWN || isOpenVariable(self)) return "maybe";
    return answerGoal(this.db, this.environment, this.canonicalize(goal, []), this.prover).certainty;
  }

  /** Works off all the obligations that can be decided. Not for use inside an attempt, which could not undo it. */
  settle(): void {
    for (this.wake(); this.pending.length > 0; this.wake()) {
      const round = this.pending.sort(oldestFirst);
      this.pending = [];
      for (const obligation of round) {
        if (this.isReady(obligation) && (obligation.tries++ >= MAX_TRIES || this.discharge(obligation, false)))
          continue;
        if (this.isReady(obligation)) this.pending.push(obligation);
        else this.setAside(obligation);
      }
    }
  }

  private setAside(obligation: Obligation): void {
    const waiting = (this.waiting ??= new Map<number, Set<Obligation>>());
    for (const variable of obligation.waitsOn ?? []) getOrAdd(waiting, variable, () => new Set()).add(obligation);
  }

  private wake(): void {
    const { waiting, trail } = this;
    for (let at = this.noticed; waiting && at < trail.length; at++) {
      for (const obligation of waiting.get(trail[at]) ?? []) {
        for (const variable of obligation.waitsOn ?? []) waiting.get(variable)?.delete(obligation);
        this.pending.push(obligation);
      }
    }
    this.noticed = trail.length;
  }

  /** Inside a probe: runs `setUp`, then says whether it and all the obligations that it raised hold. */
  prove(setUp: () => boolean): Certainty {
    const { failures } = this;
    if (!setUp() || this.failures > failures) return "no";
    const { pending, floor } = this;
    for (let round = 0, before = -1; before !== this.bindings && round < MAX_TRIES; round++) {
      before = this.bindings;
      let kept = floor;
      for (let at = floor; at < pending.length; at++) {
        const obligation = pending[at];
        if (!this.isReady(obligation) || !this.discharge(obligation, true)) pending[kept++] = obligation;
        // One failed condition rules a candidate out. `settle` goes on instead, since the rest of a body needs types.
        if (this.failures > failures) return "no";
      }
      pending.length = kept;
    }
    return pending.length > floor ? "maybe" : "yes";
  }

  /** The obligations about a variable that `settle` has left. */
  obligationsOn(variable: TyId): Predicate[] {
    return [...(this.waiting?.get(rawTy(variable).index) ?? [])]
      .sort(oldestFirst)
      .map(({ predicate }) => predicate)
      .filter((predicate) => this.shallow(subjectOf(predicate)) === variable);
  }

  /** All that `settle` has left. */
  undecided(): Predicate[] {
    const all = new Set([...(this.waiting?.values() ?? [])].flatMap((obligations) => [...obligations]));
    return [...all].sort(oldestFirst).map(({ predicate }) => predicate);
  }

  private isReady({ waitsOn }: Obligation): boolean {
    if (waitsOn === undefined) return true;
    for (let at = 0; at < waitsOn.length; at++) if (this.isBound(waitsOn[at])) return true;
    return false;
  }

  private blockers(goal: TyId): number[] {
    const self = this.shallow(rawTy(goal).args[0]);
    return isOpenVariable(self) ? [rawTy(self).index] : this.collectVariables(goal, []);
  }

  /** Returns whether the obligation is decided, either way. */
  private discharge(obligation: Obligation, isProof: boolean): boolean {
    const { kind, args } = rawTy(obligation.predicate);
    const goal = kind === "equals" ? args[0] : obligation.predicate;
    // Inference wants only to learn about variables, and `String: Clone` has none (its id is not negative).
    if (kind !== "equals" && !isProof && this.resolve(goal) >= 0) return true;
    const { certainty, result } = this.ask(goal);
    obligation.waitsOn = certainty === "maybe" ? this.blockers(goal) : undefined;
    const agrees = kind !== "equals" || result === undefined || this.unify(result, args[1]);
    if (certainty !== "no" && agrees) return certainty === "yes";
    this.failures++;
    if (!isProof) this.onFailure?.(obligation.predicate);
    if (kind === "equals" && !isProof) this.forget(args[1]);
    return true;
  }
}
