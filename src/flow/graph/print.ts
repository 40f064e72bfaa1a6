/** Writes the graphs of a body as text, in the manner of rustc's MIR. Unreachable blocks are left out. */
import type { Db } from "../../inputs/db";
import { nameOf, pathOf } from "../../names";
import { displayType, tyData } from "../../types";
import { reachableBlocks, visitInstruction } from "./accesses";
import {
  type Block,
  type Flow,
  type Graph,
  type Instruction,
  type LocalId,
  type Operand,
  type Place,
  type Rvalue,
  typeOfPlace,
} from "./model";
import { placeText } from "./place-text";

export function flowText(db: Db, flow: Flow): string {
  const printer = new Printer(db, flow);
  return flow.graphs.map((graph) => printer.graph(graph)).join("\n");
}

class Printer {
  constructor(
    private readonly db: Db,
    private readonly flow: Flow,
  ) {}

  graph(graph: Graph): string {
    const { db, flow } = this;
    const reachable = [...reachableBlocks(graph)].sort((a, b) => a - b);
    const used = new Set<LocalId>();
    for (const instruction of reachable.flatMap((block) => graph.blocks[block].instructions)) {
      visitInstruction(instruction, (_, { local }) => used.add(local), true);
    }
    const declare = (local: LocalId): string => `${this.name(local)}: ${displayType(db, flow.locals[local].ty)}`;
    const own = [...used].filter(
      (local) => flow.locals[local].graph === graph && !graph.params.includes(local) && local !== graph.result,
    );
    const title = graph.closure === undefined ? `fn ${nameOf(db, flow.body.owner)}` : `closure#${graph.closure}`;
    const lines = [
      ...own.sort((a, b) => a - b).map((local) => `let ${declare(local)};`),
      ...reachable.flatMap((id) => {
        const block = graph.blocks[id];
        const inside = [...block.instructions.map((each) => this.instruction(each)), this.terminator(block)];
        return [`bb${id}: {`, ...inside.map((line) => `    ${line};`), "}"];
      }),
    ];
    return `${title}(${graph.params.map(declare).join(", ")}) -> ${declare(graph.result)} {\n${lines.map((line) => `    ${line}\n`).join("")}}\n`;
  }

  private readonly name = (local: LocalId): string => `${this.flow.body.bindings[local]?.name ?? ""}_${local}`;

  private place(place: Place): string {
    return placeText(this.db, this.flow, place, this.name);
  }

  private terminator({ targets, condition, returns }: Block): string {
    if (condition !== undefined) return `if ${this.name(condition)} goto bb${targets[0]} else bb${targets[1]}`;
    return returns ? "return" : targets.length === 0 ? "unreachable" : `goto bb${targets[0]}`;
  }

  private instruction(instruction: Instruction): string {
    if (instruction.kind === "drop") return `drop(${instruction.locals().map(this.name).join(", ")})`;
    const place = this.place(instruction.place);
    return instruction.kind === "mention"
      ? `mention(${place})`
      : `${place} = ${this.rvalue(instruction.value, instruction.place)}`;
  }

  private operand(operand: Operand): string {
    const { db } = this;
    if (operand.kind !== "constant") return `${operand.kind} ${this.place(operand.place)}`;
    const { constant, ty } = operand;
    switch (constant.kind) {
      case "literal": {
        const { kind, value } = constant.literal;
        return kind === "int" || kind === "float" ? `${value}_${displayType(db, ty)}` : JSON.stringify(value);
      }
      case "item":
        return pathOf(db, constant.item.def).slice(-2).join("::");
      case "param":
        return displayType(db, constant.param);
      case "staticAddress":
        return `&raw ${nameOf(db, constant.def)}`;
      case "zeroSized": {
        const data = tyData(ty);
        if (data.kind !== "fnDef") return displayType(db, ty);
        const { def, args } = data;
        const generics = args.length === 0 ? "" : `::<${args.map((arg) => displayType(db, arg)).join(", ")}>`;
        return nameOf(db, def) + generics;
      }
      case "unknown":
        return "{unknown}";
    }
  }

  private rvalue(value: Rvalue, target: Place): string {
    const ty = typeOfPlace(this.flow.locals, target);
    const parts = "operands" in value ? value.operands.map((operand) => this.operand(operand)) : [];
    const list = parts.join(", ");
    switch (value.kind) {
      case "use":
        return list;
      case "borrow":
        return `&${value.raw ? "raw " : ""}${value.mutable ? "mut " : value.raw ? "const " : ""}${this.place(value.place)}`;
      case "unary":
        return `${value.operator}${list}`;
      case "binary":
        return parts.join(` ${value.operator} `);
      case "cast":
      case "unsize":
        return `${list} as ${displayType(this.db, ty)}`;
      case "repeat":
        return `[${list}; ${displayType(this.db, tyData(ty).args[1] ?? ty)}]`;
      case "aggregate":
        if (value.owner === undefined) return tyData(ty).kind === "array" ? `[${list}]` : `(${list})`;
        return nameOf(this.db, value.owner) + (list === "" ? "" : `(${list})`);
      case "closure":
        return `closure#${value.expr}[${list}]`;
      case "call":
        return `${parts[0]}(${parts.slice(1).join(", ")})`;
      case "isVariant":
        return `${this.place(value.place)} is ${nameOf(this.db, value.variant)}`;
      case "length":
        return `len(${this.place(value.place)})`;
      case "test":
        return `${this.place(value.place)} ${value.operator} ${this.operand(value.value)}`;
      case "await":
        return `await ${list}`;
      case "opaque":
        return `{${value.what}}(${list})`;
    }
  }
}
