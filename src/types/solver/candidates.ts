/** Solves one goal: gathers the ways in which it could hold, tries each, and merges their answers. */
import { sameData } from "../../base/equality";
import { isKind } from "../../base/tags";
import type { Db } from "../../inputs/db";
import { itemData, membersOf, parentOf } from "../../names";
import type { DefId } from "../../names/model/ids";
import { UNKNOWN, hasUnknown, subjectOf, traitRef } from "../model/build";
import { type Predicate, type TyId, rawTy } from "../model/ty";
import { declaredType } from "../signatures/declarations";
import { genericsOf } from "../signatures/generics";
import { intrinsicBounds } from "../signatures/predicates";
import { isAutoTrait, memberNamed } from "../signatures/traits";
import { structuralFailure } from "./auto-traits";
import { builtinCandidate } from "./builtin";
import { assumptionsOf } from "./environment";
import { type Answer, MAYBE, NO, YES } from "./goals";
import { implsFor, matchImplHeader, requireImplClauses } from "./impls";
import type { InferenceTable } from "./table";

/**
 * One way for a goal to hold, such as an impl or a where clause. Running it unifies that with the goal and queues its
 * conditions. Gives false if it does not fit, else true, or for `I::Item` the type that this stands for.
 */
export type Candidate = () => TyId | boolean;

interface Goal {
  readonly table: InferenceTable;
  readonly variables: readonly TyId[];
  readonly implemented: Predicate;
  /** Set when the question is what `I::Item` stands for. `implemented` is then `I: Iterator`. */
  readonly projection: TyId | undefined;
}

export function solveGoal(table: InferenceTable, subject: TyId, variables: readonly TyId[]): Answer {
  const { db } = table;
  const { kind, def, args } = rawTy(subject);
  const projection = kind === "projection" ? subject : undefined;
  const trait = projection === undefined ? def : (parentOf(db, def) as DefId);
  const implemented = traitRef(db, trait, args.slice(0, genericsOf(db, trait).params.length));
  const goal: Goal = { table, variables, implemented, projection };

  // What is assumed hides the impls: inside `fn f<T: Into<u8>>`, `T: Into<_>` means `u8`.
  const sources = [assumptionsOf(db, table.environment), boundsAround(table, args[0])];
  if (projection !== undefined) {
    const traitGoal = { ...goal, projection: undefined };
    for (const clauses of sources) {
      const answer = merge(goal, equalityCandidates(goal, clauses));
      // Given `T: Add<u8, Output = T> + Add<u16>`, only the first bound gives an `Output`. That must not make the `_`
      // in `<T as Add<_>>::Output` a `u8`, since the second could be meant.
      if (answer.values && merge(traitGoal, clauseCandidates(traitGoal, clauses)) === MAYBE) return MAYBE;
      if (answer !== NO) return answer;
    }
  }
  for (const clauses of sources) {
    const answer = merge(goal, clauseCandidates(goal, clauses));
    if (answer !== NO) return answer;
  }

  const builtin = builtinCandidate(table, implemented, projection);
  if (builtin) return merge(goal, [builtin]);
  if (isAutoTrait(db, trait)) return structuralFailure(table, implemented) ? NO : YES;
  const impls = implsFor(table, implemented).filter((impl) => !isNegative(table, impl));
  // An impl that specialises another may leave the associated type to that one.
  const defines = (impl: DefId): boolean =>
    projection === undefined || memberNamed(db, impl, itemData(db, def).name, "type") !== undefined;
  for (const group of [impls.filter(defines), impls.filter((impl) => !defines(impl))]) {
    const candidates = bySpecificity(table, group).map((impl) => implCandidate(goal, impl));
    const answer = merge(goal, candidates);
    if (answer !== NO) return answer;
  }
  // In `fn f<T: Missing>`, the bound that did not resolve might have implied the goal.
  const isGeneric = isKind(rawTy(table.shallow(args[0])), "param", "projection", "opaque", "dyn");
  return isGeneric && sources.some((clauses) => clauses.includes(UNKNOWN)) ? MAYBE : NO;
}

export function isNegative({ db }: InferenceTable, impl: DefId): boolean {
  const data = itemData(db, impl);
  return data.kind === "impl" && data.negative === true;
}

export function hasDefaultItems(db: Db, impl: DefId): boolean {
  return membersOf(db, impl).ids.some((member) => {
    const data = itemData(db, member);
    return "default" in data && data.default === true;
  });
}

/**
 * Puts generic impls with `default` items last, so that `impl Show for u8` is tried before the `impl<T> Show for T`
 * that it specialises.
 */
export function bySpecificity({ db }: InferenceTable, impls: DefId[]): DefId[] {
  if (impls.length < 2 || impls.length > 8) return impls;
  const isGeneral = (impl: DefId): boolean => genericsOf(db, impl).params.length > 0 && hasDefaultItems(db, impl);
  return [...impls.filter((impl) => !isGeneral(impl)), ...impls.filter(isGeneral)];
}

