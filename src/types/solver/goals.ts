/**
 * The cache of the trait solver. A goal is a trait reference to prove or a projection to normalise, with its
 * variables numbered in order, so that the same question from any body is one query.
 */
import { sameData } from "../../base/equality";
import type { Db } from "../../inputs/db";
import { defineQuery, defineState } from "../../query";
import { Has, type TyId, has, intern, rawTy, withVariables } from "../model/ty";
import { solveGoal } from "./candidates";
import { type Environment, NO_OWNER, assumesAboutConcreteTypes } from "./environment";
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

/** Solving without the query engine, for goals that depend on themselves. */
export interface Search {
  readonly stack: TyId[];
  readonly answers: Map<TyId, Answer>;
  /** The outermost stack entry that the current goal has met again. */
  cycleStart: number;
}

// Past these limits a goal has overflowed, and counts as ambiguous.
const MAX_DEPTH = 96;
const MAX_GOAL_SIZE = 20_000;
const MAX_NESTED_GOALS = 10_000;

const budget = defineState(() => ({ depth: 0, goals: 0 }));

export function answerGoal(db: Db, environment: Environment, goal: TyId, search: Search | undefined): Answer {
  if (rawTy(goal).size > MAX_GOAL_SIZE) return MAYBE;
  const { owner, place, raw, thorough } = environment;
  const assumes =
    owner !== NO_OWNER && (has(goal, Has.param) || (has(goal, Has.canonical) && assumesAboutConcreteTypes(db, owner)));
  const key = intern("goal", [goal], assumes ? owner : NO_OWNER, place, assumes && raw, thorough ? "thorough" : "");
  const spent = budget(db);
  if (spent.depth === 0) spent.goals = 0;
  else if (spent.depth > MAX_DEPTH || spent.goals > MAX_NESTED_GOALS) return MAYBE;
  return search ? searchGoal(db, key, search) : goalAnswer(db, key);
}

const goalAnswer = defineQuery("goalAnswer", {
  compute: (db: Db, key: TyId): Answer => compute(db, key, undefined),
  equals: sameData,
  onCycle: (db, key) => searchGoal(db, key, { stack: [], answers: new Map(), cycleStart: Infinity }),
});

function compute(db: Db, key: TyId, search: Search | undefined): Answer {
  const { def: owner, index: place, mutable: raw, text, args } = rawTy(key);
  const spent = budget(db);
  spent.depth++;
  spent.goals++;
  try {
    return withVariables(() => {
      const table = new InferenceTable(
        db,
        { owner, place: place as Environment["place"], raw, thorough: text !== "" },
        search,
      );
      const variables: TyId[] = [];
      return solveGoal(table, table.instantiate(args[0], variables), variables);
    });
  } finally {
    spent.depth--;
  }
}

function searchGoal(db: Db, key: TyId, search: Search): Answer {
  const known = search.answers.get(key);
  if (known) return known;
  const repeated = search.stack.indexOf(key);
  if (repeated >= 0) {
    search.cycleStart = Math.min(search.cycleStart, repeated);
    // A proof may not rest on itself, though with variables left another instance of the goal could hold.
    return has(key, Has.canonical) || rawTy(rawTy(key).args[0]).kind === "projection" ? MAYBE : NO;
  }
  const outerStart = search.cycleStart;
  const depth = search.stack.push(key) - 1;
  search.cycleStart = Infinity;
  const answer = compute(db, key, search);
  search.stack.pop();
  if (search.cycleStart >= depth) search.answers.set(key, answer);
  search.cycleStart = Math.min(outerStart, search.cycleStart >= depth ? Infinity : search.cycleStart);
  return answer;
}
