/** Proves a bound exactly, and if it fails follows the impls down to the innermost bound that does. */
import type { Db } from "../../inputs/db";
import { itemData, langItem } from "../../names";
import { type DefId, crateOf } from "../../names/model/ids";
import { findAttr } from "../../names/model/items";
import type { Scope } from "../../names/model/scopes";
import { UNKNOWN, hasUnknown, subjectOf, substitute, traitRef, tupleTy } from "../model/build";
import type { ClosureKind } from "../model/inference-result";
import { Has, type Predicate, type TyId, has, rawTy } from "../model/ty";
import { declaredType } from "../signatures/declarations";
import { genericsOf } from "../signatures/generics";
import { predicatesOf, traitRefOf } from "../signatures/predicates";
import { isAutoTrait, kindOfCallTrait, langNameOf } from "../signatures/traits";
import { type Subgoal, structuralFailure } from "../solver/auto-traits";
import { builtinCandidate, builtinSignature, hasKindFor } from "../solver/builtin";
import { isNegative } from "../solver/candidates";
import { contentsOf, opened, openedKindOf } from "../solver/contents";
import { assumptionsOf, withTable } from "../solver/environment";
import { implsFor, matchImplHeader } from "../solver/impls";
import type { InferenceTable } from "../solver/table";

/** What is wrong with the innermost bound. */
export type Cause =
  | { readonly kind: "unimplemented" }
  /** An associated type is `actual`. */
  | { readonly kind: "differs"; readonly actual: TyId }
  /** A function or closure takes the tuple `actual`. */
  | { readonly kind: "arguments"; readonly actual: TyId }
  | { readonly kind: "closureKind"; readonly actual: ClosureKind };

/** Its types may have canonical variables. */
export interface Failure {
  readonly root: Predicate;
  /** Each is needed by the one before, and the first by `root`. */
  readonly chain: readonly Subgoal[];
  readonly cause: Cause;
}

export function leafOf({ root, chain }: Failure): Predicate {
  return chain.at(-1)?.predicate ?? root;
}

const UNIMPLEMENTED: Cause = { kind: "unimplemented" };
const MAX_CHAIN = 128;

/** Undefined unless the bound certainly fails, whatever its canonical variables stand for. */
export function failureOf(db: Db, scope: Scope, bound: Predicate): Failure | undefined {
  if (hasUnknown(bound)) return undefined;
  const predicate = opened(db, bound);
  // Revealing has memos of its own, so it is kept for the types that can lead to an `impl Trait`.
  const revealing = has(predicate, Has.opaque | Has.fnDef);
  const isRefuted = (table: InferenceTable): boolean => fails(table, table.instantiate(predicate, []));
  if (!withTable(db, scope, isRefuted, { revealing })) return undefined;
  const explained = (table: InferenceTable): Failure | undefined =>
    isRefuted(table) ? explain(table, table.instantiate(predicate, [])) : undefined;
  return withTable(db, scope, explained, { revealing, thorough: true });
}

function fails(table: InferenceTable, predicate: Predicate): boolean {
  const requireIt = (): boolean => (table.require(table.normalizePredicate(predicate)), true);
  return table.probe(() => table.prove(requireIt)) === "no";
}

function explain(table: InferenceTable, start: Predicate): Failure | undefined {
  const { db } = table;
  const blamed = (predicate: Predicate): Predicate => {
    const normal = table.normalizePredicate(predicate);
    return fails(table, traitRefOf(db, normal)) ? traitRefOf(db, normal) : normal;
  };
  const root = blamed(start);
  const chain: Subgoal[] = [];
  let goal = root;
  for (let next = stepInto(table, goal); next.length > 0; next = stepInto(table, goal)) {
    chain.push(...next.map(({ predicate, via }) => ({ predicate: blamed(predicate), via })));
    goal = chain[chain.length - 1].predicate;
    // A proof that rests on itself fails too, but the compiler calls that an overflow.
    if (chain.length > MAX_CHAIN) return undefined;
  }

  const all = [root, ...chain.map(({ predicate }) => predicate)];
  const cause = causeOf(table, goal);
  if (!cause || all.some((each) => hasUnknown(table.resolve(each)) || isAssumedOutright(table, each))) return undefined;
  const seen: TyId[] = [];
  const lasting = (ty: TyId): TyId => table.canonicalize(ty, seen);
  return {
    root: lasting(root),
    chain: chain.map(({ predicate, via }) => ({ predicate: lasting(predicate), via })),
    cause: cause.kind === "differs" || cause.kind === "arguments" ? { ...cause, actual: lasting(cause.actual) } : cause,
  };
}

/** The solver leaves out the where clauses for a goal without parameters, such as `where for<'a> Meter: Copy`. */
function isAssumedOutright({ db, environment }: InferenceTable, predicate: Predicate): boolean {
  const trait = rawTy(traitRefOf(db, predicate)).def;
  const isAbout = (clause: Predicate): boolean => !has(clause, Has.param) && rawTy(clause).def === trait;
  return assumptionsOf(db, environment).some((clause) => clause === UNKNOWN || isAbout(clause));
}

