/** Type-checks the flow graphs once more, with regions, to learn which must outlive which. */
import { addTo } from "../../base/collections";
import type { ExprId, PatId, TypeRef } from "../../names";
import { type BodyNode, tyData } from "../../types";
import * as regions from "../../types/regions";
import { NONE, type Region, type RegionTy, UNKNOWN_TY, regionTy } from "../../types/regions";
import { reachableBlocks } from "../graph/accesses";
import type { Graph, Instruction, LocalId, Rvalue } from "../graph/model";
import type { BodyTypes, Lender } from "./body-types";
import type { CauseKind } from "./finding";
import { awaitedType, checkCall } from "./calls";
import { exprAt, operandType, passOperands } from "./operands";
import { enterClosure, enterItem, wholeVariable } from "./signatures";
import { applyWrittenArguments } from "./written-arguments";

type Assignment = Instruction & { readonly kind: "assign" };
type RvalueOf<Kind extends Rvalue["kind"]> = Rvalue & { readonly kind: Kind };

interface LetType {
  readonly pat: PatId;
  readonly type: TypeRef;
  readonly block: ExprId;
}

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

class Collector {
  private readonly borrows = new Map<Instruction, Region>();
  private readonly table: regions.RegionTable;
  private readonly graphs: Graph[];
  private readonly graphOfClosure: ReadonlyMap<ExprId | undefined, Graph>;
  private readonly variableTypes = new Map<Graph | undefined, (LetType & { readonly variable: LocalId })[]>();
  private readonly patternTypes = new Map<PatId, LetType>();
  private graph: Graph;
  private done = 0;

  constructor(private readonly types: BodyTypes) {
    const { graphs, body } = types.flow;
    this.table = types.table;
    this.graphs = [(this.graph = graphs[0])];
    this.graphOfClosure = new Map(graphs.map((graph) => [graph.closure, graph]));
    body.exprs.forEach((expr, block) => {
      for (const statement of expr.kind === "block" ? expr.statements : NONE) {
        if (statement.kind !== "let" || !statement.type) continue;
        const written = { pat: statement.pat, type: statement.type, block: block as ExprId };
        const variable = wholeVariable(types.flow, statement.pat);
        if (variable === undefined) this.patternTypes.set(statement.pat, written);
        else addTo(this.variableTypes, types.flow.locals[variable].graph, { ...written, variable });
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
      this.applyVariableTypes();
      const blocks = [...reachableBlocks(graph)].map((id) => graph.blocks[id]).sort((a, b) => a.rank - b.rank);
      for (const { instructions } of blocks) for (const instruction of instructions) this.instruction(instruction);
    }
    regions.giveUpOnShapes(table);
    return { borrows: this.borrows, graphs: this.graphs };
  }

  /** They go first, since a written type knows its binders. */
  private applyVariableTypes(): void {
    const { types, table } = this;
    for (const { pat, variable, type, block } of this.variableTypes.get(this.graph) ?? NONE) {
      const actual = types.local(variable);
      types.because("annotation", { pat });
      if (actual.hasRegions) regions.equate(table, actual, types.written(type, block, actual.ty));
    }
  }

  private instruction(instruction: Instruction): void {
    const { types, table, graph } = this;
    if (++this.done % INSTRUCTIONS_BETWEEN_POLLS === 0) types.db.checkCancelled();
    if (instruction.kind === "assign") return this.assignment(instruction);
    if (instruction.kind !== "mention" || instruction.pat === undefined) return;
    const written = this.patternTypes.get(instruction.pat);
    const value = written && types.place(graph, instruction.place);
    if (!written || !value?.hasRegions) return;
    types.because("annotation", { pat: instruction.pat });
    regions.assign(table, value, types.written(written.type, written.block, value.ty));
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
          target.hasRegions || value.operands[0].kind === "constant"
            ? operandType(types, this.graph, value.operands[0])
            : undefined,
        );
      case "borrow":
        return give(this.borrow(instruction, value, target));
      case "call":
        return checkCall(types, this.graph, { operands: value.operands, at, target }, give);
      case "aggregate":
        return give(this.aggregate(value, at, target));
      case "closure":
        return give(this.closure(value, at));
      case "await":
        return give(awaitedType(types, operandType(types, this.graph, value.operands[0])));
      case "repeat": {
        const element = operandType(types, this.graph, value.operands[0]);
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
          table.require(
            operandType(types, this.graph, operand)?.regions[0] ?? regions.ANY,
            target.regions[0] ?? regions.ANY,
          );
        return;
      default:
    }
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
      passOperands(
        types,
        this.graph,
        operands,
        isTuple ? made.args : operands.map(() => made.args[0] ?? UNKNOWN_TY),
        "step",
        at,
      );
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
    passOperands(
      types,
      this.graph,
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
    this.table.unmade.delete(closure.args[0]);
    passOperands(types, this.graph, operands, closure.args.slice(1), "capture", at);
    return closure;
  }

  private cast({ kind, operands }: RvalueOf<"cast" | "unsize" | "repeat">, at: BodyNode, target: RegionTy): void {
    const { types, table } = this;
    const { cause } = table;
    const id = exprAt(at);
    const expr = id === undefined ? undefined : types.flow.body.exprs[id];
    const isWritten =
      kind === "cast" && expr?.kind === "cast" && types.flow.types.exprTypes[id as ExprId] === target.ty;
    const to = isWritten && target.hasRegions ? types.written(expr.type, id as ExprId, target.ty) : target;
    const from = operandType(types, this.graph, operands[0]);
    table.cause = cause;
    regions.assign(table, to, target);
    if (!from) return;
    const [source, wanted] = [tyData(from.ty), tyData(to.ty)];
    if (kind === "unsize") regions.coerceUnsized(table, from, to);
    else if (wanted.kind === "fnPointer" && regions.isCallable(from)) regions.coerceToFnPointer(table, from, to);
    // A cast that is written between raw pointers may change lifetimes at will.
    else if (isWritten && tyData(types.flow.types.exprTypes[expr.operand]).kind === "pointer") return;
    else if (from.ty === to.ty) regions.assign(table, from, to);
    else if (source.kind === "pointer" && wanted.kind === "pointer" && source.args[0] === wanted.args[0])
      regions.assign(table, regionTy(to.ty, NONE, from.args), to);
  }
}
