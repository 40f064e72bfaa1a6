/**
 * Tells which lifetime parameters are early bound: chosen where the item is named, like its type parameters.
 * The others are late bound, and chosen anew at each call.
 */
import type { Db } from "../../../inputs/db";
import * as names from "../../../names";
import type { DefId, FnData, Path, Scope } from "../../../names";
import { lifetimeOf, lifetimesNamedIn, namesMentioned, pathsIn, piecesOf } from "../../written";
import { Positions } from "./positions";

/** Whether the type that a path gives determines its arguments. An associated type does not, and an alias may not. */
function determinesArguments(db: Db, scope: Scope, path: Path): boolean | undefined {
  if (path.selfType) return false;
  const found = names.resolvePath(db, scope, path, "type");
  if (!found) return undefined;
  if (found.used < path.segments.length) return false;
  return found.target.kind === "def" && names.kindOf(db, found.target.def) === "typeAlias" ? undefined : true;
}

/** The lifetimes that are written somewhere in `whole` outside all of `parts`. */
function lifetimesOutside(whole: unknown, parts: readonly Path[]): Set<string> {
  const inside = new Set(piecesOf(parts));
  return new Set(piecesOf(whole).flatMap((piece) => (inside.has(piece) ? [] : lifetimeOf(piece))));
}

/** A lifetime is early if a bound names it, or if the result has it and no parameter's type determines it. */
function earlyInFunction(db: Db, scope: Scope, data: FnData, declared: readonly string[]): string[] | undefined {
  const { predicates } = data.generics;
  // `<'a:>` is late and `where 'a:` is early, but both are lowered alike.
  if (predicates.some(({ target, bounds }) => target.kind === "lifetime" && bounds.length === 0)) return undefined;
  const inputs = data.params.map(({ type }) => type);
  const implTraits = piecesOf(inputs).filter(({ kind }) => kind === "impl");
  const projections = pathsIn(inputs).filter((path) => determinesArguments(db, scope, path) === false);
  const aliases = pathsIn(inputs).filter((path) => determinesArguments(db, scope, path) === undefined);
  // An `impl Trait` result of a trait's method holds every lifetime.
  const holdsAll = data.async === true || piecesOf(data.returns).some(({ kind }) => kind === "impl");

  // A lifetime that is left out is a parameter too, and may be early: `fn f(_: T::Item<'_>) -> &u8`.
  const elides = (positions: Positions): boolean => positions.own.some(({ kind }) => kind !== "named");
  const mayReturnElided = holdsAll || elides(new Positions(db, scope).type(data.returns));
  const doubtful = [...projections, ...aliases, ...pathsIn(implTraits)];
  if (mayReturnElided && doubtful.some((path) => elides(new Positions(db, scope).path(path)))) return undefined;
  if (data.async && piecesOf(implTraits).some(({ name }) => name === "'_")) return undefined;

  const bounded = new Set(lifetimesNamedIn([predicates, implTraits]));
  const returned = new Set(holdsAll ? declared : lifetimesNamedIn(data.returns));
  const [least, most] = [projections, [...projections, ...aliases]].map((opaque) => {
    const determined = lifetimesOutside(inputs, opaque);
    return declared.filter((name) => bounded.has(name) || (returned.has(name) && !determined.has(name)));
  });
  return least.length === most.length ? least : undefined;
}

/** Of a trait's or an impl's member. Undefined if we cannot tell. */
export function earlyLifetimes(db: Db, member: DefId): readonly string[] | undefined {
  const data = names.itemData(db, member);
  if (!("generics" in data)) return [];
  const declared = data.generics.params.flatMap(({ kind, name }) => (kind === "lifetime" ? name : []));
  if (data.kind !== "fn") return declared;
  return namesMentioned(data) && earlyInFunction(db, names.scopeOf(db, member), data, declared);
}
