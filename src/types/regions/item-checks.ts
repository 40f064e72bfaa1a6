/** The lifetime rules for declarations: written types must be well formed, and an impl must keep its trait's promises. */
import type { Db } from "../../inputs/db";
import { itemData, parentOf } from "../../names";
import type { DefId } from "../../names/model/ids";
import { Has, type TyId, has, rawTy } from "../model/ty";
import { genericParent, genericsOf } from "../signatures/generics";
import { memberNamed } from "../signatures/traits";
import { ConstraintGraph } from "./constraint-graph";
import * as declared from "./declarations";
import { adtOutlives, elaborated, isOutlives, visitWellFormedness } from "./implied";
import { type Arguments, NONE, type Region, type RegionTy, STATIC, substituted } from "./model";
import { instantiate, normalized } from "./normalize";
import { assume, assumeWithin, prove, requireOutlives } from "./prove";
import { subtype } from "./relate";
import { PLACEHOLDER, RegionTable } from "./table";

/**
 * What needs it: a `reference` or another `type` that is written, a `bound` of the trait, the `signature` that the trait
 * gives a method, or a `clause` that the impl's method adds.
 */
export type Need = "reference" | "type" | "bound" | "traitBound" | "signature" | "clause";

export interface LifetimeFault {
  readonly need: Need;
  /** Of the field or parameter. A function's result comes after its parameters. */
  readonly index: number;
  /** A type, or a lifetime by its name. */
  readonly longer: TyId | { readonly name: string | undefined };
  /** Undefined where it is elided. */
  readonly shorter: string | undefined;
  /** Whether what has to outlive it is a type, and not the lifetime in that type alone. */
  readonly isOfType: boolean;
}

type Cause = Pick<LifetimeFault, "need" | "index" | "isOfType">;

class Judge {
  readonly table: RegionTable;
  /** The regions that are no variables, with their names. */
  readonly free = new Map<Region, string | undefined>([[STATIC, "'static"]]);
  private readonly causes: Cause[] = [{ need: "traitBound", index: 0, isOfType: false }];

  /** The lifetimes of `rigid` are free. Any others of `owner` may be chosen to fit. */
  constructor(db: Db, owner: DefId, rigid = owner) {
    this.table = new RegionTable(db, owner);
    declared.lifetimesOf(db, rigid).forEach(({ name }, at) => this.free.set(at + 1, name));
  }

  because(need: Need, index = 0, isOfType = false): void {
    this.table.cause = this.causes.push({ need, index, isOfType }) - 1;
  }

  requireOutlives(need: Need, index: number, { args: [subject], regions: [region] }: RegionTy): void {
    const isLifetime = rawTy(subject.ty).kind === "ref" && rawTy(subject.args[0].ty).kind === "tuple";
    this.because(need, index, !isLifetime);
    requireOutlives(this.table, normalized(this.table, subject), region);
  }

  requireWellFormed(type: RegionTy, index: number): void {
    visitWellFormedness(this.table.db, type, (predicate, isReference) =>
      this.requireOutlives(isReference ? "reference" : "type", index, predicate),
    );
  }

  prove(clause: RegionTy, given: Arguments): void {
    const instance = instantiate(this.table, clause, given);
    const [first] = instance.args;
    if (isOutlives(first) && instance.binder.length === 0) return this.requireOutlives("bound", 0, first);
    this.because("traitBound");
    prove(this.table, instance);
  }

  firstFault(shorterOnes: readonly Region[] = [...this.free.keys()]): LifetimeFault | undefined {
    const { table, free, causes } = this;
    const { known, homes, constraints, typeTests } = table;
    if (!known.isComplete || constraints.length + typeTests.length === 0) return undefined;
    const graph = new ConstraintGraph(homes.length, constraints);
    const isVariable = (region: Region): boolean => !free.has(region) && homes[region] !== PLACEHOLDER;
    for (const region of shorterOnes) {
      const shorter = free.get(region);
      const [test] = graph.unmetTests(typeTests, region, known, isVariable);
      if (test) return { ...causes[test.cause], longer: test.subject.ty, shorter };
      const trail = graph.outliving(region, isVariable);
      const longer = [...trail.keys()].find((each) => free.has(each) && !known.holds(each, region));
      const last = longer === undefined ? undefined : graph.pathTo(trail, longer).at(-1);
      if (longer !== undefined && last) return { ...causes[last.cause], longer: { name: free.get(longer) }, shorter };
    }
    return undefined;
  }
}

