/** Compares an item of an impl with its declaration in the trait. Both must have the same generic parameters. */
import { isKind } from "../../base/tags";
import type { Db } from "../../inputs/db";
import { type DefId, itemData, parentOf, scopeOf } from "../../names";
import { UNKNOWN, UNKNOWN_CONST, hasUnknown, substitute } from "../model/build";
import { Has, type Predicate, type TyId, has, rawTy } from "../model/ty";
import { holds, normalize } from "../questions";
import { declaredType, implTraitRef, signatureOf } from "../signatures/declarations";
import { genericsOf } from "../signatures/generics";
import { clausesOf, elaborate } from "../signatures/predicates";
import { langNameOf } from "../signatures/traits";
import { withTable } from "../solver/environment";
import { implsFor } from "../solver/impls";

const implOf = (db: Db, member: DefId): DefId => parentOf(db, member) as DefId;

function ownClauses(db: Db, member: DefId): readonly Predicate[] {
  return clausesOf(db, member).slice(clausesOf(db, implOf(db, member)).length);
}

/** What the parameters of the trait's item stand for in the impl's. */
function argumentsFor(db: Db, member: DefId): TyId[] {
  const { identity, parentCount } = genericsOf(db, member);
  return [...rawTy(implTraitRef(db, implOf(db, member)) ?? UNKNOWN).args, ...identity.slice(parentCount)];
}

/** `isRigid` says that a projection which is left can stand for no other type. */
function certainlyDiffer(a: TyId, b: TyId, isRigid: boolean): boolean {
  const [left, right] = [rawTy(a), rawTy(b)];
  if (a === b || a === UNKNOWN_CONST || b === UNKNOWN_CONST) return false;
  if ([left, right].some((it) => isKind(it, "unknown", "opaque") || (it.kind === "projection" && !isRigid)))
    return false;
  if (left.kind !== right.kind || left.def !== right.def || left.index !== right.index) return true;
  if (left.mutable !== right.mutable || left.text !== right.text) return true;
  // A `dyn` type may or may not repeat what its supertraits say of an associated type.
  const [first, second] = [left, right].map(({ args }) => args.filter((arg) => rawTy(arg).kind !== "equals"));
  return first.length !== second.length || first.some((arg, at) => certainlyDiffer(arg, second[at], isRigid));
}

export interface TypeDifference {
  /** The index of a parameter; undefined for a function's result and a constant's type. */
  readonly param: number | undefined;
  readonly expected: TyId;
  readonly actual: TyId;
}

function typesOf(db: Db, item: DefId, isAwaited: boolean): TyId[] {
  if (itemData(db, item).kind !== "fn") return [declaredType(db, item)];
  const { params, written, returns } = signatureOf(db, item);
  return [...params, isAwaited ? written : returns];
}

/** The first place where two functions or two constants have different types. */
export function differingTypes(db: Db, member: DefId, declared: DefId): TypeDifference | undefined {
  const areAsync = [member, declared].map((item) => itemData(db, item)).every((it) => it.kind === "fn" && it.async);
  const args = argumentsFor(db, member);
  const scope = scopeOf(db, member);
  const wanted = typesOf(db, declared, areAsync).map((ty) => substitute(ty, args));
  const written = typesOf(db, member, areAsync);
  for (const [at, ty] of written.entries()) {
    if (ty === wanted[at]) continue;
    const [expected, actual] = [wanted[at], ty].map((each) => normalize(db, scope, each));
    // The compiler normalises under the where clauses of the trait's item, and we under those of the impl's.
    const hasClauses = [member, declared].some((item) => ownClauses(db, item).length > 0);
    const isRigid = !hasClauses && !clausesOf(db, member).some(hasUnknown);
    if (certainlyDiffer(expected, actual, isRigid))
      return { param: at < written.length - 1 ? at : undefined, expected, actual };
  }
  return undefined;
}

/** The bounds on the impl's item that those on the trait's do not imply. A bare parameter stands for `T: Sized`. */
export function stricterBounds(db: Db, member: DefId, declared: DefId): TyId[] {
  const { params, parentCount, identity } = genericsOf(db, member);
  const own = ownClauses(db, member);
  if (own.length === 0 && params.length === parentCount) return [];
  const scope = scopeOf(db, implOf(db, member));
  const args = argumentsFor(db, member);
  const written = elaborate(db, ownClauses(db, declared)).map((clause) => substitute(clause, args));
  if ([...written, ...elaborate(db, clausesOf(db, member))].some(hasUnknown)) return [];
  // Without the trait's clauses `I::Item` cannot be normalised, and would become unknown.
  const given = written.map((clause) => {
    const normal = rawTy(clause).kind === "traitRef" ? normalize(db, scope, clause) : clause;
    return hasUnknown(normal) ? clause : normal;
  });
  const hasEqualities = given.some((clause) => rawTy(clause).kind === "equals");
  const isGiven = (bound: Predicate): boolean =>
    given.some((clause) => !certainlyDiffer(clause, bound, !hasEqualities));

  const isStricter = (bound: Predicate): boolean => {
    const { kind, def, args: operands } = rawTy(bound);
    if (kind !== "traitRef" || !has(bound, Has.param) || has(bound, Has.projection) || isGiven(bound)) return false;
    const lang = langNameOf(db, def);
    if (lang === "sized" || holds(db, scope, bound) !== "no") return false;
    if (given.length === 0) return true;
    // `T: Display` gives `T: ToString` through an impl, and `F: Fn()` gives `F: AsyncFn()` through the compiler.
    const isDirect = rawTy(operands[0]).kind === "param" && !/^async_fn|unsize/.test(lang);
    return isDirect && withTable(db, scope, (table) => implsFor(table, bound).length === 0);
  };
  const theirs = genericsOf(db, declared);
  const isMadeSized = (param: TyId): boolean =>
    given.some((clause) => {
      const { kind, def, args: operands } = rawTy(clause);
      return kind === "traitRef" && langNameOf(db, def) === "sized" && !certainlyDiffer(operands[0], param, false);
    });
  const needlesslySized = identity.filter(
    (param, at) =>
      at >= parentCount &&
      params[at].sized &&
      !theirs.params[at - parentCount + theirs.parentCount].sized &&
      !isMadeSized(param),
  );
  return [...own.filter(isStricter), ...needlesslySized];
}
