/** The lifetimes that a stretch of a body would need of its inputs and results, if it were a function of its own. */
import { getOrAdd } from "../../base/collections";
import type { Db } from "../../inputs/db";
import type { BindingId, DefId, ExprId } from "../../names";
import { type BodyNode, type TyId, isMutableRef, tyData } from "../../types";
import * as regions from "../../types/regions";
import { ConstraintGraph, type Position, type Region, type RegionTy, STATIC, regionTy } from "../../types/regions";
import { flowOf } from "../graph";
import { type Flow, type Graph, type Place, contains, isBehindPointer, wholeLocal } from "../graph/model";
import { isPromotable } from "../usage/temporaries";
import { BodyTypes, type Lender } from "./body-types";
import { collectConstraints } from "./constraints";

export interface ExcerptInput {
  /** The expressions that name the variable or field. */
  readonly uses: readonly ExprId[];
  /** It may be a `&` where the place holds a `&mut`. */
  readonly type: TyId;
  readonly passing: "value" | "&" | "&mut ";
  readonly isChanged: boolean;
  /** Its type is written as `Self`, or a reference to that, which leaves no room for other lifetimes. */
  readonly isSelf: boolean;
}

/** `returned` is the result of the function or closure around the excerpt, or the error in that. */
export type ValueSource = { readonly expr: ExprId } | { readonly binding: BindingId } | "returned";

export interface ExcerptResult {
  readonly type: TyId;
  readonly sources: readonly ValueSource[];
}

export interface Excerpt {
  readonly owner: DefId;
  /** The closure or async block that it is directly in. */
  readonly closure: ExprId | undefined;
  readonly has: (node: BodyNode) => boolean;
  readonly inputs: readonly ExcerptInput[];
  readonly results: readonly ExcerptResult[];
}

export interface ExcerptParam {
  /** Without the reference by which it is lent. It keeps the lifetimes that the owner names, and has new ones for the rest. */
  readonly type: RegionTy;
  /** For how long the variable itself is borrowed. */
  readonly storage: Region;
  /** Whether all its lifetimes are as the owner has them, apart from that of a reference that it is. */
  readonly isAsDeclared: boolean;
}

export interface ExcerptRegions {
  readonly params: readonly ExcerptParam[];
  readonly results: readonly RegionTy[];
  /** The borrows of the variables and temporaries that would end with the new function. */
  readonly localLoans: readonly Region[];
  /** All that the excerpt needs a region to outlive. */
  outlivedBy(region: Region): ReadonlySet<Region>;
}

const withOuter = (type: RegionTy, region: Region): RegionTy => regions.rebuilt(type, [region], type.args);

/** Cuts the inputs and the returned value loose from the owner's signature, which may promise more than is needed. */
class ExcerptTypes extends BodyTypes {
  readonly graph: Graph;
  readonly storage: readonly Region[];
  /** By the variable or temporary that they start from. */
  private readonly inputPlaces = new Map<number, { place: Place; input: number }[]>();
  private readonly inputTypes: RegionTy[] = [];
  private returned: RegionTy | undefined;

  constructor(
    db: Db,
    flow: Flow,
    private readonly excerpt: Excerpt,
  ) {
    super(db, flow);
    this.graph = flow.graphs.find(({ closure }) => closure === excerpt.closure) ?? flow.graphs[0];
    this.storage = this.table.freshRegions(excerpt.inputs.length);
    for (const [input, { uses }] of excerpt.inputs.entries()) {
      for (const place of uses.flatMap((use) => flow.places[use] ?? []))
        getOrAdd(this.inputPlaces, place.local, () => []).push({ place, input });
    }
  }

  inputAround(place: Place): { place: Place; input: number } | undefined {
    return this.inputPlaces.get(place.local)?.find((each) => contains(each.place, place));
  }

  /** A `&mut` is passed as a reborrow, which may be shorter than the variable's own lifetime. */
  inputType(at: number): RegionTy {
    if (this.inputTypes[at]) return this.inputTypes[at];
    const { uses, isChanged, type } = this.excerpt.inputs[at];
    const [place] = uses.flatMap((use) => this.flow.places[use] ?? []);
    const own = place && super.place(this.flow.locals[place.local].graph ?? this.graph, place);
    const known = own && regions.haveSameHead(own, regionTy(type)) ? own : this.table.fresh(type);
    return (this.inputTypes[at] =
      isMutableRef(known.ty) && !isChanged ? withOuter(known, this.table.newRegion()) : known);
  }

  override place(graph: Graph, place: Place, lenders?: Lender[]): RegionTy {
    if (graph !== this.graph) return super.place(graph, place, lenders);
    if (place.local === graph.result && place.path.length === 0) {
      const renewed = ({ region, holder }: Position): Region =>
        region === STATIC || tyData(holder.ty).kind === "dyn" ? region : this.table.newRegion();
      return (this.returned ??= regions.mapPositions(this.db, super.place(graph, place), renewed));
    }
    const around = this.inputAround(place);
    if (!around) return super.place(graph, place, lenders);
    const rest = place.path.slice(around.place.path.length);
    if (this.excerpt.inputs[around.input].passing !== "value" || !isBehindPointer(rest))
      lenders?.push({ region: this.storage[around.input], isMutable: true });
    return this.follow(this.inputType(around.input), rest, lenders);
  }
}

