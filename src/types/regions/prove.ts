/** Turns bounds that hold once lifetimes are erased into the constraints under which they really do. */
import { oncePer } from "../../base/once";
import { isOneOf } from "../../base/tags";
import { itemData } from "../../names";
import type { DefId } from "../../names/model/ids";
import { Has, has, rawTy } from "../model/ty";
import { isAutoTrait, kindOfCallTrait, langNameOf } from "../signatures/traits";
import { callResultOf, expectSignature, isCallable } from "./callables";
import { assumedPredicate, matchImpl } from "./candidates";
import { regionClauses, superClauses } from "./declarations";
import { declaredBounds, isOutlives, visitComponents, visitWellFormedness } from "./implied";
import { type Arguments, NONE, type Region, type RegionTy, STATIC, UNSURE, rebuilt, regionsIn, tupleOf } from "./model";
import { deeper, instantiate, normalized, normalizerOf } from "./normalize";
import { equate, opened } from "./relate";
import type { RegionTable } from "./table";
import { coerceUnsized } from "./unsize";

/** The compiler's own impls of these ask nothing of lifetimes. */
const WITHOUT_REGIONS = new Set(
  "sized meta_sized pointee_sized destruct tuple_trait fn_ptr_trait discriminant_kind pointee_trait structural_peq".split(
    " ",
  ),
);

const provedBy = oncePer((_: RegionTable) => new Set<string>());

/** The where clauses of an item that is used with these arguments. */
export function proveClausesOf(table: RegionTable, def: DefId, given: Arguments): void {
  for (const clause of regionClauses(table.db, def)) {
    // Most bounds are about types without a lifetime in them.
    if (clause.hasRegions || given.regions.length > 0 || given.args.some(mayConstrain))
      prove(table, instantiate(table, clause, given));
  }
}

function mayConstrain(type: RegionTy): boolean {
  return type.hasRegions || has(type.ty, Has.param | Has.opaque);
}

export function prove(table: RegionTable, clause: RegionTy): void {
  if (!mayConstrain(clause)) return;
  const predicates = opened(table, clause, true);
  // `Output = R` knows the whole signature of a closure, and so goes before `Fn<A>`.
  for (const predicate of predicates) if (rawTy(predicate.ty).kind === "equals") proveEquals(table, predicate);
  for (const predicate of predicates) {
    if (isOutlives(predicate)) requireOutlives(table, predicate.args[0], predicate.regions[0]);
    else if (rawTy(predicate.ty).kind === "traitRef") proveTrait(table, predicate);
  }
}

function proveEquals(table: RegionTable, { args: [projection, value] }: RegionTy): void {
  const [self, argumentTuple] = projection.args;
  if (langNameOf(table.db, rawTy(projection.ty).def) === "fn_once_output")
    expectSignature(table, self, argumentTuple, value);
  if (value.hasRegions) equate(table, normalizerOf(table)(projection), value);
}

function proveTrait(table: RegionTable, goal: RegionTy): void {
  const { db } = table;
  const trait = rawTy(goal.ty).def;
  if (!mayConstrain(goal) || WITHOUT_REGIONS.has(langNameOf(db, trait)) || isAutoTrait(db, trait)) return;
  const proved = provedBy(table);
  if (proved.size === proved.add(`${goal.ty} ${table.identityOf(goal)}`).size) return;
  const [self, argumentTuple] = goal.args;
  if (kindOfCallTrait(db, trait) !== undefined) expectSignature(table, self, argumentTuple, undefined);
  table.whenShaped(self, () => {
    if (!deeper(table, () => proveByCandidate(table, goal)) && goal.hasRegions) table.doubt("impl");
  });
}