/** The bounds of a type, and of the types that it is projected from: `impl Iterator<Item: Copy>` bounds its item. */
function boundsAround(table: InferenceTable, ty: TyId): readonly Predicate[] {
  const self = table.shallow(ty);
  let bounds = intrinsicBounds(table.db, self);
  for (let outer = self; rawTy(outer).kind === "projection";) {
    outer = table.shallow(rawTy(outer).args[0]);
    const about = intrinsicBounds(table.db, outer).filter((bound) => bound !== UNKNOWN && subjectOf(bound) === self);
    if (about.length > 0) bounds = [...bounds, ...about];
  }
  return bounds;
}

/**
 * A bound that comes with a type is as written: in `impl Into<I::Item>`, the `I::Item` has yet to be normalised.
 * `normalize` asks for that, for every argument but `Self`.
 */
function matchArguments({ table }: Goal, clause: TyId, wanted: TyId, normalize: boolean): boolean {
  const [given, asked] = [rawTy(clause).args, rawTy(wanted).args];
  if (hasUnknown(given[0]) && given[0] !== asked[0]) return false;
  return given.every((arg, at) => table.unify(normalize && at > 0 ? table.normalize(arg) : arg, asked[at]));
}

function needsNormalizing({ table }: Goal, clauses: readonly Predicate[]): boolean {
  return clauses !== assumptionsOf(table.db, table.environment);
}

function equalityCandidates(goal: Goal, clauses: readonly Predicate[]): Candidate[] {
  const { table } = goal;
  const projection = goal.projection as TyId;
  const candidates: Candidate[] = [];
  for (const clause of clauses) {
    const { kind, args } = rawTy(clause);
    if (kind !== "equals" || rawTy(args[0]).def !== rawTy(projection).def) continue;
    const normalize = needsNormalizing(goal, clauses);
    candidates.push(() => {
      if (!matchArguments(goal, args[0], projection, normalize)) return false;
      return args[1] !== args[0] && (normalize || table.environment.raw) ? table.normalize(args[1]) : args[1];
    });
  }
  return candidates;
}

function clauseCandidates(goal: Goal, clauses: readonly Predicate[]): Candidate[] {
  const candidates: Candidate[] = [];
  for (const clause of clauses) {
    const { kind, def } = rawTy(clause);
    if (kind !== "traitRef" || def !== rawTy(goal.implemented).def) continue;
    const normalize = needsNormalizing(goal, clauses);
    candidates.push(() => matchArguments(goal, clause, goal.implemented, normalize) && (goal.projection ?? true));
  }
  return candidates;
}

function implCandidate({ table, implemented, projection }: Goal, impl: DefId): Candidate {
  return () => {
    const { db } = table;
    const args = matchImplHeader(table, impl, implemented);
    if (!args || !requireImplClauses(table, impl, args)) return false;
    if (projection === undefined) return true;
    // The where clauses go first: they may rule the impl out, or settle parameters that the value mentions.
    if (table.prove(() => true) === "no") return false;
    const { def: assoc, args: projectionArgs } = rawTy(projection);
    const data = itemData(db, assoc);
    const value = memberNamed(db, impl, data.name, "type");
    if (value !== undefined) {
      const own = projectionArgs.slice(rawTy(implemented).args.length);
      return table.instantiateDeclared(declaredType(db, value), [...args, ...own]);
    }
    const hasDefault = data.kind === "typeAlias" && data.type !== undefined;
    return hasDefault ? table.instantiateDeclared(declaredType(db, assoc), projectionArgs) : UNKNOWN;
  };
}

function tryCandidate({ table, variables }: Goal, candidate: Candidate): Answer {
  return table.probe((): Answer => {
    let value = false as TyId | boolean;
    const certainty = table.prove(() => (value = candidate()) !== false);
    if (certainty === "no") return NO;
    const seen = [...variables];
    const learnt = variables.some((variable) => table.shallow(variable) !== variable);
    const values = learnt ? variables.map((variable) => table.canonicalize(variable, seen)) : undefined;
    const result = typeof value === "boolean" ? undefined : table.canonicalize(value, seen);
    if (values === undefined && result === undefined) return certainty === "yes" ? YES : MAYBE;
    return { certainty, values, result };
  });
}

function merge(goal: Goal, candidates: readonly Candidate[]): Answer {
  // `{unknown}` matches every impl, so the first that fits `Vec<{unknown}>` need not be the right one.
  const isVague = hasUnknown(goal.implemented);
  let merged = NO;
  for (const candidate of candidates) {
    const answer = tryCandidate(goal, candidate);
    if (answer === NO) continue;
    if (answer.certainty === "yes" && answer.values === undefined && !isVague) return answer;
    if (merged === NO) merged = answer;
    else if (!sameData(merged.values, answer.values) || merged.result !== answer.result) {
      return isVague && goal.projection !== undefined ? { ...YES, result: UNKNOWN } : MAYBE;
    } else if (answer.certainty === "yes") merged = answer;
  }
  return merged;
}
