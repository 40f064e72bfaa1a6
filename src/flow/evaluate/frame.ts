/** Runs one graph: a function, a constant or a closure. */
import { assertNever } from "../../base/assert";
import { getOrAdd } from "../../base/collections";
import { type Literal, crateOf, nameOf } from "../../names";
import { type ItemRef, STR, type TyId, fnDefTy, integerValue, isFloat, tyData } from "../../types";
import { flowOf } from "../graph";
import type { Constant, Flow, Graph, Instruction, LocalId, Operand, Place, Projection, Rvalue } from "../graph/model";
import { contains, isBehindPointer, typeOfPlace, wholeLocal } from "../graph/model";
import { closureArgs, concreteType } from "../layout/concrete";
import { binary, cast, unary, unsize } from "./arithmetic";
import { callValue, constantOf, staticAt } from "./calls";
import { dropValue } from "./drops";
import type { Machine } from "./machine";
import { type Location, NOTHING, type Value, cannot, fromBool, panic } from "./memory";
import { structurallyEqual } from "./structural";

const MAX_CALL_DEPTH = 200;

/** A closure that is being called, and whether the call consumes it. */
export interface Environment {
  readonly closure: Location;
  readonly owned: boolean;
}

export function runBody(m: Machine, item: ItemRef, args: readonly Value[]): Value {
  const flow = flowOf(m.db, item.def);
  return new Frame(m, item, flow, flow.graphs[0]).run(args);
}

export function runClosure(m: Machine, environment: Environment, args: readonly Value[]): Value {
  const closure = tyData(environment.closure.ty);
  if (closure.kind !== "closure") cannot("find the code of a closure");
  const { def, index } = closure;
  const flow = flowOf(m.db, def);
  const graph = flow.graphs.find((each) => each.closure === index) ?? cannot("find the code of a closure");
  const expr = flow.body.exprs[index];
  if (expr.kind === "closure" && expr.async) cannot("run async code");
  return new Frame(m, { def, args: closureArgs(m.db, closure) }, flow, graph).run(args, environment);
}

class Frame {
  private readonly locations = new Map<LocalId, Location>();
  /** The locals that hold a value, each with the parts that have been moved out of it. */
  private readonly held = new Map<LocalId, Place[]>();
  private captured: readonly { place: Place; location: Location; owned: boolean }[] = [];
  private readonly types: Map<TyId, TyId>;

  constructor(
    private readonly m: Machine,
    private readonly item: ItemRef,
    private readonly flow: Flow,
    private readonly graph: Graph,
  ) {
    this.types = getOrAdd(m.instances, fnDefTy(m.db, item.def, item.args), () => new Map());
  }

  run(args: readonly Value[], environment?: Environment): Value {
    const { m, graph, item } = this;
    if (m.stack.length >= MAX_CALL_DEPTH) cannot(`nest calls more than ${MAX_CALL_DEPTH} deep`);
    const entry = { def: item.def, at: undefined as Instruction["at"] | undefined };
    m.stack.push(entry);
    entry.at = this.flow.types.errors[0]?.at;
    if (entry.at && m.db.crate(crateOf(item.def)).origin !== "std") cannot("run code that has an error");
    if (args.length !== graph.params.length) cannot(`call \`${nameOf(m.db, item.def)}\` with ${args.length} arguments`);
    if (environment) this.enter(environment);
    graph.params.forEach((param, index) => this.assign(wholeLocal(param), args[index], true));

    let block = graph.blocks[0];
    for (; ; m.step()) {
      for (const instruction of block.instructions) {
        entry.at = instruction.at;
        this.execute(instruction);
      }
      if (block.returns) break;
      const isFalse = block.condition !== undefined && m.read(this.local(block.condition))[0] === 0;
      block = graph.blocks[block.targets[isFalse ? 1 : 0] ?? cannot("go on from code that should be unreachable")];
    }
    for (const { place, location, owned } of this.captured) if (owned) this.drop(place, location);
    const result = m.read(this.local(graph.result));
    m.stack.pop();
    return result;
  }

