/** The types of one body's locals, places and closures, each lifetime in them a region of its own. */
import { getOrAdd } from "../../base/collections";
import type { Db } from "../../inputs/db";
import { type BodySourceMap, type ClosureExpr, type ExprId, type TypeRef, bodyWithMap } from "../../names";
import { type BodyNode, type TyId, refTy, tyData } from "../../types";
import * as regions from "../../types/regions";
import { NONE, type Region, type RegionTy, RegionTable, UNKNOWN_TY, UNSURE, regionTy } from "../../types/regions";
import { valuesOfUntypedLets } from "../graph/closures";
import { type Flow, type Graph, type LocalId, type Place, type Projection, contains } from "../graph/model";
import type { Cause, CauseKind, FreeLifetime } from "./finding";

/** A reference that is followed on the way to a place. A raw pointer counts as a shared one that nothing limits. */
export interface Lender {
  readonly region: Region;
  readonly isMutable: boolean;
}

export class BodyTypes {
  readonly table: RegionTable;
  readonly causes: Cause[] = [];
  readonly locals: (RegionTy | undefined)[];
  /** The regions that a caller chooses: the function's lifetimes, `'static`, and what each closure binds. */
  readonly free = new Map<Region, FreeLifetime>();
  /** For each graph, the one that makes its closure. */
  readonly parents: number[] = [];
  /** How a call of each `Fn` or `FnMut` closure borrows its captures. */
  readonly calls = new Map<Graph, Lender>();
  /** What each `impl Trait` of the result stands for. */
  readonly hidden = new Map<number, RegionTy>();
  /** What each async closure gives. All that is known of its lifetimes is that they outlast the closure's variables. */
  readonly asyncResults = new Map<Graph, RegionTy>();
  private readonly homes: ReadonlyMap<Graph | undefined, number>;
  private readonly fields = new Map<RegionTy, Map<string, RegionTy>>();
  private map: BodySourceMap | undefined;

  constructor(
    readonly db: Db,
    readonly flow: Flow,
  ) {
    this.table = new RegionTable(db, flow.body.owner, (ty, expr) => this.closureParts(ty, expr));
    this.locals = flow.locals.map(() => undefined);
    this.homes = new Map(flow.graphs.map((graph, home) => [graph, home]));
  }

  homeOf(graph: Graph | undefined): number {
    return this.homes.get(graph) ?? 0;
  }

  /** What the next constraints are attributed to. */
  because(kind: CauseKind, at: BodyNode): void {
    const last = this.causes.at(-1);
    const { home } = this.table;
    if (last?.kind !== kind || last.at !== at || last.home !== home)
      this.causes.push({ kind, at: this.valueOf(at), home });
    this.table.cause = this.causes.length - 1;
  }

  /** The value of a block comes from its tail. */
  private valueOf(at: BodyNode): BodyNode {
    const expr = "expr" in at ? this.flow.body.exprs[at.expr] : undefined;
    return expr?.kind === "block" && expr.flavor !== "async" && expr.tail !== undefined
      ? this.valueOf({ expr: expr.tail })
      : at;
  }

  local(id: LocalId): RegionTy {
    const known = this.locals[id];
    if (known) return known;
    const { table } = this;
    const { home } = table;
    table.home = this.homeOf(this.flow.locals[id].graph);
    const type = (this.locals[id] = table.fresh(this.flow.locals[id].ty));
    table.home = home;
    return type;
  }

  /** `lenders` gets the references that are followed, outermost first. A closure reaches a capture through its own. */
  place(graph: Graph, place: Place, lenders?: Lender[]): RegionTy {
    const { flow } = this;
    let type: RegionTy;
    let from = 0;
    if (graph.closure === undefined || flow.locals[place.local].graph === graph) {
      type = this.local(place.local);
    } else {
      const captures = flow.captures.get(graph.closure) ?? NONE;
      const at = captures.findIndex((capture) => contains(capture.place, place));
      if (at < 0) return UNKNOWN_TY;
      const { mode, place: captured } = captures[at];
      const call = this.calls.get(graph);
      if (call) lenders?.push(call);
      [type, from] = [this.closure(graph.closure).args[at + 1] ?? UNKNOWN_TY, captured.path.length];
      if (mode !== "value") {
        lenders?.push({ region: type.regions[0] ?? UNSURE, isMutable: mode !== "ref" });
        type = type.args[0] ?? UNKNOWN_TY;
      }
    }
    return this.follow(type, from === 0 ? place.path : place.path.slice(from), lenders);
  }

