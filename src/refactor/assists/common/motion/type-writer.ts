/** Writes types for new signatures, with the lifetimes that inference does not keep. */
import type { Db } from "../../../../inputs/db";
import { type DefId, itemData, nameOf, parentOf } from "../../../../names";
import { type TyId, genericsOf, someType, tyData } from "../../../../types";
import { Printer } from "../../../../types/display/printer";
import { hasLifetimes, lifetimeCount } from "../lifetimes";

export interface TypeStyle {
  /** For a reference that is the whole type. Elided by default. */
  readonly outer?: string;
  /** For every other place that takes a lifetime. */
  readonly inner?: string;
  /** What to call a trait's `Self`. */
  readonly selfName?: string;
  /** Where `impl Trait` is allowed, and means something close enough. */
  readonly position?: "parameter" | "result";
}

class TypeWriter extends Printer {
  private depth = 0;
  private signatures = 0;
  private implTraits = 0;

  constructor(
    db: Db,
    module: DefId,
    private readonly style: TypeStyle,
  ) {
    super(db, { sourceModule: module });
  }

  override signature(params: readonly TyId[], returns: TyId, variadic?: boolean): void {
    this.signatures++;
    const lent = params.filter((param) => hasLifetimes(this.db, param)).length;
    if (hasLifetimes(this.db, returns) && lent !== 1) this.isUnnameable = true;
    super.signature(params, returns, variadic);
    this.signatures--;
  }

  private takesLifetime(trait: DefId | undefined): boolean {
    const data = trait === undefined ? undefined : itemData(this.db, trait);
    return data?.kind === "trait" && data.generics.params.some(({ kind }) => kind === "lifetime");
  }

  override name(def: DefId): void {
    if (this.takesLifetime(def)) this.isUnnameable = true;
    super.name(def);
  }

  override unnameable(text: string): void {
    const isCallable = /^impl Fn/.test(text) && this.style.position === "parameter" && this.isWhole;
    if (isCallable) this.write(text);
    else super.unnameable(text);
  }

  /** Whether the type being written is the whole one, references aside. */
  private get isWhole(): boolean {
    return /^[(&]*(?:'\w+ )?(?:mut )?\(?$/.test(this.parts.map(({ text }) => text).join(""));
  }

  private lifetime(isOuter: boolean): string {
    if (this.signatures > 0) return "'_";
    const name = (isOuter ? this.style.outer : this.style.inner) ?? "'_";
    // Elision is not allowed inside a parameter's `impl Trait`.
    if (name === "'_" && this.implTraits > 0) this.isUnnameable = true;
    return name;
  }

  override type(type: TyId): void {
    const data = tyData(type);
    const { kind, args } = data;
    const param = kind === "param" ? genericsOf(this.db, data.def).params[data.index] : undefined;
    const isImplTrait = kind === "opaque" || param?.kind === "impl";
    const { position } = this.style;
    const isAllowed =
      position !== undefined && this.signatures === 0 && (position === "parameter" || kind === "opaque");
    const isAnonymous = (part: TyId): boolean => isImplTraitType(this.db, part);
    if (isImplTrait && !isAllowed) this.isUnnameable = true;
    if (kind === "projection" && someType(type, isAnonymous)) this.isUnnameable = true;
    if ((kind === "fnDef" || kind === "never") && this.depth > 0) this.isUnnameable = true;
    const isOuter = this.depth++ === 0;
    this.implTraits += Number(isImplTrait);
    if (param?.kind === "self") this.write(this.style.selfName ?? "Self");
    else if (
      kind === "projection" &&
      this.takesLifetime(parentOf(this.db, data.def)) &&
      tyData(args[0]).kind === "param"
    ) {
      // The parameter's bound knows the lifetime, which `<T as Trait>` would have to repeat.
      this.type(args[0]);
      this.write(`::${nameOf(this.db, data.def)}`);
    } else if (kind === "ref") {
      const name = this.lifetime(isOuter);
      this.pointer(`&${name === "'_" ? "" : `${name} `}${data.mutable ? "mut " : ""}`, args[0]);
    } else if (kind === "adt" && lifetimeCount(this.db, type) > 0) {
      const shown = this.shownArgs(data.def, args, 0);
      this.name(data.def);
      this.write(`<${Array<string>(lifetimeCount(this.db, type)).fill(this.lifetime(false)).join(", ")}`);
      if (shown.length > 0) this.write(", ");
      this.list(shown);
      this.write(">");
    } else super.type(type);
    this.implTraits -= Number(isImplTrait);
    this.depth--;
  }
}

function isImplTraitType(db: Db, type: TyId): boolean {
  const data = tyData(type);
  return (
    data.kind === "opaque" || (data.kind === "param" && genericsOf(db, data.def).params[data.index]?.kind === "impl")
  );
}

/** Undefined if the type cannot be written in `module`. */
export function writeType(db: Db, type: TyId, module: DefId, style: TypeStyle = {}): string | undefined {
  const writer = new TypeWriter(db, module, style);
  writer.type(type);
  return writer.isUnnameable ? undefined : writer.parts.map(({ text }) => text).join("");
}