  private enter({ closure, owned }: Environment): void {
    const fields = this.m.fields(closure);
    const captures = this.graph.closure === undefined ? [] : (this.flow.captures.get(this.graph.closure) ?? []);
    this.captured = captures.map(({ place, mode }, index) => {
      const field = fields[index];
      this.held.set(place.local, []);
      const location = mode === "value" ? field : this.m.pointee(this.m.read(field), tyData(field.ty).args[0]);
      return { place, location, owned: owned && mode === "value" };
    });
  }

  private concrete(ty: TyId): TyId {
    return getOrAdd(this.types, ty, () => concreteType(this.m.db, this.item.def, this.item.args, ty));
  }

  private local(local: LocalId): Location {
    return getOrAdd(this.locations, local, () => {
      const ty = this.concrete(this.flow.locals[local].ty);
      const { size, align, unsized } = this.m.layout(ty);
      return { address: this.m.memory.allocate(unsized ? 2 * this.m.platform.pointerSize : size, align), ty };
    });
  }

  private locate(place: Place): Location {
    const capture = this.captured.find((each) => contains(each.place, place));
    let location = capture?.location ?? this.local(place.local);
    for (let at = capture?.place.path.length ?? 0; at < place.path.length; at++)
      location = this.follow(location, place.path[at]);
    return location;
  }

  private follow(base: Location, step: Projection): Location {
    const { m } = this;
    switch (step.kind) {
      case "deref":
        return m.pointee(m.read(base), this.concrete(step.ty));
      case "field":
        return m.field(base, m.variant(base.ty, step.owner), step.index);
      case "index": {
        const index = m.toNumber(m.read(this.local(step.index)));
        if (index >= m.length(base)) panic(`index ${index} is out of bounds for a length of ${m.length(base)}`);
        return m.element(base, index);
      }
      case "element":
        return m.element(base, step.index < 0 ? m.length(base) + step.index : step.index);
      case "subslice": {
        const meta = base.meta === undefined ? undefined : base.meta - step.prefix - step.suffix;
        return { address: m.element(base, step.prefix).address, ty: this.concrete(step.ty), meta };
      }
    }
  }

  private execute(instruction: Instruction): void {
    this.m.step();
    if (instruction.kind === "drop") {
      for (const local of instruction.locals()) {
        if (this.held.has(local)) this.drop(wholeLocal(local), this.local(local));
        this.held.delete(local);
      }
    } else if (instruction.kind === "assign") {
      const { place, value, initial } = instruction;
      this.assign(place, this.evaluate(value, this.concrete(typeOfPlace(this.flow.locals, place))), initial);
      if (value.kind === "use" && value.operands[0].kind === "peek") this.held.delete(place.local);
    }
  }

  /** Drops what is left of the value in a place. */
  private drop(place: Place, location: Location): void {
    const moved = isBehindPointer(place.path) ? [] : this.held.get(place.local);
    if (!moved || moved.some((part) => contains(part, place))) return;
    const gone = moved.filter((part) => contains(place, part)).map(({ path }) => path.slice(place.path.length));
    dropValue(this.m, location, gone);
  }

  private assign(place: Place, value: Value, initial: boolean): void {
    const location = this.locate(place);
    const { size, unsized } = this.m.layout(location.ty);
    if (value.length !== size && !unsized) cannot("use a value of an unexpected type");
    if (!initial) this.drop(place, location);
    this.m.memory.write(location.address, value);
    const moved = this.held.get(place.local);
    if (place.path.length === 0 || moved?.length)
      this.held.set(place.local, moved?.filter((part) => !contains(place, part)) ?? []);
  }

  private operand(operand: Operand): Value {
    if (operand.kind === "constant") return this.constant(operand.constant, this.concrete(operand.ty));
    const { place } = operand;
    const location = this.locate(place);
    if (operand.kind === "move" && !isBehindPointer(place.path)) this.held.get(place.local)?.push(place);
    const { m } = this;
    if (!m.layout(location.ty).unsized) return m.read(location);
    // A boxed `dyn FnOnce` is called by value. It travels as a pointer.
    return location.meta === undefined
      ? m.memory.read(location.address, 2 * m.platform.pointerSize)
      : m.pointerTo(location);
  }

  private typeOf(operand: Operand): TyId {
    return this.concrete(operand.kind === "constant" ? operand.ty : typeOfPlace(this.flow.locals, operand.place));
  }

