/**
 * The cache of the trait solver. A goal is a trait reference to prove or a projection to normalise, with its
 * variables numbered in order, so that the same question from any body is one query.
 *
 * Invariant: an answer does not depend on what was asked before. Proving `Vec<Vec<u8>>: Clone` asks for
 * `Vec<u8>: Clone` one level down, where less depth is left than if it were asked by itself. So a memo never holds an
 * answer that was cut short by the depth of its asker, and it says what its proof cost, which every asker is charged.
 */
import { getOrAdd } from "../../base/collections";
import { sameData } from "../../base/equality";
import type { Id } from "../../base/ids";
import type { Db } from "../../inputs/db";
import { defineQuery, defineState } from "../../query";
import { Has, type TyId, has, rawTy, withVariables } from "../model/ty";
import { solveGoal } from "./candidates";
import { type Environment, assumesAboutConcreteTypes } from "./environment";
import { InferenceTable } from "./table";

export type Certainty = "yes" | "maybe" | "no";

export interface Answer {
  readonly certainty: Certainty;
  /** What each of the goal's variables must be; undefined when nothing is learnt. */
  readonly values: readonly TyId[] | undefined;
  /** What a projection normalises to. */
  readonly result: TyId | undefined;
}

export const NO: Answer = { certainty: "no", values: undefined, result: undefined };
export const MAYBE: Answer = { certainty: "maybe", values: undefined, result: undefined };
export const YES: Answer = { certainty: "yes", values: undefined, result: undefined };

// Past these limits a goal has overflowed, and counts as ambiguous. The depth is the compiler's default.
const MAX_DEPTH = 128;
const MAX_GOAL_SIZE = 20_000;
const MAX_NESTED_GOALS = 10_000;

type GoalId = Id<"Goal">;

interface Goal {
  readonly environment: Environment;
  readonly subject: TyId;
}

interface Proof {
  readonly answer: Answer;
  /** The longest chain of goals in it. Infinite if it overflowed. */
  readonly height: number;
  /** No less than the number of different goals in it. */
  readonly goals: number;
}

/** Answers the goals that proving another one leads to. */
export interface Prover {
  answer(goal: GoalId): Answer;
}

class Goals {
  readonly all: Goal[] = [];
  private readonly ids = new Map<Environment, Map<TyId, GoalId>>();
  /** A query has only its key, so the depth at which a goal is being asked is left here for it. */
  asked: GoalId | undefined = undefined;
  askedAtDepth = 0;

  intern(environment: Environment, subject: TyId): GoalId {
    const ids = getOrAdd(this.ids, environment, () => new Map<TyId, GoalId>());
    let id = ids.get(subject);
    if (id === undefined) ids.set(subject, (id = (this.all.push({ environment, subject }) - 1) as GoalId));
    return id;
  }
}

const goalsOf = defineState(() => new Goals());

export function answerGoal(db: Db, environment: Environment, subject: TyId, prover: Prover | undefined): Answer {
  if (rawTy(subject).size > MAX_GOAL_SIZE) return MAYBE;
  const { owner, bare } = environment;
  // A goal with an answer beyond yes or no may get that from a clause such as `u32: From<T>`, however indirectly.
  const asksForType = has(subject, Has.canonical) || rawTy(subject).kind === "projection";
  const assumes = !bare || has(subject, Has.param) || (asksForType && assumesAboutConcreteTypes(db, owner));
  const goal = goalsOf(db).intern(assumes ? environment : bare, subject);
  return prover ? prover.answer(goal) : proofAtDepth(db, goal, 0).answer;
}

function solve(db: Db, goal: GoalId, prover: Prover): Answer {
  const { environment, subject } = goalsOf(db).all[goal];
  return withVariables(() => {
    const table = new InferenceTable(db, environment, prover);
    const variables: TyId[] = [];
    return solveGoal(table, table.instantiate(subject, variables), variables);
  });
}

