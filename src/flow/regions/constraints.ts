/** Type-checks the flow graphs once more, with regions, to learn which must outlive which. */
import { type DefId, type ExprId, type PatId, type TypeRef, crateOf, kindOf, langItem, parentOf } from "../../names";
import { type BodyNode, memberNamed, resolveImplItem, traitOfItem, tyData } from "../../types";
import * as regions from "../../types/regions";
import { NONE, type Region, type RegionTy, UNKNOWN_TY, regionTy } from "../../types/regions";
import { reachableBlocks } from "../graph/accesses";
import type { Graph, Instruction, LocalId, Operand, Rvalue } from "../graph/model";
import type { BodyTypes, Lender } from "./body-types";
import type { CauseKind } from "./finding";
import { enterClosure, enterItem } from "./signatures";
import { applyWrittenArguments } from "./written-arguments";

type Assignment = Instruction & { readonly kind: "assign" };
type RvalueOf<Kind extends Rvalue["kind"]> = Rvalue & { readonly kind: Kind };

const INSTRUCTIONS_BETWEEN_POLLS = 256;

export interface Constraints {
  /** The region for which each `&` and `&mut` borrows. */
  readonly borrows: ReadonlyMap<Instruction, Region>;
  /** The graphs that can run. */
  readonly graphs: readonly Graph[];
}

export function collectConstraints(types: BodyTypes): Constraints {
  return new Collector(types).run();
}

const exprAt = (at: BodyNode): ExprId | undefined => ("expr" in at ? at.expr : undefined);

class Collector {
  private readonly borrows = new Map<Instruction, Region>();
  private readonly table: regions.RegionTable;
  private readonly graphs: Graph[];
  private readonly graphOfClosure: ReadonlyMap<ExprId | undefined, Graph>;
  /** The written type of each `let`, and its block. */
  private readonly letTypes = new Map<PatId, { type: TypeRef; block: ExprId }>();
  private graph: Graph;
  private done = 0;

  constructor(private readonly types: BodyTypes) {
    const { graphs, body } = types.flow;
    this.table = types.table;
    this.graphs = [(this.graph = graphs[0])];
    this.graphOfClosure = new Map(graphs.map((graph) => [graph.closure, graph]));
    body.exprs.forEach((expr, block) => {
      for (const statement of expr.kind === "block" ? expr.statements : NONE) {
        if (statement.kind === "let" && statement.type)
          this.letTypes.set(statement.pat, { type: statement.type, block: block as ExprId });
      }
    });
  }

  run(): Constraints {
    const { types, table } = this;
    // The list grows as closures are met.
    for (const graph of this.graphs) {
      this.graph = graph;
      table.home = types.homeOf(graph);
      if (graph.closure === undefined) enterItem(types);
      else enterClosure(types, graph, graph.closure);
      this.applyLetTypes();
      const blocks = [...reachableBlocks(graph)].map((id) => graph.blocks[id]).sort((a, b) => a.rank - b.rank);
      for (const { instructions } of blocks) for (const instruction of instructions) this.instruction(instruction);
    }
    regions.giveUpOnShapes(table);
    return { borrows: this.borrows, graphs: this.graphs };
  }

  private applyLetTypes(): void {
    const { types, table } = this;
    const { body, locals, types: inferred } = types.flow;
    for (const [id, { type, block }] of this.letTypes) {
      const pat = body.pats[id];
      if (
        pat.kind !== "binding" ||
        inferred.bindingModes.get(id) !== "move" ||
        locals[pat.binding].graph !== this.graph
      )
        continue;
      this.letTypes.delete(id);
      const variable = types.local(pat.binding as number as LocalId);
      types.because("annotation", { pat: id });
      if (variable.hasRegions) regions.equate(table, variable, types.written(type, block, variable.ty));
    }
  }

  private instruction(instruction: Instruction): void {
    const { types, table, graph } = this;
    if (++this.done % INSTRUCTIONS_BETWEEN_POLLS === 0) types.db.checkCancelled();
    if (instruction.kind === "assign") return this.assignment(instruction);
    if (instruction.kind !== "mention" || instruction.pat === undefined) return;
    const written = this.letTypes.get(instruction.pat);
    const value = written && types.place(graph, instruction.place);
    if (!written || !value?.hasRegions) return;
    types.because("annotation", { pat: instruction.pat });
    regions.subtype(table, value, types.written(written.type, written.block, value.ty));
  }

  private causeOf({ place, value }: Assignment): CauseKind {
    if (place.local === this.graph.result) return "return";
    if (value.kind === "closure") return "capture";
    return place.path.length > 0 || place.local < this.types.flow.body.bindings.length ? "assignment" : "step";
  }