/** In the fields of a struct, union or variant, the header of an impl, or the value of an associated type. */
export function faultInDeclaration(db: Db, def: DefId): LifetimeFault | undefined {
  const data = itemData(db, def);
  const parent = genericParent(db, def);
  const isAssociated = data.kind === "typeAlias" && parent !== undefined && itemData(db, parent).kind === "impl";
  if (!("fields" in data) && !isAssociated && (data.kind !== "impl" || data.negative)) return undefined;
  if (genericsOf(db, def).params.length + declared.lifetimesOf(db, def).length === 0) return undefined;
  const judge = new Judge(db, def);
  assumeWithin(judge.table, declared.headerTypes(db, def));
  if ("fields" in data) {
    for (const predicate of adtOutlives(db, parent ?? def)) judge.table.known.assume(predicate);
    declared.regionFields(db, def).forEach((field, index) => judge.requireWellFormed(field, index));
    // Any other bound that a field needs is inferred.
    return judge.firstFault([STATIC]);
  }
  const implemented = declared.regionTraitRef(db, isAssociated ? parent : def);
  if (!implemented) return undefined;
  const trait = rawTy(implemented.ty).def;
  if (isAssociated) {
    judge.requireWellFormed(declared.regionType(db, def), 0);
    const assoc = memberNamed(db, trait, data.name, "type");
    const given =
      assoc === undefined ? undefined : argumentsOfTrait(db, def, implemented, declared.identityOf(db, def).regions);
    const isAlike = assoc !== undefined && given?.regions.length === declared.lifetimesOf(db, assoc).length;
    for (const clause of isAlike ? declared.associatedClauses(db, assoc) : NONE)
      judge.prove(clause, given as Arguments);
  } else {
    // The first clause of a trait says that `Self` implements it.
    for (const clause of [...declared.superClauses(db, trait), ...declared.regionClauses(db, trait).slice(1)])
      judge.prove(clause, implemented);
  }
  return judge.firstFault();
}

/** What the parameters of the trait's item stand for in the impl's `member`. `regions` has the impl's own first. */
function argumentsOfTrait(db: Db, member: DefId, implemented: RegionTy, regions: readonly Region[]): Arguments {
  const inherited = declared.lifetimesOf(db, parentOf(db, member) as DefId).length;
  const own = declared.identityOf(db, member).args.slice(genericsOf(db, member).parentCount);
  return { regions: [...implemented.regions, ...regions.slice(inherited)], args: [...implemented.args, ...own] };
}

/** An impl's method must serve for every choice of the lifetimes that the trait's has. Erased, the two must be alike. */
export function faultAgainstTrait(db: Db, member: DefId, inTrait: DefId): LifetimeFault | undefined {
  const impl = parentOf(db, member) as DefId;
  const implemented = declared.regionTraitRef(db, impl);
  const [ours, theirs] = [member, inTrait].map((fn) => declared.regionSignature(db, fn));
  const ownClauses = (fn: DefId): readonly RegionTy[] =>
    declared.regionClauses(db, fn).slice(declared.regionClauses(db, parentOf(db, fn) as DefId).length);
  const written = [...ours.params, ours.written, ...ownClauses(member)];
  if (!implemented || !written.some((type) => type.hasRegions || has(type.ty, Has.projection))) return undefined;

  const judge = new Judge(db, member, impl);
  const { table, free } = judge;
  const chosen = theirs.lifetimes.slice(implemented.regions.length).map(({ name }) => {
    const region = table.newRegion();
    free.set(region, name);
    return region;
  });
  const given = argumentsOfTrait(db, member, implemented, [...declared.identityOf(db, impl).regions, ...chosen]);
  const wanted = [...theirs.params, theirs.written].map((type) => substituted(type, given));
  const promised = elaborated(db, [
    ...declared.regionClauses(db, impl),
    ...ownClauses(inTrait).map((it) => substituted(it, given)),
  ]);
  const predicates = promised.map(({ args }) => args[0]);
  table.known.isComplete &&= table.clauses.areComplete && predicates.every(({ ty }) => !has(ty, Has.unknown));
  assume(table, predicates.filter(isOutlives), [...declared.headerTypes(db, impl), ...wanted]);

  [...ours.params, ours.written].forEach((type, index) => {
    const isResult = index === ours.params.length;
    if (isResult && (ours.opaqueBounds.length !== theirs.opaqueBounds.length || has(type.ty, Has.opaque))) return;
    judge.because("signature", index);
    const [actual, expected] = [type, wanted[index]].map((each) => normalized(table, each));
    subtype(table, isResult ? actual : expected, isResult ? expected : actual);
  });
  for (const {
    args: [predicate],
    binder,
  } of ownClauses(member))
    if (isOutlives(predicate) && binder.length === 0) judge.requireOutlives("clause", 0, predicate);
  return judge.firstFault();
}
