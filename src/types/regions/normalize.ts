/** Replaces projections by the types that they stand for, with the right regions. */
import { getOrAdd } from "../../base/collections";
import { oncePer } from "../../base/once";
import { itemData, parentOf } from "../../names";
import type { DefId } from "../../names/model/ids";
import { hasUnknown } from "../model/build";
import { type TyId, rawTy } from "../model/ty";
import { normalize } from "../questions";
import { genericsOf } from "../signatures/generics";
import { langNameOf, memberNamed } from "../signatures/traits";
import { callResultOf, isCallable } from "./callables";
import { assumedPredicate, matchImpl } from "./candidates";
import { lifetimesOf, regionType } from "./declarations";
import { traitRefWith } from "./lower-bounds";
import { type Arguments, type Finish, type RegionTy, UNKNOWN_TY, substituted } from "./model";
import { equate, unsureType } from "./relate";
import type { RegionTable } from "./table";

const MAX_DEPTH = 48;

const erasedValues = oncePer((_: RegionTable) => new Map<TyId, TyId>());

export const normalizerOf = oncePer(
  (table: RegionTable): Finish =>
    (type) =>
      // One that mentions a bound region waits until its binder is opened.
      rawTy(type.ty).kind === "projection" && type.escaping.length === 0 ? valueOf(table, type) : type,
);

/** A declared type or clause, with `given` for its parameters. */
export function instantiate(table: RegionTable, declared: RegionTy, given: Arguments): RegionTy {
  return substituted(declared, given, normalizerOf(table));
}

export function normalized(table: RegionTable, type: RegionTy): RegionTy {
  return substituted(type, undefined, normalizerOf(table));
}

/** Runs a step of a proof, unless proofs have nested too deep. */
export function deeper<T>(table: RegionTable, step: () => T): T | undefined {
  if (table.depth >= MAX_DEPTH || table.isFull) return table.doubt("limit");
  table.depth++;
  const result = step();
  table.depth--;
  return result;
}

function valueOf(table: RegionTable, projection: RegionTy): RegionTy {
  if (hasUnknown(projection.ty)) return UNKNOWN_TY;
  const value = getOrAdd(erasedValues(table), projection.ty, () => normalize(table.db, table.scope, projection.ty));
  if (value === projection.ty) return projection;
  const guess = table.fresh(value);
  if (!guess.hasRegions) return guess;
  const [self] = projection.args;
  const pending = rawTy(self.ty).kind === "closure" ? self.args[0] : self;
  const find = (): RegionTy | undefined => deeper(table, () => valueByCandidate(table, projection, value));
  const settle = (): RegionTy => find() ?? table.doubt("impl") ?? unsureType(table, value);
  if (!pending.waiting) return settle();
  table.whenShaped(pending, () => equate(table, settle(), guess));
  return guess;
}

/** The trait reference that a projection rests on. */
function traitRefUnder(table: RegionTable, projection: RegionTy): RegionTy {
  const { db } = table;
  const trait = parentOf(db, rawTy(projection.ty).def) as DefId;
  const regions = projection.regions.slice(0, lifetimesOf(db, trait).length);
  return traitRefWith(db, trait, { regions, args: projection.args.slice(0, genericsOf(db, trait).params.length) });
}

function valueByCandidate(table: RegionTable, projection: RegionTy, erasedValue: TyId): RegionTy | undefined {
  const { db } = table;
  const assoc = rawTy(projection.ty).def;
  const assumed = assumedPredicate(table, projection);
  if (assumed === "ambiguous") return undefined;
  if (assumed) {
    equate(table, assumed.args[0], projection);
    return assumed.args[1];
  }
  const [self, argumentTuple] = projection.args;
  const lang = langNameOf(db, assoc);
  if (lang === "fn_once_output" && isCallable(self)) return callResultOf(table, self, argumentTuple);
  if (lang === "future_output" && rawTy(self.ty).kind === "asyncBlock") return self.args[0];
  const goal = traitRefUnder(table, projection);
  // Its arguments hold a projection under a binder, and that is all that erasing normalised.
  if (rawTy(erasedValue).kind === "projection" && assumedPredicate(table, goal)) return projection;
  const match = matchImpl(table, goal);
  const member = match && memberNamed(db, match.impl, itemData(db, assoc).name, "type");
  if (!match || member === undefined) return undefined;
  return instantiate(table, regionType(db, member), {
    regions: [...match.regions, ...projection.regions.slice(goal.regions.length)],
    args: [...match.args, ...projection.args.slice(goal.args.length)],
  });
}
