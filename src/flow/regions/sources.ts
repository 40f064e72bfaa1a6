/** What the references in a variable borrow from: the outlives graph, followed backwards from its type. */
import { getOrAdd, uniqueBy } from "../../base/collections";
import { isOneOf } from "../../base/tags";
import type { Db } from "../../inputs/db";
import { type BindingId, type Body, type DefId, type ExprId, type PatId, kindOf, nameOf } from "../../names";
import { type BodyNode, type TyId, tyData } from "../../types";
import { type Region, type RegionTy, STATIC, lifetimesOf, regionSignature, regionsIn } from "../../types/regions";
import type { BodyRegions } from ".";
import { flowOf } from "../graph";
import { type Flow, type LocalId, type Operand, type Rvalue, isBehindPointer, rootExpr } from "../graph/model";
import { placeText } from "../graph/place-text";
import { somePat } from "../walk";
import type { Extent } from "./extent";
import { exactRegionsOf, extentOfLoans, scopeOfLoans } from "./lives";
import type { Loan, Loans } from "./loans";

export type Source =
  | {
      readonly kind: "place";
      /** As source text. Absent for a temporary. */
      readonly place: string | undefined;
      readonly isMutable: boolean;
      /** The first borrow of it. */
      readonly at: BodyNode;
      /** The closure or async block that the borrow is in. */
      readonly closure: ExprId | undefined;
      /** Undefined if it outlasts the function or closure. */
      readonly extent: () => Extent | undefined;
    }
  /** `name` is that of the `static` item, the parameter or the lifetime, if there is one. */
  | { readonly kind: "static" | "parameter" | "lifetime"; readonly name: string | undefined };

/** The nearest are looked at. Each takes a walk over the graph. */
const MAX_LOANS = 32;

function binds(body: Body, pat: PatId, local: number): boolean {
  return somePat(body, pat, (each) => each.kind === "binding" && each.binding === local);
}

function isParameter({ body }: Flow, local: number): boolean {
  return body.params.some((pat) => binds(body, pat, local));
}

function mayHaveLifetime(db: Db, whole: TyId): boolean {
  const parts = new Set([whole]);
  for (const part of parts) {
    const data = tyData(part);
    if (isOneOf(data.kind, "ref", "dyn", "opaque", "closure", "asyncBlock")) return true;
    if ((data.kind === "adt" || data.kind === "projection") && lifetimesOf(db, data.def).length > 0) return true;
    for (const arg of data.args) parts.add(arg);
  }
  return false;
}

/** Empty where it is unknown, and for a parameter of the function, whose type says it all. */
export function sourcesOf(db: Db, def: DefId, binding: BindingId): Source[] {
  const flow = flowOf(db, def);
  const isWorthIt = !isParameter(flow, binding) && mayHaveLifetime(db, flow.locals[binding].ty);
  const regions = isWorthIt ? exactRegionsOf(db, def) : undefined;
  return regions ? new Tracer(regions, binding as number as LocalId).sources() : [];
}

/** The `'a` of `fn(&'a u8)` is about what is passed to it, and not about what it holds. */
function heldRegions(type: RegionTy): Region[] {
  const { kind } = tyData(type.ty);
  if (!type.hasRegions || isOneOf(kind, "fnPointer", "fnDef")) return [];
  const parts = kind === "dyn" ? [] : kind === "closure" ? type.args.slice(1) : type.args;
  return [...type.regions.filter((region) => region > STATIC), ...parts.flatMap(heldRegions)];
}

/** A string literal, a constant, or a call whose result is declared `&'static`. */
function isStaticReference(db: Db, value: Rvalue): boolean {
  const first: Operand | undefined = "operands" in value ? value.operands[0] : undefined;
  if (first?.kind !== "constant") return false;
  const data = tyData(first.ty);
  if (value.kind === "use") return data.kind === "ref";
  const isCall = value.kind === "call" && data.kind === "fnDef" && kindOf(db, data.def) === "fn";
  return isCall && regionSignature(db, data.def).returns.regions[0] === STATIC;
}

interface Lent {
  readonly loans: Loans;
  readonly loan: Loan;
}

class Tracer {
  private readonly db: Db;
  private readonly flow: Flow;
  /** The borrows at which a trace ends, by their regions. */
  private readonly ends = new Map<Region, Lent>();
  /** Regions that are known to hold static data. No constraint says so, since `'static` outlives everything. */
  private readonly statics = new Map<Region, string | undefined>();

  constructor(
    private readonly regions: BodyRegions,
    private readonly local: LocalId,
  ) {
    const { db, flow, locals } = regions.types;
    [this.db, this.flow] = [db, flow];
    for (const loans of regions.loans) for (const loan of loans.borrows) this.classify(loans, loan);
    for (const instruction of flow.graphs.flatMap(({ blocks }) => blocks.flatMap((block) => block.instructions))) {
      if (instruction.kind !== "assign" || instruction.place.path.length > 0) continue;
      const region = locals[instruction.place.local]?.regions[0];
      if (region !== undefined && isStaticReference(db, instruction.value)) this.statics.set(region, undefined);
    }
  }

