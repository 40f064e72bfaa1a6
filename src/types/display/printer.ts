/** Writes types the way Rust programmers read them in an editor, or as source text for a given module. */
import type { Db } from "../../inputs/db";
import { findAttr, findPath, itemData, kindOf, moduleOf, declaredScope, parentOf } from "../../names";
import type { ExprId } from "../../names/model/body";
import type { DefId } from "../../names/model/ids";
import { inferBody } from "../infer/body";
import { UNIT, UNKNOWN, UNKNOWN_CONST, substitute } from "../model/build";
import { type Predicate, type RawTy, type TyId, rawTy } from "../model/ty";
import { declaredType, paramDefaults, signatureOf } from "../signatures/declarations";
import { genericsOf } from "../signatures/generics";
import { boundCount, writeBounds, writeImplTrait, writeTraitRef } from "./bounds";
import {
  ELIDED,
  NOTHING_WRITTEN,
  type WrittenLevel,
  type WrittenType,
  lifetimeArguments,
  outermostLevel,
} from "./written-lifetimes";

export interface TypePart {
  readonly text: string;
  /** What a click on the text should lead to. */
  readonly def?: DefId;
}

export interface PrinterOptions {
  /** Once this much is written, each further type is cut down to an ellipsis. */
  readonly maxLength?: number;
  /** Writes paths that are valid in this module. */
  readonly sourceModule?: DefId;
  /** An associated type that these put bounds on is shown as `impl` with those bounds. */
  readonly whereClauses?: () => readonly Predicate[];
  /** Normalises the bounds of an opaque type. */
  readonly normalize?: (ty: TyId) => TyId;
  /** Writes the lifetimes that a type takes. */
  readonly lifetimes?: boolean;
}

/** Types share their parts, so one that is small in memory can be endless in writing. */
const HARD_LENGTH_LIMIT = 20_000;

/** By `VariableSort`. */
const VARIABLE_NAMES = ["_", "{integer}", "{float}"];

export class Printer {
  readonly parts: TypePart[] = [];
  /** Set when the text is not valid source: it has a closure, something unknown, or an item with no path. */
  isUnnameable = false;
  /** The `impl Trait` types being written, since their bounds may mention them again. */
  readonly open: TyId[] = [];
  private length = 0;

  constructor(
    readonly db: Db,
    readonly options: PrinterOptions,
  ) {}

  write(text: string, def?: DefId): void {
    this.length += text.length;
    const last = this.parts.at(-1);
    if (def !== undefined) this.parts.push({ text, def });
    else if (last && last.def === undefined) this.parts[this.parts.length - 1] = { text: last.text + text };
    else this.parts.push({ text });
  }

  name(def: DefId): void {
    const { sourceModule } = this.options;
    const path = sourceModule === undefined ? undefined : findPath(this.db, def, sourceModule);
    if (sourceModule !== undefined && path === undefined) this.isUnnameable = true;
    this.write(path ?? itemData(this.db, def).name, def);
  }

  list(types: readonly TyId[], written = NOTHING_WRITTEN): void {
    for (const [at, ty] of types.entries()) {
      if (at > 0) this.write(", ");
      const wasFull = this.isFull;
      this.type(ty, written.args[at]);
      if (wasFull) return;
    }
  }

  /** `(A, B) -> R`, without the arrow for `()`. */
  signature(params: readonly TyId[], returns: TyId, variadic = false, written = NOTHING_WRITTEN): void {
    this.write("(");
    this.list(params, written);
    this.write(variadic ? `${params.length > 0 ? ", " : ""}...)` : ")");
    if (returns === UNIT) return;
    this.write(" -> ");
    this.type(returns, written.args[params.length]);
  }

  /** The arguments of `def` from `start` on, less those at the end that equal their default. */
  shownArgs(def: DefId, args: readonly TyId[], start: number): readonly TyId[] {
    if (args.length <= start) return [];
    const defaults = paramDefaults(this.db, def);
    let end = args.length;
    for (; end > start; end--) {
      const fallback = defaults[end - 1];
      if (fallback === undefined || substitute(fallback, args) !== args[end - 1]) break;
    }
    return args.slice(start, end);
  }

  angled(args: readonly TyId[], lifetimes: readonly string[] = [], written = NOTHING_WRITTEN): void {
    if (args.length + lifetimes.length === 0) return;
    this.write("<");
    this.arguments(args, lifetimes, written);
    this.write(">");
  }

  arguments(args: readonly TyId[], lifetimes: readonly string[], written: WrittenLevel): void {
    if (lifetimes.length > 0) this.write(lifetimes.join(", ") + (args.length > 0 ? ", " : ""));
    this.list(args, written);
  }

  lifetimesOf(def: DefId, written = NOTHING_WRITTEN): readonly string[] {
    return this.options.lifetimes ? lifetimeArguments(this.db, def, written) : [];
  }

  binder({ binder = [] }: WrittenLevel): void {
    if (binder.length > 0) this.write(`for<${binder.join(", ")}> `);
  }