  protected follow(start: RegionTy, path: readonly Projection[], lenders?: Lender[]): RegionTy {
    let type = start;
    for (const step of path) {
      if (step.kind === "deref" && step.pointer !== "box") {
        const region = step.pointer === "raw" ? regions.STATIC : (type.regions[0] ?? UNSURE);
        lenders?.push({ region, isMutable: step.pointer === "mutable" });
      }
      type = this.step(type, step);
    }
    return type;
  }

  private step(base: RegionTy, step: Projection): RegionTy {
    if (step.kind === "subslice")
      return regionTy(
        step.ty,
        NONE,
        tyData(step.ty).args.map((arg, at) => (at === 0 ? (base.args[0] ?? UNKNOWN_TY) : this.table.fresh(arg))),
      );
    if (step.kind !== "field") return base.args[0] ?? UNKNOWN_TY;
    const { owner, index } = step;
    if (owner === undefined) return base.args[index] ?? UNKNOWN_TY;
    return getOrAdd(
      getOrAdd(this.fields, base, () => new Map<string, RegionTy>()),
      `${owner} ${index}`,
      () => {
        const declared = tyData(base.ty).kind === "adt" ? regions.regionFields(this.db, owner)[index] : undefined;
        return declared ? regions.instantiate(this.table, declared, base) : UNKNOWN_TY;
      },
    );
  }

  closure(expr: ExprId): RegionTy {
    return this.table.fresh(this.flow.types.exprTypes[expr]);
  }

  /** For the types that are written at an expression, or in the statements of a block. */
  loweringAt(expr: ExprId): ReturnType<typeof regions.loweringInBody> {
    const { owner, exprs } = this.flow.body;
    const written = exprs[expr];
    this.map ??= bodyWithMap(this.db, owner).map;
    const module = (written.kind === "block" ? written.module : undefined) ?? this.map.exprs[expr].module;
    return regions.loweringInBody(this.db, owner, { module, owner });
  }

  written(type: TypeRef, at: ExprId, inferred: TyId): RegionTy {
    return regions.completed(this.table, regions.lowerType(this.loweringAt(at), type), inferred);
  }

  private closureParts(ty: TyId, id: ExprId): readonly RegionTy[] {
    const { flow, table } = this;
    const expr = flow.body.exprs[id];
    const [made] = tyData(ty).args;
    // What the future of an async closure holds depends on how the closure is called.
    if (expr.kind === "closure" && tyData(ty).kind === "asyncBlock") return [regions.unsureType(table, made)];
    const captures = (flow.captures.get(id) ?? NONE).map(({ ty: captured, mode }) =>
      table.fresh(mode === "value" ? captured : refTy(captured, mode !== "ref")),
    );
    return [expr.kind === "closure" ? this.closureSignature(id, expr, made) : table.fresh(made), ...captures];
  }

  /** With no bound to go by, only the lifetimes that are elided in its parameters' written types are a closure's own. */
  private closureSignature(id: ExprId, closure: ClosureExpr, erased: TyId): RegionTy {
    const { flow, table } = this;
    const inferred = tyData(erased).args;
    const isAlone = valuesOfUntypedLets(flow.body).has(id);
    const binder: Region[] = [];
    const isGuided = flow.types.closures.get(id)?.isRequired === true && !isAlone;
    const written = closure.params.map(({ type }) =>
      type && !isGuided
        ? regions.lowerType({ ...this.loweringAt(id), elided: () => regions.addToBinder(binder) }, type)
        : UNKNOWN_TY,
    );
    if (!isAlone && binder.length === 0) {
      const signature = table.waitingType(erased);
      table.unmade.add(signature);
      return signature;
    }
    const params = written.map((type, at) => regions.completed(table, type, inferred[at]));
    // A bound that inference did not see may tie the result to the parameters.
    const result = isAlone ? table.fresh(inferred[params.length]) : regions.unsureType(table, inferred[params.length]);
    return regionTy(erased, NONE, [...params, result], binder);
  }
}
