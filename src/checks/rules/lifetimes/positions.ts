/** The places in a written type where a lifetime stands, or is left out. */
import type { Db } from "../../../inputs/db";
import {
  type Bound,
  type GenericArgs,
  type Path,
  type Scope,
  type TypeRef,
  itemData,
  resolvePath,
} from "../../../names";
import { isSurelyResolved } from "../../silence/declarations";

export type Position =
  | { readonly kind: "named"; readonly name: string }
  /** A `&` without one, and `'_`. */
  | { readonly kind: "reference" | "placeholder" }
  /** `Chars` for `Chars<'_>`, once for each of its lifetimes. */
  | { readonly kind: "hidden"; readonly name: string };

/** `fn(A) -> R` and `Fn(A) -> R` are elided by themselves. */
export interface InnerSignature {
  readonly params: readonly TypeRef[];
  readonly returns: TypeRef;
}

export class Positions {
  /** Outside the inner signatures. */
  readonly own: Position[] = [];
  readonly inner: InnerSignature[] = [];
  /** False if there may be more, or some may not count for elision. */
  isExact = true;

  constructor(
    private readonly db: Db,
    private readonly scope: Scope,
  ) {}

  type(type: TypeRef): this {
    switch (type.kind) {
      case "path":
        this.isExact &&= !type.binder;
        return this.path(type.path);
      case "reference":
        if (type.lifetime === undefined) this.own.push({ kind: "reference" });
        else this.lifetime(type.lifetime);
        return this.type(type.pointee);
      case "pointer":
        return this.type(type.pointee);
      case "slice":
      case "array":
        return this.type(type.element);
      case "tuple":
        for (const element of type.elements) this.type(element);
        return this;
      case "fnPointer":
        this.inner.push(type);
        return this;
      case "impl":
      case "dyn": {
        const before = this.own.length;
        this.bounds(type.bounds);
        this.isExact &&= type.kind === "dyn" || this.own.length === before;
        return this;
      }
      default:
        this.isExact &&= type.kind === "never";
        return this;
    }
  }

  bounds(bounds: readonly Bound[]): this {
    for (const bound of bounds) {
      if (bound.kind === "lifetime") this.lifetime(bound.name);
      else this.path(bound.path).isExact &&= !bound.binder;
    }
    return this;
  }

  path(path: Path): this {
    const { db, scope } = this;
    if (path.selfType) this.type(path.selfType);
    if (path.trait) this.path(path.trait);
    for (const { args } of path.segments) if (args) this.args(args);
    if (path.selfType) return this;
    const found = isSurelyResolved(db, scope, path) ? resolvePath(db, scope, path, "type") : undefined;
    this.isExact &&= found !== undefined;
    if (found?.target.kind !== "def" || found.used !== path.segments.length) return this;
    const { name, args } = path.segments[found.used - 1];
    const data = itemData(db, found.target.def);
    if (!("generics" in data) || args?.args.some(({ kind }) => kind === "lifetime")) return this;
    for (const param of data.generics.params) if (param.kind === "lifetime") this.own.push({ kind: "hidden", name });
    return this;
  }

  private args({ args, bindings, parenthesized }: GenericArgs): void {
    const [first] = args;
    if (parenthesized && first.kind === "tuple" && bindings[0].type) {
      this.inner.push({ params: first.elements, returns: bindings[0].type });
      return;
    }
    for (const arg of args) {
      if (arg.kind === "lifetime") this.lifetime(arg.name);
      else if (arg.kind !== "const") this.type(arg);
    }
    for (const binding of bindings) {
      if (binding.args) this.args(binding.args);
      if (binding.type) this.type(binding.type);
      this.bounds(binding.bounds ?? []);
    }
  }

  private lifetime(name: string): void {
    this.own.push(name === "'_" ? { kind: "placeholder" } : { kind: "named", name });
  }
}