  /** `source` is how the user wrote this type, and gives it its lifetimes. */
  type(ty: TyId, source?: WrittenType): void {
    if (this.isFull) return this.unnameable("…");
    const node = rawTy(ty);
    const { def, args } = node;
    const written = outermostLevel(this.db, source);
    switch (node.kind) {
      case "never":
        return this.write("!");
      case "primitive":
        return this.write(node.text);
      case "const":
        return ty === UNKNOWN_CONST ? this.unnameable("_") : this.write(node.text);
      case "adt":
        if (this.options.sourceModule !== undefined && findAttr(itemData(this.db, def), "unstable"))
          return this.stableAlias(ty);
        this.name(def);
        return this.angled(this.shownArgs(def, args, 0), this.lifetimesOf(def, written), written);
      case "ref": {
        const [lifetime = ELIDED] = written.lifetimes;
        const prefix = `&${lifetime === ELIDED ? "" : `${lifetime} `}${node.mutable ? "mut " : ""}`;
        return this.pointer(prefix, args[0], written.args[0]);
      }
      case "pointer":
        return this.pointer(node.mutable ? "*mut " : "*const ", args[0], written.args[0]);
      case "slice":
      case "array":
        this.write("[");
        this.type(args[0], written.args[0]);
        if (node.kind === "array") {
          this.write("; ");
          this.type(args[1]);
        }
        return this.write("]");
      case "tuple":
        this.write("(");
        this.list(args, written);
        return this.write(args.length === 1 ? ",)" : ")");
      case "fnPointer":
        this.binder(written);
        this.write(`${node.text.replace("...", "")}fn`);
        return this.signature(args.slice(0, -1), args[args.length - 1], node.text.endsWith("..."), written);
      case "fnDef":
        return this.fnItem(node);
      case "closure":
        return this.closure(node);
      case "asyncBlock":
        this.unnameable("impl Future<Output = ");
        this.type(args[0]);
        return this.write(">");
      case "param": {
        const param = genericsOf(this.db, def).params[node.index];
        return param?.kind === "impl" ? writeImplTrait(this, ty, written) : this.write(param?.name ?? "{unknown}");
      }
      case "opaque":
        return writeImplTrait(this, ty);
      case "projection":
        return boundCount(this, ty) > 0 ? writeImplTrait(this, ty) : this.projection(node);
      case "dyn":
        this.write("dyn ");
        return writeBounds(this, args, written);
      case "traitRef":
        this.type(args[0]);
        this.write(": ");
        return writeTraitRef(this, ty, []);
      case "equals":
        this.type(args[0]);
        this.write(" = ");
        return this.type(args[1]);
      case "dynSelf":
        return this.write("Self");
      case "canonical":
        return this.unnameable(VARIABLE_NAMES[def]);
      default:
        return this.unnameable("{unknown}");
    }
  }

  unnameable(text: string): void {
    this.isUnnameable = true;
    this.write(text);
  }

  private get isFull(): boolean {
    return this.length >= (this.options.maxLength ?? HARD_LENGTH_LIMIT);
  }

  protected pointer(prefix: string, pointee: TyId, source?: WrittenType): void {
    const { bounds, lifetimes } = outermostLevel(this.db, source);
    const needsParentheses = boundCount(this, pointee) + (bounds ? lifetimes.length : 0) > 1;
    this.write(needsParentheses ? `${prefix}(` : prefix);
    this.type(pointee, source);
    if (needsParentheses) this.write(")");
  }

  /** `AtomicBool` can be written, though the `Atomic<bool>` that it stands for cannot. */
  private stableAlias(ty: TyId): void {
    const { db } = this;
    const { def, args } = rawTy(ty);
    const siblings = [...declaredScope(db, moduleOf(db, def)).names.values()].flatMap((entry) => entry.type?.def ?? []);
    const isPointer = args.length === 1 && rawTy(args[0]).kind === "pointer";
    const given = isPointer ? rawTy(args[0]).args : [];
    const alias = siblings.find(
      (each) =>
        kindOf(db, each) === "typeAlias" &&
        genericsOf(db, each).params.length === given.length &&
        substitute(declaredType(db, each), given) === ty,
    );
    this.name(alias ?? def);
    this.angled(alias === undefined ? this.shownArgs(def, args, 0) : given);
  }

  private fnItem({ def, args }: RawTy): void {
    const { params, returns, qualifiers } = signatureOf(this.db, def);
    const instantiate = (ty: TyId): TyId => substitute(ty, args);
    this.write(`${qualifiers.replace("...", "")}fn`);
    // The item's own type cannot be written, but the pointer that it coerces to can.
    if (this.options.sourceModule === undefined) {
      this.write(" ");
      this.name(def);
      const { params: generics } = genericsOf(this.db, def);
      this.angled(args.filter((_, at) => generics[at]?.kind !== "impl"));
    }
    this.signature(params.map(instantiate), instantiate(returns), qualifiers.endsWith("..."));
  }

  private closure({ def, index, args }: RawTy): void {
    const signature = rawTy(args[0]).args;
    const returns = signature.at(-1) ?? UNKNOWN;
    const future = rawTy(returns);
    const isAsync = future.kind === "asyncBlock" && future.def === def && future.index === index;
    const kind = inferBody(this.db, def).closures.get(index as ExprId)?.kind ?? "Fn";
    this.unnameable(`impl ${isAsync ? "Async" : ""}${kind}`);
    this.signature(signature.slice(0, -1), isAsync ? future.args[0] : returns);
  }

  private projection({ def, args }: RawTy): void {
    const trait = parentOf(this.db, def) as DefId;
    const count = genericsOf(this.db, trait).params.length;
    this.write("<");
    this.type(args[0]);
    this.write(" as ");
    this.name(trait);
    this.angled(this.shownArgs(trait, args.slice(0, count), 1), this.lifetimesOf(trait));
    this.write(">::");
    this.write(itemData(this.db, def).name, def);
    this.angled(args.slice(count), this.lifetimesOf(def));
  }
}