/** The failing goals below this one, outermost first. Empty if there is no one place to look. */
function stepInto(table: InferenceTable, goal: Predicate): readonly Subgoal[] {
  const { db } = table;
  const { kind, def: trait, args } = rawTy(goal);
  if (kind === "equals") return [];
  if (isAutoTrait(db, trait)) return structuralFailure(table, goal) ?? [];
  const self = table.shallow(args[0]);
  if (builtinCandidate(table, goal, undefined)) {
    // Of the built-in traits, only `Copy` and `Clone` ask the same of a type's parts.
    const isTuple = rawTy(self).kind === "tuple";
    const parts =
      args.length > 1 ? [] : isTuple ? rawTy(self).args : rawTy(self).kind === "closure" ? contentsOf(self) : [];
    const index = parts.findIndex((part) => fails(table, traitRef(db, trait, [part])));
    if (index < 0) return [];
    return [
      { predicate: traitRef(db, trait, [parts[index]]), via: isTuple ? { kind: "part" } : { kind: "held", index } },
    ];
  }

  const fits = (impl: DefId): boolean => table.probe(() => matchImplHeader(table, impl, goal) !== undefined);
  const impls = likeliest(db, implsFor(table, goal).filter(fits));
  const [impl] = impls;
  if (impls.length !== 1 || isNegative(table, impl)) return [];
  if (findAttr(itemData(db, impl), "diagnostic::do_not_recommend")) return [];
  const predicate = firstUnmet(table, conditionsOf(db, impl, matchImplHeader(table, impl, goal) ?? []));
  if (predicate === undefined) return [];
  // That a `String` is no closure does not explain why it is no `Pattern`.
  const isCallBound = kindOfCallTrait(db, rawTy(traitRefOf(db, predicate)).def) !== undefined;
  const isFarFetched =
    isCallBound &&
    table.shallow(subjectOf(predicate)) === self &&
    !builtinSignature(table, self) &&
    rawTy(self).kind !== "param";
  return isFarFetched ? [] : [{ predicate, via: { kind: "impl", impl } }];
}

/** An impl for the type itself is more telling than one for any type, and std's for any function pointer never is. */
function likeliest(db: Db, impls: readonly DefId[]): DefId[] {
  const own = impls.filter((impl) => rawTy(declaredType(db, impl)).kind !== "param");
  const isFnPointerBound = (clause: Predicate): boolean =>
    rawTy(clause).kind === "traitRef" && langNameOf(db, rawTy(clause).def) === "fn_ptr_trait";
  return own.length > 0 ? own : impls.filter((impl) => !predicatesOf(db, impl).some(isFnPointerBound));
}

/** The implicit `Sized` bounds of an item's parameters. */
export function sizedClausesOf(db: Db, def: DefId): Predicate[] {
  const { params, identity } = genericsOf(db, def);
  const sized = params.length > 0 ? langItem(db, crateOf(def), "sized") : undefined;
  return identity.flatMap((param, at) => (sized !== undefined && params[at].sized ? traitRef(db, sized, [param]) : []));
}

/** All that must hold to use an item with these arguments. */
export function conditionsOf(db: Db, def: DefId, args: readonly TyId[]): Predicate[] {
  return [...predicatesOf(db, def), ...sizedClausesOf(db, def)].map((clause) => substitute(clause, args));
}

/** Binds variables on the way, since `F: Fn() -> R` has to be worked out before `R: Send` can fail. */
export function firstUnmet(table: InferenceTable, conditions: readonly Predicate[]): Predicate | undefined {
  for (let round = 0; round < conditions.length; round++) {
    for (const condition of conditions) {
      const normal = table.normalizePredicate(condition);
      if (fails(table, normal)) return normal;
      const { kind, args } = rawTy(normal);
      const { result } = table.ask(kind === "equals" ? args[0] : normal);
      if (kind === "equals" && result !== undefined) table.unify(result, args[1]);
    }
  }
  return undefined;
}

function causeOf(table: InferenceTable, leaf: Predicate): Cause | undefined {
  const { db } = table;
  const { kind, def: trait, args } = rawTy(table.resolve(leaf));
  if (kind === "equals") {
    const actual = table.resolve(table.normalize(args[0]));
    return hasUnknown(actual) || table.probe(() => table.unify(actual, args[1]))
      ? undefined
      : { kind: "differs", actual };
  }
  const signature = kindOfCallTrait(db, trait) && builtinSignature(table, args[0]);
  if (!signature || signature.qualifiers !== "") return UNIMPLEMENTED;
  const actual = tupleTy(signature.params);
  if (!table.probe(() => table.unify(actual, args[1]))) return { kind: "arguments", actual };
  const own = hasKindFor(db, args[0], trait) ? undefined : openedKindOf(args[0]);
  return own ? { kind: "closureKind", actual: own } : UNIMPLEMENTED;
}
