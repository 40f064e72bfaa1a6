/** Gives the regions of a new signature as few names, and as few `'long: 'short` clauses, as will do. */
import { getOrAdd } from "../../../../base/collections";
import type { Db } from "../../../../inputs/db";
import type { DefId } from "../../../../names";
import { someType, tyData } from "../../../../types";
import * as regions from "../../../../types/regions";
import { type Position, type Region, type RegionTy, STATIC } from "../../../../types/regions";
import { freshLifetime } from "../../common/fresh-name";

export interface Naming {
  /** Undefined for one that nothing depends on, which is left out. */
  nameOf(region: Region): string | undefined;
  readonly fresh: readonly string[];
  /** Each is `'long: 'short`. */
  readonly outlives: readonly string[];
}

export interface RegionSignature {
  readonly owner: DefId;
  readonly params: readonly RegionTy[];
  readonly results: readonly RegionTy[];
  /** All that the body needs a region to outlive. */
  outlivedBy(region: Region): ReadonlySet<Region>;
}

type Relation = ReadonlyMap<Region, Iterable<Region>>;

/** The regions that come to share a name. */
class Groups {
  private readonly joined = new Map<Region, Region>();

  constructor(private readonly all: readonly Region[]) {}

  leader(region: Region): Region {
    const next = this.joined.get(region);
    return next === undefined ? region : this.leader(next);
  }

  join(region: Region, to: Region): void {
    if (this.leader(region) !== this.leader(to)) this.joined.set(this.leader(region), this.leader(to));
  }

  /** The groups that this one outlives by these relations, itself included. */
  below(region: Region, ...relations: readonly Relation[]): Set<Region> {
    const reached = new Set([this.leader(region)]);
    for (const group of reached) {
      for (const member of this.all.filter((each) => this.leader(each) === group))
        for (const relation of relations) for (const next of relation.get(member) ?? []) reached.add(this.leader(next));
    }
    return reached;
  }
}

/** What the new function may take for granted: the owner's clauses, and `'b: 'a` for each `&'a &'b u8` that it is given. */
function assumptions(db: Db, { owner, params, results }: RegionSignature): regions.KnownOutlives {
  const known = new regions.KnownOutlives(db);
  for (const predicate of regions.whereClauses(db, owner).outlives) known.assume(predicate);
  for (const type of [...regions.headerTypes(db, owner), ...params, ...results]) known.assumeWellFormed(type);
  return known;
}

export function nameRegions(db: Db, signature: RegionSignature, taken: ReadonlySet<string>): Naming {
  const lifetimes = regions.lifetimesOf(db, signature.owner);
  const names = new Map(lifetimes.flatMap(({ name }, at): [Region, string][] => (name ? [[at + 1, name]] : [])));
  names.set(STATIC, "'static");
  const newIn = (types: readonly RegionTy[]): Position[] =>
    types.flatMap((type) => regions.positionsIn(db, type)).filter(({ region }) => region > lifetimes.length);
  const [inputs, outputs] = [newIn(signature.params), newIn(signature.results)];
  const positions = [...inputs, ...outputs].map(({ region }) => region);
  const all = [...names.keys(), ...positions];
  // A result that the caller can shorten asks for nothing, and is best given the longest lifetime that it can have.
  const given = outputs.filter(({ isCovariant }) => isCovariant).map(({ region }) => region);
  const sources = all.filter((region) => !given.includes(region));
  const among = (reached: ReadonlySet<Region>): Region[] => all.filter((region) => reached.has(region));
  const needed = new Map(sources.map((region) => [region, among(signature.outlivedBy(region))]));
  const assumed = assumptions(db, signature);
  const known = new Map(all.map((region) => [region, among(assumed.outlivedBy(region))]));
  const groups = new Groups(all);
  const outlives = (long: Region, short: Region): boolean =>
    groups.below(long, needed, known).has(groups.leader(short));
  const leaders = (list: readonly Region[]): Region[] => [...new Set(list.map((region) => groups.leader(region)))];
  const needs = (long: Region, short: Region): boolean => needed.get(long)?.includes(short) ?? false;

  for (const region of sources.filter((each) => !names.has(each))) {
    const equal = sources.find((other) => needs(region, other) && needs(other, region));
    groups.join(region, needs(region, STATIC) ? STATIC : (equal ?? region));
  }
  const lendersOf = (region: Region): Region[] =>
    leaders(sources.filter((source) => needs(source, region))).filter((each) => each !== STATIC);
  // `&'static T` would need `T: 'static`. A new lifetime lets the caller choose.
  const canBeStatic = ({ holder }: Position): boolean =>
    tyData(holder.ty).kind === "opaque" ||
    (!someType(holder.ty, (part) => tyData(part).kind === "param") &&
      holder.args.flatMap(regions.regionsIn).every((inner) => lendersOf(inner).length === 0));
  const byLenders = new Map<string, Region>();
  for (const position of outputs.filter(({ isCovariant }) => isCovariant)) {
    const { region } = position;
    const longer = lendersOf(region);
    const shortest = longer.find((one) => longer.every((other) => outlives(other, one)));
    if (longer.length === 0 && canBeStatic(position)) groups.join(region, STATIC);
    else groups.join(region, shortest ?? getOrAdd(byLenders, longer.join(), () => region));
  }
  // The caller can shorten such an argument to the one lifetime that it has to outlive.
  for (const { region, isCovariant } of inputs) {
    const isShared = all.some((other) => other !== region && (groups.leader(other) === region || needs(other, region)));
    if (!isCovariant || isShared || groups.leader(region) !== region) continue;
    const shorter = leaders(needed.get(region) ?? []).filter((other) => other !== region);
    groups.join(region, shorter.find((one) => shorter.every((other) => outlives(one, other))) ?? region);
  }

  const clauses = new Map<Region, Region[]>();
  for (const long of leaders(sources).filter((region) => region !== STATIC)) {
    for (const short of groups.below(long, needed)) {
      const holds = groups.below(long, known, clauses);
      if (!holds.has(short) && !holds.has(STATIC)) getOrAdd(clauses, long, () => []).push(short);
    }
  }
  const mentioned = [...positions, ...outputs.map(({ region }) => region), ...[...clauses].flat(2)];
  const fresh: string[] = [];
  for (const group of leaders(positions)) {
    if (names.has(group) || mentioned.filter((region) => groups.leader(region) === group).length < 2) continue;
    fresh.push(freshLifetime((name) => taken.has(name) || fresh.includes(name)));
    names.set(group, fresh[fresh.length - 1]);
  }
  const nameOf = (region: Region): string | undefined => names.get(groups.leader(region));
  const worded = [...clauses].flatMap(([long, shorts]) => shorts.map((short) => `${nameOf(long)}: ${nameOf(short)}`));
  return { nameOf, fresh, outlives: worded };
}