  private assignment(instruction: Assignment): void {
    const { types, table } = this;
    const { value, at } = instruction;
    types.because("step", at);
    const target = types.place(this.graph, instruction.place);
    const give = (type: RegionTy | undefined): void => {
      types.because(this.causeOf(instruction), at);
      if (type) regions.assign(table, type, target);
    };
    switch (value.kind) {
      case "use":
        return give(
          target.hasRegions || value.operands[0].kind === "constant" ? this.operand(value.operands[0]) : undefined,
        );
      case "borrow":
        return give(this.borrow(instruction, value, target));
      case "call":
        return this.call(value.operands, at, target, give);
      case "aggregate":
        return give(this.aggregate(value, at, target));
      case "closure":
        return give(this.closure(value, at));
      case "await":
        return give(this.awaited(this.operand(value.operands[0])));
      case "repeat": {
        const element = this.operand(value.operands[0]);
        return give(element && regionTy(target.ty, NONE, [element, target.args[1] ?? UNKNOWN_TY]));
      }
      case "unsize":
      case "cast":
        types.because(this.causeOf(instruction) === "step" ? "cast" : this.causeOf(instruction), at);
        return this.cast(value, at, target);
      case "opaque":
        types.because(this.causeOf(instruction), at);
        // What `format_args!` gives borrows its arguments.
        for (const operand of value.operands)
          table.require(this.operand(operand)?.regions[0] ?? regions.ANY, target.regions[0] ?? regions.ANY);
        return;
      default:
    }
  }

  /** Undefined for one that fits any lifetime, such as a literal. */
  private operand(operand: Operand): RegionTy | undefined {
    const { types, table } = this;
    const { db } = types;
    if (operand.kind !== "constant") return types.place(this.graph, operand.place);
    const { constant, ty, expr } = operand;
    if (constant.kind === "staticAddress")
      return regionTy(ty, NONE, [regions.normalized(table, regions.regionType(db, constant.def))]);
    if (constant.kind === "item") {
      const given = table.freshArguments(constant.item.def, constant.item.args);
      applyWrittenArguments(types, expr, constant.item, given);
      regions.proveClausesOf(table, constant.item.def, given);
      return regions.instantiate(table, regions.regionType(db, constant.item.def), given);
    }
    const data = tyData(ty);
    if (data.kind !== "fnDef") return undefined;
    const item = table.fresh(ty);
    applyWrittenArguments(types, expr, data, item);
    return item;
  }

  /** `&'r *p` needs `p` to last for `'r`, and so every reference on the way to `p`, back to the last shared one. */
  private borrow(instruction: Assignment, { place, raw }: RvalueOf<"borrow">, target: RegionTy): RegionTy {
    const { table } = this;
    const lenders: Lender[] = [];
    const pointee = this.types.place(this.graph, place, lenders);
    if (raw) return regionTy(target.ty, NONE, [pointee]);
    const region = table.newRegion();
    this.borrows.set(instruction, region);
    for (const lender of lenders.reverse()) {
      table.require(lender.region, region);
      if (!lender.isMutable) break;
    }
    return regionTy(target.ty, [region], [pointee]);
  }

  private pass(operands: readonly Operand[], expected: readonly RegionTy[], kind: CauseKind, at: BodyNode): void {
    operands.forEach((operand, index) => {
      if (index >= expected.length || !expected[index].hasRegions) return;
      this.types.because("step", at);
      const value = this.operand(operand);
      this.types.because(kind, at);
      if (value) regions.assign(this.table, value, expected[index]);
    });
  }

  private call(
    [first, ...args]: readonly Operand[],
    at: BodyNode,
    target: RegionTy,
    give: (result: RegionTy) => void,
  ): void {
    const { types, table, graph } = this;
    const callee = this.operand(first);
    if (!callee || !regions.isCallable(callee)) return void table.doubts.add("type");
    const data = tyData(callee.ty);
    if (data.kind === "fnDef" && first.kind === "constant" && first.expr === undefined)
      applyWrittenArguments(types, exprAt(at), data, callee);
    const signature = data.kind === "closure" ? callee.args[0] : callee;
    // A call is the first to ask this closure for a signature, and so says nothing of binders.
    if (data.kind === "closure" && signature.waiting)
      table.shape(signature, () => ({
        args: tyData(signature.ty).args.map((part) => table.fresh(part)),
        binder: NONE,
      }));
    table.whenShaped(signature, () => {
      const outer = this.graph;
      this.graph = graph;
      types.because("argument", at);
      const parts = regions.signatureForCall(table, callee);
      for (const part of parts) regions.requireWellFormed(table, part);
      this.pass(args, parts.slice(0, -1), "argument", at);
      give(this.refined(callee, parts, target, at) ?? parts[parts.length - 1]);
      this.graph = outer;
    });
  }