  private constant(constant: Constant, ty: TyId): Value {
    const { m } = this;
    switch (constant.kind) {
      case "literal":
        return literalValue(m, constant.literal, ty);
      case "item":
        return constantOf(m, { def: constant.item.def, args: constant.item.args.map((arg) => this.concrete(arg)) });
      case "param": {
        const value = this.concrete(constant.param);
        const data = tyData(value);
        const text = data.kind === "const" ? data.text : "";
        const other = text.startsWith("'") ? text.codePointAt(1) : ["false", "true"].indexOf(text);
        if (integerValue(value) === undefined && other === -1) cannot("tell the value of a const parameter");
        return m.fromInteger(integerValue(value) ?? other ?? 0, m.layout(ty).size);
      }
      case "staticAddress":
        return m.pointerTo(staticAt(m, constant.def));
      case "zeroSized":
        return NOTHING;
      case "unknown":
        return cannot("use a name that does not resolve");
    }
  }

  private evaluate(value: Rvalue, ty: TyId): Value {
    const { m } = this;
    if ("place" in value) return this.inspect(value);
    const parts = value.operands.map((operand) => this.operand(operand));
    const [first] = value.operands;
    switch (value.kind) {
      case "use":
        return parts[0];
      case "unary":
        return unary(m, value.operator, parts[0], ty, first.kind === "constant" && first.constant.kind === "literal");
      case "binary":
        return binary(m, value.operator, parts[0], parts[1], this.typeOf(first));
      case "cast":
      case "unsize":
        return (value.kind === "cast" ? cast : unsize)(m, parts[0], this.typeOf(first), ty);
      case "repeat": {
        const array = m.blank(ty);
        if (parts[0].length !== m.layout(tyData(ty).args[0]).size) cannot("use a value of an unexpected type");
        if (parts[0].some((byte) => byte !== 0))
          for (let at = 0; at < array.length; at += parts[0].length) array.set(parts[0], at);
        return array;
      }
      case "aggregate":
        return m.build(ty, value.owner, parts);
      case "closure":
        return tyData(ty).kind === "closure" ? m.build(ty, undefined, parts) : cannot("run async code");
      case "call":
        return callValue(m, this.typeOf(first), parts[0], parts.slice(1), ty);
      case "await":
        return cannot("run async code");
      case "opaque":
        // A panic only needs its message to exist. Whatever would format it stops the run.
        return value.what === "format_args!" ? m.blank(ty) : cannot(`run ${value.what}`);
      default:
        return assertNever(value);
    }
  }

  private inspect(value: Extract<Rvalue, { readonly place: Place }>): Value {
    const { m } = this;
    const location = this.locate(value.place);
    switch (value.kind) {
      case "borrow":
        return m.pointerTo(location);
      case "isVariant":
        return fromBool(m.activeVariant(location).def === value.variant);
      case "length":
        return m.fromInteger(m.length(location), m.platform.pointerSize);
      case "test": {
        const other = this.operand(value.value);
        if (tyData(location.ty).kind === "primitive" && location.ty !== STR)
          return binary(m, value.operator, m.read(location), other, location.ty);
        return fromBool(structurallyEqual(m, location, m.store(other, this.typeOf(value.value))));
      }
    }
  }
}

function literalValue(m: Machine, literal: Literal, ty: TyId): Value {
  const { size } = m.layout(ty);
  if (literal.kind === "bool") return fromBool(literal.value);
  if (isFloat(ty)) return m.fromFloat(Number(literal.value), size);
  if (literal.kind === "int") return m.fromInteger(BigInt(literal.value), size);
  if (literal.kind === "char" || literal.kind === "byte") return m.fromInteger(literal.value.codePointAt(0) ?? 0, size);
  // `c"\xe9"` and `c"é"` are lowered alike, though the one has a byte where the other has two.
  if (literal.kind === "cString" && /[\x80-\xff]/.test(literal.value)) cannot("tell the bytes of this C string");
  const text = literal.kind === "cString" ? `${literal.value}\0` : literal.value;
  const bytes =
    literal.kind === "byteString"
      ? Uint8Array.from(text, (char) => char.charCodeAt(0))
      : new TextEncoder().encode(text);
  const address = getOrAdd(m.strings, literal.kind + text, () => m.memory.store(bytes, 1));
  return m.pointerTo({ address, meta: size > m.platform.pointerSize ? bytes.length : undefined });
}