function proveByCandidate(table: RegionTable, goal: RegionTy): boolean {
  const { db } = table;
  const assumed = assumedPredicate(table, goal);
  if (assumed === "ambiguous") return false;
  if (assumed) {
    equate(table, assumed, goal);
    return true;
  }
  const trait = rawTy(goal.ty).def;
  const [self, other] = goal.args;
  const { kind } = rawTy(self.ty);
  const lang = langNameOf(db, trait);
  const data = itemData(db, trait);
  if (kindOfCallTrait(db, trait) !== undefined && isCallable(self)) {
    table.whenShaped(kind === "closure" ? self.args[0] : self, () => callResultOf(table, self, other));
  } else if (lang === "unsize") {
    coerceUnsized(table, self, other);
  } else if (isOneOf(lang, "copy", "clone") && (kind === "tuple" || isCallable(self))) {
    const parts = kind === "tuple" ? self.args : kind === "closure" ? self.args.slice(1) : NONE;
    for (const part of parts) proveTrait(table, rebuilt(goal, NONE, [part]));
  } else if (data.kind === "trait" && data.alias) {
    for (const clause of superClauses(db, trait)) prove(table, instantiate(table, clause, goal));
  } else if (lang !== "future_trait" || kind !== "asyncBlock") {
    return matchImpl(table, goal) !== undefined;
  }
  return true;
}

/** `type: 'region`. */
export function requireOutlives(table: RegionTable, type: RegionTy, region: Region, shown?: RegionTy): void {
  if (region < STATIC) return table.require(UNSURE, region);
  visitComponents(table.db, type, (part) => {
    if (typeof part === "number") return table.require(part, region);
    const { kind } = rawTy(part.ty);
    if (part.waiting) table.whenShaped(part, () => requireOutlives(table, part, region));
    else if (kind === "unknown") table.doubt("type");
    else if (kind !== "param") requireOfAlias(table, part, region);
    else
      table.typeTests.push({ subject: shown ?? part, region, bounds: table.known.boundsOf(part), cause: table.cause });
  });
}

/** An alias outlives a region if a bound says so, or else if all of its arguments do. */
function requireOfAlias(table: RegionTable, alias: RegionTy, region: Region): void {
  const [declared, assumed] = [declaredBounds(table.db, alias), table.known.boundsOf(alias)];
  if (declared.includes(STATIC) || assumed.includes(STATIC)) return;
  if (declared.length === 1 && assumed.length === 0) return table.require(declared[0], region);
  if (declared.length + assumed.length === 0) {
    for (const own of alias.regions) table.require(own, region);
    const shown = rawTy(alias.ty).kind === "projection" ? alias : undefined;
    return requireOutlives(table, tupleOf(alias.args), region, shown);
  }
  // One of several ways has to hold. It is taken to if any of them, or any part of one, does.
  const bounds = [...declared, ...assumed, ...regionsIn(alias)];
  visitComponents(
    table.db,
    tupleOf(alias.args),
    (part) => typeof part !== "number" && bounds.push(...table.known.boundsOf(part)),
  );
  table.typeTests.push({ subject: alias, region, bounds, cause: table.cause });
}

export function requireWellFormed(table: RegionTable, type: RegionTy): void {
  visitWellFormedness(table.db, type, ({ args: [subject], regions: [region] }) => {
    const isNormal = !has(subject.ty, Has.projection) || has(subject.ty, Has.closure | Has.asyncBlock);
    requireOutlives(table, isNormal ? subject : normalized(table, subject), region);
  });
}

/** Records what the item may assume, given the types of its header and signature. */
export function assumeWithin(table: RegionTable, types: readonly RegionTy[]): void {
  table.known.isComplete &&= table.clauses.areComplete;
  assume(table, table.clauses.outlives, types);
}

/** Records that these outlives bounds hold, and that these types are well formed. */
export function assume(table: RegionTable, predicates: readonly RegionTy[], types: readonly RegionTy[]): void {
  const { known } = table;
  const before = table.homes.length;
  const normal = (type: RegionTy): RegionTy => {
    const result = normalized(table, type);
    // A variable in an assumption stands for a lifetime that is not known here.
    known.isComplete &&= regionsIn(result).every((region) => region < before);
    return result;
  };
  for (const predicate of predicates) for (const each of [predicate, normal(predicate)]) known.assume(each);
  for (const type of types) {
    known.assumeWellFormed(type);
    if (!has(type.ty, Has.projection) && !type.hasRegions) continue;
    for (const each of new Set([type, normal(type)])) {
      visitWellFormedness(table.db, each, (predicate) => known.assume(normal(predicate)));
    }
  }
}