  /** An impl may say `-> Vec<&u8>` where its trait says `-> impl Sized`, and a caller who knows it sees that. */
  private refined(callee: RegionTy, parts: readonly RegionTy[], target: RegionTy, at: BodyNode): RegionTy | undefined {
    const { db, table } = this.types;
    const data = tyData(callee.ty);
    if (data.kind !== "fnDef" || !target.hasRegions || parts[parts.length - 1].ty === target.ty) return undefined;
    if (traitOfItem(db, data.def) === undefined || regions.regionSignature(db, data.def).opaqueBounds.length === 0)
      return undefined;
    const { def, args } = resolveImplItem(db, table.scope, data);
    if (def === data.def) return undefined;
    const given = table.freshArguments(def, args);
    const { params, returns } = regions.regionSignature(db, def);
    this.types.because("step", at);
    params.forEach((param, index) =>
      regions.subtype(table, parts[index] ?? UNKNOWN_TY, regions.instantiate(table, param, given)),
    );
    return regions.instantiate(table, returns, given);
  }

  private aggregate(
    { owner, active, operands }: RvalueOf<"aggregate">,
    at: BodyNode,
    target: RegionTy,
  ): RegionTy | undefined {
    const { types, table } = this;
    const { db, flow } = types;
    const made = table.fresh(target.ty);
    if (owner === undefined) {
      const isTuple = tyData(made.ty).kind === "tuple";
      this.pass(operands, isTuple ? made.args : operands.map(() => made.args[0] ?? UNKNOWN_TY), "step", at);
      return made;
    }
    if (tyData(made.ty).kind !== "adt") return undefined;
    const id = exprAt(at);
    const expr = id === undefined ? undefined : flow.body.exprs[id];
    applyWrittenArguments(types, expr?.kind === "call" ? expr.callee : id, { def: owner }, made);
    types.because("bound", at);
    regions.proveClausesOf(table, owner, made);
    regions.requireWellFormed(table, made);
    const fields = regions.regionFields(db, owner).slice(active ?? 0);
    this.pass(
      operands,
      fields.slice(0, operands.length).map((field) => regions.instantiate(table, field, made)),
      "step",
      at,
    );
    return made;
  }

  private closure({ expr, operands }: RvalueOf<"closure">, at: BodyNode): RegionTy {
    const { types } = this;
    const graph = this.graphOfClosure.get(expr);
    if (graph) {
      types.parents[types.homeOf(graph)] = types.homeOf(this.graph);
      this.graphs.push(graph);
    }
    const closure = types.closure(expr);
    this.pass(operands, closure.args.slice(1), "capture", at);
    return closure;
  }

  private awaited(future: RegionTy | undefined): RegionTy | undefined {
    const { db, table } = this.types;
    const method = langItem(db, crateOf(table.owner), "into_future");
    const trait: DefId | undefined = method === undefined ? undefined : parentOf(db, method);
    const output =
      trait !== undefined && kindOf(db, trait) === "trait" ? memberNamed(db, trait, "Output", "type") : undefined;
    if (!future || output === undefined) return void table.doubts.add("type");
    return regions.normalizerOf(table)(regions.projectionWith(db, output, { regions: NONE, args: [future] }));
  }

  private cast({ kind, operands }: RvalueOf<"cast" | "unsize" | "repeat">, at: BodyNode, target: RegionTy): void {
    const { types, table } = this;
    const { cause } = table;
    const id = exprAt(at);
    const expr = id === undefined ? undefined : types.flow.body.exprs[id];
    const isWritten =
      kind === "cast" && expr?.kind === "cast" && types.flow.types.exprTypes[id as ExprId] === target.ty;
    const to = isWritten && target.hasRegions ? types.written(expr.type, id as ExprId, target.ty) : target;
    const from = this.operand(operands[0]);
    table.cause = cause;
    regions.assign(table, to, target);
    if (!from) return;
    const [source, wanted] = [tyData(from.ty), tyData(to.ty)];
    if (kind === "unsize") regions.coerceUnsized(table, from, to);
    else if (wanted.kind === "fnPointer" && regions.isCallable(from)) regions.coerceToFnPointer(table, from, to);
    else if (from.ty === to.ty) regions.assign(table, from, to);
    // Any other cast between raw pointers may change lifetimes at will.
    else if (
      source.kind === "pointer" &&
      wanted.kind === "pointer" &&
      source.mutable &&
      source.args[0] === wanted.args[0]
    )
      regions.assign(table, regionTy(to.ty, NONE, from.args), to);
  }
}