function proofAtDepth(db: Db, goal: GoalId, depth: number): Proof {
  const goals = goalsOf(db);
  const { asked, askedAtDepth } = goals;
  goals.asked = goal;
  goals.askedAtDepth = depth;
  try {
    return proofOf(db, goal);
  } finally {
    goals.asked = asked;
    goals.askedAtDepth = askedAtDepth;
  }
}

/** Abandons every goal under way up to the outermost, so that none of them is memoised. */
const TOO_DEEP = Symbol("too deep");

const proofOf = defineQuery("goalProof", {
  compute(db: Db, goal: GoalId): Proof {
    const { asked, askedAtDepth } = goalsOf(db);
    // The engine also runs this by itself, to verify a memo. Any goal may be treated as an outermost one.
    const prover = new MemoisingProver(db, asked === goal ? askedAtDepth : 0);
    try {
      const answer = solve(db, goal, prover);
      // A goal that is met on several paths was counted on each, so only a search can tell if there are too many.
      if (prover.goals <= MAX_NESTED_GOALS) return { answer, height: prover.height, goals: prover.goals };
    } catch (error) {
      if (error !== TOO_DEEP || prover.depth > 0) throw error;
    }
    return new Search(db).prove(goal);
  },
  equals: sameData,
  onCycle: (db, goal) => new Search(db).prove(goal),
});

/** The usual way: each nested goal is a query. */
class MemoisingProver implements Prover {
  height = 1;
  goals = 1;

  constructor(
    private readonly db: Db,
    readonly depth: number,
  ) {}

  answer(goal: GoalId): Answer {
    if (this.depth >= MAX_DEPTH) throw TOO_DEEP;
    const { answer, height, goals } = proofAtDepth(this.db, goal, this.depth + 1);
    if (this.depth + height > MAX_DEPTH) throw TOO_DEEP;
    this.height = Math.max(this.height, height + 1);
    this.goals += goals;
    return answer;
  }
}

/**
 * Proves one goal from nothing, with a budget of its own and no memos. It is for a goal that may overflow, and for one
 * that depends on itself, as `A: Show` does given `impl<T: Print> Show for T` and `impl<T: Show> Print for T`.
 */
class Search implements Prover {
  private readonly stack: GoalId[] = [];
  private readonly known = new Map<GoalId, Pick<Proof, "answer" | "height">>();
  /** The outermost stack entry that the current goal has met again. */
  private cycleStart = Infinity;
  /** Of the highest nested goal that the current one has had so far. */
  private height = 0;
  private goals = 0;

  constructor(private readonly db: Db) {}

  prove(goal: GoalId): Proof {
    const answer = this.answer(goal);
    return { answer, height: this.height, goals: this.goals };
  }

  answer(goal: GoalId): Answer {
    const { answer, height } = this.known.get(goal) ?? this.explore(goal);
    this.height = Math.max(this.height, height);
    return answer;
  }

  private explore(goal: GoalId): Pick<Proof, "answer" | "height"> {
    const { stack, cycleStart: outerStart, height: outerHeight } = this;
    if (stack.length > MAX_DEPTH || this.goals > MAX_NESTED_GOALS) return { answer: MAYBE, height: Infinity };
    const repeated = stack.indexOf(goal);
    if (repeated >= 0) {
      this.cycleStart = Math.min(outerStart, repeated);
      const { subject } = goalsOf(this.db).all[goal];
      // A proof may not rest on itself, though with variables left another instance of the goal could hold.
      return { answer: has(subject, Has.canonical) || rawTy(subject).kind === "projection" ? MAYBE : NO, height: 1 };
    }
    const depth = stack.push(goal) - 1;
    this.goals++;
    this.cycleStart = Infinity;
    this.height = 0;
    const found = { answer: solve(this.db, goal, this), height: this.height + 1 };
    stack.pop();
    // What rests on a goal further out holds only while that one is under way.
    const standsAlone = this.cycleStart >= depth;
    if (standsAlone) this.known.set(goal, found);
    this.cycleStart = standsAlone ? outerStart : Math.min(outerStart, this.cycleStart);
    this.height = outerHeight;
    return found;
  }
}