  /** A reborrow such as `&mut *first` only passes on what `first` borrows, unless that is a parameter. */
  private classify(loans: Loans, loan: Loan): void {
    const { db, flow } = this;
    const { place } = loan.borrow;
    const root = rootExpr(place);
    const item = root === undefined ? undefined : flow.types.exprPaths.get(root)?.def;
    if (item !== undefined && kindOf(db, item) === "static") this.statics.set(loan.region, nameOf(db, item));
    else if (!isBehindPointer(place.path) || (this.isVariable(place.local) && isParameter(flow, place.local)))
      this.ends.set(loan.region, { loans, loan });
  }

  private isVariable(local: LocalId): boolean {
    return local < this.flow.body.bindings.length;
  }

  /** What outlives the variable's regions, nearest first. */
  private trace(skipped: ReadonlySet<Region>): Region[] {
    const { types, outlives } = this.regions;
    const type = types.locals[this.local];
    const passes = (region: Region): boolean =>
      !this.ends.has(region) && !types.free.has(region) && types.table.homes[region] >= 0 && !skipped.has(region);
    const starts = new Set(type ? heldRegions(type) : []);
    const found = [...starts].flatMap((start) =>
      types.free.has(start) ? start : [...outlives.outliving(start, passes).keys()],
    );
    return [...new Set(found)].filter((region) => starts.has(region) || !skipped.has(region));
  }

  sources(): Source[] {
    const { locals } = this.regions.types;
    const all = this.trace(new Set());
    // `names.iter()` borrows `names`. What the names borrow in turn is told by a hover on `names`.
    const roots = new Set(all.flatMap((region) => this.ends.get(region)?.loan.borrow.place.local ?? []));
    const indirect = [...roots].flatMap((root) =>
      this.isVariable(root) && locals[root] ? regionsIn(locals[root]) : [],
    );
    const direct = this.trace(new Set(indirect));
    const found = direct.some((region) => this.ends.has(region)) ? direct : all;

    const lent = found.flatMap((region) => this.ends.get(region) ?? []).slice(0, MAX_LOANS);
    const held = lent.filter((each) => this.isHeld(each));
    const promoted = held.filter((each) => this.isPromoted(each));
    const others = [
      ...found.flatMap((region) => this.outerSource(region) ?? []),
      ...promoted.map((): Source => ({ kind: "static", name: undefined })),
    ];
    return [
      ...this.places(held.filter((each) => !promoted.includes(each))),
      ...uniqueBy(others, (source) => JSON.stringify(source)),
    ];
  }

  /** Constraints know no order. In `let mut r = &a; let s = r; show(s); r = &b;` they also lead from `s` to `b`. */
  private isHeld({ loans, loan }: Lent): boolean {
    if (loans.graph !== this.flow.locals[this.local].graph) return true;
    const scope = scopeOfLoans(loans, [loan]);
    return loans.points
      .eventsOf(this.local)
      .some(({ kind, point }) => kind !== "drop" && (point === loan.borrow.point || scope.has(point)));
  }

  /** The temporary of `&[1, 2]` is in no scope. */
  private isPromoted({ loans, loan }: Lent): boolean {
    const { local } = loan.borrow.place;
    if (this.isVariable(local) || loans.points.eventsOf(local).some(({ kind }) => kind === "drop")) return false;
    const instructions = loans.graph.blocks.flatMap((block) => block.instructions);
    return !instructions.some((each) => each.kind === "drop" && each.locals().includes(local));
  }

  private outerSource(region: Region): Source | undefined {
    if (this.statics.has(region)) return { kind: "static", name: this.statics.get(region) };
    const { body } = this.flow;
    const lifetime = this.regions.types.free.get(region);
    if (lifetime?.kind === "named") return { kind: "lifetime", name: lifetime.name };
    if (lifetime?.kind === "elsewhere") return { kind: "lifetime", name: undefined };
    if (lifetime?.kind !== "param" || binds(body, lifetime.pat, this.local)) return undefined;
    const pat = body.pats[lifetime.pat];
    return { kind: "parameter", name: pat.kind === "binding" ? body.bindings[pat.binding].name : undefined };
  }

  /** The borrows of one place make one source, in the order of evaluation. */
  private places(lent: readonly Lent[]): Source[] {
    const { db, flow } = this;
    const groups = new Map<string, { loans: Loans; place: string | undefined; chosen: Loan[] }>();
    for (const { loans, loan } of lent.toSorted((a, b) => a.loan.region - b.loan.region)) {
      const { kind, place: borrowed } = loan.borrow;
      const place = this.isVariable(borrowed.local) ? placeText(db, flow, borrowed).replace(/^\*+/, "") : undefined;
      const key = `${loans.graph.closure} ${kind} ${place === undefined ? "" : borrowed.local} ${place}`;
      getOrAdd(groups, key, () => ({ loans, place, chosen: [] })).chosen.push(loan);
    }
    return [...groups.values()].map(({ loans, place, chosen }) => {
      const { kind, at } = chosen[0].borrow;
      const escapes = (loan: Loan): boolean => loans.keeperOf(loan, loan.borrow.point + 1)?.kind === "lifetime";
      const extent = (): Extent | undefined => (chosen.some(escapes) ? undefined : extentOfLoans(loans, chosen));
      return { kind: "place", place, isMutable: kind === "borrowMut", at, closure: loans.graph.closure, extent };
    });
  }
}