/** The last part of `whole` that has this type, as the error of a `Result` is. */
function partWith(type: TyId, whole: RegionTy): RegionTy | undefined {
  return whole.ty === type ? whole : whole.args.map((arg) => partWith(type, arg)).findLast((part) => part);
}

class Boundary {
  private readonly whole: ConstraintGraph;
  private readonly isNamed: (region: Region) => boolean;

  constructor(
    private readonly types: ExcerptTypes,
    private readonly loans: ReadonlySet<Region>,
  ) {
    this.whole = new ConstraintGraph(types.table.homes.length, types.table.constraints);
    this.isNamed = (region) => region === STATIC || types.free.get(region)?.kind === "named";
  }

  /** A trait object keeps the bound that it has when none is written, unless the body needs another. */
  private regionFor({ region, holder, behind }: Position): Region {
    const { table, free } = this.types;
    if (tyData(holder.ty).kind !== "dyn") return table.newRegion();
    if (behind !== undefined) return this.whole.outlivedBy(region, () => true).has(STATIC) ? STATIC : behind;
    const longer = [...this.whole.outliving(region, (each) => each !== STATIC).keys()];
    const borrows = longer.some((each) => this.loans.has(each) || (each !== STATIC && free.has(each)));
    return borrows ? table.newRegion() : STATIC;
  }

  param({ type: erased, passing, isChanged, isSelf }: ExcerptInput, at: number): ExcerptParam {
    const { db, table, storage } = this.types;
    const variable = this.types.inputType(at);
    const isReference = tyData(erased).kind === "ref";
    const inside = (type: RegionTy): RegionTy => (isReference ? type.args[0] : type);
    const declared = isReference ? regionTy(erased, variable.regions, variable.args) : variable;
    const type = regions.mapPositions(db, declared, (position) => {
      const isKept = this.isNamed(position.region) || (isSelf && !(isReference && position.holder === declared));
      return isKept ? position.region : this.regionFor(position);
    });
    if (isChanged || passing === "&mut ") regions.equate(table, type, declared);
    else regions.assign(table, type, declared);
    // The `'_` of `impl Parser<'_>` has no name, so what borrows for that long gets the lifetime of `&self`.
    for (const region of isSelf && (isReference || passing !== "value") ? regions.regionsIn(inside(declared)) : [])
      if (!this.isNamed(region)) table.require(isReference ? type.regions[0] : storage[at], region);
    const isAsDeclared = regions
      .positionsIn(db, type)
      .every(({ region, holder }) => this.isNamed(region) || (isReference && holder === type));
    return { type, storage: storage[at], isAsDeclared };
  }

  result({ type: erased, sources }: ExcerptResult): RegionTy {
    const { db, table, flow, graph } = this.types;
    const values = sources.flatMap((source) => {
      const place =
        source === "returned"
          ? wholeLocal(graph.result)
          : "expr" in source
            ? flow.places[source.expr]
            : wholeLocal(source.binding);
      return (place && partWith(erased, this.types.place(graph, place))) ?? [];
    });
    const type = regions.mapPositions(db, values[0] ?? table.fresh(erased), (position) =>
      position.region === STATIC ? STATIC : this.regionFor(position),
    );
    for (const value of values) regions.assign(table, value, type);
    return type;
  }
}

/** A best effort where the body is uncertain. */
export function regionsOfExcerpt(db: Db, excerpt: Excerpt): ExcerptRegions {
  const flow = flowOf(db, excerpt.owner);
  const types = new ExcerptTypes(db, flow, excerpt);
  const { table, causes } = types;
  const { borrows } = collectConstraints(types);
  const ofBody = table.constraints.length;
  const boundary = new Boundary(types, new Set(borrows.values()));
  const params = excerpt.inputs.map((input, at) => boundary.param(input, at));
  const results = excerpt.results.map((result) => boundary.result(result));
  const own = table.constraints.filter(({ cause }, at) => at >= ofBody || excerpt.has(causes[cause].at));
  const graph = new ConstraintGraph(table.homes.length, own);

  const endsWithExcerpt = (place: Place, mutable: boolean): boolean => {
    const { graph: home, expr } = flow.locals[place.local];
    const isPromoted = expr !== undefined && isPromotable(db, excerpt.owner, expr, mutable);
    return home === types.graph && !isPromoted && !isBehindPointer(place.path) && !types.inputAround(place);
  };
  const localLoans = [...borrows].flatMap(([instruction, region]) => {
    const value = instruction.kind === "assign" && excerpt.has(instruction.at) ? instruction.value : undefined;
    return value?.kind === "borrow" && endsWithExcerpt(value.place, value.mutable) ? region : [];
  });
  const outlivedBy = (region: Region): Set<Region> => new Set(graph.outlivedBy(region, () => true).keys());
  return { params, results, localLoans, outlivedBy };
}
